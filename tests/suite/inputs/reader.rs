//! The mesh reader on damaged files and on other projects' files, and `xfem check`.

use fastrand::Rng;
use serde_json::Value;
use xfem::{Analysis, Error, Mesh, Settings};

use crate::support::common::{Scratch, repository};
use crate::support::sketch::Sketch;

fn sample(name: &str) -> String {
    repository(&format!("tests/data/as-saved/{name}.msh"))
}

fn understand(bytes: &[u8]) -> xfem::Result<Analysis> {
    Analysis::new(&Mesh::from_bytes(bytes)?, &Settings::default())
}

/// The error for a sample in which some text is replaced.
#[track_caller]
fn refusal(name: &str, old: &str, new: &str) -> Error {
    let text = std::fs::read_to_string(sample(name)).unwrap();
    assert!(text.contains(old));
    understand(text.replacen(old, new, 1).as_bytes()).err().expect("the file was accepted")
}

#[track_caller]
fn assert_size(report: &Value, nodes: u64, cells: u64, area: f64, tolerance: f64) {
    let mesh = &report["mesh"];
    assert_eq!([&mesh["nodes"], &mesh["cells"]], [nodes, cells]);
    assert!((mesh["area"].as_f64().unwrap() / area - 1.0).abs() < tolerance, "{mesh}");
}

#[test]
fn check_counts_and_measures_the_mesh_as_read() {
    for (name, flags, nodes, cells, area) in [
        ("box", "", 152, 126, 22.4),
        ("box-duplicate-cells", "", 152, 126, 22.4),
        ("box-repeated-sections", "", 152, 126, 22.4),
        ("box-mm", "--unit mm", 152, 126, 22.4),
        ("keel-yz-plane", "", 199, 171, 22.4),
        ("round", "", 541, 123, 22.410348),
    ] {
        let output = Scratch::new().run("check", &sample(name), &format!("--json {flags}"));
        assert_size(&output.succeeds().json(), nodes, cells, area, 1e-7);
    }
}

#[test]
fn check_shows_what_was_understood() {
    let scratch = Scratch::new();
    let report = scratch.run("check", &sample("keel-half"), "--json").succeeds().json();
    let hull = &report["boundaries"][0];
    assert_eq!((&hull["role"], &report["half_model"]), (&"body".into(), &true.into()));
    assert!((hull["length"].as_f64().unwrap() - 4.8).abs() < 1e-9);
    assert_eq!(report["bodies"][0]["beam"], 2.0);
    let corners = report["corners"].as_array().unwrap();
    assert!(corners.iter().any(|corner| corner["angle_deg"].as_f64().unwrap() > 359.9));
    assert!(scratch.read("keel-half-check/section.svg").contains("</svg>"));

    let table = scratch.run("check", &sample("keel"), "--out here").succeeds().stdout;
    for wanted in ["171 cells", "free_surface", "(0, -1.4)", "aspect ratio", "rad/s", "section.svg"]
    {
        assert!(table.contains(wanted), "{wanted} is not in {table}");
    }
}

#[test]
fn check_measures_the_worst_cells() {
    let scratch = Scratch::new();
    scratch.write("wide.msh", Sketch::barge().moved(|[x, y]| [3.0 * x, y]).to_msh());
    let quality = &scratch.run("check", "wide.msh", "--json").succeeds().json()["quality"];
    assert_eq!(quality["quadrilaterals"], 52);
    let measures = ["shortest_side", "longest_side", "largest_aspect_ratio", "smallest_angle_deg"];
    assert_eq!(measures.map(|name| &quality[name]["value"]), [0.5, 1.5, 3.0, 90.0]);
}

#[test]
fn check_reports_a_mesh_that_is_no_wave_problem() {
    let output = Scratch::new().run("check", &sample("keel-no-groups"), "--json");
    let report = output.fails(1, "plate-or-guide").json();
    assert_size(&report, 199, 171, 22.4, 1e-9);
    assert_eq!(report["error"]["code"], "plate-or-guide");
    assert_eq!(report["notes"][0]["code"], "role-from-geometry");
    Scratch::new().run("check", "nowhere.msh", "--json").fails(1, "mesh-unreadable");
}

