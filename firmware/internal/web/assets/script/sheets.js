// Every sheet of the exam, newest first.
import { get } from "./api.js";
import { button, choice, count, el, fill, heading, labelled, table } from "./dom.js";
import { action, announce } from "./notice.js";
import { candidate, sheetLink, statusBadge } from "./sheet/words.js";
import { live } from "./watch.js";

const pageSize = 50;
const statuses = [["", "Any"], ["review", "To check"], ["accepted", "Accepted"], ["settled", "Settled by hand"], ["withdrawn", "Withdrawn"]];

export async function sheetsView({ argument }) {
  const id = el("input", { type: "search", name: "id", autocomplete: "off" });
  const status = choice(statuses, argument);
  const found = el("div");
  let sheets = [];

  async function load(after) {
    const page = await get("sheets", { exam: live.exam.id, id: id.value, status: status.value, after, newest: 1 });
    sheets = after ? [...sheets, ...page] : page;
    more.hidden = page.length < pageSize;
    fill(found, sheets.length ? table("Sheets, newest first", ["Sheet", "Candidate", "Result", "Status"], sheets.map(row)) : el("p", "No sheet matches."));
    return page;
  }

  const more = button("Show older sheets", action(async () => {
    const page = await load(sheets.at(-1).number);
    found.querySelector(`a[href="#sheet/${(page[0] ?? sheets.at(-1)).number}"]`).focus();
  }));
  const find = action(async () => announce(`${count((await load(0)).length, "sheet")} shown.`));
  await load(0);
  return {
    node: [heading("Sheets"), el("div.card.stack",
      el("form.row", { role: "search", onsubmit: find }, labelled("Candidate’s id", id), labelled("Status", status), el("button", "Find")),
      found, el("div", more))],
  };
}

const row = (sheet) => [sheetLink(sheet.number, [el("span.unseen", "Sheet "), sheet.number]), candidate(sheet) || "no id", sheet.result ?? "none", statusBadge(sheet)];
