//! Whether what the settings ask for makes sense on this mesh.

use crate::boundary::OpenEnd;
use crate::diagnostics::{Error, Log, Result, place, suggestion};
use crate::domain::{Domain, Joint, Part, Role};
use crate::element::Point;
use crate::hydro::Bodies;
use crate::mesh::CellLocator;
use crate::settings::validate::bad;
use crate::settings::{Radiation, Settings, Side, limits};

/// Splits every cell in four, `times` over.
pub(super) fn refined(mut domain: Domain, times: usize) -> Result<Domain> {
    let cells = domain.grid.cells.len() << (2 * times);
    if times > 0 && cells > limits::CELLS {
        let message = format!(
            "refining {times} times gives {cells} cells, and the limit is {}; refine less",
            limits::CELLS
        );
        return Err(Error::new("too-many-cells", message));
    }
    for _ in 0..times {
        domain = domain.refined(&vec![true; domain.grid.edges.len()]).0;
    }
    Ok(domain)
}

/// The end at which waves come in, if any do.
pub(super) fn incoming<'a>(
    ends: &'a [OpenEnd],
    settings: &Settings,
    bodies: &Bodies,
    log: &mut Log,
) -> Result<Option<&'a OpenEnd>> {
    let finite = settings.omega.iter().filter(|omega| omega.is_finite()).count();
    let incoming = ends.iter().find(|end| settings.waves_from.is_none_or(|side| side == end.side));
    if let (Some(side), None) = (settings.waves_from, incoming) {
        let side = if side == Side::Left { "left" } else { "right" };
        let message = format!(
            "waves cannot come from the {side}, which has no radiation boundary; leave --waves-from out"
        );
        return Err(Error::new("no-incident-wave", message));
    }
    let waves = if incoming.is_some() { finite } else { 0 };
    if settings.has_seas() && waves < 2 {
        let message = "an irregular sea needs a radiation boundary and a range of finite frequencies; give those, or leave the sea out";
        return Err(Error::new("no-incident-wave", message));
    }
    if bodies.list.is_empty() && waves < settings.omega.len() {
        let message = "with no body, only an incident wave of finite frequency can move the water; name the hull `body`, or give it that role with --group";
        return Err(Error::new("nothing-to-solve", message));
    }
    if settings.amplitude.is_some() && settings.drag.is_empty() {
        log.warn("setting-unused", "--amplitude only sets the waves in which drag is linearised, and there is no --drag; the results are per metre of amplitude");
    }
    if settings.duration.is_some() && !settings.has_seas() {
        log.warn(
            "setting-unused",
            "--duration is that of an irregular sea, and there is no --sea or --spectrum",
        );
    }
    if waves == 0 && bodies.any_floats() {
        log.note("no-motions", "no wave comes in, so the bodies have no motions to report");
    } else if waves > 0
        && settings.waves_from.is_none()
        && !settings.axisymmetric
        && ends[0].side == Side::Right
    {
        log.note("waves-from-right", "the left end is closed, so the waves come from the right");
    }
    Ok(incoming)
}

pub(super) fn check(domain: &Domain, joints: &[Joint], settings: &Settings) -> Result<()> {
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

/// The probes, each moved onto the water if it lies just outside. It then stays in the water
/// however the cells are split.
pub(super) fn probes(domain: &Domain, settings: &Settings) -> Result<Vec<Point>> {
    if settings.probes.is_empty() {
        return Ok(Vec::new());
    }
    let locator = CellLocator::new(&domain.grid);
    settings.probes.iter().map(|&probe| in_water(domain, &locator, probe.into())).collect()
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
