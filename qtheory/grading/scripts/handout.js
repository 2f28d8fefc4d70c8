// The handout: enter an ID, answer, save, and reopen.
import { counted, data, find, localTime, onSave, unpack } from "./page.js";
import { partView, taskView } from "./questions.js";
import { unseal } from "./sealing.js";
import { watchStore } from "./store.js";
import { Work, readAnswers } from "./work.js";

let work = null;
let refreshers = [];

const labelsOf = (parts) => parts.map((part) => part.label).join(", ");

function say(message, { isWarning = true } = {}) {
  const line = find(work ? "#news" : "#trouble");
  line.textContent = message;
  line.classList.toggle("warning", isWarning);
}

/** Show a student's questions. Whether there is such a student. */
async function enter(typed) {
  const page = await unseal(data.sealed, typed);
  if (!page) {
    if (!typed.trim()) say("Enter your student ID.");
    else if (page === null)
      say("Two IDs are much like that. Type yours exactly, with its capitals and spaces.");
    else
      say(
        `This handout has no questions for “${typed.trim()}”. Check the ID, with any zeros at ` +
          "its start. If it is right, ask your lecturer which ID to use, or to add you.",
      );
    find("#student").focus();
    return false;
  }
  say("");
  const [student, packed, digests] = page;
  const blocks = packed.map((block) => JSON.parse(unpack(block)));
  const parts = blocks.filter((block) => "label" in block);
  parts.forEach((part, index) => (part.digest = digests[index]));
  work = new Work(student, parts);
  showSheet(blocks);
  return true;
}

function showSheet(blocks) {
  const tasks = [];
  refreshers = [];
  for (const block of blocks) {
    if ("label" in block) {
      const part = partView(block, work, () => {
        say("");
        refresh();
      });
      tasks.at(-1).append(part.view);
      refreshers.push(part.refresh);
    } else tasks.push(taskView(block));
  }
  find("#tasks").replaceChildren(...tasks);
  const total = work.parts.reduce((sum, part) => sum + part.points, 0);
  find("#owner strong").textContent = work.student;
  find("#owner span").textContent = counted(total, "point");
  find("#entrance").hidden = true;
  find("#sheet").hidden = false;
  refresh();
  find("#owner").focus();
}

function leave() {
  say("");
  work = null;
  find("#sheet").hidden = true;
  find("#entrance").hidden = false;
  find("#student").value = "";
  find("#student").focus();
}

function refresh() {
  if (!work) return;
  for (const refreshPart of refreshers) refreshPart();
  const { parts, unanswered, savedAt, hasUnsaved } = work;
  const links = unanswered.map(({ label }) =>
    Object.assign(document.createElement("a"), { href: `#${label}`, textContent: label }),
  );
  const list = find("#unanswered");
  const lead = links.length ? "Not answered yet: " : "Every part has an answer.";
  if (list.textContent !== lead + unanswered.map(({ label }) => `${label} `).join("")) {
    list.replaceChildren(lead, ...links.flatMap((link) => [link, " "]));
  }
  find("#progress").textContent =
    `${parts.length - unanswered.length} of ${parts.length} answered.`;
  const saved = savedAt ? `Saved ${localTime(savedAt)}.` : "";
  find("#saved").textContent = hasUnsaved ? "Changes not yet saved to a file." : saved;
  find("#saved").classList.toggle("warning", hasUnsaved);
}

function save() {
  if (!work) return;
  const name = work.save();
  const { unanswered } = work;
  const missing = unanswered.length > 5 ? `${unanswered.length} parts` : labelsOf(unanswered);
  const gaps = missing && ` It has no answer to ${missing}.`;
  say(`Upload ${name} from your downloads (the newest, if there are several).${gaps}`, {
    isWarning: Boolean(gaps),
  });
  refresh();
}

/** Whether the student agrees to something that cannot be undone. */
function agrees(question, detail, yes) {
  const dialog = find("dialog");
  find("#question").textContent = question;
  find("#detail").textContent = detail;
  find("#yes").textContent = yes;
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true });
  });
}

async function reopen(chosen) {
  let file;
  try {
    file = readAnswers(await chosen.text());
  } catch (error) {
    return say(error.message);
  }
  if (!work && !(await enter(file.student))) return;
  if (file.student !== work.student) {
    return say(`That file is for ${file.student}, whose numbers are not these. Change ID first.`);
  }
  const lost = work.lostTo(file);
  if (lost.length) {
    const isOlder = Date.parse(file.saved_at) < Date.parse(work.editedAt);
    const question = isOlder ? "Replace newer work with an older file?" : "Replace the work here?";
    const detail =
      `The file was saved ${localTime(file.saved_at)}, and the work here was last ` +
      `changed ${localTime(work.editedAt)}. You would lose what is here for ${labelsOf(lost)}.`;
    if (!(await agrees(question, detail, "Use the file"))) return say("The file was not opened.");
  }
  work.adopt(file);
  say(`Opened ${chosen.name}.`, { isWarning: false });
  refresh();
}

async function forget() {
  const detail = work.hasUnsaved
    ? "Your latest changes are in no saved file, and would be lost."
    : "Files that you have saved stay where they are.";
  if (await agrees("Remove your work from this browser?", detail, "Remove it")) {
    work.forget();
    leave();
  }
}

find("#entrance").addEventListener("submit", (event) => {
  event.preventDefault();
  enter(find("#student").value);
});
for (const button of document.querySelectorAll(".reopen")) {
  button.addEventListener("click", () => find("#file").click());
}
find("#file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await reopen(target.files[0]);
  target.value = "";
});
for (const id of ["yes", "no"]) {
  find(`#${id}`).addEventListener("click", () => find("dialog").close(id));
}
find("#leave").addEventListener("click", leave);
find("#forget").addEventListener("click", forget);
onSave(save);
watchStore({ onChange: refresh, hasUnsaved: () => work?.hasUnsaved });

if (crypto.subtle) {
  find("#not-running").hidden = true;
  leave();
}
