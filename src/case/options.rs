//! The table of options. Flags, help, case files, studies and the command that repeats a run all
//! read it, and keep no lists of their own.

use super::definition::Case;
use super::device_text;
use super::grammar::Syntax::{
    ByMode, Choice, Directory, File, Modes, Numbers, Plain, Switch, Tuple,
};
use super::grammar::{Key, Number, OptionUnit, Syntax};
use super::list::{self, number, point, whole_number};
use super::option::OptionGroup::{Design, Mesh, Method, Output, Water, Waves};
use super::option::{Binding, Occurrence, Opt, OptionGroup};
use super::readers::{self, choice, switch};
use super::writers::{self, FlagText};
use crate::diagnostics::Result;
use crate::quantities::Dimension;
use crate::settings::{
    Element, Enrich, MeanForce, QtfKind, Radiation, Settings, Side, Solver, Unit,
};

// The headings of the help.
const WAVES: &str = "Waves and water";
const BODY: &str = "Body";
const DEVICES: &str = "Wave energy";
const LOSSES: &str = "Losses";
const MESH: &str = "Reading the mesh";
const METHOD: &str = "Method";
const OUTPUT: &str = "Output";

const POINT: Syntax = Numbers {
    numbers: &[Number::new("X", "x of the {}", "m"), Number::new("Y", "y of the {}", "m")],
    required: 2,
};
const PROBE: Syntax = Numbers {
    numbers: &[
        Number::new("X", "x of the probe", "m"),
        Number::new("Y", "y of the probe", "m"),
        Number::new("AZIMUTH", "azimuth of the probe", "deg"),
    ],
    required: 2,
};
const SEA: Syntax = Numbers {
    numbers: &[
        Number::new("HS", "significant wave height Hs", "m").keyed("hs"),
        Number::new("TP", "peak period Tp", "s").keyed("tp"),
        Number::new("GAMMA", "peak enhancement γ", "").keyed("gamma"),
    ],
    required: 2,
};
const LINE: Syntax = Numbers {
    numbers: &[
        Number::new("X", "fairlead x", "m").keyed("fairlead"),
        Number::new("Y", "fairlead y", "m").keyed("fairlead"),
        Number::new("DEG", "line angle", "deg").keyed("angle"),
        Number {
            unit: OptionUnit::Of(Dimension::Stiffness),
            ..Number::new("K", "line stiffness", "").keyed("stiffness")
        },
    ],
    required: 4,
};
const ANCHOR_LINE: Syntax = Numbers {
    numbers: &[
        Number::new("X", "fairlead x", "m").keyed("fairlead"),
        Number::new("Y", "fairlead y", "m").keyed("fairlead"),
        Number::new("ANCHOR_X", "anchor x", "m").keyed("anchor"),
        Number::new("ANCHOR_Y", "anchor y", "m").keyed("anchor"),
        Number::new("LENGTH", "line length", "m").keyed("length"),
        Number::new("WEIGHT", "line weight in water", "N/m").keyed("weight"),
        Number::new("EA", "line stiffness EA", "N").keyed("axial_stiffness"),
    ],
    required: 7,
};
const FORCE: Syntax = Numbers {
    numbers: &[
        Number {
            unit: OptionUnit::Of(Dimension::Load),
            ..Number::new("FX", "steady force Fx", "").keyed("force")
        },
        Number {
            unit: OptionUnit::Of(Dimension::Load),
            ..Number::new("FY", "steady force Fy", "").keyed("force")
        },
        Number::new("X", "x of the steady force", "m").keyed("point"),
        Number::new("Y", "y of the steady force", "m").keyed("point"),
    ],
    required: 4,
};
const JOINT: Syntax = Numbers {
    numbers: &[
        Number::new("hinge|slider|rigid", "kind of joint", "").keyed("kind"),
        Number::new("A", "first body", "").keyed("bodies"),
        Number::new("B", "second body", "").keyed("bodies"),
        Number::new("X", "x of the joint", "m").keyed("point"),
        Number::new("Y", "y of the joint", "m").keyed("point"),
        Number::new("DEG", "angle of the slider", "deg").keyed("angle"),
    ],
    required: 5,
};
const TAKE_OFF: Syntax = Numbers {
    numbers: &[
        Number::new("JOINT|MODE", "joint or mode", "").keyed("on"),
        Number {
            unit: OptionUnit::Of(Dimension::Damping),
            ..Number::new("DAMPING|best", "take-off damping", "").keyed("damping")
        },
        Number {
            unit: OptionUnit::Of(Dimension::Stiffness),
            ..Number::new("STIFFNESS", "take-off stiffness", "").keyed("stiffness")
        },
    ],
    required: 2,
};
const CHAMBER: Syntax = Numbers {
    numbers: &[
        Number {
            unit: OptionUnit::Of(Dimension::Admittance),
            ..Number::new("TURBINE", "turbine Λ", "").keyed("turbine")
        },
        Number {
            unit: OptionUnit::Of(Dimension::Displacement),
            ..Number::new("VOLUME", "volume of air", "").keyed("volume")
        },
    ],
    required: 1,
};
const COMPLEX: Syntax = Numbers {
    numbers: &[Number::new("RE", "{}", ""), Number::new("IM", "imaginary part of the {}", "")],
    required: 1,
};
const EXPORTS: &[&str] = &["wamit", "netcdf", "retardation"];

