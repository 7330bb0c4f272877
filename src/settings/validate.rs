//! Settings that are wrong whatever the mesh.

use super::{Body, Enrich, Mass, Settings, Spectrum, limits};
use crate::diagnostics::{Error, Result, out_of_range, place, short};

/// In degrees. Nearer to 90°, the wave brings too little power across the section to be resolved.
pub(crate) const MOST_HEADING: f64 = 89.9;

/// A larger share of critical is far more likely a percentage.
const MOST_DAMPING_RATIO: f64 = 2.0;

pub(crate) fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-setting", message)
}

/// The ranges are far wider than any real case, and keep every result finite.
pub(super) fn within(name: &str, value: f64, least: f64, most: f64) -> Result<()> {
    out_of_range(name, value, least, most).map(bad).map_or(Ok(()), Err)
}

pub(super) fn point(name: &str, point: &[f64; 2]) -> Result<()> {
    point.iter().try_for_each(|&value| within(&format!("a coordinate of {name}"), value, -1e9, 1e9))
}

impl Settings {
    pub(crate) fn validate(&self) -> Result<()> {
        self.validate_frequencies()?;
        self.validate_waves(&self.omega)?;
        self.validate_losses()?;
        self.validate_revolution()?;
        self.validate_method()?;
        within("density", self.density, 1e-6, 1e9)?;
        within("gravity", self.gravity, 1e-6, 1e6)?;
        self.surface_level.map_or(Ok(()), |level| within("surface-level", level, -1e12, 1e12))?;
        self.bodies.values().chain([&self.body]).try_for_each(Body::validate)?;
        self.validate_restraints()?;
        self.validate_devices()?;
        self.tide.map_or(Ok(()), |height| within("tide", height, -1e4, 1e4))?;
        within("the number of probes", self.probes.len() as f64, 0.0, limits::PROBES as f64)?;
        self.probes.iter().try_for_each(|probe| point("a probe", probe))?;
        self.probe_azimuths
            .iter()
            .try_for_each(|&it| within("a probe's azimuth", it, -360.0, 360.0))?;
        self.parts.values().try_for_each(|centre| point("a part's centre", centre))?;
        self.validate_seas()
    }

    fn validate_restraints(&self) -> Result<()> {
        for (name, matrix) in [("stiffness", &self.stiffness), ("damping", &self.damping)] {
            let name = format!("an entry of {name}");
            matrix.iter().flatten().try_for_each(|&entry| within(&name, entry, -1e30, 1e30))?;
        }
        for (mode, &ratio) in &self.damping_ratio {
            let name = format!("the damping ratio of {mode}, which is 0.05 for 5% of critical,");
            within(&name, ratio, 0.0, MOST_DAMPING_RATIO)?;
        }
        self.drag.iter().try_for_each(|&entry| within("an entry of drag", entry, 0.0, 1e30))?;
        self.amplitude.map_or(Ok(()), |amplitude| within("amplitude", amplitude, 1e-9, 1e3))?;
        self.validate_lines()?;
        self.moorings.iter().try_for_each(|line| {
            point("a fairlead", &line.fairlead)?;
            within("a mooring line's angle in degrees", line.angle, -360.0, 360.0)?;
            within("a mooring line's stiffness", line.stiffness, 0.0, 1e30)
        })
    }

