//! The functions of one corner: the terms of the potential's expansion that polynomials lack.
//!
//! Between two solid faces at an angle β they are r^m cos mθ, with m = kπ/β. Where φ = 0 on one
//! face they are r^m sin mθ, with m = (k − ½)π/β. The free surface's condition adds m + 1, m + 2,
//! and so on. Where such an exponent is whole and resonates, the term gains a logarithm.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::domain::{Joint, Role};
use crate::element::Point;
use crate::linalg::{Complex, simd};
use crate::space::options::{Series, SpaceOptions};

/// An exponent this close to a whole number is one.
const WHOLE: f64 = 1e-5;

/// Only the lower of two exponents this close is kept: the functions would be nearly dependent.
const SAME_EXPONENT: f64 = 1e-3;

/// The candidates run over k up to this, which covers the most terms that a user may ask for.
const MOST_MULTIPLES: i32 = 24;

/// At a waterline, the candidates are m + j for so many values of j from 0.
const WATERLINE_SHIFTS: i32 = 4;

/// The bound on exponents if the number of terms is given.
const HIGHEST_EXPONENT: f64 = 9.0;

/// An integrand that goes like t^s, with s above this, is smooth enough for a Gauss rule.
const SMOOTH_POWER: f64 = 5.0;

/// With w = r e^{iθ} and m = multiple·m₁ + shift: the real or imaginary part of w^m or w^m log w.
#[derive(Clone, Copy, Debug)]
pub(super) struct CornerTerm {
    pub multiple: i32,
    pub shift: i32,
    pub exponent: f64,
    pub logarithmic: bool,
    pub imaginary: bool,
}

/// θ runs from one face through the water to the other.
#[derive(Clone, Debug)]
pub(crate) struct CornerFunctions {
    /// The direction θ = 0.
    axis: Complex,
    /// Whether θ starts from the joint's second face, and so runs clockwise.
    pub(super) clockwise: bool,
    /// Distances are divided by this, so that all functions are of a size.
    pub(super) scale: f64,
    /// m₁, of which the exponents are multiples.
    pub(super) base: f64,
    pub(super) terms: Vec<CornerTerm>,
    /// Only for [`Series::PlateFlow`].
    pub(super) plate_width: Option<f64>,
}

impl CornerFunctions {
    /// `None` if the flow is smooth at this corner.
    pub(super) fn new(joint: &Joint, options: &SpaceOptions) -> Option<Self> {
        let surface = joint.faces.iter().position(|face| face.role == Role::FreeSurface);
        let is_dirichlet = options.dirichlet_surface && surface.is_some();
        // θ starts from the face where φ = 0, or else from a solid face. Of two solid faces it
        // starts from the lower, so that mirror images have the same functions.
        let clockwise = match surface {
            Some(face) => face == usize::from(is_dirichlet),
            None => joint.directions[1].y < joint.directions[0].y - 1e-9,
        };
        let expansion = Expansion {
            joint,
            base: PI / joint.angle / if is_dirichlet { 2.0 } else { 1.0 },
            is_dirichlet,
            is_waterline: surface.is_some() && !is_dirichlet,
        };
        let mut plate_width = None;
        let terms = match options.series {
            Series::Needed { below, count } => expansion.needed_terms(below, count),
            Series::Leading { count } if expansion.base < 1.0 - WHOLE => {
                (1..=count as i32).map(|k| expansion.term(k, 0)).collect()
            }
            Series::PlateFlow { width } if joint.is_tip() => {
                plate_width = Some(width);
                vec![expansion.term(1, 0)]
            }
            Series::Leading { .. } | Series::PlateFlow { .. } => Vec::new(),
        };
        let axis = joint.directions[usize::from(clockwise)];
        let axis = Complex::new(axis.x, axis.y);
        let base = expansion.base;
        (!terms.is_empty()).then_some(Self {
            axis,
            clockwise,
            scale: 1.0,
            base,
            terms,
            plate_width,
        })
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    /// m₁. The function with it is left out of the terms if it is a polynomial.
    pub fn leading_exponent(&self) -> f64 {
        if is_whole(self.base) { self.base.round() } else { self.base }
    }

    /// The first term is this multiple of r^m cos mθ, with r in metres and θ anticlockwise; or of
    /// r^m sin mθ, if that is what vanishes on the first face.
    pub(in crate::space) fn leading_factor(&self) -> f64 {
        // cos m(β − θ) = −cos mθ if mβ = π, and sin m(β − θ) = cos mθ if mβ = π/2.
        let sign = if self.clockwise && !self.terms[0].imaginary { -1.0 } else { 1.0 };
        sign * self.scale.powf(-self.base)
    }

    pub fn lowest_exponent(&self) -> f64 {
        self.terms[0].exponent
    }

    /// The least q for which r = t^q leaves products of the gradients whole or very smooth in t.
    pub(super) fn grading(&self) -> i32 {
        let suits = |q: f64, term: &CornerTerm| {
            let m = term.exponent;
            (!term.logarithmic && is_whole(q * m)) || q * (m + 1.0).min(2.0 * m) > SMOOTH_POWER
        };
        (2..4).find(|&q| self.terms.iter().all(|term| suits(f64::from(q), term))).unwrap_or(4)
    }

    /// The map from an offset x + iy to w.
    #[inline(always)]
    pub(super) fn frame(&self) -> impl Fn(Complex) -> Complex {
        let turn = self.axis.conj() / self.scale;
        let sense = if self.clockwise { -1.0 } else { 1.0 };
        move |offset| Complex::new((offset * turn).re, (offset * turn).im * sense)
    }

    /// θ of an offset from the corner, on the branch within half a turn of `branch_angle`.
    pub(super) fn angle_of(&self, offset: Point, branch_angle: f64) -> f64 {
        unwrap(self.frame()(Complex::new(offset.x, offset.y)).arg(), branch_angle)
    }
}

/// Adds whole turns to an angle, to bring it within half a turn of `near`.
#[inline(always)]
pub(super) fn unwrap(angle: f64, near: f64) -> f64 {
    angle + TAU * simd::round((near - angle) * TAU.recip())
}

fn is_whole(exponent: f64) -> bool {
    (exponent - exponent.round()).abs() < WHOLE
}

/// The potential's expansion at a corner.
struct Expansion<'a> {
    joint: &'a Joint,
    base: f64,
    /// Whether φ = 0 on one face.
    is_dirichlet: bool,
    /// Whether one face is a free surface with waves.
    is_waterline: bool,
}

