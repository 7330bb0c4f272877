//! The files for other programs. `tests/exports_in_readers.py` gives them to real readers.

use std::f64::consts::{PI, TAU};

use netcdf3::FileReader;
use serde_json::Value;

use crate::support::common::{Scratch, number, repository};

const RHO: f64 = 1025.0;
const RHO_G: f64 = RHO * 9.81;
const QUICKLY: &str = "--order 1 --no-estimate --fields none --out out --json";

fn export(input: &str, options: &str) -> (Scratch, Value) {
    let scratch = Scratch::new();
    let output = scratch.run("solve", &repository(input), &format!("{QUICKLY} {options}"));
    let results = output.succeeds().json();
    (scratch, results)
}

fn rows(scratch: &Scratch, file: &str) -> Vec<Vec<f64>> {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    scratch.read(&format!("out/{file}")).lines().map(numbers).collect()
}

/// The rest of the one row that starts with these keys.
#[track_caller]
fn after<'a>(rows: &'a [Vec<f64>], keys: &[f64]) -> &'a [f64] {
    let matches = |row: &&Vec<f64>| row.iter().zip(keys).all(|(a, b)| (a - b).abs() < 1e-6);
    let found: Vec<_> = rows.iter().filter(matches).collect();
    assert_eq!(found.len(), 1, "{keys:?}");
    &found[0][keys.len()..]
}

#[track_caller]
fn assert_near(value: f64, wanted: f64) {
    assert!((value - wanted).abs() <= 1e-8 * wanted.abs(), "{value} is not {wanted}");
}

#[test]
fn wamit_files_hold_six_modes_of_each_body_at_every_heading() {
    let (scratch, results) = export("geo/buoy.toml", "--omega 1,0.5,1 --export wamit");
    let [entry, lowest, _, infinite] = [0, 1, 2, 3].map(|index| &results["frequencies"][index]);
    assert_eq!(infinite["omega"], "inf");

    let radiation = rows(&scratch, "wamit.1");
    assert_eq!(radiation.len(), 4 * 144);
    for (block, period) in radiation.chunks(144).zip([-1.0, 0.0, 2.0 * TAU, TAU]) {
        assert_near(block[0][0], period);
        assert_eq!(block[0].len(), if period > 0.0 { 5 } else { 4 });
    }
    // Their modes, our modes, and the sign: roll is pitch backwards.
    for (i, j, row, column, sign) in [
        (3.0, 9.0, 1, 4, 1.0),
        (1.0, 11.0, 0, 5, 1.0),
        (2.0, 10.0, 0, 5, -1.0),
        (4.0, 4.0, 2, 2, 1.0),
    ] {
        let ours = |entry: &Value, key: &str| sign * number(&entry[key][row][column]) / RHO;
        assert_near(after(&radiation, &[-1.0, i, j])[0], ours(lowest, "added_mass"));
        assert_near(after(&radiation, &[0.0, i, j])[0], ours(infinite, "added_mass"));
        assert_near(after(&radiation, &[TAU, i, j])[0], ours(entry, "added_mass"));
        assert_near(after(&radiation, &[2.0 * TAU, i, j])[1], ours(lowest, "damping") / 0.5);
    }
    for [i, j] in [[1.0, 2.0], [1.0, 3.0], [2.0, 5.0], [6.0, 6.0]] {
        assert_eq!(after(&radiation, &[TAU, i, j]), [0.0, 0.0]);
    }

    let (excitation, drift) = (rows(&scratch, "wamit.3"), rows(&scratch, "wamit.9"));
    assert_eq!((excitation.len(), drift.len()), (2 * 37 * 12, 2 * (37 * 38 / 2) * 12));
    assert_eq!([excitation[0][1], excitation[37 * 12 - 1][1]], [-180.0, 180.0]);
    let (sin, cos) = (0.5, 0.75f64.sqrt());
    for (i, ours, share) in
        [(7.0, 3, cos), (8.0, 3, sin), (9.0, 4, 1.0), (10.0, 5, -sin), (11.0, 5, cos)]
    {
        let force = after(&excitation, &[TAU, 30.0, i]);
        assert_near(force[2], share * number(&entry["excitation"][ours][0]) / RHO_G);
        assert_near(force[3], share * number(&entry["excitation"][ours][1]) / RHO_G);
        let mean = share * number(&entry["floating"]["mean_force"][ours]) / RHO_G;
        assert_near(after(&drift, &[TAU, 30.0, 30.0, i])[2], mean);
    }
}

#[test]
fn wamit_hydrostatics_are_of_buoyancy_alone_whether_or_not_the_body_floats() {
    for body in ["", "--mass auto --cog 0,-13 --gyration 7"] {
        let options = format!("--axisymmetric --omega 0.5 --centre 0,-2 --export wamit {body}");
        let (scratch, results) = export("meshes/spar.msh", &options);
        let stiffness = rows(&scratch, "wamit.hst");
        // A cylinder of radius 4 m and draft 20 m, whose buoyancy acts 8 m below the centre.
        let (waterplane, inertia) = (16.0 * PI, 64.0 * PI);
        for row in &stiffness {
            match (row[0] as usize, row[1] as usize) {
                (3, 3) => assert_near(row[2], waterplane),
                (4, 4) | (5, 5) => assert_near(row[2], inertia - 8.0 * 20.0 * waterplane),
                _ => assert!(row[2].abs() < 1e-9, "{row:?}"),
            }
        }
        assert_eq!(stiffness.len(), 36);
        let notes = results["notes"].to_string();
        assert!(notes.contains("1.0053096e3 m³") && notes.contains("(0, 0, -10)"), "{notes}");
    }
}

