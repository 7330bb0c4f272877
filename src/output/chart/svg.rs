//! A chart as an SVG file. plotters lays out the axes and the text. It has only whole pixels and no
//! dashed paths, so the curves are added to what it writes.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::scale::Scale;
use super::style::STYLES;
use super::{Chart, Series};
use crate::output::markup::printable;

/// Of the plot with its axes. The titles above and the legend below add to the height.
const PLOT_SIZE: (i32, i32) = (640, 400);
const ROW: i32 = 20;
/// A generous width of a character of the legend, and of the title.
const CHARACTER: [i32; 2] = [7, 9];
/// The length of a legend entry's line.
const SAMPLE: i32 = 40;

/// A place in the picture, or a gap in a curve.
type Pixel = Option<[f64; 2]>;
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
        let length = |text: &str| text.chars().count() as i32;
        let names: Vec<String> = self.series.iter().map(|series| self.legend(series)).collect();
        let longest = names.iter().map(|name| length(name)).max().unwrap_or(0);
        let entry_width = SAMPLE + 24 + CHARACTER[0] * longest;
        let texts = [CHARACTER[1] * length(&self.title), CHARACTER[0] * length(&self.subtitle)];
        let width = PLOT_SIZE.0.max(entry_width + ROW).max(texts[0]).max(texts[1]);
        let named = if longest > 0 { self.series.len() as i32 } else { 0 };
        let columns = ((width - ROW) / entry_width).min(named).max(1);
        let top = if self.subtitle.is_empty() { 2 * ROW } else { 3 * ROW };
        let legend_top = top + PLOT_SIZE.1 + ROW;
        let height = legend_top + ROW * ((named + columns - 1) / columns);

        let root = SVGBackend::with_string(svg, (width as u32, height as u32)).into_drawing_area();
        root.fill(&WHITE)?;
        let font = |size: i32, anchor| {
            TextStyle::from(("sans-serif", size)).pos(Pos::new(anchor, VPos::Center))
        };
        root.draw_text(&printable(&self.title), &font(20, HPos::Center), (width / 2, ROW))?;
        root.draw_text(&printable(&self.subtitle), &font(16, HPos::Center), (width / 2, 42))?;
        let mut curves = self.draw_plot(&root.clone().shrink((0, top), (width, PLOT_SIZE.1)))?;
        for (index, series) in self.series.iter().enumerate().take(named as usize) {
            let x = (width - columns * entry_width) / 2 + index as i32 % columns * entry_width;
            let y = legend_top + index as i32 / columns * ROW;
            root.draw_text(&names[index], &font(15, HPos::Left), (x + SAMPLE + 6, y))?;
            let [from, middle, to] = [0, SAMPLE / 2, SAMPLE].map(|dx| [x + dx, y].map(f64::from));
            let markers = if series.markers { vec![middle] } else { Vec::new() };
            curves += &curve(index, series, &[Some(from), Some(to)], &markers);
        }
        root.present()?;
        Ok(curves)
    }

    fn draw_plot(&self, area: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Drawn<String> {
        let places: Vec<Vec<Pixel>> = self.series.iter().map(|it| self.places(it)).collect();
        let all = places.iter().flatten().flatten();
        let x = Scale::around(&self.x, all.clone().map(|place| place[0]));
        let y = Scale::around(&self.y, all.map(|place| place[1]));
        let mut plot = ChartBuilder::on(area)
            .margin_right(28)
            .x_label_area_size(46)
            .y_label_area_size(92)
            .build_cartesian_2d(x.clone(), y.clone())?;
        plot.configure_mesh()
            .x_desc(printable(&self.x.label))
            .y_desc(printable(&self.y.label))
            .x_labels(8)
            .label_style(("sans-serif", 16))
            .axis_desc_style(("sans-serif", 18))
            .bold_line_style(BLACK.mix(0.12))
            .draw()?;

        let (across, down) = plot.plotting_area().get_pixel_range();
        let between = |from: i32, to: i32, share| f64::from(from) + share * f64::from(to - from);
        let pixel = |[right, up]: [f64; 2]| {
            let column = between(across.start, across.end - 1, x.share(right));
            [column, between(down.end - 1, down.start, y.share(up))]
        };
        let mut curves = String::new();
        for (index, (series, places)) in self.series.iter().zip(places).enumerate() {
            let pixels: Vec<Pixel> = places.iter().map(|place| place.map(pixel)).collect();
            curves += &curve(index, series, &pixels, &marked(index, series, &pixels));
        }
        Ok(curves)
    }

    fn legend(&self, series: &Series) -> String {
        let is_drawn = self.places(series).iter().any(Option::is_some);
        printable(&series.name) + if is_drawn { "" } else { " (no values)" }
    }

    /// A curve's points on the scales, with its gaps.
    fn places(&self, series: &Series) -> Vec<Pixel> {
        let mut places = Vec::new();
        for (i, &[x, y]) in series.points.iter().enumerate() {
            if self.y.phase && i > 0 && (y - series.points[i - 1][1]).abs() > 180.0 {
                places.push(None);
            }
            let place = [self.x.place(x), self.y.place(y)];
            places.push(Some(place).filter(|place| place.iter().all(|it| it.abs() < 1e300)));
        }
        places
    }
}

