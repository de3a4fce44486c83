// Keeps up with the station, and with the one exam that this page shows.
import { get } from "./api.js";
import { el, fill } from "./dom.js";

const pollMs = 1000;
const pollsPerCount = 4; // counting is slow in a large exam, so it mostly waits for the station to say something

export const live = { exam: null, station: null, progress: null };
const changes = new EventTarget();
const link = document.getElementById("link");

export const pause = (ms) => new Promise((resolve) => { setTimeout(resolve, ms); });

/** Calls the listener now and after each change, until the signal ends. */
export function watch(signal, listener) {
  changes.addEventListener("change", listener, { signal });
  listener();
}

/** Returns once the station has answered. */
export async function startWatching() {
  while (!await attempt(chooseExam)) await pause(pollMs);
  poll();
}

async function chooseExam() {
  const [station, exams] = await Promise.all([get("station"), get("exams")]);
  const asked = Number(new URLSearchParams(location.search).get("exam"));
  live.station = station;
  live.exam = exams.find((exam) => exam.id === asked) ?? exams.find((exam) => exam.name === station.exam) ?? exams[0];
  // The address keeps the exam, so that a reload shows the same sheet whatever the station has moved on to.
  if (live.exam) history.replaceState(null, "", `?exam=${live.exam.id}${location.hash}`);
  await recount();
}

async function poll() {
  for (let polls = 1; ; polls++) {
    await pause(pollMs);
    if (document.hidden) continue;
    await attempt(async () => {
      if (note("station", await get("station")) || polls % pollsPerCount === 0) await recount();
    });
  }
}

export async function recount() {
  if (live.exam) note("progress", await get("progress", { exam: live.exam.id }));
}

function note(key, value) {
  const changed = JSON.stringify(live[key]) !== JSON.stringify(value);
  live[key] = value;
  if (changed) changes.dispatchEvent(new Event("change"));
  return changed;
}

async function attempt(work) {
  try {
    await work();
    fill(link);
    return true;
  } catch (error) {
    if (link.textContent !== error.message) fill(link, el("p", error.message));
    return false;
  }
}
