//! From a table's numbers to metres.

use super::station::{Listed, bad};
use crate::diagnostics::{Error, Log, Result, short};
use crate::input::constants::{Constant, Constants};
use crate::input::table::Remarks;
use crate::settings::Unit;

/// No hull is this many times wider than high, or the reverse. A slip of units makes it 100 or more.
const MOST_ASPECT: f64 = 50.0;

/// What the user says of a table's numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scale {
    /// The unit of numbers for which the table gives none.
    pub unit: Option<Unit>,
    /// The height in metres from one numbered waterline to the next.
    pub waterline_spacing: Option<f64>,
}

impl Scale {
    pub fn new(unit: Option<Unit>, constants: &Constants) -> Self {
        let waterline_spacing = constants.get("waterline_spacing").and_then(Constant::number);
        Self { unit, waterline_spacing }
    }

    /// The metres in one unit across and one unit up. `titled` are the units in the titles. One that
    /// is lacking comes from the remarks, or else from the user, or else is `likely`.
    pub(super) fn metres(
        self,
        titled: [Option<Unit>; 2],
        likely: Option<Unit>,
        remarks: &Remarks,
        log: &mut Log,
    ) -> Result<[f64; 2]> {
        let mut common = Unit::M;
        if titled.contains(&None) {
            if let Some(sign) = remarks.sign_of_ratios() {
                return Err(unit_in_doubt(&sign));
            }
            let stated = remarks.stated_unit().map_err(|doubt| unit_in_doubt(&doubt))?;
            match (stated.or(self.unit).or(likely), remarks.doubt_of_metres()) {
                (Some(unit), _) => common = unit,
                (None, Some(doubt)) => {
                    return Err(unit_in_doubt(&format!("{doubt}, and --unit is not given")));
                }
                (None, None) => {}
            }
        }
        let units = titled.map(|unit| unit.unwrap_or(common));
        // `--unit m` is also how a user vouches for a very large hull, so it contradicts nothing.
        if self.unit.is_some_and(|given| given != Unit::M && !units.contains(&given)) {
            return Err(bad(
                "the table gives its own unit, and --unit gives another; leave --unit out",
            ));
        }
        if units != [Unit::M; 2] {
            let message = "the offsets were converted to metres, which all parameters are in";
            log.note("offsets-converted", message);
        }
        Ok(units.map(Unit::in_metres))
    }
}

fn unit_in_doubt(cause: &str) -> Error {
    bad(format!(
        "{cause}; give lengths, and their unit in the titles, as in 'half-breadth [ft],height [ft]', or in one line above a grid, as in 'Offsets in ft'"
    ))
}

pub(super) fn spacing_unused() -> Error {
    bad("the table gives heights, and no numbered waterlines; leave waterline_spacing out")
}

/// Refuses a hull whose waterlines cannot be heights in the unit that they were read in.
pub(super) fn check_proportions(stations: &[Listed]) -> Result<()> {
    let points = || stations.iter().flat_map(|it| &it.station).flat_map(|it| &it.points);
    let half_breadth = points().map(|point| point.x.abs()).fold(0.0, f64::max);
    let height = points().map(|point| point.y).fold(f64::NEG_INFINITY, f64::max)
        - points().map(|point| point.y).fold(f64::INFINITY, f64::min);
    let is_flat = half_breadth <= 0.0 || height <= 0.0;
    if is_flat || (1.0 / MOST_ASPECT..=MOST_ASPECT).contains(&(half_breadth / height)) {
        return Ok(());
    }
    Err(bad(format!(
        "as read, the hull is {} m wide and its waterlines span {} m, so the two seem to differ in their unit; title the waterlines as in 'WL 0.5 m' under a line such as 'Half-breadths in mm', or for numbered ones give --set waterline_spacing=D",
        short(2.0 * half_breadth),
        short(height)
    )))
}