/// The points that get a marker. One between two gaps always does, as no line shows it.
fn marked(index: usize, series: &Series, pixels: &[Pixel]) -> Vec<[f64; 2]> {
    let stride = if series.line { pixels.len().div_ceil(STYLES.most_markers) } else { 1 };
    let is_gap = |i: usize| pixels.get(i).is_none_or(Option::is_none);
    // Each curve starts at another point, so that markers do not hide each other.
    let is_marked = |&i: &usize| {
        (series.markers && i % stride == index % stride)
            || (is_gap(i.wrapping_sub(1)) && is_gap(i + 1))
    };
    (0..pixels.len()).filter(is_marked).filter_map(|i| pixels[i]).collect()
}

fn curve(index: usize, series: &Series, line: &[Pixel], markers: &[[f64; 2]]) -> String {
    let [colour, dashes, marker] =
        [STYLES.colours, STYLES.dashes, STYLES.markers].map(|list| list[index % list.len()]);
    let mut svg = format!("<g fill=\"{colour}\">\n");
    if series.line {
        let mut path = String::new();
        for piece in line.split(Option::is_none) {
            for (i, [x, y]) in piece.iter().flatten().enumerate() {
                let _ = write!(path, "{}{x:.2},{y:.2}", if i == 0 { 'M' } else { 'L' });
            }
        }
        let _ = writeln!(
            svg,
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="1.8" stroke-linejoin="round" stroke-dasharray="{dashes}"/>"#
        );
    }
    for [x, y] in markers {
        let _ = writeln!(svg, r#"<path d="{marker}" transform="translate({x:.2},{y:.2})"/>"#);
    }
    svg + "</g>\n"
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
                let svg = chart.with([Series::new("<b>&\"x", points.iter().copied())]).to_svg();
                assert!(svg.contains("&lt;b&gt;&amp;&quot;x"));
                assert!(!svg.contains("NaN") && !svg.contains("<a>"));
            }
        }
    }

    #[test]
    fn curves_differ_without_their_colours() {
        let series = Series::new("", [[0.0, 0.0]]);
        let in_black = |index: usize| {
            let svg = curve(index, &series, &[Some([0.0; 2])], &[[0.0; 2]]);
            svg.replace(STYLES.colours[index % STYLES.colours.len()], "")
        };
        assert_eq!((0..35).map(in_black).collect::<BTreeSet<_>>().len(), 35);
    }

    #[test]
    fn no_line_crosses_the_cut_of_a_phase() {
        let chart = Chart::new("", Axis::linear(""), Axis { phase: true, ..Axis::linear("") });
        let series = Series::new("", [[1.0, 100.0], [2.0, 170.0], [3.0, -170.0], [4.0, -10.0]]);
        let gaps: Vec<bool> = chart.places(&series).iter().map(Option::is_none).collect();
        assert_eq!(gaps, [false, false, true, false, false]);
    }
}
