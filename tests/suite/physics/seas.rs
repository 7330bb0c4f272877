//! Irregular seas: their statistics, measured spectra, and what the terminal says of them.

use std::f64::consts::{PI, TAU};

use serde_json::Value;
use xfem::results::{Complex64, Frequency, Results};
use xfem::{Case, Sea, Settings};

use crate::support::afloat::{SCENES, Scene};
use crate::support::common::{Scratch, number, repository};
use crate::support::sketch::Sketch;
use crate::support::solving::{DENSITY, GRAVITY, assert_near};
use crate::support::solving::{diagonal, floating, has_warning};

const HS: f64 = 0.4;
const TP: f64 = 3.5;

/// In m²·s/rad, with a γ of 3.3.
fn jonswap(omega: f64) -> f64 {
    let shape = |ratio: f64| {
        let width = if ratio < 1.0 { 0.07 } else { 0.09 };
        let peak = (-0.5 * ((ratio - 1.0) / width).powi(2)).exp();
        ratio.powi(-5) * (-1.25 * ratio.powi(-4)).exp() * 3.3f64.powf(peak)
    };
    /// Of that shape, from 0 to infinity.
    const AREA: f64 = 0.304_990;
    HS * HS / 16.0 * shape(omega * TP / TAU) * TP / (TAU * AREA)
}

const STEP: f64 = 0.02;

fn in_a_sea(scene: Scene, settings: &mut Settings) {
    settings.omega = (40..=300).map(|step| STEP * f64::from(step)).collect();
    (settings.seas, settings.moorings) = (vec![Sea::new(HS, TP)], scene.moorings());
    settings.damping = diagonal(&vec![300.0; scene.modes()]);
    settings.probes = vec![[2.5, 0.0], [0.25, -1.75]];
    settings
        .parts
        .insert(if scene == Scene::Twins { "body_1" } else { "body" }.into(), [0.0, -1.0]);
}

type Transfer<'a> = &'a dyn Fn(&Frequency) -> Complex64;

/// ∫ ωⁿ |transfer|² S dω.
fn moment(results: &Results, n: i32, transfer: Transfer) -> f64 {
    let term =
        |it: &Frequency| STEP * it.omega.powi(n) * transfer(it).norm_sqr() * jonswap(it.omega);
    let all = &results.frequencies;
    all.iter().map(term).sum::<f64>() - 0.5 * (term(&all[0]) + term(&all[all.len() - 1]))
}

#[test]
fn amplitudes_follow_from_the_moments_of_each_response() {
    for scene in SCENES {
        let results = scene.solve(|settings| {
            in_a_sea(scene, settings);
            settings.duration = Some(0.5);
        });
        let (sea, part) = (&results.seas[0], results.settings.parts.keys().next().unwrap());
        let (significant, maximum) = (&sea.significant_probes, &sea.maximum_probes);
        let band = sea.wave_frequency.as_ref().unwrap();
        let quantities: [([f64; 2], Transfer); 7] = [
            ([band.significant_motion[2], band.maximum_motion[2]], &|it| floating(it).rao[2]),
            ([sea.significant_excitation[0], sea.maximum_excitation[0]], &|it| it.excitation[0]),
            ([band.significant_restraint[1], band.maximum_restraint[1]], &|it| {
                floating(it).restraint[1]
            }),
            ([band.significant_tension[1], band.maximum_tension[1]], &|it| floating(it).tension[1]),
            ([sea.significant_parts[part][2], sea.maximum_parts[part][2]], &|it| {
                it.parts[part]["floating"][2]
            }),
            ([significant, maximum].map(|it| it[0].elevation.unwrap()), &|it| {
                it.probes[0]["floating"].elevation.unwrap()
            }),
            ([significant, maximum].map(|it| it[1].velocity[1]), &|it| {
                it.probes[1]["floating"].velocity[1]
            }),
        ];
        for ([significant, maximum], transfer) in quantities {
            let [m0, m2] = [0, 2].map(|n| moment(&results, n, transfer));
            assert_near(significant / m0.sqrt(), 2.0, 1e-4);
            // Rice: the level that is crossed upwards once in the duration, on average.
            let crossings = 1800.0 * (m2 / m0).sqrt() / TAU * (-0.5 * maximum * maximum / m0).exp();
            assert_near(crossings, 1.0, 1e-3);
        }
    }
}

#[test]
fn a_seas_efficiency_is_its_power_absorbed_over_its_flux_of_energy() {
    for (scene, width) in [
        (Scene::Section, 1.0),
        (Scene::Oblique, 35f64.to_radians().cos()),
        (Scene::Revolution, 2.0),
    ] {
        let results = scene.solve(|settings| in_a_sea(scene, settings));
        let group_velocity = |entry: &Frequency| {
            let k = entry.wavenumber.unwrap();
            0.5 * entry.omega / k * (1.0 + 5.0 * k / (5.0 * k).sinh())
        };
        let flux =
            DENSITY * GRAVITY * width * moment(&results, 0, &|it| group_velocity(it).sqrt().into());
        let of_mode = |mode: usize| 300.0 * moment(&results, 2, &|it| floating(it).rao[mode]);
        assert_near(
            results.seas[0].efficiency.unwrap(),
            (0..3).map(of_mode).sum::<f64>() / flux,
            1e-9,
        );
    }
}

