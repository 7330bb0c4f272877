//! A finite element space: hierarchical polynomials on each cell, and the corners' functions.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::dofs::{DofMap, Entity};
use super::enrichment::{EnrichedCorner, Enrichment};
use super::options::SpaceOptions;
use super::orders::PolynomialOrders;
use crate::domain::Domain;
use crate::element::{Basis, Point};
use crate::equation::Coordinates;
use crate::mesh::{CellSide, Grid};
use crate::quadrature::{QuadraturePoint, Rules, Singularity};

/// Two corners are one if they are nearer together than this share of the radius of enrichment.
const SAME_PLACE: f64 = 1e-6;

/// One of a cell's functions, as a part of the global basis function of a dof.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LocalDof {
    /// Among the cell's polynomials and then its enriched functions.
    pub function: usize,
    pub dof: usize,
    /// −1 for a function of odd degree on a side that runs against its edge.
    pub sign: f64,
}

pub(crate) struct Space {
    pub domain: Arc<Domain>,
    pub coordinates: Coordinates,
    /// Decimal digits wanted of quadrature and of every truncation.
    pub digits: f64,
    pub dofs: DofMap,
    condensed: bool,
    orders: PolynomialOrders,
    pub(super) enrichment: Enrichment,
}

impl Space {
    /// The dofs on each set of faces in `coupled` all act on each other, as at an open boundary.
    pub fn new(domain: Arc<Domain>, options: &SpaceOptions, coupled: &[&[CellSide]]) -> Self {
        let grid = &domain.grid;
        let orders = PolynomialOrders::new(grid, options);
        let enrichment = Enrichment::new(&domain, options, &orders);
        let size = |entity: Entity| match entity {
            Entity::Interior(_) if options.condensed => 0,
            _ => functions_of(entity, grid, &orders, &enrichment),
        };
        let of_cell = |cell| entities_of_cell(grid, &enrichment, cell).collect::<Vec<_>>();
        let of_faces = |faces: &&[CellSide]| -> Vec<Entity> {
            faces.iter().flat_map(|&face| entities_of_face(grid, &enrichment, face)).collect()
        };
        let cliques = (0..grid.cells.len()).map(of_cell).chain(coupled.iter().map(of_faces));
        let dofs = DofMap::new(grid, enrichment.sizes.len(), size, cliques.map(Vec::into_iter));
        let SpaceOptions { coordinates, digits, condensed, .. } = *options;
        Self { domain, coordinates, digits, dofs, condensed, orders, enrichment }
    }

    pub fn grid(&self) -> &Grid {
        &self.domain.grid
    }

    /// The number of all basis functions, condensed ones included; of a half model, of those on
    /// the half that was meshed.
    pub fn dimension(&self) -> usize {
        let grid = self.grid();
        let meshed_side = grid.centre(0).x > 0.0;
        let mut entities = FxHashSet::default();
        for cell in 0..grid.cells.len() {
            if !self.domain.mirrored || (grid.centre(cell).x > 0.0) == meshed_side {
                entities.extend(entities_of_cell(grid, &self.enrichment, cell));
            }
        }
        let size = |&entity| functions_of(entity, grid, &self.orders, &self.enrichment);
        entities.iter().map(size).sum()
    }

    /// A cell's polynomials.
    pub fn basis(&self, cell: usize) -> Basis {
        self.orders.basis(self.grid(), cell)
    }

    /// The number of a cell's enriched functions. They are numbered after its polynomials.
    pub fn enriched(&self, cell: usize) -> usize {
        self.enrichment.ramps(cell).last().map_or(0, |(_, _, functions)| functions.end)
    }

    /// The functions of a cell that are condensed.
    pub fn condensed_functions(&self, cell: usize) -> Range<usize> {
        if self.condensed { self.basis(cell).interior() } else { 0..0 }
    }

    pub fn corners(&self) -> &[EnrichedCorner] {
        &self.enrichment.corners
    }

    /// The index of the corner at a position, if the space enriches it and it is singular.
    pub fn singular_corner_at(&self, position: Point) -> Option<usize> {
        self.corners().iter().position(|corner| {
            let distance = (corner.joint.position - position).norm();
            corner.is_singular() && distance <= SAME_PLACE * corner.radius
        })
    }

    /// The dof of a singular corner's leading function, and what makes its value the corner's
    /// strength. All other basis functions are smoother there.
    pub fn leading_dof(&self, corner: usize) -> (usize, f64) {
        assert!(self.corners()[corner].is_singular());
        let dofs = self.dofs.dofs(Entity::Enrichment(self.enrichment.central_ramps[corner]));
        (dofs.start, self.corners()[corner].functions.leading_factor())
    }

    /// The lowest exponent of the functions that are singular at a cell's vertex, if any are.
    pub fn exponent_at(&self, cell: usize, vertex: usize) -> Option<f64> {
        let singularities = self.singularities(cell);
        let here = singularities.iter().find(|singularity| singularity.vertex == Some(vertex));
        here.map(|singularity| singularity.exponent)
    }

    /// All other functions vanish at a vertex, so this dof is the value there.
    pub fn vertex_dof(&self, vertex: usize) -> usize {
        self.dofs.dofs(Entity::Vertex(vertex)).start
    }

    pub fn edge_dofs(&self, edge: usize) -> Range<usize> {
        self.dofs.dofs(Entity::Edge(edge))
    }

    /// The dofs of the polynomials that are not zero on a face.
    pub fn polynomial_dofs_on(&self, face: CellSide) -> impl Iterator<Item = usize> {
        let ends = self.grid().ends(face).map(|vertex| self.vertex_dof(vertex));
        ends.into_iter().chain(self.edge_dofs(self.grid().edge(face)))
    }

