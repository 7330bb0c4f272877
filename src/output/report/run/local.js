
// The flow along the boundary and at its corners, in one load case.

const [flows, pieces] = data("profiles");

/** One chart of the pressure on a boundary, times `factor`, with a curve for each of these flows. */
function drawProfile(grid, loadCase, { title, boundary, x, symbol, scale, factor = 1 }, some) {
  const quantity = sized(scale, loadCase.body);
  const pointsOf = (piece, flow) =>
    piece.pressure[flow].map((pressure, i) => {
      const remark = `at (${shown(piece.x[i], 4)}, ${shown(piece.y[i], 4)})`;
      return [piece[x.key][i], plotted(pressure.map((part) => part * factor), quantity), remark];
    });
  const curves = some.map(({ omega, index }) => ({
    name: omega ? `ω = ${shown(omega, 4)} rad/s` : "ω = ∞",
    points: pieces.filter(({ name }) => name === boundary).flatMap((piece) => [...pointsOf(piece, index), null]),
    markers: some.length > STYLES.dashes.length,
  }));
  const subtitle = subtitleOf(loadCase.body, loadCase.state);
  draw(grid, { title, subtitle, x: { ...x, tight: true }, y: ordinate(symbol, quantity, true), curves });
}

function drawProfiles(loadCase) {
  const grid = element("div", [], "charts");
  const own = flows.map((flow, index) => ({ ...flow, index })).filter((flow) => flow.load_case === loadCase.key && flow.heading === chosenHeading());
  const waving = own.filter(({ omega }) => omega);
  const limits = own.filter(({ omega }) => !omega);
  for (const [boundary, isSurface] of new Map(pieces.map((piece) => [piece.name, piece.is_surface]))) {
    if (isSurface) {
      const chart = { title: "Elevation of the free surface", boundary, x: { key: "x", label: "x [m]" }, symbol: "ζ" };
      drawProfile(grid, loadCase, { ...chart, scale: loadCase.elevation, factor: 1 / (rho * g) }, waving);
      continue;
    }
    const chart = { boundary, x: { key: "s", label: "distance along the boundary [m]" }, symbol: "p" };
    drawProfile(grid, loadCase, { ...chart, title: `Pressure on ${boundary}`, scale: loadCase.pressure }, waving);
    drawProfile(grid, loadCase, { ...chart, title: `Pressure of acceleration on ${boundary}`, scale: loadCase.inertia }, limits);
  }
  const remark = `Profiles are at ${own.length} of the ${run.frequencies} frequencies; --fields chooses which.`;
  byId("profiles").replaceChildren(grid, ...(own.length < run.frequencies ? [hint(remark)] : []));
}

function drawStrengths() {
  const container = clear(byId("strengths"));
  drawShelf(container, "corners", "");
  if (container.children.length) container.append(hint("Near a corner the potential has the term K r^m cos mθ."));
  if (run.mild_corners) container.append(hint(`The ${run.mild_corners} corners with m of ${run.sharp_below} or more are only in corner_strength.csv.`));
}

function drawLocal() {
  const loadCase = run.load_cases.find(({ key }) => key === byId("problem").value);
  byId("local").hidden = !loadCase;
  if (!loadCase) return;
  drawProfiles(loadCase);
  drawStrengths();
}
