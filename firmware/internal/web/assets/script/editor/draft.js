// A form being edited, and which of its cells are chosen.
import { around, assign, fields, within } from "./cells.js";

export class Draft extends EventTarget {
  chosen = new Set();
  unsaved = false;

  /** `cells` are the boxes found on a new blank, in the order that `vachak form new` numbers them. */
  constructor({ form, cells, picture, width, height }, savedAs = "") {
    super();
    Object.assign(this, { form, picture, width, height, savedAs });
    const used = form.fields ?? [];
    const found = (cells ?? []).map((box) => used.find((field) => String(field.box) === String(box)) ?? { box });
    const wider = used.filter((field) => !found.includes(field));
    const covered = wider.flatMap((field) => within(found.filter((cell) => !cell.role), field.box));
    [...found, ...wider].forEach((cell, index) => { cell.number = index + 1; });
    this.cells = [...found, ...wider].filter((cell) => !covered.includes(cell));
  }

  get chosenCells() {
    return this.cells.filter((cell) => this.chosen.has(cell));
  }

  choose(cells) {
    this.chosen = new Set(cells);
    this.dispatchEvent(new Event("change"));
  }

  /** Notes an edit, and chooses the cells given. */
  edited(cells = this.chosenCells) {
    this.unsaved = true;
    this.choose(cells);
  }

  add(box) {
    this.cells.push({ box, number: Math.max(0, ...this.cells.map((cell) => cell.number)) + 1 });
    this.edited([this.cells.at(-1)]);
  }

  /** Gives the chosen cells a role and returns them. A form has one id, so its digit boxes become one cell. */
  assign(settings) {
    let cells = this.chosenCells;
    if (settings.role === "id") {
      const [first, ...joined] = cells;
      first.box = around(cells);
      if (settings.barcodeOnly) first.barcode = first.box;
      else if (String(first.barcode) === String(first.box)) delete first.barcode;
      this.cells = this.cells.filter((cell) => !joined.includes(cell));
      cells = [first];
    }
    assign(cells, settings);
    this.edited([]);
    return cells;
  }

  toForm() {
    return { ...this.form, fields: fields(this.cells) };
  }
}
