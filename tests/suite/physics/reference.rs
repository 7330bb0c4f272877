//! Results beside those of another method, in the measure of `scripts/compare.py`.

use std::ops::RangeInclusive;
use std::path::Path;

use serde_json::Value;

use crate::support::common::{number, repository, solve};

const SECTIONS: [&str; 8] = [
    "barrier",
    "keels",
    "pontoon",
    "rectangle",
    "semicircle",
    "skirt",
    "submerged_plate",
    "twin_boxes",
];

const COASTAL: [&str; 8] = [
    "coastal/barrier_60",
    "coastal/damped_gap",
    "coastal/keels_45",
    "coastal/pontoon_30",
    "coastal/porous_barrier",
    "coastal/quay",
    "coastal/rectangle_deep",
    "coastal/semicircle_deep",
];

const REVOLVED: [&str; 6] = [
    "revolution/cone",
    "revolution/cylinder",
    "revolution/flared",
    "revolution/hemisphere",
    "revolution/moonpool",
    "revolution/spar_plate",
];

struct Case {
    mesh: String,
    wanted: Value,
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(
        || Vec::from_iter(value.as_f64()),
        |items| items.iter().flat_map(numbers).collect(),
    )
}

impl Case {
    fn new(name: &str) -> Self {
        let path = repository(&format!("tests/data/reference/{name}"));
        let wanted: Value =
            serde_json::from_str(&std::fs::read_to_string(format!("{path}.json")).unwrap())
                .unwrap();
        let mesh = match wanted["mesh"].as_str() {
            Some(mesh) => Path::new(&path).with_file_name(mesh).display().to_string(),
            None => format!("{path}.msh"),
        };
        Self { mesh, wanted }
    }

    fn entries(&self) -> &Vec<Value> {
        self.wanted["frequencies"].as_array().unwrap()
    }

    /// Linear quantities, then mean forces.
    fn trusted(&self) -> [f64; 2] {
        ["linear", "mean_force"]
            .map(|kind| self.wanted["trusted_relative_error"][kind].as_f64().unwrap())
    }

    fn solve(&self, options: &str) -> Value {
        let omegas: Vec<String> =
            self.entries().iter().map(|entry| entry["omega"].to_string()).collect();
        let own: Vec<&str> = self.wanted["options"]
            .as_array()
            .unwrap()
            .iter()
            .map(|option| option.as_str().unwrap())
            .collect();
        solve(&self.mesh, &format!("--omega {} {} {options}", omegas.join(","), own.join(" ")))
    }

    /// Each quantity's name, its entries in one unit as real and imaginary parts, and that unit.
    fn quantities(&self, entry: &Value) -> Vec<(String, Vec<[f64; 2]>, f64)> {
        let length = self.wanted["length"].as_f64().unwrap();
        let density = 1025.0 * if self.wanted["axisymmetric"] == true { length } else { 1.0 };
        let (arm, weight, mass) = ([1.0, 1.0, length], density * 9.81, density * length * length);
        let real = |value: &Value, scale: &dyn Fn(usize) -> f64| {
            numbers(value).iter().enumerate().map(|(i, x)| [x * scale(i), 0.0]).collect()
        };
        let complex = |values: Vec<f64>, power: i32| {
            values
                .chunks(2)
                .zip(arm)
                .map(|(z, arm)| [z[0], z[1]].map(|x| x * arm.powi(power)))
                .collect()
        };
        let waves = |of: &Value| {
            complex([numbers(&of["reflection"]), numbers(&of["transmission"])].concat(), 0)
        };
        let matrix = |name: &str| real(&entry[name], &|i| 1.0 / (arm[i / 3] * arm[i % 3]));
        let floating = &entry["floating"];
        let drift = floating.get("mean_force_x").unwrap_or(&floating["mean_force"][0]);
        let mut all = vec![
            ("added_mass".into(), matrix("added_mass"), mass),
            ("damping".into(), matrix("damping"), mass * entry["omega"].as_f64().unwrap()),
            ("excitation".into(), complex(numbers(&entry["excitation"]), -1), weight * length),
            ("waves".into(), waves(entry), 1.0),
            ("floating.waves".into(), waves(floating), 1.0),
            ("floating.rao".into(), complex(numbers(&floating["rao"]), 1), 1.0),
            ("mean_force.floating_x".into(), real(drift, &|_| 1.0), 10.0 * weight),
            (
                "mean_force.floating".into(),
                real(&floating["mean_force"], &|i| 1.0 / arm[i]),
                10.0 * weight,
            ),
        ];
        let forces = ["sway", "heave", "roll", "fixed"].into_iter();
        all.extend(forces.map(|name| {
            (
                format!("mean_force.{name}"),
                real(&entry["mean_force"][name], &|i| 1.0 / arm[i]),
                weight,
            )
        }));
        all
    }

