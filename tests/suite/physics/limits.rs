//! Results that must not change as a drawing moves away or a heading vanishes.

use crate::support::common::{repository, solve};
use crate::support::likeness::assert_alike;
use crate::support::sketch::Sketch;

#[test]
fn a_drawing_far_from_its_origin_loses_nothing() {
    // The corner's functions are nearly polynomials at so shallow an angle, which magnifies noise.
    let [home, far] = [0.0, 500e3].map(|shift| {
        let sketch =
            Sketch::barge().moved(|[x, y]| [x + shift + 0.7 * y * (1.0 - x.abs() / 3.0), y / 16.0]);
        let sketch = sketch.moved(|node| node.map(|value| (value * 1024.0).round() / 1024.0));
        let mut results = sketch
            .try_with(|it| (it.order, it.body.centre) = (Some(7), Some([shift, 0.0])))
            .unwrap();
        // Phases refer to x = 0.
        let entry = &mut results.frequencies[0];
        let phase = xfem::results::Complex64::cis(entry.wavenumber.unwrap() * shift);
        for force in &mut entry.excitation {
            *force *= phase;
        }
        entry.reflection = entry.reflection.map(|wave| wave * phase * phase);
        results
    });
    assert_alike(&far, &home, 1e-7);
}

#[test]
fn a_vanishing_heading_is_square_on() {
    let mesh = repository("meshes/deep_water.msh");
    let [a, b] =
        ["0", "1e-310"].map(|it| solve(&mesh, &format!("--omega 1 --order 2 --heading {it}")));
    assert_eq!(a["frequencies"][0]["added_mass"], b["frequencies"][0]["added_mass"]);
}
