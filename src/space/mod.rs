//! The unknowns, the enrichment, and one evaluator of the basis functions.

mod enrichment;
mod interpolant;
mod likeness;
mod lists;
mod numbering;
mod ordering;
mod polar;
mod region;
mod terms;
mod trace;
mod values;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use enrichment::{EnrichedCorner, outline};
pub(crate) use likeness::Likeness;
pub(crate) use lists::Lists;
pub(crate) use numbering::Numbering;
pub(crate) use terms::Series;
pub(crate) use trace::{Trace, TracePoint};
pub(crate) use values::{CellValues, batches};

use crate::domain::{Domain, Role};
use crate::element::Basis;
use crate::mesh::{CellSide, Grid};
use crate::quadrature::{Node, Rules, Singularity};
use crate::settings::{Element, Enrich};
use enrichment::{Attachment, Enrichment, Window};

/// All that decides a space on a given domain.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    /// For each cell.
    pub orders: Vec<u8>,
    pub element: Option<Element>,
    pub enrich: Enrich,
    pub radius: Option<f64>,
    pub series: Series,
    /// Whether φ = 0 on the free surface, as at infinite frequency.
    pub pinned_surface: bool,
    /// Decimal digits wanted of quadrature and of every truncation.
    pub digits: f64,
}

/// The polynomial orders. An edge has the lower order of its two cells.
struct Layout {
    cells: Vec<u8>,
    edges: Vec<u8>,
    complete: bool,
}

impl Layout {
    fn new(grid: &Grid, recipe: &Recipe) -> Self {
        let order = |side: CellSide| recipe.orders[side.cell];
        let edges =
            grid.edges.iter().map(|edge| order(edge.first).min(edge.second.map_or(u8::MAX, order)));
        Self {
            cells: recipe.orders.clone(),
            edges: edges.collect(),
            complete: recipe.element.is_none(),
        }
    }

    fn basis(&self, grid: &Grid, cell: usize) -> Basis {
        Basis {
            shape: grid.cells[cell].shape,
            order: self.cells[cell].into(),
            complete: self.complete,
        }
    }

    fn edge_order(&self, edge: usize) -> usize {
        self.edges[edge].into()
    }
}

/// A cell's function that is shared with other cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// Among the cell's polynomials and then its enriched functions.
    pub function: usize,
    pub unknown: usize,
    pub sign: f64,
}

/// Functions inside a cell have no unknown: they are condensed.
pub(crate) struct Space {
    pub domain: Arc<Domain>,
    pub digits: f64,
    pub numbering: Numbering,
    layout: Layout,
    enrichment: Enrichment,
}

impl Space {
    /// The faces of each of `coupled` act on each other, as those of an open boundary do.
    pub fn new(domain: Arc<Domain>, recipe: &Recipe, coupled: &[&[CellSide]]) -> Self {
        let grid = &domain.grid;
        let layout = Layout::new(grid, recipe);
        let enrichment = Enrichment::new(&domain, recipe, &layout);
        let sizes = block_sizes(grid, &layout, &enrichment);
        let mut cliques = Lists::default();
        for cell in 0..grid.cells.len() {
            cliques.push(blocks(grid, &enrichment, cell, None).filter(|&block| sizes[block] > 0));
        }
        for faces in coupled {
            let blocks =
                faces.iter().flat_map(|face| blocks(grid, &enrichment, face.cell, Some(face.side)));
            cliques.push(blocks.filter(|&block| sizes[block] > 0));
        }
        let order = ordering::elimination_order(grid, sizes.len(), &cliques);
        let numbering = Numbering::new(&sizes, &order, &cliques);
        Self { domain, digits: recipe.digits, numbering, layout, enrichment }
    }

    pub fn grid(&self) -> &Grid {
        &self.domain.grid
    }

    /// The number of unknowns left after condensation.
    pub fn len(&self) -> usize {
        self.numbering.len()
    }

    /// All basis functions; of a half model, those on the half that was meshed.
    pub fn count(&self) -> usize {
        let grid = self.grid();
        let side =
            |cell: usize| grid.geometry(cell).position(grid.cells[cell].shape.centre()).x > 0.0;
        let mut sizes = block_sizes(grid, &self.layout, &self.enrichment);
        let cells =
            (0..grid.cells.len()).filter(|&cell| !self.domain.mirrored || side(cell) == side(0));
        let functions = |cell: usize| {
            let shared = blocks(grid, &self.enrichment, cell, None)
                .map(|block| std::mem::take(&mut sizes[block]));
            shared.sum::<usize>() + self.basis(cell).interior().len()
        };
        cells.map(functions).sum()
    }

    pub fn basis(&self, cell: usize) -> Basis {
        self.layout.basis(self.grid(), cell)
    }

    pub fn corners(&self) -> &[EnrichedCorner] {
        &self.enrichment.corners
    }

    /// The number of enriched functions in a cell.
    pub fn enriched(&self, cell: usize) -> usize {
        self.windows(cell).last().map_or(0, |(_, _, functions)| functions.end)
    }

    /// A cell's windows, each with its functions among the cell's enriched ones.
    fn windows(&self, cell: usize) -> impl Iterator<Item = (&Attachment, &Window, Range<usize>)> {
        let attachments = self.enrichment.attachments[cell].iter();
        let windows =
            attachments.flat_map(|own| own.windows.iter().map(move |window| (own, window)));
        windows.scan(0, |next, (attachment, window)| {
            let first = *next;
            *next += window.offsets.ncols();
            Some((attachment, window, first..*next))
        })
    }