#[test]
fn in_a_sea_one_linear_damping_spends_the_power_of_the_drag() {
    for scene in SCENES {
        let drag = &[800.0, 1500.0, 600.0, 0.0, 900.0, 400.0][..scene.modes()];
        // Without lines there is no slow drift, whose velocity the drag would meet too.
        let in_a_sea = |scene, settings: &mut Settings| {
            in_a_sea(scene, settings);
            settings.moorings.clear();
        };
        let with_drag = scene.solve(|settings| {
            in_a_sea(scene, settings);
            settings.drag = drag.into();
        });
        let sea = &with_drag.seas[0];
        let linear = scene.solve(|settings| {
            in_a_sea(scene, settings);
            (0..scene.modes())
                .for_each(|mode| settings.damping[mode][mode] += sea.drag_damping[mode]);
        });
        for (mode, (drag, damping)) in drag.iter().zip(&sea.drag_damping).enumerate() {
            let deviation = moment(&linear, 2, &|it| floating(it).rao[mode]).sqrt();
            // The mean of |u|³ over a Gaussian.
            let at = |step: i32| 0.01 * f64::from(step);
            let cubes = (-800..=800).map(at).map(|z| 0.01 * z.abs().powi(3) * (-0.5 * z * z).exp());
            let power = drag * deviation.powi(3) * cubes.sum::<f64>() / (2.0 * PI).sqrt();
            assert_near(damping * deviation.powi(2), power, 1e-5 * power);
        }
        let alike = &linear.seas[0];
        for (found, wanted) in [
            (sea.mean_force[0], alike.mean_force[0]),
            (sea.maximum_motion[0], alike.maximum_motion[0]),
            (sea.significant_probes[1].pressure, alike.significant_probes[1].pressure),
            (sea.transmission.unwrap_or(1.0), alike.transmission.unwrap_or(1.0)),
        ] {
            assert_near(found / wanted, 1.0, 1e-8);
        }
    }
}

/// Every amplitude of one sea against the other's.
#[track_caller]
fn assert_same_numbers(found: &Value, wanted: &Value, tolerance: f64) {
    match wanted {
        Value::Object(fields) => {
            let results = fields
                .iter()
                .filter(|(key, _)| !["gamma", "tp", "mean_force"].contains(&key.as_str()));
            results.for_each(|(key, value)| assert_same_numbers(&found[key], value, tolerance));
        }
        Value::Array(items) => {
            items
                .iter()
                .enumerate()
                .for_each(|(i, item)| assert_same_numbers(&found[i], item, tolerance));
        }
        Value::String(_) => assert_eq!(found, wanted),
        _ => assert_near(number(found), number(wanted), tolerance * number(wanted).abs()),
    }
}

const MOORED: &str = "--mass auto --cog 0,-0.6 --gyration 0.6 --damping-ratio roll=5% --drag 500,500,0 \
    --mooring -1,-1,210,3e3 --mooring 1,-1,-20,2e3 --part body=0,-1 --probe 2.5,0 --probe 0.25,-1.75 --fields none";

fn with_barge_and_table() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("barge.msh", Sketch::barge().to_msh());
    let row = |step: i32| 0.005 * f64::from(step);
    let rows = (20..=400).map(row).map(|f| format!("{f:.3},{:.6e}\n", TAU * jonswap(TAU * f)));
    scratch.write("site/sea.csv", format!("f [Hz],S [m^2/Hz]\n{}", rows.collect::<String>()));
    scratch
}

#[test]
fn a_table_of_jonswap_gives_what_the_formula_gives() {
    let scratch = with_barge_and_table();
    for waves in ["", "--omega 0.8:6:105 --heading 20 --spreading 40"] {
        let sea = |sea: &str| {
            let options = format!("{MOORED} --order 4 --no-estimate --json {waves} {sea}");
            scratch.run("solve", "barge.msh", &options).succeeds().json()["seas"][0].take()
        };
        let table = sea("--spectrum site/sea.csv");
        let formula = sea(&format!("--sea {HS},{TP}"));
        assert_same_numbers(&table, &formula, 5e-3);
        // The mean moment nearly cancels, so it is measured as the error estimate measures it.
        let mean = |sea: &Value| [0, 1, 2].map(|component| number(&sea["mean_force"][component]));
        let size = mean(&formula).into_iter().map(f64::abs).fold(0.0, f64::max);
        (0..3).for_each(|i| assert_near(mean(&table)[i], mean(&formula)[i], 5e-3 * size));
        assert!(table["spectrum"] == "sea.csv" && table.get("gamma").is_none());
    }
}

