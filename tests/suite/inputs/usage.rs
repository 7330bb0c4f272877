//! Options, help and exit statuses.

use crate::support::common::{Scratch, repository};

#[test]
fn bad_values_are_bad_usage_and_name_their_flag() {
    for (options, code, hint) in [
        ("--omega 0,5", "decimal-comma", "--omega"),
        ("--omega -1", "bad-setting", "--omega"),
        ("--omega 1:2:1e12", "too-many-frequencies", "10000"),
        ("--period 0", "bad-value", "--period"),
        ("--order 9", "bad-setting", "1 to 8"),
        ("--enrich raduis", "bad-value", "did you mean 'radius'?"),
        ("--centre 1", "bad-value", "X,Y"),
        ("--group 7=hul", "role-unknown", "--group"),
        ("--threads 0", "bad-value", "--threads"),
        ("--no-estimate", "bad-setting", "order"),
        ("--omega 1 --period 2", "bad-usage", "--period"),
        ("--omega --order 2", "bad-usage", "a value is required for '--omega"),
        ("--omega 0,1,inf", "bad-setting", "omega is 0"),
        ("--draft 3", "bad-usage", "'--set draft=VALUE'"),
        ("--keel-length=3", "bad-usage", "'--set keel_length=VALUE'"),
        ("--set beam=wide", "bad-value", "--set"),
        ("--omgea 1", "bad-usage", "--omega"),
    ] {
        let output = Scratch::new().run("solve", "section.msh", options).fails(2, code);
        assert!(output.stderr.contains(hint), "{}", output.stderr);
        assert_eq!(output.stdout, "");
    }
}

#[test]
fn what_a_mesh_lacks_altogether_is_named() {
    for (mesh, options, code, hint) in [
        ("box-hull-named-wall", "--damping 0,1,0", "bad-setting", "NAME=body"),
        ("box-hull-named-wall", "--lock heave", "bad-setting", "NAME=body"),
        ("box-hull-named-wall", "--mass body_1=auto", "bad-setting", "NAME=body"),
        ("box-no-groups", "--part keel", "unknown-part", "Physical Curve"),
    ] {
        let mesh = repository(&format!("tests/data/as-saved/{mesh}.msh"));
        let said = Scratch::new().run("check", &mesh, options).fails(1, code).stderr;
        assert!(said.lines().last().unwrap().contains(hint), "{said}");
    }
}

#[test]
fn help_version_and_completions_go_to_standard_output() {
    let scratch = Scratch::new();
    let printed = |verb, input| scratch.run(verb, input, "").succeeds().stdout;
    assert!(printed("--help", "").contains("Examples:"));
    assert!(printed("solve", "--help").contains("--tolerance <E>"));
    assert!(printed("--version", "").contains(env!("CARGO_PKG_VERSION")));
    assert!(printed("completions", "bash").contains("--surface-level"));
}

#[test]
fn the_manual_names_every_flag_and_shape() {
    let (scratch, manual) = (Scratch::new(), include_str!("../../../docs/cli.md"));
    let help = scratch.run("solve", "--help", "").succeeds().stdout;
    let flags = help.split_whitespace().filter(|word| word.starts_with("--") && *word != "--help");
    for flag in flags.map(|flag| flag.trim_end_matches(|c: char| !c.is_alphabetic())) {
        assert!(manual.contains(&format!("`{flag}")), "{flag}");
    }
    let error = scratch.run("solve", "stock:", "").fails(1, "unknown-shape").stderr;
    for shape in error.trim().rsplit_once("from ").unwrap().1.split(", ") {
        assert!(manual.contains(&format!("| `{shape}` |")), "{shape}");
    }
}
