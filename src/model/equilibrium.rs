//! The draft, heel and offset at which one body balances its weight, its lines and the steady forces.
//!
//! Buoyancy is that of the whole hull, cut at still water wherever it has moved to. Springs are linear,
//! and relaxed with the body as drawn at the tide's zero. The coordinates of the search are the
//! displacement of a pivot, and the heel times the hull's size.

use nalgebra::{DMatrix, DVector, Isometry2, Matrix2, Matrix3, Rotation2};

use super::anchor_lines::Anchorage;
use super::balance::{BalanceSearch, Loading};
use super::hydrostatics::{Hydrostatics, OutlinePoint};
use super::point_load::{PointLoad, towards_anchor};
use crate::diagnostics::{Error, Log, Result, figures, place, short};
use crate::element::Point;
use crate::equation::{Coordinates, Vector3};
use crate::mesh::Bounds;
use crate::modes::Motion;
use crate::settings::validate::bad;
use crate::settings::{Mass, Mooring, Pose, Rest, Settings};

/// The longest step of the search, in radians and as a share of the hull's size.
const LONGEST_STEP: f64 = 0.1;

/// In sway a step may also be this share of the longest line.
const STEP_ALONG_LINES: f64 = 0.02;

/// A body that heels by more than this many degrees has capsized.
const CAPSIZED: f64 = 80.0;

/// A body of revolution counts as upright if it would heel by less than this many radians.
const UPRIGHT: f64 = 2e-3;

/// In deep water a body has sunk once it is this many times its size below its anchors.
const SUNK: f64 = 20.0;

/// A motion below this share of the hull's size is round-off.
const ROUND_OFF: f64 = 1e-10;

/// An open hull may have its top this share of its size under water, as one that ends there may.
const AWASH: f64 = 5e-7;

/// The balance is sought about no more than this many default centres.
const MOST_CENTRES: usize = 30;

/// The name of the one body of a stock shape or of offsets.
const BODY: &str = "body";

/// A hull with its part above the water. A placement takes its drawing to the water.
pub(crate) trait WholeHull {
    /// The Gauss points of its outline below y = 0.
    fn wetted(&self, placement: &Isometry2<f64>) -> Vec<OutlinePoint>;

    /// The box round the whole of it.
    fn extent(&self, placement: &Isometry2<f64>) -> Bounds;

    /// The lowest point at which its outline is open, if it is.
    fn lowest_opening(&self, placement: &Isometry2<f64>) -> Option<Point>;
}

/// Where a hull comes to rest, in water that has this depth at the tide. The settings must be valid.
pub(crate) fn find_rest(
    hull: &dyn WholeHull,
    settings: &Settings,
    depth: f64,
    log: &mut Log,
) -> Result<Rest> {
    let mut body = LoadedHull::new(hull, settings, depth, log)?;
    // A fairlead below the bed is that of a body that grounds, which has a message of its own.
    for (anchorage, fairlead) in body.lines.iter().filter(|(_, at)| at.y > -depth) {
        anchorage.check_height(*fairlead)?;
    }
    let longest_line = settings.lines.iter().map(|line| line.length).fold(0.0, f64::max);
    let mut longest_steps = Vector3::repeat(LONGEST_STEP * body.size);
    longest_steps.x = longest_steps.x.max(STEP_ALONG_LINES * longest_line);
    let search = BalanceSearch {
        longest_steps: DVector::from_iterator(
            body.free.len(),
            body.free.iter().map(|&axis| longest_steps[axis]),
        ),
        stiffness: body.buoyancy_as_drawn / body.size,
    };
    let mut pose = body.pose(&DVector::zeros(body.free.len()));
    // The default centre is the body's own at rest, and locks and springs act there in turn.
    for _ in 0..MOST_CENTRES {
        let found = search.run(|at| body.loading(at), |at| body.is_lost(body.pose(at)));
        let (Ok(coordinates) | Err(coordinates)) = &found;
        pose = body.pose(coordinates);
        body.check(pose, found.is_ok())?;
        let centre = Point::from(pose.drawn(body.own_centre(&pose.placement()).into()));
        let has_settled = (centre - body.centre).norm() < ROUND_OFF * body.size;
        if has_settled || settings.body_named(BODY).centre.is_some() {
            break;
        }
        body.centre = centre;
    }

    let units = [body.size, body.size, 1.0];
    let significant = |axis: usize| pose.motion[axis].abs() > ROUND_OFF * units[axis];
    let motion = [0, 1, 2].map(|axis| if significant(axis) { pose.motion[axis] } else { 0.0 });
    Ok(Rest { pose: Pose { motion, ..pose }, mass: body.mass, cog: body.cog.into() })
}

