// A result order for each search keyword, kept across restarts.
//   node examples/search-rankings.mjs FOLDER KEYWORD [CLICKED...]
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Ranker } from 'mssc';

class SearchRankings {
  #rankers = new Map();

  constructor(folder) {
    this.folder = folder;
    mkdirSync(folder, { recursive: true });
  }

  /** A keyword is a user's text, so it never becomes part of a path. */
  #pathOf(keyword) {
    return join(this.folder, `${createHash('sha256').update(keyword).digest('hex')}.mssc`);
  }

  for(keyword) {
    if (!this.#rankers.has(keyword)) {
      const path = this.#pathOf(keyword);
      this.#rankers.set(keyword, existsSync(path) ? Ranker.restore(readFileSync(path)) : new Ranker());
    }
    return this.#rankers.get(keyword);
  }

  /** Writes beside each file and renames, so that a crash leaves the old ranking whole. */
  save() {
    for (const [keyword, ranker] of this.#rankers) {
      const path = this.#pathOf(keyword);
      writeFileSync(`${path}.new`, ranker.snapshot(), { flush: true });
      renameSync(`${path}.new`, path);
    }
  }
}

const [folder = 'rankings', keyword = 'tea', ...clicked] = process.argv.slice(2);
const rankings = new SearchRankings(folder);
rankings.for(keyword).record(clicked);
rankings.save();
console.log(JSON.stringify(rankings.for(keyword).top(10)));
