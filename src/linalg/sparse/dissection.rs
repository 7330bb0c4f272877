//! The cuts of a nested dissection: a planar graph is halved again and again, across few edges.
//!
//! A straight cut through an unstructured mesh is jagged. So it only places a band, in which the
//! shortest cut is found as the bottleneck of a maximum flow (Ford and Fulkerson), with one unit
//! of capacity on each edge.

/// Each side of the band keeps this share of the nodes.
const KEPT: f64 = 0.4;

/// Fewer nodes than this are not halved.
const FEWEST_NODES: usize = 8;

/// A node of a graph of degree four at most, such as a cell of a mesh.
pub(crate) struct PlanarNode {
    pub position: [f32; 2],
    /// For each of its four edges, the node at the other end and that node's number for the edge.
    /// An edge that is not used leads back to the node itself.
    pub edges: [(u32, u8); 4],
}

/// For each node, the number of its part. Its bits say on which side of each cut the node lies,
/// the highest for the first cut.
pub(crate) fn dissect(nodes: &[PlanarNode], levels: u32) -> Vec<u32> {
    let mut parts = vec![0; nodes.len()];
    let mut all: Vec<u32> = (0..nodes.len() as u32).collect();
    let mut cutter = Cutter {
        nodes,
        zones: vec![Zone::Elsewhere; nodes.len()],
        flows: vec![[0; 4]; nodes.len()],
        path: Vec::new(),
    };
    cutter.halve(&mut all, levels, &mut parts);
    parts
}

/// Where a node lies with respect to the cut that is being made.
#[derive(Clone, Copy, PartialEq)]
enum Zone {
    Elsewhere,
    Source,
    Band,
    /// In the band, and visited by this round's search.
    Visited,
    Sink,
}

struct Cutter<'a> {
    nodes: &'a [PlanarNode],
    zones: Vec<Zone>,
    /// Out of each node along each edge: −1, 0 or 1.
    flows: Vec<[i8; 4]>,
    /// The nodes of the present search, each with the edge by which it goes on.
    path: Vec<(usize, usize)>,
}

