// The controls for a form's name, numerals, rounding and "best N" rules.
import { button, choice, el, labelled } from "../dom.js";
import { expand } from "./cells.js";

export const numerals = [["en", "Western: 1 2 3"], ["gu", "Gujarati: ૧ ૨ ૩"], ["ne", "Devanagari: १ २ ३"]];
const roundings = [["none", "Must equal the sum"], ["up", "May be the sum rounded up"]];

export function rulesPanel(draft) {
  const { form } = draft;
  const bind = (key) => ({ name: key, oninput: (event) => { form[key] = event.target.value; draft.edited(); } });
  const rules = el("div.stack");
  const add = button("Add a “best of” rule", () => {
    form.best = [...form.best ?? [], { count: 1, questions: [] }];
    rules.append(bestRule(draft, form.best.at(-1), add));
    rules.lastChild.querySelector("input").select();
  });
  rules.append(...(form.best ?? []).map((rule) => bestRule(draft, rule, add)));
  return [
    el("div.row",
      labelled("Name of the form", el("input", { ...bind("name"), value: form.name, maxlength: 60, autocomplete: "off" })),
      labelled("Examiners’ numerals", choice(numerals, form.numerals === "hi" ? "ne" : form.numerals, bind("numerals"))),
      labelled("The total", choice(roundings, form.rounding, bind("rounding")))),
    rules, el("div", add),
  ];
}

function bestRule(draft, rule, focusAfterRemoval) {
  const bind = (key, read) => ({ name: key, oninput: (event) => { rule[key] = read(event.target.value); draft.edited(); } });
  const row = el("div.row", { role: "group", "aria-label": "Best of rule" },
    labelled("Count only the best", el("input", { ...bind("count", Math.round), type: "number", min: 1, value: rule.count })),
    labelled("of the questions", el("input", { ...bind("questions", expand), value: rule.questions.join(", "), placeholder: "such as 8-12" })),
    button("Remove the rule", () => {
      draft.form.best = draft.form.best.filter((other) => other !== rule);
      draft.edited();
      row.remove();
      focusAfterRemoval.focus();
    }));
  return row;
}
