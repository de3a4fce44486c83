// Builds elements. Strings only ever become text nodes, so nothing read or typed can become markup.

/** el("a.button", {href, onclick}, ...children). Attributes and children that are false or null are left out. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (present(value)) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter(present));
  return node;
}

const present = (value) => value !== false && value !== null && value !== undefined;

/** Leaves equal text alone, so that a live region does not repeat itself. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export const heading = (...children) => el("h1", { tabindex: -1 }, children);
export const card = (title, ...children) => el("section.card.stack", { "aria-label": title }, el("h2", title), children);
export const button = (text, onclick, style = "") => el(`button.${style}`, { type: "button", onclick }, text);
export const labelled = (text, control) => el("label", text, control);

/** A select from [value, text] pairs. */
export function choice(options, chosen, attributes = {}) {
  return el("select", attributes, options.map(([value, text]) => el("option", { value, selected: value === chosen }, text)));
}

/** A table that scrolls sideways by itself on a narrow screen. The first cell of each row heads it. */
export function table(caption, columns, rows) {
  return el("div.scroll", el("table",
    el("caption.unseen", caption),
    el("thead", el("tr", columns.map((column) => el("th", { scope: "col" }, column)))),
    el("tbody", rows.map(([first, ...rest]) => el("tr", el("th", { scope: "row" }, first), rest.map((cell) => el("td", cell)))))));
}

export const count = (n, noun) => `${n.toLocaleString("en-IN")} ${noun}${n === 1 ? "" : "s"}`;
