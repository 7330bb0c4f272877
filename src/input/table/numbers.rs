//! Numbers with a decimal point or a decimal comma, and which of the two a file uses.

/// Separators that group thousands, and are never a decimal mark.
const GROUPING_ONLY: [char; 5] = [' ', '\u{A0}', '\u{202F}', '\'', '’'];

/// No length or density is as large, but the fill values of some programs are.
const LARGEST: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mark {
    Point,
    Comma,
}

impl Mark {
    /// The number in a cell, if this is its decimal mark. The other mark may group thousands.
    fn read(self, cell: &str) -> Option<f64> {
        let (decimal, grouping) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        // A spreadsheet puts an apostrophe before a number that it keeps as text.
        let cell = cell.trim_start_matches('\'').replace('−', "-");
        let whole = cell.split(decimal).next()?;
        let groups: Vec<&str> =
            whole.split(|c| c == grouping || GROUPING_ONLY.contains(&c)).collect();
        if cell.ends_with(',') || (groups.len() > 1 && !are_thousands(&groups)) {
            return None;
        }
        let plain = groups.concat() + &cell[whole.len()..].replacen(decimal, ".", 1);
        plain.parse().ok().filter(|value: &f64| value.abs() < LARGEST)
    }

    /// The mark that could be the decimal one in a cell that has just one of the two.
    fn within(cell: &str) -> Self {
        if cell.contains(',') && !cell.contains('.') { Self::Comma } else { Self::Point }
    }

    fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

fn are_thousands(groups: &[&str]) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups[0].trim_start_matches(['-', '+']);
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group))
}

/// The number in a cell, whatever the rest of its file looks like. A lone mark is taken as decimal.
pub(in crate::input) fn number(cell: &str) -> Option<f64> {
    let mark = Mark::within(cell);
    mark.read(cell).or_else(|| mark.other().read(cell))
}

/// Whether a cell such as `2,500` is one number with a decimal point and another with a comma.
fn is_ambiguous(cell: &str) -> bool {
    matches!((Mark::Point.read(cell), Mark::Comma.read(cell)), (Some(a), Some(b)) if a != b)
}

/// How one file writes its numbers.
#[derive(Clone, Copy, Default)]
pub(super) struct Notation {
    /// `None` if no number shows it.
    mark: Option<Mark>,
    /// Whether some number, such as `2.500,0`, shows that the other mark groups thousands.
    groups_thousands: bool,
}

impl Notation {
    /// The notation of a table's cells, each with its line. Where commas separate the cells, a point
    /// is decimal unless a quoted number shows otherwise.
    pub fn of(cells: &[(usize, &str)], is_comma_separated: bool) -> Result<Self, String> {
        let mut notation = Self::default();
        let mut witness = (0, "");
        for &(line, cell) in cells {
            let mark = match (Mark::Point.read(cell), Mark::Comma.read(cell)) {
                (Some(_), None) => Mark::Point,
                (None, Some(_)) => Mark::Comma,
                _ => continue,
            };
            if notation.mark == Some(mark.other()) {
                let (earlier_line, earlier) = witness;
                return Err(format!(
                    "line {line} has '{cell}' and line {earlier_line} has '{earlier}', so the decimal mark is both a point and a comma; use one mark in the whole file"
                ));
            }
            notation.mark = Some(mark);
            notation.groups_thousands |= cell.matches(['.', ',']).count() > 1;
            witness = (line, cell);
        }
        if is_comma_separated {
            notation.mark.get_or_insert(Mark::Point);
        }
        let is_unsettled = |cell: &str| is_ambiguous(cell) && notation.number(cell).is_none();
        match cells.iter().find(|(_, cell)| is_unsettled(cell)) {
            Some((line, cell)) => Err(format!(
                "line {line} has '{cell}', whose mark could be decimal or group thousands; write it as {} or as {}, with no grouping and one decimal mark in the whole file",
                cell.replace(['.', ','], ""),
                format_args!("{cell}0"),
            )),
            None => Ok(notation),
        }
    }

    /// The number in a cell. `None` also if it is ambiguous and the file does not settle it.
    pub fn number(self, cell: &str) -> Option<f64> {
        if !is_ambiguous(cell) {
            return number(cell);
        }
        let mark = self.mark.filter(|&mark| self.groups_thousands || mark == Mark::within(cell))?;
        mark.read(cell)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(cells: &str) -> Result<Vec<f64>, String> {
        let cells: Vec<(usize, &str)> = (1..).zip(cells.split(';')).collect();
        let notation = Notation::of(&cells, false)?;
        Ok(cells.iter().map(|(_, cell)| notation.number(cell).unwrap()).collect())
    }

    #[test]
    fn one_number_settles_the_mark_for_the_whole_file() {
        for (cells, wanted) in [
            ("2.500,0;1.200", [2500.0, 1200.0]),
            ("2,500.0;1,200", [2500.0, 1200.0]),
            ("2,500;0,125", [2.5, 0.125]),
            ("2.500;1.25", [2.5, 1.25]),
            ("1.250.000;-2.500", [1.25e6, -2500.0]),
            ("2 500,5;1'200", [2500.5, 1200.0]),
            ("1,5e-3;−2", [1.5e-3, -2.0]),
        ] {
            assert_eq!(read(cells).unwrap(), wanted, "{cells}");
        }
    }

    #[test]
    fn a_mark_that_could_be_read_in_two_ways_is_refused() {
        for cells in ["2,500;900", "-2.500;0", "0.5;1,250", "0,5;1.250"] {
            assert!(read(cells).unwrap_err().contains("group thousands"), "{cells}");
        }
        assert!(read("0.5;1,25").unwrap_err().contains("both a point and a comma"));
        assert_eq!(["1,2,3", "12,34.5", "1.2.2021", "5,", "1 2"].map(number), [None; 5]);
    }
}
