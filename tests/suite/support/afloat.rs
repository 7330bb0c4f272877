//! Floating bodies of each kind.

use xfem::results::Results;
use xfem::{Mass, Mooring, Settings};

use crate::support::scenes::twins;
use crate::support::sketch::Sketch;

/// The kinds of problem on which every result must hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    Section,
    HalfModel,
    Oblique,
    Twins,
    Revolution,
}

pub const SCENES: [Scene; 5] =
    [Scene::Section, Scene::HalfModel, Scene::Oblique, Scene::Twins, Scene::Revolution];

impl Scene {
    /// Afloat, at order 3.
    pub fn try_with(self, change: impl FnOnce(&mut Settings)) -> xfem::Result<Results> {
        let sketch = match self {
            Self::Section | Self::Oblique => Sketch::barge(),
            Self::HalfModel => Sketch::barge().half(),
            Self::Twins => twins("body_1", "body_2"),
            Self::Revolution => Sketch::barge().half().rename("symmetry", "axis"),
        };
        sketch.try_with(|settings| {
            settings.order = Some(3);
            settings.axisymmetric = self == Self::Revolution;
            settings.headings = if self == Self::Oblique { vec![35.0] } else { Vec::new() };
            let names: &[_] = if self == Self::Twins {
                &[("body_1", -1.5), ("body_2", 1.5)]
            } else {
                &[("body", 0.0)]
            };
            for &(name, x) in names {
                let body = settings.bodies.entry(name.into()).or_default();
                (body.centre, body.cog) = (Some([x, 0.0]), Some([x, -0.6]));
                (body.mass, body.gyration) = (Some(Mass::Auto), Some(0.6));
            }
            change(settings);
        })
    }

    #[track_caller]
    pub fn solve(self, change: impl FnOnce(&mut Settings)) -> Results {
        self.try_with(change).unwrap()
    }

    pub fn modes(self) -> usize {
        if self == Self::Twins { 6 } else { 3 }
    }

    pub fn rotation(self) -> &'static str {
        if self == Self::Revolution { "pitch" } else { "roll" }
    }

    /// Two lines from the bilges of the last body.
    pub fn moorings(self) -> Vec<Mooring> {
        let (body, [left, right]) = match self {
            Self::Twins => (Some("body_2".to_owned()), [1.0, 2.0]),
            _ => (None, [-1.0, 1.0]),
        };
        let mut lines =
            [Mooring::new([left, -1.0], 210.0, 3e3), Mooring::new([right, -1.0], -20.0, 2e3)];
        lines.iter_mut().for_each(|line| line.body = body.clone());
        lines.into()
    }
}
