"use strict";
// What both reports need. Names reach the page as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const data = (name) => JSON.parse(byId(`${name}-data`).textContent);

function element(tag, children = [], className = "") {
  const node = document.createElement(tag);
  node.append(...children);
  if (className) node.className = className;
  return node;
}

/** A number with at most this many significant digits. Text passes through. */
function shown(value, digits = 6) {
  if (typeof value !== "number") return value ?? "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

function table(header, rows) {
  const line = (tag, values) => element("tr", values.map((value) => element(tag, [shown(value)])));
  const body = element("tbody", rows.map((row) => line("td", row)));
  return element("div", [element("table", [element("thead", [line("th", header)]), body])], "table");
}

/** Empties a container. */
function clear(container) {
  container.replaceChildren();
  return container;
}
