//! Whether the roles make a wave problem, and whether it looks like the one that was meant.

use super::frame::Frame;
use super::{Domain, Face, Role};
use crate::diagnostics::{Error, Log, Result, short};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};
use crate::settings::Settings;

/// In metres. Few sections are as large, but many drawn in millimetres or centimetres seem so.
const LARGE_BEAM: f64 = 150.0;
const LARGE_DRAFT: f64 = 60.0;
/// A round body may be a spar.
const LARGE_DRAFT_ROUND_AN_AXIS: f64 = 250.0;
const LARGE_DEPTH: f64 = 1000.0;
/// In metres. Surface tension rules in water as small as this.
const SMALL_WATER: f64 = 0.05;
/// In metres. Above this, areas and their products stay far from underflow.
const SMALLEST_WATER: f64 = 1e-6;

pub(super) fn domain(
    domain: &Domain,
    frame: Frame,
    settings: &Settings,
    log: &mut Log,
) -> Result<()> {
    let mut leaving = vec![0; domain.grid.vertices.len()];
    for (index, face) in domain.faces.iter().enumerate() {
        leaving[domain.grid.ends(face.at)[0]] = index;
    }
    let next = |face: &Face| domain.faces[leaving[domain.grid.ends(face.at)[1]]];
    let check =
        Check { domain, frame, joints: domain.faces.iter().map(|it| [*it, next(it)]).collect() };
    if settings.axisymmetric {
        check.half_plane()?;
    }
    if domain.has(Role::FreeSurface) {
        check.deep_water(settings)?;
        check.surface_everywhere()?;
        check.radiation_lines()?;
    } else {
        check.far_field()?;
    }
    check.bodies(log);
    check.size(settings, log)
}

struct Check<'a> {
    domain: &'a Domain,
    frame: Frame,
    /// Each face, and the one that follows it.
    joints: Vec<[Face; 2]>,
}