/// The tension of a linear spring whose fairlead was drawn at this point.
pub(super) fn spring_tension(spring: &Mooring, drawn: [f64; 2], pose: Pose, tide: f64) -> f64 {
    let displacement =
        Point::from(pose.moved(drawn)) - Point::from(drawn) + Point::new(pose.axis(), tide);
    -spring.stiffness * towards_anchor(spring).dot(&displacement)
}

/// The load of `--stiffness` in each mode.
pub(super) fn load_of_stiffness(settings: &Settings, pose: Pose) -> Vector3 {
    -given_stiffness(settings)
        * (Vector3::from(pose.motion) + settings.tide_height() * Vector3::y())
}

/// The middle of the waterplane, or the centre of buoyancy of a submerged hull of this size.
fn own_centre(statics: &Hydrostatics, size: f64) -> Point {
    let centre = match statics.waterplane > 0.0 {
        true => Point::new(statics.waterplane_moment / statics.waterplane, 0.0),
        false => statics.centre_of_buoyancy.unwrap_or_default(),
    };
    centre.map(|it| if it.abs() > ROUND_OFF * size { it } else { 0.0 })
}

/// A matrix of another shape is refused with the design.
fn given_stiffness(settings: &Settings) -> Matrix3<f64> {
    let entry = |i: usize, j: usize| settings.stiffness.get(i)?.get(j).copied();
    Matrix3::from_fn(|i, j| entry(i, j).unwrap_or(0.0))
}

/// A hull with all that loads it. Its points are as drawn.
struct LoadedHull<'a> {
    hull: &'a dyn WholeHull,
    settings: &'a Settings,
    coordinates: Coordinates,
    depth: f64,
    /// The greater of the width and the height of the wetted hull.
    size: f64,
    buoyancy_as_drawn: f64,
    mass: f64,
    cog: Point,
    centre: Point,
    /// Whether each of sway, heave and roll is locked.
    is_locked: [bool; 3],
    /// Those of the three that the search may change.
    free: Vec<usize>,
    /// Each anchor line, with its fairlead.
    lines: Vec<(Anchorage, Point)>,
}

impl<'a> LoadedHull<'a> {
    fn new(
        hull: &'a dyn WholeHull,
        settings: &'a Settings,
        depth: f64,
        log: &mut Log,
    ) -> Result<Self> {
        let coordinates = Coordinates::of(settings);
        let wetted = hull.wetted(&Isometry2::identity());
        let drawn = Hydrostatics::of_outline(&wetted, &[], coordinates, Point::zeros());
        let given = settings.body_named(BODY);
        let mass = match given.mass {
            Some(Mass::Given(mass)) => mass,
            Some(Mass::Auto) => settings.density * drawn.volume,
            None => return Err(bad("--equilibrium is for a floating body; give its --mass")),
        };
        let Some(centre_of_buoyancy) = drawn.centre_of_buoyancy else {
            return Err(bad("--equilibrium needs a hull that displaces water; leave it out"));
        };
        if given.cog.is_none() {
            log.note("cog-assumed", format!(
                "the centre of gravity is taken at {}, the centre of buoyancy of the hull as drawn; give --cog to choose it",
                place(centre_of_buoyancy.x, centre_of_buoyancy.y)
            ));
        }
        let cog = given.cog.map_or(centre_of_buoyancy, Point::from);
        let size = Bounds::of(wetted.iter().map(|point| point.position)).size();
        let centre = given.centre.map_or(own_centre(&drawn, size), Point::from);

        let is_locked = Motion::ALL.map(|motion| {
            let name = motion.name(settings.axisymmetric);
            let names = [name.to_owned(), format!("{BODY}.{name}")];
            settings.lock.iter().any(|lock| names.contains(&lock.trim().to_lowercase()))
        });
        let movable = if settings.axisymmetric { 0..2 } else { 0..3 };
        let mut lines = Vec::new();
        for copy in settings.line_copies() {
            let (mut anchorage, fairlead) = Anchorage::new(&copy, settings);
            anchorage.anchor.y -= settings.tide_height();
            lines.push((anchorage, fairlead));
        }
        Ok(Self {
            hull,
            settings,
            coordinates,
            depth,
            size,
            buoyancy_as_drawn: settings.density * settings.gravity * drawn.volume,
            mass,
            cog,
            centre,
            is_locked,
            free: movable.filter(|&axis| !is_locked[axis]).collect(),
            lines,
        })
    }

    /// The centre if a translation is locked. Otherwise it is the centre of gravity, which then keeps
    /// its x if nothing pushes it.
    fn pivot(&self) -> Point {
        if self.is_locked[0] || self.is_locked[1] { self.centre } else { self.cog }
    }

