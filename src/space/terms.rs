//! A corner's functions: which ones it needs.

use std::f64::consts::{PI, TAU};

use crate::domain::{Joint, Role};
use crate::element::Point;
use crate::numerics::{Complex, vector};

/// An exponent this close to a whole number is one.
const WHOLE: f64 = 1e-5;

/// With w = r e^{iθ} and m = multiple·m₁ + shift: the real or imaginary part of w^m or w^m log w.
#[derive(Clone, Copy, Debug)]
pub(super) struct Term {
    pub multiple: i32,
    pub shift: i32,
    pub exponent: f64,
    pub logarithmic: bool,
    pub imaginary: bool,
}

/// Which functions to take.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Series {
    /// Those that polynomials lack: all with an exponent below `below`, or the first `count`.
    Needed { below: f64, count: Option<usize> },
    /// The paper's: the first `count` of r^m cos mθ, at corners where the velocity is infinite.
    Leading { count: usize },
    /// The exact jump of the potential across a plate of this width in uniform flow.
    PlateFlow { width: f64 },
}

/// The functions of one corner. θ runs from one face through the water to the other.
#[derive(Clone, Debug)]
pub(crate) struct CornerFunctions {
    /// The direction θ = 0.
    axis: Complex,
    /// Whether θ starts from the joint's second face, and so runs clockwise.
    pub clockwise: bool,
    /// Distances are divided by this, so that all functions are of a size.
    pub scale: f64,
    /// m₁.
    pub(super) base: f64,
    pub(super) terms: Vec<Term>,
    pub(super) plate_width: Option<f64>,
}

impl CornerFunctions {
    /// `None` if the flow is smooth at this corner. With `pinned_surface`, φ = 0 on the free surface.
    pub fn new(joint: &Joint, series: Series, pinned_surface: bool) -> Option<Self> {
        let surface = joint.faces.iter().position(|face| face.role == Role::FreeSurface);
        let pinned = pinned_surface && surface.is_some();
        // Sines from a face where φ = 0, else cosines from a solid face.
        // Of two solid faces the lower one, so that mirror images have the same functions.
        let clockwise = match surface {
            Some(face) => face == usize::from(pinned),
            None => joint.directions[1].y < joint.directions[0].y - 1e-9,
        };
        let base = PI / joint.angle / if pinned { 2.0 } else { 1.0 };
        let term = |k: i32, shift: i32| {
            let multiple = if pinned { 2 * k - 1 } else { k };
            let exponent = f64::from(multiple) * base + f64::from(shift);
            Term { multiple, shift, exponent, logarithmic: false, imaginary: pinned }
        };
        let singular = base < 1.0 - WHOLE;
        let terms: Vec<Term> = match series {
            Series::Leading { count } => {
                (1..=count as i32).filter(|_| singular).map(|k| term(k, 0)).collect()
            }
            Series::PlateFlow { .. } => Vec::from_iter(joint.is_tip().then(|| term(1, 0))),
            Series::Needed { below, count } => {
                let shifts = if surface.is_some() && !pinned { 0..4 } else { 0..1 };
                let mut terms: Vec<Term> = (1..=24)
                    .flat_map(|k| shifts.clone().map(move |shift| term(k, shift)))
                    .collect();
                if joint.curved && !pinned && !joint.is_slight() {
                    terms.extend([term(1, 1), Term { imaginary: true, ..term(1, 1) }]);
                }
                let below = match count {
                    Some(_) => 9.0,
                    None if joint.is_slight() => below - 1.0,
                    None => below,
                };
                let mut terms = needed(terms, joint, surface.is_some() && !pinned, below);
                terms.truncate(count.unwrap_or(usize::MAX));
                terms
            }
        };
        let axis = joint.directions[usize::from(clockwise)];
        let plate_width = if let Series::PlateFlow { width } = series { Some(width) } else { None };
        let functions = Self {
            axis: Complex::new(axis.x, axis.y),
            clockwise,
            scale: 1.0,
            base,
            terms,
            plate_width,
        };
        (!functions.terms.is_empty()).then_some(functions)
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn lowest_exponent(&self) -> f64 {
        self.terms[0].exponent
    }

    /// Whether θ from the other face would give the same functions, but for their signs.
    pub fn is_reversible(&self) -> bool {
        self.terms.iter().all(|term| term.shift == 0 && !term.logarithmic && !term.imaginary)
    }

    /// The least q for which r = t^q leaves products of the gradients whole or very smooth in t.
    pub fn grading(&self) -> i32 {
        let suits = |q: f64, term: &Term| {
            let m = term.exponent;
            (!term.logarithmic && (q * m - (q * m).round()).abs() < WHOLE)
                || q * (m + 1.0).min(2.0 * m) > 5.0
        };
        (2..4).find(|&q| self.terms.iter().all(|term| suits(f64::from(q), term))).unwrap_or(4)
    }

    /// The map from an offset x + iy to w.
    #[inline(always)]
    pub(super) fn frame(&self) -> impl Fn(Complex) -> Complex {
        let (turn, sense) =
            (self.axis.conj() / self.scale, if self.clockwise { -1.0 } else { 1.0 });
        move |offset| Complex::new((offset * turn).re, (offset * turn).im * sense)
    }

    /// θ of an offset from the corner, on the branch within half a turn of `near`.
    pub fn bearing(&self, offset: Point, near: f64) -> f64 {
        unwrap(self.frame()(Complex::new(offset.x, offset.y)).arg(), near)
    }
}

#[inline(always)]
pub(super) fn unwrap(angle: f64, near: f64) -> f64 {
    angle + TAU * vector::round((near - angle) * TAU.recip())
}

/// Sorts the candidates, drops repeats and polynomials, and puts a logarithm on each whole
/// exponent that resonates with the boundary conditions.
fn needed(mut terms: Vec<Term>, joint: &Joint, at_waterline: bool, below: f64) -> Vec<Term> {
    let moves = joint.faces.iter().any(|face| matches!(face.role, Role::Body(_)));
    let right_angled = (joint.angle / PI).fract() > 0.25 && (joint.angle / PI).fract() < 0.75;
    let resonates = |whole: f64| {
        if at_waterline {
            // A fixed vertical wall is a mirror.
            moves || joint.curved || (joint.angle - 0.5 * PI).abs() > WHOLE
        } else if joint.is_rigid() {
            moves && whole == 2.0 && right_angled
        } else {
            moves && whole <= 2.0
        }
    };
    terms.retain_mut(|term| {
        term.logarithmic = (term.exponent - term.exponent.round()).abs() < WHOLE;
        term.exponent < below && (!term.logarithmic || resonates(term.exponent.round()))
    });
    terms.sort_by(|a, b| a.exponent.total_cmp(&b.exponent));
    let mut kept: Vec<Term> = Vec::new();
    for term in terms {
        if !kept
            .iter()
            .any(|other| other.imaginary == term.imaginary && term.exponent - other.exponent < 1e-3)
        {
            kept.push(term);
        }
    }
    kept
}
