//! Where a body's wetted outline ends on the bed, on a wall or on another body.
//!
//! The mesh does not show the hull beyond such a point, so one of two things is assumed.
//!
//! - Against the bed or a wall, the hull goes on through a *seal*, and its base is dry.
//! - Against another body, or round a pile, the hulls go on side by side across a *gap* of no width,
//!   which is full of water.
//!
//! Either way a motion bares or covers a strip of hull, so the wetted length changes.

use std::f64::consts::TAU;

use crate::domain::{Joint, Role};
use crate::element::{Point, perp};

/// Two directions are parallel if the sine of the angle between them is below this.
const PARALLEL: f64 = 0.02;

/// Two contacts are one above the other if their x differ by less than this share of their distance.
const IN_LINE: f64 = 1e-6;

/// A point at which the wetted length of a body changes as it moves.
#[derive(Clone)]
pub(crate) struct Contact {
    pub vertex: usize,
    pub position: Point,
    /// The index of the body that gains the strip.
    pub body: usize,
    /// The body across the gap. `None` at a seal.
    pub other: Option<usize>,
    /// τ, the hull's unit tangent out of the water.
    pub tangent: Point,
    /// n, the hull's unit normal into the body.
    pub normal: Point,
    /// The strip that a unit displacement of the hull bares is its product with this: −m / τ·m, for
    /// the normal m of the face that the hull runs into.
    pub gain: Point,
}

/// A straight piece of a body's outline that the mesh does not show. The body lies to its right.
pub(super) struct HiddenFace {
    pub body: usize,
    pub from: Point,
    pub to: Point,
}

#[derive(Default)]
pub(crate) struct Contacts {
    pub list: Vec<Contact>,
    /// The faces along the gaps, on which still water presses.
    pub(super) wet: Vec<HiddenFace>,
    /// The bases behind the seals, which only close the displaced volume.
    pub(super) dry: Vec<HiddenFace>,
}

impl Contacts {
    /// With `is_meridian`, the joints are of the half plane of a body of revolution.
    pub fn new(joints: &[Joint], is_meridian: bool) -> Self {
        let is_contact = |joint: &&Joint| {
            let [first, second] = roles(joint);
            first != second && first.is_solid() && second.is_solid() && !joint.is_rigid()
        };
        let all: Vec<&Joint> = joints.iter().filter(is_contact).collect();
        let mut contacts = Self::default();
        let mut sealed = Vec::new();
        for &joint in &all {
            let has_two_bodies = roles(joint).iter().all(|role| role.is_body());
            let may_have_gap = has_two_bodies || (is_meridian && is_round_a_pile(joint));
            let mut end = may_have_gap.then(|| upright_end(joint, &all, joints)).flatten();
            if has_two_bodies && end.is_none() {
                end = level_end(joint, &all, is_meridian);
            }
            match end {
                Some(end) => contacts.add_gap(joint, end),
                None if has_two_bodies => {}
                None => sealed.push(joint),
            }
        }
        for &joint in &sealed {
            contacts.add_seal(joint, &sealed, is_meridian);
        }
        contacts
    }

    /// Whether the hull of the body with this index ends on another solid.
    pub fn touches(&self, body: usize) -> bool {
        self.list.iter().any(|contact| contact.body == body)
            || self.wet.iter().any(|face| face.body == body)
    }

    fn add_gap(&mut self, joint: &Joint, end: GapEnd) {
        let [starting, ending] = roles(joint).map(Role::body);
        let from = joint.position;
        self.wet.extend(ending.map(|body| HiddenFace { body, from, to: end.position }));
        // At another contact the two hulls have changed places, so that one adds this face.
        if !end.is_contact {
            self.wet.extend(starting.map(|body| HiddenFace { body, from: end.position, to: from }));
        }
        let (Some(starting), Some(ending)) = (starting, ending) else { return };
        // The strip is on the hull that runs straight on into the gap. If neither does, it is on
        // whichever sticks out, with the same load on the two together.
        let tangent = (end.position - from).normalize();
        let ending_runs_on = is_parallel(joint.directions[1], tangent);
        let body = if ending_runs_on { ending } else { starting };
        self.list.push(Contact {
            vertex: joint.vertex,
            position: from,
            body,
            other: Some(if ending_runs_on { starting } else { ending }),
            tangent,
            normal: if ending_runs_on { -perp(tangent) } else { perp(tangent) },
            gain: -tangent,
        });
    }

