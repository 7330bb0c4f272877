//! A chart as an SVG file. plotters lays out the axes and the text. It has only whole pixels and no
//! dashed paths, so the curves are added to what it writes.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::legend::{CHARACTER, ROW, SAMPLE};
use super::scale::AxisScale;
use super::style::{CurveStyle, STYLES};
use super::{Chart, ChartCurve, Slope};
use crate::output::markup::{escaped, printable};

/// The size of the plot with its axes. The titles above and the legends below add to the height.
const PLOT_WIDTH: i32 = 640;
const PLOT_HEIGHT: i32 = 400;
/// A generous width of a character of the title.
const TITLE_CHARACTER: i32 = 9;
/// The room under the plot for a row of ticks and the axis's label.
const UNDER_THE_PLOT: i32 = 46;

/// The attributes of text that matches what plotters writes at the ticks.
const LETTERING: &str = r#"font-family="sans-serif" font-size="13""#;

/// A place in the picture, or a gap in a curve.
pub(super) type Pixel = Option<[f64; 2]>;
type Drawn<T> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

impl Chart {
    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        let curves = self.draw_frame(&mut svg).expect("drawing to memory cannot fail");
        svg.insert_str(svg.rfind("</svg>").expect("plotters ends the picture"), &curves);
        svg
    }

    /// Draws all but the curves, and returns their elements.
    fn draw_frame(&self, svg: &mut String) -> Drawn<String> {
        let title_width = TITLE_CHARACTER * self.title.chars().count() as i32;
        let subtitle_width = CHARACTER * self.subtitle.chars().count() as i32;
        let (width, entries) = self.placed_legends(PLOT_WIDTH.max(title_width).max(subtitle_width));
        let top = if self.subtitle.is_empty() { 2 * ROW } else { 3 * ROW };
        let plot_height = PLOT_HEIGHT + self.depth_of_upright_names();
        let legend_top = top + plot_height + ROW;
        let height = legend_top + entries.last().map_or(0, |entry| entry.at[1] + ROW);

        let root = SVGBackend::with_string(svg, (width as u32, height as u32)).into_drawing_area();
        root.fill(&WHITE)?;
        let font = |size: i32, anchor| {
            TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center))
        };
        root.draw_text(&printable(&self.title), &font(20, HPos::Center), (width / 2, ROW))?;
        root.draw_text(&printable(&self.subtitle), &font(16, HPos::Center), (width / 2, 42))?;
        let mut curves = self.draw_plot(&root.clone().shrink((0, top), (width, plot_height)))?;
        for entry in entries {
            let x = entry.at[0];
            let y = legend_top + entry.at[1];
            root.draw_text(&entry.name, &font(15, HPos::Left), (x + SAMPLE + 6, y))?;
            let [from, middle, to] = [0, SAMPLE / 2, SAMPLE].map(|dx| [x + dx, y].map(f64::from));
            let line = if entry.has_line { vec![Some(from), Some(to)] } else { Vec::new() };
            curves += &traced(entry.style, &line, entry.has_marker.then_some(middle).as_slice());
        }
        root.present()?;
        Ok(curves)
    }

    /// The room that the names along the x axis take, if they must stand upright to fit.
    fn depth_of_upright_names(&self) -> i32 {
        let longest = self.x.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        if self.x.has_upright_names() { CHARACTER * longest as i32 } else { 0 }
    }

    fn draw_plot(&self, area: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Drawn<String> {
        let places: Vec<Vec<Pixel>> = self.curves.iter().map(|it| self.places(it)).collect();
        let of_slopes = self.slopes.iter().flat_map(|slope| [slope.from, slope.to]);
        let all =
            places.iter().flatten().flatten().copied().chain(of_slopes.map(|it| self.place(it)));
        let x = AxisScale::around(&self.x, all.clone().map(|place| place[0])).across();
        let y = AxisScale::around(&self.y, all.map(|place| place[1]));
        let mut plot = ChartBuilder::on(area)
            .margin_left(12)
            .margin_right(32)
            .x_label_area_size(UNDER_THE_PLOT + self.depth_of_upright_names())
            .y_label_area_size(36 + CHARACTER * y.longest_label() as i32)
            .build_cartesian_2d(x.clone(), y.clone())?;
        plot.configure_mesh()
            .x_desc(printable(&self.x.label))
            .y_desc(printable(&self.y.label))
            .label_style(("sans-serif", 16))
            .axis_desc_style(("sans-serif", 18))
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;

        let (across, down) = plot.plotting_area().get_pixel_range();
        let between = |from: i32, to: i32, share| f64::from(from) + share * f64::from(to - from);
        let column = |place: f64| between(across.start, across.end - 1, x.share(place));
        let pixel =
            |[right, up]: [f64; 2]| [column(right), between(down.end - 1, down.start, y.share(up))];
        let mut svg = String::new();
        for (index, (curve, places)) in self.curves.iter().zip(places).enumerate() {
            let pixels: Vec<Pixel> = places.iter().map(|place| place.map(pixel)).collect();
            let line = if curve.line { &pixels[..] } else { &[] };
            svg += &traced(curve.style_at(index), line, &marked(index, curve, &pixels));
        }
        for Slope { from, to, label, .. } in &self.slopes {
            svg += &triangle([from, to].map(|&end| pixel(self.place(end))), label);
        }
        for &tick in x.ticks().iter().filter(|_| self.x.has_upright_names()) {
            let _ = writeln!(
                svg,
                r#"<text transform="translate({:.2},{}) rotate(-90)" text-anchor="end" {LETTERING}>{}</text>"#,
                column(tick) + 4.0,
                down.end + 10,
                escaped(&self.x.names[tick as usize])
            );
        }
        Ok(svg)
    }

    fn place(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.x.place(x), self.y.place(y)]
    }

    /// A curve's points on the scales, with its gaps.
    pub(super) fn places(&self, curve: &ChartCurve) -> Vec<Pixel> {
        let mut places = Vec::new();
        for (i, &[x, y]) in curve.points.iter().enumerate() {
            if self.y.phase && i > 0 && (y - curve.points[i - 1][1]).abs() > 180.0 {
                places.push(None);
            }
            let place = self.place([x, y]);
            places.push(Some(place).filter(|place| place.iter().all(|it| it.abs() < 1e300)));
        }
        places
    }
}