    /// The dofs of a cell, in no order.
    pub fn dofs_in(&self, cell: usize) -> impl Iterator<Item = usize> {
        entities_of_cell(self.grid(), &self.enrichment, cell).flat_map(|it| self.dofs.dofs(it))
    }

    /// Replaces `out` with a cell's functions that have dofs, in rising order of those.
    pub fn cell_dofs(&self, cell: usize, out: &mut Vec<LocalDof>) {
        let basis = self.basis(cell);
        out.clear();
        for side in 0..basis.shape.sides() {
            self.push_vertex(cell, side, out);
            self.push_edge(CellSide { cell, side }, out);
        }
        self.push_entity(Entity::Interior(cell), basis.interior().start, out);
        for (_, ramp, functions) in self.enrichment.ramps(cell) {
            self.push_entity(Entity::Enrichment(ramp.index), basis.len() + functions.start, out);
        }
        out.sort_unstable_by_key(|local| local.dof);
    }

    /// Replaces `out` with the functions that are not zero on a face.
    pub(super) fn face_dofs(&self, face: CellSide, out: &mut Vec<LocalDof>) {
        let basis = self.basis(face.cell);
        out.clear();
        self.push_vertex(face.cell, face.side, out);
        self.push_vertex(face.cell, (face.side + 1) % basis.shape.sides(), out);
        self.push_edge(face, out);
        for (_, ramp, functions) in self.enrichment.ramps(face.cell) {
            if ramp.has_share_of(basis.on_side(face.side)) {
                let first = basis.len() + functions.start;
                self.push_entity(Entity::Enrichment(ramp.index), first, out);
            }
        }
    }

    fn push_vertex(&self, cell: usize, local: usize, out: &mut Vec<LocalDof>) {
        self.push_entity(Entity::Vertex(self.grid().cells[cell].vertices()[local]), local, out);
    }

    fn push_edge(&self, side: CellSide, out: &mut Vec<LocalDof>) {
        let edge = self.grid().edge(side);
        let is_reversed = self.grid().edges[edge].first != side;
        let functions = self.basis(side.cell).side(side.side).zip(self.edge_dofs(edge));
        for (degree, (function, dof)) in (2..).zip(functions) {
            let sign = if is_reversed && degree % 2 == 1 { -1.0 } else { 1.0 };
            out.push(LocalDof { function, dof, sign });
        }
    }

    fn push_entity(&self, entity: Entity, first_function: usize, out: &mut Vec<LocalDof>) {
        for (function, dof) in (first_function..).zip(self.dofs.dofs(entity)) {
            out.push(LocalDof { function, dof, sign: 1.0 });
        }
    }

    /// Replaces `rule` with one for products of a cell's functions, if their polynomials are of
    /// this order.
    pub fn cell_rule(&self, cell: usize, order: usize, rule: &mut Vec<QuadraturePoint>) {
        let (geometry, singularities) = (self.grid().geometry(cell), &self.singularities(cell));
        Rules { geometry, order, digits: self.digits, singularities }.cell(rule);
    }

    /// Replaces `rule` with one for products of a face's functions and waves up to `wavenumber`.
    pub fn face_rule(&self, face: CellSide, wavenumber: f64, rule: &mut Vec<QuadraturePoint>) {
        let geometry = self.grid().geometry(face.cell);
        let singularities = &self.singularities(face.cell);
        // The measure r adds a degree.
        let order =
            self.basis(face.cell).order + usize::from(self.coordinates == Coordinates::Cylindrical);
        let rules = Rules { geometry, order, digits: self.digits, singularities };
        rules.side(face.side, wavenumber, rule);
    }

    fn singularities(&self, cell: usize) -> Vec<Singularity> {
        let vertices = self.grid().cells[cell].vertices();
        let corners = self.enrichment.cells[cell].iter().map(|it| &self.corners()[it.corner]);
        let singularity = |corner: &EnrichedCorner| Singularity {
            position: corner.joint.position,
            vertex: vertices.iter().position(|&vertex| vertex == corner.joint.vertex),
            exponent: corner.functions.lowest_exponent(),
            grading: corner.grading,
        };
        corners.map(singularity).collect()
    }
}

/// The number of an entity's basis functions.
fn functions_of(
    entity: Entity,
    grid: &Grid,
    orders: &PolynomialOrders,
    enrichment: &Enrichment,
) -> usize {
    match entity {
        Entity::Vertex(_) => 1,
        Entity::Edge(edge) => orders.of_edge(edge) - 1,
        Entity::Interior(cell) => orders.basis(grid, cell).interior().len(),
        Entity::Enrichment(index) => enrichment.sizes[index],
    }
}

fn entities_of_cell<'a>(
    grid: &'a Grid,
    enrichment: &'a Enrichment,
    cell: usize,
) -> impl Iterator<Item = Entity> + 'a {
    let vertices = grid.cells[cell].vertices().iter().copied().map(Entity::Vertex);
    let edges = grid.edges_of(cell).iter().copied().map(Entity::Edge);
    let enrichments = enrichment.ramps(cell).map(|(_, ramp, _)| Entity::Enrichment(ramp.index));
    vertices.chain(edges).chain([Entity::Interior(cell)]).chain(enrichments)
}

fn entities_of_face<'a>(
    grid: &'a Grid,
    enrichment: &'a Enrichment,
    face: CellSide,
) -> impl Iterator<Item = Entity> + 'a {
    let ramps = enrichment.ramps(face.cell).map(|(_, ramp, _)| Entity::Enrichment(ramp.index));
    let vertices = grid.ends(face).map(Entity::Vertex);
    vertices.into_iter().chain([Entity::Edge(grid.edge(face))]).chain(ramps)
}
