
// What the controls choose, and how a value is scaled for them. Words and units come with the data.

const run = data("run");
const { density: rho, gravity: g } = run;
const headings = [...new Set(run.waves.map(({ heading }) => heading))].filter((heading) => heading !== null);

const chosen = (id) => Math.max(byId(id).selectedIndex, 0);
const isScaled = () => byId("scaled").checked;
const isPhase = () => byId("part").value === "phase";
const isAgainstPeriod = () => byId("abscissa").value === "period";
const chosenHeading = () => headings[chosen("heading")] ?? null;
const degrees = (radians) => (radians * 180) / Math.PI;

/** The index and ω of each wave of finite frequency at the chosen heading, rising. */
const waves = () =>
  run.waves
    .map(({ omega, heading }, index) => ({ omega, heading, index }))
    .filter(({ omega, heading }) => omega !== null && heading === chosenHeading())
    .sort((a, b) => a.omega - b.omega);

/** The body whose length L scales a chart: the one with this index, or else the longest. */
const scalingBody = (body) => run.bodies[body] ?? run.bodies.reduce((a, b) => (b.length > a.length ? b : a), run.bodies[0]);
const lengthOf = (body) => scalingBody(body)?.length ?? 1;

/** A chart's subtitle: whose it is, in which load case, at which heading, and with which L. */
function subtitleOf(body, ...words) {
  const whose = run.bodies.length > 1 && body === null ? "all bodies" : scalingBody(body)?.name;
  const ofWhich = run.bodies.length > 1 ? ` of ${scalingBody(body).name}` : "";
  const length = isScaled() && `L = ${shown(lengthOf(body), 4)} m${ofWhich}`;
  return [whose, ...words, headings.length && `heading ${shown(chosenHeading())}°`, length].filter(Boolean).join(", ");
}

/** A scale with its natural size ρᵃgᵇLᶜ as a number. */
function sized({ unit, formula, size }, body) {
  return { unit, formula, size: rho ** size.density * g ** size.gravity * lengthOf(body) ** size.length };
}

/** A real or complex value as the controls ask. Round-off has no phase. */
function plotted(value, { size }) {
  const divisor = isScaled() ? size : 1;
  if (!Array.isArray(value)) return (value ?? NaN) / divisor;
  const modulus = Math.hypot(...value);
  if (!isPhase()) return modulus / divisor;
  return modulus > 1e-9 * size ? degrees(Math.atan2(value[1], value[0])) : NaN;
}

function ordinate(symbol, { unit, size, formula }, isComplex) {
  if (isComplex && isPhase()) return { label: `phase of ${symbol} [°]`, phase: true };
  const name = isComplex ? `|${symbol}|` : symbol;
  const scaledName = formula ? `${name} / (${formula})` : name;
  const label = isScaled() || !unit ? scaledName : `${name} [${unit}]`;
  // So that a quantity that nearly vanishes is drawn flat, and not as magnified error.
  const least = 1e-3 * (isScaled() ? 1 : size);
  return { label, include: [0, least] };
}

/** The unit of time in a chart of this body. */
const timeUnit = (body) => (isScaled() ? Math.sqrt(lengthOf(body) / g) : 1);

/** The axis of frequency or period, with the map from ω to it and the range that the controls ask for. */
function abscissa(body) {
  const time = timeUnit(body);
  const ends = ["from", "to"].map((id) => byId(id).valueAsNumber);
  const [low, high] = [Number.isFinite(ends[0]) ? ends[0] : -Infinity, Number.isFinite(ends[1]) ? ends[1] : Infinity];
  if (isAgainstPeriod()) {
    const of = (omega) => (2 * Math.PI) / omega / time;
    return { label: isScaled() ? "T √(g/L)" : "T [s]", of, tight: true, within: [low / time, high / time] };
  }
  return { label: isScaled() ? "ω √(L/g)" : "ω [rad/s]", of: (omega) => omega * time, tight: true, within: [low * time, high * time] };
}
