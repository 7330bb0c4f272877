
const results = data("results");
const units = data("units");
const [flows, pieces] = data("profiles");
const { density: rho, gravity: g } = results.settings;
const { axisymmetric } = results.settings;
const headings = [...new Set(results.settings.headings)];
const MODES = axisymmetric ? ["surge", "heave", "pitch"] : ["sway", "heave", "roll"];
const [HORIZONTAL, , ROTATION] = MODES;
/** The entries of finite frequency at the chosen heading, rising. */
let finite = [];
const COMPONENTS = ["Fx", "Fy", "Mz"];

const isScaled = () => byId("scaled").checked;
const isPhase = () => byId("part").value === "phase";
const bodyIndex = () => Math.max(byId("body").selectedIndex, 0);
const chosenHeading = () => headings[Math.max(byId("heading").selectedIndex, 0)] ?? null;
const length = () => results.bodies[bodyIndex()]?.length ?? 1;
const isRotation = (problem) => Number(problem.endsWith(ROTATION));
const typeset = (unit) => unit.replaceAll("*", "·").replace("^2", "²").replace("^3", "³");
const loadUnit = (arms) => typeset(arms ? units.moment : units.force);
const lengths = (power) => ["", "L", "L²", "L³", "L⁴", "L⁵"][power];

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
  ratio: () => kind("", 1, ""),
};

/** A real or complex value as the controls ask. Round-off has no phase. */
function plotted(value, { size }) {
  const divisor = isScaled() ? size : 1;
  if (!Array.isArray(value)) return (value ?? NaN) / divisor;
  const modulus = Math.hypot(...value);
  if (!isPhase()) return modulus / divisor;
  return modulus > 1e-9 * size ? (Math.atan2(value[1], value[0]) * 180) / Math.PI : NaN;
}