    fn add_seal(&mut self, joint: &Joint, sealed: &[&Joint], is_meridian: bool) {
        let hull = usize::from(joint.faces[1].role.is_body());
        let body = joint.faces[hull].role.body().expect("a contact has a body");
        let tangent = -joint.directions[hull];
        // Where the hull is flush with the fixed face, the seal is taken to be square to both.
        let along_fixed = joint.directions[1 - hull];
        let fixed_normal =
            if is_parallel(tangent, along_fixed) { tangent } else { perp(along_fixed) };
        self.list.push(Contact {
            vertex: joint.vertex,
            position: joint.position,
            body,
            other: None,
            tangent,
            normal: if hull == 0 { perp(tangent) } else { -perp(tangent) },
            gain: -fixed_normal / tangent.dot(&fixed_normal),
        });

        // The water lies to the left of a face, so the outline runs down to a right foot. The base goes
        // from there to the nearest left foot, or to the axis.
        if hull == 1 {
            let from = joint.position;
            let is_left_foot = |other: &&&Joint| {
                other.faces[0].role == Role::Body(body) && other.position.x <= from.x
            };
            let left_feet = sealed.iter().filter(is_left_foot).map(|other| other.position);
            let up = joint.directions[1];
            let stands = joint.faces[0].role == Role::Bottom || up.y > up.x.abs();
            let axis = (stands && is_meridian).then(|| Point::new(0.0, from.y));
            self.dry.extend(nearest(from, left_feet).or(axis).map(|to| HiddenFace {
                body,
                from,
                to,
            }));
        }
    }
}

/// Where a gap ends.
struct GapEnd {
    position: Point,
    /// Whether that is another contact, and not the surface or the axis.
    is_contact: bool,
}

fn roles(joint: &Joint) -> [Role; 2] {
    joint.faces.map(|face| face.role)
}

fn is_parallel(a: Point, b: Point) -> bool {
    a.perp(&b).abs() < PARALLEL
}

fn nearest(to: Point, points: impl Iterator<Item = Point>) -> Option<Point> {
    points.min_by(|a, b| (a - to).norm().total_cmp(&(b - to).norm()))
}

/// Whether the fixed face is upright, and the hull comes up to it from the side.
fn is_round_a_pile(joint: &Joint) -> bool {
    let is_upright = |face: usize| is_parallel(joint.directions[face], Point::y());
    let hull = usize::from(joint.faces[1].role.is_body());
    is_upright(1 - hull) && !is_upright(hull)
}

/// Whether a direction leads from a joint in between its two solids.
fn leads_inside(joint: &Joint, direction: Point) -> bool {
    let first = joint.directions[0];
    let bearing = first.perp(&direction).atan2(first.dot(&direction)).rem_euclid(TAU);
    (joint.angle + PARALLEL..TAU - PARALLEL).contains(&bearing)
}

/// The positions of the contacts at which the same two solids part again.
fn partners<'a>(joint: &Joint, contacts: &'a [&Joint]) -> impl Iterator<Item = Point> + 'a {
    let [starting, ending] = roles(joint);
    contacts.iter().filter(move |other| roles(other) == [ending, starting]).map(|it| it.position)
}

/// The end of an upright gap: another contact in line with this one, or else the surface.
fn upright_end(joint: &Joint, contacts: &[&Joint], joints: &[Joint]) -> Option<GapEnd> {
    let from = joint.position;
    let is_in_line = |other: &Point| {
        let step = other - from;
        step.x.abs() < IN_LINE * step.y.abs() && leads_inside(joint, step)
    };
    if let Some(position) = nearest(from, partners(joint, contacts).filter(is_in_line)) {
        return Some(GapEnd { position, is_contact: true });
    }
    let pierces_surface = |other: &Joint| {
        let is_either_body = |role: &Role| role.is_body() && roles(joint).contains(role);
        roles(other).contains(&Role::FreeSurface) && roles(other).iter().any(is_either_body)
    };
    (from.y < 0.0 && leads_inside(joint, Point::y()) && joints.iter().any(pierces_surface))
        .then(|| GapEnd { position: Point::new(from.x, 0.0), is_contact: false })
}

/// The end of a gap under a body that stands on another: their next contact, or else the axis.
fn level_end(joint: &Joint, contacts: &[&Joint], is_meridian: bool) -> Option<GapEnd> {
    let from = joint.position;
    match nearest(from, partners(joint, contacts).filter(|other| *other != from)) {
        Some(position) => Some(GapEnd { position, is_contact: true }),
        None if is_meridian && from.x > 0.0 => {
            Some(GapEnd { position: Point::new(0.0, from.y), is_contact: false })
        }
        None => None,
    }
}