    fn validate_seas(&self) -> Result<()> {
        self.duration.map_or(Ok(()), |hours| within("duration in hours", hours, 1e-3, 1e3))?;
        within("the number of spectra", self.spectra.len() as f64, 0.0, limits::SPECTRA as f64)?;
        self.spectra.iter().try_for_each(Spectrum::validate)?;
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

    /// Checks the headings, and what they rule out at these frequencies.
    pub(crate) fn validate_waves(&self, omegas: &[f64]) -> Result<()> {
        if let Some(heading) =
            self.headings.iter().find(|it| it.is_nan() || it.abs() > MOST_HEADING)
        {
            return Err(bad(format!(
                "a heading is {}°, but waves along the body never meet it; give degrees from square on, from -{MOST_HEADING} to {MOST_HEADING}, and use --waves-from for the other side",
                short(*heading)
            )));
        }
        let (count, limit) = (omegas.len() * self.headings.len(), limits::FREQUENCIES);
        if count > limit {
            let message = format!(
                "the frequencies times the headings are {count}, more than the limit of {limit}; split the run"
            );
            return Err(Error::new("too-many-frequencies", message));
        }
        self.spreading.map_or(Ok(()), |exponent| within("spreading", exponent, 1.0, 1e4))?;
        let is_oblique =
            self.spreading.is_some() || self.headings.iter().any(|&heading| heading != 0.0);
        if omegas.contains(&f64::INFINITY) && (is_oblique || !self.losses().is_empty()) {
            return Err(bad(
                "a heading, spreading or a loss needs waves, and there are none at infinite frequency or without a free surface; solve that limit in a run of its own, square on and without losses",
            ));
        }
        Ok(())
    }

    fn validate_losses(&self) -> Result<()> {
        let adds_energy = |what: String, cure: &str| {
            Err(bad(format!("{what}, which would add energy to the waves; {cure}")))
        };
        for (name, &[re, im]) in &self.porous {
            if re < 0.0 {
                return adds_energy(
                    format!("G of `{name}` has a real part of {}", short(re)),
                    "give 0 or more",
                );
            }
            within(&format!("the real part of G of `{name}`"), re, 0.0, 1e6)?;
            within(&format!("the imaginary part of G of `{name}`"), im, -1e6, 1e6)?;
        }
        for (name, &reflection) in &self.reflection {
            if reflection > 1.0 {
                return adds_energy(
                    format!("the reflection of `{name}` is {}", short(reflection)),
                    "give a share from 0 to 1",
                );
            }
            within(&format!("the reflection of `{name}`"), reflection, 0.0, 1.0)?;
        }
        for (name, &damping) in &self.surface_damping {
            if damping < 0.0 {
                return adds_energy(
                    format!("the damping of `{name}` is {}", short(damping)),
                    "give 0 or more",
                );
            }
            within(&format!("the damping of `{name}`"), damping, 0.0, 1e3)?;
        }
        Ok(())
    }

    fn validate_revolution(&self) -> Result<()> {
        if self.probe_azimuths.len() > self.probes.len() {
            return Err(bad("there are more azimuths than probes; give at most one for each"));
        }
        if !self.axisymmetric {
            if !self.probe_azimuths.is_empty() {
                return Err(bad(
                    "a probe has an azimuth, which only a body of revolution has; give --axisymmetric, or the probe as X,Y",
                ));
            }
            return Ok(());
        }
        if !self.headings.is_empty() || self.spreading.is_some() || self.waves_from.is_some() {
            return Err(bad(
                "a body of revolution is the same from every side, and its waves travel towards +x; leave --heading, --spreading and --waves-from out",
            ));
        }
        let bodies = self.bodies.values().chain([&self.body]);
        let points =
            bodies.flat_map(|body| body.centre.iter().chain(&body.cog)).chain(self.parts.values());
        match points.into_iter().find(|point| point[0] != 0.0) {
            Some(&[x, y]) => Err(bad(format!(
                "{} is off the axis, where the centres of a body of revolution must lie; give 0,{}",
                place(x, y),
                short(y)
            ))),
            None => Ok(()),
        }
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
        if self.vortices && self.enrich == Enrich::None {
            return Err(bad(
                "--vortices needs the strengths of the edges, which only corner functions give; leave --enrich none out",
            ));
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

impl Spectrum {
    pub(crate) fn validate(&self) -> Result<()> {
        let Self { name, omega, density, .. } = self;
        if omega.len() < 2 || omega.len() != density.len() || !omega.is_sorted_by(|a, b| a < b) {
            return Err(bad(format!(
                "the spectrum {name} needs two or more rising frequencies, and a density at each"
            )));
        }
        let names = ["a frequency in rad/s", "a density"].map(|it| format!("{it} of {name}"));
        omega.iter().try_for_each(|&omega| within(&names[0], omega, 0.0, 1e4))?;
        density.iter().try_for_each(|&density| within(&names[1], density, 0.0, 1e12))?;
        let height = 4.0 * self.variance().sqrt();
        within(&format!("the significant wave height of {name}"), height, 1e-6, 1e3)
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
