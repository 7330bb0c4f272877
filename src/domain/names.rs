//! What the names of physical groups mean.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::borders::Border;
use super::draft::{Draft, titles};
use crate::diagnostics::{Error, Log, Result};
use crate::mesh::{Group, Mesh};

/// A role as a user gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// `body`, or `body_N`.
    Body(Option<u32>),
    FreeSurface,
    Bottom,
    Wall,
    Radiation,
    Symmetry,
    FarField,
    /// Cells of water, or a line that is only drawn in it.
    Fluid,
    /// Cells that are not water, or a line that is no boundary.
    Ignore,
}

/// Each role's own name, and its other names without spaces or qualifiers.
const SPELLINGS: [(Label, &str, &str); 9] = [
    (Label::Body(None), "body", "bodies hull hulls ship vessel barge pontoon floater float buoy"),
    (Label::FreeSurface, "free_surface", "surface fs watersurface seasurface stillwater swl mwl"),
    (Label::Bottom, "bottom", "bed seabed seafloor seabottom floor ground bathymetry"),
    (Label::Wall, "wall", "walls quay quaywall seawall"),
    (Label::Radiation, "radiation", "inlet outlet inflow outflow open rad sommerfeld absorbing"),
    (Label::Symmetry, "symmetry", "sym symm symmetric centreline centerline"),
    (Label::FarField, "far_field", "far infinity exterior"),
    (Label::Fluid, "fluid", "water sea ocean liquid domain fluiddomain waterdomain seawater"),
    (Label::Ignore, "ignore", ""),
];

/// Words that say which piece is meant, not what it is.
const QUALIFIERS: &str = "left right l r port starboard upstream downstream inner outer east west \
                          side sides end ends boundary boundaries bc bnd condition curve curves \
                          line lines plane axis level tank wetted floating rigid gamma";
/// After `body` or `hull`, these still name the body.
const HULL_PIECES: &str = "bottom top wall walls surface keel bilge";
/// These belong to the body, if there is only one.
const APPENDAGES: &str = "keel keels bilgekeel bilgekeels fin fins skirt skirts heaveplate";
/// One of these is the body, if nothing else is.
const STRUCTURES: &str = "plate barrier breakwater caisson cylinder structure obstacle";
/// Surfaces that are not water.
const DRY: &str = "air solid inside soil";

impl Label {
    pub fn is_body(self) -> bool {
        matches!(self, Self::Body(_))
    }

    pub fn is_solid(self) -> bool {
        matches!(self, Self::Body(_) | Self::Bottom | Self::Wall)
    }

    fn from_name(name: &str) -> Option<Self> {
        let (mut words, number) = words(name);
        if words.first().is_some_and(|word| word == "body" || word == "hull") {
            words.retain(|word| !has(HULL_PIECES, word));
        }
        let stem = match words.concat().as_str() {
            "bottomwall" | "wallbottom" => "bottom".into(),
            stem => stem.to_owned(),
        };
        let fits = |own: &str, others| own.replace('_', "") == stem || has(others, &stem);
        let &(label, ..) = SPELLINGS.iter().find(|&&(_, own, others)| fits(own, others))?;
        Some(if label.is_body() { Self::Body(number) } else { label })
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Self::Body(Some(number)) = self {
            return write!(out, "body_{number}");
        }
        let own = SPELLINGS.iter().find(|(label, ..)| label == self).map_or("", |entry| entry.1);
        out.write_str(own)
    }
}

fn has(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| entry == word)
}

/// A name's words in lower case, without qualifiers, and its last number.
fn words(name: &str) -> (Vec<String>, Option<u32>) {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in name.chars().map(|c| if c.is_alphanumeric() { c } else { ' ' }) {
        let is_hump = last.is_lowercase() && letter.is_uppercase();
        if is_hump || last.is_ascii_digit() != letter.is_ascii_digit() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        last = letter;
    }
    let number = spaced.split_whitespace().rev().find_map(|word| word.parse().ok());
    let is_telling = |word: &&str| word.parse::<u32>().is_err() && !has(QUALIFIERS, word);
    (spaced.split_whitespace().filter(is_telling).map(String::from).collect(), number)
}

/// Whether a name only says which piece it is, as `left` does and `pier` or `7` do not.
pub(super) fn is_positional(name: &str) -> bool {
    words(name).0.is_empty() && name.chars().any(char::is_alphabetic)
}

/// How a group came by its role. Where groups overlap, the strongest decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    Hinted,
    Named,
    Given,
}

/// The role of each of a mesh's groups, if it has one.
pub(super) struct Names(Vec<Option<(Strength, Label)>>);

impl Names {
    pub fn new(mesh: &Mesh, given: &BTreeMap<String, String>) -> Result<Self> {
        let stem = |group: &Group| words(group.name.as_deref().unwrap_or_default()).0.concat();
        let named = mesh.groups.iter().map(|group| {
            let label = match (group.dimension, group.name.as_deref().and_then(Label::from_name)) {
                (1, label) => label,
                (2, Some(Label::Fluid)) => Some(Label::Fluid),
                (2, Some(Label::Body(_) | Label::Ignore)) => Some(Label::Ignore),
                (2, _) => has(DRY, &stem(group)).then_some(Label::Ignore),
                _ => None,
            };
            label.map(|label| (Strength::Named, label))
        });
        let mut roles: Vec<_> = named.collect();
        for (key, role) in given {
            let label = Label::from_name(role).ok_or_else(|| unknown_role(key, role))?;
            for group in matching(mesh, key, label)? {
                let is_dry = mesh.groups[group].dimension == 2 && label != Label::Fluid;
                roles[group] = Some((Strength::Given, if is_dry { Label::Ignore } else { label }));
            }
        }

        let labels = roles.iter().flatten().map(|&(_, label)| label);
        let bodies: BTreeSet<Label> = labels.filter(|label| label.is_body()).collect();
        let among = |list| {
            let is_open =
                |&index: &usize| roles[index].is_none() && mesh.groups[index].dimension == 1;
            let open = (0..roles.len()).filter(is_open);
            open.filter(|&index| has(list, &stem(&mesh.groups[index]))).collect::<Vec<_>>()
        };
        let (appendages, structures) = (among(APPENDAGES), among(STRUCTURES));
        let hinted = match bodies.len() {
            0 if structures.len() == 1 => [appendages, structures].concat(),
            1 => appendages,
            _ => Vec::new(),
        };
        let body = bodies.first().copied().unwrap_or(Label::Body(None));
        hinted.into_iter().for_each(|group| roles[group] = Some((Strength::Hinted, body)));
        Ok(Self(roles))
    }

