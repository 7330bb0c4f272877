use super::read::parse;
use super::units::Scale;
use crate::diagnostics::{Log, Result};
use crate::input::constants::Constant;
use crate::settings::Unit;

fn points(text: &str, station: &str) -> Result<Vec<[f64; 2]>> {
    scaled_points(text, station, Scale::default())
}

fn scaled_points(text: &str, station: &str, scale: Scale) -> Result<Vec<[f64; 2]>> {
    let wanted = (!station.is_empty()).then(|| Constant::Name(station.into()));
    let station = parse(text, wanted.as_ref(), scale, &mut Log::default())?;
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
        assert!(error.message.contains("station=NAME") && error.message.contains('5'), "{text}");
        assert_eq!(points(text, "6").unwrap_err().code, "unknown-station");
    }
    assert_eq!(
        points("Station,WL 1 m,WL 2 m\nAP,1,2\n1,2,3", "ap").unwrap(),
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
        ("Station,WL0,WL1,WL3\n5,1,,3", "line 2"),
        ("Station,WL0,WL1,WL3\n5,1,2,S", "line 2"),
        ("Station,WL0,WL1,WL3\n5,1,2,3,5", "line 2"),
        ("Station,WL0,WL1,WLl.5,WL2\n5,1,2,3,4", "WLl.5"),
        ("Station WL0 WL1 WL3\n5       2   3", "line 2"),
        ("", "no offsets"),
    ] {
        let message = points(text, "").unwrap_err().message;
        assert!(message.contains(hint), "{text}: {message}");
    }
}

/// Half-breadths of 2, 3 and 3.5 m at the heights 0, 0.5 and 1 m.
const HALF: [[f64; 2]; 3] = [[2.0, 0.0], [3.0, 0.5], [3.5, 1.0]];

/// The points of `HALF` under a header, in units of so many metres.
fn list(header: &str, [across, up]: [f64; 2]) -> String {
    let rows = HALF.map(|[x, y]| format!("{},{}\n", x / across, y / up));
    format!("{header}\n{}", rows.concat())
}

#[track_caller]
fn assert_is_the_half(text: &str, scale: Scale) {
    let found = scaled_points(text, "", scale).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(found.len(), HALF.len(), "{text}");
    for (found, wanted) in found.as_flattened().iter().zip(HALF.as_flattened()) {
        assert!((found - wanted).abs() < 1e-12, "{found} is not {wanted} in\n{text}");
    }
}

#[track_caller]
fn assert_is_refused(text: &str, scale: Scale, cause: &str) {
    let error = scaled_points(text, "", scale).expect_err(text);
    assert!(error.code == "bad-offsets" && error.message.contains(cause), "{text}: {error}");
}

#[test]
fn a_unit_is_read_wherever_and_however_it_is_written() {
    const FOOT: f64 = 0.3048;
    const INCH: f64 = 0.0254;
    for (header, metres) in [
        ("half-breadth (feet),height (feet)", [FOOT; 2]),
        ("Half breadth in inches,Height above baseline in feet", [INCH, FOOT]),
        ("y_in,z_in", [INCH; 2]),
        ("y/mm,z/mm", [1e-3; 2]),
        ("HalfBreadthMillimetres,HeightMetres", [1e-3, 1.0]),
        ("Distance from centreline [cm],Distance from keel [cm]", [1e-2; 2]),
        ("# Name: punt\n# Units: ft\nhalf-breadth,height", [FOOT; 2]),
        ("All dimensions in millimeters,\n\ny,z", [1e-3; 2]),
        ("Unit,mm\nLength,30,Beam,7\ny,z", [1e-3; 2]),
        ("# y [mm], z [mm]", [1e-3; 2]),
        ("# Offsets (ft)", [FOOT; 2]),
        ("y,z\n[in],[ft]", [INCH, FOOT]),
        ("A 200 ft barge, in metres\n\ny,z", [1.0; 2]),
        ("A 200 ft barge\ny [m],z [m]", [1.0; 2]),
        ("M/V Tern, 30 m, drawn dd/mm/yyyy\n\ny,z", [1.0; 2]),
        ("diameter,z", [0.5, 1.0]),
        ("Outer diameter (mm),Elevation (m)", [5e-4, 1.0]),
        ("full breadth,height", [0.5, 1.0]),
        ("Midship section", [1.0; 2]),
        ("Beam,7\nDepth,1\n", [1.0; 2]),
        ("y [mm],z [mm]\nmm,-", [1e-3; 2]),
        ("radius,z", [1.0; 2]),
        ("B/2,z", [1.0; 2]),
    ] {
        assert_is_the_half(&list(header, metres), Scale::default());
    }
    for text in [
        "y,z\n2000,0\n3000,500\n3500,1000\nAll in mm",
        "y (mm)  z (mm)\n2000 0\n3000 500\n3500 1000",
        "# height half-breadth\n0 2\n0.5 3\n1 3.5",
        "y (mm);z (mm)\n2.000,0;0\n3.000;500\n3.500;1.000",
        "y (mm);z (mm)\n2 000;0\n3 000;500\n3 500;1 000",
        "y,z,y/B,Remark\n2,0,0.3,keel\n3,0.5,0.4,\n3.5,1,0.5,",
        "station_index,station_x,waterline_index,waterline_z,half_breadth_y\n\
         1,9,0,0,2\n1,9,1,0.5,3\n1,9,2,1,3.5",
        "Station,BL,WL0.5,WL1\n5,2,3,3.5",
        "Station,WL 1,WL 0.5,Baseline\n5,3.5,3,2",
        "Station,WL0,WL500,WL1000\n,mm,mm,mm\n5,2000,3000,3500",
        "Half-breadths in mm\nStation,WL 0,WL 50 cm,WL 1 m\n5,2000,3000,3500",
        "Draft (m),St 4,St 5\n0,,2\n0.5,,3\n1,,3.5",
        "LOA,30,Beam,7\nStation,WL0,WL0.5,WL1\n5,2,3,3.5",
        "WL,Height [mm],St 4,St 5\n1,0,,2000\n2,500,,3000\n3,1000,,3500",
    ] {
        assert_is_the_half(text, Scale::default());
    }
}

