//! Problems that can be solved apart from the others.
//!
//! If the section is its own mirror image, every flow is an even one plus an odd one. Each kind
//! sees the two ends as one, so its dense systems are half the size, and it needs half the fields.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

use crate::domain::Mirror;
use crate::numerics::{Buffer, Complex, add_scaled};
use crate::space::Trace;
use crate::system::ports::Port;
use crate::system::sampling::Sampling;
use crate::system::{Parts, Problem};

/// Round-off in nearly dependent corner functions is not symmetric, and shows beyond this.
const MOST_DIGITS: f64 = 11.0;

pub(super) struct Sector<'a> {
    /// Which of all modes it has.
    pub modes: Vec<usize>,
    pub ports: &'a [Port],
    /// The one of these at which waves come in.
    pub incoming: Option<usize>,
    /// For each true end, the port that stands for it and its share in that.
    pub ends: Vec<(usize, f64)>,
    /// Its place among the loads of all sectors: its modes, then its ports' directions.
    pub loads: Range<usize>,
}

/// The sectors, how each samples the surface, and the mirror if they are the even and the odd one.
pub(super) fn split<'a>(
    parts: &Parts,
    ports: &'a [Port],
    surface: &Trace,
) -> (Vec<Sector<'a>>, Vec<Sampling>, Option<Mirror>) {
    let (problem, space) = (parts.problem, parts.space);
    let halves = || {
        let [left, right] = problem.ends else { return None };
        let (x, tolerance) = (0.5 * (left.x + right.x), space.tolerance_of_likeness());
        let is_centred = parts.hulls.iter().zip(problem.centres).all(|(hull, centre)| {
            let girth: f64 = hull.points.iter().map(|point| point.weight).sum();
            (centre.x - x).abs() <= 0.1 * tolerance * girth
        });
        let may_split = space.digits <= MOST_DIGITS
            && is_centred
            && problem.incoming.is_some()
            && ports[0].is_twin_of(&ports[1]);
        let mirror = may_split.then(|| space.mirror(x))??;
        let samplings = Sampling::halves(surface, tolerance)?;
        Some((Sector::halves(problem, ports).into(), samplings.into(), Some(mirror)))
    };
    halves().unwrap_or_else(|| {
        (vec![Sector::whole(problem, ports)], vec![Sampling::whole(surface)], None)
    })
}

impl<'a> Sector<'a> {
    fn whole(problem: &Problem, ports: &'a [Port]) -> Self {
        Self {
            modes: Vec::from_iter(0..problem.modes()),
            ports,
            incoming: problem.incoming,
            ends: (0..ports.len()).map(|port| (port, 1.0)).collect(),
            loads: 0..problem.modes() + ports.iter().map(Port::rank).sum::<usize>(),
        }
    }

    /// The even one and the odd one. The two ports must be twins.
    fn halves(problem: &Problem, ports: &'a [Port]) -> [Self; 2] {
        let mut next = 0;
        [1.0, -1.0].map(|sign: f64| {
            // Only heave is even.
            let modes = (0..problem.modes()).filter(|mode| (mode % 3 == 1) == (sign > 0.0));
            let (modes, first) = (Vec::from_iter(modes), next);
            next += modes.len() + ports[0].rank();
            Self {
                modes,
                ports: &ports[..1],
                incoming: problem.incoming.map(|_| 0),
                ends: vec![(0, FRAC_1_SQRT_2), (0, sign * FRAC_1_SQRT_2)],
                loads: first..next,
            }
        })
    }

    /// The number of its problems at each frequency.
    pub fn cases(&self) -> usize {
        self.modes.len() + usize::from(self.incoming.is_some())
    }

    /// For each of its problems at each frequency in turn, the true one that it is part of, counted
    /// alike, and its share in that.
    fn true_cases(&self, problem: &Problem) -> impl Iterator<Item = (usize, f64)> {
        let in_waves = problem.incoming.map(|end| (problem.modes(), self.ends[end].1));
        let own = self.modes.iter().map(|&mode| (mode, 1.0)).chain(in_waves);
        (0..problem.deep.len()).flat_map(move |index| {
            own.clone().map(move |(case, share)| (index * problem.cases() + case, share))
        })
    }

    /// Adds its fields' coefficients to those of the true problems, from the row `first` on.
    pub fn add_coefficients(
        &self,
        problem: &Problem,
        own: &Buffer,
        first: usize,
        all: &mut Buffer,
    ) {
        for (case, (whole, share)) in self.true_cases(problem).enumerate() {
            for part in 0..2 {
                let out = &mut all.column_mut(2 * whole + part)[first..];
                add_scaled(out, share, own.column(2 * case + part));
            }
        }
    }

    /// Adds its potentials at its ports to those of the true problems at the true ends.
    pub fn add_far(&self, problem: &Problem, own: &Buffer, all: &mut [Complex]) {
        for (case, (whole, share)) in self.true_cases(problem).enumerate() {
            for (out, &(port, of_end)) in all[whole * self.ends.len()..].iter_mut().zip(&self.ends)
            {
                *out += Complex::new(own[(port, 2 * case)], own[(port, 2 * case + 1)])
                    * (share * of_end);
            }
        }
    }
}
