//! The retardation functions, as a code in the time domain would read them.

use xfem::results::Results;

use crate::support::common::{Scratch, repository, solve};
use crate::support::sketch::Sketch;
use crate::support::solving::has_warning;

/// Each A(ω) follows from the file by Ogilvie's relation and the trapezoidal rule, to 1% of the
/// largest added mass of its modes.
#[track_caller]
fn assert_gives_back_the_added_mass(sketch: &Sketch, options: &str) -> (Scratch, Results) {
    let scratch = Scratch::new();
    scratch.write("body.msh", sketch.to_msh());
    let options =
        format!("--export retardation --tolerance 1e-3 --fields none --out out {options}");
    scratch.run("solve", "body.msh", &options).succeeds();
    let results = Results::read(scratch.path("out/results.json")).unwrap();
    let rows = scratch.csv("out/retardation.csv");
    let column = |name: &str| -> Vec<f64> {
        let title = rows[0].keys().find(|title| title.starts_with(&format!("{name} ["))).unwrap();
        rows.iter().map(|row| row[title].parse().unwrap()).collect()
    };
    let (times, (infinite, finite)) = (column("time"), results.frequencies.split_last().unwrap());
    assert!(infinite.omega.is_infinite() && times[0] == 0.0);
    let largest = |i: usize| finite.iter().map(|it| it.added_mass[i][i].abs()).fold(0.0, f64::max);
    for (i, row) in results.modes.iter().enumerate() {
        for (j, other) in results.modes.iter().enumerate() {
            let function = column(&format!("retardation.{row}.{other}"));
            for entry in finite {
                let terms = times.iter().zip(&function).map(|(t, k)| k * (entry.omega * t).sin());
                let found = infinite.added_mass[i][j] - times[1] * terms.sum::<f64>() / entry.omega;
                let error =
                    (found - entry.added_mass[i][j]).abs() / (largest(i) * largest(j)).sqrt();
                assert!(error < 0.01, "{row}.{other} at {}: {error}", entry.omega);
                assert!(error < entry.checks["ogilvie"] + 1e-9);
            }
        }
    }
    (scratch, results)
}

#[test]
fn of_a_section() {
    let (scratch, results) = assert_gives_back_the_added_mass(&Sketch::barge(), "--omega 2.02,1");
    assert_eq!(results.settings.omega[..2], [2.02, 1.0]);
    assert_eq!(results.warnings, []);
    assert!(
        scratch
            .read("out/retardation.csv")
            .starts_with("time [s],retardation.sway.sway [kg/s^2/m],")
    );
}

#[test]
fn of_a_body_of_revolution() {
    let cylinder = Sketch::barge().half().rename("symmetry", "axis");
    assert_gives_back_the_added_mass(&cylinder, "--axisymmetric --mass auto --cog 0,-0.6");
}

#[test]
fn of_two_bodies() {
    let [above, below] = [[[-1.0, -0.5], [1.0, 0.0]], [[0.0, -2.0], [2.0, -1.5]]];
    let sketch = Sketch::sea(&[above, below]).hull("body_1", above).hull("body_2", below);
    assert_gives_back_the_added_mass(&sketch, "--centre body_2=1,-1.75");
}

#[test]
fn water_that_rings_in_a_gap_is_kept_and_named() {
    let options = "--export retardation --order 6 --no-estimate";
    let results = solve(&repository("meshes/two_barges.msh"), options);
    let results: Results = serde_json::from_value(results).unwrap();
    assert!(results.notes.iter().any(|note| note.code == "retardation-rings"));
    let errors: Vec<f64> =
        results.frequencies.iter().filter_map(|it| it.checks.get("ogilvie").copied()).collect();
    let inexact = errors.iter().filter(|&&error| error > 0.01).count();
    assert!(10 * inexact < errors.len(), "{inexact} of {}", errors.len());
    assert_eq!(has_warning(&results, "retardation-inexact"), inexact > 0);
}

#[test]
fn waves_without_such_functions_are_refused() {
    let scratch = Scratch::new();
    scratch.write("body.msh", Sketch::barge().to_msh());
    for (options, hint) in [
        ("--heading 30", "without --heading"),
        ("--surface-damping free_surface=0.1", "infinite frequency"),
        ("--group radiation=wall", "no wave comes in"),
    ] {
        let output = scratch.run("solve", "body.msh", &format!("--export retardation {options}"));
        assert!(output.fails(1, "cannot-export").stderr.contains(hint), "{options}");
    }
}
