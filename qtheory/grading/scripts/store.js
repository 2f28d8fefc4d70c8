// Values kept in the browser. What it refuses is kept in memory, and the page says so.
import { data, find } from "./page.js";

const refused = new Map();

// Each value has a key of its own, so two tabs overwrite each other only in the same box.
const keyOf = (path) => JSON.stringify([data.stamp.kind, 1, data.stamp.round_id, ...path]);

export function recall(...path) {
  const key = keyOf(path);
  if (refused.has(key)) return refused.get(key);
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

/** Keep a value, or with null remove it. */
export function keep(path, value) {
  const key = keyOf(path);
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    refused.delete(key);
  } catch {
    refused.set(key, value);
  }
  find("#no-storage").hidden = refused.size === 0;
}

/** Follow other tabs, and ask before closing this one if that would lose work. */
export function watchStore({ onChange, hasUnsaved }) {
  keep(["trial"], true);
  addEventListener("storage", onChange);
  addEventListener("focus", onChange);
  addEventListener("beforeunload", (event) => {
    if (refused.size && hasUnsaved()) event.preventDefault();
  });
}
