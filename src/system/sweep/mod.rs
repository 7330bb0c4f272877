//! The fast path: one real factorisation for all frequencies.
//!
//! With A = S + σM + D₀, τ = K + σ and U = [body loads, W], every solution is
//! φ = A⁻¹(U·u + τR·y), where (I − τH)y = Z·u and Z = RᵀA⁻¹U. On the poles of H that is a
//! diagonal solve and a small dense one. The solutions of all frequencies span few dimensions,
//! so only a basis of them is carried into the water.

mod band;
mod loads;
mod model;
mod reduced;
mod sector;

use faer::Mat;

use super::Parts;
use super::cholesky::Cholesky;
use super::matrix::Matrix;
use super::poles::Surface;
use super::ports::Port;
use super::solution::{Compressed, Found, Parity};
use super::tree::{Reach, Tree};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Complex, product};
use band::Band;
use loads::Loads;
use model::{Model, Responses};
use sector::Sector;

/// The Krylov space is first fitted to this many of the frequencies.
const TRIALS: usize = 6;

/// On a surface of so few points, a generous start costs less than trials.
const SHORT: usize = 128;

pub(super) fn solve(parts: &Parts, mut matrix: Matrix) -> Result<Found> {
    let (problem, space) = (parts.problem, parts.space);
    let tolerance = 0.1f64.powf(space.digits);
    let highest = problem.deep.iter().copied().fold(0.0, f64::max);
    let shift = 0.25 * highest;

    (problem.progress)("open boundaries", 0.35);
    let ports = Port::all(parts)?;
    let trace = parts.surface();
    trace
        .faces
        .iter()
        .for_each(|face| matrix.add(&face.unknowns, shift, trace.mass(face).as_ref()));
    for port in &ports {
        port.base.iter().for_each(|base| matrix.add(&port.unknowns, 1.0, base.as_ref()));
    }
    (problem.progress)("factorisation", 0.4);
    let (sectors, samplings, mirror) = sector::split(parts, &ports, &trace);
    let (loads, tree) = (Loads::new(parts, &ports, &sectors), Tree::new(&space.numbering));
    let on_boundary = loads.unknowns.iter().copied().chain(trace.unknowns());
    let boundary = tree.reach(on_boundary.clone());
    let [kept, wanted] = match &parts.wanted {
        Some(cells) => [
            tree.reach(on_boundary.chain(space.unknowns_in(cells))),
            tree.reach(space.unknowns_in(cells)),
        ],
        None => [tree.everything(), tree.everything()],
    };
    let factor = Cholesky::new(tree, matrix, &kept)?;

    (problem.progress)("sweep", 0.65);
    let mut surface = Surface::new(&trace, samplings, &factor, highest + shift, tolerance);
    let responses =
        loads.responses(&sectors, &factor, &boundary, &surface).into_iter().zip(&sectors);
    let responses = responses.map(|([gram, on_surface], sector)| Responses {
        problem,
        sector,
        shift,
        gram,
        on_surface,
    });
    let responses: Vec<Responses> = responses.collect();
    let solved = converge(&responses, &mut surface, trace.points.len() <= SHORT, tolerance)?;

    let mut far = vec![Complex::ZERO; problem.deep.len() * problem.cases() * ports.len()];
    let compress = |(sector, (model, band)): (&Sector, (Model, Band))| {
        let (Compressed { mut basis, coefficients }, at_ports) = band.compressed(tolerance);
        sector.add_far(problem, &at_ports, &mut far);
        basis.row_iter_mut().zip(&model.scales).for_each(|(mut row, scale)| row *= scale.recip());
        let on_surface = product(model.poles.shapes.as_ref(), basis.get(sector.loads.len().., ..));
        Sources { basis, on_surface, coefficients }
    };
    let sources: Vec<Sources> = sectors.iter().zip(solved).map(compress).collect();

    (problem.progress)("fields", 0.85);
    let mut fields = field_loads(&sectors, &sources, &loads, &surface, &kept);
    factor.forward(&boundary, &kept, &mut fields);
    factor.backward(&wanted, &kept, &mut fields);
    let mut coefficients = Buffer::zeros(fields.rows(), 2 * problem.cases() * problem.deep.len());
    sectors.iter().zip(&sources).fold(0, |first, (sector, own)| {
        sector.add_coefficients(problem, &own.coefficients, first, &mut coefficients);
        first + own.basis.ncols()
    });
    let parity = mirror.map(|mirror| Parity { mirror, even: sources[0].basis.ncols() });
    Ok(Found { fields, reach: Some(kept.only(&wanted)), parity, coefficients, far })
}