function ordinate(symbol, { unit, size, formula }, isComplex) {
  if (isComplex && isPhase()) return { label: `phase of ${symbol} [°]`, include: [-180, 180], step: 90, period: 360 };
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

function sweep(name, value) {
  const { of } = abscissa();
  const points = finite.map((f) => [of(f.omega), value(f)]);
  return { name, points, markers: finite.length <= 15 };
}

const vanishes = (value, { size }) => !finite.some((f) => Math.hypot(...[value(f)].flat()) > 1e-6 * size);

/** One chart for each unit among the entries, which are [name, arms, value at a frequency]. */
function curves(grid, title, symbol, kindOf, entries) {
  const x = { ...abscissa(), tight: true };
  for (const arms of [0, 1, 2]) {
    const own = entries.filter((entry) => entry[1] === arms);
    const quantity = kindOf(arms);
    const isComplex = own.some(([, , value]) => Array.isArray(value(finite[0])));
    if (own.every(([, , value]) => vanishes(value, quantity))) continue;
    const series = own.map(([name, , value]) => sweep(name, (f) => plotted(value(f), quantity)));
    const only = own.length === 1 && entries.length > 1 ? own[0][0] : arms && (symbol === "F" ? "moments" : `with ${ROTATION}`);
    const heading = only ? `${title}: ${only}` : title;
    draw(grid, { title: heading, x, y: ordinate(symbol, quantity, isComplex), series });
  }
}

/** The entries of a vector in the order of the modes, for the chosen body. */
const triple = (names, vector, first = 3 * bodyIndex()) =>
  names.map((name, i) => [name, Number(i === 2), (f) => vector(f)?.[first + i]]);

/** The chosen body's rows of a symmetric matrix, without the entries that vanish. */
function matrix(key, kindOf) {
  const first = 3 * bodyIndex();
  const pairs = results.modes.flatMap((other, j) =>
    MODES.map((mode, i) => {
      const [isOwn, arms] = [j >= first && j < first + 3, isRotation(mode) + isRotation(other)];
      const value = (f) => f[key]?.[first + i]?.[j];
      if (j === first + i) return [mode, arms, value];
      if (vanishes(value, kindOf(arms)) || (isOwn && j < first + i)) return null;
      return [`${mode}–${isOwn ? MODES[j - first] : other}`, arms, value];
    }),
  );
  return pairs.filter(Boolean);
}

const waves = (source) => [
  ["reflection", 0, (f) => source(f)?.reflection],
  ["transmission", 0, (f) => source(f)?.transmission],
];

const GROUPS = {
  Radiation(grid) {
    curves(grid, "Added mass", "A", KINDS.mass, matrix("added_mass", KINDS.mass));
    curves(grid, "Damping", "B", KINDS.damping, matrix("damping", KINDS.damping));
  },
  "Held in waves"(grid) {
    const parts = { excitation: "Excitation", froude_krylov: "Froude–Krylov part", diffraction: "Diffraction part" };
    for (const [key, title] of Object.entries(parts)) curves(grid, title, "X", KINDS.load, triple(MODES, (f) => f[key]));
    curves(grid, "Mean force", "F", KINDS.mean, triple(COMPONENTS, (f) => f.mean_force?.fixed));
    curves(grid, "Reflection and transmission", "R, T", KINDS.ratio, waves((f) => f));
    curves(grid, "Power taken by the losses", "share", KINDS.ratio, [["dissipation", 0, (f) => f.dissipation]]);
  },
  Floating(grid) {
    curves(grid, "Motion", "ξ", KINDS.motion, triple(MODES, (f) => f.floating?.rao));
    curves(grid, "Mean force", "F", KINDS.mean, triple(COMPONENTS, (f) => f.floating?.mean_force));
    curves(grid, "Reflection and transmission", "R, T", KINDS.ratio, waves((f) => f.floating));
    curves(grid, "Power taken by the losses", "share", KINDS.ratio, [["dissipation", 0, (f) => f.floating?.dissipation]]);
    if (!results.settings.damping) return;
    curves(grid, "Absorbed power", "P", KINDS.power, [["power", 0, (f) => f.floating?.absorbed_power]]);
    curves(grid, "Share of the wave's power", "share", KINDS.ratio, [["absorbed", 0, (f) => f.floating?.efficiency]]);
  },
  "Mean force of forced motion"(grid) {
    const entries = (i) => {
      const force = (f) => f.mean_force?.[results.modes[3 * bodyIndex() + i]];
      return triple(COMPONENTS.map((component) => `${component} in ${MODES[i]}`), force);
    };
    curves(grid, `Forced in ${HORIZONTAL} or heave`, "F", KINDS.mean, [...entries(0), ...entries(1)]);
    curves(grid, `Forced in ${ROTATION}`, "F", KINDS.meanOfRotation, entries(2));
  },
  "Parts and probes, in waves"(grid) {
    const inWaves = (entries) => ["fixed", "floating"].flatMap(entries);
    for (const part of Object.keys(results.settings.parts ?? {})) {
      const loads = (problem) => triple(COMPONENTS.map((c) => `${c}, ${problem}`), (f) => f.parts?.[part]?.[problem], 0);
      curves(grid, `Load on ${part}`, "F", KINDS.load, inWaves(loads));
    }
    const azimuth = (i) => (axisymmetric ? ` at ${results.settings.probe_azimuths?.[i] ?? 0}°` : "");
    const probes = (value, prefix = "") =>
      (results.settings.probes ?? []).slice(0, 12).flatMap(([x, y], i) =>
        inWaves((problem) => [[`${prefix}(${x}, ${y})${azimuth(i)}, ${problem}`, 0, (f) => value(f.probes?.[i]?.[problem])]]),
      );
    const velocity = ["u ", "v "].flatMap((name, axis) => probes((probe) => probe?.velocity[axis], name));
    curves(grid, "Elevation", "ζ", KINDS.ratio, probes((probe) => probe?.elevation));
    curves(grid, "Pressure", "p", KINDS.pressure, probes((probe) => probe?.pressure));
    curves(grid, "Velocity", "u, v", KINDS.velocity, velocity);
    curves(grid, "Transverse velocity", "w", KINDS.velocity, probes((probe) => probe?.transverse_velocity));
  },
  Accuracy(grid) {
    for (const [key, title] of [["error_estimate", "Estimated error"], ["checks", "Residuals of identities"]]) {
      const names = [...new Set(finite.flatMap((f) => Object.keys(f[key] ?? {})))];
      const series = names.map((name) => sweep(name.replaceAll("_", " "), (f) => f[key]?.[name]));
      const x = { ...abscissa(), tight: true };
      draw(grid, { title, x, y: { label: "relative", log: true }, series });
    }
  },
};

function drawCurves() {
  finite = results.frequencies.filter((f) => f.omega !== "inf" && (f.heading ?? null) === chosenHeading());
  finite.sort((a, b) => a.omega - b.omega);
  const container = clear(byId("curves"));
  for (const [title, fill] of finite.length ? Object.entries(GROUPS) : []) {
    const [heading, grid] = [element("h3", [title]), element("div", [], "charts")];
    container.append(heading, grid);
    fill(grid);
    if (!grid.children.length) [heading, grid].forEach((node) => node.remove());
  }
  const limit = results.frequencies.find((f) => f.omega === "inf")?.added_mass;
  if (!limit) return;
  const entry = (value, i, j) => {
    const { size } = KINDS.mass(isRotation(results.modes[i]) + isRotation(results.modes[j]));
    return Math.abs(value) < 1e-7 * size ? 0 : plotted(value, { size });
  };
  const rows = limit.map((row, i) => [results.modes[i], ...row.map((value, j) => entry(value, i, j))]);
  const unit = isScaled() ? `over ${KINDS.mass(0).formula}, times 1/L for each ${ROTATION}` : `${units.mass[0]}, times m for each ${ROTATION}`;
  const where = pieces.some(({ name }) => name === "free_surface") ? "at infinite frequency" : "in unbounded fluid";
  byId("limit").replaceChildren(element("h3", [`Added mass ${where}`]), table([unit, ...results.modes], rows));
}

function drawProfiles() {
  const [grid, problem] = [clear(byId("profiles")), byId("problem").value];
  const [arm, amplitude] = isRotation(problem) ? [length(), "rad"] : [1, "m"];
  const chosen = flows
    .map(([omega, name, heading], flow) => ({ omega, name, heading, flow }))
    .filter(({ name, heading }) => name === problem && heading === chosenHeading());
  const chart = (title, boundary, x, symbol, quantity, factor, own) => {
    const points = (flow) => (piece) => [
      ...piece.pressure[flow].map((p, i) => {
        const remark = `at (${shown(piece.x[i], 4)}, ${shown(piece.y[i], 4)})`;
        return [piece[x.key][i], plotted(p.map((part) => part * factor), quantity), remark];
      }),
      null,
    ];
    const series = own.map(({ omega, flow }) => ({
      name: `ω = ${shown(omega ?? "∞", 4)}`,
      points: pieces.filter(({ name }) => name === boundary).flatMap(points(flow)),
    }));
    draw(grid, { title, x: { ...x, tight: true }, y: ordinate(symbol, quantity, true), series });
  };
  const [waving, limits] = [chosen.filter(({ omega }) => omega), chosen.filter(({ omega }) => !omega)];
  for (const boundary of new Set(pieces.map(({ name }) => name))) {
    if (boundary === "free_surface") {
      const elevation = kind(`m per ${amplitude}`, arm, lengths(isRotation(problem)));
      chart("Elevation of the free surface", boundary, { key: "x", label: "x [m]" }, "ζ", elevation, 1 / (rho * g), waving);
      continue;
    }
    const girth = { key: "s", label: "distance along the boundary [m]" };
    const wave = kind(`Pa per ${amplitude}`, rho * g * arm, `ρg${lengths(isRotation(problem))}`);
    const inertia = kind(`Pa per ${amplitude}/s²`, rho * length() * arm, `ρ${lengths(1 + isRotation(problem))}`);
    chart(`Pressure on ${boundary}`, boundary, girth, "p", wave, 1, waving);
    chart(`Pressure of acceleration on ${boundary}`, boundary, girth, "p", inertia, 1, limits);
  }
}

function showFacts() {
  const worst = (key) => {
    const errors = results.frequencies.map((f) => f.error_estimate?.[key]).filter(Number.isFinite);
    return errors.length ? Math.max(...errors).toExponential(0) : null;
  };
  const losses = (key, title, text) =>
    Object.entries(results.settings[key] ?? {}).map(([group, value]) => [`${title}: ${group}`, text(value)]);
  const facts = [
    ["Water depth", results.water_depth === "inf" ? "infinite" : `${shown(results.water_depth)} m`],
    ["Cells", results.mesh.cells],
    ["Order", [...new Set(results.orders)].join(" to ")],
    ["Unknowns", results.unknowns],
    ["Frequencies", results.settings.omega.length],
    ["Headings", headings.length || null],
    ["Spreading", results.settings.spreading ? `cos^${results.settings.spreading}` : null],
    ...losses("porous", "Porous", ([re, im]) => `G = ${re}${im ? ` ${im < 0 ? "−" : "+"} ${Math.abs(im)}i` : ""}`),
    ...losses("reflection", "Wall", (share) => `R = ${share}`),
    ...losses("surface_damping", "Damped surface", (damping) => `ε = ${damping}`),
    ["Estimated error, linear", worst("linear")],
    ["Estimated error, mean force", worst("mean_force")],
    ["Density", `${rho} kg/m³`],
    ["Time", `${shown(results.seconds.total ?? 0, 2)} s`],
  ];
  const fact = ([name, value]) => element("div", [element("dt", [name]), element("dd", [shown(value)])]);
  byId("facts").append(...facts.filter(([, value]) => value !== null).map(fact));
}

function showTables() {
  const tidy = (value) => (Math.abs(value) < 1e-10 ? 0 : value);
  const point = (at) => at && `(${at.map((value) => shown(tidy(value), 4)).join(", ")})`;
  const floats = results.bodies.some((body) => body.floating);
  const header = ["", axisymmetric ? "diameter [m]" : "beam [m]", "draft [m]", `${axisymmetric ? "volume" : "area"} [${typeset(units.displacement)}]`, "centre", "L [m]"];
  if (floats) header.push(`mass [${units.mass[0]}]`, "centre of gravity", "gyration [m]", "GM [m]");
  const row = ({ name, beam, draft, area, volume, centre, length, floating: f }) =>
    [name, beam, draft, tidy(volume ?? area), point(centre), length, f?.mass, point(f?.cog), f?.gyration, f?.metacentric_height];
  if (results.bodies.length) byId("bodies").append(table(header, results.bodies.map((b) => row(b).slice(0, header.length))));
  const corners = results.corners.map((c) => [point([c.x, c.y]), c.angle_deg, c.radius, c.terms]);
  byId("corners").append(table(["place", "fluid angle [°]", "radius [m]", "terms"], corners));
  if (!results.seas) return;
  const line = (name, value) => [name, ...results.seas.map(value)];
  const each = (key, name) => results.modes.map((mode, i) => line(name(mode, i), (sea) => sea[key]?.[i]));
  const load = (mode) => `[${loadUnit(isRotation(mode))}]`;
  const rows = [
    line("heading [°]", (sea) => sea.heading),
    line("share of the energy covered", (sea) => sea.coverage),
    line("share left out, at 90° or more", (sea) => sea.left_out),
    ...each("significant_motion", (mode) => `significant ${mode} [${isRotation(mode) ? "rad" : "m"}]`),
    ...each("significant_excitation", (mode) => `significant excitation in ${mode} ${load(mode)}`),
    ...each("mean_force", (mode) => `mean force in ${mode} ${load(mode)}`),
    line("reflection", (sea) => sea.reflection),
    line("transmission", (sea) => sea.transmission),
    line(`absorbed power [${units.power}]`, (sea) => sea.absorbed_power),
  ].filter((values) => values[1] !== undefined);
  const titles = line("", ({ hs, tp, gamma }) => `Hs ${hs} m, Tp ${tp} s, γ ${gamma}`);
  byId("seas").append(element("h3", ["Irregular seas"]), table(titles, rows));
}

function offer(id, names) {
  byId(id).append(...names.map((name) => element("option", [name])));
  byId(id).parentElement.hidden = names.length < 2;
}

const problems = [...new Set(flows.map(([, name]) => name))];
offer("body", results.bodies.map(({ name }) => name));
offer("heading", headings.map((heading) => `${shown(heading)}°`));
offer("problem", problems);
byId("problem").value = ["floating", "fixed", problems[0]].find((name) => problems.includes(name));
byId("controls").addEventListener("change", () => {
  // Emptying the page would otherwise scroll it.
  const { scrollY } = window;
  drawCurves();
  drawProfiles();
  window.scrollTo({ top: scrollY });
});
byId("profile-controls").addEventListener("change", drawProfiles);
showFacts();
showTables();
drawCurves();
drawProfiles();
