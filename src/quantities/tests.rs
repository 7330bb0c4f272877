use std::collections::BTreeSet;

use super::table::QUANTITIES;
use super::*;
use crate::results::{Complex64, Results};

/// A floating section in a sea, as the first release stored it.
fn stored() -> Results {
    Results::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/format-1/results.json")).unwrap()
}

fn columns(results: &Results) -> Vec<Column> {
    let catalogue = Catalogue::of(results);
    let entries = catalogue.entries_where(|_| true);
    entries.iter().flat_map(Entry::columns).map(|(column, _)| column).collect()
}

#[test]
fn no_two_rows_of_the_table_share_a_key() {
    let mut seen = BTreeSet::new();
    for quantity in QUANTITIES {
        let is_floating = quantity.state == State::Floating;
        let key =
            (quantity.record() as u8, is_floating, quantity.key_with_statistic(), quantity.field);
        assert!(seen.insert(key), "{}", quantity.key);
    }
}

#[test]
fn columns_have_their_titles_and_words() {
    let columns = columns(&stored());
    for (title, heading, label) in [
        ("added_mass.heave.heave [kg/m]", "Added mass in heave [kg/m]", "Added mass A [kg/m]"),
        (
            "damping.sway.roll [kg*m/s/m]",
            "Damping in sway from roll [kg·m/s/m]",
            "Damping B [kg·m/s/m]",
        ),
        (
            "mean_force.roll.Fy [N/m per rad^2]",
            "Mean force Fy, forced in roll [N/m per rad²]",
            "Mean force F [N/m per rad²]",
        ),
        ("floating.rao.roll.abs [rad/m]", "Motion in roll, floating [rad/m]", "Motion |ξ| [rad/m]"),
        ("transmission.abs", "Transmission, held", "Transmission |T|"),
        (
            "reflection.phase [deg]",
            "Phase of the reflection, held [°]",
            "Phase of the reflection [°]",
        ),
        (
            "significant_motion.heave [m]",
            "Significant motion in heave, floating [m]",
            "Significant motion ξ [m]",
        ),
    ] {
        let column = columns.iter().find(|column| column.title() == title).expect(title);
        assert_eq!([column.heading(), column.label()], [heading, label]);
    }
}

#[test]
fn a_result_that_is_withheld_has_no_column_and_no_error() {
    let mut results = stored();
    for wave in &mut results.frequencies {
        wave.mean_force.clear();
        wave.floating.iter_mut().for_each(|floating| floating.mean_force.clear());
    }
    results.seas[0].mean_force.clear();
    assert!(columns(&results).iter().all(|column| column.quantity.over != Over::Components));
    let norm = ErrorNorm::new(&results.bodies, false, 1025.0, 9.81);
    assert_eq!(norm.difference(&results.frequencies[0], &stored().frequencies[0]).mean_force, None);
}

#[test]
fn errors_are_relative_to_the_largest_value_with_moments_over_the_length() {
    let mut results = stored();
    results.bodies[0].length = 2.0;
    let norm = ErrorNorm::new(&results.bodies, false, 1000.0, 10.0);
    let mut wanted = results.frequencies[0].clone();
    wanted.excitation = [0.0, 1e4, 1e4].map(Complex64::from).into();
    wanted.mean_force.insert("fixed".into(), vec![0.0; 3]);
    let mut found = wanted.clone();
    found.excitation[2] += 2.0;
    found.mean_force.insert("fixed".into(), vec![1.0, 0.0, 0.0]);

    let errors = norm.difference(&found, &wanted);
    assert!((errors.linear - 1e-4).abs() < 1e-15, "{errors:?}");
    // A mean force that vanishes is measured against a hundredth of ρg.
    assert!((errors.mean_force.unwrap() - 1e-2).abs() < 1e-15, "{errors:?}");
    assert_eq!(norm.forces(&found.excitation, &wanted.excitation), errors.linear);
    assert_eq!(norm.mean_forces(&[1.0, 0.0, 0.0], &[0.0; 3], true), 1e-3);
}
