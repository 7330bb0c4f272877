//! The enriched functions of each cell: ramp · (F − shift), for each function F of a corner.
//!
//! In the default space the ramp is the sum of the vertex functions within the radius, the shift
//! is F's interpolant, and each F is one dof. That is the stable generalised FEM of Babuška and
//! Banerjee (2012). In the paper's spaces each node j has its own ramp N_j, shift F(x_j) and dofs.

mod functions;
mod interpolant;
mod polar;
mod radius;
mod ramps;
mod region;

use std::ops::Range;

use rayon::prelude::*;

use self::functions::CornerFunctions;
pub(super) use self::polar::PolarPoints;
use self::ramps::{Ramp, RampBuilder};
use self::region::{Region, RegionBuilder};
use super::options::SpaceOptions;
use super::orders::PolynomialOrders;
use crate::domain::{Domain, Joint, Role};
use crate::settings::Enrich;

pub(crate) struct EnrichedCorner {
    pub joint: Joint,
    pub radius: f64,
    pub functions: CornerFunctions,
    /// The power q of the substitution r = t^q in quadrature.
    pub(super) grading: i32,
}

impl EnrichedCorner {
    /// Whether the velocity is unbounded there.
    pub fn is_singular(&self) -> bool {
        self.functions.leading_exponent() < 1.0
    }
}

/// One corner's functions in one cell.
pub(super) struct CellEnrichment {
    pub corner: usize,
    /// θ somewhere inside the cell, which picks the branch.
    pub branch_angle: f64,
    ramps: Vec<Ramp>,
}

pub(super) struct Enrichment {
    pub corners: Vec<EnrichedCorner>,
    /// The functions of each cell, by corner.
    pub cells: Vec<Vec<CellEnrichment>>,
    /// The number of dofs of each ramp.
    pub sizes: Vec<usize>,
    /// For each corner, the one ramp that is 1 there. Its others are 0.
    pub central_ramps: Vec<usize>,
}

impl Enrichment {
    pub fn new(domain: &Domain, options: &SpaceOptions, orders: &PolynomialOrders) -> Self {
        let regions = region_builder(domain, options);
        let cells = domain.grid.cells.iter().map(|_| Vec::new()).collect();
        let mut enrichment =
            Self { corners: Vec::new(), cells, sizes: Vec::new(), central_ramps: Vec::new() };
        for (corner, region) in corners(domain, options, &regions) {
            let builder = RampBuilder {
                grid: &domain.grid,
                orders,
                regions: &regions,
                position: corner.joint.position,
                functions: &corner.functions,
                nodes: &region.nodes,
                first_index: enrichment.sizes.len(),
            };
            let cells = region.cells.par_iter().with_min_len(16);
            let ramps: Vec<Vec<Ramp>> = cells
                .map_init(Default::default, |scratch, &(cell, angle)| match options.element {
                    Some(_) => builder.nodal(cell, angle, scratch),
                    None => vec![builder.shared(cell, angle, scratch)],
                })
                .collect();
            for (&(cell, branch_angle), ramps) in region.cells.iter().zip(ramps) {
                let corner = enrichment.corners.len();
                enrichment.cells[cell].push(CellEnrichment { corner, branch_angle, ramps });
            }
            let (count, central) = match options.element {
                Some(_) => (
                    region.nodes.len(),
                    region.nodes.partition_point(|&node| node < corner.joint.vertex),
                ),
                None => (1, 0),
            };
            enrichment.central_ramps.push(enrichment.sizes.len() + central);
            enrichment.sizes.extend(std::iter::repeat_n(corner.functions.len(), count));
            enrichment.corners.push(corner);
        }
        enrichment
    }

    /// A cell's ramps, each with the numbers of its functions among the cell's enriched ones.
    pub fn ramps(
        &self,
        cell: usize,
    ) -> impl Iterator<Item = (&CellEnrichment, &Ramp, Range<usize>)> {
        let ramps =
            self.cells[cell].iter().flat_map(|it| it.ramps.iter().map(move |ramp| (it, ramp)));
        let mut end = 0;
        ramps.map(move |(enrichment, ramp)| {
            let start = end;
            end += ramp.shifts.ncols();
            (enrichment, ramp, start..end)
        })
    }
}

/// The corners that a space would enrich, and for each cell whether it would carry any function.
pub(crate) fn survey_corners(
    domain: &Domain,
    options: &SpaceOptions,
) -> (Vec<EnrichedCorner>, Vec<bool>) {
    let mut found = Vec::new();
    let mut is_enriched = vec![false; domain.grid.cells.len()];
    for (corner, region) in corners(domain, options, &region_builder(domain, options)) {
        found.push(corner);
        for (cell, _) in region.cells {
            is_enriched[cell] = true;
        }
    }
    (found, is_enriched)
}

fn region_builder<'a>(domain: &'a Domain, options: &SpaceOptions) -> RegionBuilder<'a> {
    let surface = domain.faces_of(Role::FreeSurface).filter(|_| options.dirichlet_surface);
    // All Fourier modes share one space, and all but the first vanish on the axis.
    let dirichlet = surface.chain(domain.faces_of(Role::Axis));
    RegionBuilder::new(&domain.grid, options, dirichlet)
}

fn corners(
    domain: &Domain,
    options: &SpaceOptions,
    regions: &RegionBuilder,
) -> Vec<(EnrichedCorner, Region)> {
    let mut corners = Vec::new();
    if options.enrich == Enrich::None {
        return corners;
    }
    let body_size = domain.feature_size();
    let mut joints = domain.joints();
    joints.retain(Joint::is_corner);
    let is_fixed = options.fixed_radius && options.enrich == Enrich::Radius;
    let fixed_radii = if is_fixed { radius::of_section(domain, &joints) } else { Vec::new() };
    for (index, joint) in joints.into_iter().enumerate() {
        let Some(mut functions) = CornerFunctions::new(&joint, options) else { continue };
        let reach = regions.reach(&joint);
        // With the patch, the nodes of the corner's own cells are enriched whatever the radius.
        let (radius, with_patch) = match (options.enrich, options.radius) {
            (Enrich::Point, _) => (0.0, false),
            (Enrich::Radius, Some(radius)) => (radius, false),
            (Enrich::Radius, None) if is_fixed => (fixed_radii[index], true),
            (Enrich::Radius, None) if !joint.is_slight() => {
                (radius::of_cells(reach, body_size, &functions, options, &joint), true)
            }
            _ => (0.0, true),
        };
        functions.scale = radius.clamp(reach, reach.max(body_size));
        let region = regions.build(&joint, &functions, radius, with_patch);
        if region.nodes.contains(&joint.vertex) {
            let radius = if with_patch && !is_fixed { radius.max(reach) } else { radius };
            let grading = functions.grading();
            corners.push((EnrichedCorner { joint, radius, functions, grading }, region));
        }
    }
    corners
}
