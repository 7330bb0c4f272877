//! The enriched functions of each cell: window · (F − offset).
//!
//! In the default space the window is the sum of the hats within the radius, the offset is F's
//! interpolant, and each F is one unknown. In the paper's spaces each node has its own window
//! N_j, offset F(x_j) and unknowns.

use faer::{Mat, MatRef};
use nalgebra::Matrix2;
use rayon::prelude::*;

use super::interpolant::interpolate;
use super::polar::Polar;
use super::region::{Grower, NodeId, Region};
use super::terms::CornerFunctions;
use super::{Layout, Recipe};
use crate::domain::{Domain, Joint, Role};
use crate::element::{Local, Table, line};
use crate::settings::Enrich;

pub(crate) struct EnrichedCorner {
    pub joint: Joint,
    pub radius: f64,
    pub functions: CornerFunctions,
    pub(super) grading: i32,
}

/// One corner's functions in one cell.
pub(super) struct Attachment {
    pub corner: usize,
    /// θ somewhere inside the cell, which picks the branch.
    pub near: f64,
    pub windows: Vec<Window>,
}

pub(super) struct Window {
    /// The group of unknowns, one for each of the corner's functions.
    pub group: usize,
    /// Coefficients of the cell's first polynomials; `None` for the constant 1.
    pub weights: Option<Vec<f64>>,
    /// Coefficients of the cell's first polynomials, with a column for each function.
    pub offsets: Mat<f64>,
}

impl Window {
    /// Whether it has a share of any of these polynomials.
    pub fn reaches(&self, mut functions: impl Iterator<Item = usize>) -> bool {
        self.weights.as_ref().is_none_or(|weights| {
            functions.any(|function| weights.get(function).is_some_and(|&weight| weight != 0.0))
        })
    }
}

pub(super) struct Enrichment {
    pub corners: Vec<EnrichedCorner>,
    /// For each cell.
    pub attachments: Vec<Vec<Attachment>>,
    /// The number of unknowns in each group.
    pub groups: Vec<usize>,
}

impl Enrichment {
    pub fn new(domain: &Domain, recipe: &Recipe, layout: &Layout) -> Self {
        let grower = grower(domain, recipe);
        let attachments = domain.grid.cells.iter().map(|_| Vec::new()).collect();
        let mut enrichment = Self { corners: Vec::new(), attachments, groups: Vec::new() };
        for (corner, region) in regions(domain, recipe, &grower) {
            let mut nodes: Vec<NodeId> = region.nodes.keys().copied().collect();
            nodes.sort_unstable();
            let maker = WindowMaker {
                domain,
                layout,
                grower: &grower,
                corner: &corner,
                nodes,
                first_group: enrichment.groups.len(),
            };
            let windows = |scratch: &mut Scratch, &(cell, near): &(usize, f64)| match recipe.element
            {
                Some(_) => maker.nodal(cell, near, scratch),
                None => vec![maker.ramp(cell, near, scratch)],
            };
            let windows: Vec<Vec<Window>> = region
                .cells
                .par_iter()
                .with_min_len(16)
                .map_init(Scratch::default, windows)
                .collect();
            for (&(cell, near), windows) in region.cells.iter().zip(windows) {
                enrichment.attachments[cell].push(Attachment {
                    corner: enrichment.corners.len(),
                    near,
                    windows,
                });
            }
            let groups = if recipe.element.is_some() { region.nodes.len() } else { 1 };
            enrichment.groups.extend(std::iter::repeat_n(corner.functions.len(), groups));
            enrichment.corners.push(corner);
        }
        enrichment
    }
}

/// The corners that a recipe enriches, and for each cell whether it carries any function.
pub(crate) fn outline(domain: &Domain, recipe: &Recipe) -> (Vec<EnrichedCorner>, Vec<bool>) {
    let (corners, regions): (Vec<_>, Vec<_>) =
        regions(domain, recipe, &grower(domain, recipe)).into_iter().unzip();
    let mut enriched = vec![false; domain.grid.cells.len()];
    regions.iter().flat_map(|region| &region.cells).for_each(|&(cell, _)| enriched[cell] = true);
    (corners, enriched)
}

fn grower<'a>(domain: &'a Domain, recipe: &Recipe) -> Grower<'a> {
    let pinned = domain.faces_of(Role::FreeSurface).filter(|_| recipe.pinned_surface);
    Grower::new(&domain.grid, recipe.element == Some(crate::settings::Element::Q8), pinned)
}

