//! One elastic line at rest, in its own vertical plane.
//!
//! The line has the length L, the weight w and the axial stiffness EA. Its top lies a span ℓ from its
//! anchor and a height z above it, and pulls with (H, V). The anchor is on a level bed without
//! friction. With s the length that hangs, and V_a and T_a the lift and the tension at its lower end,
//!
//! ```text
//! ℓ = L − s + (H/w) (asinh V/H − asinh V_a/H) + HL/EA
//! z = (T − T_a)/w + s (V + V_a)/2EA
//! ```
//!
//! Both are evaluated in forms that keep their digits as w tends to zero.

use nalgebra::Matrix2;

use crate::element::Point;

/// A span below this share of the length is that of a vertical line.
const VERTICAL: f64 = 1e-10;

/// A search ends when its step is below this share of the root.
const TOLERANCE: f64 = 1e-14;
const MOST_STEPS: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Catenary {
    pub length: f64,
    pub weight: f64,
    pub axial_stiffness: f64,
}

/// What a line does at its top.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Pull {
    /// H, towards the anchor.
    pub horizontal: f64,
    /// V, downwards.
    pub vertical: f64,
    /// The unstretched length that lies on the bed.
    pub on_bed: f64,
    /// ∂(H, V)/∂(ℓ, z).
    pub stiffness: Matrix2<f64>,
    /// The stiffness across the line's plane.
    pub across: f64,
}

impl Pull {
    pub fn tension(&self) -> f64 {
        self.horizontal.hypot(self.vertical)
    }
}

/// Where the top of a line lies under a given pull.
struct Reach {
    span: f64,
    height: f64,
    /// ∂(ℓ, z)/∂(H, V).
    compliance: Matrix2<f64>,
}

impl Catenary {
    /// The pull with the top at this span and height from the anchor.
    pub fn pull(&self, span: f64, height: f64) -> Pull {
        let Self { length, weight, axial_stiffness } = *self;
        if weight == 0.0 {
            return self.tether(span, height);
        }
        // A top that comes down to the bed lies on it.
        let height = height.max(VERTICAL * length);
        let hanging = 2.0 * height / (1.0 + (1.0 + 2.0 * weight * height / axial_stiffness).sqrt());
        if span <= length - hanging {
            let vertical = weight * hanging;
            let stiffness =
                Matrix2::new(0.0, 0.0, 0.0, weight / (1.0 + vertical / axial_stiffness));
            return Pull { vertical, on_bed: length - hanging, stiffness, ..Pull::default() };
        }
        if span < VERTICAL * length {
            return self.vertical(height);
        }

        let stretched = axial_stiffness * (span.hypot(height) / length - 1.0);
        let guess = stretched.max(weight * length);
        let mut vertical = guess;
        let mut lifting = |horizontal: f64| {
            vertical = rising_root(vertical, |vertical| {
                let reach = self.reach(horizontal, vertical);
                (reach.height - height, reach.compliance.m22)
            });
            vertical
        };
        let horizontal = rising_root(guess, |horizontal| {
            let Reach { span: reached, compliance, .. } =
                self.reach(horizontal, lifting(horizontal));
            (reached - span, compliance.determinant() / compliance.m22)
        });
        let vertical = lifting(horizontal);
        Pull {
            horizontal,
            vertical,
            on_bed: (length - vertical / weight).max(0.0),
            stiffness: self
                .reach(horizontal, vertical)
                .compliance
                .try_inverse()
                .unwrap_or_default(),
            across: horizontal / span,
        }
    }

    fn tether(&self, span: f64, height: f64) -> Pull {
        let chord = span.hypot(height);
        if chord < self.length {
            return Pull::default();
        }
        let along = Point::new(span, height) / chord;
        let tension = self.axial_stiffness * (chord / self.length - 1.0);
        let across = tension / chord;
        let extra = self.axial_stiffness / self.length - across;
        Pull {
            horizontal: tension * along.x,
            vertical: tension * along.y,
            on_bed: 0.0,
            stiffness: across * Matrix2::identity() + extra * along * along.transpose(),
            across,
        }
    }

    /// A line that stands straight above its anchor, clear of the bed.
    fn vertical(&self, height: f64) -> Pull {
        let Self { length, weight, axial_stiffness } = *self;
        let vertical = axial_stiffness * (height / length - 1.0) + 0.5 * weight * length;
        let at_anchor = (vertical - weight * length).max(0.0);
        let across =
            1.0 / ((weight * length / at_anchor).ln_1p() / weight + length / axial_stiffness);
        let stiffness = Matrix2::new(across, 0.0, 0.0, axial_stiffness / length);
        Pull { vertical, stiffness, across, ..Pull::default() }
    }

