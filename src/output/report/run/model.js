
// What was solved: the water, the bodies, their restraints and the corners.

function showFacts(container, facts) {
  const fact = ([name, value]) => element("div", [element("dt", [name]), element("dd", [shown(value)])]);
  container.append(...facts.filter(([, value]) => value).map(fact));
}

/** The largest estimate of these kinds. */
function worstError(...keys) {
  const ofWaves = results.frequencies.flatMap((f) => keys.map((key) => f.error_estimate?.[key]));
  const errors = [...ofWaves, keys.includes("sloshing") && results.sloshing_error_estimate].filter(Number.isFinite);
  return errors.length ? extent(errors)[1].toExponential(0) : null;
}

function showConditions() {
  const losses = (key, title, text) => Object.entries(settings[key] ?? {}).map(([group, value]) => [`${title}: ${group}`, text(value)]);
  const side = data("side");
  const floats = results.bodies.some((body) => body.floating);
  showFacts(byId("facts"), [
    ["Water depth", results.water_depth === "inf" ? "infinite" : `${shown(results.water_depth)} m`],
    side ? ["Waves come from", `the ${side}, towards ${side === "left" ? "+x" : "−x"}`] : ["Incident waves", "none"],
    ["Headings", headings.length > 6 ? `${extent(headings).join("° to ")}°` : headings.map((it) => `${shown(it)}°`).join(", ")],
    ["Spreading", settings.spreading && `cos^${settings.spreading}`],
    ["Moorings", floats ? restraintsInBrief() : side && results.bodies.length && "held fixed"],
    ...losses("porous", "Porous", ([re, im]) => `G = ${re}${im ? ` ${im < 0 ? "−" : "+"} ${Math.abs(im)}i` : ""}`),
    ...losses("reflection", "Wall", (share) => `R = ${share}`),
    ...losses("surface_damping", "Damped surface", (damping) => `ε = ${damping}`),
    ["Density", `${rho} kg/m³`],
    ["Estimated error", worstError("linear", "mean_force", "sloshing")],
  ]);
  showFacts(byId("solution"), [
    ["Estimated error, linear", worstError("linear")],
    ["Estimated error, mean force", worstError("mean_force")],
    ["Estimated error, corner strength", worstError("corner_strength")],
    ["Estimated error, sloshing", worstError("sloshing")],
    ["Cells", results.mesh.cells],
    ["Order", [...new Set(results.orders)].join(" to ")],
    ["Unknowns", results.unknowns],
    ["Frequencies", settings.omega?.length],
    ["Time", `${shown(results.seconds.total ?? 0, 2)} s`],
  ]);
}

function showBodies() {
  const name = ["", (body) => body.name];
  const shapes = tableOf(results.bodies, [
    name,
    [axisymmetric ? "diameter [m]" : "beam [m]", (body) => body.beam],
    ["draft [m]", (body) => body.draft],
    [`${axisymmetric ? "volume" : "area"} [${typeset(units.displacement)}]`, (body) => tidy(body.volume ?? body.area)],
    ["centre", (body) => place(body.centre)],
    ["L [m]", (body) => body.length],
  ]);
  const masses = tableOf(results.bodies.filter((body) => body.floating), [
    name,
    [`mass [${units.mass[0]}]`, (body) => body.floating.mass],
    ["centre of gravity", (body) => place(body.floating.cog)],
    ["gyration [m]", (body) => body.floating.gyration],
    ["GM [m]", (body) => body.floating.metacentric_height],
  ]);
  byId("bodies").append(...shapes, ...masses);
  byId("corners").append(...tableOf(results.corners, [
    ["corner", (_, i) => i + 1],
    ["place", (corner) => place([corner.x, corner.y])],
    ["water's angle [°]", (corner) => corner.angle_deg],
    ["exponent m", (corner) => corner.exponent],
    ["radius [m]", (corner) => corner.radius],
    ["terms", (corner) => corner.terms],
  ]));
  byId("corners").parentElement.hidden = !results.corners.length;
}

function showRestraints() {
  const container = byId("restraints");
  container.append(...tableOf(settings.moorings ?? [], [
    ["mooring line", (_, i) => i + 1],
    ["body", (line) => line.body],
    ["fairlead", (line) => place(line.fairlead)],
    ["angle from +x [°]", (line) => line.angle],
    [`stiffness [${loadUnit(0)} per m]`, (line) => line.stiffness],
  ]));
  for (const [key, per] of [["stiffness", "m or rad"], ["damping", "m/s or rad/s"]]) {
    const rows = settings[key]?.map((row, i) => [results.modes[i], ...row]);
    if (rows) container.append(...tables([`extra ${key} [${loadUnit(0)} or ${loadUnit(1)}, per ${per}]`, ...results.modes], rows));
  }
  const named = (mode) => [mode, mode.split(".").at(-1)];
  container.append(...tableOf(results.modes, [
    ["mode", (mode) => mode],
    ["locked", (mode) => (named(mode).some((name) => settings.lock?.includes(name)) ? "yes" : null)],
    ["damping ratio", (mode) => named(mode).map((name) => settings.damping_ratio?.[name]).find(Number.isFinite)],
    [`which is [${typeset(units.damping[0])}; ${ROTATION} ${typeset(units.damping[2])}]`, (_, i) => results.ratio_damping?.[i] || null],
    ["drag coefficient c", (_, i) => settings.drag?.[i]],
  ]));
}
