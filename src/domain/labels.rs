//! What the names of physical groups mean.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::Role;
use crate::diagnostics::{Error, Result, suggestion};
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
/// Before `wall`, these say which wall is meant. Before `surface`, they could mean a hull's.
const WALL_PLACES: &str = "back rear front near far north south upper lower lee leeward seaward \
                           landward shore coast coastal harbour harbor basin flume channel vertical \
                           sloping fixed solid reflecting";
/// These belong to the body, if there is only one.
const APPENDAGES: &str = "keel keels bilgekeel bilgekeels fin fins skirt skirts heaveplate";
/// One of these is the body, if nothing else is.
const STRUCTURES: &str = "plate barrier breakwater caisson cylinder structure obstacle";
/// Surfaces that are not water.
const DRY: &str = "air solid inside soil";

impl Label {
    /// The role of a face with this label, if it has one. Every body is taken for the first.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Body(_) => Some(Role::Body(0)),
            Self::FreeSurface => Some(Role::FreeSurface),
            Self::Bottom => Some(Role::Bottom),
            Self::Wall => Some(Role::Wall),
            Self::Radiation => Some(Role::Radiation),
            Self::FarField => Some(Role::FarField),
            Self::Symmetry | Self::Fluid | Self::Ignore => None,
        }
    }

    /// Whether a line with this label bounds the water that was drawn.
    pub fn is_boundary(self) -> bool {
        self.role().is_some() || self == Self::Symmetry
    }

    pub fn is_body(self) -> bool {
        self.role().is_some_and(Role::is_body)
    }

    pub fn is_solid(self) -> bool {
        self.role().is_some_and(Role::is_solid)
    }

    fn from_name(name: &str) -> Option<Self> {
        if is_axis(name) {
            return Some(Self::Symmetry);
        }
        let (mut words, number) = words(name);
        if words.first().is_some_and(|word| word == "body" || word == "hull") {
            words.retain(|word| !has(HULL_PIECES, word));
        }
        if words.last().is_some_and(|word| word == "wall" || word == "walls") {
            words.retain(|word| !has(WALL_PLACES, word));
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

/// Whether a name is that of the axis of a body of revolution, which is a line of symmetry too.
pub(super) fn is_axis(name: &str) -> bool {
    name.trim().eq_ignore_ascii_case("axis")
}

fn has(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| entry == word)
}

/// A name's words in lower case, without qualifiers, and its last number.
pub(super) fn words(name: &str) -> (Vec<String>, Option<u32>) {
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

/// How a group came by its role. Where groups overlap, the highest decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    /// From a name such as `keel`, which suggests the body.
    Hinted,
    /// From a name of the role.
    Named,
    /// With `--group`.
    Given,
}

/// The role of each of a mesh's groups, if it has one.
pub(super) struct GroupLabels(Vec<Option<(Priority, Label)>>);

impl GroupLabels {
    pub fn new(mesh: &Mesh, given: &BTreeMap<String, String>) -> Result<Self> {
        let mut roles = Vec::new();
        for group in &mesh.groups {
            roles.push(label_from_name(group).map(|label| (Priority::Named, label)));
        }
        for (key, role) in given {
            let label = Label::from_name(role).ok_or_else(|| unknown_role(key, role))?;
            for group in matching(mesh, key, label)? {
                let is_dry = mesh.groups[group].dimension == 2 && label != Label::Fluid;
                roles[group] = Some((Priority::Given, if is_dry { Label::Ignore } else { label }));
            }
        }

        let labels = roles.iter().flatten().map(|&(_, label)| label);
        let bodies: BTreeSet<Label> = labels.filter(|label| label.is_body()).collect();
        let mut appendages = Vec::new();
        let mut structures = Vec::new();
        for (index, group) in mesh.groups.iter().enumerate() {
            if group.dimension != 1 || roles[index].is_some() {
                continue;
            }
            if has(APPENDAGES, &stem(group)) {
                appendages.push(index);
            } else if has(STRUCTURES, &stem(group)) {
                structures.push(index);
            }
        }
        let hinted = match bodies.len() {
            0 if structures.len() == 1 => [appendages, structures].concat(),
            1 => appendages,
            _ => Vec::new(),
        };
        let body = bodies.first().copied().unwrap_or(Label::Body(None));
        for group in hinted {
            roles[group] = Some((Priority::Hinted, body));
        }
        Ok(Self(roles))
    }

    pub fn of(&self, group: usize) -> Option<(Priority, Label)> {
        self.0[group]
    }

    /// The role of highest priority among some groups. Cells that are called both water and dry are water.
    pub fn deciding(&self, groups: &[usize]) -> Option<(Priority, Label)> {
        let roles = groups.iter().filter_map(|&group| self.0[group]);
        roles.max_by_key(|&(priority, label)| (priority, std::cmp::Reverse(label)))
    }

    pub fn label(&self, groups: &[usize]) -> Option<Label> {
        self.deciding(groups).map(|(_, label)| label)
    }
}

/// The role that a group's own name gives it.
fn label_from_name(group: &Group) -> Option<Label> {
    let label = group.name.as_deref().and_then(Label::from_name);
    match group.dimension {
        1 => label,
        2 if label == Some(Label::Fluid) => label,
        2 => {
            let is_dry = label.is_some_and(|label| label.is_body() || label == Label::Ignore);
            (is_dry || has(DRY, &stem(group))).then_some(Label::Ignore)
        }
        _ => None,
    }
}

fn stem(group: &Group) -> String {
    words(group.name.as_deref().unwrap_or_default()).0.concat()
}

/// The groups that `--group KEY=…` means: by name, else by number; curves unless for `fluid`.
fn matching(mesh: &Mesh, key: &str, label: Label) -> Result<Vec<usize>> {
    let dimensions: &[usize] = if label == Label::Fluid {
        &[2, 1]
    } else if label == Label::Ignore || label.is_body() {
        &[1, 2]
    } else {
        &[1]
    };
    let tests: [&dyn Fn(&Group) -> bool; 3] = [
        &|group| group.name.as_deref() == Some(key),
        &|group| key.parse() == Ok(group.number),
        &|group| group.title().to_lowercase() == key.trim().to_lowercase(),
    ];
    for test in tests {
        for &dimension in dimensions {
            let mut found = Vec::new();
            for (index, group) in mesh.groups.iter().enumerate() {
                if group.dimension == dimension && test(group) {
                    found.push(index);
                }
            }
            if !found.is_empty() {
                return Ok(found);
            }
        }
    }
    let candidates = mesh.groups.iter().filter(|group| dimensions.contains(&group.dimension));
    let titles: Vec<String> = candidates.map(Group::title).collect();
    let cure = if titles.is_empty() {
        "it has none, so add Physical Curve groups in Gmsh".into()
    } else {
        suggestion(key, titles.iter().map(String::as_str))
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
        "{role:?}, given for the group {key:?}, is not a role (bodies that move apart are body_1, \
         body_2, …); {}",
        suggestion(role, roles)
    );
    Error::new("role-unknown", message)
}
