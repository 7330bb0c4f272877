//! A section's outline as the first part of a Gmsh script; `geo/stock/water.geo` is the rest.

use crate::input::offsets::Outline;

pub(crate) fn section(outline: &Outline) -> String {
    let Outline { points, is_submerged } = outline;
    let count = points.len();
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| {
        points.iter().map(|point| point[axis]).reduce(pick).unwrap_or(0.0)
    };
    let (left, right) = (extreme(0, f64::min), extreme(0, f64::max));
    let (lowest, highest) = (extreme(1, f64::min), extreme(1, f64::max));
    let offsets: String = (1..)
        .zip(points)
        .map(|(tag, point)| format!("Point({tag}) = {{{}, {}, 0}};\n", point.x + 0.0, point.y))
        .collect();
    let ends = if *is_submerged {
        format!(
            "Line({count}) = {{{count}, 1}};
hole[] = {{1 : {count}}};
Physical Curve(\"body\") = {{hole[]}};

// The free surface passes over the body, through this point.
first = newp; last = first;
Point(first) = {{{}, 0, 0}};
top[] = {{}};",
            0.5 * (left + right)
        )
    } else {
        format!(
            "top[] = {{1 : {}}};\nPhysical Curve(\"body\") = {{top[]}};\nfirst = 1; last = {count};",
            count - 1
        )
    };
    format!(
        "// A section from its offsets, which straight lines join. Lengths are in metres.

{offsets}For i In {{1 : {}}}
  Line(i) = {{i, i + 1}};
EndFor
{ends}

left = {left}; right = {right}; lowest = {lowest};
detail = {};
",
        count - 1,
        (right - left).min(highest - lowest)
    )
}
