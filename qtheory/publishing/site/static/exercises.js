// Exercises on the page. Python judges the answers and draws the numbers: see exercises/page.py.

import { startEach } from "./parts.js";
import { loadProgress, saveProgress } from "./progress.js";
import { call, PythonError, start } from "./python.js";
import { Question } from "./question.js";

// The archive that exercises.py publishes, as seen from the worker's own packages.
const MARKDOWN = "../../qtheory-markdown";

const isDrawn = (parameters) => Object.keys(parameters).length > 0;

class Exercise {
  #root;
  #id;
  #questions;
  #parameters = {};
  #solved = false;
  #busy = false;
  #waits = 0;

  constructor(root) {
    this.#root = root;
    this.#id = root.dataset.exercise;
    this.#questions = [...root.querySelectorAll("form")].map(
      (form, question) =>
        new Question(form, {
          judge: () => this.#check(question),
          changed: () => this.#save(),
        }),
    );
    for (const control of root.querySelectorAll("[data-control]")) control.hidden = false;
    root.addEventListener("focusin", ({ target }) => target.matches("input, button") && start());
    root.querySelector("[data-action=draw]")?.addEventListener("click", () => this.#draw());
    root.querySelector("[data-action=reset]").addEventListener("click", () => this.#reset());
    root.dataset.state = "ready";
    this.#resume(loadProgress(this.#id));
  }

  async #resume({ solved, parameters, answers }) {
    this.#markSolved(solved);
    if (!isDrawn(parameters)) return this.#answer(answers);
    await this.#whileBusy("Fetching your numbers…", async () => {
      try {
        await this.#show(await this.#python("restore", { parameters }, [MARKDOWN]));
        this.#answer(answers);
      } catch (error) {
        if (!(error instanceof PythonError)) throw error;
        throw new Error("Your numbers could not be read, so these are the book's.", {
          cause: error,
        });
      }
    });
  }

  // The earlier answers go too, as this one may follow from their rounding.
  #check(question) {
    const responses = this.#questions.slice(0, question + 1).map(({ answer }) => answer.response);
    return this.#waitFor(this.#python("check", { responses }));
  }

  #draw() {
    return this.#whileBusy("Drawing new numbers…", async () => {
      await this.#show(await this.#python("draw", { seed: String(Math.random()) }, [MARKDOWN]));
      this.#notify("The exercise has new numbers.");
      this.#save();
    });
  }

  #reset() {
    return this.#whileBusy("", async () => {
      if (isDrawn(this.#parameters)) {
        const { texts } = await this.#python("restore", { parameters: {} }, [MARKDOWN]);
        await this.#show({ parameters: {}, texts });
      }
      this.#answer([]);
      this.#markSolved(false);
      this.#save();
    });
  }

  #python(name, keywords, packages = []) {
    const variant = { id: this.#id, parameters: this.#parameters };
    return call(`qtheory.exercises.page:${name}`, { ...variant, ...keywords }, { packages });
  }

  async #waitFor(promise) {
    this.#root.toggleAttribute("data-waiting", ++this.#waits > 0);
    try {
      return await promise;
    } finally {
      this.#root.toggleAttribute("data-waiting", --this.#waits > 0);
    }
  }

  // The questions are shut meanwhile, so that no answer is typed for numbers about to go.
  async #whileBusy(notice, work) {
    if (this.#busy) return;
    this.#setBusy(true);
    this.#notify(notice);
    try {
      await this.#waitFor(work());
      if (this.#notice.textContent === notice) this.#notify("");
    } catch (error) {
      this.#notify(error.message);
    }
    this.#setBusy(false);
  }

  #setBusy(busy) {
    this.#busy = busy;
    this.#root.toggleAttribute("data-busy", busy);
    for (const control of this.#root.querySelectorAll("form input, form button")) {
      control.disabled = busy;
    }
  }

  async #show({ parameters, texts }) {
    this.#parameters = parameters;
    this.#answer([]);
    for (const fold of this.#root.querySelectorAll("details")) fold.open = false;
    await window.MathJax?.startup?.promise;
    window.MathJax?.typesetClear?.([this.#root]);
    // This HTML comes from the book's own Python. Nothing typed or stored is ever set this way.
    for (const slot of this.#root.querySelectorAll("[data-text]")) {
      slot.innerHTML = texts[slot.dataset.text];
    }
    await window.MathJax?.typesetPromise?.([this.#root]);
  }

  #answer(answers) {
    this.#questions.forEach((question, i) => (question.answer = answers[i] ?? {}));
  }

  #markSolved(solved) {
    this.#solved = solved;
    this.#root.querySelector(".qt-exercise-solved").hidden = !solved;
  }

  #save() {
    const answers = this.#questions.map((question) => question.answer);
    this.#markSolved(this.#solved || answers.every(({ status }) => status === "correct"));
    if (!saveProgress(this.#id, { solved: this.#solved, parameters: this.#parameters, answers })) {
      this.#notify("Your progress cannot be kept in this browser.");
    }
  }

  get #notice() {
    return this.#root.querySelector(".qt-exercise-notice");
  }

  #notify(message) {
    this.#notice.textContent = message;
  }
}

startEach("[data-exercise]", Exercise);
