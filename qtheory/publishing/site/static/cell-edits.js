// A reader's edits, kept in this browser under one key for each cell:
//
//   qtheory:cell:PATH:ID = {version: 1, source}
//
// docs/publishing.md has the rest. Every later release must read this format.

const VERSION = 1;

export class Edits {
  #prefix;

  /** `prefix` is the part of a key that all of a page's cells share. */
  constructor(prefix) {
    this.#prefix = prefix;
  }

  /** The IDs of the cells that have an edit. */
  get ids() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.#prefix));
      const ids = keys.map((key) => key.slice(this.#prefix.length));
      return ids.filter((id) => this.load(id) !== undefined);
    } catch {
      return [];
    }
  }

  /** The reader's text, unless there is none that this release can read. */
  load(id) {
    const stored = this.#read(id);
    const isReadable = stored?.version === VERSION && typeof stored.source === "string";
    return isReadable ? stored.source : undefined;
  }

  /** Store a text, or given none forget it, and say whether that worked. */
  save(id, source) {
    if (this.#read(id)?.version > VERSION) return false; // It is a later release's.
    try {
      if (source === undefined) localStorage.removeItem(this.#prefix + id);
      else localStorage.setItem(this.#prefix + id, JSON.stringify({ version: VERSION, source }));
      return true;
    } catch {
      return false;
    }
  }

  #read(id) {
    try {
      return JSON.parse(localStorage.getItem(this.#prefix + id));
    } catch {
      return null;
    }
  }
}
