
// The ranges and ticks of axes.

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
  const step = Math.max(roundStep((high - low) / count), axis.whole ? 1 : 0);
  // Round-off past a tick must not add a whole step.
  const slack = 1e-3;
  const isTight = axis.tight && !isFlat && high - low >= 2 * step;
  const first = isTight ? Math.ceil(low / step - 1e-9) : Math.floor(low / step + slack);
  const last = isTight ? Math.floor(high / step + 1e-9) : Math.ceil(high / step - slack);
  const ticks = whole(first, last).map((multiple) => multiple * step);
  return isTight ? { low, high, ticks } : { low: ticks[0], high: ticks.at(-1), ticks };
}

/** A log axis ends just beyond its data, and has the finest round ticks of which `count` suffice. */
function logRange(axis, values, count) {
  const [least, most] = extent(values).map(Math.log10);
  const margin = Math.max(0.04 * (most - least), 0.25 - 0.5 * (most - least));
  const [low, high] = [10 ** (least - margin), 10 ** (most + margin)];
  const decades = whole(Math.floor(least - margin), Math.floor(most + margin));
  const ticksAt = (digits) => decades.flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`))).filter((tick) => tick >= low && tick <= high);
  const choices = [[1], [1, 2, 5], [1, 2, 3, 5, 7]].map(ticksAt);
  const ticks = choices.find(({ length }) => length >= 3) ?? choices.at(-1);
  const stride = Math.ceil(ticks.length / (count + 1));
  return { low, high, ticks: ticks.filter((_, index) => index % stride === 0) };
}

/** Names stand at 0, 1, 2, … */
const namedRange = ({ names }) => ({ low: -0.5, high: names.length - 0.5, ticks: whole(0, names.length - 1) });

/** The labels of ticks, all in one style: plain, or else each with an exponent. */
function tickLabels(axis, ticks) {
  if (axis.names?.length) return axis.names;
  const rounded = ticks.map((tick) => Number(tick.toPrecision(12)));
  const [smallest, largest] = extent(rounded.filter(Boolean).map(Math.abs));
  if (largest < 1e5 && (axis.log ? smallest : largest) >= 1e-3) return rounded.map(String);
  if (axis.log) return rounded.map((tick) => tick.toExponential().replace("+", ""));
  const exponent = Math.floor(Math.log10(largest));
  return rounded.map((tick) => (tick ? `${Number((tick / 10 ** exponent).toPrecision(10))}e${exponent}` : "0"));
}

/** The ticks of an axis, its map from values to the pixels between `from` and `to`, and the inverse. */
function scale(axis, values, [from, to], count) {
  const range = axis.names?.length ? namedRange : axis.log ? logRange : linearRange;
  const { low, high, ticks } = range(axis, values, count);
  const [warp, unwarp] = axis.log ? [Math.log, Math.exp] : [Number, Number];
  const pixels = (to - from) / (warp(high) - warp(low));
  const place = (value) => from + pixels * (warp(value) - warp(low));
  const labels = tickLabels(axis, ticks);
  return { place, valueAt: (at) => unwarp(warp(low) + (at - from) / pixels), ticks: ticks.map((value, i) => ({ at: place(value), label: labels[i] })) };
}

/** A horizontal scale with as many ticks as have room. Names all stay, and stand upright if they must. */
function horizontalScale(axis, values, ends) {
  const room = (a, b) => b.at - a.at - 0.5 * CHARACTER * (a.label.length + b.label.length);
  for (let count = Math.floor((ends[1] - ends[0]) / 36); ; count--) {
    const found = scale(axis, values, ends, count);
    const fits = found.ticks.slice(1).every((tick, i) => room(found.ticks[i], tick) >= CHARACTER);
    if (fits || count <= 1) return found;
    if (axis.names?.length) {
      const stride = Math.ceil((FONT * found.ticks.length) / (ends[1] - ends[0]));
      return { ...found, isUpright: true, ticks: found.ticks.filter((_, i) => i % stride === 0) };
    }
  }
}
