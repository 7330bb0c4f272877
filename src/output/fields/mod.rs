//! The flow fields for ParaView: `.vtu` files for each frequency, and `fields.pvd` to list them.

mod arrays;
mod lattice;
mod revolved;
mod sloshing;
mod vtu;

use std::f64::consts::PI;

use rayon::prelude::*;
use vtkio::model::Attributes;

use self::arrays::{cell_arrays, elevation_arrays, flow_arrays};
use self::lattice::Lattice;
use self::revolved::{Revolved, in_cartesian_axes};
pub(super) use self::sloshing::write_sloshing;
use self::vtu::{collection, vtu};
use super::directory::Directory;
use crate::analysis::{Run, RunSampler, RunView};
use crate::diagnostics::Result;
use crate::domain::Role;
use crate::hydro::Sample;

/// Frequencies share the evaluation of the basis, as many at a time as fit in this many samples.
const MOST_SAMPLES: usize = 4_000_000;
const CELLS_IN_A_TASK: usize = 64;

/// What the names of a frequency's files start with. A section has only the first.
const WATER: &str = "fields";
const UPWAVE: &str = "upwave";
const SURFACE: &str = "surface";
const HULL: &str = "hull";

fn file_name(part: &str, frequency: usize) -> String {
    format!("{part}_{:04}.vtu", frequency + 1)
}

/// `frequencies` are indices into the results, distinct and in rising order of heading and then
/// of ω.
pub(super) fn write(run: &Run, frequencies: &[usize], directory: &Directory) -> Result<()> {
    let mut parts = Vec::new();
    for (view, frequencies) in run.by_cells(frequencies) {
        parts = write_parts(&view, frequencies, directory)?;
    }
    // A series has ω for its time, so each heading needs one of its own.
    let heading = |index: usize| run.results.frequencies[index].heading.unwrap_or(0.0) + 0.0;
    let series: Vec<&[usize]> = frequencies.chunk_by(|&a, &b| heading(a) == heading(b)).collect();
    if series.len() > 1 {
        for own in &series {
            let name = format!("fields_heading_{}.pvd", heading(own[0]));
            directory.write(&name, series_file(run, &parts, own))?;
        }
    }
    directory.write("fields.pvd", series_file(run, &parts, series[0]))
}

/// Writes the files of some frequencies that were solved on the same cells, and names their parts.
fn write_parts(
    run: &RunView,
    frequencies: &[usize],
    directory: &Directory,
) -> Result<Vec<&'static str>> {
    let lattice = Lattice::new(run);
    let mut parts = vec![WATER];
    write_plane(run, &lattice, WATER, frequencies, directory)?;
    if run.results.settings.axisymmetric {
        parts.push(UPWAVE);
        write_plane(run, &lattice, UPWAVE, frequencies, directory)?;
        if run.domain().has(Role::FreeSurface) {
            parts.push(SURFACE);
            write_revolved(run, SURFACE, |role| role == Role::FreeSurface, frequencies, directory)?;
        }
        if !run.results.bodies.is_empty() {
            parts.push(HULL);
            write_revolved(run, HULL, Role::is_body, frequencies, directory)?;
        }
    }
    Ok(parts)
}

/// The meshed water; or, as `UPWAVE`, the other half of a body of revolution's meridian plane.
fn write_plane(
    run: &RunView,
    lattice: &Lattice,
    part: &str,
    frequencies: &[usize],
    directory: &Directory,
) -> Result<()> {
    let (azimuth, side) = if part == UPWAVE { (PI, -1.0) } else { (0.0, 1.0) };
    let points: Vec<[f64; 3]> = lattice.points.iter().map(|at| [side * at.x, at.y, 0.0]).collect();
    let samples = lattice.points.len() * (run.results.modes.len() + 2);
    for batch in frequencies.chunks((MOST_SAMPLES / samples).max(1)) {
        let sampler = run.sampler(batch);
        let blocks = sample(&sampler, lattice, azimuth);
        let flows: Vec<_> =
            sampler.flows().iter().map(|flow| (flow.frequency, &flow.name)).collect();
        batch.par_iter().try_for_each(|&index| {
            let flows = flows.par_iter().enumerate().filter(|(_, (other, _))| *other == index);
            let arrays = flows.flat_map_iter(|(flow, (_, name))| {
                flow_arrays(run, index, name, blocks.iter().flat_map(|block| &block[flow]))
            });
            let data = Attributes { point: arrays.collect(), cell: cell_arrays(run, lattice) };
            let quads = lattice.quads.iter().map(|(points, _)| *points);
            let triangles = lattice.triangles.iter().map(|(points, _)| *points);
            let file = vtu(&points, quads, triangles, data)?;
            directory.write(&file_name(part, index), file)
        })?;
    }
    Ok(())
}

/// The boundaries that have some roles, turned about the axis.
fn write_revolved(
    run: &RunView,
    part: &str,
    is_wanted: fn(Role) -> bool,
    frequencies: &[usize],
    directory: &Directory,
) -> Result<()> {
    for &index in frequencies {
        let wavenumber = run.results.frequencies[index].wavenumber.unwrap_or_default();
        let surface = Revolved::new(run, is_wanted, wavenumber);
        let sampler = run.sampler(&[index]);
        let mut point = Vec::new();
        for (flow, samples) in sampler.flows().iter().zip(surface.sample(&sampler)) {
            point.extend(flow_arrays(run, index, &flow.name, samples.iter()));
            if part == SURFACE {
                point.extend(elevation_arrays(run, index, &flow.name, &samples));
            }
        }
        let data = Attributes { point, cell: Vec::new() };
        let file = vtu(&surface.points, surface.quads.into_iter(), std::iter::empty(), data)?;
        directory.write(&file_name(part, index), file)?;
    }
    Ok(())
}

/// The text of a `.pvd` file. ParaView makes a block of each part, if there are several.
fn series_file(run: &Run, parts: &[&str], frequencies: &[usize]) -> String {
    let mut entries = String::new();
    let mut time = 0.0;
    for &index in frequencies {
        // ParaView needs a finite time, so ω = ∞ goes at twice the highest frequency.
        let omega = run.results.frequencies[index].omega;
        time = if omega.is_finite() { omega } else { 2.0 * time };
        for (number, part) in parts.iter().enumerate() {
            let block = match parts.len() {
                1 => String::new(),
                _ => format!(" part=\"{number}\" name=\"{part}\""),
            };
            let file = file_name(part, index);
            entries += &format!("    <DataSet timestep=\"{time}\"{block} file=\"{file}\"/>\n");
        }
    }
    collection(&entries)
}

/// For each run of cells, for each flow, the samples at the points that those cells made.
fn sample(sampler: &RunSampler, lattice: &Lattice, azimuth: f64) -> Vec<Vec<Vec<Sample>>> {
    let cells = (0..lattice.first_points.len() - 1).into_par_iter().chunks(CELLS_IN_A_TASK);
    let sample_cells = |sampler: &mut RunSampler, cells: Vec<usize>| {
        let mut block = vec![Vec::new(); sampler.flows().len()];
        for cell in cells {
            let locals =
                &lattice.locals[lattice.first_points[cell]..lattice.first_points[cell + 1]];
            if !locals.is_empty() {
                let found = sampler.sample_at_azimuth(cell, locals, azimuth).chunks(locals.len());
                for (all, new) in block.iter_mut().zip(found) {
                    all.extend(new.iter().map(|sample| in_cartesian_axes(sample, azimuth)));
                }
            }
        }
        block
    };
    cells.map_with(sampler.clone(), sample_cells).collect()
}
