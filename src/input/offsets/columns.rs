//! Which two columns of a list of points are its coordinates.

use super::blocks::{self, Block};
use super::station::bad;
use super::titles::{self, Quantity, Title};
use crate::diagnostics::{Error, Result, listed};
use crate::input::table::{Header, Row, is_number};

const EXAMPLE: &str = "'x [m],y [m]' or 'station,half-breadth [m],height [m]'";

/// The columns across and up in a table without a header. `full` is its first full row.
pub(super) fn untitled(full: &Row, header: &Header) -> Result<[usize; 2]> {
    for remark in &header.remarks.lines {
        let is_prose = remark.words.iter().any(|word| is_number(word));
        if !is_prose && titles::coordinates_named(&remark.words.join(" ")) > 1 {
            let cause = remark.quoted("which does not part into a title for each column");
            return Err(bad(format!("{cause}; write the header as {EXAMPLE}")));
        }
    }
    let columns: Vec<usize> = full.numeric_columns().collect();
    columns.try_into().map_err(|_| {
        bad(format!(
            "line {} does not have just two coordinates; title the columns in a header, as in {EXAMPLE}, and write decimals with a point",
            full.line
        ))
    })
}

/// The columns across and up, by their titles. If x runs along a hull whose stations have no names,
/// it splits the one block into stations.
pub(super) fn titled(
    header: &Header,
    titles: &[Title],
    blocks: &mut Vec<Block>,
) -> Result<[usize; 2]> {
    use Quantity::{Depth, Height, Station, Waterline, WaterlineNumber, X, Y};
    let quantity = |column: usize| titles[column].quantity();
    let has_numbers = |column: &usize| {
        blocks.iter().flat_map(|block| &block.rows).any(|row| row.number(*column).is_some())
    };
    let (mut columns, unknown): (Vec<usize>, Vec<usize>) =
        (0..titles.len()).filter(has_numbers).partition(|&column| quantity(column).is_some());
    columns.retain(|&column| quantity(column) != Some(Station));
    let unclear: Vec<usize> =
        unknown.iter().copied().filter(|&column| titles[column] == Title::Unclear).collect();
    let is_coordinate = |column: &usize| quantity(*column).is_some_and(|it| it != Station);
    if let Some(empty) = (0..titles.len()).filter(is_coordinate).find(|it| !has_numbers(it))
        && columns.len() < 2
    {
        let cure = format!("give plain numbers under '{}'", header.titles[empty]);
        return Err(bad(blocks[0].rows[0].blame(&cure)));
    }
    let refusal = || not_understood(header, if unclear.is_empty() { &unknown } else { &unclear });

    // Beside a column of heights, the waterlines are only names.
    for (better, worse) in
        [(&[Height, Depth][..], Waterline), (&[Height, Depth, Waterline], WaterlineNumber)]
    {
        if columns.iter().any(|&column| quantity(column).is_some_and(|it| better.contains(&it))) {
            columns.retain(|&column| quantity(column) != Some(worse));
        }
    }
    if columns.len() == 3 {
        let along = along_the_hull(&columns, titles, blocks).ok_or_else(refusal)?;
        if let [block] = &blocks[..]
            && !blocks::is_constant(along, blocks)
        {
            *blocks = blocks::split_by(along, &block.rows).ok_or_else(refusal)?;
        }
        columns.retain(|&column| column != along);
    }
    // From horizontal to vertical, so that y is up from x, and z from y.
    let steepness = |column: &usize| match quantity(*column) {
        Some(Height | Depth | Waterline | WaterlineNumber) => 2,
        Some(Y) => 1,
        _ => 0,
    };
    columns.sort_by_key(steepness);
    let [across, up] = columns[..] else { return Err(refusal()) };
    if steepness(&across) == steepness(&up) {
        return Err(refusal());
    }

    // A stand-in such as x or a waterline must not take the place of a column that is not understood.
    let has_stand_in = quantity(across) == Some(X) || !matches!(quantity(up), Some(Height | Depth));
    let is_x_along = quantity(across) == Some(X)
        && (blocks::is_constant(across, blocks)
            || blocks::seems_to_name_stations(across, up, &blocks[0].rows));
    if (has_stand_in && !unclear.is_empty()) || (is_x_along && !unknown.is_empty()) {
        return Err(refusal());
    }
    if let [block] = &blocks[..] {
        let mut others = (0..titles.len()).filter(|&column| quantity(column).is_none());
        if let Some(column) = others.find(|&it| blocks::seems_to_name_stations(it, up, &block.rows))
        {
            return Err(bad(format!(
                "the column '{}' seems to name stations; if so, title it Station, and otherwise delete it",
                header.titles[column]
            )));
        }
    }
    Ok([across, up])
}

/// The one of three coordinates that does not lie in the section: that which is constant, or else x.
fn along_the_hull(columns: &[usize], titles: &[Title], blocks: &[Block]) -> Option<usize> {
    use Quantity::{Height, X, Y};
    let is_constant = |column: &usize| blocks::is_constant(*column, blocks);
    let x = columns.iter().copied().find(|&column| titles[column].quantity() == Some(X));
    let are_axes = columns.iter().all(|&it| matches!(titles[it].quantity(), Some(X | Y | Height)));
    let constant = columns.iter().copied().find(is_constant).filter(|_| are_axes);
    x.filter(is_constant).or(constant).or(x)
}

/// `columns` are those whose titles are at fault, if any are.
fn not_understood(header: &Header, columns: &[usize]) -> Error {
    let quoted = |title: &String| format!("'{title}'");
    let cause = match columns {
        [] => {
            let titles = listed(header.titles.iter().filter(|it| !it.is_empty()).map(quoted));
            format!("the columns {titles} do not give just one distance across and one height")
        }
        [column] => format!("the title {} is not understood", quoted(&header.titles[*column])),
        _ => {
            let titles = listed(columns.iter().map(|&column| quoted(&header.titles[column])));
            format!("the titles {titles} are not understood")
        }
    };
    bad(format!(
        "line {}: {cause}; give lengths, not ratios, under a header such as {EXAMPLE}, and leave an empty line below a line that is no header",
        header.line
    ))
}
