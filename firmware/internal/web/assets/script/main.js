// Shows the view that the address names.
import { el, fill, heading, setText } from "./dom.js";
import { editorView } from "./editor/view.js";
import { clearNotices, complain } from "./notice.js";
import { resultsView } from "./results.js";
import { setupView } from "./setup.js";
import { checkView } from "./sheet/view.js";
import { sheetsView } from "./sheets.js";
import { stationPanel } from "./station.js";
import { live, startWatching, watch } from "./watch.js";

// A view is called with {argument, signal}, and gives {node, title?, shown?, mayLeave?}. The signal ends with it.
const views = {
  check: { build: checkView, tab: "check", needsExam: true },
  sheet: { build: checkView, tab: "check", needsExam: true },
  sheets: { build: sheetsView, tab: "sheets", needsExam: true },
  results: { build: resultsView, tab: "results", needsExam: true },
  station: { build: ({ signal }) => ({ node: [heading("Station"), stationPanel(signal)] }), tab: "station" },
  setup: { build: setupView, tab: "setup" },
  form: { build: editorView, tab: "setup" },
};

const container = document.getElementById("view");
let showing = { life: new AbortController() };

async function show() {
  if (showing.mayLeave && !showing.mayLeave() && !confirm("Leave without saving what you have changed?")) {
    return history.pushState(null, "", showing.hash);
  }
  showing.life.abort();
  const life = new AbortController();
  showing = { life };
  const [, name, argument] = location.hash.match(/^#?([^/]*)\/?(.*)$/);
  let view = Object.hasOwn(views, name) ? views[name] : views.check;
  if (view.needsExam && !live.exam) view = views.setup;
  const built = await build(view, argument, life.signal);
  if (life.signal.aborted) return;
  showing = { life, mayLeave: built.mayLeave, get hash() { return built.hash?.() ?? `#${name}/${argument}`; } };
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = link.hash === `#${view.tab}` ? "page" : null;
  fill(container, built.node);
  document.title = `${container.querySelector("h1")?.textContent ?? "Check"} · Vachak`;
  container.querySelector("h1")?.focus();
  built.shown?.();
}

async function build(view, argument, signal) {
  clearNotices();
  try {
    return await view.build({ argument: decodeURIComponent(argument), signal });
  } catch (error) {
    complain(error);
    return { node: [heading("This could not be shown"), el("p", "Reload the page to try again.")] };
  }
}

// A key held down must not confirm one cell after another, nor press one button after another.
addEventListener("keydown", (event) => {
  if (event.repeat && (event.key === "Enter" || event.key === " ")) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);

addEventListener("beforeunload", (event) => {
  if (showing.mayLeave && !showing.mayLeave()) event.preventDefault();
});

document.getElementById("skip").addEventListener("click", (event) => {
  event.preventDefault();
  document.getElementById("main").focus();
});

await startWatching();
setText(document.getElementById("exam-name"), live.exam?.name ?? "");
document.getElementById("lock").hidden = !live.station.lockable;
watch(undefined, () => {
  const waiting = live.progress?.counts.review;
  fill(document.getElementById("waiting"), waiting > 0 && [waiting, el("span.unseen", " waiting")]);
});
addEventListener("hashchange", show);
show();
