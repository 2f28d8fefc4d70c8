// One cell: its editor, its runs and its output. It knows nothing of the other cells.

import { element, outputNodes, typeset } from "./cell-output.js";
import { CrashError, runCell } from "./cell-python.js";
import { fail } from "./parts.js";
import { LoadError } from "./python.js";
import { createEditor } from "./vendor/editor/editor.js";

const STAGES = {
  queued: "Waiting for another cell…",
  loading: "Loading Python and SymPy…",
  starting: "Starting SymPy…",
  running: "Running…",
  simulating: "Simulating…",
};
const KEYS = "Shift-Enter runs it.";

export class Cell {
  /** The book's text, and the reader's. */
  original;
  source;
  #root;
  #owner;
  #editor;
  #area;
  #bookOutput;
  #stopper;

  /**
   * `owner.request()` says what to ask Python, `owner.answered(request, answer)` hears when the
   * output is new, `owner.changed()` when the text is, and `owner.told(words)` of any progress.
   */
  constructor(root, original, owner) {
    this.#root = root;
    this.#owner = owner;
    this.original = this.source = original;
    this.#area = root.querySelector(".cell_output");
  }

  get isRunnable() {
    return this.#root.hasAttribute("data-runnable");
  }

  get isEdited() {
    return this.source !== this.original;
  }

  get hasOutput() {
    return this.#area?.childElementCount > 0;
  }

  edit() {
    this.#open().focus();
  }

  /** Put a text in the editor, as if it had been typed. */
  type(source) {
    this.#open().replace(source);
  }

  /** Go back to the book's text. The editor stays open, so that this can be undone. */
  restore() {
    this.type(this.original);
    this.edit();
  }

  close() {
    this.#editor?.destroy();
    this.#editor = undefined;
    delete this.#root.dataset.editing;
    this.tell("");
  }

  /** Run the cell, and say whether Python got to its end or to an error in it. */
  async run() {
    if (this.#stopper) return true;
    const request = this.#owner.request();
    this.#setRunning(new AbortController());
    try {
      const answer = await runCell(request, this.#stopper.signal, (at) => this.#progress(at));
      if (!answer.stopped || answer.outputs.length > 0) {
        await this.#show(answer);
        this.#owner.answered(request, answer);
      }
      const hasFailed = answer.outputs.some(({ kind }) => kind === "error");
      const ending = answer.outputs.length > 0 ? "Done." : "Done, with nothing to show.";
      this.tell(answer.stopped ? "Stopped." : hasFailed ? "It ended with an error." : ending);
      return !answer.stopped;
    } catch (error) {
      this.tell("");
      if (!(error instanceof LoadError || error instanceof CrashError)) throw error;
      this.#watch();
      fail(this.#root, error.message);
      return false;
    } finally {
      this.#setRunning(undefined);
    }
  }

  stop() {
    this.#stopper?.abort();
  }

  showBookOutput() {
    if (!this.#bookOutput) return;
    window.MathJax?.typesetClear?.([this.#area]);
    this.#area.replaceChildren(this.#bookOutput);
    this.#bookOutput = undefined;
    this.tell("");
  }

  /** Mark the output as out of date, with these words, or given none as current. */
  markStale(words) {
    this.#root.querySelector(".qt-cell-stale")?.remove();
    this.#root.toggleAttribute("data-stale", Boolean(words));
    if (words) this.#outputArea().before(element("p", "qt-cell-stale", words));
  }

  /** Say something beside the buttons. A share is drawn, so as not to be read out at every step. */
  tell(words, share) {
    const status = this.#root.querySelector(".qt-cell-tools [role=status]");
    if (!status) return;
    if (status.textContent !== words) status.textContent = words;
    let bar = this.#root.querySelector("progress");
    if (share === undefined) return bar?.remove();
    if (!bar) status.after((bar = document.createElement("progress")));
    Object.assign(bar, { value: share, ariaLabel: words });
  }

  #open() {
    if (this.#editor) return this.#editor;
    const parent = document.createDocumentFragment();
    this.#editor = createEditor(parent, {
      text: this.source,
      label: `Python code. ${KEYS}`,
      run: () => this.#button("run").click(),
      changed: (source) => {
        this.source = source;
        this.#button("restore").hidden = !this.isEdited || !this.original;
        if (!this.#stopper) this.tell("");
        this.#owner.changed();
      },
    });
    this.#root.querySelector(".qt-cell-tools").before(parent);
    this.#root.querySelector("details")?.setAttribute("open", "");
    this.#root.dataset.editing = "";
    if (!this.#stopper && matchMedia("(hover: hover)").matches) this.tell(KEYS);
    return this.#editor;
  }

  #progress({ stage, share }) {
    this.tell(STAGES[stage], stage === "running" ? undefined : share);
    this.#owner.told(STAGES[stage]);
    // The watchdog minds a stalled download. A long run is the reader's to stop.
    if (stage === "loading" || stage === "starting") this.#watch().waiting = "";
    else delete this.#root.dataset.waiting;
  }

  /** Make this a live part for the watchdog, as it may be run without having been clicked. */
  #watch() {
    if (!this.#root.dataset.live) {
      this.#root.append(Object.assign(element("div", "qt-trouble"), { role: "status" }));
    }
    return Object.assign(this.#root.dataset, { live: "Python", state: "ready" });
  }

  #setRunning(stopper) {
    this.#stopper = stopper;
    if (stopper) this.#watch();
    else if (document.activeElement === this.#button("stop")) this.#button("run").focus();
    this.#button("stop").hidden = !stopper;
    this.#root.toggleAttribute("data-running", Boolean(stopper));
    delete this.#root.dataset.waiting;
  }

  async #show(answer) {
    const area = this.#outputArea();
    await window.MathJax?.startup?.promise; // The book's own formulas are set before they are put by.
    if (this.#bookOutput) window.MathJax?.typesetClear?.([area]);
    else (this.#bookOutput = document.createDocumentFragment()).append(...area.childNodes);
    area.replaceChildren(...outputNodes(answer, this.#bookOutput));
    await typeset(area);
  }

  #outputArea() {
    this.#area ??= this.#root.querySelector(".cell").appendChild(element("div", "cell_output"));
    return this.#area;
  }

  #button(action) {
    return this.#root.querySelector(`[data-do=${action}]`);
  }
}
