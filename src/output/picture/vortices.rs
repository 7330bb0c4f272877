//! The vortices of each edge in a picture: a circle of their size, shaded by their share of the power.

use super::views::Viewport;
use crate::diagnostics::figures;
use crate::element::Point;
use crate::quantities::table::as_designed;
use crate::results::Results;

pub(super) const VORTEX: &str = "#00838f";

pub(crate) struct DrawnVortex {
    position: Point,
    size: f64,
    /// Its share of the power that all edges take.
    share: f64,
    /// The wave or the sea that it is drawn for.
    condition: String,
}

/// The vortices in the sea, or without one in the regular wave, in which they take the most power.
pub(crate) fn drawn_vortices(results: &Results) -> Vec<DrawnVortex> {
    let mut conditions = Vec::new();
    for sea in &results.seas {
        let words = format!("Hs {} m, Tp {} s", figures(sea.sea.hs), figures(sea.sea.tp));
        conditions.push((as_designed(&sea.vortex_size), as_designed(&sea.vortex_power), words));
    }
    for wave in results.frequencies.iter().filter(|_| results.seas.is_empty()) {
        let words = format!("{} rad/s", figures(wave.omega));
        conditions.push((as_designed(&wave.vortex_size), as_designed(&wave.vortex_power), words));
    }
    let total = |powers: Option<&Vec<f64>>| powers.into_iter().flatten().sum::<f64>();
    let strongest = conditions.into_iter().max_by(|a, b| total(a.1).total_cmp(&total(b.1)));
    let Some((Some(sizes), Some(powers), condition)) = strongest else { return Vec::new() };
    let corners = results.corners.iter().filter(|corner| corner.is_singular());
    let mut drawn = Vec::new();
    for ((corner, &size), power) in
        corners.zip(sizes).zip(powers).filter(|(_, power)| **power > 0.0)
    {
        let share = power / total(Some(powers));
        let position = Point::new(corner.x, corner.y);
        drawn.push(DrawnVortex { position, size, share, condition: condition.clone() });
    }
    drawn
}

impl DrawnVortex {
    pub(super) fn to_svg(&self, view: &Viewport) -> String {
        let at = view.place(self.position).map(f64::round);
        format!(
            r#"<circle cx="{}" cy="{}" r="{:.0}" fill="{VORTEX}" fill-opacity="{:.2}" stroke="{VORTEX}" stroke-width="10"><title>vortices {} m across, with {:.0}% of their power, at {}</title></circle>
"#,
            at.x,
            at.y,
            0.5 * self.size * view.scale,
            0.05 + 0.5 * self.share,
            figures(self.size),
            100.0 * self.share,
            self.condition
        )
    }
}
