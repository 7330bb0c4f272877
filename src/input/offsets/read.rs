//! From a file to the station that is asked for.

use std::path::Path;

use super::station::{Listed, Station, bad};
use super::{grid, list, titles};
use crate::diagnostics::{Error, Log, Result, located};
use crate::element::Point;
use crate::input::constants::Constant;
use crate::input::rows::Sheet;
use crate::input::text;

/// `wanted` is needed if the table has several stations.
pub(crate) fn read(path: &Path, wanted: Option<&Constant>, log: &mut Log) -> Result<Station> {
    parse(&text::read(path)?, wanted, log).map_err(located(path.display()))
}

/// The names of a table's stations: those that have some width below a height, and the others. One
/// that cannot be read is among the first, so that its fault is told when it is used.
pub(crate) fn stations(path: &Path, waterline: f64) -> Result<[Vec<String>; 2]> {
    let text = text::read(path)?;
    let listed = all_stations(&text, &mut Log::default()).map_err(located(path.display()))?;
    let [mut wet, mut dry] = [Vec::new(), Vec::new()];
    for Listed { name, station } in listed {
        if name.is_empty() {
            return Err(located(path.display())(one_section()));
        }
        let is_wet = |[a, b]: &[Point; 2]| a.y.min(b.y) < waterline && (a.x != 0.0 || b.x != 0.0);
        let is_dry = station.is_ok_and(|it| !it.points.array_windows().any(is_wet));
        if is_dry { dry.push(name) } else { wet.push(name) }
    }
    Ok([wet, dry])
}

fn all_stations(text: &str, log: &mut Log) -> Result<Vec<Listed>> {
    let sheet = Sheet::new(text);
    match grid::stations(&sheet, log)? {
        Some(stations) => Ok(stations),
        None => list::stations(&sheet, log),
    }
}

fn one_section() -> Error {
    let message =
        "the table has one section and no stations; leave out station=, or title a column Station";
    Error::new("unknown-station", message)
}

fn parse(text: &str, wanted: Option<&Constant>, log: &mut Log) -> Result<Station> {
    let mut stations = all_stations(text, log)?;
    let names: Vec<&str> = stations.iter().map(|station| station.name.as_str()).collect();
    let index = match wanted {
        None if stations.len() == 1 => 0,
        None => {
            return Err(unchosen(&format!("the table has {} stations", names.len()), &names));
        }
        Some(_) if names == [""] => return Err(one_section()),
        Some(wanted) => {
            let wanted = wanted.to_string();
            let key = titles::station_key(&wanted);
            let found: Vec<usize> =
                (0..names.len()).filter(|&i| titles::station_key(names[i]) == key).collect();
            match found[..] {
                [index] => index,
                [] => return Err(unchosen(&format!("there is no station {wanted}"), &names)),
                _ => {
                    return Err(bad(format!(
                        "station {wanted} is in {} places; keep its offsets together, under a name of its own",
                        found.len()
                    )));
                }
            }
        }
    };
    stations.swap_remove(index).station
}