    /// The lowest exponent of the functions that are singular at a cell's vertex, if any are.
    pub fn exponent_at(&self, cell: usize, vertex: usize) -> Option<f64> {
        let mut corners = self.enrichment.attachments[cell]
            .iter()
            .map(|attachment| &self.corners()[attachment.corner]);
        let vertex = self.grid().cells[cell].vertices()[vertex];
        corners
            .find(|corner| corner.joint.vertex == vertex)
            .map(|corner| corner.functions.lowest_exponent())
    }

    pub fn vertex_unknown(&self, vertex: usize) -> usize {
        self.numbering.unknowns(vertex).start
    }

    pub fn edge_unknowns(&self, edge: usize) -> Range<usize> {
        self.numbering.unknowns(self.grid().vertices.len() + edge)
    }

    /// Replaces `links` with a cell's shared functions; with a side, those not zero on it.
    pub fn links(&self, cell: usize, only: Option<usize>, links: &mut Vec<Link>) {
        let (grid, basis) = (self.grid(), self.basis(cell));
        let sides = basis.shape.sides();
        links.clear();
        for (side, (&vertex, &edge)) in
            grid.cells[cell].vertices().iter().zip(grid.edges_of(cell)).enumerate()
        {
            if only.is_none_or(|only| side == only || side == (only + 1) % sides) {
                links.push(Link {
                    function: side,
                    unknown: self.vertex_unknown(vertex),
                    sign: 1.0,
                });
            }
            if only.is_none_or(|only| side == only) {
                let reversed = grid.edges[edge].first != CellSide { cell, side };
                for (k, (function, unknown)) in
                    basis.side(side).zip(self.edge_unknowns(edge)).enumerate()
                {
                    links.push(Link {
                        function,
                        unknown,
                        sign: if reversed && k % 2 == 1 { -1.0 } else { 1.0 },
                    });
                }
            }
        }
        for (_, window, functions) in self.windows(cell) {
            if only.is_none_or(|side| window.reaches(basis.on_side(side))) {
                let own = functions.zip(self.numbering.unknowns(group_block(grid, window)));
                links.extend(own.map(|(function, unknown)| Link {
                    function: basis.len() + function,
                    unknown,
                    sign: 1.0,
                }));
            }
        }
    }

    /// The unknowns of some cells, with repeats.
    pub fn unknowns_in(&self, cells: &[usize]) -> impl Iterator<Item = usize> {
        let blocks =
            cells.iter().flat_map(|&cell| blocks(self.grid(), &self.enrichment, cell, None));
        blocks.flat_map(|block| self.numbering.unknowns(block))
    }

    /// The unknowns of the polynomials on a kind of boundary.
    pub fn unknowns_on(&self, role: Role) -> impl Iterator<Item = usize> {
        self.domain.faces_of(role).flat_map(|face| {
            let ends = self.grid().ends(face).map(|vertex| self.vertex_unknown(vertex));
            ends.into_iter().chain(self.edge_unknowns(self.grid().edge(face)))
        })
    }

    /// Replaces `nodes` with a rule for products of a cell's functions.
    pub fn cell_rule(&self, cell: usize, nodes: &mut Vec<Node>) {
        self.with_rules(cell, |rules| rules.cell(nodes));
    }

    /// A rule for products of solutions, in which the highest degrees are small.
    pub fn coarser_cell_rule(&self, cell: usize, nodes: &mut Vec<Node>) {
        self.with_rules(cell, |rules| {
            Rules { order: (rules.order - 1).max(1), ..rules }.cell(nodes)
        });
    }

    fn with_rules(&self, cell: usize, job: impl FnOnce(Rules)) {
        let vertices = self.grid().cells[cell].vertices();
        let singularity = |attachment: &Attachment| {
            let corner = &self.enrichment.corners[attachment.corner];
            Singularity {
                position: corner.joint.position,
                vertex: vertices.iter().position(|&vertex| vertex == corner.joint.vertex),
                exponent: corner.functions.lowest_exponent(),
                grading: corner.grading,
            }
        };
        let singularities: Vec<Singularity> =
            self.enrichment.attachments[cell].iter().map(singularity).collect();
        let (geometry, order) = (self.grid().geometry(cell), self.basis(cell).order);
        job(Rules { geometry, order, digits: self.digits, singularities: &singularities });
    }
}

/// Blocks of unknowns are the vertices, then the edges, then the enriched groups.
fn block_sizes(grid: &Grid, layout: &Layout, enrichment: &Enrichment) -> Vec<usize> {
    let edges = layout.edges.iter().map(|&order| usize::from(order) - 1);
    std::iter::repeat_n(1, grid.vertices.len())
        .chain(edges)
        .chain(enrichment.groups.iter().copied())
        .collect()
}

/// A cell's blocks; with a side, those not zero on it.
fn blocks<'a>(
    grid: &'a Grid,
    enrichment: &'a Enrichment,
    cell: usize,
    only: Option<usize>,
) -> impl Iterator<Item = usize> + 'a {
    let sides = (0..grid.cells[cell].shape.sides())
        .filter(move |&side| only.is_none_or(|only| only == side));
    let own = sides.flat_map(move |side| {
        let [from, to] = grid.cells[cell].ends(side);
        [from, grid.vertices.len() + grid.edges_of(cell)[side]].into_iter().chain(only.map(|_| to))
    });
    let windows = enrichment.attachments[cell].iter().flat_map(|attachment| &attachment.windows);
    own.chain(windows.map(|window| group_block(grid, window)))
}

fn group_block(grid: &Grid, window: &Window) -> usize {
    grid.vertices.len() + grid.edges.len() + window.group
}
