
// The results, what the controls choose of them, and the units and sizes of each kind of quantity.

const results = data("results");
const units = data("units");
const [flows, pieces] = data("profiles");
const { settings } = results;
const { density: rho, gravity: g, axisymmetric } = settings;
const headings = [...new Set(settings.headings)];
const MODES = axisymmetric ? ["surge", "heave", "pitch"] : ["sway", "heave", "roll"];
const [HORIZONTAL, , ROTATION] = MODES;
const COMPONENTS = ["Fx", "Fy", "Mz"];

const chosen = (id) => Math.max(byId(id).selectedIndex, 0);
const isScaled = () => byId("scaled").checked;
const isPhase = () => byId("part").value === "phase";
const chosenHeading = () => headings[chosen("heading")] ?? null;
const length = () => results.bodies[chosen("body")]?.length ?? 1;
const isRotation = (problem) => Number(problem.endsWith(ROTATION));
const typeset = (unit) => unit.replaceAll("*", "·").replaceAll("^2", "²").replace("^3", "³");
const loadUnit = (arms) => typeset(arms ? units.moment : units.force);
const lengths = (power) => ["", "L", "L²", "L³", "L⁴", "L⁵"][power];
const degrees = (radians) => (radians * 180) / Math.PI;
const tidy = (value) => (Math.abs(value) < 1e-10 ? 0 : value);
const place = (at) => at && `(${at.map((value) => shown(tidy(value), 4)).join(", ")})`;
const probeName = (i) => place(settings.probes[i]) + (axisymmetric ? ` at ${settings.probe_azimuths?.[i] ?? 0}°` : "");

/** The entries of finite frequency at the chosen heading, rising. */
const waves = () =>
  results.frequencies.filter((f) => f.omega !== "inf" && (f.heading ?? null) === chosenHeading()).sort((a, b) => a.omega - b.omega);

const thisBody = () => results.bodies[chosen("body")]?.name;
const allBodies = () => (results.bodies.length > 1 ? "all bodies" : thisBody());

/** A chart's subtitle: whose it is, in which load case, and at which heading. */
const subtitleOf = (...words) => [...words, headings.length && `heading ${shown(chosenHeading())}°`].filter(Boolean).join(", ");

const limitName = () => (pieces.some(({ name }) => name === "free_surface") ? "at infinite frequency" : "in unbounded fluid");

/** What holds the floating bodies, in a few words. */
function restraintsInBrief() {
  const lines = settings.moorings?.length;
  const kinds = [
    lines && (lines === 1 ? "1 line" : `${lines} lines`),
    settings.stiffness && "springs",
    (settings.damping || settings.damping_ratio) && "dampers",
    settings.drag && "drag",
    settings.lock && `locked in ${settings.lock.join(", ")}`,
  ];
  return kinds.filter(Boolean).join("; ") || "none";
}

// A kind of quantity gives its unit, its natural size, and that size as a formula, for entries in
// which a rotation appears `arms` times.
const kind = (unit, size, formula) => ({ unit, size, formula });
/** The size and formula of a factor times L to the power of the displacement, and `more`. */
const bulk = (factor, symbol, more, after = "") =>
  [factor * length() ** (units.dimension + more), `${symbol}${lengths(units.dimension + more)}${after}`];
const KINDS = {
  mass: (arms) => kind(typeset(units.mass[arms]), ...bulk(rho, "ρ", arms)),
  damping: (arms) => kind(typeset(units.damping[arms]), ...bulk(rho * Math.sqrt(g / length()), "ρ", arms, "√(g/L)")),
  load: (arms) => kind(`${loadUnit(arms)} per m`, ...bulk(rho * g, "ρg", arms - 1)),
  mean: (arms) => kind(`${loadUnit(arms)} per m²`, ...bulk(rho * g, "ρg", arms - 2)),
  meanOfRotation: (arms) => kind(`${loadUnit(arms)} per rad²`, ...bulk(rho * g, "ρg", arms)),
  motion: (arms) => (arms ? kind("rad/m", 1 / length(), "(1/L)") : kind("m/m", 1, "")),
  pressure: () => kind("Pa per m", rho * g, "ρg"),
  velocity: () => kind("m/s per m", Math.sqrt(g / length()), "√(g/L)"),
  power: () => kind(`${units.power} per m²`, ...bulk(rho * g * Math.sqrt(g * length()), "ρg", -2, "√(gL)")),
  retardation: (arms) => kind(typeset(units.retardation[arms]), ...bulk(rho * g, "ρg", arms - 1)),
  ratio: () => kind("", 1, ""),
};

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
  const scaledName = formula ? `${name} / ${formula}` : name;
  const label = isScaled() || !unit ? scaledName : `${name} [${unit}]`;
  // So that a quantity that nearly vanishes is drawn flat, and not as magnified error.
  const least = 1e-3 * (isScaled() ? 1 : size);
  return { label, include: [0, least] };
}

function abscissa() {
  const time = isScaled() ? Math.sqrt(length() / g) : 1;
  return byId("abscissa").value === "period"
    ? { label: isScaled() ? "T √(g/L)" : "T [s]", of: (omega) => (2 * Math.PI) / omega / time }
    : { label: isScaled() ? "ω √(L/g)" : "ω [rad/s]", of: (omega) => omega * time };
}
