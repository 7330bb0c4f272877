//! Where `--equilibrium` finds a body to lie, and the settings that move with it.

use nalgebra::{Isometry2, Point2, Vector2};

use super::validate::bad;
use super::{Mass, Settings};
use crate::diagnostics::Result;

/// The group of a drawn mesh that is the bed. Its part does not move with the body.
const BED: &str = "bottom";

/// The displacement of a body from where it was drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    /// The body's centre, as drawn.
    pub centre: [f64; 2],
    /// The sway, the heave from still water and the anticlockwise heel of that centre.
    pub motion: [f64; 3],
    /// A body of revolution stays on the axis, so its surge moves the anchors the other way.
    pub stays_on_axis: bool,
}

/// A body in balance, with the mass properties for which that was found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rest {
    pub pose: Pose,
    pub mass: f64,
    /// As drawn.
    pub cog: [f64; 2],
}

impl Pose {
    /// From the drawing to the mesh.
    pub fn placement(&self) -> Isometry2<f64> {
        let [sway, heave, heel] = self.motion;
        let turn = Isometry2::rotation(heel);
        let centre = Vector2::from(self.centre);
        let shift = Vector2::new(sway - self.axis(), heave);
        Isometry2::new(centre + shift - turn * centre, heel)
    }

    /// The x, among the anchors, of the mesh's x = 0.
    pub fn axis(&self) -> f64 {
        if self.stays_on_axis { self.motion[0] } else { 0.0 }
    }

    /// Where a point of the drawing lies in the mesh.
    pub fn moved(&self, point: [f64; 2]) -> [f64; 2] {
        (self.placement() * Point2::from(point)).into()
    }

    /// Where the centre lies in the mesh, without the round-off that would hide a zero.
    fn moved_centre(&self) -> [f64; 2] {
        let noise = 1e-9 * Vector2::from(self.centre).norm();
        self.moved(self.centre).map(|it| if it.abs() > noise { it } else { 0.0 })
    }

    /// Where a point of the mesh was drawn.
    pub fn drawn(&self, point: [f64; 2]) -> [f64; 2] {
        self.placement().inverse_transform_point(&point.into()).into()
    }
}

impl Settings {
    /// The height of still water above the level from which the depth and the anchors are given.
    pub(crate) fn tide_height(&self) -> f64 {
        self.tide.unwrap_or(0.0)
    }

    /// The settings with each point of the body where it lies in a pose, and the anchors measured from
    /// still water.
    pub(crate) fn in_pose(&self, pose: Pose) -> Self {
        let mut settings = Self { pose: Some(pose), ..self.clone() };
        let parts = settings.parts.iter_mut().filter(|(name, _)| *name != BED);
        let points = (parts.map(|(_, centre)| centre))
            .chain(settings.moorings.iter_mut().map(|line| &mut line.fairlead))
            .chain(settings.lines.iter_mut().map(|line| &mut line.fairlead))
            .chain(settings.forces.iter_mut().map(|force| &mut force.point));
        for point in points {
            *point = pose.moved(*point);
        }
        for line in &mut settings.lines {
            line.anchor[1] -= self.tide_height();
        }
        settings
    }

    /// As [`Self::in_pose`], with the body's centre and mass properties too.
    pub(crate) fn at_rest(&self, Rest { pose, mass, cog }: Rest) -> Self {
        let mut settings = self.in_pose(pose);
        for body in settings.bodies.values_mut().chain([&mut settings.body]) {
            body.centre = Some(pose.moved_centre());
            body.mass = Some(Mass::Given(mass));
            body.cog = Some(pose.moved(cog));
        }
        settings
    }

    /// Refuses `equilibrium` with what it does not take, and what needs it without it.
    pub(crate) fn check_equilibrium(&self) -> Result<()> {
        if self.tide.is_some() && !self.equilibrium {
            return Err(bad(
                "--tide moves the body on its lines, so it needs --equilibrium; without that, give the depth and the anchors from the level of that tide",
            ));
        }
        if self.equilibrium && !self.joints.is_empty() {
            return Err(bad(
                "--equilibrium finds the balance of one body without joints; leave it out, and draw the bodies where they balance",
            ));
        }
        Ok(())
    }
}
