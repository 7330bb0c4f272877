//! The design: masses, restraints and seas. It changes what bodies do, and not the potentials.

use std::collections::BTreeMap;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::bodies::{Bodies, NEEDS_A_BODY, check_names};
use super::constraints::{Constraints, FreeMotions};
use super::edges::Edge;
use super::joints::Joints;
use super::mass;
use super::restraints::Restraints;
use super::statics::Statics;
use super::take_offs::TakeOff;
use crate::diagnostics::{Log, Result};
use crate::modes::Motion;
use crate::results::{BodySummary, JointAtRest, LineAtRest};
use crate::settings::validate::bad;
use crate::settings::{self, Body, Export, Scatter, Sea, Settings, Spectrum};
use crate::waves::SeaState;

/// A restoring stiffness within this share of the natural one is zero, but for round-off.
const NO_STIFFNESS: f64 = 1e-6;

/// A mode lacks a restoring force if it has this share of a motion that nothing restores.
const TAKES_PART: f64 = 1e-3;

/// Every matrix is over all modes.
#[derive(Clone)]
pub(crate) struct Design {
    pub bodies: Arc<Bodies>,
    /// The bodies as the results describe them, with the mass properties of those that float.
    pub summaries: Vec<BodySummary>,
    /// M.
    pub mass: DMatrix<f64>,
    /// C, from buoyancy and weight.
    pub hydrostatic_stiffness: DMatrix<f64>,
    pub restraints: Restraints,
    pub constraints: Constraints,
    /// The motions that the constraints leave.
    pub free: FreeMotions,
    pub joints: Joints,
    /// Their springs, and the dampers that are given, are among the restraints.
    pub take_offs: Vec<TakeOff>,
    /// The turbine and the air of each of the bodies' chambers.
    pub turbines: Vec<settings::Chamber>,
    /// ρg.
    pub specific_weight: f64,
    pub scatter: Option<Scatter>,
    /// The share of critical damping that is asked for in each mode. Empty for none.
    pub damping_ratios: Vec<f64>,
    /// The damper on each body's own centre, in each mode, that those ratios stand for. It is empty
    /// until the added mass is known: see [`Self::with_ratio_damping`].
    pub ratio_damping: Vec<f64>,
    /// The matrix of those dampers. They stand for the water's viscosity, and are no restraint.
    pub viscous_damping: DMatrix<f64>,
    /// The stiffness of lifting the water of the bodies' tanks, which C leaves to the added mass.
    tank_stiffness: DMatrix<f64>,
    /// The coefficient of quadratic drag in each mode. Empty for none.
    pub drag: Vec<f64>,
    /// The edges that shed vortices in waves. Empty unless those are asked for.
    pub edges: Vec<Edge>,
    /// Whether an export needs the mean force that the bodies would have without vortices.
    pub exports_mean_force: bool,
    /// The amplitude of the regular waves in which drag and vortices are linearised, in m.
    pub amplitude: f64,
    /// The duration of each sea, in hours.
    pub duration: f64,
    seas: Arc<[Sea]>,
    spectra: Arc<[Spectrum]>,
    /// If the design stands for one of its seas alone, the variance of each mode's velocity in that
    /// sea's slow drift. Drag is linearised for that too.
    pub slow_speed_variances: Option<Vec<f64>>,
    /// Whether its anchor lines are at a sea's mean offset, and not as in regular waves.
    pub is_displaced: bool,
    pub gravity: f64,
    /// The natural unit of mass: the water's density times the bodies' unit of volume.
    pub unit_mass: f64,
    /// The natural unit of stiffness, and of force for each metre of wave amplitude.
    pub unit_stiffness: f64,
}

