//! The outline of a section: chains of straight and curved segments, and thin plates.

use crate::element::Point;

/// A straight line or a cubic Bézier curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Segment {
    pub from: Point,
    pub to: Point,
    /// The two inner control points, if it is curved.
    pub controls: Option<[Point; 2]>,
}

/// Segments that follow each other anticlockwise round the hull: down its left side, up its right.
pub(super) type Chain = Vec<Segment>;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plate {
    pub line: Segment,
    /// Its own group, for `--part`.
    pub part: Option<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Outline {
    pub chains: Vec<Chain>,
    pub plates: Vec<Plate>,
}

/// The straight segments through these points.
pub(super) fn polyline(points: &[Point]) -> Chain {
    points.array_windows().map(|&[from, to]| Segment::straight(from, to)).collect()
}

pub(super) fn is_closed(chain: &Chain) -> bool {
    chain[0].from == chain[chain.len() - 1].to
}

impl Segment {
    pub fn straight(from: Point, to: Point) -> Self {
        Self { from, to, controls: None }
    }

    pub fn chord(&self) -> Point {
        self.to - self.from
    }

    /// The parts before and after the parameter t, by de Casteljau's construction.
    pub fn split(&self, t: f64) -> [Self; 2] {
        let between = |a: Point, b: Point| a + t * (b - a);
        let Self { from, to, controls } = *self;
        let Some([b, c]) = controls else {
            let at = between(from, to);
            return [Self::straight(from, at), Self::straight(at, to)];
        };
        let (ab, bc, cd) = (between(from, b), between(b, c), between(c, to));
        let (abc, bcd) = (between(ab, bc), between(bc, cd));
        let at = between(abc, bcd);
        [
            Self { from, to: at, controls: Some([ab, abc]) },
            Self { from: at, to, controls: Some([bcd, cd]) },
        ]
    }

    pub fn at(&self, t: f64) -> Point {
        self.split(t)[0].to
    }

    /// The derivative of its position with the parameter.
    pub fn tangent(&self, t: f64) -> Point {
        let Some([b, c]) = self.controls else { return self.chord() };
        let [p, q, r] = [b - self.from, c - b, self.to - c];
        3.0 * p.lerp(&q, t).lerp(&q.lerp(&r, t), t)
    }

    /// Points that stand for it as a polyline, with both ends.
    pub fn samples(&self, steps: usize) -> Vec<Point> {
        let steps = if self.controls.is_some() { steps } else { 1 };
        let inner = (1..steps).map(|step| self.at(step as f64 / steps as f64));
        [self.from].into_iter().chain(inner).chain([self.to]).collect()
    }

    /// The parameter at which it reaches farthest in a direction.
    pub fn farthest(&self, direction: Point) -> f64 {
        let mut candidates = vec![0.0, 1.0];
        if let Some([b, c]) = self.controls {
            // The roots of the derivative, (1 − t)²p + 2t(1 − t)q + t²r, in a form that keeps its
            // digits when it is nearly linear.
            let [p, q, r] = [b - self.from, c - b, self.to - c].map(|leg| leg.dot(&direction));
            let sum = p - q + (q * q - p * r).sqrt().copysign(p - q);
            candidates.extend([sum / (p - 2.0 * q + r), p / sum]);
        }
        candidates.retain(|t| (0.0..=1.0).contains(t));
        let reach = |t: &f64| self.at(*t).dot(&direction);
        candidates.into_iter().max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0.0)
    }

    pub fn moved(&self, motion: impl Fn(Point) -> Point) -> Self {
        let controls = self.controls.map(|controls| controls.map(&motion));
        Self { from: motion(self.from), to: motion(self.to), controls }
    }
}

impl Outline {
    pub fn segments(&self) -> impl Iterator<Item = &Segment> {
        self.chains.iter().flatten().chain(self.plates.iter().map(|plate| &plate.line))
    }

    /// The point that lies farthest in a direction.
    pub fn farthest(&self, direction: Point) -> Point {
        let points = self.segments().map(|segment| segment.at(segment.farthest(direction)));
        points.max_by(|a, b| a.dot(&direction).total_cmp(&b.dot(&direction))).unwrap_or_default()
    }

    /// The greater of its width and its height.
    pub fn size(&self) -> f64 {
        let extent = |axis: Point| (self.farthest(axis) - self.farthest(-axis)).dot(&axis);
        extent(Point::x()).max(extent(Point::y()))
    }

    pub fn apply(&mut self, motion: impl Fn(Point) -> Point) {
        let plates = self.plates.iter_mut().map(|plate| &mut plate.line);
        for segment in self.chains.iter_mut().flatten().chain(plates) {
            *segment = segment.moved(&motion);
        }
    }
}
