// One question of an exercise: its answer box, options or tick box, and the verdict on it.

export class Question {
  #form;
  #verdict;
  #edits = 0;

  /** `judge` gives a promise of the answer's verdict. `changed` is called when there is news. */
  constructor(form, { judge, changed }) {
    this.#form = form;
    this.#verdict = form.querySelector(".qt-verdict");
    form.addEventListener("input", () => {
      this.#edits += 1;
      this.#say({});
      changed();
    });
    form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (this.#verdict && (await this.#check(judge))) changed();
    });
  }

  /** The response and its verdict, as stored. An open question is the reader's own to mark. */
  get answer() {
    const response = this.#form.querySelector("[type=text], :checked")?.value ?? "";
    if (!this.#verdict) return { response, status: response ? "correct" : "", message: "" };
    const status = this.#verdict.dataset.status ?? "";
    if (["", "waiting", "failed"].includes(status)) return { response, status: "", message: "" };
    return { response, status, message: this.#verdict.textContent };
  }

  set answer({ response = "", ...verdict }) {
    this.#edits += 1;
    for (const input of this.#form.querySelectorAll("input")) {
      if (input.type === "text") input.value = response;
      else input.checked = input.value === response;
    }
    this.#say(verdict);
  }

  async #check(judge) {
    const edits = this.#edits;
    this.#say({ status: "waiting", message: "Checking…" });
    const verdict = await judge().catch(({ message }) => ({
      status: "failed",
      message,
    }));
    // The first check waits for Python to load, and the reader may have moved on since.
    if (edits !== this.#edits) return false;
    this.#say(verdict);
    return true;
  }

  #say({ status = "", message = "" }) {
    if (!this.#verdict) return;
    this.#verdict.dataset.status = status;
    this.#verdict.textContent = message;
  }
}
