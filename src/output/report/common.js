"use strict";
// What both reports need. Names reach the page as text nodes or on a canvas, never as markup.

const byId = (id) => document.getElementById(id);
const data = (name) => JSON.parse(byId(`${name}-data`).textContent);
const COLOURS = data("colours");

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

/** Empties a container, and frees its charts. */
function clear(container) {
  container.querySelectorAll("canvas").forEach((canvas) => Chart.getChart(canvas).destroy());
  container.replaceChildren();
  return container;
}

function scale(axis, values) {
  const common = { title: { display: true, text: axis.label }, grid: { color: "#e9eef1" } };
  const ticks = { callback: (value) => shown(value), maxRotation: 0 };
  if (!axis.log) return { ...common, type: "linear", ticks, ...axis.options };
  const exponents = values.map(Math.log10);
  const low = Math.floor(Math.min(...exponents));
  const high = Math.max(Math.ceil(Math.max(...exponents)), low + 1);
  const steps = high - low > 2 ? [1] : [1, 2, 5];
  const decades = Array.from({ length: high - low + 1 }, (_, i) => low + i);
  const marks = decades.flatMap((decade) => steps.map((step) => Number(`${step}e${decade}`)));
  const [min, max] = [Number(`1e${low}`), Number(`1e${high}`)];
  const afterBuildTicks = (built) => {
    built.ticks = marks.filter((value) => value <= max).map((value) => ({ value }));
  };
  return { ...common, type: "logarithmic", ticks, min, max, afterBuildTicks };
}

/**
 * Draws a chart, unless it has nothing to show. An axis is {label, log}. A series is
 * {name, points, markers}; a point is [x, y] with an optional remark, or null for a gap.
 */
function draw(container, { title, x, y, series }) {
  const fits = (axis, value) => Number.isFinite(value) && (!axis.log || value > 0);
  const placed = (point) => (point ? { x: point[0], y: point[1], remark: point[2] } : { x: NaN, y: NaN });
  const datasets = series
    .map(({ name, points, markers }) => ({
      label: name,
      data: points.filter((point) => !point || (fits(x, point[0]) && fits(y, point[1]))).map(placed),
      pointRadius: markers ? 3 : 0,
    }))
    .filter((set) => set.data.some((point) => Number.isFinite(point.y)));
  if (!datasets.length) return;
  datasets.forEach((set, index) => {
    const colour = COLOURS[index % COLOURS.length];
    const borderDash = [[], [6, 4], [2, 3]][Math.floor(index / COLOURS.length) % 3];
    Object.assign(set, { borderColor: colour, backgroundColor: colour, borderDash, borderWidth: 2 });
  });
  const all = (key) => datasets.flatMap((set) => set.data.map((point) => point[key]));
  const canvas = element("canvas");
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", title);
  container.append(element("figure", [canvas]));
  const callbacks = {
    title: ([{ raw }]) => [`${x.label}: ${shown(raw.x)}`, raw.remark].filter(Boolean),
    label: ({ dataset, raw }) => `${dataset.label}: ${shown(raw.y)}`,
  };
  new Chart(canvas, {
    type: "line",
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: "nearest", axis: x.log ? "xy" : "x", intersect: false },
      scales: { x: scale(x, all("x")), y: scale(y, all("y")) },
      plugins: {
        title: { display: true, text: title, font: { size: 14 }, color: "#1c2630" },
        legend: { position: "bottom", labels: { boxHeight: 1, boxWidth: 20 } },
        tooltip: { callbacks },
      },
    },
  });
}
