// What the live parts share. They only mark their roots: templates/watchdog.js tells the reader.

/** Start a `Part` on every root that matches. One that throws does not stop the others. */
export function startEach(selector, Part) {
  for (const root of document.querySelectorAll(selector)) guarded(root, () => new Part(root))();
}

/** `work` as a function that marks the part as failed if it throws. */
export function guarded(root, work) {
  return (...given) => {
    try {
      work(...given);
    } catch (error) {
      console.error(error);
      fail(root);
    }
  };
}

/** Mark the part as failed. `reason` is for the reader, and replaces the usual words. */
export function fail(root, reason = "") {
  root.dataset.failure = reason;
  root.dataset.state = "failed";
}
