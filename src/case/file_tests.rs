use super::*;
use crate::output::selection::FieldChoice;

const SAMPLE: &str = r#"# A form of each kind.
input = "section.msh"
omega = [1, 1.5, inf]
fields = [1.5]
waves-from = "right"
density = 1_000
order = 3
estimate = false
lock = ["sway", "body_2.roll"]
damping = [0, 500, 0, 0, 5e2, 0]
probes = [[0, 0], [0, -2]]

[bodies.body_2]
centre = [1.5, 0]
mass = "auto"

[groups]
7 = "wall"

[[seas]]
hs = 1
tp = 5
"#;

fn read_text(text: &str) -> Result<Case> {
    parse(text, Path::new("cases/a.toml"))
}

#[test]
fn what_to_write_is_part_of_a_case() {
    let case = read_text("input = 'a.msh'\nout = 'twin'\nfields = [1.5]\nthreads = 1").unwrap();
    assert_eq!(case.out.as_deref(), Some(Path::new("cases/twin")));
    assert_eq!((case.fields, case.threads), (FieldChoice::Nearest(vec![1.5]), Some(1)));
}

#[test]
fn latin_1_is_harmless_in_a_comment_and_named_in_a_value() {
    assert!(read_text(&text::decode(b"# car\xe8ne\ninput = 'a.msh'")).is_ok());
    for line in [&b"input = 'car\xe8ne.msh'"[..], b"car\xe8ne = 1"] {
        let message = read_text(&text::decode(line)).unwrap_err().message;
        assert!(message.contains("line 1") && message.contains("as UTF-8"), "{message}");
    }
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let windows = format!("\u{FEFF}{}", SAMPLE.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    for bytes in [windows.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(read_text(&text::decode(&bytes)).unwrap(), read_text(SAMPLE).unwrap());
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
        let mut bytes = SAMPLE.as_bytes().to_vec();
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
