// The questions that typing cannot settle, each with its answers.
import { address } from "../api.js";
import { button, el } from "../dom.js";
import { live } from "../watch.js";
import { noPicture, sheetLink } from "./words.js";

/** `send` makes the handler that sends a change. */
export function decisions(review, send) {
  const { sheet } = review;
  const offer = (decision, text, style) => sheet.choices.includes(decision) && button(text, send({ decision }), style);
  const ask = (question, detail, ...answers) => el("div.question.stack", { role: "group", "aria-label": question, tabindex: -1 },
    el("h2", question), detail, el("div.row", answers));
  if (sheet.status !== "review" || review.doubtful.length) return [];

  const unread = sheet.cells.filter((cell) => cell.value === "?" && cell.field.role !== "id");
  const blankRest = send({ values: Object.fromEntries(unread.map((cell) => [cell.field.name, ""])) });
  return [
    (review.badPhoto || sheet.choices.includes("vouch")) && ask("The photo does not show all the marks",
      el("p", "Withdraw it and scan the book again.", sheet.cells.length > 0 && " Or type the marks from the book, and vouch for them."),
      offer("withdraw", "Withdraw, to scan again", "primary"),
      unread.length > 0 && button("The cells still marked ? are blank", blankRest),
      unread.length === 0 && offer("vouch", "These marks match the book")),
    review.has("no_marks") && ask("Has this book been marked?", el("p", "If not, withdraw it, and scan it again once it has."), offer("withdraw", "Withdraw, to scan again")),
    sheet.choices.includes("use_sum") && ask(review.wrongSum ? "Read right, but the examiner added wrongly?" : "Read right, but the examiner slipped?",
      el("p", "First compare each picture with its value. The slip stays on record and is shown in the workbook.",
        !Number.isInteger(sheet.sum) && " The sum is rounded up if the form says so."),
      offer("use_sum", `Read right: count the sum, ${sheet.sum}`), offer("use_total", `Read right: count the written ${sheet.total}`)),
    sheet.choices.includes("keep") && ask(sheet.twins ? "Is this a second scan of one book?" : "Two stations decided differently",
      sheet.twins && el("div.twins", [sheet, ...sheet.twins].map(({ number }) => photoOf(number, number === sheet.number))),
      offer("keep", sheet.twins ? "Keep this one, withdraw the other" : "Keep this sheet"), offer("withdraw", "Withdraw this one"),
      offer("separate", "They are different books")),
    sheet.choices.includes("admit") && ask("The id is not on the roster", el("p", "Correct the id, or say that it is right."), offer("admit", `${sheet.id} is right`)),
  ].filter(Boolean);
}

function photoOf(number, own) {
  const src = address("picture", { exam: live.exam.id, sheet: number });
  const cover = el("img", { src, alt: `The cover in sheet ${number}` });
  cover.addEventListener("error", () => cover.replaceWith(el("p", noPicture)));
  return el("figure", cover, el("figcaption", own ? `This one, sheet ${number}` : sheetLink(number)));
}
