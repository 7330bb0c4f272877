//! Rules over a cell: halve it until each piece suits a Gauss rule or a Duffy rule.

use super::{DEEPEST, QuadraturePoint, Rules, Singularity, bernstein, gauss_rule, legendre};
use crate::element::{Point, Shape};

/// At this share of its length, a ray still has the direction in which it leaves its vertex.
const AT_THE_VERTEX: f64 = 1e-3;

/// A quadrilateral within the reference cell.
#[derive(Clone, Copy)]
struct Patch {
    points: [Point; 4],
    /// For each point, the singular vertex of the cell that it is.
    singular: [Option<usize>; 4],
}

impl Patch {
    fn turned(mut self, steps: usize) -> Self {
        self.points.rotate_left(steps);
        self.singular.rotate_left(steps);
        self
    }

    /// Halves the sides 0 and 2, or with `side` = 1 the other two.
    fn halves(self, side: usize) -> [Self; 2] {
        let Self { points: [a, b, c, d], singular } = self.turned(side);
        let (low, high) = (0.5 * (a + b), 0.5 * (c + d));
        [
            Self { points: [a, low, high, d], singular: [singular[0], None, None, singular[3]] },
            Self { points: [low, b, c, high], singular: [None, singular[1], singular[2], None] },
        ]
    }
}

impl Rules<'_> {
    /// Replaces `rule` with a rule for the whole cell.
    pub fn cell(&self, rule: &mut Vec<QuadraturePoint>) {
        rule.clear();
        let shape = self.geometry.shape;
        let vertex = |index: usize| Point::from(shape.vertices()[index % shape.sides()]);
        let singular = |index: usize| self.singularity_at(index).map(|_| index);
        if shape == Shape::Quad {
            let whole =
                Patch { points: [0, 1, 2, 3].map(vertex), singular: [0, 1, 2, 3].map(singular) };
            return self.patch(whole, 0, rule);
        }
        let corners = self.geometry.vertices;
        let needed =
            (0..3).map(|i| self.points_between(corners[i], corners[(i + 1) % 3], None)).max();
        if let Some(points) = needed.filter(|&points| points < self.most_points()) {
            return rule.extend(gauss_rule(shape, points + 1));
        }
        for i in 0..3 {
            let (here, centre) = (vertex(i), Point::from(shape.centre()));
            let points = [here, 0.5 * (here + vertex(i + 1)), centre, 0.5 * (here + vertex(i + 2))];
            self.patch(Patch { points, singular: [singular(i), None, None, None] }, 0, rule);
        }
    }

    fn patch(&self, patch: Patch, depth: usize, rule: &mut Vec<QuadraturePoint>) {
        let patch = patch.turned(patch.singular.iter().position(Option::is_some).unwrap_or(0));
        let [a, b, c, d] = patch.points.map(|point| self.geometry.position(point.into()));
        let vertex = patch.singular[0];
        let between = |from, to| self.points_between(from, to, vertex);
        let along = between(a, b).max(between(d, c)).max(between(0.5 * (a + d), 0.5 * (b + c)));
        let across = between(a, d).max(between(b, c)).max(between(0.5 * (a + b), 0.5 * (c + d)));
        let lengths = [(b - a).norm() + (c - d).norm(), (d - a).norm() + (c - b).norm()];
        let stretched =
            vertex.is_some() && lengths[0].max(lengths[1]) > 2.5 * lengths[0].min(lengths[1]);
        if depth < DEEPEST && (stretched || along.max(across) > self.most_points()) {
            for half in patch.halves(usize::from(lengths[1] > lengths[0])) {
                self.patch(half, depth + 1, rule);
            }
            return;
        }
        let [along, across] = [along, across].map(|points| points.min(self.most_points()));
        match vertex.and_then(|vertex| self.singularity_at(vertex)) {
            None => gauss(patch, along, across, rule),
            Some(singularity) => {
                let [tip, first, second, third] = patch.points;
                self.duffy(singularity, [first - tip, second - tip], along.max(across), rule);
                self.duffy(singularity, [second - tip, third - tip], along.max(across), rule);
            }
        }
    }

    /// The triangle between a singular vertex and two steps from it, collapsed onto the vertex.
    fn duffy(
        &self,
        singularity: &Singularity,
        [from, to]: [Point; 2],
        least: usize,
        rule: &mut Vec<QuadraturePoint>,
    ) {
        let vertex = singularity.vertex.expect("a Duffy rule stands on a vertex");
        // The rays fan out otherwise at the vertex than at their far ends. In a quadrilateral with a wide
        // angle there, the diagonal starts out far shorter than the sides.
        let ellipse_at = |share: f64| {
            let [start, end] =
                [from, to].map(|step| self.geometry.offset(vertex, (step * share).into()));
            bernstein(start, end, Point::zeros()).ln()
        };
        let ellipse = ellipse_at(1.0).min(ellipse_at(AT_THE_VERTEX));
        let around = self.digits * std::f64::consts::LN_10 / (2.0 * ellipse);
        if around > self.most_points() as f64 && (to - from).norm() > 1e-4 * from.norm() {
            let middle = 0.5 * (from + to);
            self.duffy(singularity, [from, middle], least, rule);
            return self.duffy(singularity, [middle, to], least, rule);
        }
        let around =
            least.max(self.order / 2 + around.min(self.most_points() as f64).ceil() as usize);
        let grading = singularity.grading;
        // Other singular points are nearest to the rays' far ends, where the grading thins them out.
        let radial =
            self.graded_points(grading).max((least as f64 * f64::from(grading).sqrt()) as usize);
        let (area, around) = (from.perp(&to), legendre(around));
        for &(t, radial_weight) in legendre(radial) {
            let r = t.powi(grading);
            let ring = area * radial_weight * f64::from(grading) * r * r / t;
            for &(s, weight) in around {
                let step = (from + (to - from) * s) * r;
                rule.push(QuadraturePoint::near(
                    &self.geometry,
                    vertex,
                    step.into(),
                    ring * weight,
                ));
            }
        }
    }
}

fn gauss(patch: Patch, along: usize, across: usize, rule: &mut Vec<QuadraturePoint>) {
    let [a, b, c, d] = patch.points;
    let along = legendre(along);
    for &(t, outer) in legendre(across) {
        let (left, right) = (a + (d - a) * t, b + (c - b) * t);
        for &(s, inner) in along {
            let area = (right - left).perp(&((d - a) * (1.0 - s) + (c - b) * s));
            rule.push(QuadraturePoint::new(
                (left + (right - left) * s).into(),
                outer * inner * area,
            ));
        }
    }
}
