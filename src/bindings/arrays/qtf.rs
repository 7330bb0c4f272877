//! The second-order transfer functions. They range over pairs of frequencies, and so are no rows of the
//! table of quantities.

use super::Variable;
use crate::quantities::table::{MEAN_FORCE, OMEGA};
use crate::quantities::{Catalogue, Over, Quantity};
use crate::results::Qtf;

/// Adds their arrays. The floating body's have the prefix that its other results have.
pub(super) fn add(
    catalogue: &Catalogue,
    qtf: &Qtf,
    variables: &mut Vec<Variable>,
    numbers: &mut Vec<f64>,
) {
    let modes = catalogue.items(Over::Modes);
    let units_of = |quantity: &Quantity| {
        let mut units: Vec<_> =
            modes.iter().map(|it| catalogue.scale_of(quantity, it, None).unit).collect();
        units.dedup();
        units
    };
    let mut push = |name: String, words: String, units, dimensions: &[&str], values: Vec<f64>| {
        let length = |name: &&str| if *name == "mode" { modes.len() } else { qtf.omega.len() };
        let shape: Vec<usize> = dimensions.iter().map(length).collect();
        variables.push(Variable {
            is_condition: dimensions == [&name],
            is_complex: values.len() > shape.iter().product(),
            name,
            field: "",
            words,
            units,
            dimensions: dimensions.iter().map(|&it| it.to_owned()).collect(),
            shape,
            start: numbers.len(),
        });
        numbers.extend(values);
    };
    let dimensions = ["mode", "omega_1", "omega_2"];
    for name in &dimensions[1..] {
        push((*name).into(), OMEGA.words.into(), units_of(&OMEGA), &[name], qtf.omega.clone());
    }
    for (key, problem) in qtf.problems() {
        let stem = if key == "floating" { "floating_qtf" } else { "qtf" };
        for (kind, matrices) in problem.kinds() {
            for (part, matrix) in [("total", &matrices.total), ("quadratic", &matrices.quadratic)] {
                let values = matrix.iter().flatten().flatten().flat_map(|it| [it.re, it.im]);
                let words = format!("{part} load at the {kind} frequency");
                push(
                    format!("{stem}_{kind}_{part}"),
                    words,
                    units_of(&MEAN_FORCE),
                    &dimensions,
                    values.collect(),
                );
            }
            if let Some(estimate) = matrices.error_estimate {
                let words = format!("estimated error of the load at the {kind} frequency");
                push(
                    format!("{stem}_{kind}_error_estimate"),
                    words,
                    Vec::new(),
                    &[],
                    vec![estimate],
                );
            }
        }
        if !problem.set_down.is_empty() {
            let words = "load of the set-down".to_owned();
            push(
                format!("{stem}_set_down"),
                words,
                units_of(&MEAN_FORCE),
                &dimensions[..2],
                problem.set_down.concat(),
            );
        }
    }
}
