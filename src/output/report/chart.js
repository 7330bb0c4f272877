
// Line charts as SVG. A chart is {title, x, y, series}.
// - An axis is {label, log}. It may also have `include`, values that it must reach; `step`, between
//   its ticks; `tight`, to end at the data and not at a tick; and `period`, if it wraps round.
// - A series is {name, points, markers}. A point is [x, y] with an optional remark, or null for a gap.

const COLOURS = data("colours");
const DASHES = ["none", "6 4", "2 3"];
const SIZES = { small: [380, 280], large: [1060, 580] };
const MARGIN = { left: 64, right: 16, top: 10, bottom: 42 };
const FONT = 12;
const LINE = 17;
/** A generous width of a character, so that text is laid out the same in any viewer. */
const CHARACTER = 0.6 * FONT;

function drawn(tag, attributes, children = []) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const lettering = (text, x, y, more = {}) => drawn("text", { x, y, "text-anchor": "middle", ...more }, [text]);
const whole = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const extent = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

/** The least step of 1, 2 or 5 times a power of ten that is no smaller than this. */
function roundStep(least) {
  const decade = Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${decade}`)).find((step) => step >= least);
}

/** The ends and ticks of a linear axis, in about `count` steps at most. */
function linearRange(axis, values, count) {
  let [low, high] = extent([...values, ...(axis.include ?? [])]);
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  if (isFlat) [low, high] = [low - (0.05 * Math.abs(low) || 1), high + (0.05 * Math.abs(high) || 1)];
  const step = axis.step ?? roundStep((high - low) / count);
  // Round-off past a tick must not add a whole step.
  const slack = 1e-3;
  const isTight = axis.tight && !isFlat && high - low >= 2 * step;
  const first = isTight ? Math.ceil(low / step - 1e-9) : Math.floor(low / step + slack);
  const last = isTight ? Math.floor(high / step + 1e-9) : Math.ceil(high / step - slack);
  const ticks = whole(first, last).map((multiple) => multiple * step);
  return isTight ? { low, high, ticks } : { low: ticks[0], high: ticks.at(-1), ticks };
}

function logRange(values, count) {
  const [least, most] = extent(values).map(Math.log10);
  const first = Math.floor(least);
  const last = Math.max(Math.ceil(most), first + 1);
  const digits = 3 * (last - first) <= count ? [1, 2, 5] : [1];
  const stride = Math.ceil((last - first) / count);
  const decades = whole(first, last).filter((decade) => (last - decade) % stride === 0);
  const [low, high] = [Number(`1e${first}`), Number(`1e${last}`)];
  const ticks = decades.flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`)));
  return { low, high, ticks: ticks.filter((tick) => tick <= high) };
}

/** The ticks of an axis, and its map from values to the pixels between `from` and `to`. */
function scale(axis, values, [from, to], count) {
  const { low, high, ticks } = axis.log ? logRange(values, count) : linearRange(axis, values, count);
  const warp = axis.log ? Math.log : (value) => value;
  const place = (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low));
  return { place, ticks: ticks.map((value) => ({ at: place(value), label: shown(value, 12) })) };
}

/** A horizontal scale with as many ticks as have room for their labels. */
function horizontalScale(axis, values, ends) {
  for (let count = Math.floor((ends[1] - ends[0]) / 36); ; count--) {
    const { place, ticks } = scale(axis, values, ends, count);
    const room = (a, b) => b.at - a.at - 0.5 * CHARACTER * (a.label.length + b.label.length);
    if (count <= 1 || ticks.slice(1).every((tick, i) => room(ticks[i], tick) >= CHARACTER)) return { place, ticks };
  }
}