impl Cutter<'_> {
    fn halve(&mut self, nodes: &mut [u32], levels: u32, parts: &mut [u32]) {
        if levels == 0 || nodes.len() < FEWEST_NODES {
            return;
        }
        let axis = usize::from(self.straight_cut(nodes, 1) < self.straight_cut(nodes, 0));
        let kept = (KEPT * nodes.len() as f64) as usize;
        let band = kept..nodes.len() - kept;
        self.put_lowest_first(nodes, axis, band.end);
        self.put_lowest_first(&mut nodes[..band.end], axis, band.start);
        self.mark(&nodes[..band.start], Zone::Source);
        self.mark(&nodes[band.end..], Zone::Sink);
        let middle = kept + self.minimum_cut(&mut nodes[band], axis);
        self.mark(nodes, Zone::Elsewhere);

        let (first, second) = nodes.split_at_mut(middle);
        for &node in &*second {
            parts[node as usize] |= 1 << (levels - 1);
        }
        self.halve(first, levels - 1, parts);
        self.halve(second, levels - 1, parts);
    }

    /// Moves the `count` nodes that are lowest along an axis to the front.
    fn put_lowest_first(&self, nodes: &mut [u32], axis: usize, count: usize) {
        let along = |&node: &u32| self.nodes[node as usize].position[axis];
        nodes.select_nth_unstable_by(count, |a, b| along(a).total_cmp(&along(b)));
    }

    fn mark(&mut self, nodes: &[u32], zone: Zone) {
        for &node in nodes {
            self.zones[node as usize] = zone;
        }
    }

    fn neighbour(&self, node: usize, edge: usize) -> usize {
        self.nodes[node].edges[edge].0 as usize
    }

    /// How many of a node's edges lead into a zone.
    fn edges_into(&self, node: u32, zone: Zone) -> usize {
        (0..4).filter(|&edge| self.zones[self.neighbour(node as usize, edge)] == zone).count()
    }

    /// How many edges lie between the lower and the upper half along an axis.
    fn straight_cut(&mut self, nodes: &mut [u32], axis: usize) -> usize {
        self.put_lowest_first(nodes, axis, nodes.len() / 2);
        let (lower, upper) = nodes.split_at(nodes.len() / 2);
        self.mark(upper, Zone::Sink);
        let edges = lower.iter().map(|&node| self.edges_into(node, Zone::Sink)).sum();
        self.mark(upper, Zone::Elsewhere);
        edges
    }

    /// Sends flow across the band until no more passes. The nodes that the last search visited
    /// are then on the source's side of the cut: puts them first, and counts them.
    fn minimum_cut(&mut self, band: &mut [u32], axis: usize) -> usize {
        // A node is listed once for each of its edges from the source that carries no flow yet.
        let mut inlets = Vec::new();
        for &node in &*band {
            self.flows[node as usize] = [0; 4];
            inlets.extend(std::iter::repeat_n(node as usize, self.edges_into(node, Zone::Source)));
        }
        loop {
            let before = inlets.len();
            self.mark(band, Zone::Band);
            inlets.retain(|&node| !self.augment(node, axis));
            if inlets.len() == before {
                break;
            }
        }
        let is_beyond = |&node: &u32| self.zones[node as usize] != Zone::Visited;
        band.sort_by_key(is_beyond);
        band.partition_point(|node| !is_beyond(node))
    }

    /// Searches depth first for an augmenting path to the sink, and sends one unit along it.
    /// Returns whether there was one.
    fn augment(&mut self, start: usize, axis: usize) -> bool {
        self.path.clear();
        let mut here = (self.zones[start] == Zone::Band).then_some(start);
        while let Some(node) = here {
            self.zones[node] = Zone::Visited;
            let Some(edge) = self.best_open_edge(node, axis) else {
                here = self.path.pop().map(|(previous, _)| previous);
                continue;
            };
            self.path.push((node, edge));
            let next = self.neighbour(node, edge);
            if self.zones[next] == Zone::Sink {
                for &(node, edge) in &self.path {
                    let (other, back) = self.nodes[node].edges[edge];
                    self.flows[node][edge] += 1;
                    self.flows[other as usize][usize::from(back)] -= 1;
                }
                return true;
            }
            here = Some(next);
        }
        false
    }

    /// The edge that leads furthest along the axis, among those that can take more flow.
    fn best_open_edge(&self, node: usize, axis: usize) -> Option<usize> {
        let is_open = |&edge: &usize| {
            let beyond = self.zones[self.neighbour(node, edge)];
            self.flows[node][edge] < 1 && matches!(beyond, Zone::Band | Zone::Sink)
        };
        let advance = |&edge: &usize| self.nodes[self.neighbour(node, edge)].position[axis];
        (0..4).filter(is_open).max_by(|a, b| advance(a).total_cmp(&advance(b)))
    }
}

#[test]
fn cuts_follow_the_lines_of_a_wavy_lattice() {
    const COLUMNS: usize = 96;
    const ROWS: usize = 40;
    let node = |index: usize| {
        let (x, y) = (index % COLUMNS, index / COLUMNS);
        let edge = |exists: bool, step: isize, back: u8| match exists {
            true => (index.strict_add_signed(step) as u32, back),
            false => (index as u32, 0),
        };
        PlanarNode {
            position: [x as f32 + 3.0 * (0.4 * y as f32).sin(), y as f32],
            edges: [
                edge(x > 0, -1, 1),
                edge(x + 1 < COLUMNS, 1, 0),
                edge(y > 0, -(COLUMNS as isize), 3),
                edge(y + 1 < ROWS, COLUMNS as isize, 2),
            ],
        }
    };
    let nodes: Vec<PlanarNode> = (0..COLUMNS * ROWS).map(node).collect();
    let parts = dissect(&nodes, 2);
    let mut first_cut = 0;
    for (node, part) in nodes.iter().zip(&parts) {
        let crosses = |&&(other, _): &&(u32, u8)| part >> 1 < parts[other as usize] >> 1;
        first_cut += node.edges.iter().filter(crosses).count();
    }
    assert_eq!(first_cut, ROWS);
    for part in 0..4 {
        let count = parts.iter().filter(|&&other| other == part).count();
        assert!((600..1400).contains(&count), "{count}");
    }
}
