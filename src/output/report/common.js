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

/** A cell breaks a word of more characters than this. */
const LONGEST_WORD = 16;

/** In print, the style sheet fits the table to the page by the characters that a row needs. */
function table(header, rows, digits = 6) {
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
  node.style.setProperty("--characters", widths.reduce((sum, width) => sum + width + 2, 0));
  return element("div", [node], "table");
}

/** A wide table as several, each with its first column and so many others. */
function tables(header, rows, digits = 6, most = 6) {
  const parts = [];
  for (let start = 1; start < header.length; start += most) {
    const cut = (row) => [row[0], ...row.slice(start, start + most)];
    parts.push(table(cut(header), rows.map(cut), digits));
  }
  return parts;
}

/** A table from columns [heading, value of an item], without those that no item has. */
function tableOf(items, columns, digits = 6) {
  const kept = columns.filter(([, value]) => items.some((item, i) => (value(item, i) ?? null) !== null));
  const rows = items.map((item, i) => kept.map(([, value]) => value(item, i)));
  return tables(kept.map(([heading]) => heading), rows, digits, 7);
}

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
