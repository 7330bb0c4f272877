
// A chart on the page: the values under the pointer, and the buttons that enlarge and save it.

/** The width of a chart, and the height of its plot. */
const SMALL = [380, 200];
const LARGE = [1060, 500];

/** Marks the point that is nearest to the pointer, and gives its values in `readout`. */
function followPointer({ svg, pixel }, chart, curves, readout) {
  const ring = drawn("circle", { r: 5, fill: "none", "stroke-width": 2 });
  svg.addEventListener("pointerleave", () => {
    ring.remove();
    readout.replaceChildren();
  });
  svg.addEventListener("pointermove", (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    let nearest = null;
    for (const curve of curves.filter(({ hidden }) => !hidden)) {
      for (const point of curve.points.filter(Boolean)) {
        const [cx, cy] = pixel(point);
        const distance = Math.hypot(cx - at.x, cy - at.y);
        if (!nearest || distance < nearest.distance) nearest = { distance, curve, point, cx, cy };
      }
    }
    if (!nearest) return;
    const { curve, point: [x, y, remark], cx, cy } = nearest;
    for (const [name, value] of Object.entries({ cx, cy, stroke: curve.colour })) ring.setAttribute(name, value);
    svg.append(ring);
    const lines = [`${curve.name || chart.y.label}: ${shown(y)}`, `${chart.x.label}: ${chart.x.names?.[x] ?? shown(x)}`, remark];
    readout.replaceChildren(...lines.filter(Boolean).map((line) => element("div", [line])));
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

/** Adds a chart to a container. A curve that the axes cannot show says so in the legend. */
function draw(container, chart) {
  const fits = (axis, value) => Number.isFinite(value) && (!axis.log || value > 0);
  const plottable = (point) => (point && fits(chart.x, point[0]) && fits(chart.y, point[1]) ? point : null);
  const curves = chart.series.map((series, index) => ({ ...series, ...styleOf(index), points: series.points.map(plottable) }));
  const empty = curves.filter(({ points }) => !points.some(Boolean));
  if (empty.length === curves.length) return;
  for (const curve of empty) curve.name += chart.y.log || chart.y.phase ? " (zero)" : " (no values)";

  const [plot, readout] = [element("div"), element("div", [], "readout")];
  const stem = `${chart.title} ${chart.subtitle}`.trim().toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
  const enlarge = button("Enlarge", () => {
    enlarge.textContent = figure.classList.toggle("large") ? "Shrink" : "Enlarge";
    redraw();
    figure.scrollIntoView({ block: "nearest" });
  });
  const tools = [
    enlarge,
    button("Save SVG", () => save(`${stem}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(plot.firstChild))),
    button("Save CSV", () => save(`${stem}.csv`, "text/csv", csv(chart, curves))),
  ];
  const figure = element("figure", [plot, readout, element("div", tools, "tools")]);
  function redraw() {
    // On a narrow screen a chart grows in height, so that its text keeps its size.
    const large = () => [Math.max(SMALL[0], Math.min(LARGE[0], container.clientWidth)), LARGE[1]];
    const rendered = render(chart, curves, figure.classList.contains("large") ? large() : SMALL, (curve) => {
      curve.hidden = !curve.hidden;
      redraw();
    });
    followPointer(rendered, chart, curves, readout);
    plot.replaceChildren(rendered.svg);
  }
  redraw();
  container.append(figure);
}
