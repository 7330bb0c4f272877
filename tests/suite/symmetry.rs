//! Symmetric sections and similar cells take short cuts, which must change no result.

use fastrand::Rng;
use xfem::{Element, Mass, MeanForce, Radiation, Settings, Side};

use crate::exact::solved;
use crate::likeness::{assert_alike, difference};
use crate::scenes::{KEEL, SUNK, twins};
use crate::sketch::{Item, Sketch};

const OMEGAS: [f64; 3] = [1.0, 2.2, 3.4];

/// Moves the points inside the water too little to matter, but so that no two cells are alike.
/// Any more would tip points that lie midway between two bodies out of the plateau of χ.
fn shaken(sketch: &Sketch) -> Sketch {
    let (mut shaken, mut random) = (sketch.clone(), Rng::with_seed(1));
    let lines = Vec::from_iter(sketch.items.iter().filter(|item| item.nodes.len() == 2));
    for (index, node) in shaken.nodes.iter_mut().enumerate() {
        if lines.iter().all(|line| !line.nodes.contains(&index)) {
            *node = node.map(|value| value + 3e-10 * (random.f64() - 0.5));
        }
    }
    shaken
}

/// Cuts each square along the diagonal that rises away from x = 0.
fn in_triangles(mut sketch: Sketch) -> Sketch {
    for item in std::mem::take(&mut sketch.items) {
        let pieces = match item.nodes[..] {
            [a, b, c, d] if sketch.nodes[a][0] < 0.0 => vec![vec![a, b, d], vec![b, c, d]],
            [a, b, c, d] => vec![vec![a, b, c], vec![a, c, d]],
            _ => vec![item.nodes.clone()],
        };
        sketch.items.extend(pieces.into_iter().map(|nodes| Item { nodes, ..item.clone() }));
    }
    sketch
}

fn sections() -> Vec<(&'static str, Sketch)> {
    let deadrise = |rise: f64| {
        let lift = |x: f64, y: f64| (1.0 - x.abs()).max(0.0) * (y + 2.5).min(1.5) / 1.5;
        Sketch::barge().moved(|[x, y]| [x, y - rise * lift(x, y)])
    };
    let keel = |x: f64| [[x, -1.0], [x, -1.5]];
    let narrow = [[-0.5, -1.5], [0.0, -0.5]];
    let odd = Sketch::sea(&[narrow]).hull("body", narrow);
    vec![
        ("box", Sketch::barge()),
        ("box in triangles", in_triangles(Sketch::barge())),
        ("box off the origin", Sketch::barge().moved(|[x, y]| [x + 7.0, y])),
        ("centre keel", Sketch::barge().line("body", &KEEL)),
        ("bilge keels", Sketch::barge().line("body", &keel(-1.0)).line("body", &keel(1.0))),
        ("deadrise", deadrise(0.4)),
        ("right-angled stem", deadrise(1.0)),
        ("sunk box", Sketch::sea(&[SUNK]).hull("body", SUNK)),
        ("box one cell wide", odd.without_beyond(2.5)),
        ("barrier", Sketch::sea(&[]).line("body", &[[0.0, 0.0], [0.0, -1.0]])),
        (
            "box over a plate",
            Sketch::barge().rename("body", "body_1").line("body_2", &[[-1.0, -2.0], [1.0, -2.0]]),
        ),
        ("catamaran", twins("body", "body")),
        ("two hulls", twins("body_1", "body_2")),
        ("fixed box", Sketch::barge().rename("body", "wall")),
    ]
}

impl Sketch {
    /// Ends the water at this x.
    fn without_beyond(mut self, end: f64) -> Self {
        self.items.retain(|item| item.nodes.iter().all(|&node| self.nodes[node][0] <= end));
        self.edge("radiation", [end, -2.5], [end, 0.0])
    }
}