/** Words in lines that fit this width. */
function wrapped(text, width) {
  const lines = [];
  for (const word of text.split(" ")) {
    const fits = lines.length && CHARACTER * (lines.at(-1).length + 1 + word.length) <= width;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

function axes({ x, y }, across, up, box) {
  const rule = (d) => drawn("path", { d, stroke: "#e1e7eb" });
  const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
  const below = ({ at, label }) => lettering(label, at, box.bottom + LINE, { class: "x-tick" });
  const beside = ({ at, label }) => lettering(label, box.left - 6, at + 4, { class: "y-tick", "text-anchor": "end" });
  return [
    ...across.ticks.map(({ at }) => rule(`M${at},${box.top}V${box.bottom}`)),
    ...up.ticks.map(({ at }) => rule(`M${box.left},${at}H${box.right}`)),
    drawn("path", { d: `M${box.left},${box.top}V${box.bottom}H${box.right}`, fill: "none", stroke: "#8794a0" }),
    ...across.ticks.map(below),
    ...up.ticks.map(beside),
    lettering(x.label, middle.x, box.bottom + 2 * LINE),
    lettering(y.label, -middle.y, FONT, { transform: "rotate(-90)" }),
  ];
}

const stroke = ({ colour, dashes }) => ({ fill: "none", stroke: colour, "stroke-width": 2, "stroke-dasharray": dashes });

/** A curve's line, with a marker wherever one is asked for or a point has no neighbour. */
function trace(curve, pixel, period = Infinity) {
  const { points, markers, colour } = curve;
  const areJoined = (a, b) => a && b && Math.abs(a[1] - b[1]) <= period / 2;
  let d = "";
  const dots = [];
  points.forEach((point, i) => {
    if (!point) return;
    const [cx, cy] = pixel(point).map((value) => value.toFixed(2));
    d += `${areJoined(points[i - 1], point) ? "L" : "M"}${cx},${cy}`;
    const isAlone = !areJoined(points[i - 1], point) && !areJoined(point, points[i + 1]);
    if (markers || isAlone) dots.push(drawn("circle", { cx, cy, r: 3, fill: colour }));
  });
  return drawn("g", { class: "curve" }, [drawn("path", { d, "stroke-linejoin": "round", ...stroke(curve) }), ...dots]);
}

/** Entries in rows below the plot, so that many curves make the chart taller and not flatter. */
function legend(curves, width, top, onClick) {
  const [indent, sample] = [12, 26];
  let [x, y] = [indent, top + FONT];
  const entries = curves.map((curve) => {
    const lines = wrapped(curve.name, width - indent - sample);
    const length = sample + CHARACTER * Math.max(...lines.map((line) => line.length));
    if (x > indent && x + length > width) [x, y] = [indent, y + LINE];
    const entry = drawn("g", { class: "legend", opacity: curve.hidden ? 0.35 : 1 }, [
      drawn("path", { d: `M${x},${y - 4}h${sample - 6}`, ...stroke(curve) }),
      ...lines.map((line, i) => drawn("text", { x: x + sample, y: y + i * LINE }, [line])),
    ]);
    entry.addEventListener("click", () => onClick(curve));
    [x, y] = [x + length + indent, y + (lines.length - 1) * LINE];
    return entry;
  });
  return { entries, bottom: y + 8 };
}

/** The chart as an SVG element that can stand alone, and the map from a point to its pixel. */
function render(chart, curves, [width, height], onLegendClick) {
  const visible = curves.filter((curve) => !curve.hidden);
  const points = (visible.length ? visible : curves).flatMap((curve) => curve.points).filter(Boolean);
  const title = wrapped(chart.title, width / 1.25);
  const top = MARGIN.top + LINE * title.length;
  const bottom = top + height - MARGIN.bottom - MARGIN.top - LINE;
  const up = scale(chart.y, points.map((point) => point[1]), [bottom, top], Math.floor((bottom - top) / 30));
  const longest = Math.max(...up.ticks.map(({ label }) => label.length));
  const left = Math.max(MARGIN.left, LINE + 8 + CHARACTER * longest);
  const box = { left, right: width - MARGIN.right, top, bottom };
  const across = horizontalScale(chart.x, points.map((point) => point[0]), [box.left, box.right]);
  const pixel = ([x, y]) => [across.place(x), up.place(y)];
  const key = legend(curves, width, bottom + MARGIN.bottom, onLegendClick);
  const style = { "font-family": "sans-serif", "font-size": FONT, fill: "#1c2630" };
  const svg = drawn("svg", { viewBox: `0 0 ${width} ${key.bottom}`, role: "img", "aria-label": chart.title, ...style }, [
    drawn("rect", { width, height: key.bottom, fill: "#fff" }),
    ...title.map((line, i) => lettering(line, width / 2, LINE * (i + 1), { "font-size": 14, "font-weight": "bold" })),
    ...axes(chart, across, up, box),
    ...visible.map((curve) => trace(curve, pixel, chart.y.period)),
    ...key.entries,
  ]);
  return { svg, pixel };
}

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
    const lines = [`${curve.name}: ${shown(y)}`, `${chart.x.label}: ${shown(x)}`, remark];
    readout.replaceChildren(...lines.filter(Boolean).map((line) => element("div", [line])));
  });
}

/** A row for each point. A leading apostrophe keeps a spreadsheet from running a name as a formula. */
function csv({ x, y }, curves) {
  const text = (name) => `"${name.replace(/^(?=\s*[=+\-@])/, "'").replaceAll('"', '""')}"`;
  const rows = curves.flatMap(({ name, points }) => points.filter(Boolean).map((point) => [text(name), point[0], point[1]]));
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

/** Adds a chart to a container, unless it has nothing to show. */
function draw(container, chart) {
  const fits = (axis, value) => Number.isFinite(value) && (!axis.log || value > 0);
  const plottable = (point) => (point && fits(chart.x, point[0]) && fits(chart.y, point[1]) ? point : null);
  const curves = chart.series
    .map((series) => ({ ...series, points: series.points.map(plottable) }))
    .filter(({ points }) => points.some(Boolean));
  if (!curves.length) return;
  curves.forEach((curve, index) => {
    curve.colour = COLOURS[index % COLOURS.length];
    curve.dashes = DASHES[Math.floor(index / COLOURS.length) % DASHES.length];
  });

  const [plot, readout] = [element("div"), element("div", [], "readout")];
  const stem = chart.title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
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
    const rendered = render(chart, curves, figure.classList.contains("large") ? SIZES.large : SIZES.small, (curve) => {
      curve.hidden = !curve.hidden;
      redraw();
    });
    followPointer(rendered, chart, curves, readout);
    plot.replaceChildren(rendered.svg);
  }
  redraw();
  container.append(figure);
}
