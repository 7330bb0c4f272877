use std::f64::consts::TAU;

use super::read;
use crate::diagnostics::{Log, Result};
use crate::settings::Spectrum;

/// In Hz and m²/Hz.
const POINTS: [(f64, f64); 5] = [(0.1, 0.5), (0.125, 4.0), (0.2, 1.25), (0.25, 0.25), (0.5, 0.0)];

fn parse(text: &str, name: &str) -> Result<Vec<Spectrum>> {
    read::parse(text, name, &mut Log::default())
}

/// The notes that reading a file gives, as one text.
fn notes(text: &str) -> String {
    let mut log = Log::default();
    read::parse(text, "sea", &mut log).unwrap();
    log.notes.iter().map(|note| format!("{}: {}\n", note.code, note.message)).collect()
}

fn table(header: &str, row: impl Fn(f64, f64) -> String) -> String {
    format!("{header}\n{}\n", POINTS.map(|(f, s)| row(f, s)).join("\n"))
}

fn plain(header: &str) -> String {
    table(header, |f, s| format!("{f},{s}"))
}

#[track_caller]
fn assert_is_the_sea(text: &str) {
    let seas = parse(text, "sea").unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!((seas.len(), seas[0].omega.len()), (1, POINTS.len()), "{text}");
    for ((omega, density), (f, s)) in seas[0].omega.iter().zip(&seas[0].density).zip(POINTS) {
        assert!((omega - TAU * f).abs() < 1e-12 && (density - s / TAU).abs() < 1e-12, "{text}");
    }
}

#[test]
fn a_header_is_written_in_many_ways() {
    for header in [
        "f [Hz],S [m^2/Hz]",
        "Frequency (Hz),Spectral density (m²/Hz)",
        "Frequency (Hz),Density (m\u{FFFD}/Hz)",
        "freq_hz,S_m2_per_hz",
        "FreqHz,SpectralDensity",
        "f/Hz,S/(m²/Hz)",
        "Frequency in hertz,Storm of 5/1/2024 in square metres per hertz",
        "FREQUENCY (HZ),VARIANCE DENSITY (M**2/HZ) MEASURED",
        "Hz,m2/Hz",
        "frequency_hz,energy_density_m2_hz",
        "Hs = 2 m, m0 = 0.25 m2\nf [Hz],S",
        "\"f, Hz\",\"E, m*m/Hz\"",
        "# f [Hz] S(f) [m2 s]",
        "frequency,PSD [m2 Hz-1]",
        "f [1/s],S(f)",
        "Buoy 7, 2024-01-05\nHs,2.1,Tp,8\n\nfrequency,density\nHz,m2/Hz\n---,---",
        "f [Hz],S [m^2/Hz]\n# smoothed over five bands",
    ] {
        assert_is_the_sea(&plain(header));
    }
}

#[test]
fn a_table_is_laid_out_in_many_ways() {
    let with_commas = |f: f64, s: f64| format!(";{f};{s};").replace('.', ",");
    assert_is_the_sea(&(table("Sturm;;;\n;;;\n;f [Hz];S [m²/Hz];", with_commas) + ";Summe;6;"));
    assert_is_the_sea(&table("S [m2/Hz]\tNo\tf [Hz]", |f, s| format!("{s}\t1\t{f}")));
    assert_is_the_sea(&table("# Frequency (Hz) Energy density (m2/Hz)", |f, s| {
        format!("{f:e} {s:e}")
    }));
    assert_is_the_sea(&table("% f [Hz], S [m2/Hz]", |f, s| format!("  {f}   {s}")));
    let header =
        "Hs(m): 2.1  Tp(s): 8.0\n freq   Band    energy  Dmean\n  Hz    width   m*m/Hz   deg";
    assert_is_the_sea(&table(header, |f, s| format!("{f:.4}  0.0050  {s:.4}   270")));
    assert_is_the_sea(&table("f [Hz],S,s1", |f, s| format!("{f},{s},12.5")));
    assert_is_the_sea("f [Hz];0,1;0,125;0,2;0,25;0,5\nS [m2/Hz];0,5;4;1,25;0,25;0\n");
}

#[test]
fn other_units_give_the_same_sea() {
    let in_radians = |f: f64, s: f64| format!("{},{}", TAU * f, s / TAU);
    for header in
        ["omega [rad/s],S [m^2 s/rad]", "ω,S", "Frequency (rad/s),S (m²/(rad/s))", "w,m2s"]
    {
        assert_is_the_sea(&table(header, in_radians));
    }
    assert_is_the_sea(&table("f [Hz],S [m2s/rad]", |f, s| format!("{f},{}", s / TAU)));
    assert_is_the_sea(&table("Period [s],S [m2/Hz]", |f, s| format!("{},{s}", 1.0 / f)));
    assert_is_the_sea(&table("T [s],S [m2/s]", |f, s| format!("{},{}", 1.0 / f, s * f * f)));
    assert_is_the_sea(&table("f [Hz],S [cm2/Hz]", |f, s| format!("{f},{}", 1e4 * s)));
    assert_is_the_sea(&table("In ft²/Hz\nf [Hz],S", |f, s| {
        format!("{f},{}", s / 0.3048f64.powi(2))
    }));
    let all = |f: f64, s: f64| format!("{:.1},{f},{},{s},{}", 1.0 / f, TAU * f, s / TAU);
    assert_is_the_sea(&table("T [s],f [Hz],w [rad/s],S(f) [m2/Hz],S(w) [m2 s/rad]", all));
}