fn assert_unchanged_by_shaking(name: &str, sketch: &Sketch, change: impl Fn(&mut Settings)) {
    let [own, shaken] = [sketch, &shaken(sketch)].map(|sketch| {
        solved(sketch, &OMEGAS, |settings| {
            // A given radius keeps the shaking from moving points across it.
            (settings.order, settings.estimate, settings.radius) = (Some(4), false, Some(0.9));
            change(settings);
        })
    });
    let gap = difference(&own, &shaken);
    assert!(gap < 1e-8, "{name}: {gap:e}");
    for (own, shaken) in own.frequencies.iter().zip(&shaken.frequencies) {
        let [own, shaken] =
            [own, shaken].map(|entry| entry.floating.iter().flat_map(|it| &it.mean_force));
        assert!(own.zip(shaken).all(|(own, shaken)| (own - shaken).abs() < 1e-4), "{name}");
    }
}

#[test]
fn a_symmetric_section_gives_what_a_shaken_one_gives() {
    for (name, sketch) in sections() {
        let used =
            sketch.items.iter().flat_map(|item| &item.nodes).map(|&node| sketch.nodes[node][0]);
        let axis = 0.5 * (used.clone().fold(f64::MAX, f64::min) + used.fold(f64::MIN, f64::max));
        assert_unchanged_by_shaking(name, &sketch, |settings| {
            settings.body.centre = (axis != 0.0).then_some([axis, 0.0])
        });
    }
}

#[test]
fn so_it_does_with_any_settings() {
    type Change = fn(&mut Settings);
    let changes: [(_, Change); 6] = [
        ("from the right", |settings| settings.waves_from = Some(Side::Right)),
        ("by pressure", |settings| settings.mean_force = Some(MeanForce::Pressure)),
        ("Sommerfeld", |settings| settings.radiation = Radiation::Sommerfeld),
        ("centre off the axis", |settings| settings.body.centre = Some([0.01, -0.3])),
        ("floating", |settings| {
            (settings.body.mass, settings.body.gyration) = (Some(Mass::Auto), Some(0.7))
        }),
        ("the paper's element", |settings| {
            (settings.order, settings.element) = (None, Some(Element::Q8))
        }),
    ];
    for (name, change) in changes {
        assert_unchanged_by_shaking(name, &Sketch::barge().line("body", &KEEL), change);
    }
}

#[test]
fn a_slight_lean_is_not_taken_for_symmetry() {
    let coupling = |lean: f64| {
        let sketch =
            Sketch::barge().moved(|[x, y]| [x + lean * (3.0 - x.abs()) * y * (y + 2.5), y]);
        let results = solved(&sketch, &[2.0], |settings| {
            (settings.order, settings.radius) = (Some(4), Some(0.9));
            settings.body.centre = Some([0.0, 0.0]);
        });
        results.frequencies[0].added_mass[0][1] / lean
    };
    assert!((coupling(1e-8) / coupling(1e-4) - 1.0).abs() < 1e-3);
}

#[test]
fn a_mesh_large_enough_to_be_dissected_gives_what_a_small_one_gives() {
    let sketch = Sketch::barge().line("body", &[[1.0, -1.0], [1.0, -1.5]]);
    let [large, small] = [(4, 2), (1, 6)].map(|(refine, order)| {
        solved(&sketch, &[2.0, f64::INFINITY], |settings| {
            (settings.refine, settings.order, settings.estimate) = (refine, Some(order), false)
        })
    });
    assert_alike(&large, &small, 2e-5);
}

#[test]
fn symmetry_costs_no_digits_at_the_highest_accuracy() {
    let flare = |[x, y]: [f64; 2]| {
        let near = x.clamp(-1.0, 1.0) * (3.0 - x.abs().max(1.0)) * (y + 2.5).min(1.5) / 3.0;
        [x + 0.8 * near * (y.max(-1.0) + 0.5), y]
    };
    let omegas = Vec::from_iter((0..60).map(|i| 0.3 + 0.08 * f64::from(i)));
    // A centre off the axis keeps the problem whole.
    let [own, whole] = [0.0, 1e-12].map(|x| {
        solved(&Sketch::barge().moved(flare), &omegas, |settings| {
            (settings.order, settings.estimate) = (Some(8), false);
            settings.body.centre = Some([x, 0.0]);
        })
    });
    assert_alike(&own, &whole, 5e-11);
}
