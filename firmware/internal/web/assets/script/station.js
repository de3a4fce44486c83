// The station's camera, lights, last words and buttons.
import { address, post } from "./api.js";
import { button, el, setText } from "./dom.js";
import { action } from "./notice.js";
import { live, pause, watch } from "./watch.js";

const framePauseMs = 500;

// As in docs/guides/station.md.
const lights = {
  ready: { name: "Ready", on: "waiting for Scan", "slow blink": "hands-free" },
  busy: { name: "Busy", on: "reading aloud", "slow blink": "paused", "fast blink": "scanning" },
  check: {
    name: "Check", on: "check the last scan", "slow blink": "scan again", "fast blink": "camera fault",
    "two flashes": "scans are NOT being saved", "three flashes": "sound fault",
  },
};

const readyInMarksMode = { on: "last book accepted", "slow blink": "waiting for a book" };

// What the buttons do now, by the station's focus.
const menuHint = "Mode goes on through the menu, and Repeat closes it.";
const buttonHints = {
  lines: "Back and Next move by line, or by page if long. Repeat pauses, or spells if long. Mode opens the menu, or help if long.",
  words: `Back and Next move by word, and a long Repeat spells it. ${menuHint}`,
  speed: `Back and Next change the speed. ${menuHint}`,
  volume: `Back and Next change the volume. ${menuHint}`,
  language: `Back and Next change the language. ${menuHint}`,
  export: `Next exports the page as text and sound. ${menuHint}`,
  delete: `Next asks whether to delete the page. ${menuHint}`,
  guidance: `Next turns page guidance off or on. ${menuHint}`,
  mode: `Back and Next choose what to read: text, numerals or exam marks. ${menuHint}`,
  confirm: "A long Next deletes the page. Any other press keeps it.",
  help: "Each button says what it does. A long Mode leaves help.",
};

/** `quiet` keeps the station's words from talking over a screen reader that is busy with a sheet. */
export function stationPanel(signal, { quiet = false } = {}) {
  const words = el("p", { role: quiet ? null : "status" });
  const destination = el("p.hint");
  const lamps = Object.keys(lights).map((key) => ({ key, lamp: el(`span.lamp.${key}`), meaning: el("span.hint") }));
  watch(signal, () => {
    const { station } = live;
    setText(words, station.words ? `Last said: ${station.words}` : "Nothing has been said yet.");
    setText(destination, station.exam ? `Scans go into ${station.exam}. Back withdraws the last one.` : `Scans are read aloud, and go into no exam. ${buttonHints[station.focus] ?? ""}`);
    for (const { key, lamp, meaning } of lamps) {
      const pattern = station.lights[key];
      lamp.dataset.pattern = pattern;
      const meanings = station.exam && key === "ready" ? readyInMarksMode : lights[key];
      setText(meaning, [pattern, meanings[pattern]].filter(Boolean).join(": "));
    }
  });
  return el("section.card", { "aria-label": "The station" }, el(quiet ? "div.stack" : "div.columns",
    cameraView(signal),
    el("div.stack",
      el("ul.plain.lights", { "aria-label": "Lights" }, lamps.map(({ key, lamp, meaning }) => el("li", lamp, el("b", lights[key].name), meaning))),
      words, buttons(), destination)));
}

function buttons() {
  const long = el("input", { type: "checkbox" });
  const press = (name, style) => button(name, action(async () => {
    await post("press", {}, { button: name.toLowerCase(), long: long.checked });
    long.checked = false;
  }), style);
  return el("div", { role: "group", "aria-label": "Buttons" },
    el("div.buttons", press("Scan", "primary"), ["Repeat", "Back", "Next", "Mode"].map((name) => press(name))),
    el("label.tick", long, "Make the next press a long one"));
}

/** Asks for a frame only when the last has come, and only while it can be seen. */
export function cameraView(signal) {
  const picture = el("img", { alt: "What the camera sees now", hidden: true });
  const absent = el("p", "No picture from the camera.");
  const view = el("div.camera", picture, absent);
  (async () => {
    for (await pause(0); !signal.aborted; await pause(framePauseMs)) {
      if (document.hidden || !view.offsetParent) continue;
      picture.src = address("frame", { at: Date.now() });
      absent.hidden = await picture.decode().then(() => true, () => false);
      picture.hidden = !absent.hidden;
    }
  })();
  return view;
}
