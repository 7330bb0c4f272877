//! Whether two meshes are of one section. A constant of a `.geo` file may size its cells or its
//! hull, and only the boundaries can tell which.

use rustc_hash::FxHashMap;

use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::mesh::{BoundaryIndex, Bounds, CellSide, Segment};
use crate::settings::Settings;

/// The rounding of a file's coordinates, as a share of the section's size.
const ROUNDING: f64 = 1e-5;
/// A kink below this angle, in radians, may be a joint of a faceted curve.
const LARGEST_FACET_KINK: f64 = 1.0;

/// The boundaries that shape the flow: the solid ones, and those that the settings name. The open
/// ends are left out, since the flow is the same wherever they are.
pub(super) struct MeshOutline {
    pieces: Vec<OutlinePiece>,
    nodes: Vec<OutlineNode>,
    /// The least and the greatest x of the water.
    span: [f64; 2],
    rounding: f64,
    /// The mean length of the cells' sides on the bodies, if there are any.
    pub mean_face: Option<f64>,
}

/// What a face is. Walls and the bed are alike.
#[derive(Clone, PartialEq)]
struct FaceKind {
    body: Option<usize>,
    is_solid: bool,
    groups: Vec<String>,
}

struct OutlinePiece {
    segment: Segment,
    kind: FaceKind,
    /// How far the curve that it stands for may lie from it.
    slack: f64,
}

/// A point that lies on the true boundary, however coarse the mesh.
struct OutlineNode {
    at: Point,
    kind: FaceKind,
    /// A corner is a node of every mesh, so it gets no slack.
    is_corner: bool,
}

impl MeshOutline {
    pub fn of(domain: &Domain, settings: &Settings) -> Self {
        let grid = &domain.grid;
        let kinds = kinds(domain, settings);
        let mut facet_kinks = FxHashMap::default();
        for joint in domain.joints() {
            if joint.is_rigid() && joint.kink() < LARGEST_FACET_KINK {
                facet_kinks.insert(joint.vertex, joint.kink());
            }
        }
        let mut pieces = Vec::new();
        for segment in BoundaryIndex::new(grid).segments {
            let side = segment.side;
            let Some(kind) = kinds.get(&side) else { continue };
            // An arc that turns by θ lies Lθ/8 from its chord. The pieces of a curved face lie 1/64
            // of its bulge from it. Both get some room to spare.
            let kinks = grid.ends(side).map(|end| facet_kinks.get(&end).copied().unwrap_or(0.0));
            let [from, to] = grid.ends(side).map(|end| grid.vertices[end]);
            let bulge = (grid.point_on(side, 0.5) - 0.5 * (from + to)).norm();
            let slack = grid.chord(side) * kinks[0].max(kinks[1]) / 4.0 + bulge / 16.0;
            pieces.push(OutlinePiece { segment, kind: kind.clone(), slack });
        }
        let mut nodes = Vec::new();
        for (&side, kind) in &kinds {
            nodes.extend(grid.ends(side).map(|end| OutlineNode {
                at: grid.vertices[end],
                kind: kind.clone(),
                is_corner: !facet_kinks.contains_key(&end),
            }));
        }
        let Bounds { low, high } = Bounds::of(grid.vertices.iter().copied());
        let on_bodies = domain.faces.iter().filter(|face| face.role.is_body());
        let lengths: Vec<f64> = on_bodies.map(|face| grid.chord(face.at)).collect();
        let mean_face =
            (!lengths.is_empty()).then(|| lengths.iter().sum::<f64>() / lengths.len() as f64);
        Self {
            mean_face,
            pieces,
            nodes,
            span: [low.x, high.x],
            rounding: ROUNDING * domain.feature_size(),
        }
    }

    pub fn matches(&self, other: &Self) -> bool {
        self.nodes.iter().all(|node| other.passes_through(node))
            && other.nodes.iter().all(|node| self.passes_through(node))
    }

    /// How far it may be from the curves that it stands for: 0 for a polygon.
    pub fn roughness(&self) -> f64 {
        let slacks = self.pieces.iter().map(|piece| piece.slack);
        slacks.filter(|&slack| slack > self.rounding).fold(0.0, f64::max)
    }

    fn passes_through(&self, node: &OutlineNode) -> bool {
        let mut at = node.at;
        if node.kind.body.is_none() {
            // Beyond an open end, the bed goes on level.
            at.x = at.x.clamp(self.span[0], self.span[1]);
        }
        self.pieces.iter().any(|piece| {
            let reach = self.rounding + if node.is_corner { 0.0 } else { piece.slack };
            (piece.segment.nearest(at) - at).norm() <= reach && piece.kind == node.kind
        })
    }
}

fn kinds(domain: &Domain, settings: &Settings) -> FxHashMap<CellSide, FaceKind> {
    let plain =
        |role: Role| FaceKind { body: role.body(), is_solid: role.is_solid(), groups: vec![] };
    let solid = domain.faces.iter().filter(|face| face.role.is_solid());
    let mut kinds: FxHashMap<_, _> = solid.map(|face| (face.at, plain(face.role))).collect();
    let losses = settings.reflection.keys().chain(settings.surface_damping.keys());
    for name in losses.chain(settings.porous.keys()).chain(settings.parts.keys()) {
        for &index in domain.part(name).into_iter().flat_map(|part| &part.faces) {
            let face = domain.faces[index];
            kinds.entry(face.at).or_insert_with(|| plain(face.role)).groups.push(name.clone());
        }
    }
    kinds
}
