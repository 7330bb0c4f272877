//! How the meshed plane stands for the water in space: the measure, the rigid motions, and the
//! flux of momentum.
//!
//! A vector field of harmonic n is given by three components (a_x, a_y, a_z). About an axis it is
//! (a_x cos nθ, a_y cos nθ, −a_z sin nθ) in the radial, the upward and the azimuthal direction.
//! Along a section a_z is the component along the body, and the harmonic is always 0.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::Matrix3;

use crate::element::Point;
use crate::modes::Mode;
use crate::settings::Settings;

pub(crate) type Vector3 = nalgebra::Vector3<f64>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coordinates {
    /// A section of a long body. Integrals are per unit length.
    Cartesian,
    /// The meridian half plane of a body of revolution: x is the radius.
    Cylindrical,
}

impl Coordinates {
    pub fn of(settings: &Settings) -> Self {
        if settings.axisymmetric { Self::Cylindrical } else { Self::Cartesian }
    }

    /// The weight w of areas and lengths in the plane.
    #[inline]
    pub fn measure(self, at: Point) -> f64 {
        match self {
            Self::Cartesian => 1.0,
            Self::Cylindrical => at.x,
        }
    }

    /// The displacement in each of a body's three modes, at this arm from its centre: sway, heave
    /// and roll, or surge, heave and pitch.
    #[inline]
    pub fn rigid_motions(self, arm: Point) -> [Vector3; 3] {
        match self {
            Self::Cartesian => [Vector3::x(), Vector3::y(), Vector3::new(-arm.y, arm.x, 0.0)],
            Self::Cylindrical => {
                [Vector3::new(1.0, 0.0, 1.0), Vector3::y(), Vector3::new(arm.y, -arm.x, arm.y)]
            }
        }
    }

    /// The harmonic of each of those modes.
    pub fn harmonics_of_motions(self) -> [usize; 3] {
        match self {
            Self::Cartesian => [0; 3],
            Self::Cylindrical => [1, 0, 1],
        }
    }

    /// The displacement of a point of a body, for a unit motion in one of its modes.
    #[inline]
    pub fn displacement(self, mode: &Mode, at: Point) -> Vector3 {
        self.rigid_motions(at - Point::from(mode.centre))[mode.motion as usize]
    }

    /// The Fourier mode round the axis that a mode's motion has.
    pub fn harmonic(self, mode: &Mode) -> usize {
        self.harmonics_of_motions()[mode.motion as usize]
    }

    /// 1 if the third mode turns the plane anticlockwise, as roll does; −1 for pitch.
    pub fn sense_of_rotation(self) -> f64 {
        match self {
            Self::Cartesian => 1.0,
            Self::Cylindrical => -1.0,
        }
    }

    /// ∫ cos mθ cos nθ dθ round the axis; 1 for a section.
    pub fn overlap(self, m: usize, n: usize) -> f64 {
        match self {
            Self::Cartesian => 1.0,
            Self::Cylindrical if m != n => 0.0,
            Self::Cylindrical if n == 0 => TAU,
            Self::Cylindrical => PI,
        }
    }

    /// For two vector fields of these harmonics, and each rigid motion in turn.
    pub fn momentum_flux(self, [first, second]: [usize; 2]) -> [MomentumFlux; 3] {
        self.harmonics_of_motions().map(|motion| match self {
            Self::Cartesian => MomentumFlux { cosines: 1.0, sines: 1.0, mixed: 0.0 },
            Self::Cylindrical => MomentumFlux {
                cosines: triple_integral([first, second, motion], 1.0),
                sines: triple_integral([first, second, motion], -1.0),
                mixed: triple_integral([second, motion, first], -1.0),
            },
        })
    }
}

/// ∫ cos lθ cos mθ cos nθ dθ for a sign of 1, and ∫ sin lθ sin mθ cos nθ dθ for −1.
fn triple_integral([l, m, n]: [usize; 3], sign: f64) -> f64 {
    let of_difference = f64::from(l + n == m) + f64::from(m + n == l);
    let of_sum = f64::from(l + m == n) + f64::from(l + m + n == 0);
    FRAC_PI_2 * (of_difference + sign * of_sum)
}

/// The products of two vector fields a and b of which a mean force is made, integrated over the
/// azimuth. Each is aᵀTb for a matrix T. e is a rigid motion, and d a direction in the plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MomentumFlux {
    /// The integral of the cosines of a, b and e.
    pub cosines: f64,
    /// The same with the sines of a and b.
    sines: f64,
    /// The same with the sines of b and e.
    mixed: f64,
}

impl MomentumFlux {
    /// Whether these harmonics give no load in this mode.
    pub fn vanishes(&self) -> bool {
        [self.cosines, self.sines, self.mixed] == [0.0; 3]
    }

    /// (a·b)(d·e).
    #[inline]
    pub fn pressure(&self, d: Point, e: &Vector3) -> Matrix3<f64> {
        let diagonal = Vector3::new(self.cosines, self.cosines, self.sines);
        Matrix3::from_diagonal(&(diagonal * d.dot(&e.xy())))
    }

    /// (a·d)(b·e).
    #[inline]
    pub fn convection(&self, d: Point, e: &Vector3) -> Matrix3<f64> {
        let along = Vector3::new(self.cosines * e.x, self.cosines * e.y, self.mixed * e.z);
        d.push(0.0) * along.transpose()
    }

    /// d·Σe, with Σ = ½(a·b)I − a⊗b.
    #[inline]
    pub fn total(&self, d: Point, e: &Vector3) -> Matrix3<f64> {
        0.5 * self.pressure(d, e) - self.convection(d, e)
    }
}

#[test]
fn the_flux_is_its_integral_round_the_axis() {
    let [a, b] = [Vector3::new(0.3, -1.1, 0.7), Vector3::new(-0.4, 0.9, 1.3)];
    let (d, arm, coordinates) =
        (Point::new(0.6, -0.8), Point::new(2.0, -1.5), Coordinates::Cylindrical);
    for harmonics in [[0, 0], [0, 1], [1, 0], [2, 2], [3, 2], [1, 3]] {
        for (mode, flux) in coordinates.momentum_flux(harmonics).iter().enumerate() {
            let e = coordinates.rigid_motions(arm)[mode];
            let mut wanted = 0.0;
            for step in 0..16 {
                let in_space = |field: Vector3, harmonic: usize| {
                    let (sin, cos) = (harmonic as f64 * f64::from(step) * TAU / 16.0).sin_cos();
                    Vector3::new(field.x * cos, field.y * cos, -field.z * sin)
                };
                let (a, b) = (in_space(a, harmonics[0]), in_space(b, harmonics[1]));
                let (d, e) = (d.push(0.0), in_space(e, coordinates.harmonics_of_motions()[mode]));
                wanted += (0.5 * a.dot(&b) * d.dot(&e) - a.dot(&d) * b.dot(&e)) * TAU / 16.0;
            }
            assert!((a.dot(&(flux.total(d, &e) * b)) - wanted).abs() < 1e-13, "{harmonics:?}");
        }
    }
}
