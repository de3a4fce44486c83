// The controls that give the chosen cells a role.
import { button, choice, count, el, labelled } from "../dom.js";
import { action, announce } from "../notice.js";
import { abridge, describe, expand, hasQuestion, roles } from "./cells.js";

const groupings = [["column", "One a column"], ["row", "One a row"], ["cell", "One a cell"], ["all", "One for all"], ["keep", "As they are"]];

export function rolePanel(draft) {
  const list = el("input", { name: "cells", placeholder: "such as 14-25, 27", autocomplete: "off", oninput: () => draft.choose(listed()) });
  const role = choice(roles, "mark", { name: "role", onchange: refresh });
  const grouping = choice(groupings, "column", { name: "grouping", onchange: refresh });
  const first = el("input", { name: "first", value: "1", maxlength: 40, autocomplete: "off" });
  const max = el("input", { name: "max", type: "number", min: 0, max: 999.5, step: 0.25, placeholder: "no limit" });
  const digits = el("input", { name: "digits", type: "number", min: 0, max: 16, placeholder: "any" });
  const barcodeOnly = el("input", { type: "checkbox" });
  const questionRow = el("div.row", labelled("Questions", grouping), labelled("First question", first));
  const maxRow = labelled("Most marks in a cell", max);
  const idRow = el("div", labelled("Digits in the id", digits), el("label.tick", barcodeOnly, "Always a barcode or QR code"));

  function listed() {
    const numbers = expand(list.value);
    return draft.cells.filter((cell) => numbers.includes(String(cell.number)));
  }

  function refresh() {
    if (document.activeElement !== list) list.value = abridge(draft.chosenCells.map((cell) => cell.number));
    questionRow.hidden = !hasQuestion(role.value);
    first.parentElement.hidden = grouping.value === "keep";
    maxRow.hidden = !hasQuestion(role.value) && role.value !== "total";
    idRow.hidden = role.value !== "id";
  }

  // Starting from what the cells have lets a maximum be set without renumbering their questions.
  function follow() {
    const cells = draft.chosenCells;
    const numbered = cells.length > 0 && cells.every((cell) => hasQuestion(cell.role));
    if (numbered || grouping.value === "keep") grouping.value = numbered ? "keep" : "column";
    if (cells[0]?.role) {
      [role.value, first.value] = [cells[0].role, cells[0].question || "1"];
      [max.value, digits.value] = [cells[0].max || "", cells[0].digits || ""];
      barcodeOnly.checked = String(cells[0].barcode) === String(cells[0].box);
    }
    refresh();
  }

  function apply() {
    const stray = expand(list.value).find((number) => !draft.cells.some((cell) => String(cell.number) === number));
    if (stray) throw new Error(`There is no cell ${stray}. Type the numbers shown on the blank, such as 14-25, 27.`);
    if (!draft.chosen.size) throw new Error("Choose some cells first: click them, or type their numbers.");
    const cells = draft.assign({
      role: role.value, grouping: grouping.value, first: first.value.trim() || "1",
      max: maxRow.hidden ? 0 : Number(max.value), digits: Number(digits.value), barcodeOnly: barcodeOnly.checked,
    });
    list.value = "";
    const ends = [...new Set([cells[0], cells.at(-1)])].map((cell) => `Cell ${cell.number}: ${describe(cell)}.`);
    announce(`${count(cells.length, "cell")} set. ${ends.join(" ")}`);
  }

  draft.addEventListener("change", follow);
  return el("form.stack", { onsubmit: action(apply) },
    labelled("Chosen cells", list), labelled("Role", role), questionRow, maxRow, idRow, el("button.primary", "Give the role"));
}

/** The name and edges of one cell, which is also how a cell is added or moved without a pointer. */
export function cellPanel(draft) {
  const name = el("input", { placeholder: "automatic", maxlength: 60, oninput: save });
  const edges = [draft.width, draft.height, draft.width, draft.height].map((max) => el("input", { type: "number", min: 0, max, oninput: save }));
  const inputs = el("fieldset.stack", { "aria-label": "The chosen cell" }, labelled("Column name in the workbook", name),
    el("div.row", ["Left", "Top", "Right", "Bottom"].map((side, index) => labelled(side, edges[index]))));
  const hint = el("p.hint", "Choose a single cell to change it.");

  function save() {
    Object.assign(draft.chosenCells[0], { name: name.value.trim(), box: edges.map((edge) => Math.round(edge.value)) });
    draft.edited();
  }

  function add() {
    draft.add([0, 0, Math.round(draft.width / 10), Math.round(draft.width / 10)]);
    edges[0].focus();
  }

  draft.addEventListener("change", () => {
    inputs.hidden = draft.chosen.size !== 1;
    hint.hidden = !inputs.hidden;
    if (inputs.hidden || inputs.contains(document.activeElement)) return;
    const [cell] = draft.chosenCells;
    name.value = cell.name ?? "";
    edges.forEach((edge, side) => { edge.value = cell.box[side]; });
  });
  return el("details", el("summary", "Rename, move or add a cell"), el("div.stack", hint, inputs, button("Add a cell", add)));
}
