//! A wetted outline as the first part of a Gmsh script; `geo/stock/water.geo` is the rest.

use std::fmt::{Display, Write};

use rustc_hash::FxHashMap;

use super::outline::{Outline, Segment, is_closed};
use crate::element::Point;
use crate::stock::template::Extent;

/// Points and curves, tagged from 1 as they are drawn.
#[derive(Default)]
struct Drawing {
    text: String,
    points: FxHashMap<[u64; 2], usize>,
    curves: usize,
}

/// A hull or a plate that breaks the free surface, with its waterlines. In a meridian, also one
/// that meets the axis: `left` is then its lowest point there.
struct Piercing {
    left: Point,
    right: Point,
    /// None for a plate, which is no part of the water's outer boundary.
    curves: Vec<usize>,
}

impl Drawing {
    fn point(&mut self, point: Point) -> usize {
        // Adding zero makes −0 and 0 one point.
        let (x, y, next) = (point.x + 0.0, point.y + 0.0, self.points.len() + 1);
        *self.points.entry([x.to_bits(), y.to_bits()]).or_insert_with(|| {
            let _ = writeln!(self.text, "Point({next}) = {{{x}, {y}, 0}};");
            next
        })
    }

    fn curve(&mut self, segment: &Segment) -> usize {
        let controls = segment.controls.into_iter().flatten();
        let points = [segment.from].into_iter().chain(controls).chain([segment.to]);
        let tags: Vec<usize> = points.map(|point| self.point(point)).collect();
        let kind = if segment.controls.is_some() { "Bezier" } else { "Line" };
        self.curves += 1;
        self.assign(&format!("{kind}({})", self.curves), &tags);
        self.curves
    }

    fn assign(&mut self, name: &str, items: &[impl Display]) {
        let items: Vec<String> = items.iter().map(ToString::to_string).collect();
        let _ = writeln!(self.text, "{name} = {{{}}};", items.join(", "));
    }
}

pub(super) fn section(outline: &Outline, extent: Extent) -> String {
    let mut drawing = Drawing::default();
    let is_on_axis = |point: Point| extent == Extent::Meridian && point.x == 0.0;
    drawing.text +=
        "// A section from its offsets. Lengths are in metres, with still water at y = 0.\n\n";
    let (mut piercings, mut holes, mut plates) = (Vec::new(), Vec::new(), Vec::new());
    for chain in &outline.chains {
        let curves: Vec<usize> = chain.iter().map(|segment| drawing.curve(segment)).collect();
        if is_closed(chain) {
            holes.push(curves[0]);
            drawing.assign(&format!("Curve Loop({})", curves[0]), &curves);
        } else {
            piercings.push(Piercing {
                left: chain[0].from,
                right: chain[chain.len() - 1].to,
                curves,
            });
        }
    }
    for plate in &outline.plates {
        plates.push(drawing.curve(&plate.line));
        for end in [plate.line.from, plate.line.to] {
            if (end.y == 0.0 || is_on_axis(end))
                && piercings.iter().all(|it| it.left != end && it.right != end)
            {
                piercings.push(Piercing { left: end, right: end, curves: Vec::new() });
            }
        }
    }
    drawing.assign("Physical Curve(\"body\")", &[format!("1 : {}", drawing.curves)]);
    for (plate, &curve) in outline.plates.iter().zip(&plates) {
        if let Some(part) = plate.part {
            drawing.assign(&format!("Physical Curve(\"{part}\")"), &[curve]);
        }
    }

    let (left, right) = (outline.farthest(-Point::x()).x, outline.farthest(Point::x()).x);
    let (lowest, highest) = (outline.farthest(-Point::y()).y, outline.farthest(Point::y()).y);
    // The water is sized for the whole section.
    let left = if extent == Extent::Meridian { -right } else { left };
    let covers_axis = |it: &Piercing| is_on_axis(it.left) && it.right.y == 0.0;
    if piercings.is_empty() || (extent == Extent::Meridian && !piercings.iter().any(covers_axis)) {
        // The two halves of the free surface meet above the body.
        let above = Point::new(0.5 * (left + right), 0.0);
        piercings.push(Piercing { left: above, right: above, curves: Vec::new() });
    }
    piercings.sort_by(|a, b| a.left.x.total_cmp(&b.left.x).then(a.left.y.total_cmp(&b.left.y)));
    let (mut top, mut gaps, mut axis) = (piercings[0].curves.clone(), Vec::new(), Vec::new());
    for [before, after] in piercings.array_windows() {
        let gap = drawing.curve(&Segment::straight(before.right, after.left));
        if is_on_axis(after.left) {
            axis.push(gap)
        } else {
            gaps.push(gap)
        }
        top.push(gap);
        top.extend(&after.curves);
    }
    let first = drawing.point(piercings[0].left);
    let last = drawing.point(piercings[piercings.len() - 1].right);

    let detail = (right - left).min(highest - lowest);
    let keels = outline.plates.iter().filter(|plate| plate.part.is_some());
    let detail = keels.map(|keel| 3.0 * keel.line.chord().norm()).fold(detail, f64::min);
    drawing.text.push('\n');
    drawing.assign("top[]", &top);
    drawing.assign("gap_surface[]", &gaps);
    drawing.assign("plates[]", &plates);
    if !axis.is_empty() {
        drawing.assign("axis[]", &axis);
    }
    if !holes.is_empty() {
        drawing.assign("holes[]", &holes);
    }
    drawing.assign("feet[]", &feet(outline, lowest, 1e-6 * detail));
    let mut text = drawing.text;
    let _ = writeln!(text, "first = {first}; last = {last};");
    let _ =
        writeln!(text, "left = {left}; right = {right}; lowest = {lowest};\ndetail = {detail};");
    if outline.segments().any(|segment| segment.controls.is_some()) {
        text += "\n// Curved cells, so that the spline is solved and not its chords.\nMesh.ElementOrder = 4;\n";
    }
    text
}

/// The x of the points at the height `lowest`, from the left. Of a flat, only its ends.
fn feet(outline: &Outline, lowest: f64, tolerance: f64) -> Vec<f64> {
    let is_low = |point: &Point| point.y < lowest + tolerance;
    let (mut feet, mut ends_of_flats) = (Vec::new(), Vec::new());
    for segment in outline.segments() {
        if is_low(&segment.from) && is_low(&segment.to) {
            ends_of_flats.extend([segment.from.x, segment.to.x]);
        }
        let bottom = segment.at(segment.farthest(-Point::y()));
        feet.extend([segment.from, bottom, segment.to].into_iter().filter(is_low).map(|it| it.x));
    }
    let is_within_a_flat =
        |x: &f64| ends_of_flats.iter().filter(|end| (*end - x).abs() < tolerance).count() > 1;
    feet.retain(|x| !is_within_a_flat(x));
    feet.sort_by(f64::total_cmp);
    feet.dedup_by(|a, b| *a - *b < 1e4 * tolerance);
    feet
}