#[test]
fn the_users_unit_is_for_numbers_that_have_none() {
    let given = |unit| Scale { unit: Some(unit), waterline_spacing: None };
    assert_is_the_half(&list("y,z", [1e-3; 2]), given(Unit::Mm));
    assert_is_the_half(&list("y [mm],z [mm]", [1e-3; 2]), given(Unit::Mm));
    assert_is_the_half(&list("y [mm],z [mm]", [1e-3; 2]), given(Unit::M));
    assert_is_the_half(&list("A 200 ft barge\n\ny,z", [1.0; 2]), given(Unit::M));
    assert_is_refused(&list("y [mm],z [mm]", [1e-3; 2]), given(Unit::Ft), "--unit");
}

#[test]
fn a_title_that_is_not_wholly_understood_is_named() {
    for (header, cause) in [
        ("y_over_B2,z_over_T", "'y_over_B2', 'z_over_T'"),
        ("y/B,z", "'y/B'"),
        ("half-breadth (%),height", "'half-breadth (%)'"),
        ("half-breadth [-],height [-]", "'half-breadth [-]'"),
        ("half-breadth/beam,height", "'half-breadth/beam'"),
        ("y (yards),z (yards)", "'y (yards)'"),
        ("y (ft-in),z", "'y (ft-in)'"),
        ("y x 1000,z", "'y x 1000'"),
        ("beam,draft", "'beam', 'draft'"),
        ("Breite,Höhe", "'Breite', 'Höhe'"),
        ("# y/B, z/T", "'y/B', 'z/T'"),
        ("y,z\n%,%", "'y %'"),
        ("height,depth", "just one distance across"),
        ("y [mm],z", "may not be in metres"),
        ("A 200 ft barge\n\ny,z", "may not be in metres"),
        ("Units: imperial\ny,z", "none of m, cm"),
        ("In feet and inches\ny,z", "more than one unit"),
        ("Offsets as % of B/2\ny,z", "may be ratios"),
        ("Non-dimensional offsets\ny,z", "may be ratios"),
        ("# first the height and then the half-breadth", "a title for each column"),
    ] {
        assert_is_refused(&list(header, [1.0; 2]), Scale::default(), cause);
    }
    for (text, cause) in [
        ("x,y,z/T\n0,1,0\n1,2,0.5\n2,3,1", "'z/T'"),
        ("x,z,Breite\n0,0,1\n0,1,2\n5,0,2\n5,1,3", "'Breite'"),
        ("Spant,y,z\n0,1,0.1\n0,2,1\n1,2,0\n1,3,1", "'Spant' seems to name stations"),
        ("x (mm)\ty (mm)\n-2,500\t0\n-2,500\t-900\n2,500\t-900", "group thousands"),
        ("z/T,St 1,St 2\n0,1,2\n0.5,2,3", "'z/T'"),
        ("Station \\ z/T,0,0.5,1\n1,1,2,3", "z/T'"),
        ("Station,Keel,WL0.5,WL1\n5,2,3,3.5", "'Keel'"),
        ("Station,WL0,WL0.5,DWL\n5,2,3,3.5", "'DWL'"),
        ("Station,WL0,WL0.5,WL1\n5,2000,3000,3500", "differ in their unit"),
        ("Full breadths\nStation,WL0,WL0.5,WL1\n5,4,6,7", "holds half-breadths"),
        ("y,z,unit\n1,0,ft\n2,1,ft", "may not be in metres"),
        ("station,y,z\n1,1 m,0\n1,2 m,1", "plain numbers under 'y'"),
    ] {
        assert_is_refused(text, Scale::default(), cause);
    }
}

#[test]
fn numbered_waterlines_need_their_spacing() {
    let spaced = Scale { unit: None, waterline_spacing: Some(0.5) };
    for text in [
        "Station,WL0,WL1,WL2\n5,2,3,3.5",
        "Station,BL,WL 1,WL 2\n5,2,3,3.5",
        "Half-breadths in mm\nStation,0,1,2\n5,2000,3000,3500",
        "Waterline,St 4,St 5\n2,,3.5\n1,,3\n0,,2",
        "waterline_index,half_breadth_y\n0,2\n1,3\n2,3.5",
        "WL no.,half-breadth [mm]\n0,2000\n1,3000\n2,3500",
    ] {
        assert_is_the_half(text, spaced);
        assert_is_refused(text, Scale::default(), "--set waterline_spacing=D");
    }
    for text in ["Station,WL 0 m,WL 1 m,WL 2 m\n5,2,3,3.5", "z,y\n0,2\n1,3\n2,3.5"] {
        assert_eq!(points(text, "").unwrap()[2], [3.5, 2.0]);
        assert_is_refused(text, spaced, "leave waterline_spacing out");
    }
}