impl Design {
    /// The settings must be valid.
    pub fn new(bodies: &Arc<Bodies>, settings: &Settings, log: &mut Log) -> Result<Self> {
        let modes = &bodies.modes;
        if bodies.list.is_empty() && settings.has_restraints() {
            return Err(bad(NEEDS_A_BODY));
        }
        let names: Vec<String> = bodies.list.iter().map(|body| body.name.clone()).collect();
        check_names(&names, settings)?;
        let mut constraints = Constraints::default();
        for name in &settings.lock {
            for mode in modes_named("lock", name, bodies, settings)? {
                constraints.hold(modes, mode);
            }
        }
        let mut summaries = bodies.list.clone();
        let mut mass = DMatrix::zeros(modes.len(), modes.len());
        let mut hydrostatic_stiffness = mass.clone();
        for (body, summary) in summaries.iter_mut().enumerate() {
            let indices = modes.of_body(body);
            let given = settings.body_named(&summary.name);
            let Some(given_mass) = given.mass else {
                indices.into_iter().for_each(|mode| constraints.hold(modes, mode));
                continue;
            };
            let statics = &bodies.hydrostatics[body];
            let tanks: Vec<_> = bodies.tanks.iter().filter(|tank| tank.body == body).collect();
            let properties =
                mass::properties(summary, statics, &tanks, given_mass, &given, settings, log)?;
            let inertia = mass::matrix(&properties, bodies.coordinates, summary.centre.into());
            for (i, &row) in indices.iter().enumerate() {
                for (j, &column) in indices.iter().enumerate() {
                    mass[(row, column)] = inertia[(i, j)];
                    hydrostatic_stiffness[(row, column)] = properties.stiffness[i][j];
                }
            }
            summary.floating = Some(properties);
        }
        check_drag(settings, bodies)?;
        refuse_idle_settings(settings, &summaries)?;
        warn_of_unused_settings(settings, log);
        note_contacts(bodies, &summaries, log);

        let mut joints = Joints::new(settings, bodies, &summaries, &mut constraints, log)?;
        let free = constraints.free_motions(modes);
        let take_offs = TakeOff::all(settings, bodies, &joints, &free)?;
        bodies.chambers.iter().try_for_each(|chamber| chamber.check_roof(modes, &free))?;
        let mut restraints = Restraints::new(settings, bodies, &summaries, log)?;
        let mut statics = Statics::new(bodies, &summaries, &free, &restraints, settings);
        statics.share_with(&mut joints);
        let nearly_balanced = statics.report(bodies, &summaries, &constraints, settings, log);
        restraints.stiffness +=
            statics.stiffness_of_remainder(bodies, &nearly_balanced, &constraints);
        restraints.add_static_tensions(bodies, &statics.tensions);
        add_line_stiffness(&mut summaries, bodies, &restraints);
        restraints.add_devices(&joints, &take_offs);

        let mut tank_stiffness = DMatrix::zeros(modes.len(), modes.len());
        for tank in &bodies.tanks {
            let rise = tank.rise(bodies.coordinates, modes);
            tank_stiffness +=
                settings.density * settings.gravity * tank.area * &rise * rise.transpose();
        }
        let greatest_height =
            SeaState::all(settings).map(|sea| sea.parameters().hs).reduce(f64::max);
        let unit_mass = settings.density * bodies.unit_volume();
        let mut design = Self {
            bodies: Arc::clone(bodies),
            restraints,
            summaries,
            mass,
            hydrostatic_stiffness,
            free,
            constraints,
            joints,
            take_offs,
            turbines: settings.chambers.values().copied().collect(),
            specific_weight: settings.density * settings.gravity,
            scatter: settings.scatter.clone(),
            damping_ratios: Vec::new(),
            ratio_damping: Vec::new(),
            viscous_damping: DMatrix::zeros(modes.len(), modes.len()),
            tank_stiffness,
            drag: settings.drag.clone(),
            edges: if settings.vortices { bodies.edges.clone() } else { Vec::new() },
            exports_mean_force: settings.exports.contains(&Export::Wamit),
            amplitude: settings.amplitude.unwrap_or(greatest_height.map_or(1.0, |hs| 0.5 * hs)),
            duration: settings.sea_duration(),
            seas: settings.seas.as_slice().into(),
            spectra: settings.spectra.as_slice().into(),
            slow_speed_variances: None,
            is_displaced: false,
            gravity: settings.gravity,
            unit_mass,
            unit_stiffness: unit_mass * settings.gravity / bodies.length(),
        };
        design.damping_ratios = design.damping_ratios(settings)?;
        design.warn_if_unstable(log);
        Ok(design)
    }

