
// Line charts as SVG. A chart is {title, subtitle, x, y, series}, as in `output::chart`.
// - An axis is {label, log, names, phase}. It may also have `include`, values that it must reach,
//   and `tight`, to end at the data and not at a tick.
// - A series is {name, points, markers}. A point is [x, y] with an optional remark, or null for a gap.

const STYLES = data("styles");
const MARGIN = { left: 64, right: 24, top: 10 };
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
  if (axis.phase) return { low: -180, high: 180, ticks: [-180, -90, 0, 90, 180] };
  let [low, high] = extent([...values, ...(axis.include ?? [])]);
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  if (isFlat) [low, high] = [low - (0.05 * Math.abs(low) || 1), high + (0.05 * Math.abs(high) || 1)];
  const step = roundStep((high - low) / count);
  // Round-off past a tick must not add a whole step.
  const slack = 1e-3;
  const isTight = axis.tight && !isFlat && high - low >= 2 * step;
  const first = isTight ? Math.ceil(low / step - 1e-9) : Math.floor(low / step + slack);
  const last = isTight ? Math.floor(high / step + 1e-9) : Math.ceil(high / step - slack);
  const ticks = whole(first, last).map((multiple) => multiple * step);
  return isTight ? { low, high, ticks } : { low: ticks[0], high: ticks.at(-1), ticks };
}

function logRange(axis, values, count) {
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

/** Names stand at 0, 1, 2, …, with as many left out between as `count` needs. */
function namedRange({ names }, values, count) {
  const ticks = whole(0, names.length - 1).filter((index) => index % Math.ceil(names.length / count) === 0);
  return { low: -0.5, high: names.length - 0.5, ticks };
}

/** The ticks of an axis, and its map from values to the pixels between `from` and `to`. */
function scale(axis, values, [from, to], count) {
  const range = axis.names?.length ? namedRange : axis.log ? logRange : linearRange;
  const { low, high, ticks } = range(axis, values, count);
  const warp = axis.log ? Math.log : (value) => value;
  const place = (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low));
  return { place, ticks: ticks.map((value) => ({ at: place(value), label: axis.names?.[value] ?? shown(value, 12) })) };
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
  const most = Math.floor(width / CHARACTER);
  for (const word of text.match(new RegExp(`\\S{1,${most}}`, "gu")) ?? []) {
    const fits = lines.length && lines.at(-1).length + 1 + word.length <= most;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

function axes(labels, across, up, box) {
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
    ...labels.x.map((line, i) => lettering(line, middle.x, box.bottom + (2 + i) * LINE)),
    ...labels.y.map((line, i) => lettering(line, -middle.y, FONT + i * LINE, { transform: "rotate(-90)" })),
  ];
}

/** The colour, dashes and marker of the curve with this index. */
function styleOf(index) {
  const [colour, dashes, marker] = [STYLES.colours, STYLES.dashes, STYLES.markers].map((list) => list[index % list.length]);
  return { index, colour, dashes, marker };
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

/** Entries in rows below the plot, so that many curves make the chart taller and not flatter. */
function legend(curves, width, top, onClick) {
  const [indent, sample] = [12, 34];
  let [x, y] = [indent, top + FONT];
  const entries = curves.filter(({ name }) => name).map((curve) => {
    const lines = wrapped(curve.name, width - indent - sample);
    const length = sample + CHARACTER * Math.max(...lines.map((line) => line.length));
    if (x > indent && x + length > width) [x, y] = [indent, y + LINE];
    const entry = drawn("g", { class: "legend", opacity: curve.hidden ? 0.35 : 1 }, [
      lineOf(curve, `M${x},${y - 4}h${sample - 6}`),
      ...(curve.markers ? [markerOf(curve, x + (sample - 6) / 2, y - 4)] : []),
      ...lines.map((line, i) => drawn("text", { x: x + sample, y: y + i * LINE }, [line])),
    ]);
    entry.addEventListener("click", () => onClick(curve));
    [x, y] = [x + length + indent, y + (lines.length - 1) * LINE];
    return entry;
  });
  return { entries, bottom: y + 8 };
}

/** The chart as an SVG element that can stand alone, and the map from a point to its pixel. */
function render(chart, curves, [width, plotHeight], onLegendClick) {
  const pointsOf = (some) => some.flatMap((curve) => curve.points).filter(Boolean);
  const visible = curves.filter((curve) => !curve.hidden);
  const points = pointsOf(pointsOf(visible).length ? visible : curves);
  const [title, subtitle] = [wrapped(chart.title, width / 1.25), wrapped(chart.subtitle, width)];
  const top = MARGIN.top + LINE * (title.length + subtitle.length);
  const bottom = top + plotHeight;
  const labels = { x: wrapped(chart.x.label, width - MARGIN.left), y: wrapped(chart.y.label, plotHeight + 2 * LINE) };
  const up = scale(chart.y, points.map((point) => point[1]), [bottom, top], Math.floor(plotHeight / 30));
  const longest = Math.max(...up.ticks.map(({ label }) => label.length));
  const left = Math.max(MARGIN.left, LINE * labels.y.length + 8 + CHARACTER * longest);
  const box = { left, right: width - MARGIN.right, top, bottom };
  const across = horizontalScale(chart.x, points.map((point) => point[0]), [box.left, box.right]);
  const pixel = ([x, y]) => [across.place(x), up.place(y)];
  const key = legend(curves, width, bottom + LINE * (1.5 + labels.x.length), onLegendClick);
  const style = { "font-family": "sans-serif", "font-size": FONT, fill: "#1c2630" };
  const name = chart.subtitle ? `${chart.title} (${chart.subtitle})` : chart.title;
  const svg = drawn("svg", { viewBox: `0 0 ${width} ${key.bottom}`, role: "img", "aria-label": name, ...style }, [
    drawn("rect", { width, height: key.bottom, fill: "#fff" }),
    ...title.map((line, i) => lettering(line, width / 2, LINE * (i + 1), { "font-size": 14, "font-weight": "bold" })),
    ...subtitle.map((line, i) => lettering(line, width / 2, LINE * (title.length + i + 1), { class: "subtitle", fill: "#55636f" })),
    ...axes(labels, across, up, box),
    ...visible.map((curve) => trace(curve, pixel, chart.y.phase)),
    ...key.entries,
  ]);
  return { svg, pixel };
}
