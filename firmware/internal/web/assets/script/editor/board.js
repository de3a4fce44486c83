// The blank with a button over each cell, for choosing cells by pointer or keyboard.
import { button, el, fill, labelled } from "../dom.js";
import { around, describe, neighbour, within } from "./cells.js";

const arrows = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [1, -1], ArrowDown: [1, 1] };
const leastDragPx = 8; // of the blank, as in a form file
const tags = { mark: (cell) => `Q${cell.question || cell.name}`, subtotal: (cell) => `Σ${cell.question}`, total: () => "total", maximum: () => "max", id: () => "id" };

export class Board {
  #buttons = new Map();
  #anchor;
  #drawing = false;

  constructor(draft) {
    this.draft = draft;
    this.layer = el("div", { role: "group", "aria-label": "Cells of the form", "aria-describedby": "board-help" });
    this.band = el("div.band", { hidden: true });
    this.sheet = el("div.blank", { onpointerdown: (event) => this.#drag(event) },
      el("img", { src: `data:image/jpeg;base64,${draft.picture}`, alt: "The blank form", draggable: "false", width: draft.width, height: draft.height }),
      this.layer, this.band);
    this.draw = button("Draw a missing cell", () => this.#setDrawing(!this.#drawing));
    this.#setDrawing(false);
    this.zoom = el("input", { type: "range", min: 100, max: 400, step: 25, value: 100, oninput: () => this.#resize() });
    this.window = el("div.board", this.sheet);
    this.node = el("div.stack",
      el("p.hint", { id: "board-help" }, "Click cells, or drag across them. By keyboard: arrows move, Space chooses, Shift with an arrow chooses a block."),
      el("div.row", labelled("Zoom", this.zoom), this.draw), this.window);
  }

  /** Zooms until a typical cell can be hit with a finger, and scrolls to the cells. */
  fit() {
    const { cells, width } = this.draft;
    if (!cells.length) return;
    const fingerPx = 36;
    const typical = cells.map(({ box }) => box[2] - box[0]).sort((a, b) => a - b)[cells.length >> 1];
    this.zoom.value = Math.ceil(4 * fingerPx * width / typical / this.window.clientWidth) * 25;
    this.#resize();
    const [left, , , bottom] = around(cells).map((px) => px * this.sheet.clientWidth / width);
    this.window.scrollTo(left - fingerPx / 2, bottom + fingerPx - this.window.clientHeight);
  }

  refresh() {
    const { cells, chosen } = this.draft;
    if (cells.length !== this.#buttons.size || cells.some((cell) => !this.#buttons.has(cell))) {
      this.#buttons = new Map(cells.map((cell) => [cell, this.#button(cell)]));
      fill(this.layer, [...this.#buttons.values()]);
      this.#rove(cells[0]);
    }
    for (const [cell, node] of this.#buttons) {
      this.#place(node, cell.box);
      node.dataset.role = cell.role ?? "";
      node.setAttribute("aria-pressed", chosen.has(cell));
      node.setAttribute("aria-label", `Cell ${cell.number}: ${describe(cell)}`);
      fill(node, el("small", cell.number), el("b", tags[cell.role]?.(cell)));
    }
  }

  #button(cell) {
    return el("button", { type: "button", onclick: (event) => this.#click(cell, event), onkeydown: (event) => this.#key(cell, event), onfocus: () => this.#rove(cell) });
  }

  // The cells are one tab stop.
  #rove(current) {
    for (const [cell, node] of this.#buttons) node.tabIndex = cell === current ? 0 : -1;
  }

  #click(cell, event) {
    if (event.shiftKey && this.#anchor) return this.#extend(cell);
    const { cells, chosen } = this.draft;
    this.#anchor = cell;
    this.draft.choose(cells.filter((other) => chosen.has(other) !== (other === cell)));
  }

  #extend(cell) {
    this.draft.choose(within(this.draft.cells, around([this.#anchor, cell])));
  }

  #key(cell, event) {
    if (event.key === "Escape") this.draft.choose([]);
    if (!arrows[event.key]) return;
    event.preventDefault();
    const next = neighbour(this.draft.cells, cell, ...arrows[event.key]) ?? cell;
    this.#buttons.get(next).focus();
    this.#anchor = event.shiftKey ? this.#anchor ?? cell : next;
    if (event.shiftKey) this.#extend(next);
  }

  // A finger scrolls the picture, unless a cell is being drawn.
  #drag(down) {
    if (down.button !== 0 || (down.pointerType === "touch" && !this.#drawing)) return;
    const start = this.#point(down);
    const boxTo = (event) => around([start, this.#point(event)].map((point) => ({ box: [...point, ...point] })));
    const dragging = new AbortController();
    const follow = (type, listener) => addEventListener(type, listener, { signal: dragging.signal });
    const stop = () => {
      dragging.abort();
      this.band.hidden = true;
    };
    follow("pointermove", (event) => {
      this.band.hidden = false;
      this.#place(this.band, boxTo(event));
    });
    follow("pointercancel", stop);
    follow("pointerup", (event) => {
      stop();
      this.#dragged(boxTo(event), event.target === down.target);
    });
  }

  #dragged(box, onOneElement) {
    if (this.#drawing && Math.min(box[2] - box[0], box[3] - box[1]) >= leastDragPx) {
      this.#setDrawing(false);
      this.draft.add(box);
    } else if (!this.#drawing && !onOneElement) {
      const touched = this.draft.cells.filter((cell) => [0, 1].every((axis) => cell.box[axis] < box[axis + 2] && cell.box[axis + 2] > box[axis]));
      this.draft.choose(touched);
    }
  }

  #point(event) {
    const shown = this.sheet.getBoundingClientRect();
    const scale = (share, size) => Math.round(Math.min(Math.max(share, 0), 1) * size);
    return [scale((event.clientX - shown.left) / shown.width, this.draft.width), scale((event.clientY - shown.top) / shown.height, this.draft.height)];
  }

  #place(node, [left, top, right, bottom]) {
    const across = (px) => `${100 * px / this.draft.width}%`;
    const down = (px) => `${100 * px / this.draft.height}%`;
    Object.assign(node.style, { left: across(left), top: down(top), width: across(right - left), height: down(bottom - top) });
  }

  #resize() {
    this.sheet.style.width = `${this.zoom.value}%`;
  }

  #setDrawing(on) {
    this.#drawing = on;
    this.draw.setAttribute("aria-pressed", on);
    this.sheet.classList.toggle("drawing", on);
  }
}
