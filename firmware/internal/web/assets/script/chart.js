// A histogram of marks, as a list that a screen reader can read bar by bar.
import { count, el } from "./dom.js";

const mostBars = 13;
const widths = [0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];

export function chart(title, { count: candidates, mean, bars }) {
  if (!candidates) return el("figure.chart", el("figcaption", el("b", title), el("span.hint", " not attempted by anyone")));
  const groups = grouped(bars);
  const tallest = Math.max(...groups.map((group) => group.count));
  return el("figure.chart",
    el("figcaption", el("b", title), el("span.hint", ` ${count(candidates, "candidate")}; mean ${mean.toFixed(1)}, from ${bars[0].mark} to ${bars.at(-1).mark}`)),
    el("ol.plain", { "aria-label": `Spread of ${title}` }, groups.map((group) => {
      const bar = el("span.bar", { "aria-hidden": "true" }, el("span", group.count || ""));
      bar.style.height = `${4 * group.count / tallest}rem`;
      return el("li", { "aria-hidden": group.count ? null : "true" },
        el("span.unseen", `${group.words}: ${count(group.count, "candidate")}`), bar, el("span", { "aria-hidden": "true" }, group.from));
    })));
}

/** Groups the marks into even steps from 0, so that a mark nobody got shows as a gap. */
function grouped(bars) {
  const top = bars.at(-1).mark;
  const whole = bars.every(({ mark }) => Number.isInteger(mark));
  const width = widths.find((step) => top / step < mostBars && (step >= 1 || !whole)) ?? Math.ceil(top / (mostBars - 1));
  return Array.from({ length: Math.floor(top / width) + 1 }, (_, index) => {
    const own = bars.filter(({ mark }) => Math.floor(mark / width) === index);
    const words = own.length > 1 ? `${own[0].mark} to ${own.at(-1).mark} marks` : count(own[0]?.mark ?? index * width, "mark");
    return { from: index * width, words, count: own.reduce((sum, bar) => sum + bar.count, 0) };
  });
}
