//! The rigid bodies as the water sees them: their dimensions, modes and hydrostatics, with no mass.

use super::hydrostatics::Hydrostatics;
use crate::diagnostics::{Log, Result, place};
use crate::domain::{Domain, Joint, Role};
use crate::element::Point;
use crate::equation::Coordinates;
use crate::mesh::Bounds;
use crate::modes::Modes;
use crate::quantities::ErrorNorm;
use crate::results::BodySummary;
use crate::settings::Settings;
use crate::settings::validate::bad;

/// Plain numbers, so that whatever reads them needs no mesh.
pub(crate) struct Bodies {
    /// Each body's dimensions. None has mass properties; a design adds those.
    pub list: Vec<BodySummary>,
    pub modes: Modes,
    pub coordinates: Coordinates,
    pub hydrostatics: Vec<Hydrostatics>,
    /// The box round each body's wetted outline.
    pub extents: Vec<Bounds>,
    /// The measure of error, whose natural units follow from the bodies' sizes.
    pub norm: ErrorNorm,
}

impl Bodies {
    pub(super) fn new(
        domain: &Domain,
        joints: &[Joint],
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Self> {
        let names = &domain.bodies;
        if let Some(unknown) = settings.bodies.keys().find(|name| !names.contains(name)) {
            return Err(bad(match names.is_empty() {
                true => NEEDS_A_BODY.to_owned(),
                false => {
                    format!("there is no body `{unknown}`; the mesh has: {}", names.join(", "))
                }
            }));
        }
        let coordinates = Coordinates::of(settings);
        let mut list = Vec::new();
        let mut hydrostatics = Vec::new();
        let mut extents = Vec::new();
        for (body, name) in names.iter().enumerate() {
            let centre = Point::from(settings.body_named(name).centre.unwrap_or_default());
            let statics =
                Hydrostatics::new(domain, coordinates, settings.axisymmetric, joints, body, centre);
            warn_of_far_centre(domain, body, centre, log);
            list.push(summarise(domain, joints, body, centre, &statics, settings));
            hydrostatics.push(statics);
            extents
                .push(domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces"));
        }
        Ok(Self::of(list, hydrostatics, extents, settings))
    }

    fn of(
        list: Vec<BodySummary>,
        hydrostatics: Vec<Hydrostatics>,
        extents: Vec<Bounds>,
        settings: &Settings,
    ) -> Self {
        let Settings { axisymmetric, density, gravity, .. } = *settings;
        Self {
            modes: Modes::new(&list, axisymmetric),
            coordinates: Coordinates::of(settings),
            norm: ErrorNorm::new(&list, axisymmetric, density, gravity),
            list,
            hydrostatics,
            extents,
        }
    }

    /// L, the largest distance from any body's centre to that body.
    pub fn length(&self) -> f64 {
        self.list.iter().map(|body| body.length).reduce(f64::max).unwrap_or(1.0)
    }

    /// The natural unit of volume: L³, or L² for each metre of a section.
    pub fn unit_volume(&self) -> f64 {
        self.length().powi(2) * self.coordinates.measure(Point::new(self.length(), 0.0))
    }
}

pub(super) const NEEDS_A_BODY: &str = "stiffness, damping, drag, moorings, lock and BODY=VALUE need a body, and nothing in the mesh has that role; name the hull `body`, or give --group NAME=body";

fn warn_of_far_centre(domain: &Domain, body: usize, centre: Point, log: &mut Log) {
    let extent = domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
    let beside = extent.beyond(centre);
    // Still water is the usual centre for a submerged body too, so there only x counts.
    let off =
        if domain.has(Role::FreeSurface) && centre.y == 0.0 { beside.x } else { beside.max() };
    if off > extent.size() && !domain.has(Role::Axis) {
        let middle = extent.middle();
        log.warn("centre-far-from-body", format!(
            "roll and moments of {} are about {}, but it lies round {}; give --centre if that is not meant",
            domain.bodies[body], place(centre.x, centre.y), place(middle.x, middle.y)
        ));
    }
}

fn summarise(
    domain: &Domain,
    joints: &[Joint],
    body: usize,
    centre: Point,
    statics: &Hydrostatics,
    settings: &Settings,
) -> BodySummary {
    let faces = domain.faces_of(Role::Body(body));
    let extent = domain.extent(faces.clone()).expect("a body has faces");
    let mut summary = BodySummary {
        name: domain.bodies[body].clone(),
        centre: centre.into(),
        length: domain.outline(faces).map(|point| (point - centre).norm()).fold(0.0, f64::max),
        beam: extent.sides().x,
        draft: 0.0 - extent.low.y,
        area: statics.volume,
        volume: None,
        waterplane: statics.waterplane,
        centre_of_buoyancy: statics.centre_of_buoyancy.map(Into::into),
        buoyancy_stiffness: Some({
            let stiffness = statics.stiffness * settings.density * settings.gravity;
            stiffness.row_iter().map(|row| row.iter().copied().collect()).collect()
        }),
        floating: None,
    };
    if settings.axisymmetric {
        let half_section =
            Hydrostatics::new(domain, Coordinates::Cartesian, true, joints, body, centre);
        summary.beam = 2.0 * extent.high.x;
        summary.area = 2.0 * half_section.volume;
        summary.volume = Some(statics.volume);
    }
    summary
}

#[cfg(test)]
impl Bodies {
    /// A rectangular section about x = 0, for tests that have no mesh.
    pub fn rectangle(beam: f64, draft: f64, settings: &Settings) -> Self {
        let centre = Point::from(settings.body.centre.unwrap_or_default());
        let corners = [[0.5, 0.0], [0.5, -1.0], [-0.5, -1.0], [-0.5, 0.0]]
            .map(|[x, y]| Point::new(x * beam, y * draft));
        let mut outline = Vec::new();
        for &[from, to] in corners.array_windows() {
            outline.extend(super::hydrostatics::line_points(Coordinates::Cartesian, from, to));
        }
        let statics = Hydrostatics::of_outline(&outline, &[], Coordinates::Cartesian, centre);
        let summary = BodySummary {
            name: "body".into(),
            centre: centre.into(),
            length: corners.iter().map(|corner| (corner - centre).norm()).fold(0.0, f64::max),
            beam,
            draft,
            area: statics.volume,
            volume: None,
            waterplane: statics.waterplane,
            centre_of_buoyancy: statics.centre_of_buoyancy.map(Into::into),
            buoyancy_stiffness: None,
            floating: None,
        };
        Self::of(vec![summary], vec![statics], vec![Bounds::of(corners.into_iter())], settings)
    }
}