    fn reach(&self, horizontal: f64, vertical: f64) -> Reach {
        let Self { length, weight, axial_stiffness } = *self;
        let hanging = length.min(vertical / weight);
        let lift = (vertical - weight * length).max(0.0);
        let top = horizontal.hypot(vertical);
        let foot = horizontal.hypot(lift);
        let moment = hanging * (vertical + lift);
        // sinh of the difference of the two asinh, over w.
        let sine = moment / (vertical * foot + lift * top);
        let run = (weight * sine).asinh() / weight;
        let rise = moment / (top + foot);
        let sag = horizontal * horizontal * sine / (top * foot);
        let coupling = -horizontal * rise / (top * foot);
        Reach {
            span: length - hanging + horizontal * (run + length / axial_stiffness),
            height: rise + 0.5 * moment / axial_stiffness,
            compliance: Matrix2::new(
                run - sag + length / axial_stiffness,
                coupling,
                coupling,
                sag + hanging / axial_stiffness,
            ),
        }
    }
}

/// The positive root of a rising function, which gives its value and its slope. Newton's steps are
/// taken while they stay within the bracket found so far.
fn rising_root(guess: f64, mut function: impl FnMut(f64) -> (f64, f64)) -> f64 {
    let mut low = 0.0;
    let mut high = f64::INFINITY;
    let mut root = guess;
    for _ in 0..MOST_STEPS {
        let (value, slope) = function(root);
        if value < 0.0 {
            low = root
        } else {
            high = root
        }
        let mut next = root - value / slope;
        if (next - root).abs() <= TOLERANCE * root {
            return next;
        }
        if !(next > low && next < high) {
            next = match (low > 0.0, high.is_finite()) {
                (true, true) => (low * high).sqrt(),
                (true, false) => 4.0 * low,
                (false, _) => 0.25 * high,
            };
        }
        if high - low <= TOLERANCE * low {
            return next;
        }
        root = next;
    }
    root
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stiff_chain_hangs_as_a_hyperbolic_cosine() {
        let chain = Catenary { length: 100.0, weight: 300.0, axial_stiffness: 1e15 };
        let (parameter, run) = (40.0f64, 30.0f64);
        let hanging = parameter * (run / parameter).sinh();
        let pull = chain.pull(100.0 - hanging + run, parameter * ((run / parameter).cosh() - 1.0));
        assert!((pull.horizontal / (300.0 * parameter) - 1.0).abs() < 1e-8, "{pull:?}");
        assert!((pull.on_bed - (100.0 - hanging)).abs() < 1e-7);
    }

    #[test]
    fn random_lines_reach_their_fairleads_and_the_stiffness_is_the_slope_of_the_pull() {
        let mut random = fastrand::Rng::with_seed(28);
        for _ in 0..2000 {
            let mut between = |low: f64, high: f64| low * (high / low).powf(random.f64());
            let line = Catenary {
                length: between(5.0, 2000.0),
                weight: between(1e-3, 5e3),
                axial_stiffness: between(1e6, 1e10),
            };
            let load = line.weight * line.length;
            let (horizontal, vertical) = (load * between(1e-2, 1e3), load * between(1e-2, 1e3));
            let Reach { span, height, .. } = line.reach(horizontal, vertical);
            let pull = line.pull(span, height);
            let found = line.reach(pull.horizontal, pull.vertical);
            assert!((found.span - span).hypot(found.height - height) < 1e-12 * line.length);

            let step = 1e-4 * horizontal.min(vertical).min((vertical - load).abs());
            let [below, above] = [-step, step].map(|it| line.reach(horizontal + it, vertical + it));
            let change = Point::new(above.span - below.span, above.height - below.height);
            let wanted = line.reach(horizontal, vertical).compliance * Point::repeat(2.0 * step);
            assert!((change - wanted).norm() < 1e-5 * wanted.norm() + 1e-14 * line.length);
        }
    }

    #[test]
    fn the_special_shapes_are_the_limits_of_the_general_one() {
        let heavy = Catenary { length: 20.0, weight: 200.0, axial_stiffness: 1e6 };
        let light = Catenary { weight: 1e-6, ..heavy };
        let weightless = Catenary { weight: 0.0, ..heavy };
        for (special, general) in [
            (weightless.pull(15.0, 14.0), light.pull(15.0, 14.0)),
            (heavy.pull(0.0, 20.5), heavy.pull(1e-6, 20.5)),
        ] {
            assert!((special.tension() / general.tension() - 1.0).abs() < 1e-6);
            assert!(
                (special.stiffness - general.stiffness).norm() < 1e-6 * special.stiffness.norm()
            );
            assert!((special.across / general.across - 1.0).abs() < 1e-6);
        }
        let slack = heavy.pull(10.0, 5.0);
        let barely_taut = heavy.pull(slack.on_bed + 1e-6, 5.0);
        assert!((barely_taut.tension() / slack.tension() - 1.0).abs() < 1e-6);
    }
}