impl Expansion<'_> {
    /// The k-th eigenfunction of the wedge, with its exponent raised by `shift`.
    fn term(&self, k: i32, shift: i32) -> CornerTerm {
        let multiple = if self.is_dirichlet { 2 * k - 1 } else { k };
        let exponent = f64::from(multiple) * self.base + f64::from(shift);
        CornerTerm { multiple, shift, exponent, logarithmic: false, imaginary: self.is_dirichlet }
    }

    /// The terms in rising order of exponents, without repeats and polynomials.
    fn needed_terms(&self, below: f64, count: Option<usize>) -> Vec<CornerTerm> {
        let below = match count {
            Some(_) => HIGHEST_EXPONENT,
            None if self.joint.is_slight() => below - 1.0,
            None => below,
        };
        let mut candidates = self.candidates();
        candidates.sort_by(|a, b| a.exponent.total_cmp(&b.exponent));
        let mut terms: Vec<CornerTerm> = Vec::new();
        for mut term in candidates.into_iter().filter(|term| term.exponent < below) {
            term.logarithmic = is_whole(term.exponent);
            let is_polynomial = term.logarithmic && !self.resonates(term.exponent.round());
            let repeats = |other: &CornerTerm| {
                other.imaginary == term.imaginary && term.exponent - other.exponent < SAME_EXPONENT
            };
            if !is_polynomial && !terms.iter().any(repeats) {
                terms.push(term);
            }
        }
        terms.truncate(count.unwrap_or(usize::MAX));
        terms
    }

    fn candidates(&self) -> Vec<CornerTerm> {
        let shifts = if self.is_waterline { WATERLINE_SHIFTS } else { 1 };
        let mut candidates = Vec::new();
        for k in 1..=MOST_MULTIPLES {
            candidates.extend((0..shifts).map(|shift| self.term(k, shift)));
        }
        // A face's curvature perturbs the leading term.
        if self.joint.curved && !self.is_dirichlet && !self.joint.is_slight() {
            candidates.extend([self.term(1, 1), CornerTerm { imaginary: true, ..self.term(1, 1) }]);
        }
        candidates
    }

    /// Whether no polynomial of this degree can meet the conditions on both faces.
    fn resonates(&self, degree: f64) -> bool {
        let joint = self.joint;
        let moves = joint.faces.iter().any(|face| matches!(face.role, Role::Body(_)));
        if self.is_waterline {
            // A fixed vertical wall is a mirror.
            moves || joint.curved || (joint.angle - FRAC_PI_2).abs() > WHOLE
        } else if joint.is_rigid() {
            // Roll, at a right angle.
            moves && degree == 2.0 && (0.25..0.75).contains(&(joint.angle / PI).fract())
        } else {
            moves && degree <= 2.0
        }
    }
}
