// The stopwatch that browser.py puts into each page. Times are in milliseconds.

const nextFrame = () => new Promise(requestAnimationFrame);

function until(holds) {
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!holds()) return;
      observer.disconnect();
      resolve();
    });
    observer.observe(document, { subtree: true, attributeFilter: ["data-state", "data-waiting"] });
  });
}

function move({ explorer, input }, value) {
  const box = document.querySelector(`[data-explorer="${explorer}"] [data-input="${input}"]`);
  box.scrollIntoView({ behavior: "instant", block: "center" });
  box.value = value;
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

async function timeMove(moves, value) {
  const start = performance.now();
  move(moves, value);
  await until(() => !document.querySelector("[data-explorer][data-waiting]"));
  await nextFrame();
  return performance.now() - start;
}

globalThis.probe = {
  liveTime: until(() => {
    const explorers = [...document.querySelectorAll("[data-explorer]")];
    return explorers.length && explorers.every((root) => root.dataset.state === "ready");
  }).then(() => performance.now()),

  // Every script has run, and the mathematics is typeset.
  readableTime: new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve))
    .then(() => globalThis.MathJax?.startup?.promise)
    .then(() => performance.now()),

  async moveTimes(moves) {
    const times = [];
    for (const value of moves.values) times.push(await timeMove(moves, value));
    return times;
  },

  async dragLag(moves) {
    for (const value of moves.values.slice(0, -1)) {
      move(moves, value);
      await nextFrame();
    }
    return timeMove(moves, moves.values.at(-1));
  },

  async stockPyodideTime() {
    const start = performance.now();
    const { loadPyodide } = await import(new URL("pyodide.mjs", location.href));
    await loadPyodide();
    return performance.now() - start;
  },
};