#[test]
fn netcdf_of_a_section_is_conjugated_and_has_no_infinite_frequency() {
    let options = "--omega 2,inf,1 --waves-from right --export netcdf";
    let (scratch, results) = export("meshes/rectangle.msh", options);
    let mut file = FileReader::open(scratch.path("out/capytaine.nc")).unwrap();
    assert_eq!(file.read_var_u8("radiating_dof").unwrap(), b"Sway\0HeaveRoll\0");
    assert!(!file.data_set().has_var("inertia_matrix"));
    let mut read = |name: &str| file.read_var_f64(name).unwrap();
    assert_eq!(read("omega"), [1.0, 2.0]);
    assert_near(read("wave_direction")[0], 1.5 * PI);
    let entry = &results["frequencies"][0];
    assert_eq!(read("added_mass")[9 + 2], number(&entry["added_mass"][0][2]));
    let force = read("excitation_force");
    assert_eq!(force[3 + 1], number(&entry["excitation"][1][0]));
    assert_eq!(force[6 + 3 + 1], -number(&entry["excitation"][1][1]));
}

/// The variables of these names in the NetCDF file of a run.
fn netcdf<const N: usize>(input: &str, options: &str, names: [&str; N]) -> [Vec<f64>; N] {
    let (scratch, _) = export(input, &format!("--omega 0.6 --export netcdf {options}"));
    let mut file = FileReader::open(scratch.path("out/capytaine.nc")).unwrap();
    names.map(|name| file.read_var_f64(name).unwrap())
}

#[test]
fn netcdf_is_about_the_centre_of_gravity_wherever_the_centre_is() {
    let names = [
        "added_mass",
        "radiation_damping",
        "excitation_force",
        "diffraction_force",
        "Froude_Krylov_force",
        "hydrostatic_stiffness",
        "inertia_matrix",
        "rotation_center",
    ];
    // The second and the third do not balance, as if lines held them down.
    for (input, body, cog, elsewhere) in [
        ("meshes/spar.msh", "--axisymmetric --mass auto", "0,-13", "0,0"),
        ("meshes/spar.msh", "--axisymmetric --mass 8e5", "0,-13", "0,-4"),
        ("meshes/rectangle.msh", "--mass 1500", "0.1,-0.6", "0.4,0.2"),
    ] {
        let options = |centre| format!("{body} --cog {cog} --gyration 2 --centre {centre}");
        let [wanted, found] = [cog, elsewhere].map(|centre| netcdf(input, &options(centre), names));
        for ((wanted, found), name) in wanted.iter().zip(found).zip(names) {
            let size = wanted.iter().fold(0.0, |size: f64, value| size.max(value.abs()));
            for (wanted, found) in wanted.iter().zip(found) {
                assert!((found - wanted).abs() <= 1e-8 * size, "{name}: {found} is not {wanted}");
            }
        }
    }
}

#[test]
fn netcdf_of_a_held_body_is_about_its_centre_and_has_the_stiffness_of_buoyancy() {
    let names = ["hydrostatic_stiffness", "center_of_mass"];
    // A rectangle of 2 m by 1 m, whose buoyancy acts 0.3 m below the centre.
    let [stiffness, centre] = netcdf("meshes/rectangle.msh", "--centre 0,-0.2", names);
    assert_eq!(centre, [0.0, 0.0, -0.2]);
    assert_near(stiffness[4], 2.0 * RHO_G);
    assert_near(stiffness[8], (2.0 / 3.0 - 2.0 * 0.3) * RHO_G);
    let [stiffness, _] = netcdf("meshes/spar.msh", "--axisymmetric --centre 0,-2", names);
    assert_near(stiffness[4 * 6 + 4], (64.0 - 8.0 * 20.0 * 16.0) * PI * RHO_G);
}

#[test]
fn an_export_that_does_not_apply_is_refused_with_the_reason() {
    for (input, options, reason) in [
        ("meshes/rectangle.msh", "--export wamit", "per metre"),
        ("meshes/rectangle.msh", "--export netcdf --heading 30", "heading"),
        ("meshes/rectangle.msh", "--export netcdf --omega inf", "infinite frequency"),
        ("meshes/square.msh", "--export netcdf", "no wave comes in"),
        ("geo/spar.toml", "--export wamit --surface-damping free_surface=0.1", "damped surfaces"),
        ("geo/spar.toml", "--export wamit --omega 0.1:1:1001", "1000 or fewer"),
    ] {
        let output = Scratch::new().run("solve", &repository(input), options);
        assert!(output.stderr.contains("error[cannot-export]"), "{options}: {}", output.stderr);
        assert!(output.stderr.contains(reason), "{options}: {}", output.stderr);
    }
}
