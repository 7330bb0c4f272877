//! How far a corner's functions reach, if the user does not say.

use super::functions::CornerFunctions;
use crate::domain::Joint;
use crate::space::options::SpaceOptions;

/// On a fine mesh the radius grows towards this share of the body's size.
const SHARE_OF_BODY: f64 = 0.1;

/// The radius is never made larger than this many reaches for accuracy alone.
const MOST_REACHES_NEEDED: f64 = 2.0;

/// Nor larger than this many to follow the body's size: for the hierarchical and the nodal spaces.
const MOST_REACHES: [f64; 2] = [6.0, 12.0];

/// The plain cells just outside a radius R err like (h / 8R)^{2p} in energy. The 8 is fitted on
/// the reference sections; a lone straight side would give 4.
const CELL_CONSTANT: f64 = 8.0;

/// `reach` is h: the largest distance from the corner to a vertex of its own cells.
pub(super) fn default(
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
    let most = reaches.clamp(1.0, MOST_REACHES[usize::from(options.element.is_some())]);
    (SHARE_OF_BODY * body_size).clamp(least * reach, most * reach)
}
