// A PostgreSQL server of one's own, on a socket in a temporary folder.
import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Debian keeps the server's programs off the PATH. */
const DEBIAN = '/usr/lib/postgresql';

export interface Server {
  folder: string;
  /** For pg.Pool. */
  config: { host: string; user: string; database: string };
  /** The server refuses to run as root, so root runs it as the user postgres. */
  owner: { uid?: number; gid?: number };
  /** Stops it as a crash would, and starts it again. */
  crash(): void;
  remove(): void;
}

function folderOfPrograms(): string | undefined {
  const installed = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : [];
  return [...(process.env.PATH ?? '').split(delimiter), ...installed].find((folder) =>
    existsSync(join(folder, 'initdb')),
  );
}

export function hasPostgres(): boolean {
  return folderOfPrograms() !== undefined;
}

export function startPostgres(): Server {
  const programs = folderOfPrograms();
  if (!programs) throw new Error("PostgreSQL's initdb is not on the PATH: install the server");
  const folder = mkdtempSync(join(tmpdir(), 'mssc-pg-'));
  const [uid, gid] =
    process.getuid?.() === 0 ? ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres']))) : [];
  if (uid) chownSync(folder, uid, gid);
  const run = (program: string, ...args: string[]): void => {
    execFileSync(join(programs, program), ['-D', join(folder, 'data'), ...args], {
      uid,
      gid,
      cwd: folder,
      stdio: 'pipe',
    });
  };
  const start = (): void =>
    run('pg_ctl', '-w', '-l', join(folder, 'log'), '-o', `-k ${folder} -c listen_addresses='' -p 5432`, 'start');
  const stop = (): void => run('pg_ctl', '-w', '-m', 'immediate', 'stop');
  run('initdb', '--no-sync', '--auth', 'trust', '--username', 'mssc');
  start();
  return {
    folder,
    config: { host: folder, user: 'mssc', database: 'postgres' },
    owner: { uid, gid },
    crash() {
      stop();
      start();
    },
    remove() {
      stop();
      rmSync(folder, { recursive: true });
    },
  };
}
