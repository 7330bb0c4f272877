//! The cells on which a band of waves is first solved.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::resolution::Resolution;
use super::weak_points;
use crate::boundary::Boundaries;
use crate::diagnostics::{Error, Log, Result};
use crate::domain::Domain;
use crate::hydro::Junctions;
use crate::model::Model;
use crate::settings::limits;

#[derive(Clone)]
pub(super) struct Cells {
    pub domain: Arc<Domain>,
    pub junctions: Arc<Junctions>,
    /// The highest frequency that they were fitted to.
    highest: Option<f64>,
}

impl Cells {
    /// The drawn cells, fitted to the section and to waves up to `highest`, and then split as often as
    /// was asked. A run that asks for an order is a study of its own cells, so they are not fitted.
    pub fn new(model: &Model, highest: Option<f64>, log: &mut Log) -> Result<Self> {
        let Model { water, method, .. } = model;
        let mut domain = Arc::clone(&water.drawn);
        if method.order.is_none() {
            // The waves count as the cells will see them once they are split.
            let wavenumber = Resolution::new(model, &domain).wavenumber(highest);
            let wavelength = TAU / wavenumber * 2f64.powi(method.refine as i32);
            domain = domain.fitted(wavelength, log).map_or(domain, Arc::new);
            let boundaries = Boundaries::new(&domain, &water.losses, method.radiation, true)?;
            domain = weak_points::graded(domain, &boundaries, method.goal.linear);
        } else if method.estimate {
            domain.warn_if_unfit(log);
        }
        let junctions = Arc::new(Junctions::new(&domain, water.is_axisymmetric()));
        Ok(Self { domain: split(domain, method.refine)?, junctions, highest })
    }

    /// The cells for waves up to `highest`: these, unless a wave is shorter than one of them, or they
    /// were made smaller for shorter waves.
    pub fn for_waves_up_to(&self, model: &Model, highest: Option<f64>) -> Result<Self> {
        let is_too_short = Resolution::new(model, &self.domain).phase(highest) > TAU;
        let were_made_smaller =
            Resolution::new(model, &model.water.drawn).phase(self.highest) > TAU;
        let are_too_small = were_made_smaller && highest < self.highest;
        if (is_too_short || are_too_small) && model.method.order.is_none() {
            // The messages of the first fitting stand for this one too.
            return Self::new(model, highest, &mut Log::default());
        }
        Ok(self.clone())
    }

    /// The highest frequency that a run takes on unasked, with cells fitted to it if it may fit them.
    pub fn reach(&self, model: &Model) -> f64 {
        let resolution = Resolution::new(model, &self.domain);
        match model.method.order {
            Some(_) => resolution.highest_in_reach(),
            None => resolution.highest_in_reach().max(resolution.affordable()),
        }
    }
}

/// Splits every cell in four, `times` over.
fn split(mut domain: Arc<Domain>, times: usize) -> Result<Arc<Domain>> {
    let cells = domain.grid.cells.len() << (2 * times);
    if times > 0 && cells > limits::CELLS {
        let message = format!(
            "refining {times} times gives {cells} cells, and the limit is {}; refine less",
            limits::CELLS
        );
        return Err(Error::new("too-many-cells", message));
    }
    for _ in 0..times {
        domain = Arc::new(domain.refined(&vec![true; domain.grid.edges.len()]).0);
    }
    Ok(domain)
}
