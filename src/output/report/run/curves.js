
// The charts against frequency.

/** So many probes are drawn at a time. A control chooses which. */
const PROBES_AT_ONCE = 8;

/** Charts under one heading, which remember the curves that they leave out. */
class Group {
  constructor(container, title) {
    Object.assign(this, { container, title, waves: waves(), grid: element("div", [], "charts"), vanished: [] });
  }

  has(value) {
    return this.waves.some((f) => (value(f) ?? null) !== null);
  }

  vanishes(value, { size }) {
    return !this.waves.some((f) => Math.hypot(...[value(f)].flat()) > 1e-6 * size);
  }

  sweep(name, value, count) {
    const { of } = abscissa();
    const points = this.waves.map((f) => [of(f.omega), value(f)]);
    // Dashes alone tell a few curves apart.
    return { name, points, markers: points.length <= 15 || count > STYLES.dashes.length };
  }

  /** One chart for each unit among the entries, which are [name, arms, value at a wave]. */
  add(title, subtitle, symbol, kindOf, entries) {
    const x = { ...abscissa(), tight: true };
    for (const arms of [0, 1, 2]) {
      const [own, quantity] = [entries.filter((entry) => entry[1] === arms && this.has(entry[2])), kindOf(arms)];
      if (own.every(([, , value]) => this.vanishes(value, quantity))) {
        this.leaveOut(title, own);
        continue;
      }
      const isComplex = own.some(([, , value]) => Array.isArray(value(this.waves[0])));
      const series = own.map(([name, , value]) => this.sweep(name, (f) => plotted(value(f), quantity), own.length));
      const only = own.length === 1 && entries.length > 1 ? own[0][0] : arms && (symbol === "F" ? "moments" : `with ${ROTATION}`);
      draw(this.grid, { title: only ? `${title}: ${only}` : title, subtitle, x, y: ordinate(symbol, quantity, isComplex), series });
    }
  }

  leaveOut(title, entries) {
    if (entries.length) this.vanished.push(`${title} (${entries.map(([name]) => name).join("; ")})`);
  }

  /** The chosen body's rows of a symmetric matrix, but for the couplings that vanish. */
  addMatrix(title, subtitle, symbol, kindOf, key) {
    const [first, kept, zero] = [3 * chosen("body"), [], []];
    results.modes.forEach((other, j) => {
      MODES.forEach((mode, i) => {
        const [isOwn, arms] = [j >= first && j < first + 3, isRotation(mode) + isRotation(other)];
        const value = (f) => f[key]?.[first + i]?.[j];
        const coupling = [`${mode}–${isOwn ? MODES[j - first] : other}`, arms, value];
        if (j === first + i) kept.push([mode, arms, value]);
        else if (!isOwn || j > first + i) (this.vanishes(value, kindOf(arms)) ? zero : kept).push(coupling);
      });
    });
    this.add(title, subtitle, symbol, kindOf, kept);
    this.leaveOut(title, zero.filter(([, , value]) => this.has(value)));
  }

  show() {
    const { container, title, grid, vanished } = this;
    if (!grid.children.length && !vanished.length) return;
    container.append(...(title ? [element("h2", [title])] : []), grid);
    if (vanished.length) container.append(hint(`Zero at every frequency, and not drawn: ${vanished.join(", ")}.`));
  }
}

/** The entries of a vector in the order of the modes, for the chosen body. */
const triple = (names, vector, first = 3 * chosen("body")) =>
  names.map((name, i) => [name, Number(i === 2), (f) => vector(f)?.[first + i]]);

/** What becomes of the incident wave, with the bodies held or floating. */
function addFarWaves(group, loadCase, source) {
  const [subtitle, share] = [subtitleOf(allBodies(), loadCase), (key) => [key, 0, (f) => source(f)?.[key]]];
  group.add("Reflection and transmission", subtitle, "R, T", KINDS.ratio, ["reflection", "transmission"].map(share));
  group.add("Power taken by the losses", subtitle, "share", KINDS.ratio, [share("dissipation")]);
}