/// The points that get a marker. One between two gaps always does, as no line shows it.
fn marked(index: usize, curve: &ChartCurve, pixels: &[Pixel]) -> Vec<[f64; 2]> {
    let stride = if curve.line { pixels.len().div_ceil(STYLES.most_markers) } else { 1 };
    let is_gap = |i: usize| pixels.get(i).is_none_or(Option::is_none);
    // Each curve starts at another point, so that markers do not hide each other.
    let is_marked = |&i: &usize| {
        (curve.markers && i % stride == index % stride)
            || (is_gap(i.wrapping_sub(1)) && is_gap(i + 1))
    };
    (0..pixels.len()).filter(is_marked).filter_map(|i| pixels[i]).collect()
}

/// The elements of a line with gaps, and of its markers.
fn traced(style: CurveStyle, line: &[Pixel], markers: &[[f64; 2]]) -> String {
    let colour = style.stroke();
    let mut svg = format!("<g fill=\"{colour}\">\n");
    let mut path = String::new();
    for piece in line.split(Option::is_none) {
        for (i, [x, y]) in piece.iter().flatten().enumerate() {
            let _ = write!(path, "{}{x:.2},{y:.2}", if i == 0 { 'M' } else { 'L' });
        }
    }
    if !path.is_empty() {
        let _ = writeln!(
            svg,
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="{}"/>"#,
            style.dashes()
        );
    }
    for [x, y] in markers {
        let _ =
            writeln!(svg, r#"<path d="{}" transform="translate({x:.2},{y:.2})"/>"#, style.marker());
    }
    svg + "</g>\n"
}

/// A triangle under the line between two pixels, with a label beside its upright side.
fn triangle(mut ends: [[f64; 2]; 2], label: &str) -> String {
    ends.sort_by(|a, b| a[1].total_cmp(&b[1]));
    let [[upright, top], [tip, base]] = ends;
    let (offset, anchor) = if upright > tip { (5.0, "start") } else { (-5.0, "end") };
    format!(
        r##"<g class="slope"><path d="M{tip:.2},{base:.2}L{upright:.2},{top:.2}V{base:.2}Z" fill="none" stroke="#000000"/><text x="{:.2}" y="{:.2}" text-anchor="{anchor}" {LETTERING}>{}</text></g>"##,
        upright + offset,
        0.5 * (top + base) + 4.0,
        escaped(label)
    ) + "\n"
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::output::chart::Axis;

    #[test]
    fn any_data_gives_a_chart_with_its_names_as_text() {
        let awkward = [[1.0, 0.0], [10.0, f64::NAN], [100.0, 1e-9], [f64::INFINITY, 1.0]];
        let named = Axis { names: vec!["<a>".into(); 3], ..Axis::linear("x") };
        for axis in [Axis::log("x"), Axis::linear("x"), named] {
            for points in [&awkward[..], &awkward[..1], &[]] {
                let chart = Chart::new("title", axis.clone(), axis.clone());
                let svg = chart.with([ChartCurve::new("<b>&\"x", points.iter().copied())]).to_svg();
                assert!(svg.contains("&lt;b&gt;&amp;&quot;x"));
                assert!(!svg.contains("NaN") && !svg.contains("<a>"));
            }
        }
    }

    #[test]
    fn curves_differ_without_their_colours() {
        let curve = ChartCurve::new("", [[0.0, 0.0]]);
        let in_black = |index: usize| {
            let svg = traced(curve.style_at(index), &[Some([0.0; 2])], &[[0.0; 2]]);
            svg.replace(STYLES.colours[index % STYLES.colours.len()], "")
        };
        assert_eq!((0..35).map(in_black).collect::<BTreeSet<_>>().len(), 35);
    }

    #[test]
    fn every_name_along_an_axis_is_written() {
        let names: Vec<String> =
            (1..=4).map(|it| format!("breakwater_with_skirt_{it}.msh")).collect();
        let x = Axis { names: names.clone(), ..Axis::linear("Input") };
        let points = [[0.0, 1.0], [3.0, 2.0]];
        let svg = Chart::new("", x, Axis::linear("")).with([ChartCurve::new("", points)]).to_svg();
        assert!(names.iter().all(|name| svg.contains(name)));
    }

    #[test]
    fn no_line_crosses_the_cut_of_a_phase() {
        let chart = Chart::new("", Axis::linear(""), Axis { phase: true, ..Axis::linear("") });
        let curve = ChartCurve::new("", [[1.0, 100.0], [2.0, 170.0], [3.0, -170.0], [4.0, -10.0]]);
        let gaps: Vec<bool> = chart.places(&curve).iter().map(Option::is_none).collect();
        assert_eq!(gaps, [false, false, true, false, false]);
    }
}
