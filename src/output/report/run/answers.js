
// The tables that come first: natural periods, sloshing and seas.

const ANSWER_DIGITS = 4;
/** The amplitudes of more seas than this are folded. */
const SEAS_IN_VIEW = 6;

function showResonances() {
  const container = byId("resonances");
  const period = (omega) => (2 * Math.PI) / omega;
  const naturals = results.natural_frequencies ?? [];
  if (results.frequencies.some((f) => f.floating)) {
    const columns = [
      ["mode that moves most", (it) => it.mode],
      ["heading [°]", (it) => it.heading],
      ["period [s]", (it) => period(it.omega)],
      ["frequency [rad/s]", (it) => it.omega],
      ["damping [% of critical]", (it) => it.damping_ratio && 100 * it.damping_ratio],
    ];
    const [low, high] = extent(settings.omega.filter(Number.isFinite).map(period)).map((it) => shown(it, 3));
    const range = low === high ? `${low} s` : `${low} to ${high} s`;
    const remark = `${naturals.length ? "These are all that lie" : "None lies"} within the periods solved, ${range}.`;
    container.append(element("h2", ["Natural periods"]), ...tableOf(naturals, columns, ANSWER_DIGITS), hint(remark));
  }
  if (results.sloshing_frequencies) {
    const columns = [
      ["mode", (_, i) => i + 1],
      ["waves round the axis", (_, i) => results.sloshing_harmonics?.[i]],
      ["period [s]", period],
      ["frequency [rad/s]", (omega) => omega],
    ];
    const title = results.bodies.length ? "Sloshing, with the bodies held" : "Sloshing";
    container.append(element("h2", [title]), ...tableOf(results.sloshing_frequencies, columns));
  }
}

/** Each amplitude of a sea as [name, key without its statistic, its value in what that key holds]. */
function seaAmplitudes() {
  const byMode = (key, name) => results.modes.map((mode, i) => [name(mode, loadUnit(isRotation(mode))), key, (all) => all[i]]);
  const motions = results.modes.map((mode, i) =>
    isRotation(mode) ? [`${mode} [°]`, "motion", (all) => degrees(all[i])] : [`${mode} [m]`, "motion", (all) => all[i]],
  );
  const lines = (settings.moorings ?? []).map((_, i) => [`tension in line ${i + 1} [${loadUnit(0)}]`, "tension", (all) => all[i]]);
  const parts = Object.keys(settings.parts ?? {}).flatMap((part) =>
    COMPONENTS.map((component, i) => [`${component} on ${part} [${loadUnit(i === 2)}]`, "parts", (all) => all[part]?.[i]]),
  );
  const flow = [
    ["elevation", "m", (probe) => probe.elevation],
    ["pressure", "Pa", (probe) => probe.pressure],
    ["horizontal velocity", "m/s", (probe) => probe.velocity[0]],
    ["vertical velocity", "m/s", (probe) => probe.velocity[1]],
    ["transverse velocity", "m/s", (probe) => probe.transverse_velocity],
  ];
  const probes = (settings.probes ?? []).flatMap((_, i) =>
    flow.map(([name, unit, value]) => [`${name} at ${probeName(i)} [${unit}]`, "probes", (all) => value(all[i])]),
  );
  const restraint = restraintsInBrief() === "none" ? [] : byMode("restraint", (mode, unit) => `restraint in ${mode} [${unit}]`);
  return [...motions, ...lines, ...restraint, ...parts, ...probes, ...byMode("excitation", (mode, unit) => `excitation in ${mode} [${unit}]`)];
}

function showSeas() {
  const { seas } = results;
  if (!seas) return;
  const prefix = (i) => (seas.length > 1 ? `sea ${i + 1}: ` : "");
  const parameters = ({ hs, tp }) => `Hs ${shown(hs, 3)} m, Tp ${shown(tp, 3)} s`;
  const name = (sea, i) => prefix(i) + (sea.spectrum ? `${sea.spectrum}, ${parameters(sea)}` : `${parameters(sea)}, γ ${sea.gamma}`);
  const overview = tableOf(seas, [
    ["sea", name],
    ["heading [°]", (sea) => sea.heading],
    ["transmission", (sea) => sea.transmission],
    ["reflection", (sea) => sea.reflection],
    [`absorbed power [${units.power}]`, (sea) => sea.absorbed_power || null],
    ["efficiency", (sea) => sea.efficiency || null],
    ["share of the energy solved", (sea) => sea.coverage],
    ["share left out, at 90° or more", (sea) => sea.left_out],
  ], ANSWER_DIGITS);

  const filled = (rows) => rows.filter((row) => row.slice(1).some((value) => value !== undefined));
  const pairs = (of) => seas.flatMap((sea, i) => [of(sea, "significant", i), of(sea, "maximum", i)]);
  const amplitudes = seaAmplitudes().map(([title, key, value]) =>
    [title, ...pairs((sea, statistic) => sea[`${statistic}_${key}`] && value(sea[`${statistic}_${key}`]))]);
  const titles = pairs((_, statistic, i) => prefix(i) + (statistic === "maximum" ? "largest" : statistic));
  const byMode = (key, title) => results.modes.map((mode, i) => [title(mode), ...seas.map((sea) => sea[key]?.[i])]);
  const steady = [
    ...byMode("mean_force", (mode) => `mean force in ${mode} [${loadUnit(isRotation(mode))}]`),
    ...byMode("drag_damping", (mode) => `damping for drag in ${mode} [${typeset(units.damping[2 * isRotation(mode)])}]`),
  ];
  const filledTables = (header, rows) => (filled(rows).length ? tables(header, filled(rows), ANSWER_DIGITS) : []);
  let details = [
    ...filledTables(["amplitude", ...titles], amplitudes),
    ...filledTables(["", ...seas.map((_, i) => `sea ${seas.length > 1 ? i + 1 : ""}`.trim())], steady),
  ];
  const meaning = `A significant amplitude is twice the standard deviation. The largest is the most probable one in ${settings.duration ?? 3} h. Neither includes the mean.`;
  if (details.length) details.push(hint(meaning));
  if (seas.length > SEAS_IN_VIEW) details = [element("details", [element("summary", ["Amplitudes and mean forces"]), ...details])];
  const state = results.frequencies.some((f) => f.floating) ? ", floating" : results.bodies.length ? ", held" : "";
  byId("seas").append(element("h2", [`Irregular seas${state}`]), ...overview, ...details);
}
