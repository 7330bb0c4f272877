use std::f64::consts::PI;

use super::*;
use crate::stock::offsets::script;
use crate::stock::template::Extent;

/// Points as `x,y x,y`, and parameters as `name=value`; `titled` says that x is a half-breadth.
fn section(points: &str, parameters: &str) -> Result<(Outline, Log)> {
    let pair = |text: &str, mark: char| {
        text.split_once(mark).map(|(a, b)| (a.to_owned(), b.parse::<f64>().unwrap()))
    };
    let points = points.split(' ').filter_map(|point| pair(point, ','));
    let points = points.map(|(x, y)| Point::new(x.parse().unwrap(), y)).collect();
    let station = Station { points, is_half: parameters.contains("titled") };
    let values: Values =
        parameters.split(' ').filter_map(|parameter| pair(parameter, '=')).collect();
    let mut log = Log::default();
    let heel = values.get("heel").unwrap_or(&0.0).to_radians();
    let outline = whole(station, &values, &mut log)?;
    cut(outline, heel, &mut log).map(|outline| (outline, log))
}

/// ∫x dy, to which the waterplane adds nothing.
fn area(outline: &Outline) -> f64 {
    let mut area = 0.0;
    for segment in outline.chains.iter().flatten() {
        for [a, b] in segment.samples(1000).array_windows() {
            area += 0.5 * (a.x + b.x) * (b.y - a.y);
        }
    }
    area
}

const BULB: &str = "0,-6 1,-5 0,-4 0,-1 1,0 2,2";

#[test]
fn each_kind_of_table_has_its_area_in_either_order() {
    for (points, parameters, wanted, hulls) in [
        ("-1,1 -1,-1 1,-1 1,1", "", 2.0, 1),
        ("1,-1 1,1 -1,1 -1,-1 1,-1", "", 2.0, 1),
        ("-1,-1 1,-1 0,-2 -1,-1", "", 1.0, 1),
        ("0,-2 1,-2 1,-1 0,-1", "", 2.0, 1),
        ("0,0 2,2", "draft=1", 1.0, 1),
        ("0,0 -2,2", "waterline=1", 1.0, 1),
        ("0,0 0,1 2,3", "waterline=2", 1.0, 1),
        ("4,0 5,1 5,4", "titled draft=3", 29.0, 1),
        ("4,0 4,4", "titled draft=3", 24.0, 1),
        ("5,2 5,-2 4,-3 -0.002,-3", "", 29.0, 1),
        ("5,2 5,-2 4,-3 0.003,-3", "", 29.0, 1),
        ("0,2 5,2 5,-2 4,-3 0,-3 0,2", "half=1", 29.0, 1),
        ("5,-2 4,-3 0,-3 0,2 5,2 5,-2", "titled", 29.0, 1),
        ("0,2 0,-3 4,-3 5,-2 5,2", "half=1", 29.0, 1),
        ("0,2 5,2 5,-2 4,-3 0,-3 0,2", "half=0", 14.5, 1),
        ("6,2 6,-1 5,-2 4,-1 4,1 0,1.5", "half=1", 6.0, 2),
        ("6,2 6,-1 5,-2 4,-1 4,1", "half=1", 6.0, 2),
        ("4,-1 5,-2 6,-1 4,-1", "half=1", 2.0, 2),
        ("-3,1 -3,-1 -2,-1 -2,1 2,1 2,-1 3,-1 3,1", "", 2.0, 2),
        (BULB, "", 3.0, 2),
        (BULB, "waterline=-2", 2.0, 1),
        // A wall-sided hull gains on one side what it loses on the other.
        ("0,-1 1,-1 1,1", "heel=20", 2.0, 1),
        ("0,-1 1,-1 1,1 0,1", "heel=-70", 2.0, 1),
    ] {
        let backwards = points.rsplit(' ').collect::<Vec<_>>().join(" ");
        for points in [points, &backwards] {
            let (outline, log) = section(points, parameters).unwrap();
            assert!((area(&outline) - wanted).abs() < 1e-12, "{points}: {}", area(&outline));
            assert_eq!((outline.chains.len(), log.warnings), (hulls, vec![]), "{points}");
        }
    }
}

