//! Settings that are wrong whatever the mesh.

use super::{Body, Mass, Settings, limits};
use crate::diagnostics::{Error, Result, out_of_range};

pub(crate) fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-setting", message)
}

/// The ranges are far wider than any real case, and keep every result finite.
fn within(name: &str, value: f64, least: f64, most: f64) -> Result<()> {
    out_of_range(name, value, least, most).map(bad).map_or(Ok(()), Err)
}

fn point(name: &str, point: &[f64; 2]) -> Result<()> {
    point.iter().try_for_each(|&value| within(&format!("a coordinate of {name}"), value, -1e9, 1e9))
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<()> {
        self.validate_frequencies()?;
        self.validate_method()?;
        within("density", self.density, 1e-6, 1e9)?;
        within("gravity", self.gravity, 1e-6, 1e6)?;
        self.surface_level.map_or(Ok(()), |level| within("surface-level", level, -1e12, 1e12))?;
        self.bodies.values().chain([&self.body]).try_for_each(Body::validate)?;
        for (name, matrix) in [("stiffness", &self.stiffness), ("damping", &self.damping)] {
            let name = format!("an entry of {name}");
            matrix.iter().flatten().try_for_each(|&entry| within(&name, entry, -1e30, 1e30))?;
        }
        within("the number of probes", self.probes.len() as f64, 0.0, limits::PROBES as f64)?;
        self.probes.iter().try_for_each(|probe| point("a probe", probe))?;
        self.parts.values().try_for_each(|centre| point("a part's centre", centre))?;
        self.seas.iter().try_for_each(|sea| {
            within("a sea's significant wave height", sea.hs, 1e-6, 1e3)?;
            within("a sea's peak period", sea.tp, 1e-2, 1e4)?;
            within("a sea's gamma", sea.gamma, 1.0, 20.0)
        })
    }

    fn validate_frequencies(&self) -> Result<()> {
        if self.omega.len() > limits::FREQUENCIES {
            let (count, limit) = (self.omega.len(), limits::FREQUENCIES);
            let message =
                format!("{count} frequencies are more than the limit of {limit}; split the run");
            return Err(Error::new("too-many-frequencies", message));
        }
        if self.omega.contains(&0.0) {
            return Err(bad(
                "omega is 0, where the surface acts as a lid and the potential has no unique value; give a small positive frequency, such as 0.01, for the limit of long waves",
            ));
        }
        let mut finite = self.omega.iter().filter(|&&omega| omega != f64::INFINITY);
        finite.try_for_each(|&omega| within("omega", omega, 1e-4, 1e4))
    }

    fn validate_method(&self) -> Result<()> {
        self.order
            .map_or(Ok(()), |order| within("order", order as f64, 1.0, limits::ORDER as f64))?;
        self.terms
            .map_or(Ok(()), |terms| within("terms", terms as f64, 1.0, limits::TERMS as f64))?;
        self.radius.map_or(Ok(()), |radius| within("radius", radius, 1e-9, 1e9))?;
        self.tolerance.map_or(Ok(()), |tolerance| within("tolerance", tolerance, 1e-16, 1.0))?;
        within("refine", self.refine as f64, 0.0, 10.0)?;
        if self.element.is_some() && self.order.is_some() {
            return Err(bad("element and order both choose the space; give one of them"));
        }
        let chosen = self.element.is_some() || self.order.is_some();
        if !self.estimate && (self.tolerance.is_some() || !chosen) {
            return Err(bad(
                "only the error estimate can choose the order or meet a tolerance; keep the estimate, or give an order and no tolerance",
            ));
        }
        Ok(())
    }
}

impl Body {
    fn validate(&self) -> Result<()> {
        self.centre.iter().try_for_each(|centre| point("centre", centre))?;
        self.cog.iter().try_for_each(|cog| point("cog", cog))?;
        if let Some(Mass::Given(mass)) = self.mass {
            within("mass", mass, 0.0, 1e18)?;
        }
        self.gyration.map_or(Ok(()), |gyration| within("gyration", gyration, 0.0, 1e9))
    }
}
