// Starting and choosing exams, and the forms that they use.
import { address, get, post } from "./api.js";
import { button, card, choice, el, heading, labelled } from "./dom.js";
import { numerals } from "./editor/rules.js";
import { action } from "./notice.js";
import { profilesCard } from "./profiles.js";
import { live } from "./watch.js";

export async function setupView({ argument }) {
  const [exams, forms, learned] = await Promise.all([get("exams"), get("forms"), get("profiles")]);
  const start = startCard(exams, forms, argument);
  const clerk = el("input", { value: localStorage.getItem("clerk"), maxlength: 60, autocomplete: "name", oninput: () => localStorage.setItem("clerk", clerk.value) });
  return {
    node: [heading("Set up"), argument && el("p", { id: "saved" }, `The form ${argument} is saved. Name an exam to start scanning with it.`), el("div.columns",
      el("div.stack", start, examsCard(exams)),
      el("div.stack", formsCard(forms), profilesCard(learned), card("You", labelled("Your name, kept with each correction made on this device", clerk))))],
    shown: () => argument && start.querySelector("input").focus(),
  };
}

/** Sends the station's scans to an exam, and loads the page afresh for it. */
async function scanInto(query, wanted) {
  const exam = await post("exams", query, wanted);
  history.pushState(null, "", `?exam=${exam.id}#station`);
  location.reload();
}

function startCard(exams, forms, chosenFile) {
  const sources = [
    ...forms.map((file) => [{ file }, file]),
    ...exams.filter((exam) => exam.form).map((exam) => [{ like: exam.id }, `The same as ${exam.name}`]),
    ...numerals.map(([code, words]) => [{ numerals: code }, `No form; numerals in ${words}`]),
  ];
  const name = el("input", { name: "exam", required: true, maxlength: 100, autocomplete: "off", "aria-describedby": chosenFile ? "saved" : null });
  const form = choice(sources.map(([, words], index) => [index, words]), forms.indexOf(chosenFile));
  return card("Start an exam", el("form.stack", { onsubmit: action(() => scanInto({}, { name: name.value, ...sources[form.value][0] })) },
    labelled("Name of the exam", name), labelled("Form of its covers", form), el("div", el("button.primary", "Start scanning"))));
}

function item(title, detail, ...controls) {
  return el("li", el("div.row.spread", { role: "group", "aria-label": title },
    el("div", el("b", title), detail && el("div.hint", detail)), el("div.row", controls)));
}

function examsCard(exams) {
  return card("Exams", exams.length === 0 ? el("p", "None yet.") : el("ul.plain.items", exams.map((exam) => {
    const scanning = exam.name === live.station.exam;
    return item(exam.name, [exam.form || "no form", scanning && "scans go here"].filter(Boolean).join(" · "),
      el("a.button", { href: `?exam=${exam.id}#results` }, "Open"),
      !scanning && button("Scan into it", action(() => scanInto({ exam: exam.id }))),
      exam.form && el("a.button", { href: `#form/exam/${exam.id}` }, "Copy its form"));
  })));
}

function formsCard(forms) {
  return card("Forms", el("p", "A form tells the station where the marks are on your cover, and how they add up."),
    forms.length > 0 && el("ul.plain.items", forms.map((file) => item(file, null,
      el("a.button", { href: `#form/file/${encodeURIComponent(file)}` }, "Edit"),
      el("a.button", { href: address("form/zip", { file }), download: true }, "Download")))),
    el("div", el("a.button.primary", { href: "#form" }, "Make or bring in a form")));
}