#[test]
fn a_table_with_two_readings_names_the_parameter_that_chooses() {
    for (points, parameters, wanted, cure) in [
        ("0,2 5,2 5,-2 4,-3 0,-3 0,2", "", 14.5, "half=1"),
        ("6,2 6,-1 5,-2 4,-1 4,1", "", 3.0, "half=1"),
        ("4,-1 4,1", "", 8.0, "half=1"),
        ("0,2 2,4", "draft=1", 1.0, "waterline=1"),
        ("0,-0.5 1,0 1,9", "", 0.5, "waterline=H"),
        ("0,-1 1,-1 1,0", "heel=10", 2.0, "higher up"),
    ] {
        let (outline, log) = section(points, parameters).unwrap();
        assert!((area(&outline) - wanted).abs() < 1e-12, "{points}: {}", area(&outline));
        assert!(log.warnings.len() == 1 && log.warnings[0].message.contains(cure), "{log:?}");
    }
}

#[test]
fn a_stem_of_no_width_is_a_plate() {
    for (parameters, from, to) in [("", -4.0, -1.0), ("waterline=-2", -2.0, 0.0)] {
        let (outline, _) = section(BULB, parameters).unwrap();
        let lines: Vec<_> = outline.plates.iter().map(|it| [it.line.from, it.line.to]).collect();
        assert_eq!(lines, [[Point::new(0.0, from), Point::new(0.0, to)]]);
    }
}

#[test]
fn a_smoothed_circle_has_its_area_and_its_bilges_at_any_heel() {
    let on_circle =
        |degrees: f64| format!("{},{}", degrees.to_radians().sin(), -degrees.to_radians().cos());
    let points = [0.0, 20.0, 55.0, 80.0, 110.0, 140.0].map(on_circle).join(" ");
    for heel in [0.0, 25.0f64] {
        let parameters = format!("smooth=45 keel_length=0.2 heel={heel}");
        let (outline, _) = section(&points, &parameters).unwrap();
        assert!((area(&outline) - PI / 2.0).abs() < 1e-5);
        assert_eq!(outline.plates.len(), 2);
        for (keel, degrees) in outline.plates.iter().zip([225.0, 315.0]) {
            let (sin, cos) = (degrees + heel).to_radians().sin_cos();
            assert!((keel.line.to - 1.2 * Point::new(cos, sin)).norm() < 1e-4);
        }
    }
}

#[test]
fn a_keel_stands_on_a_corner_or_in_the_middle_of_a_chamfer() {
    for (points, root) in [("0,-1 2,-1 2,1", [2.0, -1.0]), ("0,-3 4,-3 5,-2 5,1", [4.5, -2.5])] {
        let (outline, _) = section(points, "keel_length=0.5 keel_angle=0").unwrap();
        let right = outline.plates[1].line;
        assert_eq!([right.from, right.to], [root.into(), Point::new(root[0] + 0.5, root[1])]);
    }
}

#[test]
fn what_is_no_section_is_refused() {
    for (points, parameters, hint) in [
        ("0,0 2,2", "", "waterline=H"),
        ("0,0 2,2", "draft=1 waterline=1", "give one"),
        ("0,0 2,2", "waterline=3", "ends under water"),
        ("-1,0 -1,-1 1,-1", "", "ends under water at (1, -1)"),
        ("-1,0 1,-1 -1,-1 1,0", "", "meets itself"),
        ("-1,0 -1,-1 1,-1 1,0", "half=1", "both sides"),
        ("0,-1 0,1", "", "no width"),
        ("0,-3 1,-2 0,-1 1,1", "", "no width at (0, -1)"),
        ("0,-2 2,-2 2,1 1,1 1,-1 0,-1", "", "inside the hull"),
        ("0,-1 9,1", "keel_length=1", "no bilge"),
        ("0,-3 1,1", "keel_length=1 keel_angle=90", "meets itself"),
        ("1,1", "", "found 1 point;"),
    ] {
        let message = section(points, parameters).unwrap_err().message;
        assert!(message.contains(hint), "{points}: {message}");
    }
}

#[test]
fn any_points_give_a_script_or_an_error() {
    let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let count = random.usize(2..7);
        let points: Vec<String> =
            (0..count).map(|_| format!("{},{}", random.i32(-1..4), random.i32(-3..3))).collect();
        let mut parameters =
            vec!["titled", "half=0", "smooth=100", "keel_length=1", "heel=30", "draft=2"];
        parameters.retain(|_| random.u8(..3) == 0);
        if let Ok((outline, _)) = section(&points.join(" "), &parameters.join(" ")) {
            assert!(
                !script::section(&outline, Extent::Whole).contains("NaN"),
                "{points:?} {parameters:?}"
            );
            accepted += 1;
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
