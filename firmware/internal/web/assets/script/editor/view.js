// The form editor: first a blank, then its cells and rules.
import { files, get, post } from "../api.js";
import { button, card, count, el, fill, heading, labelled, setText, table } from "../dom.js";
import { action, announce } from "../notice.js";
import { cameraView } from "../station.js";
import { Board } from "./board.js";
import { describe, fields } from "./cells.js";
import { Draft } from "./draft.js";
import { cellPanel, rolePanel } from "./roles.js";
import { rulesPanel } from "./rules.js";

/** The argument is "file/NAME" for a saved form, "exam/ID" for a copy of an exam's, or nothing for a new one. */
export async function editorView({ argument, signal }) {
  const node = el("div.stack");
  const [, source, name] = argument.match(/^(file|exam)\/(.+)$/) ?? [];
  let draft, board;

  function edit(found, savedAs) {
    draft = new Draft(found, savedAs);
    board = new Board(draft);
    fill(node, editor(draft, board));
    draft.choose([]);
  }

  async function begin(finding) {
    announce("Looking for the cells. This can take some seconds.");
    edit(await finding);
    node.querySelector("h1").focus();
    board.fit();
    announce(`${count(draft.cells.length, "cell")}, of which ${draft.cells.filter((cell) => cell.role).length} have a role. Check the roles, then save.`);
  }

  if (source) edit(await get("form", { [source]: name }), source === "file" ? name : "");
  else fill(node, sources(signal, begin));
  return { node, shown: () => board?.fit(), mayLeave: () => !draft?.unsaved };
}

function sources(signal, begin) {
  const picker = (name, accept) => el("input", { type: "file", name, accept, required: true });
  const [photo, form, blank] = [picker("photo", "image/*"), picker("form", ".toml"), picker("blank", "image/*")];
  const upload = (parts) => action(() => begin(post("form/upload", {}, files(parts()))));
  return [heading("New form"), el("div.columns",
    card("From a photo of a blank", el("form.stack", { onsubmit: upload(() => ({ blank: photo.files[0] })) },
      el("p", "Photograph one unfilled cover, whole, flat and well lit."), labelled("Photo of the blank", photo),
      el("div", el("button.primary", "Find the cells"))),
    el("p", "Or lay it under the station’s camera. Turn hands-free off first, or it will be scanned as a sheet."),
    el("div", button("Use the camera’s view", action(() => begin(post("form/capture", {}, files({})))))), cameraView(signal)),
    card("From a form file", el("form.stack", { onsubmit: upload(() => ({ form: form.files[0], blank: blank.files[0] })) },
      el("p", "One made by ", el("code", "vachak form new"), ", or downloaded from another station."),
      labelled("Form file (.toml)", form), labelled("The blank picture that goes with it", blank), el("div", el("button", "Open the form")))))];
}

function editor(draft, board) {
  const tally = el("p");
  const listing = el("div");
  draft.addEventListener("change", () => {
    const used = draft.cells.filter((cell) => cell.role);
    const having = (role) => used.filter((cell) => cell.role === role);
    const questions = new Set(having("mark").map((cell) => cell.question || cell.name));
    board.refresh();
    setText(tally, [`${count(having("mark").length, "mark cell")} in ${count(questions.size, "question")}.`,
      !having("total").length && "With no total, every sheet will need checking.",
      !having("id").length && "With no id, ids must be typed."].filter(Boolean).join(" "));
    fill(listing, table("Cells in use", ["Cell", "Name", "Role"], fields(draft.cells).map((field, index) => [used[index].number, field.name, describe(field)])));
  });

  const save = action(async () => {
    const { file } = await post("form", { replace: draft.savedAs }, { form: draft.toForm(), picture: draft.picture });
    draft.unsaved = false;
    location.hash = `#setup/${encodeURIComponent(file)}`;
  });
  return [heading(draft.savedAs ? `Form ${draft.savedAs}` : "New form"),
    el("div.editor", card("1. Choose cells", board.node), card("2. Give them a role", rolePanel(draft), cellPanel(draft))),
    card("3. Set the rules, and save", rulesPanel(draft), tally, el("details", el("summary", "List the cells in use"), listing),
      el("div", button("Save the form", save, "primary")))];
}
