
// The flow along the boundary and at its corners, in one load case.

/** Above this exponent a corner is mild, as the joints of a faceted curve are. */
const SHARP_BELOW = 0.9;

function loadCaseOf(problem) {
  if (problem === "floating") return subtitleOf(allBodies(), "floating in waves");
  if (problem === "fixed") return subtitleOf(allBodies(), results.bodies.length ? "held in waves" : "in waves");
  const [mode, body = thisBody()] = problem.split(".").reverse();
  return subtitleOf(body, `forced in ${mode}`);
}

function drawProfiles(problem) {
  const [grid, rotation] = [element("div", [], "charts"), isRotation(problem)];
  const [arm, amplitude] = rotation ? [length(), "rad"] : [1, "m"];
  const own = flows
    .map(([omega, name, heading], flow) => ({ omega, name, heading, flow }))
    .filter(({ name, heading }) => name === problem && heading === chosenHeading());
  const chart = (title, boundary, x, symbol, quantity, factor, some) => {
    const points = (flow) => (piece) => [
      ...piece.pressure[flow].map((p, i) => {
        const remark = `at ${place([piece.x[i], piece.y[i]])}`;
        return [piece[x.key][i], plotted(p.map((part) => part * factor), quantity), remark];
      }),
      null,
    ];
    const series = some.map(({ omega, flow }) => ({
      name: omega ? `ω = ${shown(omega, 4)} rad/s` : "ω = ∞",
      points: pieces.filter(({ name }) => name === boundary).flatMap(points(flow)),
      markers: some.length > STYLES.dashes.length,
    }));
    draw(grid, { title, subtitle: loadCaseOf(problem), x: { ...x, tight: true }, y: ordinate(symbol, quantity, true), series });
  };
  const [waving, limits] = [own.filter(({ omega }) => omega), own.filter(({ omega }) => !omega)];
  for (const boundary of new Set(pieces.map(({ name }) => name))) {
    if (boundary === "free_surface") {
      const elevation = kind(`m per ${amplitude}`, arm, lengths(rotation));
      chart("Elevation of the free surface", boundary, { key: "x", label: "x [m]" }, "ζ", elevation, 1 / (rho * g), waving);
      continue;
    }
    const girth = { key: "s", label: "distance along the boundary [m]" };
    const wave = kind(`Pa per ${amplitude}`, rho * g * arm, `ρg${lengths(rotation)}`);
    const inertia = kind(`Pa per ${amplitude}/s²`, rho * length() * arm, `ρ${lengths(1 + rotation)}`);
    chart(`Pressure on ${boundary}`, boundary, girth, "p", wave, 1, waving);
    chart(`Pressure of acceleration on ${boundary}`, boundary, girth, "p", inertia, 1, limits);
  }
  const count = settings.omega.length;
  const remarks = own.length < count ? [hint(`Profiles are at ${own.length} of the ${count} frequencies; --fields chooses which.`)] : [];
  byId("profiles").replaceChildren(grid, ...remarks);
}

function drawStrengths(problem) {
  const container = clear(byId("strengths"));
  const singular = results.corners.filter(({ exponent }) => exponent < 1).map((corner, index) => ({ ...corner, index }));
  const sharp = singular.filter(({ exponent }) => exponent < SHARP_BELOW);
  if (!singular.length) return;
  const [group, rotation] = [new Group(container, ""), isRotation(problem)];
  const strength = ({ index }, f) => f.corner_strength?.[problem]?.[index];
  // A strength's unit depends on the exponent, so each exponent has its chart.
  const rounded = ({ exponent }) => Number(exponent.toFixed(3));
  for (const m of new Set(sharp.map(rounded))) {
    const size = Math.sqrt(g / length()) * length() ** (1 + rotation - m);
    const quantity = kind(`m^${shown(2 - m)}/s per ${rotation ? "rad" : "m"}`, size, `(√(g/L) L^${shown(1 + rotation - m)})`);
    const entries = sharp.filter((corner) => rounded(corner) === m).map((it) => [place([it.x, it.y]), 0, (f) => strength(it, f)]);
    group.add(`Strength of corners with m = ${m}`, loadCaseOf(problem), "K", () => quantity, entries);
  }
  group.show();
  const limit = results.frequencies.find((f) => f.omega === "inf" && f.corner_strength?.[problem]);
  if (limit && sharp.length) {
    const columns = [["corner", (it) => place([it.x, it.y])], ["exponent m", (it) => it.exponent], ["strength K", (it) => tidy(strength(it, limit)[0])]];
    const title = `Strengths ${limitName()}, per unit velocity: ${loadCaseOf(problem)}`;
    container.append(element("h3", [title]), ...tableOf(sharp, columns));
  }
  const mild = singular.length - sharp.length;
  const others = mild ? ` The ${mild} corners with m of ${SHARP_BELOW} or more are only in corner_strength.csv.` : "";
  container.append(hint(`Near a corner the potential has the term K r^m cos mθ.${others}`));
}

function drawLocal() {
  const problem = byId("problem").value;
  byId("local").hidden = !problem;
  if (!problem) return;
  drawProfiles(problem);
  drawStrengths(problem);
}