#[test]
fn a_spectrum_is_found_beside_its_case_file_and_kept_in_the_results() {
    let scratch = with_barge_and_table();
    let clean = scratch.read("site/sea.csv");
    let saved = format!("\u{FEFF}Boje 7;\n\n{}", clean.replace(',', ";").replace('.', ","));
    scratch.write("site/boje.csv", saved.replace('\n', "\r\n"));
    scratch.write(
        "site/case.toml",
        "input = '../barge.msh'\nomega = '1:5:41'\norder = 2\nmass = 'auto'\nduration = 1\n\
         spectra = ['sea.csv', 'boje.csv']\ndamping_ratio = { heave = 0.1 }\n\
         [[moorings]]\nfairlead = [-1, -1]\nangle = 210\nstiffness = 3e3\n",
    );
    scratch.run("solve", "site/case.toml", "--out out --fields none").succeeds();
    let results = Results::read(scratch.path("out/results.json")).unwrap();
    assert_eq!(results.seas[0].maximum_tension, results.seas[1].maximum_tension);
    let opened = Case::open(scratch.path("site/case.toml")).unwrap().settings;
    assert_eq!(opened.spectra[1].density, results.settings.spectra[1].density);

    let row = &scratch.csv("out/seas.csv")[1];
    assert_eq!(
        (&*row["spectrum"], row["maximum_tension.line_1 [N/m]"].parse()),
        ("boje.csv", Ok(results.seas[1].maximum_tension[0]))
    );
    let natural = &scratch.csv("out/natural_frequencies.csv")[0];
    assert_eq!(natural["omega [rad/s]"].parse(), Ok(results.natural_frequencies[0].omega));
    let report = scratch.read("out/report.html");
    for flag in [
        "--mooring -1,-1,210,3000",
        "--spectrum site/boje.csv",
        "--damping-ratio heave=0.1",
        "--duration 1",
    ] {
        assert!(report.contains(flag), "{flag}");
    }

    scratch.write("bare.csv", clean.split_once('\n').unwrap().1);
    let said =
        scratch.run("solve", "barge.msh", "--spectrum bare.csv").fails(1, "spectrum-unit-unknown");
    assert!(said.stderr.contains("bare.csv: it has no header"), "{}", said.stderr);
}

#[test]
fn the_default_frequencies_cover_a_sea_that_the_cells_as_drawn_do_not() {
    let mut case = Case::open(repository("tests/data/coarse.msh")).unwrap();
    (case.settings.seas, case.settings.tolerance) = (vec![Sea::new(0.3, 2.5)], Some(1e-3));
    let results = case.analysis(&mut Default::default()).unwrap().run().unwrap().results;
    assert!(results.seas[0].coverage > 0.99, "{}", results.seas[0].coverage);
    assert_eq!(results.warnings, []);
}

#[test]
fn the_default_frequencies_integrate_a_narrow_resonance() {
    let roll = |omega: Vec<f64>| {
        let results =
            Scene::Section.solve(|it| (it.omega, it.seas) = (omega, vec![Sea::new(HS, TP)]));
        assert!(!has_warning(&results, "sea-undersampled"));
        results.seas[0].significant_motion[2]
    };
    let dense = (0..9000).map(|step| 0.9 + 5e-4 * f64::from(step)).collect();
    assert_near(roll(Vec::new()) / roll(dense), 1.0, 1e-3);
}

#[test]
fn a_floating_body_in_one_sea_prints_its_answers_on_a_screen_or_two() {
    let scratch = with_barge_and_table();
    let options = format!("{MOORED} --order 3 --sea {HS},{TP} --out out");
    let output = scratch.run("solve", "barge.msh", &options).succeeds();
    let printed = &output.stdout;
    assert!(printed.lines().count() + output.stderr.lines().count() <= 80, "{printed}");
    let places = [
        "Water depth",
        "beam 2 m",
        "design tension",
        "Natural periods",
        "Irregular seas",
        "line 2 tension",
        "body Mz",
        "probe (2.5, 0)",
        "Floating",
    ]
    .map(|words| printed.find(words).unwrap_or_else(|| panic!("{words} in {printed}")));
    assert!(places.is_sorted(), "{printed}");

    let results = Results::read(scratch.path("out/results.json")).unwrap();
    let line = printed.lines().find_map(|line| line.strip_prefix("roll amplitude [°]")).unwrap();
    let roll: f64 = line.split('/').next().unwrap().trim().parse().unwrap();
    assert_near(roll / results.seas[0].significant_motion[2].to_degrees(), 1.0, 1e-3);

    let all =
        scratch.run("solve", "barge.msh", &format!("{options} --all-tables")).succeeds().stdout;
    assert!(all.lines().count() > 4 * results.frequencies.len() && all.contains("Added mass"));
}

#[test]
fn a_load_that_is_zero_adds_nothing_to_the_error_of_a_short_range() {
    let results = Scene::Section.solve(|settings| {
        settings.omega = (20..=200).map(|step| STEP * f64::from(step)).collect();
        settings.seas = vec![Sea::new(HS, 2.0 * TP)];
        settings.damping_ratio = [("roll".into(), 0.1)].into();
        settings.mean_force = Some(xfem::MeanForce::None);
        settings.estimate = true;
    });
    let sea = &results.seas[0];
    assert!(sea.coverage < 0.999 && sea.error_estimate.unwrap() < 0.2, "{sea:?}");
}
