// A page's cells together: which are edited, which outputs that leaves out of date, and the bar
// that reruns or restores them.

import { Edits } from "./cell-edits.js";
import { element } from "./cell-output.js";
import { Cell } from "./cell.js";

const STALE = {
  edited: "Edited, and not run since.",
  follows: "Out of date: code that this rests on has changed.",
  fixed: "This still shows the book's values. It cannot follow your edits in a browser.",
};
const BROKEN = " Not every result follows: a check of the book's fails.";
const NOT_KEPT = "Your edit cannot be kept in this browser.";
const BAR = `<span role="status"></span>
  <button type="button" data-do="rerun">Rerun</button>
  <button type="button" data-do="stop">Stop</button>
  <button type="button" data-do="restore">Restore the book's text</button>
  <button type="button" data-do="undo">Undo</button>
  <button type="button" data-do="dismiss">Dismiss</button>`;

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Fetch the page's code and put back the reader's edits. It runs nothing. */
export async function openPage(storedAs) {
  const styles = Object.assign(document.createElement("link"), {
    rel: "stylesheet",
    href: new URL("cell-editing.css", import.meta.url),
  });
  const styled = new Promise((onload, onerror) => Object.assign(styles, { onload, onerror }));
  document.head.append(styles);
  const address = document.getElementById("qt-cell-code").dataset.address;
  const [code] = await Promise.all([fetch(address).then((response) => response.json()), styled]);
  return new Page(code, new Edits(storedAs));
}

class Page {
  #book;
  #edits;
  #restsOn;
  #byRoot = new Map();
  /** The page's cells by their place in its code. Those that are not shown leave holes. */
  #cells = [];
  /** For each cell, the page's code as it was when its output was made. */
  #madeFrom;
  /** For each cell, how many of the book's checks failed when it was last run. */
  #brokenChecks = [];
  #bar = element("div", "qt-cell-bar");
  #rerunning;
  #undo;

  constructor({ sources, ids, restsOn }, edits) {
    this.#book = sources;
    this.#edits = edits;
    this.#restsOn = restsOn.map((cells, i) => new Set([i, ...cells]));
    this.#madeFrom = sources.map(() => sources);
    this.#addBar();
    for (const root of document.querySelectorAll("[data-cell]")) {
      this.#add(root, Number(root.dataset.cell), ids[root.dataset.cell]);
    }
    for (const id of edits.ids.filter((each) => !each.startsWith("scratch-"))) {
      const cell = this.#cells[ids.indexOf(id)];
      if (cell?.isRunnable) cell.type(edits.load(id));
      else this.#showOrphan(id);
    }
    this.#review();
  }

  cell(root) {
    if (!this.#byRoot.has(root)) this.#addScratch(root);
    return this.#byRoot.get(root);
  }

  #add(root, i, id) {
    const cell = new Cell(root, this.#book[i], {
      request: () => ({ book: this.#book, sources: this.#sources, cell: i }),
      answered: ({ sources }, { restsOn, brokenChecks = 0 }) => {
        this.#brokenChecks[i] = brokenChecks;
        restsOn?.forEach((cells, j) => cells.forEach((each) => this.#restsOn[j].add(each)));
        this.#madeFrom[i] = sources;
        this.#review();
      },
      changed: () => {
        this.#save(cell, id);
        this.#undo = undefined;
        this.#review();
      },
      told: (words) => this.#rerunning && this.#say(`${this.#rerunning.place}: ${words}`),
    });
    this.#byRoot.set(root, (this.#cells[i] = cell));
  }

  #addScratch(root) {
    const id = `scratch-${root.dataset.scratch}`;
    let ran;
    const review = () => cell.markStale(cell.hasOutput && cell.source !== ran && STALE.edited);
    const cell = new Cell(root, "", {
      request: () => ({ scratch: cell.source }),
      answered: ({ scratch }) => {
        ran = scratch;
        review();
      },
      changed: () => {
        this.#save(cell, id);
        review();
      },
      told: () => {},
    });
    cell.source = this.#edits.load(id) ?? "";
    this.#byRoot.set(root, cell);
  }

  #save(cell, id) {
    const isKept = this.#edits.save(id, cell.isEdited ? cell.source : undefined);
    if (!isKept && cell.isEdited) cell.tell(NOT_KEPT);
  }

  get #sources() {
    return this.#book.map((source, i) => this.#cells[i]?.source ?? source);
  }

