// The cells of a form being edited: {number, box, role, name, question, max, digits, barcode}. An unused one has no role.

export const roles = [
  ["mark", "Mark"],
  ["subtotal", "Subtotal of a question"],
  ["total", "Total"],
  ["maximum", "Maximum marks"],
  ["id", "Candidate’s id"],
  ["", "Not used"],
];

export const hasQuestion = (role) => role === "mark" || role === "subtotal";
const centre = ({ box }, axis) => (box[axis] + box[axis + 2]) / 2;
const covers = (box, cell) => [0, 1].every((axis) => centre(cell, axis) >= box[axis] && centre(cell, axis) <= box[axis + 2]);

export const within = (cells, box) => cells.filter((cell) => covers(box, cell));

export function around(cells) {
  return [Math.min, Math.min, Math.max, Math.max].map((extreme, side) => extreme(...cells.map((cell) => cell.box[side])));
}

/** The nearest cell along an axis (0 across, 1 down), preferring one that is in line. */
export function neighbour(cells, from, axis, sign) {
  const ahead = (cell) => sign * (centre(cell, axis) - centre(from, axis));
  const cost = (cell) => ahead(cell) + 4 * Math.abs(centre(cell, 1 - axis) - centre(from, 1 - axis));
  const reach = (from.box[axis + 2] - from.box[axis]) / 2;
  return cells.filter((cell) => ahead(cell) > reach).sort((a, b) => cost(a) - cost(b))[0];
}

/** Groups cells into columns (axis 0) or rows (axis 1). */
function lines(cells, axis) {
  const found = [];
  for (const cell of [...cells].sort((a, b) => centre(a, axis) - centre(b, axis))) {
    if (found.length && centre(cell, axis) < found.at(-1)[0].box[axis + 2]) found.at(-1).push(cell);
    else found.push([cell]);
  }
  return found;
}

/** The question that is `steps` after `first`: 1, 2, 3 or B1, B2, B3. */
function questionAfter(first, steps) {
  const [, stem, number] = first.match(/^(.*?)(\d*)$/s);
  return steps === 0 ? first : `${stem}${Number(number || 1) + steps}`;
}

export function assign(cells, { role, grouping, first, max, digits }) {
  const groups = { column: lines(cells, 0), row: lines(cells, 1), cell: cells.map((cell) => [cell]), all: [cells], keep: [cells] }[grouping];
  groups.forEach((group, index) => group.forEach((cell) => {
    const numbered = grouping === "keep" ? cell.question ?? "" : questionAfter(first, index);
    const question = hasQuestion(role) ? numbered : "";
    if (cell.role !== role || (cell.question ?? "") !== question) cell.name = "";
    Object.assign(cell, { role, question, max: role === "id" ? 0 : max, digits: role === "id" ? digits : 0 });
    if (role !== "id") delete cell.barcode;
  }));
}

/** The used cells as a form's fields. Those that have no name yet get one such as q3, q3b or total. */
export function fields(cells) {
  const used = cells.filter((cell) => cell.role);
  const taken = new Set(used.map((cell) => cell.name));
  return used.map(({ number, ...field }) => {
    if (field.name) return field;
    const parts = used.filter((cell) => cell.role === "mark" && cell.question === field.question);
    const part = parts.length > 1 ? "abcdefghijklmnopqrstuvwxyz"[parts.findIndex((cell) => cell.number === number)] ?? "" : "";
    const name = { mark: `q${field.question}${part}`, subtotal: `q${field.question} total` }[field.role] ?? field.role;
    field.name = taken.has(name) ? `${name} cell ${number}` : name;
    taken.add(field.name);
    return field;
  });
}

export function describe(cell) {
  const role = roles.find(([value]) => value === (cell.role ?? ""))[1].toLowerCase();
  return [role, cell.question && `question ${cell.question}`, cell.max && `at most ${cell.max}`].filter(Boolean).join(", ");
}

/** Reads "3-5, 9" as 3, 4, 5, 9. Anything that is not a range is kept as it is. */
export function expand(list) {
  return list.split(",").map((item) => item.trim()).filter(Boolean).flatMap((item) => {
    const range = item.match(/^(\d{1,4})\s*(?:-|–|to)\s*(\d{1,4})$/);
    if (!range || Number(range[2]) < Number(range[1])) return [item];
    return Array.from({ length: range[2] - range[1] + 1 }, (_, step) => String(Number(range[1]) + step));
  });
}

/** Writes ascending numbers the way that expand reads them. */
export function abridge(numbers) {
  const starts = numbers.filter((n) => !numbers.includes(n - 1));
  const ends = numbers.filter((n) => !numbers.includes(n + 1));
  return starts.map((start, i) => (start === ends[i] ? start : `${start}-${ends[i]}`)).join(", ");
}
