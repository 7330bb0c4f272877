//! `capytaine.nc`: the results as Capytaine's dataset, which WEC-Sim's BEMIO reads too.
//!
//! Values are in SI, with z up. Time goes as e^{−iωt}, so our forces are conjugated. The limits of
//! frequency are left out, since BEMIO divides by ω. Some readers go by the order of dimensions.
//! WEC-Sim takes rotations and moments to be about the centre of gravity, so here they are.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::netcdf::{Dimension, NetCdf};
use super::reference_points::{self, Shift, reference_point};
use super::spatial_modes::{SpatialMode, in_waves};
use crate::results::{BodySummary, Complex64, Frequency, Results};
use crate::settings::{Export, Side};

/// The variables that xarray is to take as labels, though they are no dimensions.
const SCALAR_LABELS: &str = "g rho water_depth forward_speed body_name";
const FREQUENCY_LABELS: &str = "period freq wavenumber wavelength";

const COMPLEX: Dimension = ("complex", 2);
const DIRECTION: Dimension = ("wave_direction", 1);
const SPACE: Dimension = ("space_coordinate", 3);

pub(crate) fn dataset(results: &Results) -> Option<Vec<u8>> {
    if !results.settings.exports.contains(&Export::Netcdf) {
        return None;
    }
    let waves = in_waves(results);
    if waves.is_empty() {
        return None;
    }
    let modes = SpatialMode::all(results);
    let shift = Shift::new(&results.bodies, results);
    let mut dataset = Dataset { file: NetCdf::new(), results, waves, modes, shift };
    dataset.add_water_and_waves()?;
    dataset.add_names();
    dataset.add_radiation("added_mass", |entry| &entry.added_mass);
    dataset.add_radiation("radiation_damping", |entry| &entry.damping);
    dataset.add_force("excitation_force", |entry| entry.linear_excitation().to_vec());
    dataset.add_force("diffraction_force", |entry| {
        entry
            .linear_excitation()
            .iter()
            .zip(&entry.froude_krylov)
            .map(|(all, part)| all - part)
            .collect()
    });
    dataset.add_force("Froude_Krylov_force", |entry| entry.froude_krylov.clone());
    dataset.add_bodies();
    dataset.add_inertia();
    dataset.add_stiffness();
    Some(dataset.file.to_bytes())
}

struct Dataset<'a> {
    file: NetCdf,
    results: &'a Results,
    waves: Vec<&'a Frequency>,
    modes: Vec<SpatialMode>,
    shift: Shift,
}

