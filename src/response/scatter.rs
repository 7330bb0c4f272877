//! The power that a design absorbs in each sea of a scatter table, and its mean over the year.
//!
//! Only the power is wanted, so no mean load is computed. A linear design absorbs in proportion to Hs², and
//! its best damping does not depend on the height, so it takes one sea for each period.

use rayon::prelude::*;

use super::equation::EquationOfMotion;
use super::linearisation::WaveTrain;
use super::motions::ForcedEquation;
use super::sea_error::SeaError;
use super::seas::{Grid, InRegularWaves};
use super::transfer::Transfer;
use crate::diagnostics::Result;
use crate::hydrodynamics::Hydrodynamics;
use crate::model::SeaHeading;
use crate::modes::LoadCase;
use crate::results::ScatterPower;
use crate::settings::Scatter;
use crate::waves::SeaState;

/// The linear losses of each sea are found to this share. The power is flat at the best damping, so that
/// needs only its root.
const TOLERANCE: f64 = 1e-7;

/// The hours of a mean year, with its quarter of a leap day.
const HOURS_IN_A_YEAR: f64 = 8766.0;

/// One design at one site.
pub(crate) struct AtSite {
    /// It has no error estimate yet.
    pub power: ScatterPower,
    /// For each period that occurs: the error of its power, and the intervals that hold most of the spacing's.
    pub errors: Vec<(SeaError, Vec<[f64; 2]>)>,
}

/// The seas of one period.
struct Column {
    /// The power at each height.
    powers: Vec<f64>,
    error: (SeaError, Vec<[f64; 2]>),
}

impl AtSite {
    pub fn new(
        water: &Hydrodynamics,
        regular: &InRegularWaves,
        heading: &SeaHeading,
        table: &Scatter,
    ) -> Result<Self> {
        let grid = Grid::new(water, heading);
        let occupied: Vec<usize> = table.occupied_columns().collect();
        let of_column = |&column: &usize| Column::new(water, &grid, regular, table, column);
        let columns: Vec<Result<Column>> = occupied.par_iter().map(of_column).collect();

        let shares = table.shares();
        let mut power_matrix = vec![vec![None; table.periods.len()]; table.heights.len()];
        let mut mean_power = 0.0;
        let mut errors = Vec::new();
        for (&index, column) in occupied.iter().zip(columns) {
            let Column { powers, error } = column?;
            for (row, power) in powers.into_iter().enumerate() {
                power_matrix[row][index] = Some(power);
                mean_power += shares[row][index] * power;
            }
            errors.push(error);
        }
        let power = ScatterPower {
            mean_power,
            annual_energy: HOURS_IN_A_YEAR * mean_power,
            peak_periods: (0..table.periods.len())
                .map(|column| table.sea(1.0, column).tp)
                .collect(),
            power_matrix,
            error_estimate: None,
        };
        Ok(Self { power, errors })
    }
}

impl Column {
    fn new(
        water: &Hydrodynamics,
        grid: &Grid,
        regular: &InRegularWaves,
        table: &Scatter,
        column: usize,
    ) -> Result<Self> {
        let design = regular.design;
        let equation = EquationOfMotion::new(design);
        let train = |height: f64| {
            let sea = SeaState::Jonswap(table.sea(height, column));
            let forced =
                grid.waves.iter().map(|&wave| ForcedEquation::new(&equation, &water.waves[wave]));
            let mut train = WaveTrain::new(forced.zip(grid.variances(sea)).collect(), Some(sea));
            train.tolerance = TOLERANCE;
            train
        };
        // The least height that occurs has the least damping, and so the sharpest resonances.
        let occurring =
            table.heights.iter().zip(&table.occurrences).filter(|(_, row)| row[column] > 0.0);
        let least = occurring
            .map(|(&height, _)| height)
            .filter(|&it| it > 0.0)
            .fold(f64::INFINITY, f64::min);
        let first = train(least);
        let (mut losses, motions) = first.tuned(first.first_guess())?;
        let of_least = first.power(&motions);

        let mut powers = Vec::new();
        for &height in &table.heights {
            if design.is_linear() || height == 0.0 || height == least {
                powers.push(of_least * (height / least).powi(2));
            } else {
                let train = train(height);
                let motions;
                (losses, motions) = train.tuned(losses)?;
                powers.push(train.power(&motions));
            }
        }

        let mut transfers = Vec::new();
        for (&wave, motions) in grid.waves.iter().zip(&motions) {
            transfers.push(Transfer::new(
                design,
                &water.waves[wave],
                LoadCase::Floating,
                Some(motions),
                None,
                false,
            ));
        }
        let gauges = grid.gauges(regular, &transfers, None).of_absorbed_power();
        Ok(Self { powers, error: gauges.errors(SeaState::Jonswap(table.sea(least, column))) })
    }
}
