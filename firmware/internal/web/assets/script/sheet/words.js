// How a sheet is put into words.
import { el } from "../dom.js";

const statuses = { accepted: ["good", "Accepted"], review: ["doubt", "To check"], settled: ["doubt", "Settled by hand"], withdrawn: ["", "Withdrawn"] };

export const statusName = (sheet) => statuses[sheet.status][1];
export const statusBadge = (sheet) => el(`span.badge.${statuses[sheet.status][0]}`, statusName(sheet));
export const candidate = (sheet) => [sheet.id, sheet.name].filter(Boolean).join(" ");
export const sheetLink = (number, text = `Sheet ${number}`) => el("a", { href: `#sheet/${number}` }, text);
export const sentence = (text) => `${text}.`.replace("total in total", "total").replace(/^(the|no|two|there|sheet|wrong)\b/, (word) => word[0].toUpperCase() + word.slice(1));

export function valueWords(value) {
  return new Map([["", "blank"], ["x", "not attempted"], ["?", "unreadable"]]).get(value) ?? value;
}

export function cellName({ field }) {
  const kind = { total: "Total", maximum: "Maximum", id: "Id", subtotal: `Subtotal ${field.question}` }[field.role] ?? (field.question ? `Question ${field.question}` : "");
  return [field.role, kind.toLowerCase(), ""].includes(field.name.toLowerCase()) ? kind : kind ? `${kind} (${field.name})` : field.name;
}

export function outcome(sheet) {
  const result = sheet.result === null ? "" : `, with ${sheet.result} marks`;
  return `Sheet ${sheet.number}: ${statusName(sheet).toLowerCase()}${result}.`;
}

export const decisionWords = {
  use_sum: "Read right; the sum counts", use_total: "Read right; the written total counts", keep: "Kept in place of its second scan",
  separate: "A different book from its likeness", admit: "Id is right, though not on the roster", vouch: "Marks match the book",
  withdraw: "Withdrawn", restore: "Restored", reopen: "Decisions taken back",
};

export const noPicture = "No picture of this cover is kept. Look at the book itself.";
