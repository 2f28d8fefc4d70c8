// One answer, or one student's adjustment, with the boxes for its mark and comment.
import { copyOf, counted, find, localTime, rounded, showTypeset, unpack } from "./page.js";

/** A slot's element, and a function that makes it show the slot as it stands. */
export function cardView(slot, { onEdit, totalOf }) {
  const view = copyOf("card");
  const { student, item } = slot;
  const [mark, comment] = [find(".mark", view), find(".comment", view)];
  const who = student.name ? `${student.name} (${student.id})` : student.id;
  view.dataset.student = student.id;
  view.setAttribute("aria-label", who);
  find(".who", view).textContent = who;
  find(".note", view).textContent = student.note;
  mark.previousElementSibling.textContent = item
    ? `Mark out of ${item.points}`
    : "Points to add (-2 takes 2 off)";
  comment.previousElementSibling.textContent = item
    ? "Comment for the student"
    : "Reason, which the student sees";
  if (item) showItem(view, item);
  else find(".context", view).remove();

  const typedNow = () => ({ typed: mark.value, comment: comment.value });
  view.addEventListener("input", () => onEdit(slot, typedNow()));

  function refresh() {
    const { boxes, fault } = slot;
    // What is being typed, such as "2." for a recorded 2, is not tidied under the marker's hands.
    const isTyping =
      view.contains(document.activeElement) && !slot.edit && slot.isRecorded(typedNow());
    if (!isTyping && mark.value !== boxes.typed) mark.value = boxes.typed;
    if (!isTyping && comment.value !== boxes.comment) comment.value = boxes.comment;
    mark.setAttribute("aria-invalid", Boolean(fault));
    find(".fault", view).textContent = fault;
    find(".recorded", view).textContent = earlierMarks(slot);
    if (!item) find(".work", view).textContent = totalLine(totalOf(student));
    view.classList.toggle("waiting", slot.isWaiting);
    view.classList.toggle("by-hand", slot.byHand !== null);
  }
  refresh();
  return { view, refresh };
}

function totalLine({ marks, outOf, waiting }) {
  const rest = waiting ? `, with ${counted(waiting, "answer")} still to mark` : "";
  return `${rounded(marks)} out of ${rounded(outOf)} before any adjustment${rest}.`;
}

function showItem(view, item) {
  find(".why", view).textContent = item.needsPerson;
  find(".key", view).textContent = item.key && `Key: ${item.key}`;
  const machine =
    item.machineMark === null ? "" : `The checker gave ${rounded(item.machineMark)}. `;
  find(".verdict", view).textContent = machine + item.verdict;

  const work = find(".work", view);
  if (item.answer?.typed.trim()) work.append(writingView("Answer", item.answer));
  else work.append(Object.assign(document.createElement("p"), { textContent: "No answer." }));
  if (item.working) work.append(writingView("Working", item.working));
  if (item.code) work.append(writingView("Code", { typed: item.code }));

  const context = find(".context", view);
  const fill = () => showTypeset(find("div", context), contextOf(item));
  context.addEventListener("toggle", fill, { once: true });
}

/** The story, the prompt and the solution, as HTML. */
export function contextOf(item) {
  const [story, prompt, solution] = [item.story, item.prompt, item.solution].map(unpack);
  return story + prompt + (solution && `<p><strong>Solution</strong></p>${solution}`);
}

function writingView(title, { typed, html }) {
  const view = copyOf("writing");
  find("h4", view).textContent = title;
  find("pre", view).textContent = typed;
  if (html === undefined) view.replaceChildren(find("h4", view), find("pre", view));
  else {
    const written = find(".written", view);
    showTypeset(written, html);
    find("details", view).hidden = written.textContent.trim() === typed.trim();
  }
  return view;
}

function earlierMarks({ soFar, stands, outdated, edit }) {
  const lines = [];
  if (soFar && (soFar.mark !== null || soFar.comment)) {
    const by = soFar.marker ? ` by ${soFar.marker}` : "";
    const when = soFar.time ? `, ${localTime(soFar.time)}` : "";
    const comment =
      edit && soFar.comment && edit.comment !== soFar.comment ? ` “${soFar.comment}”` : "";
    lines.push(`Recorded: ${soFar.mark ?? "no mark"}${by}${when}.${comment}`);
    if (!stands && soFar.mark !== null) lines.push("It does not count until you enter a mark.");
  }
  if (outdated) {
    const comment = outdated.comment && ` “${outdated.comment}”`;
    lines.push(
      `Before the answer or its points changed, you gave ${outdated.typed || "no mark"}.${comment}`,
    );
  }
  return lines.join("\n");
}
