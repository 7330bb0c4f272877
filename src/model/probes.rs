//! The points at which the flow is wanted.

use crate::diagnostics::{Error, Result, place};
use crate::domain::Domain;
use crate::element::Point;
use crate::mesh::CellLocator;
use crate::settings::Settings;

#[derive(Clone, Copy)]
pub(crate) struct ProbePoint {
    /// A probe that lay just outside the water has been moved onto it, so that it stays in the
    /// water however the cells are split.
    pub position: Point,
    /// Round a body of revolution, in degrees from the direction in which the waves travel.
    pub azimuth: f64,
}

pub(super) fn placed(domain: &Domain, settings: &Settings) -> Result<Vec<ProbePoint>> {
    let mut probes = Vec::new();
    if !settings.probes.is_empty() {
        let locator = CellLocator::new(&domain.grid);
        for (index, &probe) in settings.probes.iter().enumerate() {
            let position = in_water(domain, &locator, probe.into())?;
            probes.push(ProbePoint { position, azimuth: settings.probe_azimuth(index) });
        }
    }
    Ok(probes)
}

fn in_water(domain: &Domain, locator: &CellLocator, probe: Point) -> Result<Point> {
    let refuse = |cause: &str| {
        Err(Error::new(
            "probe-misplaced",
            format!("the probe at {} {cause}", place(probe.x, probe.y)),
        ))
    };
    let Some((cell, at)) = locator.locate(probe) else {
        return refuse("is not in the meshed water; give it in metres, with y up from still water");
    };
    // Faces through the probe that run opposite ways are the two sides of a plate.
    let through = domain.solid_faces().filter_map(|face| {
        let [from, to] = domain.grid.ends(face).map(|vertex| domain.grid.vertices[vertex]);
        let nearest = from
            + (to - from)
                * ((probe - from).dot(&(to - from)) / (to - from).norm_squared()).clamp(0.0, 1.0);
        ((nearest - probe).norm() < 1e-9 * (to - from).norm()).then(|| (to - from).normalize())
    });
    let through: Vec<Point> = through.collect();
    if through.iter().any(|a| through.iter().any(|b| a.dot(b) < -1.0 + 1e-9)) {
        return refuse(
            "is on a plate, whose two faces have different pressures; move it a little to one side",
        );
    }
    Ok(domain.grid.geometry(cell).position(at))
}
