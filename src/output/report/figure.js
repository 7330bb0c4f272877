
// A chart on the page: the values under the pointer, its zoom, and the buttons that enlarge and save it.

/** The width of a chart, and the height of its plot. */
const SMALL = [380, 200];
const LARGE = [1060, 500];
/** An enlarged plot leaves this much of the window's height to its title, its legend and the controls. */
const ROOM_ROUND_A_PLOT = 260;
/** A drag over fewer pixels than this is a click. */
const SHORTEST_DRAG = 8;

/** What the reader has done to each chart, by its title, so that a control does not undo it. */
const readersViews = new Map();

function viewOf(chart) {
  if (!readersViews.has(chart.title)) readersViews.set(chart.title, { isLarge: false, hidden: new Set(), zoom: null });
  const view = readersViews.get(chart.title);
  if (view.zoom?.label !== chart.x.label) view.zoom = null;
  return view;
}

const pointerIn = (svg, event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

/** Marks the point that is nearest to the pointer or to a tap, and gives its values beside it. */
function followPointer({ svg, pixel }, chart, curves, readout) {
  const ring = drawn("circle", { r: 5, fill: "none", "stroke-width": 2, class: "transient" });
  // A finger leaves as soon as it has tapped, and its values must stay.
  svg.addEventListener("pointerleave", ({ pointerType }) => {
    if (pointerType !== "mouse") return;
    ring.remove();
    readout.replaceChildren();
  });
  const show = (event) => {
    const at = pointerIn(svg, event);
    let nearest = null;
    for (const curve of curves.filter(({ hidden }) => !hidden)) {
      for (const point of curve.points.filter(Boolean)) {
        const [cx, cy] = pixel(point);
        const distance = Math.hypot(cx - at.x, cy - at.y);
        if (!nearest || distance < nearest.distance) nearest = { distance, curve, point, cx, cy };
      }
    }
    if (!nearest || event.target.closest(".legend")) return;
    const { curve, point: [x, y, remark], cx, cy } = nearest;
    for (const [name, value] of Object.entries({ cx, cy, stroke: curve.colour })) ring.setAttribute(name, value);
    svg.append(ring);
    const lines = [`${curve.name || chart.y.label}: ${shown(y)}`, `${chart.x.label}: ${chart.x.names?.[x] ?? shown(x)}`, remark];
    readout.replaceChildren(...lines.filter(Boolean).map((line) => element("div", [line])));
    const zoom = svg.clientWidth / svg.viewBox.baseVal.width;
    const left = Math.min(zoom * cx + 10, svg.clientWidth - readout.offsetWidth);
    Object.assign(readout.style, { left: `${Math.max(left, 0)}px`, top: `${zoom * cy + 12}px` });
  };
  svg.addEventListener("pointermove", show);
  svg.addEventListener("pointerdown", show);
}

/** Calls `onZoom` with the values between which the mouse was dragged. */
function followDrag({ svg, box, valueAt }, onZoom) {
  const band = drawn("rect", { y: box.top, height: box.bottom - box.top, fill: "#0072b2", opacity: 0.15, class: "transient" });
  let start = null;
  const ends = (event) => [start, Math.min(Math.max(pointerIn(svg, event).x, box.left), box.right)].sort((a, b) => a - b);
  svg.addEventListener("pointerdown", (event) => {
    const { x, y } = pointerIn(svg, event);
    if (event.pointerType !== "mouse" || y < box.top || y > box.bottom) return;
    start = Math.min(Math.max(x, box.left), box.right);
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (start === null) return;
    const [left, right] = ends(event);
    band.setAttribute("x", left);
    band.setAttribute("width", right - left);
    svg.append(band);
  });
  svg.addEventListener("pointerup", (event) => {
    if (start === null) return;
    const [left, right] = ends(event);
    start = null;
    band.remove();
    if (right - left >= SHORTEST_DRAG) onZoom([valueAt(left), valueAt(right)]);
  });
}

/** A row for each point. A leading apostrophe keeps a spreadsheet from running a name as a formula. */
function csv({ x, y }, curves) {
  const text = (name) => `"${name.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const abscissa = (value) => (x.names?.length ? text(x.names[value]) : value);
  const row = (name) => (point) => [text(name), abscissa(point[0]), point[1]];
  const rows = curves.flatMap(({ name, points }) => points.filter(Boolean).map(row(name)));
  return [["curve", x.label, y.label].map(text), ...rows].map((row) => `${row.join(",")}\n`).join("");
}

function save(name, type, contents) {
  const link = element("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([contents], { type }));
  link.click();
  URL.revokeObjectURL(link.href);
}

function button(label, onClick) {
  const node = element("button", [label]);
  node.addEventListener("click", onClick);
  return node;
}

/** The curves with their styles, and with a gap at each point that the axes cannot show. */
function styledCurves(chart) {
  const fits = (axis, value) => Number.isFinite(value) && (!axis.log || value > 0);
  const plottable = (point) => (point && fits(chart.x, point[0]) && fits(chart.y, point[1]) ? point : null);
  return chart.curves.map((curve, index) => ({ ...curve, ...looks(curve.style, index), index, points: curve.points.map(plottable) }));
}

/** The curves between two abscissae, or `null` if no point lies there. */
function cut(curves, [low, high] = [-Infinity, Infinity]) {
  const inside = curves.map((curve) => ({ ...curve, points: curve.points.map((it) => (it && it[0] >= low && it[0] <= high ? it : null)) }));
  return inside.some(({ points }) => points.some(Boolean)) ? inside : null;
}

/** Adds a chart to a container. A curve that the axes cannot show says so in the legend. */
function draw(container, chart) {
  const all = styledCurves(chart);
  const empty = all.filter(({ points }) => !points.some(Boolean));
  if (empty.length === all.length) return;
  for (const curve of empty) curve.name += chart.y.log || chart.y.phase ? " (zero)" : " (no values)";

  const view = viewOf(chart);
  const plot = element("div");
  const readout = element("div", [], "readout");
  const stem = `${chart.title} ${chart.subtitle}`.trim().toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  const inView = () => {
    const curves = (view.zoom && cut(all, view.zoom.range)) ?? cut(all, chart.x.within) ?? all;
    return curves.map((curve) => ({ ...curve, hidden: view.hidden.has(curve.name) }));
  };
  const size = () => {
    // On a narrow screen a chart grows in height, so that its text keeps its size.
    const width = Math.max(SMALL[0], Math.min(LARGE[0], document.querySelector("main").clientWidth - 48));
    return view.isLarge ? [width, Math.max(SMALL[1], Math.min(LARGE[1], innerHeight - ROOM_ROUND_A_PLOT))] : SMALL;
  };
  const saveSvg = () => {
    const { svg } = render(chart, inView().filter(({ hidden }) => !hidden), size(), null);
    save(`${stem}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(svg));
  };
  const enlarge = button("", () => {
    view.isLarge = !view.isLarge;
    redraw();
    figure.scrollIntoView({ block: "nearest" });
  });
  const zoomTo = (zoom) => {
    view.zoom = zoom;
    redraw();
  };
  const unzoom = button("Zoom out", () => zoomTo(null));
  const tools = [unzoom, enlarge, button("Save SVG", saveSvg), button("Save CSV", () => save(`${stem}.csv`, "text/csv", csv(chart, all)))];
  const figure = element("figure", [plot, readout, element("div", tools, "tools")]);

  /** Hides the curves of a legend's entry, or brings them back if all are hidden. */
  function toggle(curves, position) {
    const wasHidden = curves.every(({ hidden }) => hidden);
    for (const { name } of curves) wasHidden ? view.hidden.delete(name) : view.hidden.add(name);
    redraw();
    plot.querySelectorAll(".legend")[position].focus({ preventScroll: true });
  }

  function redraw() {
    const curves = inView();
    const rendered = render(chart, curves, size(), toggle);
    followPointer(rendered, chart, curves, clear(readout));
    if (!chart.x.names?.length) followDrag(rendered, (range) => cut(all, range) && zoomTo({ label: chart.x.label, range }));
    plot.replaceChildren(rendered.svg);
    figure.classList.toggle("large", view.isLarge);
    enlarge.textContent = view.isLarge ? "Shrink" : "Enlarge";
    unzoom.hidden = !view.zoom;
  }
  redraw();
  container.append(figure);
}

/** What stands under one heading, as `ReportSection` has it. `tabulate` lays out each table. */
function sectionOf({ title, folded_under: summary, tables: own, remarks, charts }, tabulate) {
  const grid = element("div", [], "charts");
  for (const chart of charts) draw(grid, chart);
  const contents = [...own.flatMap(({ header, rows }) => tabulate(header, rows)), ...remarks.map(hint), grid];
  const body = summary ? [element("details", [element("summary", [summary]), ...contents])] : contents;
  return element("section", [...(title ? [element("h2", [title])] : []), ...body]);
}