#[test]
fn an_embedded_curve_that_was_not_saved_gets_a_warning() {
    let text = std::fs::read_to_string(sample("keel")).unwrap();
    // Without a group, Gmsh leaves out the block of the keel's four lines.
    let start = text.rfind("\n1 10 1 4\n").unwrap() + 1;
    let block: String = text[start..].split_inclusive('\n').take(5).collect();
    let scratch = Scratch::new();
    scratch.write("bare.msh", text.replace(&block, "").replace("$Elements\n11 ", "$Elements\n10 "));
    let report = scratch.run("check", "bare.msh", "--json").succeeds().json();
    assert_eq!(report["warnings"][0]["code"], "plate-or-guide");
}

#[test]
fn damage_is_placed_by_its_line() {
    for (name, old, new, code, place) in [
        ("box", "\n1 -0.8 0\n", "\n1 -0.8 zero\n", "mesh-damaged", "line 41 "),
        ("box", "\n2 1 -0.8 0 0", "\n2 1 -0,8 0 0", "mesh-decimal-comma", "line 15 "),
        ("box", "\n2 10 11 \n", "\n2 10 x \n", "mesh-damaged", "line 364 "),
        ("box-v22", "\n2 1 -0.8 0\n", "\n2 1 -0.8 0 7\n", "mesh-damaged", "line 15 "),
        ("box-v22", "\n2 1 -0.8 0\n", "\n2 1 -inf 0\n", "bad-coordinate", "line 15,"),
        ("box-v22", "$Nodes\n152", "$Nodes\n151", "mesh-damaged", "line 165 "),
        ("box-v22", "$Nodes\n152", "$Nodes\n4000000000000", "mesh-damaged", "fewer entries"),
        ("box-v22", "\n2 1 -0.8 0\n", "\n1 1 -0.8 0\n", "node-repeated", "node 1 "),
        ("box-v22", "\n1 1 2 4 1 ", "\n1 34 2 4 1 ", "element-unknown", "type 34"),
        ("box", "4.1 0 8", "5.0 0 8", "mesh-version", "MSH 5.0"),
    ] {
        let error = refusal(name, old, new);
        assert_eq!(error.code, code, "{error}");
        assert!(error.message.contains(place.trim_end_matches(',')), "{error}");
    }
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for name in ["box", "box-binary", "box-v22", "box-v22-binary"] {
        let bytes = std::fs::read(sample(name)).unwrap();
        for length in (0..bytes.len() - 1).step_by(7) {
            assert!(understand(&bytes[..length]).is_err(), "{name} cut at {length}");
        }
    }
}

#[test]
fn a_gzip_file_past_the_limit_is_too_large_and_not_damaged() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    std::io::Write::write_all(&mut member, &vec![b' '; 1 << 20]).unwrap();
    let packed = member.finish().unwrap().repeat(2049);
    assert_eq!(Mesh::from_bytes(&packed).err().unwrap().code, "mesh-file-too-large");
}

#[test]
fn files_of_other_kinds_get_their_own_advice() {
    for (start, advice) in [
        ("ISO-10303-21;\nHEADER;", "A hull from CAD"),
        ("  0\nSECTION\n  2\nHEADER\n", "DXF"),
        ("$\0M\0e\0s\0h\0F\0", "save it as UTF-8"),
    ] {
        let error = Mesh::from_bytes(start.as_bytes()).err().unwrap();
        assert!(error.code == "not-a-mesh" && error.message.contains(advice), "{error}");
    }
    let report = Scratch::new().run("check", &sample("box-latin1"), "--json").succeeds().json();
    assert_eq!(report["notes"][0]["code"], "name-not-utf8");
}

