
function offer(id, names) {
  byId(id).append(...names.map((name) => element("option", [name])));
  byId(id).parentElement.hidden = names.length < 2;
}

function drawAll() {
  // Emptying the page would otherwise scroll it.
  const { scrollY } = window;
  drawCurves();
  showLimit();
  drawLocal();
  window.scrollTo({ top: scrollY });
}

const problems = [...new Set(flows.map(([, name]) => name))];
const probeCount = settings.probes?.length ?? 0;
const probeRange = (page) => `${page * PROBES_AT_ONCE + 1} to ${Math.min((page + 1) * PROBES_AT_ONCE, probeCount)} of ${probeCount}`;
offer("body", results.bodies.map(({ name }) => name));
offer("heading", headings.map((heading) => `${shown(heading)}°`));
offer("probes", whole(0, Math.ceil(probeCount / PROBES_AT_ONCE) - 1).map(probeRange));
offer("problem", problems);
byId("problem").value = ["floating", "fixed", problems[0]].find((name) => problems.includes(name));
byId("controls").hidden = !results.frequencies.length;

showConditions();
showResonances();
showSeas();
showBodies();
showRestraints();
drawAll();

byId("controls").addEventListener("change", drawAll);
byId("local-controls").addEventListener("change", drawLocal);
// After Back, a browser may put back the controls' values without any event.
const controlValues = () => [...document.querySelectorAll("select, input")].map((it) => `${it.value} ${it.checked}`).join();
const valuesAtFirst = controlValues();
window.addEventListener("pageshow", () => setTimeout(() => controlValues() === valuesAtFirst || drawAll()));
