//! U: the loads of the bodies' modes and of the open ends' directions.

use faer::{Mat, MatRef};

use super::sector::Sector;
use crate::numerics::{Buffer, add_scaled, product};
use crate::system::Parts;
use crate::system::cholesky::Cholesky;
use crate::system::open_end::place;
use crate::system::poles::{Krylov, Surface};
use crate::system::ports::Port;
use crate::system::tree::Reach;

/// On the unknowns where they are not zero.
pub(super) struct Loads {
    pub unknowns: Vec<usize>,
    /// A row for each load of each sector.
    values: Buffer,
}

impl Loads {
    pub fn new(parts: &Parts, ports: &[Port], sectors: &[Sector]) -> Self {
        let on_hulls = parts.hulls.iter().flat_map(|hull| hull.unknowns());
        let mut unknowns: Vec<usize> =
            on_hulls.chain(ports.iter().flat_map(|port| port.unknowns.iter().copied())).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        let mut of_modes = Buffer::zeros(parts.problem.modes(), unknowns.len());
        parts.add_body_loads(&mut of_modes, |unknown| place(&unknowns, unknown));
        let count = sectors.iter().map(|sector| sector.loads.len()).sum();
        let mut values = Buffer::zeros(count, unknowns.len());
        for sector in sectors {
            for (row, &mode) in sector.loads.clone().zip(&sector.modes) {
                values.view_mut().row_mut(row).copy_from(of_modes.view().row(mode));
            }
            for (port, &(own, share)) in ports.iter().zip(&sector.ends) {
                let earlier: usize = sector.ports[..own].iter().map(Port::rank).sum();
                let first = sector.loads.start + sector.modes.len() + earlier;
                for (directions, &unknown) in port.directions.row_iter().zip(&port.unknowns) {
                    let out = values.column_mut(place(&unknowns, unknown))[first..].iter_mut();
                    out.zip(directions.iter()).for_each(|(out, load)| *out += share * load);
                }
            }
        }
        Self { unknowns, values }
    }

    pub fn len(&self) -> usize {
        self.values.rows()
    }

    /// (U·weights)ᵀ, laid out for a solve.
    pub fn combined(&self, weights: MatRef<f64>, reach: &Reach) -> Buffer {
        let mut own = Buffer::default();
        own.set_product(weights.transpose(), self.values.view());
        self.laid_out(&own, reach)
    }

    fn laid_out(&self, values: &Buffer, reach: &Reach) -> Buffer {
        let mut loads = Buffer::zeros(values.rows(), reach.len());
        for (column, &unknown) in self.unknowns.iter().enumerate() {
            add_scaled(loads.column_mut(reach.place(unknown)), 1.0, values.column(column));
        }
        loads
    }

    /// UᵀA⁻¹U and Z of each sector.
    pub fn responses(
        &self,
        sectors: &[Sector],
        factor: &Cholesky,
        boundary: &Reach,
        surface: &Surface,
    ) -> Vec<[Mat<f64>; 2]> {
        // An even load and an odd one share a solve, as each does work only on its own kind of field.
        let own = |sector: &Sector| self.values.view().get(sector.loads.clone(), ..);
        let widest = sectors.iter().map(|sector| sector.loads.len()).max().unwrap_or(0);
        let mut shared = Buffer::zeros(widest, self.unknowns.len());
        for sector in sectors {
            let mut rows = shared.view_mut().subrows_mut(0, sector.loads.len());
            rows += own(sector);
        }
        let mut fields = self.laid_out(&shared, boundary);
        factor.solve(boundary, &mut fields);
        shared.gather(&fields, self.unknowns.iter().map(|&unknown| boundary.place(unknown)));
        let values = surface.values(&fields, boundary);
        let responses = |(sector, krylov): (&Sector, &Krylov)| {
            let count = sector.loads.len();
            let work = product(own(sector), shared.view().subrows(0, count).transpose());
            [0.5 * (&work + work.transpose()), krylov.sampling.sample(values.subcols(0, count))]
        };
        sectors.iter().zip(&surface.sectors).map(responses).collect()
    }
}
