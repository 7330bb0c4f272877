//! Files of spectra and of hulls as other programs and archives give them. Their layouts are tested
//! beside the readers.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use xfem::Spectrum;

use crate::support::common::{Scratch, number, repository};

fn packed(text: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

/// A file of NDBC whose seas have a significant height of 2 m. Every tenth record is missing.
fn archive(records: usize) -> Vec<u8> {
    let mut text = String::from("#YY  MM DD hh mm .2000 .3000 .4000\n");
    for index in 0..records {
        let densities = if index % 10 == 0 { "999.00 999.00 999.00" } else { "0.00 2.50 0.00" };
        let hour = index / 2;
        let date = format!("2023 {} {} {}", 1 + hour / 744, 1 + hour / 24 % 31, hour % 24);
        text += &format!("{date} {} {densities}\n", 30 * (index % 2));
    }
    packed(text.as_bytes())
}

#[test]
fn a_year_of_a_buoy_is_read_as_the_archive_has_it() {
    let scratch = Scratch::new();
    scratch.write("year.txt.gz", archive(2 * 24 * 365));
    let seas = Spectrum::read(scratch.path("year.txt.gz")).unwrap();
    assert_eq!(seas.len(), 15_768);

    scratch.write("day.txt.gz", archive(24));
    let options = "--spectrum day.txt.gz --omega 1:3:21 --order 2 --fields none --json";
    let results =
        scratch.run("solve", &repository("tests/data/coarse.msh"), options).succeeds().json();
    assert_eq!(results["seas"].as_array().unwrap().len(), 21);
    assert!((number(&results["seas"][20]["hs"]) - 2.0).abs() < 1e-12);
    let notes = results["notes"].to_string();
    assert_eq!(notes.matches("day.txt.gz: skipped 3 records of 24").count(), 1, "{notes}");
}

#[test]
fn a_spectrum_that_is_damaged_too_large_or_binary_is_refused_with_the_cure() {
    let scratch = Scratch::new();
    for (bytes, cure) in [
        (archive(24)[..40].to_vec(), "copy the file again"),
        (packed(&[b'0'; 1 << 20]).repeat(65), "64 MB"),
        (b"CDF\x01\0\0\0\0".to_vec(), "wavespectra"),
    ] {
        scratch.write("sea", bytes);
        let error = Spectrum::read(scratch.path("sea")).unwrap_err();
        assert!(error.code == "cannot-read" && error.message.contains(cure), "{error}");
    }
}

#[test]
fn only_a_file_that_gmsh_can_open_is_sent_there() {
    let scratch = Scratch::new();
    scratch.write("geomet.out", "2 T 2.0\n-5.0 3 0\n0 1 2\n0 0 1\n");
    let said = scratch.run("check", "geomet.out", "").fails(1, "not-a-mesh").stderr;
    assert!(said.contains(".csv") && said.contains(".geo") && !said.contains("Gmsh"), "{said}");
    scratch.write("water.vtk", "# vtk DataFile Version 2.0\n");
    let said = scratch.run("check", "water.vtk", "").fails(1, "not-a-mesh").stderr;
    assert!(said.contains("open it in Gmsh"), "{said}");
}