/// Solves each sector at all frequencies, growing the Krylov spaces until the residuals are small.
fn converge<'a>(
    responses: &'a [Responses],
    surface: &mut Surface,
    is_short: bool,
    tolerance: f64,
) -> Result<Vec<(Model<'a>, Band)>> {
    // A rough start: the residuals of the true problems then show which directions matter.
    let (start, slack) = if is_short { (20.0, 0.0) } else { (1.0, 3e4) };
    surface.grow(responses.iter().map(|own| own.scaled(start)).collect(), slack);

    let deep = responses[0].problem.deep;
    let mut all = Vec::from_iter(0..deep.len());
    all.sort_by(|&a, &b| deep[b].total_cmp(&deep[a]));
    let trials: Vec<usize> = all.iter().copied().step_by(all.len().div_ceil(TRIALS)).collect();
    all.sort_unstable();
    let mut trials = (trials.len() < all.len() && !is_short).then_some(trials);
    loop {
        let sectors = responses.iter().zip(&surface.sectors);
        let models = sectors.map(|(own, krylov)| Ok(Model::new(own, krylov.poles()?)));
        let models = models.collect::<Result<Vec<_>>>()?;
        // `None` if the spaces had to grow.
        let mut attempt = |frequencies: &[usize]| {
            let bands = models.iter().map(|model| model.solve(frequencies, tolerance));
            let bands = bands.collect::<Result<Vec<_>>>()?;
            let pairs = bands.iter().zip(&models);
            let residuals = pairs.map(|(band, model)| band.worst_images(model.misses.as_ref()));
            Result::Ok((!surface.mend(residuals.collect())).then_some(bands))
        };
        if let Some(trials) = trials.take()
            && attempt(&trials)?.is_none()
        {
            continue;
        }
        if let Some(bands) = attempt(&all)? {
            return Ok(models.into_iter().zip(bands).collect());
        }
    }
}

/// What drives each of a sector's fields (columns), and their coefficients in its problems.
struct Sources {
    /// Its first rows are u.
    basis: Mat<f64>,
    /// τy.
    on_surface: Mat<f64>,
    coefficients: Buffer,
}

/// U·u + τR·y, with a row for each field of each sector.
fn field_loads(
    sectors: &[Sector],
    sources: &[Sources],
    loads: &Loads,
    surface: &Surface,
    layout: &Reach,
) -> Buffer {
    let columns = sources.iter().scan(0, |next, own| {
        *next += own.basis.ncols();
        Some(*next - own.basis.ncols()..*next)
    });
    let placed = Vec::from_iter(sources.iter().zip(columns));
    let mut strengths = Mat::zeros(loads.len(), placed[placed.len() - 1].1.end);
    for (sector, (own, columns)) in sectors.iter().zip(&placed) {
        let mut out = strengths.get_mut(sector.loads.clone(), columns.clone());
        out.copy_from(own.basis.subrows(0, sector.loads.len()));
    }
    let mut fields = loads.combined(strengths.as_ref(), layout);
    surface.add_loads(&mut fields, layout, |mut forces| {
        for (krylov, (own, columns)) in surface.sectors.iter().zip(placed) {
            krylov.sampling.spread(own.on_surface.as_ref(), forces.as_mut().get_mut(.., columns));
        }
    });
    fields
}
