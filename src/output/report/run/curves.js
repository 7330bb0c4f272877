
// The charts against frequency, from the plots that `plots.rs` has gathered.

const plots = data("plots");

/** A curve that stays below this share of its natural size is zero. */
const VANISHING = 1e-6;
/** A curve of more points than this has no markers, if dashes alone tell the curves apart. */
const MOST_MARKED = 15;

/** Whether the controls choose a plot. */
const isChosen = ({ body, probes, load_case: loadCase }) =>
  (body ?? chosen("body")) === chosen("body") &&
  (probes ?? chosen("probes")) === chosen("probes") &&
  (loadCase ?? byId("problem").value) === byId("problem").value;

/** The abscissa of a plot, and the index and place of each of its points. */
function placesOf({ times, body }) {
  if (times) {
    const x = { label: isScaled() ? "t √(g/L)" : "t [s]", tight: true };
    return { x, places: times.map((time, index) => ({ index, at: time / timeUnit(body) })) };
  }
  const x = abscissa(body);
  return { x, places: waves().map(({ omega, index }) => ({ index, at: x.of(omega) })) };
}

/** A mark at each resonance whose peak the curves miss. That of a motion has the peak's height. */
function resonanceMarks(curves, x, scale) {
  const missed = run.missed_peaks.filter(({ heading }) => heading === chosenHeading());
  return missed.map(({ omega, mode, height }) => {
    const curve = curves.find(({ motion_of: own }) => own === mode);
    if (!curve || height === null || isPhase()) return { x: x.of(omega) };
    const y = plotted(height, scale);
    return { x: x.of(omega), y, curve: curve.name, label: `peak ≈ ${shown(y, 2)}` };
  });
}

/** Draws a plot, and returns the names of the curves that it leaves out for being zero. */
function drawPlot(grid, plot) {
  const { x, places } = placesOf(plot);
  const scale = sized(plot.scale, plot.body);
  const isError = plot.shelf === "accuracy";
  const present = plot.curves.filter(({ values }) => places.some(({ index }) => values[index] !== null));
  const vanishes = ({ values }) => !isError && places.every(({ index }) => Math.hypot(...[values[index]].flat()) <= VANISHING * scale.size);
  const kept = present.every(vanishes) ? [] : present.filter((curve) => !(curve.is_coupling && vanishes(curve)));
  const markers = places.length <= MOST_MARKED || kept.length > STYLES.dashes.length;
  const curves = kept.map(({ name, values }) => ({ name, markers, points: places.map(({ at, index }) => [at, plotted(values[index], scale)]) }));
  const page = plot.probes !== null && run.probes > run.probes_at_once && `probes ${byId("probes").value}`;
  draw(grid, {
    title: plot.title,
    subtitle: subtitleOf(plot.body, plot.state, page),
    x,
    y: isError ? { label: "relative", log: true } : ordinate(plot.symbol, scale, plot.is_complex),
    curves,
    marks: plot.shelf === "floating" ? resonanceMarks(kept, x, scale) : [],
  });
  return present.filter((curve) => !kept.includes(curve)).map(({ name }) => name);
}

/** Draws the chosen plots of one shelf under a heading, and lists the curves that are zero. */
function drawShelf(container, shelf, title) {
  const grid = element("div", [], "charts");
  const vanished = [];
  for (const plot of plots.filter((it) => it.shelf === shelf && isChosen(it))) {
    const names = drawPlot(grid, plot);
    if (names.length) vanished.push(`${plot.title} (${names.join("; ")})`);
  }
  if (!grid.children.length && !vanished.length) return;
  container.append(...(title ? [element("h2", [title])] : []), grid);
  if (grid.querySelector(".mark")) {
    container.append(hint("A dotted line marks a resonance between the frequencies solved, so the curves miss its peak. A ring estimates that peak."));
  }
  if (vanished.length) container.append(hint(`Zero at every frequency, and not drawn: ${vanished.join(", ")}.`));
}

function drawCurves() {
  const [motions, curves, accuracy] = ["motions", "curves", "accuracy"].map((id) => clear(byId(id)));
  const titleOf = (key) => capitalised(run.load_cases.find((loadCase) => loadCase.key === key).state);
  drawShelf(motions, "floating", titleOf("floating"));
  drawShelf(motions, "local", "Parts and probes");
  drawShelf(curves, "held", titleOf("fixed"));
  drawShelf(curves, "forced", "Forced in calm water");
  drawShelf(accuracy, "accuracy", "");
}
