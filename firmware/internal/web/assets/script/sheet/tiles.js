// Every written cell of a sheet, each with its picture and value, under the running sum.
import { el, fill, setText } from "../dom.js";
import { Entry } from "./entry.js";
import { cellName, valueWords } from "./words.js";

const lastRoles = ["total", "maximum", "id"];

/** Question by question, as the examiner added them, whatever the order in the form. */
function inAddingOrder(cells) {
  const question = ({ field }) => field.question || field.name;
  const questions = cells.map(question);
  const rank = (cell) => (lastRoles.includes(cell.field.role)
    ? 2 * cells.length + lastRoles.indexOf(cell.field.role)
    : 2 * questions.indexOf(question(cell)) + Number(cell.field.role === "subtotal"));
  return [...cells].sort((a, b) => rank(a) - rank(b));
}

export class Tiles {
  #tiles;

  constructor(review, onSaved, afterLast) {
    Object.assign(this, { review, onSaved, afterLast });
    this.#tiles = new Map(inAddingOrder(review.cells).map((cell) => [cell.field.name, this.#tile(cell)]));
    this.sum = el("p.sum");
    this.blanks = el("input", { type: "checkbox", onchange: () => this.refresh() });
    this.node = el("section.stack", { "aria-label": "All the cells" },
      el("div.tiles", [...this.#tiles.values()].map((tile) => tile.node)), this.sum,
      el("label.tick", this.blanks, "Show the blank cells too, in case a mark was missed"));
  }

  get entries() {
    return [...this.#tiles.values()].filter((tile) => !tile.node.hidden).map((tile) => tile.entry);
  }

  refresh() {
    const { sheet, cells, doubtful, wrongSum } = this.review;
    const doubted = doubtful.map((cell) => cell.field.name);
    const sound = sheet.status === "accepted";
    this.sum.className = `sum ${wrongSum || sheet.ruling ? "bad" : sound ? "good" : "doubt"}`;
    fill(this.sum, el("span", "Marks add up to ", el("b", sheet.sum)), el("span", " Written total ", el("b", valueWords(sheet.total))));
    for (const cell of cells) {
      const { node, entry } = this.#tiles.get(cell.field.name);
      entry.update(cell);
      const touched = cell.confirmed || cell.flagged || entry.unsaved || node.contains(document.activeElement);
      node.hidden = !(cell.value || touched || this.blanks.checked || ["total", "id"].includes(cell.field.role));
      node.classList.toggle("doubt", doubted.includes(cell.field.name));
      const corrected = cell.first && cell.first.value !== cell.value;
      setText(entry.note, corrected ? `first read: ${valueWords(cell.first.value)}` : doubted.includes(cell.field.name) ? "in doubt" : cell.confirmed ? "confirmed" : "");
    }
  }

  #tile(cell) {
    const entry = new Entry(cell);
    entry.input.setAttribute("aria-label", cellName(cell));
    const node = el(`form.tile.${cell.field.role}`, { onsubmit: (event) => this.#submit(event, entry) },
      el("label", { for: entry.input.id }, cellName(cell).replace("Question ", "Q")),
      cell.pictured && el("img", { src: this.review.pictureOf(cell.field.name), alt: `The handwriting in ${cellName(cell)}`, loading: "lazy" }),
      entry.input, entry.fault, entry.note, el("button.primary", { tabindex: -1, "aria-label": `Save ${cellName(cell)}` }, "Save"));
    return { node, entry };
  }

  // The focus moves at once, so that nothing typed for the next cell is lost while this one is saved.
  async #submit(event, entry) {
    event.preventDefault();
    const { entries } = this;
    (entries[entries.indexOf(entry) + 1]?.input ?? this.afterLast()).focus();
    if (entry.unsaved && await entry.save(this.review)) this.onSaved(entry, false);
  }
}