/// Binds an option that is given once to a field of the settings. `$read` parses its text.
macro_rules! single {
    ($field:ident, $read:expr) => {
        Binding {
            occurrence: Occurrence::Single,
            read: |case, text| $read(text).map(|value| case.settings.$field = value.into()),
            write: |settings| vec![settings.$field.flag_text()],
            copy: |to, from| to.$field.clone_from(&from.$field),
        }
    };
}

/// Binds an option to a list or a map of the settings. `$add` adds an item's text to a case.
macro_rules! several {
    ($occurrence:ident, $field:ident, $add:expr) => {
        Binding {
            occurrence: Occurrence::$occurrence,
            read: $add,
            write: |settings| settings.$field.iter().map(|item| item.flag_text()).collect(),
            copy: |to, from| to.$field.clone_from(&from.$field),
        }
    };
}

/// Binds an option that leaves the settings alone, and so has no place in the results.
const fn of_case(occurrence: Occurrence, read: fn(&mut Case, &str) -> Result<()>) -> Binding {
    Binding { occurrence, read, write: |_| Vec::new(), copy: |_, _| {} }
}

/// An option that is one of a few words.
macro_rules! one_of {
    ($heading:expr, $group:expr, $name:literal, $field:ident: $type:ty, $words:expr) => {
        Opt::new(
            $heading,
            $group,
            $name,
            Choice($words),
            single!($field, |text| choice::<$type>(text, $words)),
        )
    };
}

/// An option for every body, or as `BODY=VALUE` for one.
macro_rules! of_body {
    ($group:expr, $field:ident, $syntax:expr, $read:expr) => {{
        let binding = Binding {
            occurrence: Occurrence::Named,
            read: |case, text| {
                let (body, text) = readers::body_of(&mut case.settings, text);
                $read(text).map(|value| body.$field = Some(value))
            },
            write: |settings| writers::of_bodies(settings, |body| body.$field.flag_text()),
            copy: |to, from| {
                to.body.$field = from.body.$field;
                for (name, body) in &mut to.bodies {
                    body.$field = from.bodies.get(name).and_then(|other| other.$field);
                }
            },
        };
        Opt::new(BODY, $group, stringify!($field), $syntax, binding)
            .key(Key::Optional("BODY"))
            .clearing(|settings, values| {
                if values.iter().any(|value| !value.contains('=')) {
                    settings.bodies.values_mut().for_each(|body| body.$field = None);
                }
            })
    }};
}

