//! The water and what stands in it: all of a run that is neither method, waves nor design.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::bodies::Bodies;
use super::edges::Edge;
use super::probes::{self, ProbePoint};
use super::scales;
use crate::boundary::{Boundaries, OpenEnd};
use crate::diagnostics::{Error, Log, Result, place, suggestion};
use crate::domain::{Domain, Joint, Part, Role};
use crate::equation::Coordinates;
use crate::mesh::{Bounds, Mesh};
use crate::results::MeshSummary;
use crate::settings::validate::bad;
use crate::settings::{Losses, Radiation, Settings, Side};

pub(crate) struct Water {
    pub mesh: MeshSummary,
    /// The cells as they were drawn, before any are fitted or split.
    pub drawn: Arc<Domain>,
    pub coordinates: Coordinates,
    pub density: f64,
    pub gravity: f64,
    pub losses: Losses,
    pub bodies: Arc<Bodies>,
    /// The edges that shed vortices: none, unless those are asked for and a wave comes in.
    pub shedding: Vec<Edge>,
    /// The open end at which waves come in, if there is one.
    pub incoming: Option<Side>,
    /// Whether no side was asked for, and the left end is closed.
    pub is_open_on_the_right_alone: bool,
    /// The depth at the incoming end, or else `least_depth`.
    pub depth: f64,
    /// The least depth at an open end. Without one, it is the greatest depth anywhere.
    pub least_depth: f64,
    /// The frequency from which waves are short for the bodies, so that the drift has levelled off.
    pub short_waves_from: f64,
    /// If the sea's surface has a gap or a moonpool, a frequency above the first resonance of each.
    pub gaps_resonate_below: Option<f64>,
    /// The groups whose loads are wanted, each with the centre of its moment.
    pub parts: BTreeMap<String, [f64; 2]>,
    pub probes: Vec<ProbePoint>,
}

impl Water {
    pub(super) fn new(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        let domain = Domain::new(mesh, settings, log)?;
        note_ignored_frequencies(&domain, &settings.omega, log);
        let joints = domain.joints();
        let losses = settings.losses();
        let boundaries = Boundaries::new(&domain, &losses, settings.radiation, true)?;
        let bodies = Bodies::new(&domain, &joints, &boundaries, settings, log)?;
        let incoming = incoming_end(&boundaries.ends, settings.waves_from)?;
        check_open_boundaries(&domain, &joints, settings)?;
        check_parts(&domain, settings)?;
        let least_depth = least_depth(&domain);
        let basins = domain.closed_basins(&boundaries.passages());
        let closed_in: Vec<_> = basins.iter().flatten().map(|face| face.at).collect();
        let frequency = |nu: f64| (settings.gravity * nu).sqrt();
        Ok(Self {
            mesh: mesh.summary(settings),
            coordinates: Coordinates::of(settings),
            density: settings.density,
            gravity: settings.gravity,
            losses,
            shedding: shedding_edges(&bodies, incoming.is_some(), settings, log),
            bodies: Arc::new(bodies),
            incoming: incoming.map(|end| end.side),
            is_open_on_the_right_alone: settings.waves_from.is_none()
                && incoming.is_some_and(|end| end.side == Side::Right),
            depth: incoming.map_or(least_depth, |end| end.depth),
            least_depth,
            short_waves_from: frequency(scales::short_waves(&domain, settings.axisymmetric)),
            gaps_resonate_below: scales::gap_resonances(&domain, &closed_in).map(frequency),
            parts: settings.parts.clone(),
            probes: probes::placed(&domain, settings)?,
            drawn: Arc::new(domain),
        })
    }

    pub fn is_axisymmetric(&self) -> bool {
        self.coordinates == Coordinates::Cylindrical
    }

    /// Whether nothing can move the water, as in a closed tank without a body.
    pub fn is_still(&self) -> bool {
        is_still(&self.drawn)
    }

    /// Whether the incident wave would reach down to every body if nothing disturbed it. Below its own
    /// bed it has no meaning, and its formula grows without bound.
    pub fn has_undisturbed_wave(&self) -> bool {
        self.bodies.list.iter().all(|body| body.draft <= (1.0 + 1e-6) * self.depth)
    }