  /** Whether the code that cell `i` rests on is as it is in `sources`. */
  #isAsIn(sources, i) {
    const now = this.#sources;
    return [...this.#restsOn[i]].every((j) => now[j] === sources[j]);
  }

  #whyStale(cell, i) {
    if (cell.source !== this.#madeFrom[i][i]) return STALE.edited;
    // A check shows nothing while it holds, and that too can go out of date.
    const isCheck = cell.isRunnable && /^\s*assert\b/m.test(cell.source);
    if (!(cell.hasOutput || isCheck) || this.#isAsIn(this.#madeFrom[i], i)) return "";
    return cell.isRunnable ? STALE.follows : STALE.fixed;
  }

  get #toRerun() {
    return this.#cells.filter((cell, i) => cell.isRunnable && this.#whyStale(cell, i));
  }

  #review() {
    this.#cells.forEach((cell, i) => {
      if (!this.#isAsIn(this.#madeFrom[i], i) && this.#isAsIn(this.#book, i)) {
        cell.showBookOutput();
        this.#brokenChecks[i] = 0;
        this.#madeFrom[i] = this.#book;
      }
      cell.markStale(this.#whyStale(cell, i));
    });
    this.#showBar();
  }

  async rerun() {
    const rerunning = (this.#rerunning = {});
    const tried = new Set();
    try {
      // A run may show that more cells rest on an edit than was known.
      const left = () => this.#toRerun.filter((cell) => !tried.has(cell));
      while (!rerunning.isStopped && ([rerunning.cell] = left()).length > 0) {
        rerunning.place = `Cell ${tried.size + 1} of ${tried.size + left().length}`;
        tried.add(rerunning.cell);
        this.#showBar();
        if (!(await rerunning.cell.run())) break;
      }
    } finally {
      this.#rerunning = undefined;
      this.#showBar();
    }
  }

  stop() {
    this.#rerunning.isStopped = true;
    this.#rerunning.cell.stop();
  }

  restore() {
    const edited = this.#cells.filter((cell) => cell.isEdited).map((cell) => [cell, cell.source]);
    for (const [cell] of edited) cell.type(cell.original);
    this.#cells.forEach((cell) => {
      cell.stop();
      cell.close();
    });
    this.#undo = edited;
    this.#showBar();
    this.#bar.querySelector("[data-do=undo]").focus();
  }

  undo() {
    for (const [cell, source] of this.#undo) cell.type(source);
  }

  dismiss() {
    this.#undo = undefined;
    this.#showBar();
  }

  #addBar() {
    Object.assign(this.#bar, { innerHTML: BAR, role: "group", ariaLabel: "Your changes" });
    this.#bar.addEventListener("click", ({ target }) => this[target.dataset.do]?.());
    document.querySelector("article").append(this.#bar);
  }

  #showBar() {
    const edited = this.#cells.filter((cell) => cell.isEdited).length;
    const stale = this.#toRerun.length;
    const [isBusy, canUndo] = [Boolean(this.#rerunning), Boolean(this.#undo)];
    const offered = {
      rerun: stale > 0 && !isBusy,
      stop: isBusy,
      restore: edited > 0 && !isBusy,
      undo: canUndo,
      dismiss: canUndo,
    };
    const focused = this.#bar.querySelector(":focus");
    for (const button of this.#bar.querySelectorAll("button")) {
      button.hidden = !offered[button.dataset.do];
    }
    this.#bar.hidden = !Object.values(offered).includes(true);
    if (focused?.hidden) this.#bar.querySelector("button:not([hidden])")?.focus();
    const outOfDate = stale > 0 ? `, ${stale} out of date` : "";
    const broken = this.#brokenChecks.some(Boolean) ? BROKEN : "";
    if (canUndo) this.#say("The book's text is back.");
    else if (!isBusy) this.#say(`${counted(edited, "cell")} edited${outOfDate}.${broken}`);
  }

  #say(words) {
    const status = this.#bar.firstElementChild;
    if (status.textContent !== words) status.textContent = words;
  }

  /** An edit of a cell that this edition has changed or dropped. */
  #showOrphan(id) {
    const discard = element("button", "", "Discard");
    const words = "The book has changed a cell that you had edited. This was your text.";
    const listing = Object.assign(element("pre", "", this.#edits.load(id)), { tabIndex: 0 });
    const box = element("div", "qt-panel qt-cell-orphan", element("p", "", words), listing, discard);
    discard.addEventListener("click", () => this.#edits.save(id, undefined) && box.remove());
    document.querySelector("article h1").after(box);
  }
}
