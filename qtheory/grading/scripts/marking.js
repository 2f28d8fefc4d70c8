// The marking page: one question at a time, for every student, and then the adjustments.
import { cardView, contextOf } from "./cards.js";
import { counted, data, download, find, onSave, showTypeset, unpack } from "./page.js";
import { Slot } from "./slot.js";
import { keep, recall, watchStore } from "./store.js";

const ADJUSTMENTS = null;

const slots = data.students.flatMap((student) => [
  ...data.items
    .filter((item) => item.student === student.id)
    .map((item) => new Slot(student, item)),
  new Slot(student),
]);
const labels = [...new Set(data.items.map((item) => item.label)), ADJUSTMENTS];
const slotsOf = (label) => slots.filter((slot) => slot.label === label);
const nameOf = (label) => label ?? "Adjustments";
const markerName = () => find("#marker").value.trim();

const tabs = new Map(labels.map((label) => [label, document.createElement("button")]));
let current = ADJUSTMENTS;
let cards = new Map();

function tell(message, { isWarning = true } = {}) {
  find("#news").textContent = message;
  find("#news").classList.toggle("warning", isWarning);
}

function isListed(slot) {
  const sought = find("#search").value.trim().toLowerCase();
  if (sought) return `${slot.student.id} ${slot.student.name}`.toLowerCase().includes(sought);
  const which = find("#which").value;
  if (!slot.item || which === "all" || slot.fault) return true;
  return which === "waiting" ? slot.isWaiting : slot.needsPerson || slot.edit || slot.soFar;
}

function totalOf(student) {
  const own = slots.filter((slot) => slot.student === student && slot.item);
  return {
    marks: own.reduce((sum, slot) => sum + (slot.mark ?? 0), 0),
    outOf: own.reduce((sum, slot) => sum + slot.outOf, 0),
    waiting: own.filter((slot) => slot.isWaiting).length,
  };
}

function onEdit(slot, boxes) {
  slot.change(boxes, markerName());
  cards.get(slot).refresh();
  tell("");
  showProgress();
}

function show(label) {
  current = label;
  keep(["question"], { label });
  const all = slotsOf(label);
  cards = new Map(all.filter(isListed).map((slot) => [slot, cardView(slot, { onEdit, totalOf })]));
  find("#cards").replaceChildren(...[...cards.values()].map((card) => card.view));

  const item = all[0]?.item;
  const heading = item && unpack(item.heading);
  find("#heading").textContent = heading ? `${label}, from ${heading}` : nameOf(label);
  // What is the same for everybody is shown once. Nobody is marked against another's numbers.
  const isShared = (name) => all.every((slot) => slot.item[name] === item[name]);
  const isAllShared = Boolean(item) && ["story", "prompt", "solution"].every(isShared);
  const prompt = item && isShared("prompt") ? unpack(item.prompt) : "";
  showTypeset(find("#asked"), isAllShared ? contextOf(item) : prompt);
  if (isAllShared) for (const { view } of cards.values()) find(".context", view).remove();

  const unlisted = all.length - cards.size;
  find("#none").textContent = unlisted
    ? `${unlisted} of ${all.length} not shown. See “Show” and “Find a student” above.`
    : "";
  find("#next").hidden = label === ADJUSTMENTS;
  showProgress();
}

function showProgress() {
  for (const [label, tab] of tabs) {
    const waiting = slotsOf(label).filter((slot) => slot.isWaiting).length;
    tab.textContent = waiting ? `${label} (${waiting} to mark)` : nameOf(label);
    tab.setAttribute("aria-current", label === current);
  }
  const waiting = slots.filter((slot) => slot.isWaiting).length;
  const unsaved = slots.filter((slot) => slot.isUnsaved).length;
  find("#progress").textContent = `${counted(waiting, "answer")} still to mark.`;
  find("#saved").textContent = unsaved
    ? `${counted(unsaved, "edit")} not yet saved to a file.`
    : "";
  find("#saved").className = "warning";
}

function focusCard(view) {
  const box = find(".mark", view);
  box.focus({ preventScroll: true });
  box.select();
  view.scrollIntoView({ block: "start" });
}

function turnTo(label) {
  show(label);
  const slot = [...cards.keys()].find((each) => each.isWaiting);
  if (slot) focusCard(cards.get(slot).view);
  else find("#heading").focus();
}

function moveOn(event) {
  const { target, key, ctrlKey, metaKey, shiftKey, isComposing } = event;
  const isLeaving = target.matches(".mark") || (target.matches(".comment") && (ctrlKey || metaKey));
  if (key !== "Enter" || isComposing || !isLeaving) return;
  event.preventDefault();
  const view = target.closest(".card");
  if (find(".fault", view).textContent) return;
  const next = shiftKey ? view.previousElementSibling : view.nextElementSibling;
  if (next) focusCard(next);
  else if (!shiftKey) find(current === ADJUSTMENTS ? "#save" : "#next").focus();
}

function saveMarks() {
  reload();
  const edited = slots.filter((slot) => slot.edit);
  if (!edited.length) return tell("There is nothing to save: no mark or comment has changed.");
  if (!markerName()) {
    find("#marker").focus();
    return tell("Enter your name first. It is recorded with your marks.");
  }
  const faulty = edited.filter((slot) => slot.fault);
  const entries = edited.filter((slot) => !slot.fault).map((slot) => slot.save(markerName()));
  const lines = [];
  if (entries.length) {
    const time = new Date().toISOString();
    const stem = [data.name, "marks", markerName(), time.slice(0, 19).replace(/[-:]/g, "")];
    const name = download(stem, "json", { ...data.stamp, saved_at: time, entries });
    lines.push(`Saved ${counted(entries.length, "edit")} as ${name}, in your downloads.`);
  }
  if (faulty.length) {
    const places = faulty.map((slot) => `${slot.label ?? "the adjustment"} of ${slot.student.id}`);
    lines.push(`Left out until corrected: ${places.join(", ")}.`);
  }
  tell(lines.join(" "), { isWarning: faulty.length > 0 });
  showProgress();
}

function reload() {
  for (const slot of slots) slot.load();
  for (const card of cards.values()) card.refresh();
  showProgress();
}

for (const [label, tab] of tabs) tab.addEventListener("click", () => turnTo(label));
find("nav").append(...tabs.values());
find("#next").addEventListener("click", () => {
  const later = labels.slice(labels.indexOf(current) + 1);
  turnTo(later.find((label) => slotsOf(label).some(isListed)) ?? ADJUSTMENTS);
});
find("#cards").addEventListener("keydown", moveOn);
find("#which").addEventListener("change", () => show(current));
find("#search").addEventListener("input", () => show(current));
find("#marker").value = recall("marker") ?? "";
find("#marker").addEventListener("input", () => keep(["marker"], markerName()));
onSave(saveMarks);
watchStore({ onChange: reload, hasUnsaved: () => slots.some((slot) => slot.isUnsaved) });

find("#not-running").hidden = true;
find("#desk").hidden = false;
const firstWaiting = labels.find((label) => slotsOf(label).some((slot) => slot.isWaiting));
const lastSeen = recall("question")?.label;
show(labels.includes(lastSeen) ? lastSeen : (firstWaiting ?? labels[0]));