function addFloating(group) {
  // With drag, the response to a metre of amplitude depends on the amplitude.
  const loadCase = `floating in waves${settings.drag ? ` of amplitude ${settings.amplitude ?? 1} m` : ""}`;
  const [own, all] = [thisBody(), allBodies()].map((whose) => subtitleOf(whose, loadCase));
  group.add("Motion", own, "ξ", KINDS.motion, triple(MODES, (f) => f.floating?.rao));
  const lines = (settings.moorings ?? []).map((_, i) => [`line ${i + 1}`, 0, (f) => f.floating?.tension?.[i]]);
  group.add("Tension in the mooring lines", all, "T", KINDS.load, lines);
  addFarWaves(group, loadCase, (f) => f.floating);
  if (group.waves.some((f) => f.floating?.absorbed_power)) {
    group.add("Absorbed power", all, "P", KINDS.power, [["power", 0, (f) => f.floating.absorbed_power]]);
    group.add("Share of the wave's power", all, "share", KINDS.ratio, [["absorbed", 0, (f) => f.floating.efficiency]]);
  }
  if (restraintsInBrief() !== "none") {
    group.add("Load from the restraints", own, "F", KINDS.load, triple(MODES, (f) => f.floating?.restraint));
  }
  group.add("Mean force", own, "F", KINDS.mean, triple(COMPONENTS, (f) => f.floating?.mean_force));
  const drag = triple(MODES, (f) => f.floating?.drag_damping).map(([mode, arms, value]) => [mode, 2 * arms, value]);
  group.add("Damping that stands for drag", own, "B", KINDS.damping, drag);
}

function addHeld(group) {
  const loadCase = results.bodies.length ? "held in waves" : "in waves";
  const own = subtitleOf(thisBody(), loadCase);
  group.add("Excitation", own, "X", KINDS.load, triple(MODES, (f) => f.excitation));
  addFarWaves(group, loadCase, (f) => f);
  group.add("Mean force", own, "F", KINDS.mean, triple(COMPONENTS, (f) => f.mean_force?.fixed));
  group.add("Froude–Krylov part", own, "X", KINDS.load, triple(MODES, (f) => f.froude_krylov));
  group.add("Diffraction part", own, "X", KINDS.load, triple(MODES, (f) => f.diffraction));
}

function addForced(group) {
  const own = subtitleOf(thisBody(), "forced in calm water");
  group.addMatrix("Added mass", own, "A", KINDS.mass, "added_mass");
  group.addMatrix("Damping", own, "B", KINDS.damping, "damping");
  const entries = (i) => {
    const force = (f) => f.mean_force?.[results.modes[3 * chosen("body") + i]];
    return triple(COMPONENTS.map((component) => `${component} in ${MODES[i]}`), force);
  };
  group.add(`Mean force in ${HORIZONTAL} or heave`, own, "F", KINDS.mean, [...entries(0), ...entries(1)]);
  group.add(`Mean force in ${ROTATION}`, own, "F", KINDS.meanOfRotation, entries(2));
  addRetardation(group.grid, own);
}

/** The chosen body's diagonal entries, if the functions were exported. */
function addRetardation(grid, subtitle) {
  const [times, ...functions] = data("retardation");
  const time = isScaled() ? Math.sqrt(length() / g) : 1;
  const x = { label: isScaled() ? "t √(g/L)" : "t [s]", tight: true };
  for (const modes of times ? [[0, 1], [2]] : []) {
    const quantity = KINDS.retardation(modes[0]);
    const points = (i) => functions[3 * chosen("body") + i].map((value, row) => [times[row] / time, plotted(value, quantity)]);
    const series = modes.map((i) => ({ name: MODES[i], points: points(i) }));
    const title = `Retardation function${modes[0] ? `: ${ROTATION}` : ""}`;
    draw(grid, { title, subtitle, x, y: ordinate("K", quantity, false), series });
  }
}

