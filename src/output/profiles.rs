//! Pressure along the bodies and walls, and elevation along the free surface.

use num_complex::Complex64;

use super::boundary::{loops, role_name, stretches};
use super::table::Table;
use super::wave_rows::{polar, polar_titles, wave_keys, wave_titles};
use crate::analysis::{Run, RunView};
use crate::domain::{Face, Role};
use crate::element::{Local, Point};
use crate::hydro::Sample;
use crate::results::Frequency;

/// The dynamic pressure of a unit amplitude; at ω = ∞, of a unit acceleration.
pub(super) fn pressure(density: f64, omega: f64, potential: Complex64) -> Complex64 {
    let rate = if omega.is_finite() { Complex64::new(0.0, omega) } else { Complex64::ONE };
    -density * rate * potential
}

/// The time mean of −½ρ|∇φ|².
pub(super) fn mean_pressure(density: f64, sample: &Sample) -> f64 {
    let [u, v] = sample.velocity;
    -0.25 * density * (u.norm_sqr() + v.norm_sqr() + sample.transverse_velocity.norm_sqr())
}

/// One unbroken piece of boundary.
pub(super) struct Profile<'a> {
    pub role: Role,
    pub name: &'a str,
    pub points: Vec<Point>,
    /// The distance along the piece to each point.
    pub distances: Vec<f64>,
    /// For each flow, the sample at each point. A flow that was solved on other cells has none.
    pub samples: Vec<Vec<Sample>>,
}

pub(super) struct Profiles<'a> {
    run: &'a Run,
    /// The entry of the results and the name of each flow.
    pub flows: Vec<(&'a Frequency, String)>,
    pub pieces: Vec<Profile<'a>>,
}

impl<'a> Profiles<'a> {
    /// Samples at the frequencies with these indices. A piece gets about `most_points` points,
    /// unless it has more faces than that.
    pub fn new(run: &'a Run, frequencies: &[usize], most_points: usize) -> Self {
        let mut all = Self { run, flows: Vec::new(), pieces: Vec::new() };
        for (view, frequencies) in run.by_cells(frequencies) {
            all.add(view, frequencies, most_points);
        }
        for piece in &mut all.pieces {
            piece.samples.resize(all.flows.len(), Vec::new());
        }
        all
    }

    /// Adds the flows at some frequencies that were solved on the same cells, and their pieces.
    fn add(&mut self, run: RunView<'a>, frequencies: &[usize], most_points: usize) {
        let domain = run.domain();
        let mut sampler = run.sampler(frequencies);
        let earlier_flows = self.flows.len();
        for flow in sampler.flows() {
            self.flows.push((&run.results.frequencies[flow.frequency], flow.name.clone()));
        }
        let profile = |faces: &[Face]| {
            let role = faces[0].role;
            let mut points = Vec::new();
            let mut samples = vec![Vec::new(); self.flows.len()];
            // The water is on the left, so backwards is left to right along the surface and a hull.
            for (index, Face { at, .. }) in faces.iter().rev().enumerate() {
                let geometry = domain.grid.geometry(at.cell);
                let steps = (2 * run.order(at.cell)).min(most_points / faces.len()).max(1);
                let local =
                    |step| geometry.shape.on_side(at.side, 1.0 - step as f64 / steps as f64);
                let locals: Vec<Local> = (usize::from(index > 0)..=steps).map(local).collect();
                points.extend(locals.iter().map(|&local| geometry.position(local)));
                let found = sampler.sample(at.cell, &locals).chunks(locals.len());
                samples[earlier_flows..]
                    .iter_mut()
                    .zip(found)
                    .for_each(|(all, new)| all.extend_from_slice(new));
            }
            let mut distances = vec![0.0];
            for (index, [from, to]) in points.array_windows().enumerate() {
                distances.push(distances[index] + (to - from).norm());
            }
            Profile { role, name: role_name(domain, role), points, distances, samples }
        };
        let is_wanted = |faces: &&[Face]| faces[0].role.has_profile();
        let mut pieces: Vec<_> = stretches(&loops(domain)).filter(is_wanted).map(profile).collect();
        pieces.sort_by(|a, b| a.name.cmp(b.name).then(a.points[0].x.total_cmp(&b.points[0].x)));
        self.pieces.extend(pieces);
    }

    pub fn pressure_table(&self) -> Table {
        let keys =
            wave_titles(&self.run.results, &["problem", "boundary", "s [m]", "x [m]", "y [m]"]);
        let values =
            polar_titles("pressure", "Pa").into_iter().chain(["mean_pressure [Pa]".into()]);
        let mut table = Table::new(keys.chain(values));
        let density = self.run.results.settings.density;
        let is_singular = |point: &Point| {
            let mut corners = self.run.results.corners.iter().filter(|c| c.angle_deg > 180.0);
            corners.any(|c| (point - Point::new(c.x, c.y)).norm() < 1e-9 * c.radius)
        };
        for (flow, (entry, problem)) in self.flows.iter().enumerate() {
            for piece in self.pieces.iter().filter(|piece| piece.role != Role::FreeSurface) {
                for (i, (point, sample)) in
                    piece.points.iter().zip(&piece.samples[flow]).enumerate()
                {
                    let [abs, phase] = polar(pressure(density, entry.omega, sample.potential));
                    let mean = (!is_singular(point)).then(|| mean_pressure(density, sample));
                    let keys = wave_keys(entry).chain([problem.as_str().into(), piece.name.into()]);
                    let place = [piece.distances[i], point.x, point.y].map(Into::into);
                    table.push(keys.chain(place).chain([abs, phase, mean.into()]));
                }
            }
        }
        table
    }

    pub fn elevation_table(&self) -> Table {
        let keys = wave_titles(&self.run.results, &["problem", "x [m]"]);
        let mut table = Table::new(keys.chain(polar_titles("elevation", "m")));
        let gravity = self.run.results.settings.gravity;
        for (flow, (entry, problem)) in self.flows.iter().enumerate() {
            let surface = self.pieces.iter().filter(|piece| piece.role == Role::FreeSurface);
            for piece in surface.filter(|_| entry.omega.is_finite()) {
                for (point, sample) in piece.points.iter().zip(&piece.samples[flow]) {
                    let elevation =
                        pressure(1.0, entry.omega, sample.potential) / gravity + sample.air_head;
                    let keys = wave_keys(entry).chain([problem.as_str().into(), point.x.into()]);
                    table.push(keys.chain(polar(elevation)));
                }
            }
        }
        table
    }
}
