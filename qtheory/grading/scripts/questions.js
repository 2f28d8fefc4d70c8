// The handout's exercises, and the boxes that take their answers.
import { copyOf, counted, find, showTypeset } from "./page.js";

export function taskView(task) {
  const view = copyOf("task");
  find("h2", view).textContent = task.heading;
  showTypeset(find(".story", view), task.story);
  if (task.hint) showTypeset(find(".hint div", view), task.hint);
  else find(".hint", view).remove();
  return view;
}

/** A part's element, and a function that makes it show the work as it stands. */
export function partView(part, work, onEdit) {
  const view = copyOf("part");
  const change = (fields) => {
    work.change(part, fields);
    onEdit();
  };
  const answer = (text) => change({ answer: text, shown: part.digest });

  view.id = part.label;
  view.setAttribute("aria-label", part.label);
  find(".label", view).textContent = part.label;
  find(".points", view).textContent = counted(part.points, "point");
  showTypeset(find(".prompt", view), part.prompt);

  const kind = part.options.length ? ".choice" : part.isWritten ? ".long" : ".short";
  for (const other of [".choice", ".long", ".short"])
    if (other !== kind) find(other, view).remove();
  const field = find(kind, view);
  const instruction = kind === ".choice" ? "Choose one" : part.instruction;
  field.firstElementChild.textContent = `Answer to ${part.label}. ${instruction}`;
  const showAnswer = kind === ".choice" ? choices(field, part, answer) : textBox(field, answer);

  const working = find("details", view);
  find("span", working).textContent = `Working for ${part.label}`;
  const showWorking = textBox(working, (text) => change({ working: text }));
  find(".reworded button", view).addEventListener("click", () => {
    change({ shown: part.digest });
    find("input, textarea", field).focus();
  });

  function refresh() {
    const now = work.of(part);
    showAnswer(now.answer);
    showWorking(now.working);
    if (now.working && !working.classList.contains("used")) working.open = true;
    working.classList.toggle("used", Boolean(now.working));
    view.classList.toggle("answered", Boolean(now.answer.trim()));
    find(".reworded", view).hidden = now.shown === part.digest;
  }
  return { view, refresh };
}

function textBox(field, onInput) {
  const box = find("input, textarea", field);
  box.addEventListener("input", () => onInput(box.value));
  return (text) => {
    if (box.value !== text) box.value = text;
    // On paper a box cannot scroll, so a copy is printed in its place.
    find(".printed", field).textContent = text;
  };
}

function choices(field, part, onInput) {
  const clear = find("button", field);
  const radios = part.options.map(([letter, html]) => {
    const option = copyOf("option");
    find("strong", option).textContent = `${letter}.`;
    showTypeset(find("span", option), html);
    clear.before(option);
    return Object.assign(find("input", option), { name: part.label, value: letter });
  });
  field.addEventListener("change", (event) => onInput(event.target.value));
  clear.addEventListener("click", () => {
    onInput("");
    radios[0].focus();
  });
  return (letter) => {
    for (const radio of radios) radio.checked = radio.value === letter;
    clear.hidden = !letter;
  };
}
