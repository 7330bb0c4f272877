//! What a run's report says of its joints, take-offs and chambers, and of the site.

use crate::diagnostics::place;
use crate::output::devices::{power_matrix, site_in_words};
use crate::output::report::ReportSection;
use crate::output::table::{Table, Value};
use crate::quantities::{Catalogue, Dimension, titled};
use crate::results::Results;
use crate::settings::{JointKind, TakeOffDamping};

/// The power matrix, with the year's energy.
pub(super) fn site(results: &Results) -> Option<ReportSection> {
    let remarks = vec![site_in_words(results)? + "."];
    Some(ReportSection {
        remarks,
        ..ReportSection::of("Power at the site", [power_matrix(results)])
    })
}

/// A table each of the joints, the take-offs and the chambers, as they were given.
pub(super) fn tables(catalogue: &Catalogue) -> [Table; 3] {
    let Results { settings, joints: at_rest, .. } = catalogue.results;
    let unit = |dimension, rotations| catalogue.scale(dimension, rotations).unit;
    let loads = [("Fx", 0), ("Fy", 0), ("Mz", 1)];
    let loads = loads
        .map(|(name, turns)| titled(&format!("{name} at rest"), &unit(Dimension::Load, turns)));
    let titles = ["joint", "kind", "load on", "from", "point", "slides at [°]"].map(String::from);
    let mut joints = Table::new(titles.into_iter().chain(loads));
    for ((name, joint), at_rest) in settings.joints.iter().zip(at_rest.values()) {
        let angle = (joint.kind == JointKind::Slider).then(|| joint.angle.unwrap_or(90.0));
        let texts = [
            name,
            joint.kind.name(),
            &joint.bodies[0],
            &joint.bodies[1],
            &place(joint.point[0], joint.point[1]),
        ];
        let numbers = [angle].into_iter().chain(at_rest.static_load.map(Some));
        joints.push(texts.map(Value::from).into_iter().chain(numbers.map(Value::from)));
    }

    let mut take_offs = Table::new([
        "take-off",
        "on",
        "damping",
        "unit of damping",
        "stiffness",
        "unit of stiffness",
    ]);
    for (name, take_off) in &settings.ptos {
        let damping = match take_off.damping {
            TakeOffDamping::Best => "best".into(),
            TakeOffDamping::Given(damping) => damping.into(),
        };
        let [of_damping, of_stiffness] =
            [Dimension::Damping, Dimension::Stiffness].map(|dimension| {
                Value::from(unit(dimension, 2 * usize::from(settings.turns(take_off))))
            });
        take_offs.push([
            name.as_str().into(),
            take_off.on.as_str().into(),
            damping,
            of_damping,
            take_off.stiffness.into(),
            of_stiffness,
        ]);
    }

    let turbine = titled("turbine", &unit(Dimension::Admittance, 0));
    let mut chambers =
        Table::new(["chamber", &turbine, &titled("air", &unit(Dimension::Displacement, 0))]);
    for (name, chamber) in &settings.chambers {
        chambers.push([name.as_str().into(), chamber.turbine.into(), chamber.volume.into()]);
    }
    [joints, take_offs, chambers]
}
