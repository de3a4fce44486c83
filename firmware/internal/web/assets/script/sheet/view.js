// The queue: one sheet after another, beside the station and those still waiting.
import { get } from "../api.js";
import { button, card, count, el, fill, heading, setText } from "../dom.js";
import { action, announce } from "../notice.js";
import { stationPanel } from "../station.js";
import { live, recount, watch } from "../watch.js";
import { SheetCard } from "./card.js";
import { Review } from "./review.js";
import { candidate, sentence, sheetLink } from "./words.js";

export async function checkView({ argument, signal }) {
  const desk = el("div.stack");
  const rest = restCard(signal, action(() => moveOn("")));
  let open = null;
  const hash = () => (open ? `#sheet/${open.review.sheet.number}` : "#check");

  async function lay(number) {
    open = number ? new SheetCard(await Review.open(number), moveOn) : null;
    fill(desk, open?.node ?? rest.node);
  }

  function focus() {
    (open ?? rest).focus();
    document.title = `${open ? `Sheet ${open.review.sheet.number}` : "Check"} · Vachak`;
  }

  async function moveOn(news, finished) {
    announce(news);
    const [next] = await Promise.all([nextInQueue(open?.review.sheet.number ?? 0), recount()]);
    await lay(next);
    if (signal.aborted) return;
    if (location.hash !== hash()) history.pushState(null, "", hash());
    focus();
    announce(news, " ", finished && sheetLink(finished, "Look again"), el("span.unseen", open ? ` Now: ${open.summary}` : " No sheet is waiting."));
  }

  await lay(argument || await nextInQueue(0));
  return {
    node: el("div.columns.with-side", desk, el("aside.stack", { "aria-label": "Queue and station" }, queueCard(signal), el("div.wide-only", stationPanel(signal, { quiet: true })))),
    hash,
    mayLeave: () => !open?.unsavedEntry,
    shown() {
      history.replaceState(null, "", hash());
      focus();
      if (open) announce(el("span.unseen", open.summary));
    },
  };
}

/** The first sheet after this one that needs checking, or else the first of all. */
async function nextInQueue(after) {
  const [next] = await get("sheets", { exam: live.exam.id, status: "review", after });
  return next?.number ?? (after ? nextInQueue(0) : 0);
}

/** A sheet that arrives now is announced, and waits to be asked for. */
function restCard(signal, openNext) {
  const title = heading();
  const tally = el("p");
  const next = button("Check the next sheet", openNext, "primary");
  const node = el("section.card.stack.rest", { "aria-label": "Nothing open" }, el("div", { role: "status" }, title), tally, el("div", next));
  watch(signal, () => {
    const { review, accepted, settled } = live.progress.counts;
    setText(title, review ? `${count(review, "sheet")} to check` : "Nothing to check");
    setText(tally, `${count(accepted + settled, "sheet")} done. Any that the station doubts will wait here.`);
    next.ariaDisabled = String(!review);
  });
  return { node, focus: () => next.focus() };
}

function queueCard(signal) {
  const list = el("ol.plain.queue");
  const more = el("p.hint");
  let listed;
  watch(signal, () => {
    const { queue, counts } = live.progress;
    setText(more, counts.review > queue.length ? `And ${counts.review - queue.length} more.` : queue.length ? "" : "None.");
    if (listed === JSON.stringify(queue)) return;
    listed = JSON.stringify(queue);
    const focused = list.contains(document.activeElement) && document.activeElement.hash;
    fill(list, queue.map((sheet) => el("li", sheetLink(sheet.number,
      [el("b", `Sheet ${sheet.number}`), candidate(sheet) && ` · ${candidate(sheet)}`, " ", el("span.hint", sentence(sheet.problems[0]?.text ?? ""))]))));
    const links = [...list.querySelectorAll("a")];
    if (focused) (links.find((link) => link.hash === focused) ?? links[0])?.focus({ preventScroll: true });
  });
  return card("Waiting", list, more);
}