    fn own_centre(&self, placement: &Isometry2<f64>) -> Point {
        let wetted = self.hull.wetted(placement);
        own_centre(
            &Hydrostatics::of_outline(&wetted, &[], self.coordinates, Point::zeros()),
            self.size,
        )
    }

    fn pose(&self, coordinates: &DVector<f64>) -> Pose {
        // A body that is held in heave does not rise with the tide.
        let mut of_pivot = Vector3::zeros();
        of_pivot.y = if self.is_locked[1] { -self.settings.tide_height() } else { 0.0 };
        for (&axis, &coordinate) in self.free.iter().zip(coordinates) {
            of_pivot[axis] = coordinate;
        }
        let heel = of_pivot.z / self.size;
        let arm = self.centre - self.pivot();
        let shift = of_pivot.xy() + (Rotation2::new(heel) * arm - arm);
        Pose {
            centre: self.centre.into(),
            motion: [shift.x, shift.y, heel],
            stays_on_axis: self.settings.axisymmetric,
        }
    }

    /// Where a fairlead lies among the anchors.
    fn fairlead(pose: Pose, drawn: Point) -> Point {
        Point::from(pose.moved(drawn.into())) + pose.axis() * Point::x()
    }

    /// The force with its anticlockwise moment about the pivot, and their stiffness.
    fn load_and_stiffness(&self, pose: Pose) -> (Vector3, Matrix3<f64>) {
        let settings = self.settings;
        let pivot = Point::from(pose.moved(self.pivot().into()));
        let arm = |drawn: Point| Point::from(pose.moved(drawn.into())) - pivot;
        let weight = -self.mass * settings.gravity * Point::y();
        let mut point_loads = vec![PointLoad::steady(arm(self.cog), weight)];
        for force in &settings.forces {
            point_loads.push(PointLoad::steady(arm(force.point.into()), force.force.into()));
        }
        for (anchorage, drawn) in &self.lines {
            let state = anchorage.state(Self::fairlead(pose, *drawn));
            let (force, stiffness) = (state.force, state.stiffness);
            point_loads.push(PointLoad { arm: arm(*drawn), force, stiffness });
        }
        for spring in &settings.moorings {
            let direction = towards_anchor(spring);
            let tension = spring_tension(spring, spring.fairlead, pose, settings.tide_height());
            let stiffness: Matrix2<f64> = spring.stiffness * direction * direction.transpose();
            let arm = arm(spring.fairlead.into());
            point_loads.push(PointLoad { arm, force: tension * direction, stiffness });
        }

        let wetted = self.hull.wetted(&pose.placement());
        let buoyancy = Hydrostatics::of_outline(&wetted, &[], self.coordinates, pivot);
        let specific_weight = settings.density * settings.gravity;
        // Buoyancy stays upright as the body turns, so of its forces only the vertical one changes.
        let mut load = specific_weight * buoyancy.force;
        let mut stiffness = specific_weight * buoyancy.stiffness;
        load.x = 0.0;
        stiffness.row_mut(0).fill(0.0);
        stiffness.column_mut(0).fill(0.0);
        for point_load in &point_loads {
            load += point_load.load();
            stiffness += point_load.body_stiffness();
        }
        let mut to_centre = Matrix3::identity();
        let at_centre = PointLoad::steady(arm(self.centre), Point::zeros());
        to_centre.fixed_rows_mut::<2>(0).copy_from(&at_centre.displacement());
        to_centre.m33 = self.coordinates.sense_of_rotation();
        load += to_centre.tr_mul(&load_of_stiffness(settings, pose));
        stiffness += to_centre.tr_mul(&(given_stiffness(settings) * to_centre));
        (load, stiffness)
    }

    fn loading(&self, coordinates: &DVector<f64>) -> Loading {
        let (load, stiffness) = self.load_and_stiffness(self.pose(coordinates));
        let per_coordinate = Vector3::new(1.0, 1.0, 1.0 / self.size);
        let free = &self.free;
        Loading {
            load: DVector::from_fn(free.len(), |i, _| load[free[i]] * per_coordinate[free[i]]),
            stiffness: DMatrix::from_fn(free.len(), free.len(), |i, j| {
                stiffness[(free[i], free[j])] * per_coordinate[free[i]] * per_coordinate[free[j]]
            }),
        }
    }

    fn has_capsized(pose: Pose) -> bool {
        pose.motion[2].to_degrees().abs() > CAPSIZED
    }

    fn has_sunk(&self, pose: Pose) -> bool {
        let anchors = self.lines.iter().map(|(anchorage, _)| anchorage.anchor.y);
        self.hull.extent(&pose.placement()).high.y < anchors.fold(0.0, f64::min) - SUNK * self.size
    }