    pub fn of(&self, group: usize) -> Option<(Strength, Label)> {
        self.0[group]
    }

    /// The strongest role among some groups. Cells that are called both water and dry are water.
    pub fn strongest(&self, groups: &[usize]) -> Option<(Strength, Label)> {
        let roles = groups.iter().filter_map(|&group| self.0[group]);
        roles.max_by_key(|&(strength, label)| (strength, std::cmp::Reverse(label)))
    }

    /// Notes the roles that came from names other than their own.
    pub fn report(&self, draft: &Draft, borders: &[Border], log: &mut Log) {
        let deciding: BTreeSet<usize> = borders.iter().filter_map(|it| it.decided_by).collect();
        let taken = deciding.iter().filter_map(|&group| {
            let ((strength, label), title) = (self.0[group]?, draft.mesh.groups[group].title());
            let is_news = strength != Strength::Given && title != label.to_string();
            is_news.then(|| format!("{title:?} as {label}"))
        });
        let taken = listed(taken);
        if !taken.is_empty() {
            let message = format!("took {taken}; to change a role, give --group NAME=ROLE");
            log.note("role-from-name", message);
        }
        let is_hull = |&group: &usize| self.0[group] == Some((Strength::Named, Label::Body(None)));
        let hulls: Vec<usize> = deciding.into_iter().filter(is_hull).collect();
        let noun = |&group: &usize| words(&draft.mesh.groups[group].title()).0.into_iter().next();
        if hulls.iter().any(|group| noun(group) != noun(&hulls[0])) {
            warn_bodies_joined(&format!("the groups {}", titles(draft.mesh, &hulls)), log);
        }
    }
}

pub(super) fn warn_bodies_joined(what: &str, log: &mut Log) {
    let message = format!(
        "took {what} for one rigid body; to confirm that, give them all the role body; if they \
         move apart, give them the roles body_1, body_2, …"
    );
    log.warn("bodies-joined", message);
}

/// The groups that `--group KEY=…` means: by name, else by number; curves unless for `fluid`.
fn matching(mesh: &Mesh, key: &str, label: Label) -> Result<Vec<usize>> {
    let dimensions: &[usize] = match label {
        Label::Fluid => &[2, 1],
        Label::Ignore | Label::Body(_) => &[1, 2],
        _ => &[1],
    };
    let tests: [&dyn Fn(&Group) -> bool; 3] = [
        &|group| group.name.as_deref() == Some(key),
        &|group| key.parse() == Ok(group.number),
        &|group| group.title().to_lowercase() == key.trim().to_lowercase(),
    ];
    for (test, &dimension) in tests.iter().flat_map(|it| dimensions.iter().map(move |d| (it, d))) {
        let fits =
            |&index: &usize| mesh.groups[index].dimension == dimension && test(&mesh.groups[index]);
        let found: Vec<usize> = (0..mesh.groups.len()).filter(fits).collect();
        if !found.is_empty() {
            return Ok(found);
        }
    }
    let candidates = mesh.groups.iter().filter(|group| dimensions.contains(&group.dimension));
    let titles: Vec<String> = candidates.map(Group::title).collect();
    let cure = if titles.is_empty() {
        "it has none, so add Physical Curve groups in Gmsh".into()
    } else {
        let all = listed(titles.iter().map(|title| format!("{title:?}")));
        format!("{}its groups are {all}", suggestion(key, titles.iter().map(String::as_str)))
    };
    let message = format!("the mesh has no group {key:?} that could be {label}; {cure}");
    Err(Error::new("group-unknown", message))
}

/// Refuses a role that `--group` cannot give, before any mesh is read.
pub(crate) fn check_role(key: &str, role: &str) -> Result<()> {
    Label::from_name(role).map(drop).ok_or_else(|| unknown_role(key, role))
}

fn unknown_role(key: &str, role: &str) -> Error {
    let roles = SPELLINGS.map(|(_, own, _)| own);
    let message = format!(
        "{role:?}, given for the group {key:?}, is not a role; {}the roles are {}, and body_1, \
         body_2, … for bodies that move apart",
        suggestion(role, roles.into_iter()),
        roles.join(", ")
    );
    Error::new("role-unknown", message)
}

fn suggestion<'a>(typed: &str, known: impl Iterator<Item = &'a str>) -> String {
    let scored = known.map(|word| (strsim::jaro_winkler(typed, word), word));
    let best = scored.filter(|(score, _)| *score > 0.8).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or(String::new(), |(_, word)| format!("did you mean {word:?}? If not, "))
}

/// The first dozen items, for a message.
pub(super) fn listed(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<String> = items.take(13).collect();
    if let Some(last) = items.get_mut(12) {
        *last = "…".into();
    }
    items.join(", ")
}
