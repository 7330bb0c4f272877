
// Line charts as SVG. A chart is {title, subtitle, x, y, curves, legends, slopes}, as in `output::chart`.
// - An axis is {label, log, names, phase, whole}. It may also have `include`, values that it must
//   reach, `tight`, to end at the data and not at a tick, and `within`, the range to show.
// - A curve is {name, points, markers, style}. A point is [x, y] with an optional remark, or null for a gap.
// - A chart may have `marks`: dotted lines at an `x`, each with a ring and a `label` if it has a `y`.

const STYLES = data("styles");
const MARGIN = { left: 64, right: 24, top: 10 };
const FONT = 12;
const LINE = 17;
/** A generous width of a character, so that text is laid out the same in any viewer. */
const CHARACTER = 0.6 * FONT;
const INK = "#1c2630";

function drawn(tag, attributes, children = []) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const lettering = (text, x, y, more = {}) => drawn("text", { x, y, "text-anchor": "middle", ...more }, [text]);

/** Words in lines that fit this width. */
function wrapped(text, width) {
  const lines = [];
  const most = Math.floor(width / CHARACTER);
  for (const word of text.match(new RegExp(`\\S{1,${most}}`, "gu")) ?? []) {
    const fits = lines.length && lines.at(-1).length + 1 + word.length <= most;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

/** The height that the ticks' labels take under a plot. */
const tickDepth = ({ isUpright, ticks }) => (isUpright ? 8 + CHARACTER * Math.max(...ticks.map(({ label }) => label.length)) : LINE);

function axes(labels, across, up, box) {
  const rule = (d) => drawn("path", { d, stroke: "#e1e7eb" });
  const middle = { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 };
  const level = ({ at, label }) => lettering(label, at, box.bottom + LINE, { class: "x-tick" });
  const upright = ({ at, label }) => lettering(label, -box.bottom - 6, at + 4, { class: "x-tick", "text-anchor": "end", transform: "rotate(-90)" });
  const beside = ({ at, label }) => lettering(label, box.left - 6, at + 4, { class: "y-tick", "text-anchor": "end" });
  return [
    ...across.ticks.map(({ at }) => rule(`M${at},${box.top}V${box.bottom}`)),
    ...up.ticks.map(({ at }) => rule(`M${box.left},${at}H${box.right}`)),
    drawn("path", { d: `M${box.left},${box.top}V${box.bottom}H${box.right}`, fill: "none", stroke: "#8794a0" }),
    ...across.ticks.map(across.isUpright ? upright : level),
    ...up.ticks.map(beside),
    ...labels.x.map((line, i) => lettering(line, middle.x, box.bottom + tickDepth(across) + (1 + i) * LINE)),
    ...labels.y.map((line, i) => lettering(line, -middle.y, (1 + i) * LINE, { transform: "rotate(-90)" })),
  ];
}

/** The colour, dashes and marker of a style. Without one, a curve's index chooses all three. */
function looks(style, index) {
  const { colour, dash } = style ?? { colour: index, dash: index };
  const pick = (list, entry) => list[entry % list.length];
  const dashes = pick(STYLES.dashes, dash ?? 0);
  return colour === null ? { colour: INK, dashes } : { colour: pick(STYLES.colours, colour), marker: pick(STYLES.markers, colour), dashes };
}

const lineOf = ({ colour, dashes }, d) =>
  drawn("path", { d, class: "line", fill: "none", stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dashes, "stroke-linejoin": "round" });
const markerOf = ({ colour, marker }, x, y) => drawn("path", { d: marker, fill: colour, transform: `translate(${x},${y}) scale(0.85)` });

/** A curve's line and markers. A point that has no neighbour always gets a marker. */
function trace(curve, pixel, isPhase) {
  const { points, markers, index } = curve;
  const areJoined = (a, b) => a && b && !(isPhase && Math.abs(a[1] - b[1]) > 180);
  const stride = Math.ceil(points.length / STYLES.most_markers);
  let d = "";
  const marks = [];
  points.forEach((point, i) => {
    if (!point) return;
    const [x, y] = pixel(point).map((value) => value.toFixed(2));
    d += `${areJoined(points[i - 1], point) ? "L" : "M"}${x},${y}`;
    const isAlone = !areJoined(points[i - 1], point) && !areJoined(point, points[i + 1]);
    if (isAlone || (markers && i % stride === index % stride)) marks.push(markerOf(curve, x, y));
  });
  return drawn("g", { class: "curve" }, [lineOf(curve, d), ...marks]);
}

/** A triangle under the line between two points, with that line's slope beside it. */
function slopeTriangle({ from, to, label }, pixel) {
  const [upper, lower] = [pixel(from), pixel(to)].sort((a, b) => a[1] - b[1]);
  const isRight = upper[0] > lower[0];
  return drawn("g", { class: "slope" }, [
    drawn("path", { d: `M${lower}L${upper}V${lower[1]}Z`, fill: "none", stroke: INK }),
    lettering(label, upper[0] + (isRight ? 4 : -4), (upper[1] + lower[1]) / 2 + 4, { "text-anchor": isRight ? "start" : "end" }),
  ]);
}

function markOf({ x, y, label, colour }, pixel, box) {
  const [cx, cy] = pixel([x, y]);
  const parts = [drawn("path", { d: `M${cx},${box.top}V${box.bottom}`, stroke: "#55636f", "stroke-dasharray": "1 3" })];
  if (y !== undefined) {
    const isRight = cx > (box.left + box.right) / 2;
    parts.push(drawn("circle", { cx, cy, r: 4, fill: "#fff", stroke: colour, "stroke-width": 1.8 }));
    parts.push(lettering(label, cx + (isRight ? -8 : 8), cy + 4, { "text-anchor": isRight ? "end" : "start" }));
  }
  return drawn("g", { class: "mark" }, parts);
}

/** The legends of a chart: its own, or else one with an entry for each curve. An entry lists its curves. */
function legendsOf(chart, curves) {
  if (!chart.legends?.length) return [curves.filter(({ name }) => name).map((curve) => ({ ...curve, curves: [curve] }))];
  const matches = (key, { style }) => ["colour", "dash"].every((part) => key[part] === null || key[part] === style[part]);
  const entry = ({ name, style }) => ({ name, markers: style.colour !== null, ...looks(style), curves: curves.filter((curve) => matches(style, curve)) });
  return chart.legends.map((legend) => legend.map(entry).filter((it) => it.curves.length));
}

/** Makes a legend's entry a button for the mouse and for the keyboard. */
function asButton(node, { name }, isHidden, onPress) {
  for (const [key, value] of Object.entries({ tabindex: 0, role: "button", "aria-label": name, "aria-pressed": !isHidden })) node.setAttribute(key, value);
  node.addEventListener("click", onPress);
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onPress();
  });
}

