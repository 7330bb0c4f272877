//! Sketches of whole waters, for tests that have no reference.

use fastrand::Rng;
use xfem::{Mass, Settings};

use crate::support::sketch::{Area, Sketch};

/// A long, a middling and a short wave for a body of about a metre.
pub const OMEGAS: [f64; 3] = [1.0, 2.2, 3.4];

/// A keeled box whose sides flare or overhang, over a bed that rises or dips, on uneven cells.
pub fn section(random: &mut Rng) -> Sketch {
    let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
    let (flare, lean, ridge, keel) =
        (between(-0.45, 0.45), between(-0.25, 0.25), between(-0.6, 0.3), between(0.0, 1.0));
    let sketch = if keel < 0.5 {
        Sketch::barge()
    } else {
        Sketch::barge().line("body", &[[1.0, -1.0], [1.0, -1.5]])
    };
    sketch.moved(|[x, y]| {
        let near = (1.0 - (x.abs() - 1.0).max(0.0) / 2.0) * (y + 2.5).min(1.5) / 1.5;
        let lift = ridge * (1.0 - (x - 0.5).abs()).max(0.0) * (-y - 1.5).max(0.0);
        [x + near * (y.max(-1.0) + 0.5) * (flare * x.clamp(-1.0, 1.0) + lean), y + lift]
    })
}

pub fn floats(settings: &mut Settings) {
    (settings.body.mass, settings.body.gyration) = (Some(Mass::Auto), Some(0.7));
    settings.body.centre = Some([0.2, -0.3]);
}

/// The cells below y = −1.5 grow downwards, to this depth.
pub fn deepened(sketch: impl FnOnce([[f64; 2]; 2]) -> Sketch, depth: f64) -> Sketch {
    sketch([[-3.0, -6.0], [3.0, 0.0]])
        .moved(|[x, y]| [x, if y < -1.5 { -1.5 * (depth / 1.5).powf((-y - 1.5) / 4.5) } else { y }])
}

pub fn open_water(
    area @ [[left, bed], [right, top]]: [[f64; 2]; 2],
    holes: &[[[f64; 2]; 2]],
) -> Sketch {
    let sketch = Sketch::default().fill("fluid", area, holes).edge(
        "free_surface",
        [left, top],
        [right, top],
    );
    let sketch = sketch.edge("bottom", [left, bed], [right, bed]).edge(
        "radiation",
        [left, bed],
        [left, top],
    );
    sketch.edge("radiation", [right, bed], [right, top])
}

/// Water that ends in a far field, of no more cells than the area holds.
pub fn deep_water(area @ [[left, _], [right, top]]: Area, holes: &[Area]) -> Sketch {
    let water = Sketch::default().fill("fluid", area, holes);
    water.edge("free_surface", [left, top], [right, top]).hull("far_field", area)
}