    /// At each frequency, the largest error of the quantities whose name passes.
    fn errors(&self, results: &Value, passes: impl Fn(&str) -> bool) -> Vec<f64> {
        let error = |(wanted, found): (&Value, &Value)| {
            let pairs = self.quantities(wanted).into_iter().zip(self.quantities(found));
            let errors = pairs
                .filter(|((name, wanted, _), _)| passes(name) && !wanted.is_empty())
                .map(|((_, wanted, unit), (_, found, _))| {
                    assert_eq!(wanted.len(), found.len());
                    let size =
                        wanted.iter().map(|[re, im]| re.hypot(*im)).fold(0.01 * unit, f64::max);
                    wanted
                        .iter()
                        .zip(found)
                        .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]))
                        .fold(0.0, f64::max)
                        / size
                });
            errors.reduce(f64::max).unwrap()
        };
        self.entries().iter().zip(results["frequencies"].as_array().unwrap()).map(error).collect()
    }

    fn by_kind(&self, results: &Value) -> [Vec<f64>; 2] {
        [false, true]
            .map(|mean| self.errors(results, |name| name.starts_with("mean_force") == mean))
    }

    fn worst(&self, results: &Value) -> [f64; 2] {
        self.by_kind(results).map(|errors| errors.into_iter().fold(0.0, f64::max))
    }

    /// Within the limits, or within what the reference is trusted to.
    #[track_caller]
    fn assert_within(&self, options: &str, limits: [f64; 2]) -> Value {
        let results = self.solve(options);
        for ((error, limit), trusted) in
            self.worst(&results).into_iter().zip(limits).zip(self.trusted())
        {
            assert!(error <= limit.max(trusted), "{} {options}: {error:e}", self.mesh);
        }
        results
    }
}

fn largest_check(results: &Value, name: &str) -> f64 {
    let entries = results["frequencies"].as_array().unwrap().iter();
    entries.map(|entry| entry["checks"][name].as_f64().unwrap()).fold(0.0, f64::max)
}

#[test]
fn default_settings_meet_every_square_on_reference() {
    assert_defaults_meet(&SECTIONS);
}

#[test]
fn default_settings_meet_the_references_with_headings_losses_and_deep_water() {
    assert_defaults_meet(&COASTAL);
}

#[test]
fn default_settings_meet_every_body_of_revolution() {
    assert_defaults_meet(&REVOLVED);
}

fn assert_defaults_meet(names: &[&str]) {
    for &name in names {
        let results = Case::new(name).assert_within("", [1e-6, 1e-5]);
        // The references have no viscous damping.
        let mut warnings = results["warnings"].as_array().unwrap().iter();
        assert_eq!(warnings.find(|it| it["code"] != "resonance-undamped"), None, "{name}");
        // A quay and a damped surface take some of the waves' momentum.
        let has_drift = !name.ends_with("quay") && !name.ends_with("damped_gap");
        assert!(!has_drift || largest_check(&results, "drift") < 1e-5, "{name}");
        for identity in
            ["added_mass_symmetry", "damping_symmetry", "damping_energy", "haskind", "energy"]
        {
            assert!(largest_check(&results, identity) < 1e-7, "{name} {identity}");
        }
    }
}

#[test]
fn a_floating_body_drifts_as_its_far_waves_say_by_both_routes() {
    let results = Case::new("pontoon").solve("--order 5");
    assert!(largest_check(&results, "floating_drift") < 1e-7);
    assert!(largest_check(&results, "mean_force_routes") < 1e-4);
}

#[test]
fn pressure_integration_is_right_at_corners_and_at_tips() {
    for (name, limit) in
        [("rectangle", 1e-4), ("barrier", 1e-3), ("keels", 1e-3), ("submerged_plate", 1e-3)]
    {
        Case::new(name).assert_within("--mean-force pressure", [1e-6, limit]);
    }
}

#[test]
fn pressure_on_a_floating_cylinder_is_right_through_its_heave_resonance() {
    let case = Case::new("revolution/cylinder");
    let [enriched, plain] = ["radius", "none"].map(|enrich| {
        let results = case.solve(&format!("--mean-force pressure --enrich {enrich}"));
        let pairs = case.entries().iter().zip(results["frequencies"].as_array().unwrap());
        let errors = pairs.map(|(wanted, found)| {
            let [wanted, found] =
                [wanted, found].map(|it| number(&it["floating"]["mean_force"][1]));
            (found / wanted - 1.0).abs()
        });
        errors.fold(0.0, f64::max)
    });
    println!("the mean vertical force is off by {enriched:.0e}, and {plain:.0e} on plain elements");
    assert!(enriched < 1e-4 && plain > 1e-2, "{enriched:e}, {plain:e}");
}

