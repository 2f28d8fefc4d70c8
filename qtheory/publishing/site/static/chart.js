// Draws the chart data of qtheory.explorers.spec with Chart.js, in the colours of the page.

import "./vendor/chart.js/dist/chart.umd.min.js";

// In the order of qtheory.plotting.style, so that a chart looks the same in Jupyter.
const DASHES = [[], [7, 4], [9, 3, 2, 3], [2, 3], [10, 3, 2, 3, 2, 3], [14, 5]];
const inFull = new Intl.NumberFormat("en-GB").format;

export class LiveChart {
  #canvas = document.createElement("canvas");
  #chart;
  #data;
  #colour;

  /** `box` holds a static picture, which gives way to the first chart shown. */
  constructor(box) {
    this.box = box;
    this.#canvas.role = "img";
    const redraw = () => {
      this.#colour = undefined;
      if (this.#data) this.show(this.#data);
    };
    new MutationObserver(redraw).observe(document.documentElement, {
      attributeFilter: ["data-theme"],
    });
    document.fonts.ready.then(redraw);
  }

  /** Draw `data`, or hide the chart if it is null. */
  show(data) {
    this.#data = data;
    this.box.toggleAttribute("hidden", !data);
    if (!data) return;

    this.#colour ??= adoptStyle(this.box);
    const [sets, settings] = [datasets(data, this.#colour), options(data, this.#colour)];
    if (this.#chart) {
      this.#update(sets, settings);
    } else {
      this.box.replaceChildren(this.#canvas);
      const config = { type: "line", data: { datasets: sets }, options: settings };
      this.#chart = new globalThis.Chart(this.#canvas, config);
    }
    if (this.#canvas.ariaLabel !== data.description) this.#canvas.ariaLabel = data.description;
  }

  // Chart.js builds all its elements anew for a dataset that is not the same object as before.
  #update(sets, settings) {
    const chart = this.#chart;
    chart.data.datasets = sets.map((set, index) => {
      const old = chart.data.datasets[index];
      return old?.kind === set.kind ? Object.assign(old, set) : set;
    });
    chart.options = settings;
    chart.update("none");
  }
}

/** Take the font of an element for all charts, and give a function that finds its colours. */
function adoptStyle(element) {
  const style = getComputedStyle(element);
  globalThis.Chart.defaults.font.family = style.fontFamily;
  globalThis.Chart.defaults.font.size = 0.875 * parseFloat(style.fontSize);
  const colours = {};
  return (name) => (colours[name] ??= style.getPropertyValue(`--qt-${name}`));
}

function datasets({ series }, colour) {
  const positions = series.filter(({ kind }) => kind === "bars").flatMap(({ x }) => x);
  const barsShareAnX = new Set(positions).size < positions.length;
  return series.map(({ label, x, y, kind }, index) => {
    const ink = colour(`series-${index % DASHES.length}`);
    const line = { borderWidth: 2.2, borderDash: DASHES[index % DASHES.length], pointRadius: 0 };
    const looks = {
      line: { ...line, pointStyle: "line", order: 1 },
      step: { ...line, pointStyle: "line", order: 1, stepped: "before" },
      points: { showLine: false, pointRadius: 5, order: 0 },
      bars: { type: "bar", grouped: barsShareAnX, barPercentage: 0.85, pointStyle: "rect", order: 2 },
    };
    const data = x.map((value, i) => ({ x: value, y: y[i] }));
    return { label, kind, data, borderColor: ink, backgroundColor: ink, ...looks[kind] };
  });
}

function options(data, colour) {
  const text = colour("muted");
  const axis = (title) => ({
    title: { display: true, text: title, color: text },
    border: { color: text },
  });
  const hasBars = data.series.some(({ kind }) => kind === "bars");
  const xIsWhole = data.series.every(({ x }) => x.every(Number.isInteger));
  return {
    animation: false,
    maintainAspectRatio: false,
    locale: "en-GB",
    interaction: { mode: "nearest", intersect: false },
    plugins: {
      legend: {
        display: data.series.length > 1,
        align: "start",
        onClick: null,
        labels: {
          color: text,
          usePointStyle: true,
          boxHeight: 10,
          padding: 14,
          generateLabels: legendItems,
          sort: (a, b) => a.datasetIndex - b.datasetIndex,
        },
      },
    },
    scales: {
      x: {
        ...axis(data.x_label),
        type: "linear",
        bounds: "ticks",
        offset: hasBars,
        grid: { display: false },
        ticks: { color: text, maxRotation: 0, precision: xIsWhole ? 0 : undefined },
      },
      y: {
        ...axis(data.y_label),
        type: data.log_y ? "logarithmic" : "linear",
        beginAtZero: !data.log_y,
        max: data.y_max ?? undefined,
        grid: { color: colour("rule") },
        ticks: {
          color: text,
          maxTicksLimit: 7,
          includeBounds: false,
          ...(data.log_y && { callback: logTick }),
        },
      },
    },
  };
}

// Chart.js would pad every label to the decimals of the smallest: 1.00000000.
function logTick(value) {
  return value >= 1e-3 && value < 1e9 ? inFull(value) : value.toExponential(0);
}

// Chart.js would draw every line's key undashed, and lines must differ in more than colour.
function legendItems(chart) {
  return globalThis.Chart.defaults.plugins.legend.labels.generateLabels(chart).map((item) => ({
    ...item,
    lineDash: chart.data.datasets[item.datasetIndex].borderDash?.map((length) => length / 2),
    lineWidth: 2,
  }));
}