fn unchosen(cause: &str, names: &[&str]) -> Error {
    let message = format!("{cause}; give --set station=NAME, with one of {}", names.join(", "));
    Error::new("unknown-station", message)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(text: &str, station: &str) -> Result<Vec<[f64; 2]>> {
        let wanted = (!station.is_empty()).then(|| Constant::Name(station.into()));
        let station = parse(text, wanted.as_ref(), &mut Log::default())?;
        Ok(station.points.into_iter().map(Into::into).collect())
    }

    #[test]
    fn spreadsheets_save_one_hull_in_many_ways() {
        let hull = [[-1.5, 0.0], [-1.5, -1.0], [1.5, -1.0], [1.5, 0.0]];
        for text in [
            "-1.5,0\n-1.5,-1\n1.5,-1\n1.5,0",
            "Barge 3, rev. B\n\nx;y;\n-1,5;0;\n-1,5;-1;\n;;\n1,5;−1;\n1,5;0;\nchecked by AB",
            "\"x\",\"y\"\n\"-1,5\",\"0\"\n\"-1,5\",\"-1\"\n\"1,5\",\"-1\"\n\"1,5\",\"0\"",
            "No\tY (mm)\tX (mm)\n1\t0\t-1500\n2\t-1000\t-1500\n3\t-1000\t1500\n4\t0\t1500",
            "# barge\n-1.5   0\n-1.5  -1\n 1.5  -1\n 1.5   0",
            "x,y,z\n7,-1.5,0\n7,-1.5,-1\n7,1.5,-1\n7,1.5,0",
            "x,y,z\n-1.5,0,0\n-1.5,-1,0\n1.5,-1,0\n1.5,0,0",
            "A,-1.5,0\nB,-1.5,-1\nC,1.5,-1\nD,1.5,0",
            "station,x,y\n1,-1.5,0\n2,-1.5,-1\n3,1.5,-1\n4,1.5,0",
            "depth,x\n0,-1.5\n1,-1.5\n1,1.5\n0,1.5",
            "level,x\n0,-1.5\n-1,-1.5\n-1,1.5\n0,1.5",
        ] {
            assert_eq!(points(text, "").unwrap(), hull, "{text}");
        }
    }

    #[test]
    fn a_station_is_found_in_any_layout() {
        let section = [[2.0, 0.5], [3.0, 1.0], [3.5, 2.0]];
        for text in [
            "Station,Waterline,Half-breadth\nAP,1,1\nAP,2,2\n5,0,-\n5,0.5,2\n5,1,3\n5,2,3.5",
            "station,x,y,z\n4,40,1,1\n4,40,1,2\n5.0,50,2,0.5\n5.0,50,3,1\n5.0,50,3.5,2",
            "Stn;WL;Height;Half breadth\nSt 4;2;1;1\n;3;2;2\nSt 5;1;0,5;2\n;2;1;3\n;3;2;3,5",
            "x y z\n4 1 1\n4 2 2\n5 2 0.5\n5 3 1\n5 3.5 2",
            "Station 4\ny,z\n1,1\n2,2\n\nStation 5\ny,z\n2,0.5\n3,1\n3.5,2",
            "Station,x,WL0,WL0.5,WL 1,WL 2,Deck\n4,40,,,1,2,3\n5,50,-,2,3,3.5,4",
            "Half-breadths in mm\nStation;0;500;1000;2000\n5;;2000;3000;3500\nFP;;;;100",
            "WL,St 4,St 5\n0,,\n0.5,,2\n1,1,3\n2,2,3.5\nDeck,3,4",
            "Height \\ Station,AP,4,5\n0.5,,,2\n1,0,1,3\n2,1,2,3.5",
            "Station,WL1,WL2,WL3\nHeight,0.5,1,2\n4,1,-,2\n5,2,3,3.5",
            "Station,x,WL1,WL2,WL3\n,,0.5,1,2\n4,40,1,1,2\n5,50,2,3,3.5",
            "station,y,z\n4,1,1\n4,?,2\n5,-,0\n5,2,0.5\n5,3,1\n5,3.5,2",
            "Ship,,,,\n,Station,0.5,1,2\n,4,1,1,2\n,5,2,3,3.5",
            "Station WL0 WL0.5 WL1 WL2\n4 - - 1 2\n5 - 2 3 3.5",
        ] {
            assert_eq!(points(text, "5").unwrap(), section, "{text}");
            let error = points(text, "").unwrap_err();
            assert!(
                error.message.contains("station=NAME") && error.message.contains('5'),
                "{text}"
            );
            assert_eq!(points(text, "6").unwrap_err().code, "unknown-station");
        }
        assert_eq!(
            points("Station,WL1,WL2\nAP,1,2\n1,2,3", "ap").unwrap(),
            [[1.0, 1.0], [2.0, 2.0]]
        );
    }

    #[test]
    fn doubtful_tables_are_refused() {
        for (text, hint) in [
            ("-1,0\n-1,-l\n1,-1\n1,0", "line 2"),
            ("-l,0\n-1,-1\n1,-1\n1,0", "line 1"),
            ("-1,5,0\n-1,5,-1\n1,25,-1\n1,5,0", "header"),
            ("x,y\n-1,0\n-1,-1,5\n1,-1,5\n1,0", "line 3"),
            ("-1,0\n#N/A,-1\n1,-1\n1,0", "line 2"),
            ("-1,0\n-1,-1\nn/a,n/a\n1,0", "line 3"),
            ("height,half-breadth\n0,1\n1,\n2,3", "line 3"),
            ("Station,WL0,WL1,WL2\n5,1,,3", "line 2"),
            ("Station,WL0,WL1,WL2\n5,1,2,S", "line 2"),
            ("Station,WL0,WL1,WL2\n5,1,2,3,5", "line 2"),
            ("Station,WL0,WL1,WLl.5,WL2\n5,1,2,3,4", "WLl.5"),
            ("Station WL0 WL1 WL2\n5       2   3", "line 2"),
            ("", "no offsets"),
        ] {
            let message = points(text, "").unwrap_err().message;
            assert!(message.contains(hint), "{text}: {message}");
        }
    }
}
