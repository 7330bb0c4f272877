//! Small meshes drawn on squared paper, and saved as MSH 2.2.

use std::fmt::Write;

use xfem::results::Results;
use xfem::{Analysis, Mesh, Settings};

pub type Point = [f64; 2];
/// The lower left and the upper right corner.
pub type Area = [Point; 2];

/// The side of a square of the paper.
const STEP: f64 = 0.5;
pub const WATER: Area = [[-3.0, -2.5], [3.0, 0.0]];
pub const HULL: Area = [[-1.0, -1.0], [1.0, 0.0]];

/// A line or a cell. An empty group is none.
#[derive(Clone)]
pub struct Item {
    pub nodes: Vec<usize>,
    pub group: String,
    pub entity: usize,
}

#[derive(Clone, Default)]
pub struct Sketch {
    pub nodes: Vec<Point>,
    pub items: Vec<Item>,
    /// Nodes before this one are not used again.
    first_shared: usize,
    entities: usize,
}

impl Sketch {
    /// A box of 2 m by 1 m in open water, with the usual groups.
    pub fn barge() -> Self {
        Self::sea(&[HULL]).hull("body", HULL)
    }

    /// Open water round some holes, whose outlines have no group yet.
    pub fn sea(holes: &[Area]) -> Self {
        let [[left, bed], [right, top]] = WATER;
        let sketch = Self::default().fill("fluid", WATER, holes);
        let sketch = sketch.edge("free_surface", [left, top], [right, top]);
        let sketch = sketch.edge("bottom", [left, bed], [right, bed]);
        sketch.edge("radiation", [left, bed], [left, top]).edge(
            "radiation",
            [right, bed],
            [right, top],
        )
    }

    /// A surface of square cells.
    pub fn fill(mut self, group: &str, [low, high]: Area, holes: &[Area]) -> Self {
        self.entities += 1;
        let count = |axis: usize| ((high[axis] - low[axis]) / STEP).round() as usize;
        for (i, j) in (0..count(1)).flat_map(|j| (0..count(0)).map(move |i| (i, j))) {
            let at =
                |[u, v]: Point| [low[0] + STEP * (i as f64 + u), low[1] + STEP * (j as f64 + v)];
            if !holes.iter().any(|&hole| is_within(at([0.5, 0.5]), hole)) {
                self.add(group, &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(at));
            }
        }
        self
    }

    /// A surface of triangles.
    pub fn triangles(mut self, group: &str, triangles: &[[Point; 3]]) -> Self {
        self.entities += 1;
        triangles.iter().for_each(|corners| self.add(group, corners));
        self
    }

    /// A curve along the lines of the paper.
    pub fn line(mut self, group: &str, corners: &[Point]) -> Self {
        self.entities += 1;
        for [from, to] in corners.array_windows() {
            let count = (((to[0] - from[0]).abs() + (to[1] - from[1]).abs()) / STEP).round();
            let at = |k: usize| [0, 1].map(|i| from[i] + (to[i] - from[i]) * k as f64 / count);
            (0..count as usize).for_each(|k| self.add(group, &[at(k), at(k + 1)]));
        }
        self
    }

    /// Those parts of a straight line that are sides of cells.
    pub fn edge(self, group: &str, from: Point, to: Point) -> Self {
        let before = self.items.len();
        let mut sketch = self.line(group, &[from, to]);
        for line in sketch.items.split_off(before) {
            let has_side = |cell: &Item| {
                cell.nodes.len() > 2 && line.nodes.iter().all(|it| cell.nodes.contains(it))
            };
            if sketch.items.iter().any(has_side) {
                sketch.items.push(line);
            }
        }
        sketch
    }

    /// The sides of an area that cells lie beside.
    pub fn hull(self, group: &str, [low, high]: Area) -> Self {
        let corners = [low, [high[0], low[1]], high, [low[0], high[1]], low];
        let sides = corners.array_windows().filter(|[from, to]| from[1] != 0.0 || to[1] != 0.0);
        sides.fold(self, |sketch, &[from, to]| sketch.edge(group, from, to))
    }

    /// What follows has nodes of its own.
    pub fn apart(self) -> Self {
        Self { first_shared: self.nodes.len(), ..self }
    }

    /// Moves the lines of a group, in an area, to another group, or removes them.
    pub fn regroup(mut self, from: &str, area: Area, to: Option<&str>) -> Self {
        self.items.retain_mut(|item| {
            if item.group != from
                || !item.nodes.iter().all(|&node| is_within(self.nodes[node], area))
            {
                return true;
            }
            to.map(|to| item.group = to.to_owned()).is_some()
        });
        self
    }

