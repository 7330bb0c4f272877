use super::*;
use crate::input::case::Fields;
use crate::settings::{Enrich, Mass, Sea, Side, Unit};

/// Written for the first release. Every later one must read it the same way.
const STORED: &str = include_str!("../../../tests/data/format-1/case.toml");

fn read_text(text: &str) -> Result<Case> {
    parse(text, Path::new("cases/a.toml"))
}

#[test]
fn the_stored_case_keeps_its_meaning() {
    let case = read_text(STORED).unwrap();
    let settings = &case.settings;
    assert_eq!(case.input, Path::new("cases/../reference/twin_boxes.msh"));
    assert_eq!(case.out.as_deref(), Some(Path::new("cases/twin")));
    assert_eq!(case.fields, Fields::Nearest(vec![1.5]));
    assert_eq!(settings.omega, [1.0, 1.5, f64::INFINITY]);
    assert_eq!((settings.order, settings.enrich), (Some(3), Enrich::Patch));
    assert_eq!((settings.density, settings.unit), (1000.0, Some(Unit::M)));
    assert_eq!((settings.waves_from, settings.estimate), (Some(Side::Right), false));
    assert_eq!(settings.bodies["body_1"].mass, Some(Mass::Auto));
    assert_eq!(settings.bodies["body_2"].mass, Some(Mass::Given(2000.0)));
    assert_eq!(settings.bodies["body_2"].centre, Some([1.5, 0.0]));
    assert_eq!((settings.damping[1][1], settings.damping[1][0]), (500.0, 0.0));
    assert_eq!(settings.lock, ["sway", "body_2.roll"]);
    assert_eq!(settings.probes, [[0.0, 0.0], [0.0, -2.0]]);
    assert_eq!(settings.parts["keel"], [1.0, -1.0]);
    assert_eq!(settings.groups["7"], "wall");
    assert_eq!(settings.seas, [Sea::new(1.0, 5.0), Sea { gamma: 1.0, ..Sea::new(0.5, 4.0) }]);
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let windows = format!("\u{FEFF}{}", STORED.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    for bytes in [windows.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(read_text(&text::decode(&bytes)), read_text(STORED));
    }
}

#[test]
fn windows_paths_are_taken_literally() {
    for path in [r#""meshes\new.msh""#, r#""meshes\\new.msh""#, r"'meshes\new.msh'"] {
        let case = read_text(&format!("input = {path}")).unwrap();
        assert_eq!(case.input, Path::new("cases/meshes/new.msh"));
    }
    let escaped = read_text(r#"input = "caf\u00e9 \"x\".msh""#).unwrap();
    assert_eq!(escaped.input, Path::new("cases/café \"x\".msh"));
}

#[test]
fn mistakes_get_their_line_and_cure() {
    for (text, code, hint) in [
        ("omgea = 1", "case-unknown-key", "line 2: unknown key 'omgea'; did you mean 'omega'?"),
        ("[bodies.body_1]\nmas = 1", "case-unknown-key", "line 3: unknown key 'mas'; did you"),
        ("[bodies.body_1]\nomega = 1", "case-unknown-key", "at the top of the file"),
        ("[parts]\norder = 3", "case-unknown-key", "at the top of the file"),
        ("density = 1025,5", "case-syntax", "decimal comma"),
        ("omega = ['1,5']", "decimal-comma", "line 2"),
        ("order = 9", "bad-setting", "line 2"),
        ("order = 2.5", "bad-value", "whole number"),
        ("omega = 1\nperiod = 2", "case-repeated-key", "omega"),
        ("[[seas]]\nhs = 1", "bad-value", "hs and tp"),
    ] {
        let error = read_text(&format!("input = 'a.msh'\n{text}")).unwrap_err();
        assert_eq!(error.code, code, "{text}");
        assert!(error.message.contains(hint), "{}", error.message);
    }
    assert_eq!(read_text("omega = 1").unwrap_err().code, "case-without-input");
}

#[test]
fn mutated_files_are_read_or_refused_with_their_name() {
    let mut random = fastrand::Rng::with_seed(1);
    let scraps =
        ["[", "]", "\"", "=", "\n", ",", "-", "1e308", "nan", ":", "é", "\\", "{", "99999"];
    let mut refused = 0;
    for _ in 0..5000 {
        let mut bytes = STORED.as_bytes().to_vec();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..bytes.len());
            let cut = at..(at + random.usize(..4)).min(bytes.len());
            match random.usize(..3) {
                0 => bytes[at] = random.u8(..),
                1 => drop(bytes.drain(cut)),
                _ => drop(bytes.splice(cut, scraps[random.usize(..scraps.len())].bytes())),
            }
        }
        if let Err(error) = read_text(&text::decode(&bytes)) {
            assert!(error.message.contains("a.toml"), "{}", error.message);
            refused += 1;
        }
    }
    assert!((1000..5000).contains(&refused), "{refused}");
}
