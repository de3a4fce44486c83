// How far the exam has got, its downloads, who is missing, and the spread of marks.
import { address, files, get, post } from "./api.js";
import { chart } from "./chart.js";
import { button, card, count, el, fill, heading, labelled, setText } from "./dom.js";
import { action, announce } from "./notice.js";
import { candidate, sentence } from "./sheet/words.js";
import { live, recount, watch } from "./watch.js";

const formats = [["xlsx", "Workbook (xlsx)", "primary"], ["csv", "CSV", ""], ["json", "JSON", ""]];
const tallies = [["accepted", "accepted", "good"], ["review", "to check", "doubt"], ["settled", "settled by hand", "doubt"], ["withdrawn", "withdrawn", ""]];

export async function resultsView({ signal }) {
  const [spread] = await Promise.all([get("spread", { exam: live.exam.id }), recount()]);
  return {
    node: [heading("Results"), el("div.columns", downloads(signal), await missing(signal)),
      card("Spread of marks", el("p.hint", "Of the sheets that were accepted or settled when this page was opened. Each bar starts at the mark beneath it."),
        el("div.charts", chart("Result", spread.results), spread.questions.map((question) => chart(`Question ${question.question}`, question))))],
  };
}

function downloads(signal) {
  const numbers = tallies.map(() => el("b"));
  const warning = el("p");
  watch(signal, () => {
    const { counts } = live.progress;
    tallies.forEach(([key], index) => setText(numbers[index], counts[key].toLocaleString("en-IN")));
    setText(warning, counts.review ? `${count(counts.review, "sheet")} will be marked as unchecked, with no result.` : "No sheet is waiting to be checked.");
  });
  return card("Download",
    el("ul.plain.tallies", tallies.map(([key, words, tone], index) => el("li", el(`a.${tone}`, { href: `#sheets/${key}` }, numbers[index], " ", words)))),
    warning,
    el("div.row", formats.map(([format, text, style]) => el(`a.button.${style}`, { href: address("export", { exam: live.exam.id, format }), download: true }, text))));
}

async function missing(signal) {
  const summary = el("p");
  const list = el("ul.missing", { "aria-label": "Missing candidates", tabindex: 0 });
  const more = button("Show more", action(async () => {
    await load(list.children.length);
    list.focus();
  }));
  const file = el("input", { type: "file", name: "roster", accept: ".csv,.tsv,.txt,.xlsx", required: true });

  async function load(offset) {
    const page = await get("missing", { exam: live.exam.id, offset });
    const { counts } = live.progress;
    fill(list, [...list.children].slice(0, offset), page.map(({ id, name }) => el("li", el("b", id), " ", name)));
    list.hidden = !counts.missing;
    more.hidden = list.children.length >= counts.missing;
    setText(summary, counts.roster ? `${counts.missing} of the ${count(counts.roster, "candidate")} on the roster ${counts.missing === 1 ? "has" : "have"} no sheet.` : "There is no roster. Load one to have every id checked.");
  }

  const upload = action(async () => {
    const loaded = await post("roster", { exam: live.exam.id }, files({ roster: file.files[0] }));
    await recount();
    await load(0);
    const first = loaded.first.map((one) => `, starting with ${candidate(one)}`);
    announce([`Roster loaded: ${count(loaded.count, "candidate")}${first}.`, ...(loaded.notes ?? []).map(sentence)].join("\n"));
  });

  await load(0);
  let shown = live.progress.counts.missing;
  watch(signal, action(() => shown !== (shown = live.progress.counts.missing) && load(0)));
  return card("Who is missing", summary, list, el("div", more),
    el("form.row", { onsubmit: upload }, labelled("Roster (CSV or xlsx), in place of any before", file), el("button", "Load")));
}
