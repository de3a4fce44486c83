// The doubtful cell in hand: its picture large beside its value.
import { el, fill, setText } from "../dom.js";
import { pause } from "../watch.js";
import { Entry } from "./entry.js";
import { cellName, valueWords } from "./words.js";

const glanceMs = 350; // a reading cannot be confirmed sooner than this after its picture shows

export class Spotlight {
  node = el("section.spotlight", { "aria-label": "The cell to check" });
  entry = null;

  constructor(review, onSaved) {
    Object.assign(this, { review, onSaved });
  }

  refresh() {
    const { doubtful, cells } = this.review;
    const inHand = (cell) => cell.field.name === this.entry?.field.name;
    // Text that was typed but not saved holds its cell here, whatever else has changed.
    const held = this.entry?.unsaved && (this.review.refused || !this.entry.input.readOnly);
    const cell = (held ? cells : doubtful).find(inHand) ?? doubtful[0];
    this.node.hidden = !cell;
    if (!cell) this.entry = null;
    else if (inHand(cell)) this.entry.update(cell);
    else this.#show(cell, doubtful.length);
  }

  #show(cell, left) {
    const entry = this.entry = new Entry(cell);
    const picture = el("img", { src: this.review.pictureOf(cell.pictured ? cell.field.name : ""), alt: `The handwriting in ${cellName(cell)}` });
    const others = (cell.others ?? []).slice(0, 2).map((other) => valueWords(other.value));
    setText(entry.note, `${cell.value === "?" ? "Could not be read" : `Read as ${valueWords(cell.value)}`}${others.length ? `; or perhaps ${others.join(" or ")}` : ""}.${cell.field.max ? ` At most ${cell.field.max}.` : ""}`);
    const submit = async (event) => {
      event.preventDefault();
      if ((entry.unsaved || "seen" in form.dataset) && await entry.save(this.review)) this.onSaved(entry, true);
    };
    const form = el("form", { onsubmit: submit }, picture,
      el("div.typing", el("label", { for: entry.input.id }, cellName(cell)), entry.input, el("button.primary", "Confirm")),
      el("div.advice", entry.fault, entry.note,
        el("p.hint", cell.field.role === "id" ? "Type the id, then Enter." : "Type the mark, then Enter. Empty is blank; x is not attempted.", left > 1 && ` ${left - 1} more on this sheet.`)));
    fill(this.node, form);
    picture.decode()
      .catch(() => picture.replaceWith(el("p.complaint", "There is no picture of this cell. Look at the book itself.")))
      .then(() => pause(glanceMs))
      .then(() => { form.dataset.seen = ""; });
  }
}