#[test]
fn a_buoys_records_and_a_tables_columns_are_each_a_sea() {
    let archive =
        "#YY  MM DD hh mm .100 .125 .200 .250 .500\n2024 01 05 06 40 0.50 4.00 1.25 0.25 0.00\n";
    assert_is_the_sea(archive);
    assert_is_the_sea(
        "#YY  MM DD hh mm Sep_Freq  < spec_1 (freq_1) spec_2 (freq_2) ... >\n\
         2024 01 05 06 40 9.999 0.5 (0.100) 4 (0.125) 1.25 (0.200) 0.25 (0.250) 0 (0.500)",
    );
    let names = |text: &str| -> Vec<String> {
        parse(text, "sea").unwrap().into_iter().map(|sea| sea.name).collect()
    };
    let two = format!("{archive}2024 01 05 07 40 1 2 1 0 0\n");
    assert_eq!(names(&two), ["sea, 2024-01-05 06:40", "sea, 2024-01-05 07:40"]);
    let two = table("f [Hz],May [m2/Hz],June [m2/Hz]", |f, s| format!("{f},{s},{}", 2.0 * s));
    assert_eq!(names(&two), ["sea, May [m2/Hz]", "sea, June [m2/Hz]"]);
}

#[test]
fn a_unit_that_cannot_be_told_is_refused_with_the_cause() {
    for (header, cause) in [
        ("", "no header"),
        ("frequency,density", "'frequency' could be in Hz or in rad/s"),
        ("f [1/s],S [m2 s]", "could be in Hz or in rad/s"),
        ("period [s],S", "per second of period"),
        ("T [s],S [m2 s]", "per second of period"),
        ("f [Hz],S [m2/s]", "per second of period"),
        ("x,y", "none is a frequency"),
        ("f [mHz],S [m2/Hz]", "none is a frequency"),
        ("f [Hz],a [m]", "none is a spectral density"),
        ("f [Hz],E [m2]", "none is a spectral density"),
        ("f [Hz],S [m2/Hz/deg]", "none is a spectral density"),
        ("f [Hz],S [-]", "none is a spectral density"),
        ("f [Hz],Energy [J/m2/Hz]", "none is a spectral density"),
        ("f [Hz],S [Pa2 s]", "none is a spectral density"),
        ("f [Hz],storm", "'storm'"),
        ("f [Hz],S/Smax", "'S/Smax'"),
        ("f [Hz],S [dB]", "'S [dB]'"),
        ("f [Hz],PSD (dB re 1 m2/Hz)", "none is a spectral density"),
        ("f [Hz],log10 S [m2/Hz]", "none is a spectral density"),
        ("f [Hz],S [10^-3 m2/Hz]", "none is a spectral density"),
        ("f [Hz],S x 1000 [m2/Hz]", "none is a spectral density"),
        ("f [Hz],S [m2/Hz] x 1e-3", "none is a spectral density"),
        ("f [Hz],S [m2/s4/Hz]", "none is a spectral density"),
        ("f [Hz],S [dm2/Hz]", "none is a spectral density"),
        ("f [Hz],Acceleration PSD", "none is a spectral density"),
        ("f [Hz],S\nHz,%", "none is a spectral density"),
        ("f/fp,S [m2/Hz]", "none is a frequency"),
        ("Frequency index,S [m2/Hz]", "none is a frequency"),
        ("f [cph],S [m2/Hz]", "none is a frequency"),
        ("f [rad/s],S(f)", "could be a density per Hz"),
        ("Normalised spectrum\nf [Hz],S", "may be ratios"),
        ("# Levels in dB\nf [Hz],S", "may be logarithms"),
        ("# Units: cm\nf [Hz],S", "may not be in metres"),
        ("# In m2/Hz/deg\nf [Hz],S", "in doubt"),
    ] {
        let error = parse(&plain(header), "sea").expect_err(header);
        assert!(
            error.code == "spectrum-unit-unknown"
                && error.message.contains(cause)
                && error.message.contains("wavespectra"),
            "{header}: {error}"
        );
    }
}

