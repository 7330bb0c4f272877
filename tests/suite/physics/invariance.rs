//! Renumbering, mirroring, scaling and shifting change results only as physics says.

use fastrand::Rng;
use xfem::results::{Complex64, Results};
use xfem::{Settings, Side, Unit};

use crate::support::likeness::assert_alike;
use crate::support::sketch::{Item, Sketch, WATER};

const SEEDS: std::ops::Range<u64> = 0..6;
const TOLERANCE: f64 = 1e-7;

/// A corner's functions depend on which face comes first, so the order must be high enough that
/// the error of either choice is below the tolerance.
fn solve(sketch: &Sketch, change: impl FnOnce(&mut Settings)) -> Results {
    let at_high_order = |settings: &mut Settings| {
        settings.order = Some(6);
        change(settings);
    };
    sketch.try_with(at_high_order).unwrap()
}

/// A box off the centre with a keel, over a step in the bed, in uneven cells of both shapes.
fn section(random: &mut Rng) -> Sketch {
    let mut pick = |values: &[f64]| *random.choice(values).unwrap();
    let (left, right, draft) = (pick(&[-1.5, -1.0, -0.5]), pick(&[0.5, 1.0]), pick(&[-0.5, -1.0]));
    let (hull, step) = ([[left, draft], [right, 0.0]], [[pick(&[1.5, 2.0]), -2.5], [3.0, -2.0]]);
    let root = pick(&[left, 0.0]);
    let sketch = Sketch::sea(&[hull, step]).hull("body", hull);
    let sketch = sketch.line("bottom", &[step[0], [step[0][0], -2.0], step[1]]);
    let mut sketch = sketch.line("body", &[[root, draft], [root, draft - 0.5]]);

    let lines = sketch.items.iter().filter(|item| item.nodes.len() == 2);
    let fixed: Vec<usize> = lines.flat_map(|line| line.nodes.clone()).collect();
    for (_, node) in sketch.nodes.iter_mut().enumerate().filter(|(it, _)| !fixed.contains(it)) {
        *node = node.map(|value| value + 0.2 * (random.f64() - 0.5));
    }

    for index in 0..sketch.items.len() {
        if let [a, _, c, d] = sketch.items[index].nodes[..]
            && random.bool()
        {
            sketch.items[index].nodes.pop();
            sketch.items.push(Item { nodes: vec![a, c, d], ..sketch.items[index].clone() });
        }
    }
    sketch
}

/// The results for a body `scale` times as large, with each mode multiplied by its entry in `arms`.
fn transformed(mut results: Results, arms: [f64; 3], scale: f64) -> Results {
    for at in &mut results.frequencies {
        for i in 0..3 {
            at.excitation[i] *= arms[i] * scale;
            for j in 0..3 {
                at.added_mass[i][j] *= arms[i] * arms[j] * scale.powi(2);
                at.damping[i][j] *= arms[i] * arms[j] * scale.powf(1.5);
            }
            for (problem, force) in &mut at.mean_force {
                force[i] *= arms[i] * if problem == "roll" { arms[2].powi(2) } else { 1.0 };
            }
        }
    }
    results
}

#[test]
fn renumbering_changes_nothing() {
    for mut random in SEEDS.map(Rng::with_seed) {
        let sketch = section(&mut random);
        let mut numbers: Vec<usize> = (0..sketch.nodes.len()).collect();
        random.shuffle(&mut numbers);
        let mut shuffled = sketch.clone();
        numbers.iter().zip(&sketch.nodes).for_each(|(&new, &node)| shuffled.nodes[new] = node);
        random.shuffle(&mut shuffled.items);
        for Item { nodes, .. } in &mut shuffled.items {
            nodes.iter_mut().for_each(|node| *node = numbers[*node]);
            nodes.rotate_left(random.usize(..2));
            if random.bool() {
                nodes.reverse();
            }
        }
        assert_alike(&solve(&shuffled, |_| {}), &solve(&sketch, |_| {}), TOLERANCE);
    }
}

#[test]
fn mirroring_reverses_sway_and_roll() {
    for mut random in SEEDS.map(Rng::with_seed) {
        let sketch = section(&mut random);
        let image = sketch.clone().moved(|[x, y]| [-x, y]);
        let image = solve(&image, |settings| settings.waves_from = Some(Side::Right));
        assert_alike(
            &transformed(image, [-1.0, 1.0, -1.0], 1.0),
            &solve(&sketch, |_| {}),
            TOLERANCE,
        );
    }
}

#[test]
fn scaling_follows_froude() {
    for mut random in SEEDS.map(Rng::with_seed) {
        let (sketch, scale) = (section(&mut random), 10f64.powf(4.0 * random.f64() - 2.0));
        let model = sketch.clone().moved(|node| node.map(|value| value / scale));
        let model = solve(&model, |settings| settings.omega[0] *= scale.sqrt());
        assert_alike(
            &transformed(model, [1.0, 1.0, scale], scale),
            &solve(&sketch, |_| {}),
            TOLERANCE,
        );
    }
}

#[test]
fn units_change_nothing() {
    let units = [(Unit::Mm, 0.001), (Unit::Cm, 0.01), (Unit::Ft, 0.3048), (Unit::In, 0.0254)];
    for (mut random, (unit, metres)) in SEEDS.map(Rng::with_seed).zip(units) {
        let (sketch, level) = (section(&mut random), 100.0 * random.f64());
        let drawing = sketch.clone().moved(|[x, y]| [x / metres, y / metres + level]);
        let drawing = solve(&drawing, |it| (it.unit, it.surface_level) = (Some(unit), Some(level)));
        assert_alike(&drawing, &solve(&sketch, |_| {}), TOLERANCE);
    }
}

#[test]
fn shifting_changes_only_the_phases() {
    for mut random in SEEDS.map(Rng::with_seed) {
        let sketch = section(&mut random);
        let [across, up] = [(); 2].map(|()| 200.0 * (random.f64() - 0.5));
        let shifted = sketch.clone().moved(|[x, y]| [x + across, y + up]);
        let mut shifted = solve(&shifted, |it| it.body.centre = Some([across, 0.0]));
        let at = &mut shifted.frequencies[0];
        let [upstream, downstream] = [-WATER[0][1], 2.0].map(|depth| {
            let deep = at.omega.powi(2) / 9.81;
            let wavenumber = (0..200).fold(deep, |k, _| deep / (k * depth).tanh());
            Complex64::cis(wavenumber * across)
        });
        at.excitation.iter_mut().for_each(|force| *force *= upstream);
        at.reflection = at.reflection.map(|wave| wave * upstream * upstream);
        at.transmission = at.transmission.map(|wave| wave * upstream / downstream);
        assert_alike(&shifted, &solve(&sketch, |_| {}), TOLERANCE);
    }
}