    /// ρg.
    pub fn specific_weight(&self) -> f64 {
        self.density * self.gravity
    }
}

fn shedding_edges(
    bodies: &Bodies,
    has_waves: bool,
    settings: &Settings,
    log: &mut Log,
) -> Vec<Edge> {
    if !settings.vortices {
        return Vec::new();
    }
    if !has_waves {
        log.warn("setting-unused", "--vortices acts in waves, and none comes in; the forced motions and the sloshing frequencies stay linear");
        return Vec::new();
    }
    if bodies.edges.is_empty() {
        log.warn("no-sharp-edges", "--vortices finds no sharp edge: round bilges, facets of a curve and porous plates shed nothing in this model. Give their damping as --damping-ratio or --drag, and do not draw them sharp, which overstates it");
    }
    bodies.edges.clone()
}

fn is_still(domain: &Domain) -> bool {
    domain.bodies.is_empty() && !domain.faces.iter().any(|face| face.role.is_open())
}

fn note_ignored_frequencies(domain: &Domain, asked: &[f64], log: &mut Log) {
    if !domain.has(Role::FreeSurface) {
        if asked.iter().any(|omega| omega.is_finite()) {
            let message = "an unbounded fluid has one added mass at all frequencies";
            log.note("frequencies-ignored", message);
        }
    } else if is_still(domain) && !asked.is_empty() {
        let message = "nothing moves the water of a closed tank without a body, so only its sloshing frequencies are found; to shake the tank, name its walls body";
        log.note("frequencies-ignored", message);
    }
}

fn least_depth(domain: &Domain) -> f64 {
    if domain.has(Role::FarField) {
        return f64::INFINITY;
    }
    let greatest = -Bounds::of(domain.outline(domain.faces.iter().map(|face| face.at))).low.y;
    OpenEnd::all(domain, &Default::default()).iter().map(|end| end.depth).fold(greatest, f64::min)
}

/// The end on the side that was asked for, or else the first from the left.
fn incoming_end(ends: &[OpenEnd], asked: Option<Side>) -> Result<Option<&OpenEnd>> {
    let incoming = ends.iter().find(|end| asked.is_none_or(|side| side == end.side));
    if let (Some(side), None) = (asked, incoming) {
        let side = if side == Side::Left { "left" } else { "right" };
        let message = format!(
            "waves cannot come from the {side}, which has no radiation boundary; leave --waves-from out"
        );
        return Err(Error::new("no-incident-wave", message));
    }
    Ok(incoming)
}

fn check_open_boundaries(domain: &Domain, joints: &[Joint], settings: &Settings) -> Result<()> {
    if settings.radiation == Radiation::Sommerfeld
        && domain.has(Role::FarField)
        && domain.has(Role::FreeSurface)
    {
        return Err(bad(
            "Sommerfeld's condition is for radiation lines, and deep water has none; leave --radiation out",
        ));
    }
    let is_open = |role| matches!(role, Role::Radiation | Role::FarField);
    let touches = |joint: &&Joint| {
        joint.faces.iter().any(|face| is_open(face.role))
            && joint.faces.iter().any(|face| matches!(face.role, Role::Body(_)))
    };
    if let Some(joint) = joints.iter().find(touches) {
        let at = place(joint.position.x, joint.position.y);
        let message = format!(
            "a body touches the open boundary at {at}; mesh some water between them, or name a cut at x = 0 `symmetry`"
        );
        return Err(Error::new("body-on-open-boundary", message));
    }
    Ok(())
}

fn check_parts(domain: &Domain, settings: &Settings) -> Result<()> {
    let is_solid = |part: &&Part| part.faces.iter().all(|&face| domain.faces[face].role.is_solid());
    let known: Vec<&str> = domain.parts.iter().filter(is_solid).map(|it| &*it.name).collect();
    if let Some(name) = settings.parts.keys().find(|name| !known.contains(&name.as_str())) {
        let cure = if known.is_empty() {
            "the mesh has no such groups, so put the part's curves in a Physical Curve".into()
        } else {
            suggestion(name, known)
        };
        let message = format!("no group `{name}` lies on a body, a wall or the bed; {cure}");
        return Err(Error::new("unknown-part", message));
    }
    Ok(())
}
