// A cell's outputs, in the markup that the built page gives them.

import { purifier } from "./vendor/editor/editor.js";

const LISTINGS = { stdout: "stream", stderr: "stderr", plain: "text_plain", error: "traceback" };
// A cell's HTML is for tables and diagrams. It must not run scripts or fetch anything.
const HARMLESS = {
  FORBID_TAGS: ["audio", "feImage", "form", "image", "img", "input", "source", "style", "video"],
  FORBID_ATTR: ["background", "id", "name"],
  ALLOW_DATA_ATTR: false,
  RETURN_DOM_FRAGMENT: true,
};
const OTHER_NUMBERS =
  "A browser simulates with other random numbers than the book did, so random figures differ a little from those in the text.";

export function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

/** The nodes for an answer. They take the number or caption that the book's nodes have. */
export function outputNodes({ outputs, simulated, stopped, edited }, book) {
  let nodes = outputs.map(outputNode);
  const number = book.querySelector(".math[id] > .eqno");
  const formulas = nodes.filter((node) => node.matches(".math"));
  if (number && formulas.length === 1) {
    formulas[0].id = number.parentElement.id;
    formulas[0].prepend(number.cloneNode(true));
  }
  const caption = book.querySelector("figcaption");
  if (caption && nodes.some((node) => node.querySelector(".qt-diagram"))) {
    const figure = caption.parentElement.cloneNode();
    figure.append(...nodes);
    if (!edited) figure.append(caption.cloneNode(true)); // It may not be true of another chain.
    nodes = [figure];
  }
  if (stopped) nodes.push(element("p", "qt-cell-remark", "The cell was stopped here."));
  else if (simulated && nodes.length > 0) nodes.push(element("p", "qt-cell-remark", OTHER_NUMBERS));
  return nodes;
}

function outputNode({ kind, text }) {
  if (kind === "latex") return element("div", "output text_latex math", `\\[${text}\\]`);
  if (kind === "html") return element("div", "output text_html", purifier.sanitize(text, HARMLESS));
  const listing = element("div", "highlight", element("pre", "", text));
  return element("div", `output ${LISTINGS[kind]}`, listing);
}

/** Set the mathematics in new outputs, and let a keyboard reach those that scroll. */
export async function typeset(area) {
  await window.MathJax?.startup?.promise;
  const unset = [...area.querySelectorAll(".math:not(:has(mjx-container))")];
  if (unset.length > 0) await window.MathJax?.typesetPromise?.(unset);
  for (const each of area.querySelectorAll(".output, pre, mjx-container")) {
    if (each.scrollWidth > each.clientWidth + 1) each.tabIndex = 0;
  }
}
