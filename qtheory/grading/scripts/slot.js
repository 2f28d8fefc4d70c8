// A place for a mark: one answer, or one student's adjustment. It holds the marker's edit.
import { keep, recall } from "./store.js";

/** A typed mark: null if blank, and NaN if it is not a number. */
function readMark(typed) {
  const text = typed.trim().replace(",", ".").replace("−", "-");
  if (!text) return null;
  return /^[-+]?(\d{1,9}\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN;
}

// A text box turns every line ending into \n.
const tidy = (comment) => comment.replace(/\r\n?/g, "\n").trim();

const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Slot {
  /** Without an item, it is the student's adjustment. */
  constructor(student, item = null) {
    this.student = student;
    this.item = item;
    this.label = item?.label ?? null;
    this.outOf = item?.points ?? null;
    this.digest = item?.digest ?? "";
    this.soFar = (item ?? student).soFar;
    this.stands = item?.stands ?? true;
    this.path = ["edit", student.id, this.label];
    this.load();
  }

  /** Take up what the browser has kept, unless the record has overtaken it. */
  load() {
    const kept = recall(...this.path);
    const fits = kept?.digest === this.digest && kept.outOf === this.outOf;
    const hasRecordMoved = !isSame(kept?.replaces, this.soFar);
    const isRecordOlder = Date.parse(this.soFar?.time) < Date.parse(kept?.time);
    const isOvertaken =
      kept && hasRecordMoved && ((kept.isSaved && !isRecordOlder) || this.isRecorded(kept));
    this.edit = fits && !isOvertaken ? kept : null;
    this.outdated = kept && !fits && !isOvertaken ? kept : null;
  }

  get recorded() {
    const mark = this.stands ? this.soFar?.mark : null;
    return { typed: String(mark ?? ""), comment: this.soFar?.comment ?? "" };
  }

  isRecorded({ typed, comment }) {
    const { recorded } = this;
    return readMark(typed) === readMark(recorded.typed) && tidy(comment) === tidy(recorded.comment);
  }

  /** What the two boxes hold. */
  get boxes() {
    return this.edit ?? this.recorded;
  }

  get byHand() {
    return this.fault ? null : readMark(this.boxes.typed);
  }

  get mark() {
    return this.byHand ?? this.item?.machineMark ?? null;
  }

  get needsPerson() {
    return Boolean(this.item?.needsPerson) || !this.stands;
  }

  get isWaiting() {
    return this.needsPerson && this.byHand === null;
  }

  get isUnsaved() {
    return Boolean(this.edit) && !this.edit.isSaved;
  }

  /** Why the edit cannot be saved, or "". */
  get fault() {
    const mark = this.edit && readMark(this.edit.typed);
    if (mark === null) return "";
    if (this.item)
      return mark >= 0 && mark <= this.outOf ? "" : `Give a mark from 0 to ${this.outOf}.`;
    if (Number.isNaN(mark)) return "Give a number of points, such as -2.";
    return this.edit.comment.trim() ? "" : "An adjustment needs a reason.";
  }

  change(boxes, marker) {
    // Once an edit is in a file, going back to the record is an edit too, which undoes that one.
    const wasSaved = Boolean(this.edit?.wasSaved);
    const { digest, outOf, soFar: replaces } = this;
    const time = new Date().toISOString();
    const edit = { ...boxes, marker, time, digest, outOf, replaces, wasSaved, isSaved: false };
    this.store(this.isRecorded(boxes) && !wasSaved ? null : edit);
  }

  /** The edit as the marks file holds it. From here on it counts as saved. */
  save(marker) {
    this.store({ ...this.edit, marker: this.edit.marker || marker, isSaved: true, wasSaved: true });
    return {
      student: this.student.id,
      label: this.label,
      mark: readMark(this.edit.typed),
      out_of: this.outOf,
      comment: tidy(this.edit.comment),
      marker: this.edit.marker,
      time: this.edit.time,
      digest: this.digest,
      replaces: this.edit.replaces,
    };
  }

  store(edit) {
    this.edit = edit;
    this.outdated = null;
    keep(this.path, edit);
  }
}
