//! The sloshing frequencies of closed tanks.

use std::f64::consts::PI;

use xfem::Mass;
use xfem::results::Results;

use crate::support::common::{Scratch, number, repository, solve};
use crate::support::sketch::{Area, HULL, Sketch};
use crate::support::solving::{GRAVITY, assert_near, solved};

fn tank(walls: &str, area @ [[left, _], [right, _]]: Area) -> Sketch {
    let sketch = Sketch::default().fill("fluid", area, &[]);
    sketch.edge("free_surface", [left, 0.0], [right, 0.0]).hull(walls, area)
}

#[track_caller]
fn assert_wavenumbers(results: &Results, depth: f64, wavenumbers: [f64; 8]) {
    assert_eq!(results.sloshing_frequencies.len(), 8);
    let estimate = results.sloshing_error_estimate.unwrap();
    assert!(estimate < 1e-6, "{estimate:e}");
    for (omega, k) in results.sloshing_frequencies.iter().zip(wavenumbers) {
        assert_near(omega / (GRAVITY * k * (k * depth).tanh()).sqrt(), 1.0, estimate.max(1e-10));
    }
}

fn standing_waves(width: f64) -> [f64; 8] {
    std::array::from_fn(|index| (index + 1) as f64 * PI / width)
}

#[test]
fn a_rectangular_tank() {
    let area = [[-1.0, -1.0], [1.0, 0.0]];
    for walls in ["body", "wall"] {
        assert_wavenumbers(&solved(&tank(walls, area), &[2.0], |_| {}), 1.0, standing_waves(2.0));
    }
    assert_wavenumbers(&solved(&tank("wall", area).half(), &[], |_| {}), 1.0, standing_waves(2.0));
    let one_cell = tank("wall", [[0.0, -0.5], [0.5, 0.0]]);
    assert_wavenumbers(&solved(&one_cell, &[], |_| {}), 0.5, standing_waves(0.5));
    let lake = tank("wall", area).moved(|[x, y]| [500.0 * x, 4.0 * y]);
    assert_wavenumbers(&solved(&lake, &[], |_| {}), 4.0, standing_waves(1000.0));
}

#[test]
fn two_like_compartments_have_each_frequency_twice() {
    let divided = tank("wall", [[-2.0, -1.0], [2.0, 0.0]]).line("wall", &[[0.0, -1.0], [0.0, 0.0]]);
    let twice = std::array::from_fn(|index| standing_waves(2.0)[index / 2]);
    assert_wavenumbers(&solved(&divided, &[], |_| {}), 1.0, twice);
}

#[test]
fn a_tank_in_a_hull_sloshes_and_the_sea_does_not() {
    let shell = Sketch::sea(&[]).hull("body", HULL);
    let results =
        solved(&shell, &[2.0], |it| drop(it.groups.insert("fluid".into(), "fluid".into())));
    assert_wavenumbers(&results, 1.0, standing_waves(2.0));
    assert!(solved(&Sketch::barge(), &[2.0], |_| {}).sloshing_frequencies.is_empty());
}

/// ka is a zero of J′ₙ.
#[test]
fn an_upright_cylinder() {
    let area = [[0.0, -1.5], [1.0, 0.0]];
    let cylinder = tank("wall", area).regroup("wall", [[0.0, -1.5], [0.0, 0.0]], Some("axis"));
    let results = solved(&cylinder, &[], |settings| settings.axisymmetric = true);
    let zeros = [
        1.841_183_781_340_66,
        3.054_236_928_227_14,
        3.831_705_970_207_51,
        4.201_188_941_210_53,
        5.317_553_126_083_99,
        5.331_442_773_525_03,
        6.415_616_375_700_24,
        6.706_133_194_158_46,
    ];
    assert_wavenumbers(&results, 1.5, zeros);
    assert_eq!(results.sloshing_harmonics, [1, 2, 0, 3, 4, 1, 5, 2]);
}

#[test]
fn a_baffled_tanks_added_mass_has_a_pole_at_its_first_frequency() {
    let mesh = repository("meshes/baffled_tank.msh");
    let first = number(&solve(&mesh, "--omega 1")["sloshing_frequencies"][0]);
    let [below, above] = [first * (1.0 - 1e-3), first * (1.0 + 1e-3)];
    let results = solve(&mesh, &format!("--omega {below},{above}"));
    let [a, b] = [0, 1].map(|index| number(&results["frequencies"][index]["added_mass"][0][0]));
    // 1/A is nearly linear in ω there, so its zero lies half way to a part in a hundred.
    assert!(a > 0.0 && b < 0.0);
    assert_near((a + b) / (a - b), 0.0, 1e-2);
}

#[test]
fn a_tank_without_a_body_gives_its_frequencies_alone() {
    let scratch = Scratch::new();
    scratch.write("tank.msh", tank("wall", [[-1.0, -1.0], [1.0, 0.0]]).to_msh());
    let output = scratch.run("solve", "tank.msh", "--out out").succeeds();
    assert!(output.stdout.contains("Sloshing") && !output.stderr.contains("warning"));
    let first: f64 = scratch.csv("out/sloshing.csv")[0]["omega [rad/s]"].parse().unwrap();
    assert_near(first * first / GRAVITY, 0.5 * PI * (0.5 * PI).tanh(), 1e-6);
    for options in ["--omega 1,2 --fields all", "--fields 2", "--heading 30", "--probe 0,0"] {
        scratch.run("solve", "tank.msh", options).succeeds();
    }
    scratch.run("check", "tank.msh", "").succeeds();
    scratch.run("study", "tank.msh", "--vary order=2,3").succeeds();
    scratch.run("solve", "tank.msh", "--sea 1,5").fails(1, "no-incident-wave");
}

#[test]
fn a_pole_of_the_added_mass_is_no_natural_frequency() {
    let omega: Vec<f64> = (0..12).map(|step| 3.0 + 0.15 * f64::from(step)).collect();
    let results = solved(&Sketch::sea(&[]).hull("body", HULL), &omega, |settings| {
        settings.groups.insert("fluid".into(), "fluid".into());
        (settings.body.mass, settings.body.cog) = (Some(Mass::Given(500.0)), Some([0.0, -0.9]));
        (settings.body.gyration, settings.order) = (Some(0.6), Some(3));
    });
    let pole = results.sloshing_frequencies[0];
    assert!((omega[0]..omega[11]).contains(&pole));
    assert!(results.natural_frequencies.iter().all(|it| (it.omega / pole - 1.0).abs() > 1e-3));
}
