// What the station first read, and everything that people have done since.
import { el, table } from "../dom.js";
import { decisionWords, valueWords } from "./words.js";

const when = (clock) => new Date(clock).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function historyTable(sheet) {
  const read = sheet.cells.filter((cell) => cell.first.value).map((cell) => `${cell.field.name}: ${valueWords(cell.first.value)}`);
  return table("History of this sheet", ["What", "Who and when"], [
    [`First reading. ${read.join(", ") || "Nothing was read."}`, by(sheet.station || sheet.source, sheet.clock)],
    ...sheet.history.map((change) => [`${changeWords(change)}${change.skipped ? " (not applied: it clashed in a merge)" : ""}`, by(change.by, change.clock)]),
  ]);
}

const by = (who, clock) => [who, el("div.hint", when(clock))];

function changeWords({ kind, field, old, new: now }) {
  if (kind === "decided") return decisionWords[now] ?? now;
  if (kind === "clashed") return `Two stations differ on ${field || "a decision"}: ${valueWords(old)} and ${valueWords(now)}`;
  return old === now ? `${field} confirmed as ${valueWords(now)}` : `${field} corrected from ${valueWords(old)} to ${valueWords(now)}`;
}