#[rustfmt::skip]
pub(crate) static OPTIONS: &[Opt] = &[
    Opt::new(WAVES, Waves, "omega", Plain("LIST"), Binding { write: writers::frequencies, ..single!(omega, list::nonzero_values) })
        .called("frequency ω").unit("rad/s").condition().adds_results()
        .help("Frequencies in rad/s: 1,1.5,2 or FIRST:LAST:COUNT; inf is allowed [default: a range that suits the body]"),
    Opt::new(WAVES, Waves, "period", Plain("LIST"), Binding { write: writers::periods, ..single!(omega, readers::periods) })
        .or(&["periods"]).in_place_of("omega").called("period T").unit("s").condition().adds_results()
        .help("Periods in s, in place of --omega"),
    one_of!(WAVES, Waves, "waves-from", waves_from: Side, &["left", "right"])
        .help("The side that the waves come from [default: left, unless it is closed]"),
    Opt::new(WAVES, Waves, "heading", Plain("LIST"), single!(headings, list::finite_values))
        .or(&["headings"]).unit("deg").condition()
        .help("Directions of the waves, in degrees from square on; the body bends with the wave [default: 0]"),
    Opt::new(WAVES, Design, "sea", SEA, several!(Repeated, seas, readers::sea))
        .or(&["seas"]).condition()
        .help("A JONSWAP sea: significant height in m, peak period in s [default gamma: 3.3]"),
    Opt::new(WAVES, Design, "spectrum", File, Binding {
        occurrence: Occurrence::Repeated,
        read: readers::spectrum,
        write: writers::spectrum_files,
        copy: |to, from| to.spectra.clone_from(&from.spectra),
    })
        .or(&["spectra"]).legend(str::to_owned).condition()
        .help("A measured sea: a table of spectral density against frequency or period, with units in its header"),
    Opt::new(WAVES, Design, "duration", Plain("HOURS"), single!(duration, number)).unit("h")
        .help("The duration of each sea, for its most probable largest values [default: 3]"),
    Opt::new(WAVES, Waves, "spreading", Plain("N"), single!(spreading, number))
        .help("Make the seas short-crested, with energy as cos^N of the angle from the heading"),
    Opt::new(WAVES, Water, "density", Plain("RHO"), single!(density, number)).called("density ρ").unit("kg/m^3")
        .help("In kg/m³ [default: 1025]"),
    Opt::new(WAVES, Water, "gravity", Plain("G"), single!(gravity, number)).called("gravity g").unit("m/s^2")
        .help("In m/s² [default: 9.81]"),

    of_body!(Water, centre, POINT, point).or(&["center"]).unit("m")
        .help("The centre of rotation and of moments [default: the middle of a floating body's waterplane; 0,0 if it is held]"),
    of_body!(Design, mass, Plain("M|auto"), readers::mass).dimension(Dimension::Mass)
        .help("Let the body float: its mass in kg/m (kg with --axisymmetric), or the displaced mass"),
    of_body!(Design, cog, POINT, point).called("centre of gravity").unit("m")
        .help("The centre of gravity [default: the centre of buoyancy]"),
    of_body!(Design, gyration, Plain("R"), number).called("radius of gyration").unit("m")
        .help("The radius of gyration about the centre of gravity [default: 0.35 of the beam, or of the mean draft if that is more]"),
    Opt::new(BODY, Design, "stiffness", ByMode("MATRIX"), single!(stiffness, list::matrix)).dimension(Dimension::Stiffness)
        .help("Extra stiffness in the order of the modes: the diagonal, or rows separated by ';'"),
    Opt::new(BODY, Design, "damping", ByMode("MATRIX"), single!(damping, list::matrix)).dimension(Dimension::Damping)
        .help("Extra damping, written as --stiffness"),
    Opt::new(BODY, Design, "damping-ratio", Plain("Z"), several!(Named, damping_ratio, readers::damping_ratio))
        .key(Key::Required("MODE")).called("damping ratio ζ")
        .help("Extra damping as a share of critical, such as roll=0.05"),
    Opt::new(BODY, Design, "drag", ByMode("C1,C2,C3"), single!(drag, readers::drag)).adds_results()
        .help("Quadratic damping from a decay test: a force -c u |u| in each mode, linearised for each frequency and each sea"),
    Opt::new(BODY, Water, "vortices", Switch, single!(vortices, switch)).adds_results()
        .help("Predict the damping by the vortices that sharp edges shed, good to about a factor of two"),
    Opt::new(BODY, Design, "amplitude", Plain("A"), single!(amplitude, number)).called("wave amplitude").unit("m")
        .help("The amplitude in m of the regular waves in which drag and vortices are linearised [default: half the greatest Hs, or 1]"),
    Opt::new(BODY, Design, "mooring", LINE, several!(Repeated, moorings, readers::mooring))
        .key(Key::Optional("BODY")).or(&["moorings"]).adds_results()
        .help("A line of stiffness K from a point of the body, leading DEG anticlockwise from +x"),
    Opt::new(BODY, Design, "line", ANCHOR_LINE, several!(Named, lines, readers::anchor_line))
        .key(Key::Required("NAME")).or(&["lines"]).adds_results()
        .help("An elastic catenary from a point of the body to an anchor: its length in m, weight in water in N/m and EA in N; with several bodies, NAME=BODY,X,…"),
    Opt::new(BODY, Design, "line-spacing", Plain("M"), single!(line_spacing, number)).unit("m")
        .help("The distance along a section from each --line to the next like it [default: 1]"),
    Opt::new(BODY, Design, "line-azimuths", Tuple("LIST"), single!(line_azimuths, list::finite_values))
        .unit("deg").adds_results()
        .help("Round a body of revolution, repeat each --line at these angles from the waves' direction"),
    Opt::new(BODY, Design, "force", FORCE, several!(Repeated, forces, readers::steady_force))
        .key(Key::Optional("BODY")).or(&["forces"]).called("steady force")
        .help("A steady force on a point of the body, such as that of wind, in N/m (N with --axisymmetric)"),
    Opt::new(BODY, Water, "equilibrium", Switch, single!(equilibrium, switch)).adds_results()
        .help("Move a stock shape or offsets to the draft, heel and offset at which it balances; its points are given as it is drawn"),
    Opt::new(BODY, Water, "tide", Plain("H"), single!(tide, number)).unit("m")
        .help("With --equilibrium, raise still water H m above the level from which the depth and the anchors are given"),
    Opt::new(BODY, Design, "lock", Modes, several!(Repeated, lock, readers::lock))
        .help("Hold a floating body in these modes, such as sway,roll or body_2.heave"),

    Opt::new(DEVICES, Design, "joint", JOINT, several!(Named, joints, device_text::joint))
        .key(Key::Required("NAME")).or(&["joints"]).adds_results()
        .help("Join body A to body B, or to the ground, at a point; a slider runs DEG from +x [default: 90]"),
    Opt::new(DEVICES, Design, "pto", TAKE_OFF, several!(Named, ptos, device_text::take_off))
        .key(Key::Required("NAME")).or(&["ptos"]).called("take-off").adds_results()
        .help("A power take-off on a joint or a mode; best is the damping that takes the most power"),
    Opt::new(DEVICES, Design, "chamber", CHAMBER, several!(Named, chambers, device_text::chamber))
        .key(Key::Required("GROUP")).or(&["chambers"]).adds_results()
        .help("Close a piece of the free surface in an air chamber: its turbine in m³/s per Pa, and its air in m³"),
    Opt::new(DEVICES, Design, "scatter", File, Binding {
        occurrence: Occurrence::Single,
        read: device_text::scatter,
        write: |settings| settings.scatter.iter().filter_map(|table| table.file.clone()).collect(),
        copy: |to, from| to.scatter.clone_from(&from.scatter),
    })
        .called("site").legend(str::to_owned).adds_results()
        .help("A site's table of significant heights by peak or energy periods, for the mean power in a year"),

    Opt::new(LOSSES, Water, "porous", COMPLEX, several!(Named, porous, readers::porous))
        .key(Key::Required("GROUP")).called("porous parameter G")
        .help("Make a plate porous, with this parameter G; a negative imaginary part is inertia"),
    Opt::new(LOSSES, Water, "reflection", Plain("R"),
        several!(Named, reflection, |case, text| readers::named_number(&mut case.settings.reflection, text, "GROUP=R")))
        .key(Key::Required("GROUP")).called("reflection coefficient")
        .help("Make a wall reflect this share of a wave's height, from 0 to 1"),
    Opt::new(LOSSES, Water, "surface-damping", Plain("EPS"),
        several!(Named, surface_damping, |case, text| readers::named_number(&mut case.settings.surface_damping, text, "GROUP=EPS")))
        .key(Key::Required("GROUP")).called("surface damping ε")
        .help("Damp a piece of the free surface, such as in a gap"),

    Opt::new(MESH, Water, "axisymmetric", Switch, single!(axisymmetric, switch)).adds_results()
        .help("The mesh is the half plane x ≥ 0 of a body of revolution, which is solved in 3D"),
    Opt::new(MESH, Mesh, "group", Plain("ROLE"), several!(Named, groups, readers::group))
        .key(Key::Required("NAME")).or(&["groups"]).never_varied()
        .help("Give a physical group (name or number) a role: body, body_1, …, free_surface, bottom, wall, radiation, symmetry, axis, far_field or fluid"),
    one_of!(MESH, Mesh, "unit", unit: Unit, &["m", "cm", "mm", "ft", "in"])
        .help("The unit of the mesh's coordinates [default: m]"),
    Opt::new(MESH, Mesh, "surface-level", Plain("Y"), single!(surface_level, number))
        .help("The height of still water, in the mesh's unit [default: found from the mesh]"),
    Opt::new(MESH, Mesh, "set", Plain("VALUE"), of_case(Occurrence::Named, readers::constant))
        .key(Key::Required("NAME")).or(&["constants"]).never_varied()
        .help("Set a constant of a .geo file, or a parameter of a stock shape or of offsets"),

    Opt::new(METHOD, Method, "tolerance", Plain("E"), single!(tolerance, number))
        .help("Work until every estimated relative error is below E"),
    Opt::new(METHOD, Method, "order", Plain("P"), single!(order, whole_number))
        .called("order p").clearing(|settings, _| settings.element = None)
        .help("Polynomial order, 1 to 8 [default: what the mesh needs]"),
    one_of!(METHOD, Method, "element", element: Element, &["q4", "q8"])
        .in_place_of("order").legend(str::to_uppercase).clearing(|settings, _| settings.order = None)
        .help("One of the paper's nodal spaces, in place of --order"),
    one_of!(METHOD, Method, "enrich", enrich: Enrich, &["radius", "patch", "point", "none"])
        .or(&["strategy"]).called("enrichment")
        .legend(|value| format!("{} enrichment", value.to_lowercase().replace("none", "no")))
        .help("How far the corner functions reach; none is plain FEM [default: radius]"),
    Opt::new(METHOD, Method, "radius", Plain("R"), single!(radius, number)).called("enrichment radius").unit("m")
        .help("The radius of enrichment in m [default: chosen for each corner]"),
    Opt::new(METHOD, Method, "fixed-radius", Switch, single!(fixed_radius, switch))
        .help("Choose each radius from the section and not from its cells, as --element and mesh studies do"),
    Opt::new(METHOD, Method, "terms", Plain("N"), single!(terms, whole_number)).called("corner functions")
        .help("Functions for each corner [default: chosen for each corner]"),
    one_of!(METHOD, Method, "mean-force", mean_force: MeanForce, &["momentum", "pressure", "none"])
        .help("The route to the mean force; none is quicker, for linear results alone [default: momentum; with --element, pressure]"),
    one_of!(METHOD, Method, "radiation", radiation: Radiation, &["modal", "sommerfeld"])
        .help("The condition on the open boundaries [default: modal]"),
    Opt::new(METHOD, Method, "refine", Plain("N"), single!(refine, whole_number)).called("refinements")
        .help("Split every cell in four, N times, before solving"),
    Opt::new(METHOD, Method, "no-estimate", Switch, single!(estimate, |text| switch(text).map(|skip| !skip)))
        .opposite("estimate")
        .help("Skip the error estimate; needs --order or --element"),
    one_of!(METHOD, Method, "solver", solver: Solver, &["sweep", "direct"])
        .help("The fast solvers, or a plain complex LU at each frequency [default: sweep]"),

    Opt::new(OUTPUT, Output, "out", Directory, of_case(Occurrence::Single, readers::out)).never_varied()
        .help("The output directory [default: named after INPUT, in the current directory]"),
    Opt::new(OUTPUT, Output, "fields", Plain("none|all|LIST"), of_case(Occurrence::Single, readers::fields)).never_varied()
        .help("The frequencies, in rad/s, of the VTK fields and the profiles [default: a few]"),
    Opt::new(OUTPUT, Output, "part", POINT, several!(Named, parts, readers::part))
        .key(Key::Enough("NAME")).or(&["parts"]).never_varied()
        .help("Report the loads on a physical group, with the moment about X,Y [default: 0,0]"),
    Opt::new(OUTPUT, Output, "probe", PROBE, Binding {
        occurrence: Occurrence::Repeated,
        read: readers::probe,
        write: writers::probes,
        copy: |to, from| {
            to.probes.clone_from(&from.probes);
            to.probe_azimuths.clone_from(&from.probe_azimuths);
        },
    })
        .or(&["probes"]).adds_results()
        .help("Report the flow at a point; round a body of revolution, at an azimuth in degrees"),
    Opt::new(OUTPUT, Output, "export", Choice(EXPORTS), several!(Repeated, exports, |case, text| readers::exports(case, text, EXPORTS)))
        .or(&["exports"])
        .help("Also write files for OpenFAST (wamit), Capytaine and WEC-Sim (netcdf), or any time-domain code (retardation)"),
    one_of!(OUTPUT, Output, "qtf", qtf: QtfKind, &["difference", "sum", "both"])
        .called("second-order transfer functions")
        .help("Give a section's second-order loads for every pair of the frequencies, at their difference or their sum"),
    Opt::new(OUTPUT, Output, "all-tables", Switch, of_case(Occurrence::Single, |case, text| switch(text).map(|on| case.all_tables = on)))
        .never_varied()
        .help("Print every table, with a row for every frequency"),
    Opt::new(OUTPUT, Output, "json", Switch, of_case(Occurrence::Single, |case, text| switch(text).map(|on| case.json = on)))
        .never_varied()
        .help("Print JSON in place of the table"),
    Opt::new(OUTPUT, Output, "quiet", Switch, of_case(Occurrence::Single, |case, text| switch(text).map(|on| case.quiet = on)))
        .short('q').never_varied()
        .help("Print no table, progress or notes"),
    Opt::new(OUTPUT, Output, "threads", Plain("N"), of_case(Occurrence::Single, readers::threads))
        .help("The number of threads [default: one for each core]"),
];