    fn is_lost(&self, pose: Pose) -> bool {
        let Bounds { low, .. } = self.hull.extent(&pose.placement());
        let has_left_the_water = low.y > self.size;
        let is_in_the_bed = low.y < -self.depth - self.size;
        Self::has_capsized(pose) || self.has_sunk(pose) || has_left_the_water || is_in_the_bed
    }

    /// Refuses a pose in which the body does not float. The search may have ended without a balance.
    fn check(&self, pose: Pose, is_balanced: bool) -> Result<()> {
        for (anchorage, drawn) in &self.lines {
            let fairlead = Self::fairlead(pose, *drawn);
            if fairlead.y > anchorage.anchor.y {
                anchorage.check_reach(fairlead, self.buoyancy_as_drawn)?;
            }
        }
        let placement = pose.placement();
        let Bounds { low, high } = self.hull.extent(&placement);
        let opening = self.hull.lowest_opening(&placement);
        let heel = figures(pose.motion[2].to_degrees());
        if Self::has_capsized(pose) {
            return Err(Error::new(
                "body-capsizes",
                format!(
                    "the body heels past {CAPSIZED}° and finds no balance; lower its centre of gravity, bring it nearer the middle, or lessen the forces that heel it"
                ),
            ));
        }
        if high.y < 0.0 && (!is_balanced || low.y <= -self.depth) && !self.is_locked[1] {
            let wetted = self.hull.wetted(&placement);
            let whole = Hydrostatics::of_outline(&wetted, &[], self.coordinates, Point::zeros());
            let unit = if self.settings.axisymmetric { "kg" } else { "kg/m" };
            return Err(Error::new(
                "body-sinks",
                format!(
                    "the body sinks: its whole hull displaces {} {unit}, which does not carry its mass of {} {unit} with the pull of its lines and forces; lighten it, or draw a higher hull",
                    figures(self.settings.density * whole.volume),
                    figures(self.mass)
                ),
            ));
        }
        if low.y <= -self.depth {
            return Err(Error::new(
                "body-grounds",
                format!(
                    "the body grounds: it needs a draft of {}{} m, and the water is {} m deep; lighten it, or give a greater depth or tide",
                    if is_balanced { "" } else { "more than " },
                    figures(-low.y),
                    short(self.depth.max(0.0))
                ),
            ));
        }
        if low.y >= -ROUND_OFF * self.size {
            let message = "the body has nothing left under water; give it more mass, or lessen the forces that lift it";
            return Err(Error::new("no-equilibrium", message));
        }
        if !is_balanced {
            let message = "the body drifts away, since nothing holds it against the steady forces; give it a --line or a --mooring that leads the other way, or --lock it";
            return Err(Error::new("no-equilibrium", message));
        }
        if let Some(opening) = opening.filter(|it| it.y < -AWASH * self.size) {
            return Err(Error::new(
                "body-sinks",
                format!(
                    "at a draft of {} m and a heel of {heel}° the top of the hull is {} m under water, so the body is swamped; lighten it, add offsets higher up, or close the deck by repeating the first point",
                    figures(-low.y),
                    figures(-opening.y)
                ),
            ));
        }
        self.check_upright(pose)
    }

    /// A heeled body is no body of revolution.
    fn check_upright(&self, pose: Pose) -> Result<()> {
        if !self.settings.axisymmetric || self.is_locked[2] {
            return Ok(());
        }
        let (load, stiffness) = self.load_and_stiffness(pose);
        // A body that is free to surge does so as it heels.
        let is_held = !self.is_locked[0] && stiffness.m11 > 0.0;
        let restoring =
            stiffness.m33 - if is_held { stiffness.m13.powi(2) / stiffness.m11 } else { 0.0 };
        let noise = ROUND_OFF * self.buoyancy_as_drawn * self.size;
        if restoring < -noise {
            let message = "the body is not stable upright, and heeled it is no body of revolution; lower its centre of gravity";
            return Err(Error::new("body-capsizes", message));
        }
        if load.z.abs() > UPRIGHT * restoring + noise {
            let push: f64 = self.settings.forces.iter().map(|it| it.force[0]).sum();
            let cure = match load.z / push {
                rise if rise.is_finite() => format!(
                    "apply the steady force {} m {}, where it leaves the body upright",
                    figures(rise.abs()),
                    if rise > 0.0 { "higher" } else { "lower" }
                ),
                _ => "spread the lines evenly round it".into(),
            };
            let message = format!(
                "the lines and forces would heel the body by about {}°, and it would then be no body of revolution; {cure}, or give `--lock pitch` if something holds it",
                figures((load.z / restoring).abs().to_degrees().min(90.0))
            );
            return Err(Error::new("no-equilibrium", message));
        }
        Ok(())
    }
}
