//! The pressure along the boundary, as the report's script draws it.

use serde::Serialize;

use super::plots::PlotScale;
use crate::analysis::Run;
use crate::domain::Role;
use crate::output::profiles::{Profiles, pressure};
use crate::quantities::table::{ELEVATION, PRESSURE};
use crate::quantities::{Catalogue, Dimension, QuantityItem, Scale, State};

const POINTS_IN_A_PROFILE: usize = 100;

/// One load case at one wave. An infinite frequency is written as `null`.
#[derive(Serialize)]
struct ProfileFlow<'a> {
    omega: f64,
    heading: Option<f64>,
    load_case: &'a str,
}

/// A piece of boundary, with the real and imaginary pressure of each flow at each point.
#[derive(Serialize)]
struct ProfilePiece<'a> {
    name: &'a str,
    is_surface: bool,
    s: Vec<f32>,
    x: Vec<f32>,
    y: Vec<f32>,
    pressure: Vec<Vec<[f32; 2]>>,
}

/// The words and scales of the profiles in one load case.
#[derive(Serialize)]
pub(super) struct ProfileCaption {
    key: String,
    state: String,
    /// The body that is forced to move.
    body: Option<usize>,
    pressure: PlotScale,
    elevation: PlotScale,
    /// The scale of the pressure at infinite frequency, which is per unit acceleration.
    inertia: PlotScale,
}

/// The profiles at the frequencies that have these indices, as JSON.
pub(super) fn profiles(run: &Run, frequencies: &[usize]) -> String {
    let Profiles { flows, pieces, .. } = &Profiles::new(run, frequencies, POINTS_IN_A_PROFILE);
    let density = run.results.settings.density;
    let mut drawn = Vec::new();
    for piece in pieces {
        // A fine mesh has more faces than a chart has pixels.
        let last = piece.points.len() - 1;
        let stride = 1 + piece.points.len() / (4 * POINTS_IN_A_PROFILE);
        let kept: Vec<usize> = (0..last).step_by(stride).chain([last]).collect();
        // The script takes the elevation from the pressure on the surface, so that is over the air's.
        let of_air = if piece.role == Role::FreeSurface {
            density * run.results.settings.gravity
        } else {
            0.0
        };
        let mut pressures = Vec::new();
        for ((wave, _), samples) in flows.iter().zip(&piece.samples) {
            let along = kept.iter().filter_map(|&i| samples.get(i));
            let along = along.map(|sample| {
                pressure(density, wave.omega, sample.potential) + of_air * sample.air_head
            });
            pressures.push(along.map(|it| [it.re as f32, it.im as f32]).collect());
        }
        drawn.push(ProfilePiece {
            name: piece.name,
            is_surface: piece.role == Role::FreeSurface,
            s: kept.iter().map(|&i| piece.distances[i] as f32).collect(),
            x: kept.iter().map(|&i| piece.points[i].x as f32).collect(),
            y: kept.iter().map(|&i| piece.points[i].y as f32).collect(),
            pressure: pressures,
        });
    }
    let flows = flows.iter().map(|(wave, load_case)| ProfileFlow {
        omega: wave.omega,
        heading: wave.heading,
        load_case,
    });
    crate::output::report::page::compact(&(flows.collect::<Vec<_>>(), drawn))
}

pub(super) fn profile_captions(catalogue: &Catalogue) -> Vec<ProfileCaption> {
    let mut captions = Vec::new();
    for load_case in &catalogue.load_cases {
        let scale =
            |quantity| catalogue.scale_of(quantity, &QuantityItem::default(), Some(load_case));
        let mode = load_case.mode.as_ref();
        let rotations = mode.map_or(0, |mode| mode.rotations);
        // That is a pressure's natural size with L, or L² for a rotation, in place of gL.
        let mut size = catalogue.scale(Dimension::Pressure, 0).size.times_length(rotations as f64);
        size.gravity = 0.0;
        let unit = format!("Pa per {}/s²", catalogue.unit(Dimension::Motion, rotations));
        captions.push(ProfileCaption {
            key: load_case.key.clone(),
            state: match load_case.state {
                State::Forced => load_case.words.clone(),
                _ => format!("{} in waves", load_case.words).trim().into(),
            },
            body: mode.and_then(|mode| mode.body),
            pressure: scale(&PRESSURE).into(),
            elevation: scale(&ELEVATION).into(),
            inertia: Scale { unit, size }.into(),
        });
    }
    captions
}
