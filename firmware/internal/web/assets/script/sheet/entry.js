// The box that a cell's value is typed into. Only Enter or its button saves, never leaving it.
import { el, setText } from "../dom.js";
import { complain } from "../notice.js";

let entries = 0;

export class Entry {
  #saved;

  constructor(cell) {
    this.field = cell.field;
    const id = `entry-${++entries}`;
    this.fault = el("p.complaint", { id: `${id}-fault`, role: "alert" });
    this.note = el("p.hint", { id: `${id}-note` });
    this.input = el("input", {
      id, name: cell.field.name, inputmode: cell.field.role === "id" ? "text" : "decimal", enterkeyhint: "go", maxlength: 64,
      autocomplete: "off", autocapitalize: "off", spellcheck: "false", "aria-describedby": `${id}-fault ${id}-note`,
      onfocus: () => this.input.select(), oninput: () => this.#showFault(""),
    });
    this.#saved = this.input.value = cell.value;
  }

  get unsaved() {
    return this.input.value !== this.#saved;
  }

  /** Shows the station's value, unless that would wipe out something typed. */
  update({ value }) {
    if (!this.unsaved && this.input.value !== value) this.input.value = value;
    this.#saved = value;
    this.input.classList.toggle("unsaved", this.unsaved);
  }

  /** Returns whether the value was saved. If not, the focus is back here, beside the reason. */
  async save(review) {
    if (this.input.readOnly) return false;
    this.input.readOnly = true;
    this.#showFault("");
    try {
      await review.change({ values: { [this.field.name]: this.input.value } });
      this.#saved = this.input.value;
      this.update(review.cells.find((cell) => cell.field.name === this.field.name));
      return true;
    } catch (error) {
      if (this.input.isConnected) this.refuse(`Not saved: ${error.message}`);
      else complain(error);
      return false;
    } finally {
      this.input.readOnly = false;
    }
  }

  refuse(reason) {
    this.#showFault(reason);
    this.input.focus();
    this.input.select();
  }

  #showFault(reason) {
    setText(this.fault, reason);
    this.input.ariaInvalid = reason ? "true" : null;
    this.input.classList.toggle("unsaved", this.unsaved);
  }
}