/** Entries in rows below the plot, so that many curves make the chart taller and not flatter. */
function legendRows(legends, width, top, onToggle) {
  const indent = 12;
  const sample = 34;
  const nodes = [];
  let y = top + FONT - LINE;
  for (const legend of legends) {
    let x = indent;
    y += LINE;
    for (const entry of legend) {
      const lines = wrapped(entry.name, width - indent - sample);
      const length = sample + CHARACTER * Math.max(...lines.map((line) => line.length));
      if (x > indent && x + length > width) [x, y] = [indent, y + LINE];
      const isHidden = entry.curves.every(({ hidden }) => hidden);
      const node = drawn("g", { class: "legend", opacity: isHidden ? 0.35 : 1 }, [
        lineOf(entry, `M${x},${y - 4}h${sample - 6}`),
        ...(entry.markers ? [markerOf(entry, x + (sample - 6) / 2, y - 4)] : []),
        ...lines.map((line, i) => drawn("text", { x: x + sample, y: y + i * LINE }, [line])),
      ]);
      const position = nodes.push(node) - 1;
      if (onToggle) asButton(node, entry, isHidden, () => onToggle(entry.curves, position));
      x += length + indent;
      y += (lines.length - 1) * LINE;
    }
  }
  return { nodes, bottom: y + 8 };
}

/** The marks and slopes that belong to what is in view. */
function annotations(chart, visible, points) {
  const [low, high] = extent(points.map(([x]) => x));
  const isInside = (x) => x >= low && x <= high;
  const marks = (chart.marks ?? []).filter(({ x }) => isInside(x)).map((mark) => {
    const curve = visible.find(({ name }) => name === mark.curve);
    return curve ? { ...mark, colour: curve.colour } : { x: mark.x };
  });
  const isShown = ({ curve, from, to }) => visible.some(({ index }) => index === curve) && isInside(from[0]) && isInside(to[0]);
  return { marks, slopes: (chart.slopes ?? []).filter(isShown) };
}

/** The chart as an SVG element that can stand alone, with its plot's box and the maps to and from pixels. */
function render(chart, curves, [width, plotHeight], onToggle) {
  const pointsOf = (some) => some.flatMap((curve) => curve.points).filter(Boolean);
  const visible = curves.filter((curve) => !curve.hidden);
  const points = pointsOf(pointsOf(visible).length ? visible : curves);
  const { marks, slopes } = annotations(chart, visible, points);
  const heights = [...points.map(([, y]) => y), ...marks.flatMap(({ y }) => y ?? []), ...slopes.flatMap(({ from, to }) => [from[1], to[1]])];
  const title = wrapped(chart.title, width / 1.25);
  const subtitle = wrapped(chart.subtitle, width);
  const top = MARGIN.top + LINE * (title.length + subtitle.length);
  const bottom = top + plotHeight;
  const labels = { x: wrapped(chart.x.label, width - MARGIN.left), y: wrapped(chart.y.label, plotHeight + 2 * LINE) };
  const up = scale(chart.y, heights, [bottom, top], Math.floor(plotHeight / 30));
  const longest = Math.max(...up.ticks.map(({ label }) => label.length));
  const left = Math.max(MARGIN.left, LINE * labels.y.length + 14 + CHARACTER * longest);
  const box = { left, right: width - MARGIN.right, top, bottom };
  const across = horizontalScale(chart.x, points.map(([x]) => x), [box.left, box.right]);
  const pixel = ([x, y]) => [across.place(x), up.place(y)];
  const key = legendRows(legendsOf(chart, curves), width, bottom + tickDepth(across) + LINE * (0.5 + labels.x.length), onToggle);
  const style = { "font-family": "sans-serif", "font-size": FONT, fill: INK };
  const name = chart.subtitle ? `${chart.title} (${chart.subtitle})` : chart.title;
  const svg = drawn("svg", { viewBox: `0 0 ${width} ${key.bottom}`, role: "img", "aria-label": name, ...style }, [
    drawn("rect", { width, height: key.bottom, fill: "#fff" }),
    ...title.map((line, i) => lettering(line, width / 2, LINE * (i + 1), { "font-size": 14, "font-weight": "bold" })),
    ...subtitle.map((line, i) => lettering(line, width / 2, LINE * (title.length + i + 1), { class: "subtitle", fill: "#55636f" })),
    ...axes(labels, across, up, box),
    ...visible.map((curve) => trace(curve, pixel, chart.y.phase)),
    ...slopes.map((slope) => slopeTriangle(slope, pixel)),
    ...marks.map((mark) => markOf(mark, pixel, box)),
    ...key.nodes,
  ]);
  return { svg, box, pixel, valueAt: across.valueAt };
}
