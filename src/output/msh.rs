//! Meshes of quadrilaterals, written as MSH 4.1.

use std::fmt::{self, Write};

#[derive(Default)]
pub(crate) struct QuadMesh {
    pub nodes: Vec<[f64; 2]>,
    pub quads: Vec<[usize; 4]>,
    /// The lines of each physical group.
    groups: Vec<(&'static str, Vec<[usize; 2]>)>,
}

impl QuadMesh {
    pub fn node(&mut self, x: f64, y: f64) -> usize {
        self.nodes.push([x + 0.0, y + 0.0]);
        self.nodes.len() - 1
    }

    /// Adds a lattice of cells, with j a quarter turn anticlockwise from i. Returns its nodes.
    pub fn block(
        &mut self,
        [along, up]: [usize; 2],
        mut node: impl FnMut(&mut Self, usize, usize) -> usize,
    ) -> Vec<Vec<usize>> {
        let nodes: Vec<Vec<usize>> =
            (0..=along).map(|i| (0..=up).map(|j| node(self, i, j)).collect()).collect();
        for [left, right] in nodes.array_windows() {
            self.quads.extend((0..up).map(|j| [left[j], right[j], right[j + 1], left[j + 1]]));
        }
        nodes
    }

    /// Adds the lines between successive nodes to a group.
    pub fn line(&mut self, group: &'static str, nodes: impl IntoIterator<Item = usize>) {
        let nodes: Vec<usize> = nodes.into_iter().collect();
        let lines = nodes.array_windows().copied();
        match self.groups.iter_mut().find(|(name, _)| *name == group) {
            Some((_, earlier)) => earlier.extend(lines),
            None => self.groups.push((group, lines.collect())),
        }
    }

    pub fn to_msh(&self) -> String {
        let mut text = String::with_capacity(90 * self.nodes.len());
        self.write(&mut text).expect("writing to memory cannot fail");
        text
    }

    fn write(&self, text: &mut String) -> fmt::Result {
        let curves = self.groups.len();
        let nodes = self.nodes.len();
        let tags = || (1..).zip(&self.groups);
        let fluid = curves + 1;
        writeln!(text, "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{fluid}")?;
        tags().try_for_each(|(tag, (name, _))| writeln!(text, "1 {tag} \"{name}\""))?;
        writeln!(text, "2 {fluid} \"fluid\"\n$EndPhysicalNames\n$Entities\n0 {curves} 1 0")?;
        let bound = |pick: fn(f64, f64) -> f64| {
            let [x, y] = [0, 1].map(|i| self.nodes.iter().map(|node| node[i]).fold(0.0, pick));
            format!("{x} {y} 0")
        };
        let bounds = format!("{} {}", bound(f64::min), bound(f64::max));
        tags().try_for_each(|(tag, _)| writeln!(text, "{tag} {bounds} 1 {tag} 0"))?;
        writeln!(text, "1 {bounds} 1 {fluid} 0\n$EndEntities")?;

        writeln!(text, "$Nodes\n1 {nodes} 1 {nodes}\n2 1 0 {nodes}")?;
        (1..=nodes).try_for_each(|tag| writeln!(text, "{tag}"))?;
        self.nodes.iter().try_for_each(|[x, y]| writeln!(text, "{x} {y} 0"))?;

        let count = self.quads.len() + self.groups.iter().map(|(_, l)| l.len()).sum::<usize>();
        writeln!(text, "$EndNodes\n$Elements\n{fluid} {count} 1 {count}")?;
        let mut numbers = 1..;
        let mut element = |text: &mut String, nodes: &[usize]| {
            write!(text, "{}", numbers.next().unwrap_or(0))?;
            nodes.iter().try_for_each(|node| write!(text, " {}", node + 1))?;
            writeln!(text)
        };
        for (tag, (_, lines)) in tags() {
            writeln!(text, "1 {tag} 1 {}", lines.len())?;
            lines.iter().try_for_each(|line| element(text, line))?;
        }
        writeln!(text, "2 1 3 {}", self.quads.len())?;
        self.quads.iter().try_for_each(|quad| element(text, quad))?;
        writeln!(text, "$EndElements")
    }
}
