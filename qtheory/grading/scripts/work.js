// One student's answers, as the browser keeps them and as the saved file holds them.
import { data, download } from "./page.js";
import { keep, recall } from "./store.js";

export class Work {
  constructor(student, parts) {
    this.student = student;
    this.parts = parts;
  }

  /** A part's answer, its working, and the digest of the wording that was answered. */
  of(part) {
    const { answer = "", working = "", shown } = recall(this.student, "part", part.label) ?? {};
    return { answer, working, shown: answer.trim() && shown ? shown : part.digest };
  }

  change(part, fields) {
    keep([this.student, "part", part.label], { ...this.of(part), ...fields });
    keep([this.student, "edited"], new Date().toISOString());
  }

  get editedAt() {
    return recall(this.student, "edited");
  }

  get unanswered() {
    return this.parts.filter((part) => !this.of(part).answer.trim());
  }

  get isEmpty() {
    return this.parts.map((part) => this.of(part)).every((it) => !it.answer && !it.working);
  }

  /** When the work as it stands went into a file, or null if it has not. */
  get savedAt() {
    const saved = recall(this.student, "saved");
    return saved?.content === JSON.stringify(this.content()) ? saved.time : null;
  }

  get hasUnsaved() {
    return !this.savedAt && !(this.isEmpty && !recall(this.student, "saved"));
  }

  content() {
    const column = (name) => this.parts.map((part) => [part.label, this.of(part)[name]]);
    return {
      answers: Object.fromEntries(column("answer")),
      working: Object.fromEntries(column("working").filter(([, text]) => text)),
      shown: Object.fromEntries(column("shown")),
    };
  }

  /** Download the answers, and return the file's name. */
  save() {
    const time = new Date().toISOString();
    const file = { ...data.stamp, student: this.student, saved_at: time, ...this.content() };
    this.noteSaved(time);
    return download([data.stamp.name, this.student], "txt", file);
  }

  noteSaved(time) {
    keep([this.student, "saved"], { time, content: JSON.stringify(this.content()) });
  }

  /** The parts in which opening `file` would replace something. */
  lostTo(file) {
    const differs = (here, there = "") => here.trim() && here !== there;
    return this.parts.filter((part) => {
      const { answer, working } = this.of(part);
      return (
        differs(answer, file.answers[part.label]) || differs(working, file.working[part.label])
      );
    });
  }

  adopt(file) {
    for (const { label } of this.parts) {
      const [answer, working, shown] = [file.answers, file.working, file.shown].map(
        (c) => c[label],
      );
      keep([this.student, "part", label], { answer, working, shown });
    }
    keep([this.student, "edited"], file.saved_at);
    this.noteSaved(file.saved_at);
  }

  forget() {
    for (const { label } of this.parts) keep([this.student, "part", label], null);
    for (const name of ["edited", "saved"]) keep([this.student, name], null);
  }
}

/** A saved file's content. Throws an Error whose message is for the student. */
export function readAnswers(text) {
  let file;
  try {
    file = JSON.parse(text);
  } catch {
    file = null;
  }
  if (file?.kind !== data.stamp.kind) {
    throw new Error("That is not a file of answers saved from this page, or it is damaged.");
  }
  if (file.format > data.stamp.format) throw new Error("That file is from a newer handout.");
  if (file.round_id !== data.stamp.round_id) {
    throw new Error(`That file belongs to another handout (${file.name}).`);
  }
  const isText = (value) => typeof value === "string";
  const areTexts = (it) => it?.constructor === Object && Object.values(it).every(isText);
  const isWhole = [file.answers, file.working, file.shown].every(areTexts) && isText(file.student);
  if (!isWhole || Number.isNaN(Date.parse(file.saved_at))) throw new Error("That file is damaged.");
  return file;
}
