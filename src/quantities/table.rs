//! The table of quantities. The order of its rows is that of the columns of the CSV files.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::dimension::Dimension::{
    Admittance, Angle, Count, Damping, Displacement, Energy, Flow, Frequency, Length, Load, Mass,
    Motion, Number, Power, Pressure, Strength, Time, Velocity, Wavenumber,
};
use super::quantity::Aspect::{Accuracy, Condition, Cost};
use super::quantity::Band::{SlowDrift, WaveFrequency};
use super::quantity::ErrorKind::{CornerStrength, Linear, MeanForce};
use super::quantity::Over::{
    Bodies, Chambers, Components, Corners, Diagonal, JointLoads, Joints, Lines, ModePairs, Modes,
    NaturalFrequencies, Parts, Probes, SloshingModes, TakeOffDampers, TakeOffs,
};
use super::quantity::State::{AsDesigned, Floating, Forced, Held};
use super::quantity::{Pool, Quantity, each, one};
use crate::modes::LoadCase;
use crate::results::{Corner, LineAtRest, Results};

/// Declares each row under its name, and `QUANTITIES` as the list of them all.
macro_rules! table {
    ($($name:ident = $row:expr;)*) => {
        $(pub(crate) static $name: Quantity = $row;)*
        pub(crate) static QUANTITIES: &[&Quantity] = &[$(&$name),*];
    };
}