function addPartsAndProbes(group) {
  const loadCases = results.bodies.some((body) => body.floating) ? "fixed and floating in waves" : "fixed in waves";
  const inWaves = (entries) => ["fixed", "floating"].flatMap(entries);
  for (const part of Object.keys(settings.parts ?? {})) {
    const loads = (problem) => triple(COMPONENTS.map((c) => `${c}, ${problem}`), (f) => f.parts?.[part]?.[problem], 0);
    group.add(`Load on ${part}`, subtitleOf(allBodies(), loadCases), "F", KINDS.load, inWaves(loads));
  }
  const [count, first] = [settings.probes?.length ?? 0, PROBES_AT_ONCE * chosen("probes")];
  const indices = whole(first, Math.min(first + PROBES_AT_ONCE, count) - 1);
  const subtitle = subtitleOf(allBodies(), loadCases, count > PROBES_AT_ONCE && `probes ${byId("probes").value}`);
  const probes = (value) =>
    indices.flatMap((i) => inWaves((problem) => [[`${probeName(i)}, ${problem}`, 0, (f) => value(f.probes?.[i]?.[problem])]]));
  group.add("Elevation", subtitle, "ζ", KINDS.ratio, probes((probe) => probe?.elevation));
  group.add("Pressure", subtitle, "p", KINDS.pressure, probes((probe) => probe?.pressure));
  group.add("Horizontal velocity", subtitle, "u", KINDS.velocity, probes((probe) => probe?.velocity[0]));
  group.add("Vertical velocity", subtitle, "v", KINDS.velocity, probes((probe) => probe?.velocity[1]));
  group.add("Transverse velocity", subtitle, "w", KINDS.velocity, probes((probe) => probe?.transverse_velocity));
}

function addAccuracy(group) {
  for (const [key, title] of [["error_estimate", "Estimated error"], ["checks", "Residuals of identities"]]) {
    const names = [...new Set(group.waves.flatMap((f) => Object.keys(f[key] ?? {})))];
    const series = names.map((name) => group.sweep(name.replaceAll("_", " "), (f) => f[key]?.[name], names.length));
    const [subtitle, x] = [subtitleOf(allBodies(), "all load cases"), { ...abscissa(), tight: true }];
    draw(group.grid, { title, subtitle, x, y: { label: "relative", log: true }, series });
  }
}

function drawCurves() {
  const [motions, curves, accuracy] = ["motions", "curves", "accuracy"].map((id) => clear(byId(id)));
  const groups = [
    [motions, "Floating in waves", addFloating],
    [motions, "Parts and probes", addPartsAndProbes],
    [curves, results.bodies.length ? "Held in waves" : "In waves", addHeld],
    [curves, "Forced in calm water", addForced],
    [accuracy, "", addAccuracy],
  ];
  for (const [container, title, add] of waves().length ? groups : []) {
    const group = new Group(container, title);
    add(group);
    group.show();
  }
}

function showLimit() {
  const limit = results.frequencies.find((f) => f.omega === "inf")?.added_mass;
  if (!limit) return;
  const entry = (value, i, j) => {
    const { size } = KINDS.mass(isRotation(results.modes[i]) + isRotation(results.modes[j]));
    return Math.abs(value) < 1e-7 * size ? 0 : plotted(value, { size });
  };
  const rows = limit.map((row, i) => [results.modes[i], ...row.map((value, j) => entry(value, i, j))]);
  const unit = isScaled() ? `over ${KINDS.mass(0).formula}, times 1/L for each ${ROTATION}` : `${units.mass[0]}, times m for each ${ROTATION}`;
  byId("limit").replaceChildren(element("h2", [`Added mass ${limitName()}`]), ...tables([unit, ...results.modes], rows));
}
