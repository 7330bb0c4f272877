//! Joints and take-offs in a picture.

use std::fmt::Write;

use super::views::Viewport;
use crate::diagnostics::listed;
use crate::element::Point;
use crate::output::markup::escaped;
use crate::settings::{JointKind, Settings};

pub(super) const JOINT: &str = "#e66100";
pub(super) const CHAMBER: &str = "#8e44ad";

/// A ring for each hinge, a bar along each slider and a square for each rigid joint. One that carries a
/// take-off is filled.
pub(super) fn joints(settings: &Settings, view: &Viewport) -> String {
    let mut svg = String::new();
    for (name, joint) in settings.joints.iter().filter(|(_, it)| view.holds(it.point.into())) {
        let at = view.place(Point::from(joint.point)).map(f64::round);
        let take_offs: Vec<_> =
            settings.ptos.iter().filter(|(_, it)| it.on == *name).map(|it| it.0).collect();
        let (fill, with) = match take_offs.is_empty() {
            true => ("#fff", String::new()),
            false => (JOINT, format!(", with the take-off {}", listed(take_offs))),
        };
        let (outline, turn) = match joint.kind {
            JointKind::Hinge => ("M-55,0a55,55 0 1 0 110,0a55,55 0 1 0 -110,0", 0.0),
            JointKind::Slider => ("M-110,-30h220v60h-220Z", -joint.angle.unwrap_or(90.0)),
            JointKind::Rigid => ("M-50,-50h100v100h-100Z", 0.0),
        };
        let _ = writeln!(
            svg,
            r#"<g transform="translate({},{})"><path d="{outline}" transform="rotate({turn})" fill="{fill}" stroke="{JOINT}" stroke-width="20"><title>{}</title></path><text transform="translate(80,-80) scale(12)" font-size="12" fill="{JOINT}">{}</text></g>"#,
            at.x,
            at.y,
            escaped(&format!("{name}: {}{with}", joint.kind.name())),
            escaped(name)
        );
    }
    svg
}