fn regions(domain: &Domain, recipe: &Recipe, grower: &Grower) -> Vec<(EnrichedCorner, Region)> {
    if recipe.enrich == Enrich::None {
        return Vec::new();
    }
    let size = domain.feature_size();
    let enrich = |joint: Joint| {
        let mut functions = CornerFunctions::new(&joint, recipe.series, recipe.pinned_surface)?;
        let reach = grower.reach(&joint);
        let (radius, patch) = match (recipe.enrich, recipe.radius) {
            (Enrich::Point, _) => (0.0, false),
            (Enrich::Radius, Some(radius)) => (radius, false),
            (Enrich::Radius, None) if !joint.is_slight() => {
                (default_radius(reach, size, &functions, recipe, &joint), true)
            }
            _ => (0.0, true),
        };
        functions.scale = radius.clamp(reach, reach.max(size));
        let region = grower.grow(&joint, &functions, radius, patch);
        let radius = if patch { radius.max(reach) } else { radius };
        let corner = EnrichedCorner { grading: functions.grading(), joint, radius, functions };
        (!region.cells.is_empty()).then_some((corner, region))
    };
    domain.joints().into_iter().filter(Joint::is_corner).filter_map(enrich).collect()
}

/// The plain cells just outside the radius limit the accuracy, the less so the higher their order
/// and the weaker the corner. So the radius is once or twice the reach of the corner's cells, and
/// on a fine mesh of low order it grows towards a tenth of the body's size.
fn default_radius(
    reach: f64,
    size: f64,
    functions: &CornerFunctions,
    recipe: &Recipe,
    joint: &Joint,
) -> f64 {
    let order =
        joint.fan.iter().map(|wedge| recipe.orders[wedge.at.cell]).min().map_or(1.0, f64::from);
    let digits = recipe.digits - 2.0 * (functions.lowest_exponent() - 1.0).max(0.0);
    let wanted = 10f64.powf(0.5 * digits / order) / 8.0;
    let most = if recipe.element.is_some() { 12.0 } else { 6.0 };
    (0.1 * size).clamp(wanted.clamp(1.0, 2.0) * reach, wanted.clamp(1.0, most) * reach)
}

type Scratch = (Polar, Table);

struct WindowMaker<'a> {
    domain: &'a Domain,
    layout: &'a Layout,
    grower: &'a Grower<'a>,
    corner: &'a EnrichedCorner,
    /// The enriched nodes, sorted.
    nodes: Vec<NodeId>,
    first_group: usize,
}

impl WindowMaker<'_> {
    /// The corner's functions (columns) at some points (rows).
    fn sample<'s>(
        &self,
        cell: usize,
        near: f64,
        points: &[Local],
        (polar, table): &'s mut Scratch,
    ) -> MatRef<'s, f64> {
        let (geometry, functions) = (self.domain.grid.geometry(cell), &self.corner.functions);
        let points = points.iter().enumerate().map(|(row, &at)| {
            // Round-off in the map would show at the corner itself, as r^½ of 1e-16 is 1e-8.
            let is_vertex = geometry.shape.vertices().get(row) == Some(&at);
            let position = if is_vertex { geometry.vertices[row] } else { geometry.position(at) };
            (position - self.corner.joint.position, Matrix2::zeros())
        });
        table.parts_mut().into_iter().for_each(|part| part.clear(functions.len(), points.len()));
        polar.tabulate(functions, near, points, table, 0);
        table.value.view().transpose()
    }

    fn ramp(&self, cell: usize, near: f64, scratch: &mut Scratch) -> Window {
        let grid = &self.domain.grid;
        let inside = |vertex: &usize| f64::from(self.nodes.binary_search(vertex).is_ok());
        let weights: Vec<f64> = grid.cells[cell].vertices().iter().map(inside).collect();
        let side_orders: Vec<usize> =
            grid.edges_of(cell).iter().map(|&edge| self.layout.edge_order(edge)).collect();
        let offsets = interpolate(self.layout.basis(grid, cell), &side_orders, |points| {
            self.sample(cell, near, points, scratch)
        });
        Window {
            group: self.first_group,
            weights: weights.contains(&0.0).then_some(weights),
            offsets,
        }
    }

    fn nodal(&self, cell: usize, near: f64, scratch: &mut Scratch) -> Vec<Window> {
        let sides = self.domain.grid.cells[cell].shape.sides();
        let points: Vec<Local> = self.grower.nodes(cell).map(|(_, at)| at).collect();
        let (count, at_nodes) = (points.len(), self.sample(cell, near, &points, scratch));
        let to_unit_middle = line(2, 0.5)[2][0].recip();
        let window = |(local, (node, _)): (usize, (NodeId, Local))| {
            let group = self.first_group + self.nodes.binary_search(&node).ok()?;
            let mut weights = vec![0.0; count];
            weights[local] = if local < sides { 1.0 } else { to_unit_middle };
            if local < sides && count > sides {
                weights[sides + local] = -0.5 * to_unit_middle;
                weights[sides + (local + sides - 1) % sides] = -0.5 * to_unit_middle;
            }
            let offsets = Mat::from_fn(sides, at_nodes.ncols(), |_, term| at_nodes[(local, term)]);
            Some(Window { group, weights: Some(weights), offsets })
        };
        self.grower.nodes(cell).enumerate().filter_map(window).collect()
    }
}
