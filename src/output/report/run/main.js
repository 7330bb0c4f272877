
const pageTables = data("tables");
/** The significant digits of the answers at the top of the page. */
const ANSWER_DIGITS = 4;

function offer(id, names) {
  byId(id).append(...names.map((name) => element("option", [name])));
  byId(id).parentElement.hidden = names.length < 2;
}

function showFacts(container, facts) {
  container.append(...facts.map(([name, text]) => element("div", [element("dt", [name]), element("dd", [text])])));
}

function showSections(id, sections, digits = 6) {
  byId(id).replaceChildren(...sections.map((section) => sectionOf(section, (header, rows) => tables(header, rows, digits))));
}

/** A print has no controls, so it says what they had chosen. */
function describeChoice() {
  const names = { body: "body", heading: "heading", probes: "probes", problem: "profiles and strengths of the load case" };
  const several = Object.entries(names).filter(([id]) => byId(id).length > 1);
  const choices = several.map(([id, words]) => `${words} ${byId(id).value}`);
  byId("choice").textContent = choices.length ? `These charts show only: ${choices.join("; ")}. The report on a screen has the others.` : "";
  byId("range-unit").textContent = isAgainstPeriod() ? "s" : "rad/s";
}

/** Draws part of the page anew. Emptying it would otherwise scroll the page. */
function redrawing(...steps) {
  const { scrollY } = window;
  for (const step of [...steps, describeChoice, keepKeysInView]) step();
  window.scrollTo({ top: scrollY });
}

const showLimit = () => showSections("limit", isScaled() ? pageTables.scaled_limit : pageTables.limit);
const drawAll = () => redrawing(drawCurves, showLimit, drawLocal);

const loadCases = [...new Set(flows.map((flow) => flow.load_case))];
const probeRange = (page) => `${page * run.probes_at_once + 1} to ${Math.min((page + 1) * run.probes_at_once, run.probes)} of ${run.probes}`;
offer("body", run.bodies.map(({ name }) => name));
offer("heading", headings.map((heading) => `${shown(heading)}°`));
offer("probes", whole(0, Math.ceil(run.probes / run.probes_at_once) - 1).map(probeRange));
offer("problem", loadCases);
byId("problem").value = ["floating", "fixed", loadCases[0]].find((name) => loadCases.includes(name));
byId("controls").hidden = !run.waves.length;

showFacts(byId("facts"), pageTables.facts);
showFacts(byId("solution"), data("solution"));
for (const id of ["resonances", "seas"]) showSections(id, pageTables[id], ANSWER_DIGITS);
for (const id of ["bodies", "restraints", "corners"]) showSections(id, pageTables[id]);
drawAll();

// A range of frequencies means nothing as one of periods.
byId("abscissa").addEventListener("change", () => ["from", "to"].forEach((id) => (byId(id).value = "")));
byId("controls").addEventListener("change", drawAll);
byId("controls").addEventListener("submit", (event) => event.preventDefault());
byId("local-controls").addEventListener("change", () => redrawing(drawLocal));
// After Back, a browser may put back the controls' values without any event.
const controlValues = () => [...document.querySelectorAll("select, input")].map((it) => `${it.value} ${it.checked}`).join();
const valuesAtFirst = controlValues();
window.addEventListener("pageshow", () => setTimeout(() => controlValues() === valuesAtFirst || drawAll()));
