// One sheet, and where the focus goes as it is worked through.
import { button, count, el, fill, heading } from "../dom.js";
import { action, announce } from "../notice.js";
import { decisions } from "./decisions.js";
import { historyTable } from "./history.js";
import { Spotlight } from "./spotlight.js";
import { Tiles } from "./tiles.js";
import { candidate, cellName, noPicture, outcome, sentence, statusBadge, statusName, valueWords } from "./words.js";

const reasonsShown = 4;

export class SheetCard {
  #head = el("div.row.spread");
  #reasons = el("ul.reasons", { "aria-label": "Why it needs checking" });
  #questions = el("div.questions.stack");
  #history = el("details.history");
  #actions = el("div.row");

  /** `moveOn(...news)` leaves for the next sheet in the queue. */
  constructor(review, moveOn) {
    Object.assign(this, { review, moveOn, queued: review.sheet.status === "review" });
    const onSaved = (entry, refocus) => this.#changed(`${cellName(entry)} saved as ${valueWords(entry.input.value)}.`, refocus);
    this.spotlight = new Spotlight(review, onSaved);
    this.tiles = new Tiles(review, onSaved, () => this.#questions.firstChild ?? this.spotlight.entry?.input ?? this.#head.firstChild);
    const photo = el("details", { open: review.badPhoto }, el("summary", "The whole cover"),
      review.sheet.pictureless ? el("p", noPicture) : el("a", { href: review.pictureOf(), target: "_blank" }, el("img.cover", { src: review.pictureOf(), alt: "The whole cover; opens at full size", loading: "lazy" })));
    const middle = review.badPhoto ? [this.#questions, photo, this.tiles.node] : [this.tiles.node, this.#questions, photo];
    this.node = el("article.card.stack.sheet", { "aria-label": `Sheet ${review.sheet.number}` },
      this.#head, this.spotlight.node, this.#reasons, middle, this.#history, this.#actions);
    review.addEventListener("change", () => this.#refresh());
    this.#refresh();
  }

  get unsavedEntry() {
    return [this.spotlight.entry, ...this.tiles.entries].find((entry) => entry?.unsaved);
  }

  /** Never a button, so that one Enter too many decides nothing. */
  focus() {
    const { review } = this;
    const comparing = !review.badPhoto && (review.wrongSum || review.sheet.choices.includes("use_sum"));
    const target = this.spotlight.entry?.input ?? (comparing ? this.tiles.entries[0]?.input : this.#questions.firstChild);
    scrollTo(0, 0);
    (target ?? this.#head.firstChild).focus();
  }

  /** What a screen reader should hear before the focused box. */
  get summary() {
    const { sheet } = this.review;
    return `Sheet ${sheet.number}. ${sentence(sheet.problems[0]?.text ?? statusName(sheet))}`;
  }

  #refresh() {
    const { review } = this;
    const { sheet } = review;
    const focused = this.node.contains(document.activeElement);
    const onQuestion = this.#questions.contains(document.activeElement);
    fill(this.#head, heading(`Sheet ${sheet.number}`, candidate(sheet) && el("span.candidate", ` · ${candidate(sheet)}`)),
      el("p", sheet.result !== null && el("b", `Result ${sheet.result} `), statusBadge(sheet)));
    // Doubts about single cells are shown on those cells.
    const problems = [...sheet.problems, ...sheet.slips ?? []].filter(({ code }) => code !== "unsure" && code !== "illegible");
    fill(this.#reasons, problems.slice(0, reasonsShown).map(({ text }) => el("li", sentence(text))),
      problems.length > reasonsShown && el("li", `And ${problems.length - reasonsShown} more.`));
    this.#reasons.hidden = !problems.length;
    this.spotlight.refresh();
    this.tiles.refresh();
    fill(this.#questions, decisions(review, (change) => this.#sender(change)));
    this.#questions.hidden = !this.#questions.firstChild;
    fill(this.#history, el("summary", "First reading", sheet.history.length > 0 && ` and ${count(sheet.history.length, "change")}`), historyTable(sheet));
    this.#fillActions();
    const lost = !this.node.contains(document.activeElement) || document.activeElement.closest("[hidden]");
    if (focused && lost) ((onQuestion && this.#questions.firstChild) || this.#head.firstChild).focus({ preventScroll: true });
  }

  #fillActions() {
    const { sheet } = this.review;
    const offer = (decision, text, style) => sheet.choices.includes(decision) && button(text, this.#sender({ decision }), style);
    const skip = action(() => this.#refuseIfUnsaved() || this.moveOn(sheet.status === "review" ? `Sheet ${sheet.number} stays in the queue.` : ""));
    fill(this.#actions, button(sheet.status === "review" ? "Skip for now" : "Next to check", skip),
      offer("reopen", "Take back the decision"), offer("restore", "Restore this sheet"), offer("withdraw", "Withdraw", "danger"));
  }

  #sender(change) {
    return action(async () => {
      if (this.review.pending || (change.decision !== "withdraw" && this.#refuseIfUnsaved())) return;
      await this.review.change(change);
      await this.#changed("", true, change.decision === "withdraw");
    });
  }

  #refuseIfUnsaved() {
    const entry = this.unsavedEntry;
    entry?.refuse("Not saved yet: press Enter to save it.");
    return Boolean(entry);
  }

  #changed(news, refocus, dropTyping = false) {
    if (!this.node.isConnected) return undefined;
    const { sheet, pending } = this.review;
    const finished = this.queued && sheet.status !== "review";
    if (finished && !pending && (dropTyping || !this.unsavedEntry)) return action(() => this.moveOn(`${news} ${outcome(sheet)}`.trim(), sheet.number))();
    this.queued ||= sheet.status === "review";
    announce(news, " ", sheet.status === "review" ? this.#standing() : outcome(sheet));
    if (refocus) this.focus();
    return undefined;
  }

  #standing() {
    const { sheet, doubtful } = this.review;
    return doubtful.length ? `${count(doubtful.length, "cell")} left.` : `Sum ${sheet.sum}, written total ${valueWords(sheet.total)}. Still to check.`;
  }
}
