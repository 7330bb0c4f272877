//! A table of half-breadths, with stations one way and waterlines the other.

use super::station::{Listed, Station, bad};
use super::titles::{self, Quantity, STATION, Title};
use super::units::{Scale, check_proportions};
use super::waterlines::{Line, Waterlines};
use crate::diagnostics::{Log, Result, listed, short};
use crate::element::Point;
use crate::input::table::{Row, Sheet, has_any, is_blank, is_one_of};

/// What the columns of a grid are.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    Waterlines,
    Stations,
}

pub(super) struct Grid<'a> {
    sheet: &'a Sheet<'a>,
    columns: Columns,
    /// The row that titles the columns.
    header: &'a Row,
    /// Whether that row gives the waterlines' heights, under a row of their names.
    is_under_names: bool,
    /// The rows between the header and the offsets, such as one of units.
    under_header: &'a [Row],
    body: &'a [Row],
    /// The column that titles the rows.
    side: usize,
}

impl<'a> Grid<'a> {
    /// `None` if the table is no grid.
    pub fn find(sheet: &'a Sheet<'a>) -> Option<Self> {
        let (at, columns) = find_header(&sheet.rows)?;
        let header = &sheet.rows[at];
        let below = &sheet.rows[at + 1..];
        // Remarks may follow the table.
        let start = below.iter().position(Row::has_number).unwrap_or(0);
        let end = below.iter().rposition(Row::has_number).map_or(0, |last| last + 1);
        let titled = |wanted: Quantity| {
            header.cells.iter().position(|title| Title::of(title).quantity() == Some(wanted))
        };
        let side = match columns {
            Columns::Waterlines => titled(Quantity::Station),
            Columns::Stations => titled(Quantity::Height).or_else(|| titled(Quantity::Waterline)),
        };
        let side = side.unwrap_or(0);
        let is_under_names = at > 0 && columns_of(&sheet.rows[at - 1]) == Some(Columns::Waterlines);
        Some(Self {
            sheet,
            columns,
            header,
            is_under_names,
            under_header: &below[..start],
            body: &below[start..end],
            side,
        })
    }

    pub fn stations(&self, scale: Scale, log: &mut Log) -> Result<Vec<Listed>> {
        let [waterlines, stations] = self.lines()?;
        let (heights, across) = self.heights_and_unit(&waterlines, scale, log)?;
        let mut found = Vec::new();
        for (index, name) in stations {
            let station = self.station((index, name), &heights, across).transpose();
            found.extend(station.map(|station| Listed { name: name.into(), station }));
        }
        if found.is_empty() {
            let cure = "found no offsets below it; give a half-breadth in each cell";
            return Err(bad(self.header.blame(cure)));
        }
        check_proportions(&found)?;
        Ok(found)
    }

    /// The lines that may be waterlines, and those that are stations.
    fn lines(&self) -> Result<[Vec<Line<'a>>; 2]> {
        let titles = &self.header.cells;
        let width = titles.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1);
        for row in self.body {
            if row.numeric_columns().any(|column| column >= width)
                || (self.sheet.is_spaced() && row.cells.len() != width)
            {
                let cure = "give one cell under each title, with - where there is no hull, and write decimals with a point";
                return Err(bad(row.blame(cure)));
            }
        }
        let mut columns: Vec<Line> =
            titles[..width].iter().map(String::as_str).enumerate().collect();
        columns.retain(|&(column, _)| column != self.side);
        let rows = self.body.iter().map(|row| row.cell(self.side)).enumerate().collect();
        Ok(match self.columns {
            Columns::Waterlines => [columns, rows],
            Columns::Stations => {
                // Beside the waterlines' heights, a column may give their names.
                columns.retain(|(_, title)| Title::of(title).quantity().is_none());
                [rows, columns]
            }
        })
    }

    /// The index and the height in metres of each waterline, from the lowest, and the metres in one
    /// unit of the half-breadths.
    fn heights_and_unit(
        &self,
        lines: &[Line],
        scale: Scale,
        log: &mut Log,
    ) -> Result<(Vec<(usize, f64)>, f64)> {
        let (axis, offsets) = self.corner(lines)?;
        let waterlines = Waterlines::new(lines, axis, scale.waterline_spacing, self.sheet)?;
        let last_line = self.body.last().unwrap_or(self.header).line;
        let mut remarks = self.sheet.remarks(self.header.line..=last_line);
        for row in self.under_header {
            remarks.add(row.line, &row.cells.join(" "));
        }
        for title in &self.header.cells {
            remarks.add_cell(self.header.line, title);
        }
        for remark in &remarks.lines {
            let is_full =
                |[a, b]: &[String; 2]| a == "full" && is_one_of(b, "breadths widths beams");
            if remark.words.array_windows().any(is_full)
                || has_any(&remark.words, "diameters areas")
            {
                let cause = remark.quoted("but a grid holds half-breadths");
                return Err(bad(format!("{cause}; give those, and delete that line")));
            }
        }
        let likely = waterlines.unit.filter(|_| scale.waterline_spacing.is_none());
        let [across, up] = scale.metres(
            [offsets.unit(), waterlines.unit],
            likely.or(offsets.unit()),
            &remarks,
            log,
        )?;

        let heights = waterlines.heights(up);
        if let Some([(_, height), _]) = heights.array_windows().find(|[a, b]| a.1 == b.1) {
            return Err(bad(format!(
                "the waterline at {} m is there twice; keep one table to a file",
                short(*height)
            )));
        }
        let shown = listed(heights.iter().map(|&(_, height)| short(height)));
        let mut message = format!("the table was read as half-breadths at the heights {shown} m");
        if !waterlines.left_out.is_empty() {
            message += &format!("; left out: {}", listed(&waterlines.left_out));
        }
        log.note("offsets-grid", message);
        Ok((heights, across))
    }

    /// What the cell in the corner says of the waterlines' titles, and what it says of the offsets.
    fn corner(&self, waterlines: &[Line]) -> Result<(Title, Title)> {
        use Quantity::{Across, HalfBreadth, Height, Station, Waterline, WaterlineNumber, X};
        let corner = self.header.cell(self.side);
        let is_named = |(_, title): &Line| titles::level(title).is_some_and(|it| it.has_name);
        let mut axis = if self.is_under_names { Title::Known(Height, None) } else { Title::Other };
        let mut offsets = Title::Other;
        for part in corner_parts(corner) {
            // In a grid, the draft at a waterline is its height.
            match Title::of(&part.to_lowercase().replace("draught", "z").replace("draft", "z")) {
                Title::Known(Waterline, None) => {}
                title @ Title::Known(Height | Waterline | WaterlineNumber, _) => axis = title,
                title @ Title::Known(HalfBreadth | Across, _) => offsets = title,
                Title::Known(Station | X, _) => {}
                Title::Other if part.is_empty() || waterlines.iter().any(is_named) => {}
                _ => {
                    return Err(bad(format!(
                        "line {}: the title '{corner}' is not understood; give half-breadths at heights, not ratios, under a header such as 'Station,WL 0 m,WL 0.5 m' or 'Height [m],St 0,St 1'",
                        self.header.line
                    )));
                }
            }
        }
        Ok((axis, offsets))
    }

    /// The offsets of a station, or `None` if it has none. `across` is the metres in their unit.
    fn station(
        &self,
        (station, name): Line,
        heights: &[(usize, f64)],
        across: f64,
    ) -> Result<Option<Station>> {
        let mut cells = Vec::new();
        for &(waterline, height) in heights {
            cells.push(match self.columns {
                Columns::Waterlines => (&self.body[station], waterline, height),
                Columns::Stations => (&self.body[waterline], station, height),
            });
        }
        // There is no hull below the keel or above the deck.
        let has_hull = |&(row, column, _): &(&Row, usize, f64)| !is_blank(row.cell(column));
        let Some(from) = cells.iter().position(has_hull) else { return Ok(None) };
        let to = cells.iter().rposition(has_hull).unwrap_or(from);
        let mut points = Vec::new();
        for &(row, column, height) in &cells[from..=to] {
            let Some(half_breadth) = row.number(column) else {
                return Err(bad(row.blame(&format!(
                    "give station {name} a half-breadth at the height {} m, as a plain number, or 0 for a stem of no width",
                    short(height)
                ))));
            };
            points.push(Point::new(half_breadth * across, height));
        }
        Ok(Some(Station { points, is_half: true }))
    }
}

