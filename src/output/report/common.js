"use strict";
// What both reports need. Names reach the page as text nodes, never as markup.

const byId = (id) => document.getElementById(id);
const data = (name) => JSON.parse(byId(`${name}-data`).textContent);

const whole = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const extent = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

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

/** A cell breaks a word of more characters than this. */
const LONGEST_WORD = 16;

/** The first `keys` columns name a row. In print, the style sheet fits the table to the page by the characters that a row needs. */
function table(header, rows, digits = 6, keys = 1) {
  const widths = header.map(() => 0);
  const cell = (tag) => (value, column) => {
    const text = shown(value, digits);
    const longest = Math.max(...text.split(" ").map((word) => word.length));
    widths[column] = Math.max(widths[column], Math.min(longest, LONGEST_WORD));
    if (longest <= LONGEST_WORD) return element(tag, [text], text.length > LONGEST_WORD ? "phrase" : "whole");
    // Such as a list of numbers or a path, which is best broken after a separator.
    return element(tag, text.split(/(?<=[,;/])/).flatMap((piece) => [piece, element("wbr")]), "long");
  };
  const head = element("thead", [element("tr", header.map(cell("th")))]);
  const node = element("table", [head, element("tbody", rows.map((row) => element("tr", row.map(cell("td")))))]);
  node.dataset.keys = keys;
  node.style.setProperty("--characters", widths.reduce((sum, width) => sum + width + 2, 0));
  return element("div", [node], "table");
}

/** A wide table as several, each with its first column and so many others. */
function tables(header, rows, digits = 6, most = 7) {
  const parts = [];
  for (let start = 1; start < header.length; start += most) {
    const cut = (row) => [row[0], ...row.slice(start, start + most)];
    parts.push(table(cut(header), rows.map(cut), digits));
  }
  return parts;
}

/** The columns that name a row stay in view, as far as they fit in this share of a table's frame. */
const ROOM_FOR_KEYS = 0.65;

/** Pins those columns to the left of each table that scrolls. */
function keepKeysInView() {
  for (const node of document.querySelectorAll("table")) {
    const widths = [...node.rows[0].cells].slice(0, node.dataset.keys).map((cell) => cell.getBoundingClientRect().width);
    let left = 0;
    widths.forEach((width, column) => {
      const fits = left + width <= ROOM_FOR_KEYS * node.parentElement.clientWidth;
      for (const { cells } of node.rows) {
        cells[column].classList.toggle("pinned", fits);
        cells[column].style.left = `${left}px`;
      }
      left += width;
    });
  }
}
window.addEventListener("resize", keepKeysInView);

const hint = (text) => element("p", [text], "hint");

/** Empties a container. */
function clear(container) {
  container.replaceChildren();
  return container;
}

// What is folded on the screen is printed in full.
window.addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
  window.addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});