impl Opt {
    /// The option with this flag, or this key in a case file or in the settings of `results.json`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_lowercase().replace('_', "-");
        OPTIONS.iter().find(|option| option.name == name || option.aliases.contains(&&*name))
    }
}

impl OptionGroup {
    /// Puts all options of this group back to their defaults.
    pub fn reset(self, settings: &mut Settings) {
        for option in OPTIONS.iter().filter(|option| option.group == self) {
            option.reset(settings);
        }
    }
}

#[test]
fn a_group_is_reset_without_the_others() {
    let mut case = Case::default();
    for (name, value) in [
        ("mass", "body_2=auto"),
        ("cog", "0,-1"),
        ("damping", "1,2,3"),
        ("mooring", "1,-1,30,1e3"),
        ("sea", "1,5"),
    ] {
        let option = Opt::named(name).unwrap();
        case.replace(option, &[value]).unwrap();
        assert_eq!(option.group, Design);
    }
    case.replace(Opt::named("order").unwrap(), &["3"]).unwrap();
    Design.reset(&mut case.settings);
    case.settings.bodies.retain(|_, body| *body != Default::default());
    assert_eq!(case.settings, Settings { order: Some(3), ..Settings::default() });
    Method.reset(&mut case.settings);
    assert_eq!(case.settings, Settings::default());
}