    /// The same design, with the linear damping in each mode that its damping ratios stand for.
    pub fn with_ratio_damping(&self, damping: Vec<f64>) -> Self {
        let mut design = self.clone();
        for (mode, damping) in damping.iter().enumerate() {
            let row = self.bodies.own_motion(mode);
            design.viscous_damping += *damping * &row * row.transpose();
        }
        Self { ratio_damping: damping, ..design }
    }

    /// The same design in one sea alone, as yet without slow drift.
    pub fn alone_in(&self, sea: SeaState) -> Self {
        let (seas, spectra) = match sea {
            SeaState::Jonswap(sea) => ([sea].into(), [].into()),
            SeaState::Measured(spectrum) => ([].into(), [spectrum.clone()].into()),
        };
        let slow_speed_variances = Some(vec![0.0; self.bodies.modes.len()]);
        Self { seas, spectra, slow_speed_variances, ..self.clone() }
    }

    /// The same design, with these dampings for the take-offs that ask for their best.
    pub fn with_take_off_damping(&self, dampings: impl Iterator<Item = f64>) -> Self {
        let mut design = self.clone();
        for (take_off, damping) in design.take_offs.iter_mut().zip(dampings) {
            if take_off.damping.is_none() {
                take_off.damping = Some(damping);
                design.restraints.damping +=
                    damping * &take_off.stroke * take_off.stroke.transpose();
            }
        }
        design
    }

    pub fn any_floats(&self) -> bool {
        self.summaries.iter().any(|body| body.floating.is_some())
    }

    /// Each anchor line in calm water, by its name.
    pub fn lines_at_rest(&self) -> BTreeMap<String, LineAtRest> {
        let mut lines = BTreeMap::new();
        for line in &self.restraints.lines {
            let Some(anchorage) = &line.anchorage else { continue };
            let pull = anchorage.state(line.fairlead).pull;
            let at_rest = LineAtRest {
                tension: pull.tension(),
                pull: [pull.horizontal, pull.vertical],
                on_bed: pull.on_bed,
            };
            lines.insert(anchorage.name.clone(), at_rest);
        }
        lines
    }

    /// Whether there is a `floating` load case: a body floats, or a turbine is at work.
    pub fn responds(&self) -> bool {
        self.any_floats() || !self.turbines.is_empty()
    }

    /// Whether a take-off's damping is chosen for each wave and each sea.
    pub fn has_best_damping(&self) -> bool {
        self.take_offs.iter().any(|take_off| take_off.damping.is_none())
    }

    pub fn sheds_vortices(&self) -> bool {
        !self.edges.is_empty()
    }

    /// Whether the response grows in proportion to the waves.
    pub fn is_linear(&self) -> bool {
        self.drag.is_empty() && !self.sheds_vortices() && !self.is_displaced
    }

    /// Each joint in calm water, by its name.
    pub fn joints_at_rest(&self) -> BTreeMap<String, JointAtRest> {
        let joints = self.joints.list.iter();
        joints
            .map(|it| (it.name.clone(), JointAtRest { static_load: it.static_load.into() }))
            .collect()
    }