    pub fn rename(self, from: &str, to: &str) -> Self {
        self.regroup(from, [[f64::MIN; 2], [f64::MAX; 2]], Some(to))
    }

    pub fn without(self, group: &str) -> Self {
        self.regroup(group, [[f64::MIN; 2], [f64::MAX; 2]], None)
    }

    /// As Gmsh saves a model with no physical groups.
    pub fn ungrouped(mut self) -> Self {
        self.items.iter_mut().for_each(|item| item.group.clear());
        self
    }

    /// The half x ≥ 0, with a symmetry line wherever no other line is on x = 0.
    pub fn half(mut self) -> Self {
        self.items.retain(|item| item.nodes.iter().all(|&node| self.nodes[node][0] >= 0.0));
        let heights = self.nodes.iter().map(|node| node[1]);
        let (low, high) = heights.fold((0.0, 0.0), |(low, high), y| (y.min(low), y.max(high)));
        let drawn = self.items.clone();
        let mut half = self.edge("symmetry", [0.0, low], [0.0, high]);
        let is_twin = |a: &Item, b: &Item| a.nodes.iter().all(|node| b.nodes.contains(node));
        half.items
            .retain(|it| it.group != "symmetry" || !drawn.iter().any(|line| is_twin(line, it)));
        half
    }

    pub fn moved(mut self, mut to: impl FnMut(Point) -> Point) -> Self {
        self.nodes.iter_mut().for_each(|node| *node = to(*node));
        self
    }

    /// A group whose name is a number has that number and no name.
    pub fn to_msh(&self) -> String {
        let mut groups: Vec<(usize, &str)> = Vec::new();
        let mut elements = String::new();
        for (item, tag) in self.items.iter().zip(1..) {
            let group = ((item.nodes.len() - 1).min(2), item.group.as_str());
            let number = if item.group.is_empty() { Ok(0) } else { item.group.parse() };
            let number: usize = number.unwrap_or_else(|_| {
                groups.extend((!groups.contains(&group)).then_some(group));
                100 + groups.iter().position(|known| *known == group).unwrap()
            });
            write!(elements, "{tag} {} 2 {number} {}", item.nodes.len() - 1, item.entity).unwrap();
            item.nodes.iter().for_each(|node| write!(elements, " {}", node + 1).unwrap());
            elements.push('\n');
        }
        let mut text =
            format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", groups.len());
        for ((dimension, name), number) in groups.iter().zip(100..) {
            writeln!(text, "{dimension} {number} \"{name}\"").unwrap();
        }
        writeln!(text, "$EndPhysicalNames\n$Nodes\n{}", self.nodes.len()).unwrap();
        for ([x, y], tag) in self.nodes.iter().zip(1..) {
            writeln!(text, "{tag} {x} {y} 0").unwrap();
        }
        text + &format!("$EndNodes\n$Elements\n{}\n{elements}$EndElements\n", self.items.len())
    }

    /// At one frequency and a fixed order, unless `change` says otherwise.
    pub fn try_with(&self, change: impl FnOnce(&mut Settings)) -> xfem::Result<Results> {
        let mut settings = Settings::default();
        (settings.omega, settings.order, settings.estimate) = (vec![2.0], Some(4), false);
        change(&mut settings);
        let mesh = Mesh::from_bytes(self.to_msh().as_bytes())?;
        Ok(Analysis::new(&mesh, &settings)?.run()?.results)
    }

    pub fn mesh(&self) -> Mesh {
        Mesh::from_bytes(self.to_msh().as_bytes()).unwrap()
    }

    #[track_caller]
    pub fn solve(&self) -> Results {
        self.try_with(|_| {}).unwrap()
    }

    fn add(&mut self, group: &str, points: &[Point]) {
        let mut node = |point: &Point| {
            let is_same = |node: &Point| (node[0] - point[0]).hypot(node[1] - point[1]) < 1e-9;
            let known = (self.first_shared..self.nodes.len()).find(|&it| is_same(&self.nodes[it]));
            known.unwrap_or_else(|| {
                self.nodes.push(*point);
                self.nodes.len() - 1
            })
        };
        let nodes = points.iter().map(&mut node).collect();
        self.items.push(Item { nodes, group: group.to_owned(), entity: self.entities });
    }
}

fn is_within(point: Point, [low, high]: Area) -> bool {
    (0..2).all(|axis| (low[axis]..=high[axis]).contains(&point[axis]))
}
