//! The exponent and the strength of each corner.

use std::f64::consts::PI;

use xfem::results::Results;
use xfem::{Element, Settings};

use crate::support::common::{Scratch, repository};
use crate::support::sketch::Sketch;
use crate::support::solving::{DENSITY, assert_near, solved};

fn unbounded(holes: &[[[f64; 2]; 2]]) -> Sketch {
    let all = [[-3.0, -3.0], [3.0, 3.0]];
    Sketch::default().fill("fluid", all, holes).hull("far_field", all)
}

fn plate(half_width: f64) -> Sketch {
    let sketch = unbounded(&[]).line("body", &[[-1.0, 0.0], [1.0, 0.0]]);
    sketch.moved(|point| point.map(|value| value * half_width))
}

fn singular_corners(results: &Results) -> Vec<[f64; 2]> {
    let singular = results.corners.iter().filter(|corner| corner.exponent.unwrap() < 1.0);
    singular.map(|corner| [corner.x, corner.y]).collect()
}

/// On the lower face φ = √(a² − x²) in heave, and ½x times that in roll. θ starts from the lower
/// face at the right tip, and from the upper one at the left.
#[test]
fn a_plate_has_the_root_of_its_width() {
    for a in [1.0, 0.03, 40.0] {
        let results = solved(&plate(a), &[], |_| {});
        let (entry, root) = (&results.frequencies[0], (2.0 * a).sqrt());
        assert_eq!(results.corners.len(), 2);
        for (index, corner) in results.corners.iter().enumerate() {
            assert_near(corner.exponent.unwrap(), 0.5, 1e-12);
            let strength = |mode: &str| entry.corner_strength[mode][index] / root;
            assert_near(strength("heave"), corner.x.signum(), 1e-5);
            assert_near(strength("roll") / a, 0.5, 1e-5);
            assert_near(strength("sway"), 0.0, 1e-5);
        }
    }
}

#[test]
fn the_estimate_covers_the_error_of_a_strength() {
    let methods: [fn(&mut Settings); 5] = [
        |it| it.order = Some(2),
        |it| it.order = Some(3),
        |it| it.order = Some(5),
        |it| it.element = Some(Element::Q4),
        |it| it.element = Some(Element::Q8),
    ];
    for method in methods {
        let entry = solved(&plate(1.0), &[], method).frequencies.remove(0);
        let error = (entry.corner_strength["heave"][0].norm() / 2f64.sqrt() - 1.0).abs();
        let estimate = entry.error_estimate.unwrap().corner_strength.unwrap();
        assert!(
            error < estimate && estimate < 30.0 * error,
            "{error:e}, estimated as {estimate:e}"
        );
    }
}

/// The map dz/dζ = C√(1 + ζ⁻⁴) takes a circle to the square. An arc δ from a corner becomes a
/// length (4/3)Cδ^(3/2), and the potential changes along it by √2·Cδ.
#[test]
fn a_square_by_conformal_mapping() {
    let hole = [[-1.0, -1.0], [1.0, 1.0]];
    let results = solved(&unbounded(&[hole]).hull("body", hole), &[], |_| {});
    let gamma_of_a_quarter: f64 = 3.625_609_908_221_908;
    let radius = gamma_of_a_quarter.powi(2) / (2.0 * PI.powf(1.5));
    let wanted = 2f64.sqrt() * radius * (0.75 / radius).powf(2.0 / 3.0);
    let strengths = &results.frequencies[0].corner_strength["sway"];
    assert_eq!(strengths.len(), 4);
    for (corner, strength) in results.corners.iter().zip(strengths) {
        assert_near(corner.exponent.unwrap(), 2.0 / 3.0, 1e-12);
        assert_near(strength / wanted, -corner.y.signum(), 1e-4);
    }
}

/// On its lower face φ = (2/π)√(a² − r²) in heave, and −⅔r times that in pitch.
#[test]
fn the_rim_of_a_disc() {
    let area = [[0.0, -3.0], [3.0, 3.0]];
    let disc = Sketch::default()
        .fill("fluid", area, &[])
        .hull("far_field", area)
        .regroup("far_field", [[0.0, -3.0], [0.0, 3.0]], Some("axis"))
        .line("body", &[[0.0, 0.0], [1.0, 0.0]]);
    let results = solved(&disc, &[], |settings| settings.axisymmetric = true);
    let strength = |mode: &str| results.frequencies[0].corner_strength[mode][0] * PI / 8f64.sqrt();
    assert_near(strength("heave"), 1.0, 1e-4);
    assert_near(strength("pitch"), -2.0 / 3.0, 1e-4);
}

/// The only vertical force on a fixed barrier is the suction ⅛πρ|c|² at its tip.
#[test]
fn a_barriers_strength_gives_its_mean_vertical_force() {
    let barrier = Sketch::sea(&[]).line("body", &[[0.0, 0.0], [0.0, -1.0]]);
    let results = solved(&barrier, &[1.5, 3.0], |settings| settings.headings = vec![0.0, 40.0]);
    for entry in &results.frequencies {
        let suction = 0.125 * PI * DENSITY * entry.corner_strength["fixed"][0].norm_sqr();
        assert_near(entry.mean_force["fixed"][1] / suction, -1.0, 2e-4);
    }
}

#[test]
fn each_entry_lists_the_singular_corners_of_the_results() {
    // A flared hull's waterline is singular at infinite frequency, and only there.
    let flared = Sketch::barge().moved(|[x, y]| [x + 0.1 * y * x * (3.0 - x.abs()), y]);
    let tumblehome = Sketch::barge().moved(|[x, y]| [x - 0.1 * y * x * (3.0 - x.abs()), y]);
    let mut counts = Vec::new();
    for sketch in [flared, tumblehome] {
        for omega in [&[2.0, f64::INFINITY][..], &[f64::INFINITY]] {
            let results = solved(&sketch, omega, |_| {});
            let count = singular_corners(&results).len();
            let mut lists = results.frequencies.iter().flat_map(|it| it.corner_strength.values());
            assert!(lists.all(|strengths| strengths.len() == count));
            counts.push(count);
        }
    }
    counts.sort();
    assert_eq!(counts, [2, 2, 2, 4]);
}

#[test]
fn the_tables_hold_the_corners_and_their_strengths() {
    let scratch = Scratch::new();
    let options =
        "--omega 2,3 --mass auto --gyration 0.6 --cog 0,-0.5 --out out --fields none --json";
    let results =
        scratch.run("solve", &repository("tests/data/coarse.msh"), options).succeeds().json();
    let (corners, rows) = (scratch.csv("out/corners.csv"), scratch.csv("out/corner_strength.csv"));
    assert_eq!(corners.len(), 4);
    assert_eq!(rows.len(), 2 * 5 * 2);
    let row = rows.iter().rfind(|row| row["problem"] == "floating").unwrap();
    let corner = &corners[row["corner"].parse::<usize>().unwrap() - 1];
    assert_eq!([&corner["x [m]"], &corner["exponent"]], [&row["x [m]"], &row["exponent"]]);
    let strength = &results["frequencies"][1]["corner_strength"]["floating"][1];
    let size = strength[0].as_f64().unwrap().hypot(strength[1].as_f64().unwrap());
    assert_near(row["corner_strength.abs"].parse::<f64>().unwrap(), size, 1e-12);
}
