//! How far apart two sets of results are, for bodies of about a metre.

use xfem::results::{Complex64, Frequency, Results};

/// Each quantity's entries, and the least size that its differences are measured against.
fn quantities(at: &Frequency) -> Vec<(Vec<Complex64>, f64)> {
    let (mass, force) = (0.01 * 1025.0, 0.01 * 1025.0 * 9.81);
    let complex = |values: &[f64]| values.iter().map(Complex64::from).collect();
    let mut all = vec![
        (complex(&at.added_mass.concat()), mass),
        (complex(&at.damping.concat()), mass),
        (at.excitation.clone(), force),
        (at.reflection.into_iter().chain(at.transmission).collect(), 0.01),
    ];
    all.extend(at.mean_force.values().map(|values| (complex(values), force)));
    if let Some(floating) = &at.floating {
        all.push((floating.rao.clone(), 0.01));
        all.push((floating.reflection.into_iter().chain(floating.transmission).collect(), 0.01));
        all.push((complex(&floating.mean_force), 10.0 * force));
    }
    all.extend(at.parts.values().flat_map(|part| part.values()).map(|load| (load.to_vec(), force)));
    let probes = at.probes.iter().flat_map(|probe| probe.values());
    all.push((probes.map(|probe| probe.pressure).collect(), force));
    all
}

/// The largest difference in any quantity, over that quantity's largest entry.
pub fn difference(found: &Results, wanted: &Results) -> f64 {
    let [found, wanted] =
        [found, wanted].map(|it| it.frequencies.iter().flat_map(quantities).collect::<Vec<_>>());
    assert_eq!(found.len(), wanted.len());
    let mut largest = 0.0;
    for ((found, _), (wanted, least)) in found.iter().zip(&wanted) {
        assert_eq!(found.len(), wanted.len());
        let size = wanted.iter().map(|value| value.norm()).fold(*least, f64::max);
        for (a, b) in found.iter().zip(wanted) {
            assert!((a - b).is_finite());
            largest = f64::max(largest, (a - b).norm() / size);
        }
    }
    largest
}

#[track_caller]
pub fn assert_alike(found: &Results, wanted: &Results, tolerance: f64) {
    let difference = difference(found, wanted);
    assert!(difference <= tolerance, "the results differ by {difference:e}");
}
