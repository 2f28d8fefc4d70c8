// Plays a run that Python simulated. Every event and every average is in the page already.

import { LiveChart } from "./chart.js";
import { guarded, startEach } from "./parts.js";
import { showReadings } from "./readings.js";
import { Scene } from "./scene.js";

const SLOW_SECONDS_PER_ARRIVAL = 1.1;
// "Speeding up" stays slow for the first few customers, then takes about a minute for the run.
const SLOW_ARRIVALS = 5;
const MOST_POINTS = 500;
const FIGURES_EVERY_MS = 120;

const stillness = matchMedia("(prefers-reduced-motion: reduce)");
const figure = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 4 }).format;

class Player {
  #now = 0;
  #lastFrame;
  #lastFigures = 0;
  #request;
  #isInView = false;

  constructor(root) {
    this.root = root;
    this.run = JSON.parse(root.querySelector("script").textContent);
    const { visits, refusals } = this.run;
    this.departures = visits.map(([, , departure]) => departure).sort((a, b) => a - b);
    this.end = this.departures.at(-1);
    this.meanGap = this.end / (visits.length + refusals.length);
    this.part("stage").hidden = false;
    this.scene = new Scene(this.part("scene"), this.run);
    this.chart = new LiveChart(this.part("chart"));

    const toggle = () => this.setPlaying(!this.isPlaying);
    this.part("play").addEventListener("click", guarded(root, toggle));
    this.part("time").addEventListener("input", guarded(root, this.seek));
    new IntersectionObserver((entries) => {
      this.#isInView = entries.at(-1).isIntersecting;
      this.schedule();
    }).observe(this.part("scene"));
    if (stillness.matches) this.#now = this.end;
    this.setPlaying(!stillness.matches);
  }

  part(name) {
    return this.root.querySelector(`.qt-${name}`);
  }

  get isPlaying() {
    return this.root.dataset.state === "playing";
  }

  setPlaying(isPlaying) {
    if (isPlaying && this.#now >= this.end) this.#now = 0;
    this.root.dataset.state = isPlaying ? "playing" : "paused";
    this.part("play").textContent = isPlaying ? "Pause" : "Play";
    this.scene.show(this.#now);
    this.showFigures();
    this.schedule();
  }

  seek = ({ target }) => {
    this.#now = (target.value / target.max) * this.end;
    this.setPlaying(false);
  };

  schedule() {
    cancelAnimationFrame(this.#request);
    this.#lastFrame = undefined;
    if (this.isPlaying && this.#isInView) this.requestFrame();
  }

  requestFrame() {
    this.#request = requestAnimationFrame(guarded(this.root, this.frame));
  }

  frame = (milliseconds) => {
    // A tab that was in the background carries on from where it was.
    const seconds = Math.min((milliseconds - (this.#lastFrame ?? milliseconds)) / 1000, 0.1);
    this.#lastFrame = milliseconds;
    const step = (seconds * this.speed * this.meanGap) / SLOW_SECONDS_PER_ARRIVAL;
    this.#now = Math.min(this.#now + step, this.end);
    if (this.#now >= this.end) return this.setPlaying(false);
    this.scene.show(this.#now, stillness.matches ? Infinity : seconds * Math.sqrt(this.speed));
    if (milliseconds - this.#lastFigures > FIGURES_EVERY_MS) {
      this.#lastFigures = milliseconds;
      this.showFigures();
    }
    this.requestFrame();
  };

  get speed() {
    const chosen = this.part("speed").value;
    if (chosen !== "rising") return Number(chosen);
    return Math.max(1, this.#now / this.meanGap / SLOW_ARRIVALS - 1);
  }

  showFigures() {
    const { chart, time_unit: unit, refusals } = this.run;
    const [average, formula] = chart.series;
    const gone = this.departures.findLastIndex((time) => time <= this.#now) + 1;
    const refused = refusals.findLastIndex((time) => time <= this.#now) + 1;
    const clock = `${figure(this.#now)} ${unit}`;
    const slider = this.part("time");
    slider.value = (slider.max * this.#now) / this.end;
    slider.ariaValueText = clock;
    showReadings(this.part("readings"), [
      { label: "Time", text: clock },
      { label: "Waiting now", text: this.scene.waiting },
      { label: "Have left", text: gone.toLocaleString("en-GB") },
      ...(refusals.length ? [{ label: "Turned away", text: refused.toLocaleString("en-GB") }] : []),
      { label: "Average wait", text: gone ? `${figure(average.y[gone - 1])} ${unit}` : "–" },
      { label: "Formula", text: `${figure(formula.y[0])} ${unit}` },
    ]);
    const stride = Math.ceil(gone / MOST_POINTS);
    const soFar = (all) => all.slice(0, gone).filter((_, i) => (gone - 1 - i) % stride === 0);
    const series = [
      { ...average, x: soFar(average.x), y: soFar(average.y) },
      { ...formula, x: [0, Math.max(gone, 20)] },
    ];
    this.chart.show({ ...chart, series });
  }
}

startEach("[data-animation]", Player);