#[test]
fn plain_elements_are_a_hundred_times_further_off_and_say_so() {
    let case = Case::new("rectangle");
    for route in ["momentum", "pressure"] {
        let [enriched, plain] = ["radius", "none"]
            .map(|enrich| case.solve(&format!("--mean-force {route} --enrich {enrich}")));
        let error = case.worst(&plain)[1];
        assert!(error > 100.0 * case.worst(&enriched)[1], "{route}");
        let estimates = plain["frequencies"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["error_estimate"]["mean_force"].as_f64().unwrap());
        assert!(estimates.fold(0.0, f64::max) > 0.5 * error, "{route}");
    }
}

#[test]
fn the_papers_enrichment_cuts_the_error_of_the_mean_force_in_heave() {
    let case = Case::new("rectangle");
    for (element, gain) in [("q4", 1.5), ("q8", 10.0)] {
        let [enriched, plain] = ["radius", "none"].map(|enrich| {
            let results =
                case.solve(&format!("--element {element} --enrich {enrich} --no-estimate"));
            // The first four frequencies are below 3.2 rad/s.
            case.errors(&results, |name| name == "mean_force.heave")[..4]
                .iter()
                .copied()
                .fold(0.0, f64::max)
        });
        assert!(plain > gain * enriched, "{element}: {plain} against {enriched}");
    }
}

#[test]
fn stretched_meshes_are_as_good() {
    let case = Case { mesh: "stock:paper-rectangle".into(), ..Case::new("rectangle") };
    for cells in
        ["", "--set corner_cell=0.2 --set aspect=50", "--set corner_cell=0.001 --set growth=1.8"]
    {
        case.assert_within(
            &format!(
                "--set truncation=6 --set nrx=5 --set nox=10 --set noy=12 --set stretch=1.3 {cells}"
            ),
            [1e-6, 1e-5],
        );
    }
}

#[test]
fn a_tolerance_is_met() {
    for name in SECTIONS {
        let results = Case::new(name).assert_within("--tolerance 1e-8", [1e-8, 1e-8]);
        assert!(!results["warnings"].to_string().contains("tolerance-not-met"), "{name}");
    }
    let coarse = Case { mesh: repository("tests/data/coarse.msh"), ..Case::new("rectangle") };
    for tolerance in [1e-2, 1e-3, 1e-5, 1e-7, 1e-9] {
        coarse.assert_within(&format!("--tolerance {tolerance:e}"), [tolerance; 2]);
    }
}

#[test]
fn the_estimate_is_at_least_half_the_error_and_seldom_thirty_times_it() {
    assert_honest(&SECTIONS, 2..=6);
}

#[test]
fn the_estimate_is_as_good_with_headings_losses_and_deep_water() {
    assert_honest(&COASTAL, 2..=4);
}

#[test]
fn the_estimate_is_as_good_on_bodies_of_revolution() {
    assert_honest(&REVOLVED, 2..=4);
}

fn assert_honest(names: &[&str], orders: RangeInclusive<usize>) {
    let mut ratios = Vec::new();
    for (name, order) in
        names.iter().flat_map(|name| orders.clone().map(move |order| (name, order)))
    {
        let case = Case::new(name);
        let results = case.solve(&format!("--order {order}"));
        for ((errors, trusted), kind) in
            case.by_kind(&results).into_iter().zip(case.trusted()).zip(["linear", "mean_force"])
        {
            for (index, error) in
                errors.into_iter().enumerate().filter(|&(_, error)| error > trusted)
            {
                let ratio =
                    results["frequencies"][index]["error_estimate"][kind].as_f64().unwrap() / error;
                assert!(ratio >= 0.5, "{name}, order {order}, {kind} {index}: {ratio}");
                ratios.push(ratio);
            }
        }
    }
    ratios.sort_by(f64::total_cmp);
    let [least, median, most] =
        [0, ratios.len() / 2, ratios.len() * 9 / 10].map(|index| ratios[index]);
    println!(
        "{} ratios: least {least:.2}, median {median:.2}, nine in ten below {most:.1}",
        ratios.len()
    );
    assert!(ratios.len() > 150 && most <= 30.0);
}