#[test]
fn big_endian_files_are_read() {
    let sketch = Sketch::barge();
    let words =
        |values: &[usize]| values.iter().flat_map(|&it| (it as u32).to_be_bytes()).collect();
    let mut file: Vec<Vec<u8>> = vec![b"$MeshFormat\n2.2 1 8\n".into(), words(&[1])];
    file.push(format!("\n$EndMeshFormat\n$Nodes\n{}\n", sketch.nodes.len()).into());
    for (&[x, y], tag) in sketch.nodes.iter().zip(1..) {
        file.extend([words(&[tag]), [x, y, 0.0].map(f64::to_be_bytes).concat()]);
    }
    file.push(b"\n$EndNodes\n$Elements\n52\n".into());
    file.push(words(&[3, 52, 0]));
    for (cell, tag) in sketch.items.iter().filter(|item| item.nodes.len() == 4).zip(1..) {
        file.push(words(&[tag]));
        file.extend(cell.nodes.iter().map(|node| words(&[node + 1])));
    }
    file.push(b"\n$EndElements\n".into());
    let scratch = Scratch::new();
    scratch.write("big.msh", file.concat());
    let report = scratch.run("check", "big.msh", "--json").succeeds().json();
    assert_size(&report, sketch.nodes.len() as u64, 52, 13.0, 1e-12);
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    const WORDS: [&str; 12] = [
        "0",
        "1",
        "-1",
        "2",
        "3",
        "15",
        "1e300",
        "1e-300",
        "nan",
        "2147483648",
        "18446744073709551615",
        "$EndNodes",
    ];
    let span = |bytes: &[u8], at: usize, is_end: fn(&u8) -> bool| {
        let start = bytes[..at].iter().rposition(is_end).map_or(0, |end| end + 1);
        start..bytes[at..].iter().position(is_end).map_or(bytes.len(), |length| at + length)
    };
    let [at, other] = [(); 2].map(|()| random.usize(..bytes.len()));
    let [word, other_word] = [at, other].map(|at| span(bytes, at, u8::is_ascii_whitespace));
    let [line, other_line] = [at, other].map(|at| span(bytes, at, |&byte| byte == b'\n'));
    let (range, new) = match random.u8(..8) {
        0 => (at..at + 1, vec![random.u8(..)]),
        1 => (at..at + 1, vec![random.u8(b'0'..=b'9')]),
        2 => (at..bytes.len().min(at + 8), vec![0xff; 8]),
        3 => (line, Vec::new()),
        4 => (line, bytes[other_line].to_vec()),
        5 => (word, random.choice(WORDS).unwrap().into()),
        6 => (word, random.u8(1..200).to_string().into()),
        _ => (word, bytes[other_word].to_vec()),
    };
    bytes.splice(range, new);
}

#[test]
fn mutated_files_cause_no_panic() {
    let rounds = std::env::var("XFEM_MUTATIONS").map_or(400, |count| count.parse().unwrap());
    let mut accepted = 0;
    for name in [
        "box-binary",
        "box-inside-in-fluid",
        "box-meshio-cells-only",
        "box-parametric-v22",
        "box-partitioned",
        "box-v22-binary",
        "keel-crack",
        "keel-half",
        "keel-v22",
        "round-no-groups",
        "round-triangles-order3-incomplete",
    ] {
        let original = std::fs::read(sample(name)).unwrap();
        for seed in 0..rounds {
            let (mut bytes, mut random) = (original.clone(), Rng::with_seed(seed));
            (0..random.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
            let reach_the_end = |mesh| drop(Analysis::new(&mesh, &Settings::default()));
            let outcome =
                std::panic::catch_unwind(|| Mesh::from_bytes(&bytes).map(reach_the_end).is_ok());
            accepted += u64::from(outcome.unwrap_or_else(|_| panic!("{name} with seed {seed}")));
        }
    }
    // Many must get past the reader, or the later stages would go untested.
    assert!(accepted > rounds);
}

#[test]
#[ignore = "needs other projects' meshes, in ../shared or in XFEM_SHARED"]
fn other_projects_meshes_are_measured_as_gmsh_does() {
    let shared = std::env::var("XFEM_SHARED").unwrap_or_else(|_| repository("../shared"));
    let folder = format!("{shared}/meshes/public");
    let manifest = std::fs::read_to_string(format!("{folder}/manifest.tsv")).unwrap();
    assert!(manifest.lines().count() > 1);
    for row in manifest.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        println!("{}", row[0]);
        let output = Scratch::new().run("check", &format!("{folder}/{}", row[0]), "--json");
        if row[3].starts_with("1 ") {
            output.fails(1, "mesh-version");
            continue;
        }
        let [nodes, cells] = [row[4], row[5]].map(|count| count.parse().unwrap());
        assert_size(&output.json(), nodes, cells, row[6].parse().unwrap(), 1e-9);
    }
}