impl Check<'_> {
    fn start(&self, side: CellSide) -> String {
        self.frame.place(self.domain.grid.end_points(side)[0])
    }

    fn middle(&self, side: CellSide) -> String {
        self.frame.place(self.domain.grid.point_on(side, 0.5))
    }

    /// A face of a piece of water that has no face of this role.
    fn cut_off_from(&self, role: Role) -> Option<CellSide> {
        let pieces = self.domain.grid.pieces([]);
        let mut is_reached = vec![false; pieces.len()];
        for side in self.domain.faces_of(role) {
            is_reached[pieces[side.cell]] = true;
        }
        self.domain.faces.iter().map(|face| face.at).find(|side| !is_reached[pieces[side.cell]])
    }

    fn half_plane(&self) -> Result<()> {
        let leftmost = self.domain.grid.vertices.iter().min_by(|a, b| a.x.total_cmp(&b.x));
        let is_left_end = |&side: &CellSide| {
            let [from, to] = self.domain.grid.end_points(side);
            to.y < from.y
        };
        let fault = match (leftmost, self.domain.faces_of(Role::Radiation).find(is_left_end)) {
            (Some(&vertex), _) if vertex.x < 0.0 => {
                format!("there is water at {}", self.frame.place(vertex))
            }
            (_, Some(side)) => {
                format!("the boundary nearest to the axis, at {}, is open", self.middle(side))
            }
            _ => return Ok(()),
        };
        let message = format!(
            "a body of revolution is meshed as the half plane x ≥ 0, with its axis on x = 0, but {fault}; mesh the right half, and name its boundary on x = 0 `axis`"
        );
        Err(Error::new("axis-misplaced", message))
    }

    /// Under a free surface, a far field runs in one piece from the surface round to the surface.
    fn deep_water(&self, settings: &Settings) -> Result<()> {
        let Some(first) = self.domain.faces_of(Role::FarField).next() else { return Ok(()) };
        if settings.axisymmetric {
            let lowest = settings.omega.iter().copied().fold(f64::INFINITY, f64::min);
            let wavelength = std::f64::consts::TAU * settings.gravity / (lowest * lowest);
            let draft = self.domain.extent(self.domain.solid_faces()).map_or(0.0, |it| it.size());
            let message = format!(
                "a far_field cannot stand for deep water round a body of revolution; mesh a bed and a radiation line, or use a stock shape or offsets, which choose one. In 3D the bed's effect falls fast: {} m serves, which is a wavelength and ten times the body's size or more",
                short((10.0 * draft).max(wavelength).ceil())
            );
            return Err(Error::new("far-field-misplaced", message));
        }
        let is_far = |face: &Face| face.role == Role::FarField;
        let ends: Vec<&[Face; 2]> =
            self.joints.iter().filter(|[a, b]| is_far(a) != is_far(b)).collect();
        let stray =
            ends.iter().find(|faces| faces.iter().all(|face| face.role != Role::FreeSurface));
        let (place, fault) = match (stray, self.domain.faces_of(Role::Radiation).next()) {
            (Some([_, after]), _) => (self.start(after.at), "it meets another boundary"),
            (_, Some(side)) => (self.middle(side), "there is a radiation line too"),
            _ if ends.len() != 2 => (self.middle(first), "it is not one line"),
            _ => return Ok(()),
        };
        let message = format!(
            "under a free surface, the far_field stands for deep water and must run in one line from the surface, round everything, to the surface, but at {place} {fault}; for a finite depth, close the water with a bottom and vertical radiation lines"
        );
        Err(Error::new("far-field-misplaced", message))
    }

    fn surface_everywhere(&self) -> Result<()> {
        self.cut_off_from(Role::FreeSurface).map_or(Ok(()), |side| Err(self.enclosed(side)))
    }

    fn enclosed(&self, side: CellSide) -> Error {
        let message = format!(
            "the cells at {} are cut off from the free surface or far field, so they have no flow \
             to solve for; leave their surface out of the fluid group, or join it to the rest",
            self.middle(side)
        );
        Error::new("water-enclosed", message)
    }

    /// Each radiation line runs in one piece from the surface to the bed, on the left, and back
    /// on the right. As all lie at the two ends, there is then at most one at each.
    fn radiation_lines(&self) -> Result<()> {
        let is_open = |face: &Face| face.role == Role::Radiation;
        for [before, after] in self.joints.iter().filter(|[a, b]| is_open(a) != is_open(b)) {
            let (line, neighbour) = if is_open(before) { (before, after) } else { (after, before) };
            let [from, to] = self.domain.grid.end_points(line.at);
            let is_top = (to.y > from.y) == is_open(before);
            let fits = if is_top {
                neighbour.role == Role::FreeSurface
            } else {
                neighbour.role.is_fixed()
            };
            if !fits {
                let wanted = if is_top { "the free surface" } else { "the bed" };
                let message = format!(
                    "the radiation boundary ends at {} without meeting {wanted}; it must be one \
                     line from the bed to the surface, clear of bodies and plates",
                    self.start(after.at)
                );
                return Err(Error::new("radiation-broken", message));
            }
        }
        Ok(())
    }

    fn far_field(&self) -> Result<()> {
        let is_far = |face: &Face| face.role == Role::FarField;
        let misplaced = |place: String, fault: &str| {
            let message = format!(
                "with no free surface, the far_field must be the whole outer boundary and nothing \
                 else, but at {place} {fault}; correct the groups"
            );
            Err(Error::new("far-field-misplaced", message))
        };
        if let Some(side) = self.domain.faces_of(Role::Radiation).next() {
            return misplaced(self.middle(side), "there is a radiation line");
        }
        let is_on_axis = |faces: &[Face; 2]| faces.iter().any(|face| face.role == Role::Axis);
        let ends = self.joints.iter().filter(|[a, b]| is_far(a) != is_far(b));
        if let Some([_, after]) = ends.into_iter().find(|faces| !is_on_axis(faces)) {
            return misplaced(self.start(after.at), "it meets another boundary");
        }
        if let Some(side) = self.cut_off_from(Role::FarField) {
            return Err(self.enclosed(side));
        }
        let grid = &self.domain.grid;
        let far: rustc_hash::FxHashSet<CellSide> = self.domain.faces_of(Role::FarField).collect();
        let mut loops = grid.loops();
        let size =
            |sides: &[CellSide]| Bounds::of(sides.iter().flat_map(|&it| grid.path(it))).size();
        loops.sort_by(|a, b| size(b).total_cmp(&size(a)));
        let is_open = |sides: &[CellSide]| sides.iter().any(|side| far.contains(side));
        match loops.iter().enumerate().find(|(i, sides)| is_open(sides) != (*i == 0)) {
            Some((0, sides)) => misplaced(self.middle(sides[0]), "the outer boundary is solid"),
            Some((_, sides)) => misplaced(self.middle(sides[0]), "it runs round something else"),
            None => Ok(()),
        }
    }

    fn bodies(&self, log: &mut Log) {
        let domain = self.domain;
        let is_tank =
            domain.has(Role::FreeSurface) && !domain.faces.iter().any(|face| face.role.is_open());
        if domain.bodies.is_empty() && !is_tank {
            let message = "no boundary has the role body, so nothing moves: the results are the \
                           waves, and the loads on any --part; for added mass, damping and \
                           motions, name the hull's curves body, or give --group NAME=body";
            log.warn("no-body", message);
        }
        if is_tank {
            let message = "no boundary has the role radiation, so the water is a closed tank: no \
                           waves come in, and none leave";
            log.note("closed-tank", message);
        }
        let touching = self.joints.iter().find_map(|[before, after]| {
            let (a, b) = (before.role.body()?, after.role.body()?);
            (a != b).then_some((a, b, after.at))
        });
        if let Some((a, b, side)) = touching {
            let message = format!(
                "{} and {} touch at {}, but move apart; if they are one rigid body, give both \
                 groups the same role",
                domain.bodies[a],
                domain.bodies[b],
                self.start(side)
            );
            log.warn("bodies-touch", message);
        }
    }

    fn size(&self, settings: &Settings, log: &mut Log) -> Result<()> {
        let grid = &self.domain.grid;
        let water = Bounds::of(grid.vertices.iter().copied());
        if water.size() < SMALL_WATER {
            let size = short(water.size());
            let message =
                format!("the water is only {size} m across; check --unit, and Mesh.ScalingFactor");
            if water.size() < SMALLEST_WATER {
                return Err(Error::new("unit-doubtful", message));
            }
            log.warn("unit-doubtful", message);
            return Ok(());
        }
        let extent = |body| {
            let faces = self.domain.faces_of(Role::Body(body));
            let Bounds { low, high } = Bounds::of(faces.flat_map(|side| grid.end_points(side)));
            if settings.axisymmetric {
                Point::new(2.0 * high.x, high.y - low.y)
            } else {
                high - low
            }
        };
        let large_draft =
            if settings.axisymmetric { LARGE_DRAFT_ROUND_AN_AXIS } else { LARGE_DRAFT };
        let mut bodies = (0..self.domain.bodies.len()).map(extent);
        let what = match bodies.find(|it| it.x >= LARGE_BEAM || it.y >= large_draft) {
            Some(body) => {
                format!("the body is {} m wide and {} m high", short(body.x), short(body.y))
            }
            None if self.domain.bodies.is_empty() && -water.low.y >= LARGE_DEPTH => {
                format!("the water is {} m deep", short(-water.low.y))
            }
            None => return Ok(()),
        };
        if settings.unit.is_none() {
            let message = format!(
                "{what}, which suggests that the mesh is in millimetres; give --unit mm, or --unit m \
                 if it is that large"
            );
            log.warn("unit-doubtful", message);
        }
        Ok(())
    }
}