    /// The seas, in the order of the results.
    pub fn seas(&self) -> impl Iterator<Item = SeaState<'_>> + Clone {
        SeaState::each(&self.seas, &self.spectra)
    }

    pub fn has_seas(&self) -> bool {
        self.seas().next().is_some()
    }

    /// Whether it has a sea or a scatter table, which need a range of frequencies.
    pub fn integrates_a_spectrum(&self) -> bool {
        self.has_seas() || self.scatter.is_some()
    }

    /// C + C_extra.
    pub fn stiffness(&self) -> DMatrix<f64> {
        &self.hydrostatic_stiffness + &self.restraints.stiffness
    }

    /// The stiffness that a slow motion meets, in which tanks lift their water.
    pub fn restoring(&self) -> DMatrix<f64> {
        self.stiffness() + &self.tank_stiffness
    }

    /// The free motions of one body, with all others held and no joint to a floating one.
    pub fn free_motions_of(&self, body: usize) -> FreeMotions {
        let modes = &self.bodies.modes;
        let mut constraints = self.constraints.unlinked();
        for other in (0..modes.len()).filter(|&other| modes[other].body != body) {
            constraints.hold(modes, other);
        }
        constraints.free_motions(modes)
    }

    /// Whether a spring joins this body to a free motion of another.
    pub fn is_joined_to_another(&self, body: usize) -> bool {
        let modes = &self.bodies.modes;
        let mut others =
            (0..modes.len()).filter(|&it| modes[it].body != body && self.free.moves(it));
        others.any(|other| {
            modes.of_body(body).iter().any(|&mode| self.restraints.stiffness[(mode, other)] != 0.0)
        })
    }

    /// Whether every motion of a body's own centre in this mode meets a restoring force.
    fn is_restored(&self, mode: usize) -> bool {
        let free = self.free_motions_of(self.bodies.modes[mode].body);
        let eigen = free.reduced(&self.restoring()).symmetric_part().symmetric_eigen();
        let own_displacements = self.bodies.own_displacements() * &free.basis;
        let mut shapes = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
        shapes.all(|(shape, &stiffness)| {
            let displacements = &own_displacements * shape;
            let share = displacements[mode].abs() / displacements.amax();
            let least = NO_STIFFNESS * self.unit_stiffness;
            // A body that would capsize gets a warning of its own, and keeps its other modes.
            stiffness > least || share < if stiffness < -least { 1.0 } else { TAKES_PART }
        })
    }

    fn damping_ratios(&self, settings: &Settings) -> Result<Vec<f64>> {
        if settings.damping_ratio.is_empty() {
            return Ok(Vec::new());
        }
        let modes = &self.bodies.modes;
        let mut ratios = vec![0.0; modes.len()];
        // A value for one body overrides that for every body.
        let mut given: Vec<_> = settings.damping_ratio.iter().collect();
        given.sort_by_key(|(name, _)| name.contains('.'));
        for (name, &ratio) in given {
            let mut named = modes_named("give a damping ratio to", name, &self.bodies, settings)?;
            named.retain(|&mode| self.free.moves(mode));
            if named.is_empty() {
                return Err(bad(format!(
                    "{name} is locked or held, so it has no critical damping; free it, or leave its damping ratio out"
                )));
            }
            for mode in named {
                if ratio > 0.0 && !self.is_restored(mode) {
                    return Err(bad(format!(
                        "{} has no restoring force, so it has no critical damping; give it --stiffness or a --mooring, or give its damping with --damping",
                        modes[mode].name
                    )));
                }
                ratios[mode] = ratio;
            }
        }
        Ok(ratios)
    }

    /// The bodies would capsize if the symmetric part of the stiffness has a negative eigenvalue.
    fn warn_if_unstable(&self, log: &mut Log) {
        if self.free.modes.is_empty() {
            return;
        }
        let eigen = self.free.reduced(&self.restoring()).symmetric_part().symmetric_eigen();
        let (lowest, eigenvalue) = eigen.eigenvalues.argmin();
        if eigenvalue < -NO_STIFFNESS * self.unit_stiffness {
            let mode = self.free.modes[eigen.eigenvectors.column(lowest).iamax()];
            log.warn("unstable-body", format!(
                "the restoring force in {} is negative, so the body would not stay as it is drawn; lower the centre of gravity or add stiffness",
                self.bodies.modes[mode].name
            ));
        }
    }
}

/// The indices of the modes that `roll` or `body_2.roll` stands for. `action` says what was to be
/// done to them.
fn modes_named(
    action: &str,
    name: &str,
    bodies: &Bodies,
    settings: &Settings,
) -> Result<Vec<usize>> {
    let named = bodies.modes_called(name);
    if named.is_empty() {
        let [first, second, third] = Motion::ALL.map(|it| it.name(settings.axisymmetric));
        let names: Vec<&str> = bodies.list.iter().map(|body| &*body.name).collect();
        return Err(bad(format!(
            "cannot {action} `{name}`; give {first}, {second} or {third}, alone or after a body's name and a dot (the mesh has: {})",
            names.join(", ")
        )));
    }
    Ok(named)
}

