//! The uniform pressure ρP under a very long group of waves, which loads the hull by ρP ∫ n·e dS.
//!
//! At each open end let I and O be the squared amplitudes that arrive and leave, and
//!
//! ```text
//! c₀ = √(gh),   D = gk/(2 sinh 2kh),   B = −c_g (g²k/2ω + c_g D)/(c₀² − c_g²)
//! ```
//!
//! B is the set-down that is bound to a wave. Free long waves even out the ends, which leaves
//!
//! ```text
//! P = Σ [c₀B(I + O) + c_g(B − D)(I − O)] / Σ c₀
//! ```

use petgraph::unionfind::UnionFind;

use super::traces::FlowTraces;
use crate::domain::Role;
use crate::element::Point;
use crate::hydro::solved_water::SolvedWater;
use crate::mesh::CellSide;
use crate::model::outline_points;
use crate::waves::PropagatingMode;

/// A body that stands on the bed may part the water. Only the side that the waves reach is set down.
pub(super) struct SetDown {
    /// The indices of the ends on that side.
    ends: Vec<usize>,
    /// ∫ n·e dS over the hull on that side, in each mode.
    areas: [f64; 3],
}

impl SetDown {
    /// `motions` gives e in each mode at a point.
    pub fn new(solved: &SolvedWater, motions: impl Fn(Point) -> [Point; 3]) -> Self {
        let domain = &solved.space().domain;
        let mut pieces = UnionFind::new(domain.grid.vertices.len());
        for cell in &domain.grid.cells {
            for &vertex in cell.vertices() {
                pieces.union(cell.vertices()[0], vertex);
            }
        }
        let piece_of = |face: CellSide| pieces.find(domain.grid.ends(face)[0]);
        let (_, incoming) = solved.incoming_end().expect("a wave comes in");
        let is_reached = |face: &CellSide| piece_of(*face) == piece_of(incoming.faces[0]);

        let mut areas = [0.0; 3];
        let faces = domain.faces_of(Role::Body(0)).filter(is_reached);
        for point in outline_points(domain, solved.coordinates(), faces, 0.0) {
            for (area, motion) in areas.iter_mut().zip(motions(point.position)) {
                *area += motion.dot(&point.area);
            }
        }
        let ends = &solved.boundaries.ends;
        Self { ends: (0..ends.len()).filter(|&it| is_reached(&ends[it].faces[0])).collect(), areas }
    }

    pub fn load(&self, solved: &SolvedWater, flow: &FlowTraces) -> [f64; 3] {
        let gravity = solved.water.gravity;
        let mut flux = 0.0;
        let mut speeds = 0.0;
        for &index in &self.ends {
            let depth = solved.boundaries.ends[index].depth;
            let mode = PropagatingMode::new(flow.nu, depth);
            let k = mode.wavenumber;
            let long = (gravity * depth).sqrt();
            let group = 0.5 * mode.group_factor() * flow.omega / k;
            let local = 0.25 * gravity * (mode.group_factor() - 1.0) / depth;
            let bound = -group * (0.5 * gravity * gravity * k / flow.omega + group * local)
                / (long * long - group * group);
            for term in flow.ends[index].iter().filter(|term| term.rate.re == 0.0) {
                let squared = term.amplitude.norm_sqr() * flow.nu / gravity;
                let inwards = -term.rate.im.signum();
                flux += squared * (long * bound + inwards * group * (bound - local));
            }
            speeds += long;
        }
        self.areas.map(|area| solved.water.density * flux / speeds * area)
    }
}
