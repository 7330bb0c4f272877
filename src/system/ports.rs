//! The few directions in which an open end changes with frequency: D(K) − D₀ = W C(K) Wᵀ.

use faer::{Mat, MatMut};

use super::open_end::{DepthModes, OpenEnd};
use crate::numerics::{Buffer, Complex, Span, add_product, product};
use crate::settings::Radiation;
use crate::waves::Wave;

/// With so few modes, W holds them all for no more than their changes, and D₀ is left out.
const FEW_MODES: usize = 6;

pub(super) struct Port {
    /// The end's unknowns, sorted.
    pub unknowns: Vec<usize>,
    /// W, orthonormal.
    pub directions: Mat<f64>,
    /// D₀, which goes into the factorised matrix.
    pub base: Option<Mat<f64>>,
    pub waves: Vec<Wave>,
    /// Wᵀb₀, with a column for each frequency.
    pub profiles: Mat<f64>,
    projected_base: Mat<f64>,
    modes: DepthModes,
    radiation: Radiation,
}

impl Port {
    pub fn new(end: OpenEnd, deep: &[f64], radiation: Radiation, tolerance: f64) -> Self {
        let mut sorted = deep.to_vec();
        sorted.sort_by(f64::total_cmp);
        let with_base = radiation == Radiation::Modal && end.modes.count() > FEW_MODES;
        let mut base_root = Buffer::zeros(end.unknowns.len(), 0);
        if with_base {
            end.modes.root(sorted[sorted.len() / 2], radiation, &mut base_root);
        }

        let mut span = Span::new(end.unknowns.len());
        let mut profiles = end.profiles.clone();
        profiles.col_iter_mut().for_each(|mut profile| profile /= profile.norm_l2());
        span.include(profiles.as_ref(), tolerance);
        // The range of D(K) − D₀, from its action on random vectors until it shows nothing new.
        let mut random = fastrand::Rng::with_seed(0);
        let samples: Vec<f64> = spread(&sorted, 8).collect();
        let scale = (sorted[sorted.len() - 1] * end.waves[0].depth).min(1.0);
        while span.include(
            changes(&end.modes, &samples, &base_root, radiation, &mut random).as_ref(),
            tolerance * scale,
        ) > 8
        {}

        let directions = span.vectors().to_owned();
        let projected_root = product(directions.transpose(), base_root.view());
        Self {
            base: with_base.then(|| product(base_root.view(), base_root.view().transpose())),
            projected_base: product(projected_root.as_ref(), projected_root.transpose()),
            profiles: product(directions.transpose(), end.profiles.as_ref()),
            modes: end.modes.projected(directions.as_ref()),
            unknowns: end.unknowns,
            waves: end.waves,
            directions,
            radiation,
        }
    }

    pub fn rank(&self) -> usize {
        self.directions.ncols()
    }

    /// Writes the real and imaginary parts of C(K) for the frequency with this index.
    pub fn change(
        &self,
        index: usize,
        deep: f64,
        [mut real, mut imaginary]: [MatMut<f64>; 2],
        root: &mut Buffer,
    ) {
        let (wave, profile) = (self.waves[index], self.profiles.subcols(index, 1));
        self.modes.root(deep, self.radiation, root);
        imaginary.fill(0.0);
        faer::zip!(&mut real, &self.projected_base)
            .for_each(|faer::unzip!(out, base)| *out = -base);
        match self.radiation {
            Radiation::Modal => add_product(real, 1.0, root.view(), root.view().transpose()),
            Radiation::Sommerfeld => add_product(
                imaginary.as_mut(),
                wave.wavenumber,
                root.view(),
                root.view().transpose(),
            ),
        }
        add_product(imaginary, wave.wavenumber / wave.norm(), profile, profile.transpose());
    }

    /// The load, along W, of a wave that comes in with unit potential.
    pub fn incoming(&self, index: usize) -> impl Iterator<Item = Complex> {
        let factor = 2.0 * self.waves[index].wavenumber;
        self.profiles
            .col_as_slice(index)
            .iter()
            .map(move |profile| Complex::new(0.0, factor * profile))
    }
}

/// At most `count` of the sorted frequencies, evenly spread in log K, with both ends.
fn spread(sorted: &[f64], count: usize) -> impl Iterator<Item = f64> {
    let (low, high) = (sorted[0], sorted[sorted.len() - 1]);
    let few = sorted.len() <= count;
    (0..sorted.len().min(count)).map(move |i| {
        if few { sorted[i] } else { low * (high / low).powf(i as f64 / (count - 1) as f64) }
    })
}

/// (D(K) − D₀) times random vectors, at each sample frequency.
fn changes(
    modes: &DepthModes,
    samples: &[f64],
    base_root: &Buffer,
    radiation: Radiation,
    random: &mut fastrand::Rng,
) -> Mat<f64> {
    let (size, each) = (base_root.rows(), 24usize.div_ceil(samples.len()));
    let (mut out, mut root) = (Mat::zeros(size, each * samples.len()), Buffer::default());
    for (index, &deep) in samples.iter().enumerate() {
        let vectors = Mat::from_fn(size, each, |_, _| random.f64() - 0.5);
        modes.root(deep, radiation, &mut root);
        let gain = if radiation == Radiation::Modal { 1.0 } else { deep };
        for (factor, root) in [(gain, root.view()), (-1.0, base_root.view())] {
            add_product(
                out.subcols_mut(index * each, each),
                factor,
                root,
                product(root.transpose(), vectors.as_ref()).as_ref(),
            );
        }
    }
    out
}
