// The buttons of cells and scratch cells, and the switch that hides code. This much comes with
// every visit. The rest, from cell-page.js on, is fetched when a reader first needs it.

const HIDE_CODE = "qtheory:hide-code";
const STORED = `qtheory:cell:${location.pathname.replace(/\.html$/, "")}:`;
const TOOLS = `<div class="qt-cell-tools"><span role="status"></span>
  <button type="button" data-do="restore" hidden>Restore</button>
  <button type="button" data-do="stop" hidden>Stop</button>
  <button type="button" data-do="edit">Edit</button>
  <button type="button" data-do="run">Run</button></div>`;

let page;

/** Do something with the page's cells. Meanwhile `root` is a live part, as watchdog.js has it. */
async function use(root, work) {
  if (!root.dataset.live) {
    root.insertAdjacentHTML("beforeend", '<div class="qt-trouble" role="status"></div>');
  }
  Object.assign(root.dataset, { live: "The code editor", state: "ready", waiting: "" });
  try {
    page ??= import("./cell-page.js").then(({ openPage }) => openPage(STORED));
    const opened = await page;
    delete root.dataset.waiting;
    await work(opened);
  } catch (error) {
    console.error(error);
    Object.assign(root.dataset, { failure: "", state: "failed" });
  }
}

function addTools(root) {
  root.querySelector(".cell_input").insertAdjacentHTML("beforeend", TOOLS);
  root.querySelector(".qt-cell-tools").addEventListener("click", ({ target }) => {
    const action = target.dataset.do;
    if (action) use(root, (opened) => opened.cell(root)[action]());
  });
}

function offerScratch(exercise) {
  const button = document.createElement("button");
  Object.assign(button, { type: "button", textContent: "Scratch cell", ariaExpanded: "false" });
  const foot = exercise.querySelector(".qt-exercise-foot");
  foot.insertBefore(button, foot.querySelector("[role=status]"));
  let root;
  button.addEventListener("click", () => {
    if (root) root.hidden = !root.hidden;
    else foot.after((root = newScratch(exercise.dataset.exercise)));
    button.ariaExpanded = String(!root.hidden);
    if (!root.hidden) use(root, (opened) => opened.cell(root).edit());
  });
}

function newScratch(id) {
  const root = document.createElement("div");
  root.className = "qt-cell";
  Object.assign(root.dataset, { scratch: id, runnable: "" });
  root.innerHTML = `<p>Python, with <code>qt</code>, SymPy as <code>sp</code>, and
    <code>math</code> ready. The last line's value is shown.</p>
    <div class="cell"><div class="cell_input"></div></div>`;
  addTools(root);
  return root;
}

function addSwitch() {
  const label = document.createElement("label");
  label.className = "qt-hide-code";
  label.innerHTML = '<input type="checkbox" role="switch"> Hide code';
  const box = label.firstChild;
  const apply = () => document.documentElement.toggleAttribute("data-hide-code", box.checked);
  box.checked = ifStorage(() => localStorage.getItem(HIDE_CODE)) === "1";
  apply();
  box.addEventListener("change", () => {
    apply();
    ifStorage(() => localStorage.setItem(HIDE_CODE, box.checked ? "1" : "0"));
  });
  document.querySelector(".article-header-buttons, article").prepend(label);
}

function ifStorage(work) {
  try {
    return work();
  } catch {
    return undefined; // The browser forbids storage.
  }
}

const runnable = document.querySelectorAll("[data-runnable]");
runnable.forEach(addTools);
document.querySelectorAll("[data-exercise]").forEach(offerScratch);
if (document.querySelector(".qt-cell .cell_input")) addSwitch();
const isEdit = (key) => key.startsWith(STORED) && !key.startsWith(`${STORED}scratch-`);
if (ifStorage(() => Object.keys(localStorage).some(isEdit))) {
  use(runnable[0] ?? document.querySelector("article"), () => {});
}