#[test]
fn a_damaged_row_is_named() {
    let clean = plain("f [Hz],S [m2/Hz]");
    for (old, new, cause) in [
        ("0.1,0.5", "0.1,n/a", "line 2"),
        ("0.1,0.5", "O.1,0.5", "line 2"),
        ("0.1,0.5", "#DIV/0!,0.5", "line 2"),
        ("0.1,0.5", ",0.5", "line 2"),
        ("0.5,0\n", "NaN,0\n", "line 6"),
        ("0.5,0\n", "O.5,0\n", "line 6"),
        ("0.2,1.25", "0.2,", "line 4"),
        ("0.2,1.25", "O.2,1.25", "line 4"),
        ("0.2,1.25", "0.2,-9", "line 4"),
        ("0.2,1.25", "0.2,999.00", "line 4"),
        ("0.2,1.25", "0.2,999.9", "line 4"),
        ("0.2,1.25", "0.2,99.99", "line 4"),
        ("0.2,1.25", "0.2,1,25", "more numbers than titles"),
        ("0.2,1.25", "0.2,\"1,250\"", "group thousands"),
        ("0.2,1.25", "0.1,1.25", "lines 2 and 4"),
        ("0.2,1.25", "0.2,12500", "significant wave height"),
    ] {
        let error = parse(&clean.replace(old, new), "sea").expect_err(new);
        assert!(error.code == "bad-spectrum" && error.message.contains(cause), "{new}: {error}");
    }
}

#[test]
fn a_storms_density_of_nines_is_no_mark_for_a_missing_one() {
    let seas = parse("f [Hz],S [m2/Hz]\n0.05,60\n0.06,99\n0.07,70", "sea").unwrap();
    assert!((seas[0].density[1] * TAU - 99.0).abs() < 1e-12);
}

#[test]
fn columns_that_are_left_out_are_named() {
    let text = table("f [Hz],S [m2/Hz],Dir (deg),Upper limit [m2/Hz]", |f, s| {
        format!("{f},{s},270,{}", 2.0 * s)
    });
    assert_is_the_sea(&text);
    let said = notes(&text);
    assert!(said.contains("'Dir (deg)', 'Upper limit [m2/Hz]'; the file's directions"), "{said}");
    assert_eq!(notes(&plain("f [Hz],S [m2/Hz]")), "");
}

const ARCHIVE: &str = "#YY  MM DD hh mm .100 .125 .200 .250 .500\n";

#[test]
fn a_buoys_missing_records_are_skipped_and_counted() {
    let text = format!(
        "{ARCHIVE}2024 01 05 04 40 999.00 999.00 999.00 999.00 999.00\n\
         2024 01 05 05 40 0.50 999.00 1.25 0.25 0.00\n\
         2024 01 05 06 40 0.00 0.00 0.00 0.00 0.00\n\
         YYYY MM DD hh .500 .250 .200 .125 .100\n\
         2024 01 05 07 MM MM MM MM MM\n\
         2024 01 05 08 0.00 0.25 1.25 4.00 0.50\n"
    );
    assert_is_the_sea(&text);
    assert!(notes(&text).contains("skipped 4 records of 5"), "{}", notes(&text));
    let cut_short = parse(&format!("{ARCHIVE}2024 01 05 04 40 0.50 4.00"), "sea").unwrap_err();
    assert!(cut_short.message.contains("line 2"), "{cut_short}");
}

#[test]
fn a_buoys_directions_and_moments_are_refused() {
    let header = "#YY  MM DD hh mm .040 .100 .200 .300 .400\n2024 01 05 04 40";
    for text in [
        format!("{header} 0 281 270 255 12"),
        format!("{header} 12 85 77 60 8"),
        format!("{header} 0.31 0.85 0.77 0.60 0.42"),
        "#YY  MM DD hh mm alpha1_1 (freq_1) alpha1_2 (freq_2) ... >\n".to_owned(),
    ] {
        assert!(parse(&text, "sea").unwrap_err().message.contains("swden"), "{text}");
    }
}

/// A file of SWAN with two locations and one time. The first location is dry.
fn swan(unit: &str, factor: f64) -> String {
    let frequencies = POINTS.map(|(f, _)| format!("    {f}\n")).concat();
    let row = |(_, s): (f64, f64)| match s {
        0.0 => " -0.9900E+02 -999.0 -9.0\n".to_owned(),
        _ => format!("  {:E}  270.0  25.0\n", s * factor),
    };
    format!(
        "SWAN   1    Swan standard spectral file\n$ a comment\nTIME\n 1\nLONLAT\n 2\n 1.0 1.0\n 1.2 1.0\n\
         RFREQ\n 5\n{frequencies}QUANT\n 3\nVaDens\n{unit}   unit\n -0.9900E+02\nNDIR\ndegr\n -999\n\
         DSPRDEGR\ndegr\n -9\n20240105.060000   date and time\nNODATA\nLOCATION   2\n{}",
        POINTS.map(row).concat()
    )
}

#[test]
fn swans_1d_spectra_are_read_as_variance_or_as_energy() {
    let text = swan("m2/Hz", 1.0);
    assert_is_the_sea(&text);
    assert_is_the_sea(&swan("J/m2/Hz", 1025.0 * 9.81));
    let said = notes(&text);
    assert!(said.contains("skipped 1 record of 2") && said.contains("directions"), "{said}");

    let directional = text.replace("QUANT", "NDIR\n 1\n 90.0\nQUANT");
    assert!(parse(&directional, "sea").unwrap_err().message.contains("wavespectra"));
    for (end, _) in text.trim_end().match_indices('\n') {
        assert_eq!(parse(&text[..end], "sea").unwrap_err().code, "bad-spectrum", "{end}");
    }
}