/// The titles in a corner such as `Station \ WL`: first that of the rows, and then that of the
/// columns. A stroke that is not beside `Station` belongs to its title, as in `z/T`.
fn corner_parts(corner: &str) -> Vec<&str> {
    let is_station = |part: &str| has_any(&titles::joined_words(part), STATION);
    let at_stroke = corner.split_once('/').filter(|(rows, _)| is_station(rows));
    let at_last_stroke = corner.rsplit_once('/').filter(|(_, columns)| is_station(columns));
    match corner.split_once('\\').or(at_stroke).or(at_last_stroke) {
        Some((rows, columns)) => vec![rows.trim(), columns.trim()],
        None => vec![corner],
    }
}

/// The index of the row that titles the columns of a grid, and what they are.
fn find_header(rows: &[Row]) -> Option<(usize, Columns)> {
    // A ship's particulars above the grid have numbers too, but fewer of them than words.
    let is_offsets = |row: &Row| {
        let filled = row.cells.iter().filter(|cell| !is_blank(cell)).count();
        row.is_data() && 2 * row.numeric_columns().count() > filled
    };
    let first_data = rows.iter().position(is_offsets).or(rows.iter().position(Row::is_data))?;
    // Under the waterlines' names, a row may give their heights.
    let gives_heights = |row: &Row| {
        let corner = row.cell(0);
        row.is_data()
            && (corner.is_empty() || titles::coordinates_named(corner) > 0)
            && Title::of(corner).quantity() != Some(Quantity::X)
    };
    for (at, [names, heights]) in rows.array_windows().enumerate().take(first_data + 1) {
        if columns_of(names) == Some(Columns::Waterlines) && gives_heights(heights) {
            return Some((at + 1, Columns::Waterlines));
        }
    }
    (0..=first_data).rev().find_map(|at| Some((at, columns_of(&rows[at])?)))
}

/// What the columns are, if this row is the header of a grid.
fn columns_of(row: &Row) -> Option<Columns> {
    let (corner, rest) = row.cells.split_first()?;
    let count = |is_such: fn(&str) -> bool| rest.iter().filter(|title| is_such(title)).count();
    if count(|title| titles::level(title).is_some_and(|level| level.has_name)) >= 2 {
        return Some(Columns::Waterlines);
    }
    if count(|title| titles::station_name(title).is_some() && Title::of(title) == Title::Other) >= 2
    {
        return Some(Columns::Stations);
    }
    // With bare numbers for titles, the corner tells what the rows are.
    let has_digit = corner.contains(|c: char| c.is_ascii_digit());
    if has_digit || rest.len() < 3 || count(|title| titles::level(title).is_some()) < 2 {
        return None;
    }
    match Title::of(corner_parts(corner)[0]) {
        Title::Known(Quantity::Station, _) => Some(Columns::Waterlines),
        Title::Known(Quantity::Waterline | Quantity::WaterlineNumber | Quantity::Height, _)
        | Title::Unclear => Some(Columns::Stations),
        _ => None,
    }
}