table! {
    // Which wave a row is for.
    OMEGA = Quantity::new("omega", "frequency", Frequency).symbol("ω").aspect(Condition)
        .of_wave(|wave| one(wave.omega));
    HEADING = Quantity::new("heading", "heading", Angle).aspect(Condition)
        .of_wave(|wave| one(wave.heading));
    PERIOD = Quantity::new("period", "period", Time).symbol("T").aspect(Condition)
        .of_wave(|wave| one(TAU / wave.omega));
    WAVENUMBER = Quantity::new("wavenumber", "wavenumber", Wavenumber).symbol("k").aspect(Condition)
        .of_wave(|wave| one(wave.wavenumber));

    // The bodies forced to move in calm water.
    ADDED_MASS = Quantity::new("added_mass", "added mass", Mass).symbol("A")
        .over(ModePairs).state(Forced).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(wave.added_mass.iter().flatten()));
    DAMPING = Quantity::new("damping", "damping", Damping).symbol("B")
        .over(ModePairs).state(Forced).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(wave.damping.iter().flatten()));

    // The bodies held in waves.
    EXCITATION = Quantity::new("excitation", "excitation", Load).symbol("X").per_amplitude()
        .over(Modes).state(Held).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(&wave.excitation));
    FROUDE_KRYLOV = Quantity::new("froude_krylov", "Froude–Krylov force", Load).symbol("X").per_amplitude()
        .over(Modes).state(Held)
        .of_wave(|wave| each(&wave.froude_krylov));
    DIFFRACTION = Quantity::new("diffraction", "diffraction force", Load).symbol("X").per_amplitude()
        .over(Modes).state(Held)
        .of_wave(|wave| each(&wave.diffraction));
    REFLECTION = Quantity::new("reflection", "reflection", Number).symbol("R")
        .state(Held).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| one(wave.reflection));
    TRANSMISSION = Quantity::new("transmission", "transmission", Number).symbol("T")
        .state(Held).measured(Linear, Pool::LoadCase).joins_previous()
        .of_wave(|wave| one(wave.transmission));
    DISSIPATION = Quantity::new("dissipation", "share of the power taken by the losses", Number)
        .state(Held)
        .of_wave(|wave| one(wave.dissipation));
    MEAN_FORCE = Quantity::new("mean_force", "mean force", Load).symbol("F").per_amplitude_squared()
        .over(Components).measured(MeanForce, Pool::LoadCase)
        .of_load_case(|wave, case| each(wave.mean_force.get(case)?));
    DRIFT = Quantity::new("drift", "drift force on all bodies", Load).symbol("F").per_amplitude_squared()
        .state(Held)
        .of_wave(|wave| one(wave.drift));

    // The bodies floating in waves.
    RAO = Quantity::new("rao", "motion", Motion).symbol("ξ").per_amplitude()
        .over(Modes).state(Floating).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(&wave.floating.as_ref()?.rao));
    FLOATING_REFLECTION = Quantity::new("reflection", "reflection", Number).symbol("R")
        .state(Floating).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| one(wave.floating.as_ref()?.reflection));
    FLOATING_TRANSMISSION = Quantity::new("transmission", "transmission", Number).symbol("T")
        .state(Floating).measured(Linear, Pool::LoadCase).joins_previous()
        .of_wave(|wave| one(wave.floating.as_ref()?.transmission));
    FLOATING_MEAN_FORCE = Quantity::new("mean_force", "mean force", Load).symbol("F").per_amplitude_squared()
        .over(Components).state(Floating).measured(MeanForce, Pool::LoadCase)
        .of_wave(|wave| each(&wave.floating.as_ref()?.mean_force));
    ABSORBED_POWER = Quantity::new("absorbed_power", "absorbed power", Power).symbol("P")
        .per_amplitude_squared().state(Floating)
        .of_wave(|wave| one(wave.floating.as_ref()?.absorbed_power));
    EFFICIENCY = Quantity::new("efficiency", "share of the power absorbed", Number).symbol("η")
        .state(Floating)
        .of_wave(|wave| one(wave.floating.as_ref()?.efficiency));
    FLOATING_DISSIPATION = Quantity::new("dissipation", "share of the power taken by the losses", Number)
        .state(Floating)
        .of_wave(|wave| one(wave.floating.as_ref()?.dissipation));
    TENSION = Quantity::new("tension", "tension", Load).symbol("T").per_amplitude()
        .over(Lines).state(Floating).brief("tension")
        .of_wave(|wave| each(&wave.floating.as_ref()?.tension));
    RESTRAINT = Quantity::new("restraint", "restraining load", Load).symbol("F").per_amplitude()
        .over(Modes).state(Floating).brief("restraint").measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(&wave.floating.as_ref()?.restraint));
    DRAG_DAMPING = Quantity::new("drag_damping", "damping by drag", Damping).symbol("B")
        .over(Diagonal).state(Floating)
        .of_wave(|wave| each(&wave.floating.as_ref()?.drag_damping));
    DRAG_AMPLITUDE = Quantity::new("amplitude", "wave amplitude for which drag is linearised", Length)
        .symbol("a").state(Floating).aspect(Condition)
        .of_wave(|wave| one(wave.floating.as_ref()?.amplitude));
    FLOATING_DRIFT = Quantity::new("drift", "drift force on all bodies", Load).symbol("F")
        .per_amplitude_squared().state(Floating)
        .of_wave(|wave| one(wave.floating.as_ref()?.drift));
    CAPTURE_WIDTH = Quantity::new("capture_width", "capture width", Length).symbol("W").state(Floating)
        .of_wave(|wave| one(wave.floating.as_ref()?.capture_width));

    // Joints, power take-offs and air chambers.
    JOINT_MOTION = Quantity::new("joints", "motion at the joint", Motion).field("motion").symbol("ξ").per_amplitude()
        .over(Joints).state(AsDesigned).brief("motion")
        .of_wave(|wave| each(wave.joints.values().map(|joint| joint.motion)));
    JOINT_LOAD = Quantity::new("joints", "joint load", Load).field("load").symbol("F").per_amplitude()
        .over(JointLoads).state(AsDesigned).brief("").measured(Linear, Pool::Part)
        .of_wave(|wave| each(wave.joints.values().flat_map(|joint| joint.load)));
    TAKE_OFF_POWER = Quantity::new("ptos", "take-off power", Power).field("power").symbol("P").per_amplitude_squared()
        .over(TakeOffs).state(AsDesigned)
        .of_wave(|wave| each(wave.ptos.values().map(|pto| pto.power)));
    TAKE_OFF_FORCE = Quantity::new("ptos", "take-off force", Load).field("force").symbol("F").per_amplitude()
        .over(TakeOffs).state(AsDesigned).brief("force")
        .of_wave(|wave| each(wave.ptos.values().map(|pto| pto.force)));
    STROKE = Quantity::new("ptos", "stroke", Motion).field("stroke").symbol("ξ").per_amplitude()
        .over(TakeOffs).state(AsDesigned).brief("stroke")
        .of_wave(|wave| each(wave.ptos.values().map(|pto| pto.stroke)));
    TAKE_OFF_DAMPING = Quantity::new("ptos", "take-off damping", Damping).field("damping").symbol("B")
        .over(TakeOffDampers).state(AsDesigned)
        .of_wave(|wave| each(wave.ptos.values().map(|pto| pto.damping)));
    TURBINE_POWER = Quantity::new("chambers", "turbine power", Power).field("power").symbol("P").per_amplitude_squared()
        .over(Chambers).state(AsDesigned)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.power)));
    AIR_PRESSURE = Quantity::new("chambers", "air pressure", Pressure).field("pressure").symbol("p").per_amplitude()
        .over(Chambers).state(AsDesigned).brief("air pressure").measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.pressure)));
    AIR_FLOW = Quantity::new("chambers", "air flow", Flow).field("flow").symbol("q").per_amplitude()
        .over(Chambers).state(AsDesigned).brief("air flow")
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.flow)));
    OPEN_FLOW = Quantity::new("chambers", "flow without a turbine", Flow).field("open_flow").symbol("Q").per_amplitude()
        .over(Chambers).state(AsDesigned).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.open_flow)));
    ADMITTANCE = Quantity::new("chambers", "admittance", Admittance).field("admittance").symbol("Y")
        .over(Chambers).state(AsDesigned).measured(Linear, Pool::LoadCase)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.admittance)));
    OPTIMAL_TURBINE = Quantity::new("chambers", "best turbine", Admittance).field("optimal_turbine").symbol("Λ")
        .over(Chambers).state(AsDesigned)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.optimal_turbine)));
    OPTIMAL_POWER = Quantity::new("chambers", "power with the best turbine", Power).field("optimal_power").symbol("P")
        .per_amplitude_squared().over(Chambers).state(AsDesigned)
        .of_wave(|wave| each(wave.chambers.values().map(|chamber| chamber.optimal_power)));

    // The estimated errors at a wave.
    LINEAR_ESTIMATE = Quantity::new("error_estimate", "estimated error of linear quantities", Number)
        .field("linear").aspect(Accuracy)
        .of_wave(|wave| one(wave.error_estimate?.linear));
    MEAN_FORCE_ESTIMATE = Quantity::new("error_estimate", "estimated error of mean forces", Number)
        .field("mean_force").aspect(Accuracy).joins_previous()
        .of_wave(|wave| one(wave.error_estimate?.mean_force));
    STRENGTH_ESTIMATE = Quantity::new("error_estimate", "estimated error of corner strengths", Number)
        .field("corner_strength").aspect(Accuracy).joins_previous()
        .of_wave(|wave| one(wave.error_estimate?.corner_strength));

    // Parts, probes and corners, in each load case.
    PART_LOAD = Quantity::new("parts", "load", Load).symbol("F").per_amplitude()
        .over(Parts).brief("").measured(Linear, Pool::Part)
        .of_load_case(|wave, case| each(wave.parts.values().filter_map(|part| part.get(case)).flatten()));
    PRESSURE = Quantity::new("probes", "pressure", Pressure).field("pressure").symbol("p").per_amplitude()
        .over(Probes).brief("pressure").measured(Linear, Pool::AllLoadCases)
        .of_load_case(|wave, case| each(wave.probes.iter().map(|probe| Some(probe.get(case)?.pressure))));
    HORIZONTAL_VELOCITY = Quantity::new("probes", "horizontal velocity", Velocity).field("u").symbol("u")
        .per_amplitude().over(Probes)
        .of_load_case(|wave, case| each(wave.probes.iter().map(|probe| Some(probe.get(case)?.velocity[0]))));
    VERTICAL_VELOCITY = Quantity::new("probes", "vertical velocity", Velocity).field("v").symbol("v")
        .per_amplitude().over(Probes)
        .of_load_case(|wave, case| each(wave.probes.iter().map(|probe| Some(probe.get(case)?.velocity[1]))));
    ELEVATION = Quantity::new("probes", "elevation", Length).field("elevation").symbol("ζ").per_amplitude()
        .over(Probes).brief("elevation")
        .of_load_case(|wave, case| each(wave.probes.iter().map(|probe| probe.get(case)?.elevation)));
    TRANSVERSE_VELOCITY = Quantity::new("probes", "transverse velocity", Velocity)
        .field("transverse_velocity").symbol("w").per_amplitude().over(Probes)
        .of_load_case(|wave, case| each(wave.probes.iter().map(|probe| probe.get(case)?.transverse_velocity)));
    CORNER_STRENGTH = Quantity::new("corner_strength", "strength", Strength).symbol("K").per_amplitude()
        .over(Corners).measured(CornerStrength, Pool::LoadCase)
        .of_load_case(|wave, case| each(wave.corner_strength.get(case)?));
    VORTEX_SIZE = Quantity::new("vortex_size", "size of the vortices", Length).symbol("ℓ").over(Corners)
        .of_load_case(|wave, case| each(wave.vortex_size.get(case)?));
    VORTEX_POWER = Quantity::new("vortex_power", "power taken by the vortices", Power).symbol("P")
        .per_amplitude_squared().over(Corners).measured(Linear, Pool::LoadCase)
        .of_load_case(|wave, case| each(wave.vortex_power.get(case)?));

    // Which sea a row is for.
    SEA_HEIGHT = Quantity::new("hs", "significant wave height", Length).symbol("Hs").aspect(Condition)
        .brief("significant height Hs")
        .of_sea(|sea| one(sea.sea.hs));
    SEA_PERIOD = Quantity::new("tp", "peak period", Time).symbol("Tp").aspect(Condition)
        .brief("peak period Tp")
        .of_sea(|sea| one(sea.sea.tp));
    SEA_GAMMA = Quantity::new("gamma", "peak enhancement", Number).symbol("γ").aspect(Condition)
        .brief("JONSWAP gamma")
        .of_sea(|sea| one(sea.sea.gamma));
    SEA_HEADING = Quantity::new("heading", "heading", Angle).aspect(Condition).brief("heading")
        .of_sea(|sea| one(sea.heading));
    COVERAGE = Quantity::new("coverage", "share of the energy solved", Number).aspect(Condition)
        .brief("energy covered")
        .of_sea(|sea| one(sea.coverage));
    LEFT_OUT = Quantity::new("left_out", "share left out, at 90° or more", Number).aspect(Condition)
        .brief("energy left out")
        .of_sea(|sea| one(sea.left_out));

    // The answers in a sea.
    SIGNIFICANT_MOTION = amplitude(&RAO).key("motion").brief("").significant()
        .of_sea(|sea| each(&sea.significant_motion));
    SIGNIFICANT_EXCITATION = amplitude(&EXCITATION).brief("wave load").significant()
        .of_sea(|sea| each(&sea.significant_excitation));
    SEA_MEAN_FORCE = Quantity::new("mean_force", "mean force", Load).symbol("F")
        .over(Components).state(AsDesigned)
        .of_sea(|sea| each(&sea.mean_force));
    SEA_REFLECTION = Quantity::new("reflection", "reflection", Number).symbol("R")
        .state(AsDesigned).brief("reflected / incident height")
        .of_sea(|sea| one(sea.reflection));
    SEA_TRANSMISSION = Quantity::new("transmission", "transmission", Number).symbol("T")
        .state(AsDesigned).brief("transmitted / incident height")
        .of_sea(|sea| one(sea.transmission));
    SEA_POWER = Quantity::new("absorbed_power", "absorbed power", Power).symbol("P")
        .state(AsDesigned).brief("absorbed power")
        .of_sea(|sea| one(sea.absorbed_power));
    SEA_EFFICIENCY = Quantity::new("efficiency", "share of the power absorbed", Number).symbol("η")
        .state(AsDesigned).brief("efficiency")
        .of_sea(|sea| one(sea.efficiency));
    SIGNIFICANT_RESTRAINT = amplitude(&RESTRAINT).significant()
        .of_sea(|sea| each(&sea.significant_restraint));
    SIGNIFICANT_TENSION = amplitude(&TENSION).significant()
        .of_sea(|sea| each(&sea.significant_tension));
    MAXIMUM_MOTION = amplitude(&RAO).key("motion").brief("").maximum()
        .of_sea(|sea| each(&sea.maximum_motion));
    MAXIMUM_EXCITATION = amplitude(&EXCITATION).brief("wave load").maximum()
        .of_sea(|sea| each(&sea.maximum_excitation));
    MAXIMUM_RESTRAINT = amplitude(&RESTRAINT).maximum()
        .of_sea(|sea| each(&sea.maximum_restraint));
    MAXIMUM_TENSION = amplitude(&TENSION).maximum()
        .of_sea(|sea| each(&sea.maximum_tension));
    SIGNIFICANT_PART_LOAD = amplitude(&PART_LOAD).significant()
        .of_sea(|sea| each(sea.significant_parts.values().flatten()));
    SIGNIFICANT_PRESSURE = amplitude(&PRESSURE).significant()
        .of_sea(|sea| each(sea.significant_probes.iter().map(|probe| probe.pressure)));
    SIGNIFICANT_HORIZONTAL_VELOCITY = amplitude(&HORIZONTAL_VELOCITY).significant()
        .of_sea(|sea| each(sea.significant_probes.iter().map(|probe| probe.velocity[0])));
    SIGNIFICANT_VERTICAL_VELOCITY = amplitude(&VERTICAL_VELOCITY).significant()
        .of_sea(|sea| each(sea.significant_probes.iter().map(|probe| probe.velocity[1])));
    SIGNIFICANT_TRANSVERSE_VELOCITY = amplitude(&TRANSVERSE_VELOCITY).significant()
        .of_sea(|sea| each(sea.significant_probes.iter().map(|probe| probe.transverse_velocity)));
    SIGNIFICANT_ELEVATION = amplitude(&ELEVATION).significant()
        .of_sea(|sea| each(sea.significant_probes.iter().map(|probe| probe.elevation)));
    MAXIMUM_PART_LOAD = amplitude(&PART_LOAD).maximum()
        .of_sea(|sea| each(sea.maximum_parts.values().flatten()));
    MAXIMUM_PRESSURE = amplitude(&PRESSURE).maximum()
        .of_sea(|sea| each(sea.maximum_probes.iter().map(|probe| probe.pressure)));
    MAXIMUM_HORIZONTAL_VELOCITY = amplitude(&HORIZONTAL_VELOCITY).maximum()
        .of_sea(|sea| each(sea.maximum_probes.iter().map(|probe| probe.velocity[0])));
    MAXIMUM_VERTICAL_VELOCITY = amplitude(&VERTICAL_VELOCITY).maximum()
        .of_sea(|sea| each(sea.maximum_probes.iter().map(|probe| probe.velocity[1])));
    MAXIMUM_TRANSVERSE_VELOCITY = amplitude(&TRANSVERSE_VELOCITY).maximum()
        .of_sea(|sea| each(sea.maximum_probes.iter().map(|probe| probe.transverse_velocity)));
    MAXIMUM_ELEVATION = amplitude(&ELEVATION).maximum()
        .of_sea(|sea| each(sea.maximum_probes.iter().map(|probe| probe.elevation)));
    SEA_DRAG_DAMPING = Quantity::new("drag_damping", "damping by drag", Damping).symbol("B")
        .over(Diagonal).state(AsDesigned)
        .of_sea(|sea| each(&sea.drag_damping));
    SEA_DRIFT = Quantity::new("drift", "drift force on all bodies", Load).symbol("F").state(AsDesigned)
        .of_sea(|sea| one(sea.drift));
    SEA_CAPTURE_WIDTH = Quantity::new("capture_width", "capture width", Length).symbol("W")
        .state(AsDesigned).brief("capture width")
        .of_sea(|sea| one(sea.capture_width));
    SEA_DISSIPATION = Quantity::new("dissipation", "share of the power taken by the losses", Number)
        .state(AsDesigned)
        .of_sea(|sea| one(sea.dissipation));
    SEA_TAKE_OFF_POWER = amplitude(&TAKE_OFF_POWER).brief("power")
        .of_sea(|sea| each(sea.ptos.values().map(|pto| pto.power)));
    SEA_TAKE_OFF_DAMPING = amplitude(&TAKE_OFF_DAMPING).brief("damping")
        .of_sea(|sea| each(sea.ptos.values().map(|pto| pto.damping)));
    SEA_TURBINE_POWER = amplitude(&TURBINE_POWER).brief("power")
        .of_sea(|sea| each(sea.chambers.values().map(|chamber| chamber.power)));
    SIGNIFICANT_JOINT_MOTION = amplitude(&JOINT_MOTION).significant()
        .of_sea(|sea| each(sea.significant_joints.values().map(|joint| joint.motion)));
    SIGNIFICANT_JOINT_LOAD = amplitude(&JOINT_LOAD).significant()
        .of_sea(|sea| each(sea.significant_joints.values().flat_map(|joint| joint.load)));
    SIGNIFICANT_TAKE_OFF_FORCE = amplitude(&TAKE_OFF_FORCE).significant()
        .of_sea(|sea| each(sea.significant_ptos.values().map(|pto| pto.force)));
    SIGNIFICANT_STROKE = amplitude(&STROKE).significant()
        .of_sea(|sea| each(sea.significant_ptos.values().map(|pto| pto.stroke)));
    SIGNIFICANT_AIR_PRESSURE = amplitude(&AIR_PRESSURE).significant()
        .of_sea(|sea| each(sea.significant_chambers.values().map(|chamber| chamber.pressure)));
    SIGNIFICANT_AIR_FLOW = amplitude(&AIR_FLOW).significant()
        .of_sea(|sea| each(sea.significant_chambers.values().map(|chamber| chamber.flow)));
    MAXIMUM_JOINT_MOTION = amplitude(&JOINT_MOTION).maximum()
        .of_sea(|sea| each(sea.maximum_joints.values().map(|joint| joint.motion)));
    MAXIMUM_JOINT_LOAD = amplitude(&JOINT_LOAD).maximum()
        .of_sea(|sea| each(sea.maximum_joints.values().flat_map(|joint| joint.load)));
    MAXIMUM_TAKE_OFF_FORCE = amplitude(&TAKE_OFF_FORCE).maximum()
        .of_sea(|sea| each(sea.maximum_ptos.values().map(|pto| pto.force)));
    MAXIMUM_STROKE = amplitude(&STROKE).maximum()
        .of_sea(|sea| each(sea.maximum_ptos.values().map(|pto| pto.stroke)));
    MAXIMUM_AIR_PRESSURE = amplitude(&AIR_PRESSURE).maximum()
        .of_sea(|sea| each(sea.maximum_chambers.values().map(|chamber| chamber.pressure)));
    MAXIMUM_AIR_FLOW = amplitude(&AIR_FLOW).maximum()
        .of_sea(|sea| each(sea.maximum_chambers.values().map(|chamber| chamber.flow)));
    SEA_VORTEX_SIZE = Quantity::new("vortex_size", "size of the vortices", Length).symbol("ℓ")
        .over(Corners).state(AsDesigned)
        .of_sea(|sea| each(as_designed(&sea.vortex_size)?));
    SEA_VORTEX_POWER = Quantity::new("vortex_power", "power taken by the vortices", Power).symbol("P")
        .over(Corners).state(AsDesigned)
        .of_sea(|sea| each(as_designed(&sea.vortex_power)?));
    SEA_ESTIMATE = Quantity::new("error_estimate", "estimated error of the statistics", Number)
        .aspect(Accuracy).brief("est. error")
        .of_sea(|sea| one(sea.error_estimate));

    // What the second-order loads do to a moored body, and each band of its motion.
    DESIGN_TENSION = Quantity::new("design_tension", "design tension", Load).symbol("T")
        .over(Lines).state(AsDesigned)
        .of_sea(|sea| each(&sea.design_tension));
    MEAN_TENSION = Quantity::new("mean_tension", "mean tension from the waves", Load).symbol("T")
        .over(Lines).state(AsDesigned).brief("mean tension")
        .of_sea(|sea| each(&sea.mean_tension));
    MEAN_MOTION = Quantity::new("mean_motion", "mean offset", Motion).symbol("ξ")
        .over(Modes).state(AsDesigned)
        .of_sea(|sea| each(&sea.mean_motion));
    WAVE_SIGNIFICANT_MOTION = amplitude(&RAO).key("motion").brief("").band(WaveFrequency).significant()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.significant_motion));
    WAVE_SIGNIFICANT_RESTRAINT = amplitude(&RESTRAINT).band(WaveFrequency).significant()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.significant_restraint));
    WAVE_SIGNIFICANT_TENSION = amplitude(&TENSION).band(WaveFrequency).significant()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.significant_tension));
    WAVE_MAXIMUM_MOTION = amplitude(&RAO).key("motion").brief("").band(WaveFrequency).maximum()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.maximum_motion));
    WAVE_MAXIMUM_RESTRAINT = amplitude(&RESTRAINT).band(WaveFrequency).maximum()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.maximum_restraint));
    WAVE_MAXIMUM_TENSION = amplitude(&TENSION).band(WaveFrequency).maximum()
        .of_sea(|sea| each(&sea.wave_frequency.as_ref()?.maximum_tension));
    SLOW_SIGNIFICANT_MOTION = amplitude(&RAO).key("motion").brief("").band(SlowDrift).significant()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.significant_motion));
    SLOW_SIGNIFICANT_RESTRAINT = amplitude(&RESTRAINT).band(SlowDrift).significant()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.significant_restraint));
    SLOW_SIGNIFICANT_TENSION = amplitude(&TENSION).band(SlowDrift).significant()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.significant_tension));
    SLOW_MAXIMUM_MOTION = amplitude(&RAO).key("motion").brief("").band(SlowDrift).maximum()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.maximum_motion));
    SLOW_MAXIMUM_RESTRAINT = amplitude(&RESTRAINT).band(SlowDrift).maximum()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.maximum_restraint));
    SLOW_MAXIMUM_TENSION = amplitude(&TENSION).band(SlowDrift).maximum()
        .of_sea(|sea| each(&sea.slow_drift.as_ref()?.amplitudes.maximum_tension));

    // The work that a run took.
    CELLS = Quantity::new("cells", "cells", Count).aspect(Cost)
        .of_run(|run| one(run.mesh.cells));
    UNKNOWNS = Quantity::new("unknowns", "unknowns", Count).aspect(Cost)
        .of_run(|run| one(run.unknowns));
    TIME = Quantity::new("time", "time", Time).aspect(Cost)
        .of_run(|run| one(run.seconds.get("total")));

    // The section and its resonances.
    CORNER_X = Quantity::new("corners", "x", Length).field("x").over(Corners)
        .of_run(|run| each(singular_corners(run).map(|corner| corner.x)));
    CORNER_Y = Quantity::new("corners", "y", Length).field("y").over(Corners)
        .of_run(|run| each(singular_corners(run).map(|corner| corner.y)));
    CORNER_EXPONENT = Quantity::new("corners", "exponent", Number).field("exponent").symbol("m").over(Corners)
        .of_run(|run| each(singular_corners(run).map(|corner| corner.exponent)));
    CORNER_RADIUS = Quantity::new("corners", "radius of enrichment", Length).field("radius").over(Corners)
        .aspect(Cost)
        .of_run(|run| each(singular_corners(run).map(|corner| corner.radius)));
    NATURAL_FREQUENCY = Quantity::new("natural_frequency", "natural frequency", Frequency).symbol("ω")
        .over(NaturalFrequencies)
        .of_run(|run| each(run.natural_frequencies.iter().map(|natural| natural.omega)));
    NATURAL_PERIOD = Quantity::new("natural_period", "natural period", Time).symbol("T")
        .over(NaturalFrequencies)
        .of_run(|run| each(run.natural_frequencies.iter().map(|natural| TAU / natural.omega)));
    VORTEX_DAMPING_RATIO = Quantity::new("vortex_damping_ratio", "share of critical damping from vortices", Number)
        .symbol("ζ").over(NaturalFrequencies)
        .of_run(|run| each(run.natural_frequencies.iter().map(|natural| natural.vortex_damping_ratio)));
    SLOSHING_FREQUENCY = Quantity::new("sloshing_frequency", "sloshing frequency", Frequency).symbol("ω")
        .over(SloshingModes).state(Held)
        .of_run(|run| each(&run.sloshing_frequencies));
    STATIC_JOINT_LOAD = Quantity::new("joints", "static joint load", Load).field("static_load").symbol("F").over(JointLoads)
        .of_run(|run| each(run.joints.values().flat_map(|joint| joint.static_load)));
    MEAN_POWER = Quantity::new("scatter", "mean power at the site", Power).field("mean_power").symbol("P")
        .of_run(|run| one(run.scatter.as_ref()?.mean_power));
    ANNUAL_ENERGY = Quantity::new("scatter", "energy in a year", Energy).field("annual_energy").symbol("E")
        .of_run(|run| one(run.scatter.as_ref()?.annual_energy));
    WATER_DEPTH = Quantity::new("water_depth", "water depth", Length)
        .of_run(|run| one(run.water_depth));
    EFFICIENCY_WIDTH = Quantity::new("efficiency_width", "width that the efficiency is over", Length)
        .of_run(|run| one(run.efficiency_width));
    BEAM = Quantity::new("beam", "overall beam", Length).over(Bodies)
        .of_run(|run| each(run.bodies.iter().map(|body| body.beam)));
    DRAFT = Quantity::new("draft", "overall draft", Length).over(Bodies)
        .of_run(|run| each(run.bodies.iter().map(|body| body.draft)));
    DISPLACEMENT = Quantity::new("displacement", "displacement", Displacement).over(Bodies)
        .of_run(|run| each(run.bodies.iter().map(|body| body.volume.unwrap_or(body.area))));
    MASS = Quantity::new("mass", "mass", Mass).over(Bodies)
        .of_run(|run| each(run.bodies.iter().map(|body| Some(body.floating.as_ref()?.mass))));
    METACENTRIC_HEIGHT = Quantity::new("metacentric_height", "metacentric height", Length).symbol("GM")
        .over(Bodies)
        .of_run(|run| each(run.bodies.iter().map(|body| body.floating.as_ref()?.metacentric_height)));

    EQUILIBRIUM = Quantity::new("equilibrium", "displacement at rest", Motion).symbol("ξ").over(Modes)
        .of_run(|run| each(run.bodies.first()?.equilibrium?));

    // The anchor lines in calm water.
    STATIC_TENSION = Quantity::new("lines", "static tension", Load).field("tension").symbol("T").over(Lines)
        .of_run(|run| each(lines_at_rest(run).map(|line| Some(line?.tension))));
    LINE_PULL_LEVEL = Quantity::new("lines", "level pull", Load).field("horizontal_pull").symbol("H").over(Lines)
        .of_run(|run| each(lines_at_rest(run).map(|line| Some(line?.pull[0]))));
    LINE_PULL_DOWN = Quantity::new("lines", "downward pull", Load).field("vertical_pull").symbol("V").over(Lines)
        .of_run(|run| each(lines_at_rest(run).map(|line| Some(line?.pull[1]))));
    LINE_ON_BED = Quantity::new("lines", "length on the bed", Length).field("on_bed").over(Lines)
        .of_run(|run| each(lines_at_rest(run).map(|line| Some(line?.on_bed))));
}

/// The amplitude in an irregular sea of a quantity that is given in regular waves.
const fn amplitude(in_waves: &Quantity) -> Quantity {
    let state = if matches!(in_waves.state, Held) { Held } else { AsDesigned };
    Quantity { amplitudes: 0, state, measured: None, ..*in_waves }
}

/// Each line in calm water, in the order of the tensions. A linear spring has no such record.
fn lines_at_rest(results: &Results) -> impl Iterator<Item = Option<&LineAtRest>> {
    let settings = &results.settings;
    let anchored = settings.line_copies().into_iter().map(|copy| results.lines.get(&copy.name));
    settings.moorings.iter().map(|_| None).chain(anchored)
}

/// The values of the floating bodies, or if none floats those of the held ones.
pub(crate) fn as_designed(by_case: &BTreeMap<String, Vec<f64>>) -> Option<&Vec<f64>> {
    by_case.get(LoadCase::Floating.name(&[])).or(by_case.get(LoadCase::Fixed.name(&[])))
}

/// The corners that have a strength, in the order of their strengths.
pub(super) fn singular_corners(results: &Results) -> impl Iterator<Item = &Corner> {
    results.corners.iter().filter(|corner| corner.is_singular())
}
