//! The surfaces that a body of revolution's boundaries sweep out round the y axis.

use std::f64::consts::TAU;

use rayon::prelude::*;

use crate::analysis::{RunSampler, RunView};
use crate::domain::Role;
use crate::element::{Local, Point};
use crate::hydro::Sample;

/// The fewest sectors look round, and the most keep the files small.
const FEWEST_SECTORS: usize = 48;
const MOST_SECTORS: usize = 192;
const SECTORS_IN_A_WAVELENGTH: f64 = 8.0;
/// Beyond this many points times flows, faces are not split and the sectors are the fewest.
const MOST_SAMPLES: usize = 1_000_000;

/// Each point of the meridian makes a ring of `sectors` points. The rings follow each other.
pub(super) struct Revolved {
    /// Each face's cell, and its points there.
    faces: Vec<(usize, Vec<Local>)>,
    /// An even number.
    sectors: usize,
    pub points: Vec<[f64; 3]>,
    pub quads: Vec<[usize; 4]>,
}

impl Revolved {
    /// The surface swept by the faces whose role is wanted, with sectors that follow waves of this
    /// wavenumber.
    pub fn new(run: &RunView, is_wanted: fn(Role) -> bool, wavenumber: f64) -> Self {
        let domain = run.domain();
        let grid = &run.domain().grid;
        let sides: Vec<_> =
            domain.faces.iter().filter(|face| is_wanted(face.role)).map(|face| face.at).collect();
        let radius = sides.iter().map(|&side| grid.point_on(side, 0.5).x).fold(0.0, f64::max);
        let for_waves = (SECTORS_IN_A_WAVELENGTH * wavenumber * radius) as usize;
        let sectors = for_waves.clamp(FEWEST_SECTORS, MOST_SECTORS).next_multiple_of(4);
        let rings: usize = sides.iter().map(|side| run.order(side.cell) + 1).sum();
        let is_large = rings * sectors * (run.results.modes.len() + 2) > MOST_SAMPLES;
        let sectors = if is_large { FEWEST_SECTORS } else { sectors };

        let mut surface =
            Self { faces: Vec::new(), sectors, points: Vec::new(), quads: Vec::new() };
        for side in sides {
            let divisions = if is_large { 1 } else { run.order(side.cell) };
            let mut locals = Vec::new();
            for step in 0..=divisions {
                let along = step as f64 / divisions as f64;
                locals.push(grid.cells[side.cell].shape.on_side(side.side, along));
                surface.add_ring(grid.point_on(side, along));
                if step > 0 {
                    surface.join_last_rings();
                }
            }
            surface.faces.push((side.cell, locals));
        }
        surface
    }

    fn azimuth(&self, sector: usize) -> f64 {
        TAU * sector as f64 / self.sectors as f64
    }

    fn add_ring(&mut self, meridian: Point) {
        for sector in 0..self.sectors {
            let (sin, cos) = self.azimuth(sector).sin_cos();
            self.points.push([meridian.x * cos, meridian.y, meridian.x * sin]);
        }
    }

    /// The quadrilaterals face the water, which tells the two sides of a plate apart.
    fn join_last_rings(&mut self) {
        let last = self.points.len() - self.sectors;
        let before = last - self.sectors;
        for sector in 0..self.sectors {
            let next = (sector + 1) % self.sectors;
            self.quads.push([before + sector, before + next, last + next, last + sector]);
        }
    }

    /// For each flow, the samples at all points, with their velocities along x, y and z.
    pub fn sample(&self, sampler: &RunSampler) -> Vec<Vec<Sample>> {
        let of_faces: Vec<Vec<Vec<Sample>>> = self
            .faces
            .par_iter()
            .map_with(sampler.clone(), |sampler, (cell, locals)| {
                self.sample_face(sampler, *cell, locals)
            })
            .collect();
        let of_flow = |flow: usize| of_faces.iter().flat_map(|it| &it[flow]).copied().collect();
        (0..sampler.flows().len()).map(of_flow).collect()
    }

    fn sample_face(
        &self,
        sampler: &mut RunSampler,
        cell: usize,
        locals: &[Local],
    ) -> Vec<Vec<Sample>> {
        let sectors = self.sectors;
        let mut flows =
            vec![vec![Sample::default(); locals.len() * sectors]; sampler.flows().len()];
        // Every flow is symmetric about z = 0, so half of each ring gives the rest.
        for sector in 0..=sectors / 2 {
            let azimuth = self.azimuth(sector);
            let found = sampler.sample_at_azimuth(cell, locals, azimuth);
            for (samples, found) in flows.iter_mut().zip(found.chunks(locals.len())) {
                for (ring, sample) in samples.chunks_mut(sectors).zip(found) {
                    let sample = in_cartesian_axes(sample, azimuth);
                    ring[(sectors - sector) % sectors] =
                        Sample { transverse_velocity: -sample.transverse_velocity, ..sample };
                    ring[sector] = sample;
                }
            }
        }
        flows
    }
}

/// Turns the radial and azimuthal velocities into those along x and z.
pub(super) fn in_cartesian_axes(sample: &Sample, azimuth: f64) -> Sample {
    let (sin, cos) = azimuth.sin_cos();
    let [radial, upward] = sample.velocity;
    let around = sample.transverse_velocity;
    Sample {
        velocity: [cos * radial - sin * around, upward],
        transverse_velocity: sin * radial + cos * around,
        ..*sample
    }
}
