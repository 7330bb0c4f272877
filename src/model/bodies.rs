//! The rigid bodies as the water sees them: their dimensions, modes and hydrostatics, with no mass.

use nalgebra::{DMatrix, DVector, Matrix3xX};

use super::chambers::{Chamber, bad_chamber};
use super::contacts::Contacts;
use super::edges::Edge;
use super::hydrostatics::Hydrostatics;
use super::point_load::PointLoad;
use super::tanks::Tank;
use crate::boundary::Boundaries;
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

/// A default centre is rounded to this many decimal digits of the body's size, so that round-off and
/// the mesh leave no trace in it.
const CENTRE_DIGITS: f64 = 9.0;

/// Plain numbers, so that whatever reads them needs no mesh.
pub(crate) struct Bodies {
    /// Each body's dimensions. None has mass properties; a design adds those.
    pub list: Vec<BodySummary>,
    pub modes: Modes,
    pub coordinates: Coordinates,
    pub hydrostatics: Vec<Hydrostatics>,
    /// The box round each body's wetted outline.
    pub extents: Vec<Bounds>,
    /// Each body's own centre: the middle of its waterplane, or if it is submerged its centre of
    /// buoyancy. Whatever must not depend on the user's centre is taken about this point.
    pub own_centres: Vec<Point>,
    pub tanks: Vec<Tank>,
    pub contacts: Contacts,
    /// The sharp edges of the bodies and of the fixed solids, whether or not vortices are asked for.
    pub edges: Vec<Edge>,
    /// The air chambers, in the order of their names.
    pub chambers: Vec<Chamber>,
    /// The measure of error, whose natural units follow from the bodies' sizes.
    pub norm: ErrorNorm,
}

