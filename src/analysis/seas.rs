//! Each sea at each heading, for each design.

use super::band::{Band, Purpose};
use super::directions::{self, Heading};
use super::prepared::Analysis;
use crate::diagnostics::{Log, Result, short};
use crate::hydro::{drag_in_sea, float_with, sea_response};
use crate::results::{Frequency, SeaResponse};
use crate::waves::SeaState;

/// A sea that leaves out more of its energy than this gets a warning.
const MUCH_LEFT_OUT: f64 = 0.03;

/// For each design, with the headings slowest. `entries` are each one's in the band of finite
/// frequencies.
pub(super) fn responses(
    designs: &[&Analysis],
    band: &Band,
    entries: &[Vec<Frequency>],
    logs: &mut [Log],
) -> Result<Vec<Result<Vec<SeaResponse>>>> {
    let headings = directions::headings(&designs[0].settings);
    let mut jobs: Vec<(usize, SeaState)> = Vec::new();
    for (index, design) in designs.iter().enumerate() {
        jobs.extend(SeaState::all(&design.settings).map(|sea| (index, sea)));
        warn_of_energy_left_out(&headings, &mut logs[index]);
    }

    // By design and heading.
    let mut found = vec![Ok(vec![Vec::new(); headings.len()]); designs.len()];
    for batch in jobs.chunks(Band::batch_size(designs[0])) {
        let in_sea = |&(index, sea): &(usize, _)| with_drag(designs[index], band, sea, &headings);
        let mut own: Vec<Result<Option<Vec<Frequency>>>> = batch.iter().map(in_sea).collect();
        let sets = own.iter_mut().flatten().flatten().collect();
        band.add_floating(designs[0], Purpose::Reported, sets)?;

        for (&(index, sea), own) in batch.iter().zip(own) {
            let problem = designs[index].problem(&band.boundaries, &band.waves);
            match (own, &mut found[index]) {
                (Ok(own), Ok(by_heading)) => {
                    let (entries, log) =
                        (own.as_ref().unwrap_or(&entries[index]), &mut logs[index]);
                    for (heading, seas) in headings.iter().zip(by_heading) {
                        let response =
                            sea_response(&problem, entries, sea, &heading.directions, log);
                        let Heading { angle: heading, left_out, .. } = *heading;
                        seas.push(SeaResponse { heading, left_out, ..response });
                    }
                }
                (Err(error), outcome) => *outcome = Err(error),
                (Ok(_), Err(_)) => {}
            }
        }
    }
    Ok(found.into_iter().map(|by_heading| Ok(by_heading?.concat())).collect())
}

/// If there is drag: entries with the motions in this sea, which differ from those in regular waves.
fn with_drag(
    design: &Analysis,
    band: &Band,
    sea: SeaState,
    headings: &[Heading],
) -> Result<Option<Vec<Frequency>>> {
    if design.settings.drag.is_empty() {
        return Ok(None);
    }
    let (problem, mut entries) =
        (design.problem(&band.boundaries, &band.waves), band.response.held());
    for Heading { directions, .. } in headings {
        let damping = drag_in_sea(&problem, &entries, sea, directions)?;
        for &wave in directions.iter().flat_map(|direction| &direction.waves) {
            let floating = float_with(&problem, &band.waves[wave], &entries[wave], damping.clone());
            entries[wave].floating = Some(floating?);
        }
    }
    Ok(Some(entries))
}

fn warn_of_energy_left_out(headings: &[Heading], log: &mut Log) {
    for heading in headings {
        if let Some(share) = heading.left_out.filter(|&share| share > MUCH_LEFT_OUT) {
            log.warn("sea-left-out", format!(
                "at a heading of {}°, {:.0}% of a sea's energy travels at 90° or more from square on, and is left out; if it can reach the other side, solve that with --waves-from",
                short(heading.angle.unwrap_or(0.0)), 100.0 * share
            ));
        }
    }
}
