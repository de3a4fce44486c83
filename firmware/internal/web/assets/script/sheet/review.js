// One sheet under review: what the station last said of it, and the changes on their way there.
import { address, get, post } from "../api.js";
import { live } from "../watch.js";

const sumCodes = ["wrong_total", "wrong_subtotal"];
const photoCodes = ["no_table", "wrong_form", "out_of_frame", "unread"];
const lastingCodes = ["illegible", "no_id", "conflict"]; // the cell stays in doubt even if someone once confirmed it

export class Review extends EventTarget {
  #turn = Promise.resolve();
  pending = 0;
  refused = false; // the last change

  static async open(number) {
    return Object.assign(new Review(), { sheet: await get("sheet", { exam: live.exam.id, sheet: number }) });
  }

  get #query() {
    return { exam: live.exam.id, sheet: this.sheet.number };
  }

  pictureOf(field = "") {
    return address("picture", { ...this.#query, field });
  }

  /** The form's cells, with one for the id if the form has none. */
  get cells() {
    const { cells, id, id_field: name } = this.sheet;
    return cells.some((cell) => cell.field.name === name) ? cells : [...cells, { field: { name, role: "id" }, value: id }];
  }

  has(...codes) {
    return this.sheet.problems.some((problem) => codes.includes(problem.code));
  }

  get wrongSum() {
    return this.has(...sumCodes);
  }

  get badPhoto() {
    return this.has(...photoCodes);
  }

  /** The cells that a person must look at one by one, in the order of their problems. */
  get doubtful() {
    if (this.sheet.status !== "review" || this.badPhoto) return [];
    const cells = new Map(this.cells.map((cell) => [cell.field.name, cell]));
    const named = this.sheet.problems.filter(({ code }) => !sumCodes.includes(code))
      .flatMap(({ code, fields }) => (fields ?? []).map((name) => cells.get(name)).filter((cell) => cell && (!cell.confirmed || lastingCodes.includes(code))));
    return [...new Set(named)].filter((cell) => cell.first);
  }

  /** Sends {values} or {decision}. Changes go one at a time, each naming the version that the last one made. */
  change(change) {
    this.pending++;
    const done = this.#turn.then(() => this.#send(change)).finally(() => { this.pending--; });
    this.#turn = done.catch(() => {});
    return done;
  }

  async #send(change) {
    try {
      this.sheet = await post("sheet", this.#query, { ...change, version: this.sheet.version, by: localStorage.getItem("clerk") ?? "" });
      this.refused = false;
    } catch (error) {
      this.refused = true;
      if (error.status === 409) this.sheet = await get("sheet", this.#query);
      throw error;
    } finally {
      this.dispatchEvent(new Event("change"));
    }
  }
}
