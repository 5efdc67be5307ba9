// What Rankings needs of a database. A ranking is a head and the numbered entries of a journal, all as records.

export interface Entry {
  sequence: number;
  record: Uint8Array;
}

/** A ranking as stored, or the part of it that a process lacks. */
export interface Stored {
  /** It changes whenever what a process holds of the ranking may have become void, as by a drop. */
  generation: number;
  /**
   * The random number that the last record was stored with, if there is a new one. A shared database that goes back in
   * time gives out generations and sequence numbers again, but no stamp.
   */
  stamp?: number;
  head?: Uint8Array;
  /** The sequence number of the first entry that the stored head does not hold, where another process may fold. */
  first?: number;
  /** One past the last entry that belongs here, where the database knows it. */
  end?: number;
  entries: Entry[];
}

/** With neither a head nor an entry, it only asks what is new. */
export interface Write {
  name: string;
  generation: number;
  /** That of the last record which the writer knows. */
  stamp: number;
  /** The writer knows the entries from `first` up to `next`. */
  first: number;
  next: number;
  /** To take the place of the head and of all the entries before `next`. */
  head?: Uint8Array;
  /** To follow the journal's last entry. Only a shared database gets it together with a head. */
  entry?: Uint8Array;
}

/**
 * What others wrote before a write. Or why it was left out: it must be made again from what the database has now, or
 * once another writer has let go of the ranking. A write that is alone waits for that instead.
 */
export type News = Stored | 'stale' | 'locked';

export interface Backend {
  /** Whether other processes write too. */
  readonly isShared: boolean;
  /** A longer record could be written, but never read. */
  readonly mostRecordBytes: number;
  /** Every use of the database lies within such a turn. */
  inTurn(work: () => Promise<void>): Promise<void>;
  /** Whether a ranking of this generation can be read from memory, without asking. */
  isCurrent(generation: number): boolean;
  read(names: string[]): Promise<Stored[]>;
  /** Each write is made whole or not at all. */
  write(writes: Write[], sync: boolean): Promise<News[]>;
  /** Deletes a ranking, and puts a head with no journal in its place if one is given. Tells whether one was there. */
  replace(name: string, head: Uint8Array | undefined, sync: boolean): Promise<boolean>;
  names(limit: number, after: string | undefined): Promise<string[]>;
  close(): Promise<void>;
}
