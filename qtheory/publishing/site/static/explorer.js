// Brings each explorer to life. Python reads the values and computes; this only passes and draws.

import { LiveChart } from "./chart.js";
import { Controls } from "./controls.js";
import { linkTo, readLink } from "./links.js";
import { fail, startEach } from "./parts.js";
import { call, LoadError } from "./python.js";
import { showReadings, showText } from "./readings.js";

// An answer that takes longer than this dims the old figures.
const SLOW_MS = 400;

class Explorer {
  #computing = false;
  #changed = false;

  constructor(root) {
    this.root = root;
    this.name = root.dataset.explorer;
    this.controls = new Controls(this.part("controls"), () => {
      this.update();
      showText(this.part("notice"), "");
    });
    this.chart = new LiveChart(this.part("chart"));
    this.chart.show(JSON.parse(root.querySelector("script").textContent).chart);
    this.part("reset").addEventListener("click", () => this.controls.reset());
    this.part("link").addEventListener("click", (event) => this.share(event));
    this.enter("loading", "Loading Python… You can already change the values.");
    this.restore();
    this.update();
  }

  part(name) {
    return this.root.querySelector(`.qt-${name}`);
  }

  enter(state, message) {
    this.root.dataset.state = state;
    this.part("status").textContent = message;
    const failed = state === "failed";
    this.part("controls").disabled = this.part("reset").hidden = this.part("link").hidden = failed;
  }

  restore() {
    const { values, isTooNew } = readLink(location.href, this.name);
    const refused = values.filter(([name, text]) => !this.controls.set(name, text));
    if (isTooNew) {
      this.part("notice").textContent =
        "This link was made by a newer edition of the book, so the example's own values are shown.";
    } else if (refused.length) {
      const settings = refused.map(([name, text]) => `${name} = ${text}`).join(", ");
      this.part("notice").textContent = `Not a setting here, so left out of the link: ${settings}`;
    }
  }

  async share(event) {
    event.preventDefault();
    const link = this.part("link").href;
    history.replaceState(null, "", link);
    try {
      await navigator.clipboard.writeText(link);
      this.part("notice").textContent = "The link is copied.";
    } catch {
      this.part("notice").textContent = "The link is in the address bar.";
    }
  }

  // One request at a time, always for the latest values: a drag leaves no backlog behind it.
  async update() {
    this.part("link").href = linkTo(location.href, this.name, this.controls.values());
    this.#changed = true;
    if (this.#computing) return;
    this.#computing = true;
    this.part("results").ariaBusy = "true";
    try {
      while (this.#changed) {
        this.#changed = false;
        this.root.dataset.waiting = "";
        this.show(await this.compute());
        if (this.root.dataset.state !== "ready") this.enter("ready", "");
      }
    } catch (error) {
      this.giveUp(error);
    } finally {
      this.#computing = false;
      this.part("results").ariaBusy = null;
      delete this.root.dataset.waiting;
    }
  }

  giveUp(error) {
    const isExplained = error instanceof LoadError;
    if (!isExplained) console.error(error);
    // Figures stay only beside the values that they are for.
    if (isExplained && this.root.dataset.state === "loading") this.controls.showDefaults();
    else this.part("results").hidden = true;
    this.enter("failed", "");
    fail(this.root, isExplained ? error.message : "");
  }

  async compute() {
    const { classList } = this.part("results");
    const dimming = setTimeout(() => classList.add("qt-stale"), SLOW_MS);
    try {
      const typed = this.controls.values();
      return await call("qtheory.explorers.session:evaluate", { name: this.name, typed });
    } catch (error) {
      if (error instanceof LoadError) throw error;
      console.error(error);
      return { values: {}, errors: {}, readings: [], note: error.message, chart: null };
    } finally {
      clearTimeout(dimming);
      classList.toggle("qt-stale", false);
    }
  }

  show({ values, errors, readings, note, chart }) {
    // The page would jump under the reader's hand if the figures gave way to one line of note.
    const results = this.part("results");
    results.style.minHeight = readings.length || chart ? "" : `${results.offsetHeight}px`;
    // First, as drawing text on a canvas makes the browser catch up with every change to the page.
    this.chart.show(chart);
    if (!this.#changed) this.controls.reflect(values, errors);
    showReadings(this.part("readings"), readings);
    showText(this.part("note"), note);
  }
}

startEach("[data-explorer]", Explorer);