/// Gives each body that has anchor lines their stiffness, as the results list it.
fn add_line_stiffness(summaries: &mut [BodySummary], bodies: &Bodies, restraints: &Restraints) {
    for line in restraints.lines.iter().filter(|line| line.anchorage.is_some()) {
        let Some(properties) = &mut summaries[line.body].floating else { continue };
        let modes = bodies.modes.of_body(line.body);
        let stiffness = bodies.stiffness_in_modes(line.body, &line.load);
        properties.line_stiffness.resize(modes.len(), vec![0.0; modes.len()]);
        for (row, i) in properties.line_stiffness.iter_mut().zip(modes) {
            for (entry, j) in row.iter_mut().zip(modes) {
                *entry += stiffness[(i, j)];
            }
        }
    }
}

fn check_drag(settings: &Settings, bodies: &Bodies) -> Result<()> {
    let count = bodies.modes.len();
    if !settings.drag.is_empty() && settings.drag.len() != count {
        let order = bodies.modes.names().join(", ");
        return Err(bad(format!("drag must have {count} entries, in the order {order}")));
    }
    Ok(())
}

fn refuse_idle_settings(settings: &Settings, summaries: &[BodySummary]) -> Result<()> {
    let describes_mass = |body: &Body| body.cog.is_some() || body.gyration.is_some();
    let held: Vec<&BodySummary> = summaries.iter().filter(|it| it.floating.is_none()).collect();
    let none_floats = held.len() == summaries.len();
    if (none_floats && (settings.has_restraints() || describes_mass(&settings.body)))
        || held.iter().any(|body| settings.bodies.get(&body.name).is_some_and(describes_mass))
    {
        return Err(bad(
            "cog, gyration, lock, stiffness, damping, drag, lines, joints, take-offs and forces are for a floating body; give its mass too, such as `--mass auto`",
        ));
    }
    if settings.scatter.is_some() && !settings.absorbs_power() {
        return Err(bad(
            "--scatter gives the mean power, and nothing takes any; give a --pto, a --chamber or a --damping",
        ));
    }
    if settings.spreading.is_some() && !settings.has_seas() && settings.scatter.is_none() {
        return Err(bad(
            "--spreading is for irregular seas; give a --sea or a --spectrum, or leave it out",
        ));
    }
    Ok(())
}

/// The loads on a floating body that touches another solid rest on what is assumed of the hidden faces.
fn note_contacts(bodies: &Bodies, summaries: &[BodySummary], log: &mut Log) {
    for (body, summary) in summaries.iter().enumerate() {
        if summary.floating.is_none() || !bodies.contacts.touches(body) {
            continue;
        }
        let name = &summary.name;
        if bodies
            .contacts
            .list
            .iter()
            .any(|contact| contact.body == body && contact.other.is_none())
        {
            log.warn("body-sealed", format!(
                "{name} moves against the bed or a wall, so its hull is taken to go on through a seal there, with a dry base; the loads across that base, and on a flush seal the drift too, hold only for that. If water gets in behind it, mesh the gap"
            ));
        } else {
            log.note("gap-assumed", format!(
                "{name} touches another body or a pile, which is solved as the limit of a narrow gap. The water in a gap pushes on both its sides, so horizontal loads and moments reach that limit only as sums, such as the drift"
            ));
        }
    }
}

fn warn_of_unused_settings(settings: &Settings, log: &mut Log) {
    if settings.amplitude.is_some() && !settings.depends_on_amplitude() {
        log.warn("setting-unused", "--amplitude only sets the waves in which --drag and --vortices are linearised, and neither is given; the results are per metre of amplitude");
    }
    if settings.duration.is_some() && !settings.has_seas() {
        log.warn(
            "setting-unused",
            "--duration is that of an irregular sea, and there is no --sea or --spectrum",
        );
    }
}
