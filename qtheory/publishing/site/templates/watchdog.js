// Tells the reader when a live part is not working. It is written into each page, in old syntax,
// so that it runs when other scripts do not. It knows a part by its root's attributes alone:
//
//   data-live     what to call the part in a notice
//   data-state    "static" until its script has run, and "failed" if it has given up
//   data-failure  why it gave up, if it knows
//   data-waiting  there while it waits for something, and set again at each sign of progress

(() => {
  const PATIENCE_MS = 10000;
  const lastSigns = new WeakMap();
  let scriptsHaveRun = false;

  function trouble(part) {
    const { live: name, state, failure, waiting } = part.dataset;
    const advice = "Check your connection and reload the page, or try another browser.";
    if (state === "failed") return failure || `${name} stopped working. ${advice}`;
    if (state === "static" && scriptsHaveRun) {
      if (location.protocol !== "file:") return `${name} could not start. ${advice}`;
      return `${name} cannot run from a file. Open the book from a web address: “qtheory book serve” gives it one.`;
    }
    const isWaiting = state === "static" || waiting !== undefined;
    if (isWaiting && performance.now() - (lastSigns.get(part) || 0) > PATIENCE_MS) {
      return `${name} is taking longer than usual, and will carry on when it can. If it does not, reload the page.`;
    }
    return "";
  }

  function tell(part) {
    const notice = [...part.children].find((child) => child.matches(".qt-trouble"));
    const words = trouble(part);
    if (notice && notice.textContent !== words) notice.textContent = words;
  }

  function review() {
    for (const part of document.querySelectorAll("[data-live]")) tell(part);
  }

  new MutationObserver((changes) => {
    for (const { target } of changes) {
      lastSigns.set(target, performance.now());
      if (target.matches("[data-live]")) tell(target);
    }
  }).observe(document, { subtree: true, attributeFilter: ["data-state", "data-waiting"] });
  // This event follows the last deferred script or module, however slowly it came.
  document.addEventListener("DOMContentLoaded", () => {
    scriptsHaveRun = true;
    review();
  });
  setInterval(review, 1000);
})();
