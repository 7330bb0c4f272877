//! How far a corner's functions reach, if the user does not say.
//!
//! A radius that comes from the section stays as the cells shrink, so the error falls at the full
//! rate of the order. One that follows the cells enriches fewer of them, which is quicker on any one
//! mesh, and the adaptive method makes up the rest by raising the order.

use super::functions::CornerFunctions;
use crate::domain::{Domain, Joint, Role};
use crate::space::options::SpaceOptions;

/// On a fine mesh the radius grows towards this share of the body's size.
const SHARE_OF_BODY: f64 = 0.1;

/// The radius is never made larger than this many reaches for accuracy alone.
const MOST_REACHES_NEEDED: f64 = 2.0;

/// Nor is it made larger than this many to follow the body's size.
const MOST_REACHES: f64 = 6.0;

/// The plain cells just outside a radius R err like (h / 8R)^{2p} in energy. The 8 is fitted on
/// the reference sections; a lone straight side would give 4.
const CELL_CONSTANT: f64 = 8.0;

/// A radius from the section is this share of the size of the corner's body. The circles of
/// neighbouring corners then overlap, and no cell between them is left with a singular flow nearby.
const FIXED_SHARE_OF_BODY: f64 = 0.5;

/// The radius of each of a domain's corners, from the section alone.
///
/// A slight corner may be one of the many joints of a faceted curve. So it reaches no further than
/// the nearer corner along the boundary.
pub(super) fn of_section(domain: &Domain, corners: &[Joint]) -> Vec<f64> {
    let size_of = |body| domain.extent(domain.faces_of(Role::Body(body))).map(|it| it.size());
    let body_sizes: Vec<Option<f64>> = (0..domain.bodies.len()).map(size_of).collect();
    let feature_size = domain.feature_size();
    let mut radii = Vec::new();
    for joint in corners {
        let body = joint.faces.iter().find_map(|face| face.role.body());
        radii
            .push(FIXED_SHARE_OF_BODY * body.and_then(|it| body_sizes[it]).unwrap_or(feature_size));
    }
    for (ends, length) in domain.neighbours(corners) {
        for end in ends.into_iter().filter(|&end| corners[end].is_slight()) {
            radii[end] = radii[end].min(length);
        }
    }
    radii
}

/// The radius that suits a corner's cells and their order. `reach` is h: the largest distance from
/// the corner to a vertex of its own cells.
pub(super) fn of_cells(
    reach: f64,
    body_size: f64,
    functions: &CornerFunctions,
    options: &SpaceOptions,
    joint: &Joint,
) -> f64 {
    let (orders, digits) = match &options.radius_basis {
        Some(basis) => (&basis.orders, basis.digits),
        None => (&options.orders, options.digits),
    };
    let orders = joint.fan.iter().map(|wedge| orders[wedge.at.cell]);
    let order = orders.min().map_or(1.0, f64::from);
    // A weak corner needs fewer digits, as its functions are small.
    let digits = digits - 2.0 * (functions.lowest_exponent() - 1.0).max(0.0);
    let reaches = 10f64.powf(0.5 * digits / order) / CELL_CONSTANT;
    let least = reaches.clamp(1.0, MOST_REACHES_NEEDED);
    let most = reaches.clamp(1.0, MOST_REACHES);
    (SHARE_OF_BODY * body_size).clamp(least * reach, most * reach)
}
