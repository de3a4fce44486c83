// The handwriting that the station has learned.
import { address, post } from "./api.js";
import { button, card, count, el, fill } from "./dom.js";
import { action } from "./notice.js";

export function profilesCard(first) {
  const body = el("div.stack", { tabindex: -1 });
  const show = ({ profiles, in_use: inUse, corrections }) => fill(body,
    el("p", inUse && corrections ? `Each mark that you confirm or correct is added to the profile “${inUse}”, and helps from the next sheet on.`
      : "Corrections are not learned: the settings have turned that off."),
    profiles.length > 0 && el("ul.plain.items", profiles.map((profile) => row(profile, profile.name === inUse, forget))));
  const forget = async (name) => {
    show(await post("profile/forget", { name }));
    body.focus();
  };
  show(first);
  return card("Handwriting", body);
}

function row({ name, glyphs, marks, error }, inUse, forget) {
  const controls = el("div.row");
  const offer = () => fill(controls,
    !error && el("a.button", { href: address("profile", { name }), download: true }, "Download"), button("Forget", ask));
  function ask() {
    const keep = button("Keep it", () => offer().lastChild.focus());
    fill(controls, button("Forget it for good", action(() => forget(name))), keep);
    keep.focus();
  }
  const detail = error ?? [count(marks, "mark"), count(glyphs, "glyph"), inUse && "in use"].filter(Boolean).join(" · ");
  return el("li", el("div.row.spread", { role: "group", "aria-label": name }, el("div", el("b", name), el("div.hint", detail)), offer()));
}
