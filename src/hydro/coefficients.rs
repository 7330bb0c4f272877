//! Added mass, damping, excitation, and the far waves.

use faer::Mat;

use super::hydrostatics::outline_points;
use super::{Scene, entry};
use crate::domain::Domain;
use crate::element::Point;
use crate::numerics::{Buffer, Complex, product, vector, vectorised};
use crate::results::Frequency;
use crate::settings::Side;
use crate::space::Trace;
use crate::system::{Fields, Solution, rigid_motions};
use crate::waves::Wave;

/// ∫ φ n_i dS over a trace: a row for each of the three modes and a column for each field.
pub(super) fn normal_integrals(fields: &Fields, trace: &Trace, centre: Point) -> Mat<f64> {
    let weights = Mat::from_fn(3, trace.points.len(), |mode, row| {
        let point = &trace.points[row];
        point.weight * rigid_motions(point.position - centre)[mode].dot(&point.normal())
    });
    fields.sums_on(trace, weights.as_ref())
}

pub(super) struct FirstOrder<'a> {
    scene: &'a Scene<'a>,
    solution: &'a Solution,
    /// For each body, its normal integrals in each problem.
    integrals: Vec<Mat<f64>>,
}

impl Scene<'_> {
    pub(super) fn wave(&self, end: usize, omega: f64) -> Wave {
        Wave::new(self.deep(omega), self.ends[end].depth)
    }

    /// The potential, at its end, of the incident wave of unit amplitude.
    pub(super) fn incident_potential(&self, end: usize, omega: f64) -> Complex {
        Complex::new(0.0, self.settings.gravity / omega)
            * Complex::cis(self.wave(end, omega).wavenumber * self.ends[end].outwards())
    }

    /// The mean power that a wave of unit amplitude carries at an end.
    pub(super) fn wave_power(&self, end: usize, omega: f64) -> f64 {
        let wave = self.wave(end, omega);
        0.25 * self.settings.density * self.settings.gravity * wave.group_factor() * omega
            / wave.wavenumber
    }
}

impl<'a> FirstOrder<'a> {
    pub fn new(scene: &'a Scene<'a>, solution: &'a Solution) -> Self {
        let of_body = |(hull, centre): (&Trace, Point)| {
            product(
                normal_integrals(&solution.fields, hull, centre).as_ref(),
                solution.coefficients.view(),
            )
        };
        Self {
            scene,
            solution,
            integrals: solution.hulls.iter().zip(scene.bodies.centres()).map(of_body).collect(),
        }
    }

    fn integral(&self, mode: usize, frequency: usize, case: usize) -> Complex {
        entry(self.integrals[mode / 3].as_ref(), mode % 3, frequency * self.solution.cases + case)
    }

    pub fn entry(&self, index: usize) -> Frequency {
        let scene = self.scene;
        let (omega, density, modes) =
            (scene.omegas[index], scene.settings.density, scene.bodies.modes.len());
        let matrix = |part: &dyn Fn(Complex) -> f64| {
            (0..modes)
                .map(|i| (0..modes).map(|j| density * part(self.integral(i, index, j))).collect())
                .collect()
        };
        let mut entry = Frequency { omega, added_mass: matrix(&|z| z.re), ..Frequency::default() };
        if scene.has_waves() {
            entry.damping = matrix(&|z| 0.0 - omega * z.im);
        }
        if let Some(end) = scene.incoming {
            let pressure =
                Complex::new(0.0, -omega * density) * scene.incident_potential(end, omega);
            entry.wavenumber = Some(scene.wave(end, omega).wavenumber);
            entry.excitation =
                (0..modes).map(|mode| pressure * self.integral(mode, index, modes)).collect();
            (entry.reflection, entry.transmission) = self.far_waves(index, &[]);
        }
        entry
    }

    /// R and T with the bodies in this motion.
    pub fn far_waves(
        &self,
        index: usize,
        motion: &[Complex],
    ) -> (Option<Complex>, Option<Complex>) {
        let (scene, omega) = (self.scene, self.scene.omegas[index]);
        let Some(incoming) = scene.incoming else { return (None, None) };
        let incident = scene.incident_potential(incoming, omega);
        let elevation = |end: usize| {
            let scattered = incident
                * (self.solution.at_ends(index, self.solution.cases - 1)[end]
                    - f64::from(end == incoming));
            let radiated = motion
                .iter()
                .enumerate()
                .map(|(mode, amplitude)| amplitude * self.solution.at_ends(index, mode)[end]);
            let potential = scattered + Complex::new(0.0, omega) * radiated.sum::<Complex>();
            let to_origin =
                Complex::cis(scene.wave(end, omega).wavenumber * scene.ends[end].outwards());
            potential * Complex::new(0.0, -omega / scene.settings.gravity) * to_origin
        };
        (Some(elevation(incoming)), (scene.ends.len() == 2).then(|| elevation(1 - incoming)))
    }
}

/// The Froude–Krylov force is that of the incident wave as it would be in its own depth.
pub(super) fn split_excitation(scene: &Scene, domain: &Domain, frequencies: &mut [Frequency]) {
    let Some(end) = scene.incoming else { return };
    let direction = if scene.ends[end].side == Side::Left { -1.0 } else { 1.0 };
    let shortest = frequencies.iter().filter_map(|entry| entry.wavenumber).fold(0.0, f64::max);
    for (body, centre) in scene.bodies.centres().into_iter().enumerate() {
        let points = outline_points(domain, body, shortest);
        let [x, y] = [0, 1].map(|axis| Vec::from_iter(points.iter().map(|(at, _)| at[axis])));
        let mut heads = Buffer::zeros(points.len(), 2 * frequencies.len());
        vectorised(
            #[inline(always)]
            || {
                for (index, entry) in frequencies.iter().enumerate() {
                    let (wave, [re, im]) =
                        (scene.wave(end, entry.omega), heads.columns_mut(2 * index));
                    for ((re, im), (x, &y)) in re.iter_mut().zip(im).zip(x.iter().zip(&y)) {
                        let head = vector::cis(direction * wave.wavenumber * x) * wave.profile(y);
                        (*re, *im) = (head.re, head.im);
                    }
                }
            },
        );
        let areas = Mat::from_fn(3, points.len(), |mode, point| {
            let (at, normal) = &points[point];
            rigid_motions(at - centre)[mode].dot(normal)
                * scene.settings.density
                * scene.settings.gravity
        });
        let forces = product(areas.as_ref(), heads.view());
        for (index, frequency) in frequencies.iter_mut().enumerate() {
            frequency.froude_krylov.extend((0..3).map(|mode| entry(forces.as_ref(), mode, index)));
        }
    }
    for entry in frequencies {
        entry.diffraction = entry
            .excitation
            .iter()
            .zip(&entry.froude_krylov)
            .map(|(whole, part)| whole - part)
            .collect();
    }
}