impl Bodies {
    pub(super) fn new(
        domain: &Domain,
        joints: &[Joint],
        boundaries: &Boundaries,
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Self> {
        let names = &domain.bodies;
        check_names(names, settings)?;
        let coordinates = Coordinates::of(settings);
        let contacts = Contacts::new(joints, settings.axisymmetric);
        let tanks = Tank::all(domain, coordinates, &boundaries.passages());
        let mut list = Vec::new();
        let mut hydrostatics = Vec::new();
        let mut extents = Vec::new();
        let mut own_centres = Vec::new();
        for (body, name) in names.iter().enumerate() {
            let extent =
                domain.extent(domain.faces_of(Role::Body(body))).expect("a body has faces");
            let about = |centre| Hydrostatics::new(domain, coordinates, &contacts, body, centre);
            let carried: Vec<&Tank> = tanks.iter().filter(|tank| tank.body == body).collect();
            let own_centre = own_centre(&about(Point::zeros()), &carried, &extent, coordinates);
            let given = settings.body_named(name);
            let default = if given.mass.is_some() { own_centre } else { Point::zeros() };
            let centre = given.centre.map_or(default, Point::from);
            let statics = about(centre);
            warn_of_far_centre(domain, body, centre, log);
            list.push(summarise(domain, &contacts, body, centre, &statics, settings));
            hydrostatics.push(statics);
            extents.push(extent);
            own_centres.push(own_centre);
        }
        let Settings { axisymmetric, density, gravity, .. } = *settings;
        let modes = Modes::new(&list, axisymmetric);
        let mut chambers: Vec<Chamber> = Vec::new();
        for name in settings.chambers.keys() {
            let chamber = Chamber::new(name, domain, boundaries, coordinates, &modes)?;
            if let Some(other) = chambers.iter().find(|other| other.overlaps(&chamber)) {
                let fault = format!(
                    "shares some surface with `{}`; give each piece one chamber",
                    other.name
                );
                return Err(bad_chamber(name, fault));
            }
            chambers.push(chamber);
        }
        Ok(Self {
            modes,
            chambers,
            norm: ErrorNorm::new(&list, axisymmetric, density, gravity),
            list,
            coordinates,
            hydrostatics,
            extents,
            own_centres,
            tanks,
            contacts,
            edges: Edge::all(domain, boundaries),
        })
    }

    /// The matrix that takes ξ to a body's motion in the plane: x, y and its anticlockwise angle. Its
    /// transpose takes a force with its anticlockwise moment to the load in each mode.
    pub fn rigid_motion(&self, body: usize) -> Matrix3xX<f64> {
        let mut matrix = Matrix3xX::zeros(self.modes.len());
        let [horizontal, heave, rotation] = self.modes.of_body(body);
        matrix[(0, horizontal)] = 1.0;
        matrix[(1, heave)] = 1.0;
        matrix[(2, rotation)] = self.coordinates.sense_of_rotation();
        matrix
    }

    /// The stiffness over all modes of a load on a point of a body.
    pub fn stiffness_in_modes(&self, body: usize, load: &PointLoad) -> DMatrix<f64> {
        let motion = self.rigid_motion(body);
        motion.tr_mul(&(load.body_stiffness() * &motion))
    }

    /// The indices of the modes that a name such as `roll` or `body_2.roll` stands for.
    pub fn modes_called(&self, name: &str) -> Vec<usize> {
        let wanted = name.trim().to_lowercase();
        let is_called = |&index: &usize| {
            let mode = &self.modes[index];
            let motion = mode.motion.name(self.coordinates == Coordinates::Cylindrical);
            wanted == motion || wanted == format!("{}.{motion}", self.list[mode.body].name)
        };
        (0..self.modes.len()).filter(is_called).collect()
    }

    /// The index of the chamber whose surface is at this x, if any is.
    pub fn chamber_at(&self, x: f64) -> Option<usize> {
        self.chambers.iter().position(|chamber| chamber.covers(x))
    }

    /// The row d for which d·ξ is the motion of a body's own centre in the mode with this index.
    pub fn own_motion(&self, mode: usize) -> DVector<f64> {
        let body = self.modes[mode].body;
        let [horizontal, heave, rotation] = self.modes.of_body(body);
        let swing = self.coordinates.displacement(&self.modes[rotation], self.own_centres[body]);
        let mut row = DVector::zeros(self.modes.len());
        row[mode] = 1.0;
        if mode == horizontal {
            row[rotation] = swing.x;
        } else if mode == heave {
            row[rotation] = swing.y;
        }
        row
    }

    /// The ξ that moves a body's own centre by one in the mode with this index, and in no other.
    pub fn motion_of_own_mode(&self, mode: usize) -> DVector<f64> {
        let mut motion = DVector::zeros(self.modes.len());
        for other in self.modes.of_body(self.modes[mode].body) {
            motion[other] = if other == mode { 1.0 } else { -self.own_motion(other)[mode] };
        }
        motion
    }

    /// The matrix that takes ξ to the displacements of the bodies about their own centres. A rotation
    /// counts at the farthest corner of the box round its body.
    pub fn own_displacements(&self) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(self.modes.len(), self.modes.len());
        for (index, mode) in self.modes.iter().enumerate() {
            let Bounds { low, high } = self.extents[mode.body];
            let centre = self.own_centres[mode.body];
            let reach = (low - centre).abs().sup(&(high - centre).abs()).norm();
            let arm = if mode.is_rotation() { reach } else { 1.0 };
            matrix.set_row(index, &(arm * self.own_motion(index)).transpose());
        }
        matrix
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

pub(super) const NEEDS_A_BODY: &str = "stiffness, damping, drag, lines, forces, joints, take-offs, lock and BODY=VALUE need a body, and nothing in the mesh has that role; name the hull `body`, or give --group NAME=body";

/// Refuses settings for a body that has none of these names.
pub(super) fn check_names(names: &[String], settings: &Settings) -> Result<()> {
    match settings.bodies.keys().find(|name| !names.contains(name)) {
        None => Ok(()),
        Some(_) if names.is_empty() => Err(bad(NEEDS_A_BODY)),
        Some(unknown) => {
            Err(bad(format!("there is no body `{unknown}`; the mesh has: {}", names.join(", "))))
        }
    }
}

/// `tanks` are those that the body carries, whose surfaces are holes in the waterplane of `statics`.
fn own_centre(
    statics: &Hydrostatics,
    tanks: &[&Tank],
    extent: &Bounds,
    coordinates: Coordinates,
) -> Point {
    let waterplane = statics.waterplane + tanks.iter().map(|tank| tank.area).sum::<f64>();
    let of_tanks: f64 = tanks.iter().map(|tank| tank.area * tank.middle.x).sum();
    let mut centre = if statics.waterplane > 0.0 {
        Point::new((statics.waterplane_moment + of_tanks) / waterplane, 0.0)
    } else if tanks.is_empty() {
        statics.centre_of_buoyancy.unwrap_or(extent.middle())
    } else {
        Point::new(extent.middle().x, 0.0)
    };
    if coordinates == Coordinates::Cylindrical {
        centre.x = 0.0;
    }
    let decimals = (CENTRE_DIGITS - extent.size().log10()).max(0.0) as usize;
    // Adding zero turns −0 into 0.
    centre.map(|it| format!("{it:.decimals$}").parse::<f64>().expect("it is a number") + 0.0)
}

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
    contacts: &Contacts,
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
        equilibrium: settings.pose.map(|pose| pose.motion),
        floating: None,
    };
    if settings.axisymmetric {
        let half_section =
            Hydrostatics::new(domain, Coordinates::Cartesian, contacts, body, centre);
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
            equilibrium: None,
            floating: None,
        };
        let list = vec![summary];
        Self {
            modes: Modes::new(&list, false),
            norm: ErrorNorm::new(&list, false, settings.density, settings.gravity),
            list,
            coordinates: Coordinates::Cartesian,
            hydrostatics: vec![statics],
            extents: vec![Bounds::of(corners)],
            own_centres: vec![Point::zeros()],
            tanks: Vec::new(),
            edges: Vec::new(),
            chambers: Vec::new(),
            contacts: Contacts::default(),
        }
    }
}