impl Dataset<'_> {
    fn omega(&self) -> Dimension {
        ("omega", self.waves.len())
    }

    /// The rows and the columns of a matrix.
    fn dofs(&self) -> [Dimension; 2] {
        ["influenced_dof", "radiating_dof"].map(|name| (name, self.modes.len()))
    }

    /// The dimension of the bodies, which a single one does not have.
    fn bodies(&self) -> Vec<Dimension> {
        match self.results.bodies.len() {
            1 => Vec::new(),
            count => vec![("body", count)],
        }
    }

    fn add_data(&mut self, name: &'static str, dimensions: &[Dimension], values: Vec<f64>) {
        let mut labels = SCALAR_LABELS.to_owned();
        if dimensions.contains(&self.omega()) {
            labels += &format!(" {FREQUENCY_LABELS}");
        }
        if self.bodies().is_empty() {
            labels += " body";
        }
        self.file.numbers(name, dimensions, values);
        self.file.attribute(name, "coordinates", &labels);
    }

    fn add_water_and_waves(&mut self) -> Option<()> {
        let settings = &self.results.settings;
        self.file.numbers("g", &[], vec![settings.gravity]);
        self.file.numbers("rho", &[], vec![settings.density]);
        self.file.numbers("water_depth", &[], vec![self.results.water_depth?]);
        self.file.numbers("forward_speed", &[], vec![0.0]);

        let omegas: Vec<f64> = self.waves.iter().map(|entry| entry.omega).collect();
        let wavenumbers: Vec<f64> =
            self.waves.iter().map(|entry| entry.wavenumber).collect::<Option<_>>()?;
        let along = [self.omega()];
        self.file.numbers("period", &along, omegas.iter().map(|omega| TAU / omega).collect());
        self.file.numbers("freq", &along, omegas.iter().map(|omega| omega / TAU).collect());
        self.file.numbers("wavelength", &along, wavenumbers.iter().map(|k| TAU / k).collect());
        self.file.numbers("omega", &along, omegas);
        self.file.numbers("wavenumber", &along, wavenumbers);

        // A section's x is the dataset's y.
        let direction = match (settings.axisymmetric, settings.waves_from) {
            (true, _) => 0.0,
            (false, Some(Side::Right)) => 3.0 * FRAC_PI_2,
            (false, _) => FRAC_PI_2,
        };
        self.file.numbers(DIRECTION.0, &[DIRECTION], vec![direction]);
        Some(())
    }

    fn add_names(&mut self) {
        let bodies: Vec<String> = self.results.bodies.iter().map(|it| it.name.clone()).collect();
        let name_of = |mode: &SpatialMode| match bodies.len() {
            1 => mode.name.to_owned(),
            _ => format!("{}__{}", bodies[mode.body], mode.name),
        };
        let modes: Vec<String> = self.modes.iter().map(name_of).collect();
        for dimension in self.dofs() {
            self.file.strings(dimension.0, &[dimension], &modes);
        }
        self.file.strings(COMPLEX.0, &[COMPLEX], &["re", "im"].map(String::from));
        self.file.strings(SPACE.0, &[SPACE], &["x", "y", "z"].map(String::from));
        // Capytaine 3 has the first, and BEMIO needs the second.
        self.file.strings("body", &self.bodies(), &bodies);
        self.file.strings("body_name", &[], &[bodies.join("+")]);
    }

    fn add_radiation(&mut self, name: &'static str, matrix: fn(&Frequency) -> &Vec<Vec<f64>>) {
        let mut values = Vec::new();
        for entry in &self.waves {
            let matrix = self.shift.matrix(matrix(entry));
            for row in &self.modes {
                values.extend(self.modes.iter().map(|&column| row.coupling(column, &matrix)));
            }
        }
        let [rows, columns] = self.dofs();
        self.add_data(name, &[self.omega(), rows, columns], values);
    }

    fn add_force(&mut self, name: &'static str, force: fn(&Frequency) -> Vec<Complex64>) {
        // A force that the results withhold at any frequency is left out of the file.
        if self.waves.iter().any(|entry| force(entry).is_empty()) {
            return;
        }
        let mut real = Vec::new();
        let mut imaginary = Vec::new();
        for entry in &self.waves {
            let force = self.shift.force(&force(entry));
            for mode in &self.modes {
                let ours = mode.ours().map_or(Complex64::ZERO, |index| force[index]);
                let share = if self.results.settings.axisymmetric { mode.share_at(0) } else { 1.0 };
                let theirs = share * ours.conj();
                real.push(theirs.re);
                imaginary.push(theirs.im);
            }
        }
        let dimensions = [COMPLEX, self.omega(), DIRECTION, self.dofs()[0]];
        self.add_data(name, &dimensions, [real, imaginary].concat());
    }

    fn add_bodies(&mut self) {
        let density = self.results.settings.density;
        let displaced = |body: &BodySummary| body.volume.unwrap_or(body.area);
        self.add_for_each_body("volume", displaced);
        self.add_for_each_body("disp_mass", |body| density * displaced(body));
        self.add_for_each_body("draught", |body| body.draft);
        self.add_centres("rotation_center", reference_point);
        // BEMIO drops the volume and both centres if one is missing, so the body's centre stands in.
        self.add_centres("center_of_mass", reference_point);
        self.add_centres("center_of_buoyancy", |body| {
            body.centre_of_buoyancy.unwrap_or(body.centre)
        });
    }

    fn add_for_each_body(&mut self, name: &'static str, value: impl Fn(&BodySummary) -> f64) {
        self.add_data(name, &self.bodies(), self.results.bodies.iter().map(value).collect());
    }

    fn add_centres(&mut self, name: &'static str, centre: fn(&BodySummary) -> [f64; 2]) {
        let values = self.results.bodies.iter().map(centre).flat_map(|[x, y]| [0.0, x, y]);
        self.add_data(name, &[self.bodies(), vec![SPACE]].concat(), values.collect());
    }

    /// Adds the inertia if every body floats. Zeros for a held one would let a reader move it freely.
    fn add_inertia(&mut self) {
        let mut inertia = Vec::new();
        for row in &self.modes {
            let Some(floating) = &self.results.bodies[row.body].floating else { return };
            // About the centre of gravity, the matrix is diagonal. Nothing couples with yaw, but
            // without some inertia the system is singular.
            let arm = if row.is_rotation() { floating.gyration } else { 1.0 };
            let is_same = |column: &SpatialMode| column.body == row.body && column.name == row.name;
            let entry = |column| if is_same(column) { floating.mass * arm * arm } else { 0.0 };
            inertia.extend(self.modes.iter().map(entry));
        }
        self.add_data("inertia_matrix", &self.dofs(), inertia);
    }

    /// Adds the hydrostatic stiffness, of held bodies too, since BEMIO fails without it.
    fn add_stiffness(&mut self) {
        let mut stiffness = Vec::new();
        for row in &self.modes {
            let body = &self.results.bodies[row.body];
            let Some(matrix) = reference_points::stiffness(body, self.results) else { return };
            stiffness
                .extend(self.modes.iter().map(|&column| row.coupling_in_body(column, &matrix)));
        }
        self.add_data("hydrostatic_stiffness", &self.dofs(), stiffness);
    }
}
