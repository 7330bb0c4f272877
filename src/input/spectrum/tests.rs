use std::f64::consts::TAU;

use super::read::parse;

/// In Hz and m²/Hz.
const POINTS: [(f64, f64); 5] = [(0.1, 0.5), (0.125, 4.0), (0.2, 1.25), (0.25, 0.25), (0.5, 0.0)];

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
        "FreqHz,storm",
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
    ] {
        let error = parse(&plain(header), "sea").expect_err(header);
        assert!(
            error.code == "spectrum-unit-unknown" && error.message.contains(cause),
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
        ("0.2,1.25", "0.2,1,25", "more numbers than titles"),
        ("0.2,1.25", "0.2,\"1,250\"", "group thousands"),
        ("0.2,1.25", "0.1,1.25", "lines 2 and 4"),
        ("0.2,1.25", "0.2,12500", "significant wave height"),
    ] {
        let error = parse(&clean.replace(old, new), "sea").expect_err(new);
        assert!(error.code == "bad-spectrum" && error.message.contains(cause), "{new}: {error}");
    }
}
