//! Gives each face of a domain its condition.

use rustc_hash::FxHashSet;

use super::condition::{Boundary, Condition};
use super::deep_water::Obstacles;
use super::losses;
use super::open_end::OpenEnd;
use crate::diagnostics::Result;
use crate::domain::{Domain, Role};
use crate::mesh::CellSide;
use crate::settings::{Losses, Radiation, Side};
use crate::space::SpaceOptions;

/// Every face is in exactly one boundary.
pub(crate) struct Boundaries {
    pub list: Vec<Boundary>,
    /// The left one first.
    pub ends: Vec<OpenEnd>,
}

impl Boundaries {
    /// Without waves, the frequency is infinite or there is no free surface.
    pub fn new(
        domain: &Domain,
        losses: &Losses,
        radiation: Radiation,
        has_waves: bool,
    ) -> Result<Self> {
        let lossy = losses::boundaries(domain, losses)?;
        let taken: FxHashSet<CellSide> = lossy.iter().flat_map(|it| it.faces.clone()).collect();
        let mut ends = OpenEnd::all(domain, &taken);
        let mut roles: Vec<Role> = Vec::new();
        for face in &domain.faces {
            if !roles.contains(&face.role) {
                roles.push(face.role);
            }
        }

        let mut list = Vec::new();
        for role in roles {
            let condition = match role {
                Role::Body(_) | Role::Bottom | Role::Wall => Condition::Impermeable,
                Role::FreeSurface if has_waves => Condition::FreeSurface { damping: 0.0 },
                Role::FreeSurface => Condition::ZeroPotential,
                Role::FarField if domain.has(Role::FreeSurface) => {
                    let obstacles = Obstacles::new(domain, &taken)?;
                    ends = [Side::Left, Side::Right]
                        .map(|side| OpenEnd::deep(side, obstacles.centre))
                        .into();
                    Condition::DeepWater(obstacles)
                }
                Role::FarField => Condition::FarField,
                Role::Axis => Condition::Axis,
                // Each end is a boundary of its own, below.
                Role::Radiation => continue,
            };
            let faces = domain.faces_of(role).filter(|face| !taken.contains(face)).collect();
            list.push(Boundary { condition, faces, body: role.body() });
        }
        for end in &ends {
            let condition = match radiation {
                Radiation::Sommerfeld if has_waves => Condition::Sommerfeld(end.clone()),
                // Where no wave leaves, the modal condition serves whichever was asked for.
                Radiation::Sommerfeld | Radiation::Modal => Condition::Radiation(end.clone()),
            };
            list.push(Boundary { condition, faces: end.faces.clone(), body: None });
        }
        list.extend(lossy);
        list.retain(|boundary| !boundary.faces.is_empty());
        let covered: usize = list.iter().map(|boundary| boundary.faces.len()).sum();
        assert_eq!(covered, domain.faces.len());
        Ok(Self { list, ends })
    }

    /// Each face of a porous plate, with the one behind it.
    pub fn passages(&self) -> Vec<[CellSide; 2]> {
        let mut pairs = Vec::new();
        for plate in self.list.iter().filter(|boundary| boundary.is_porous()) {
            let (fronts, backs) = plate.faces.split_at(plate.faces.len() / 2);
            pairs.extend(fronts.iter().zip(backs).map(|(&front, &back)| [front, back]));
        }
        pairs
    }

    /// The sets of faces for whose dense operators the factorised matrix must have room.
    pub fn coupled_faces(&self, domain: &Domain, options: &SpaceOptions) -> Vec<&[CellSide]> {
        let is_coupled = |boundary: &&Boundary| match &boundary.condition {
            Condition::Radiation(end) => {
                let order = |cell: usize| options.orders[cell].into();
                options.dirichlet_surface || end.has_many_modes(domain, order, options.digits)
            }
            Condition::FarField => true,
            Condition::DeepWater(_) => options.dirichlet_surface,
            Condition::Impermeable | Condition::FreeSurface { .. } | Condition::ZeroPotential => {
                false
            }
            Condition::Absorbing { .. } | Condition::Porous { .. } => false,
            Condition::Sommerfeld(_) | Condition::Axis => false,
        };
        self.list.iter().filter(is_coupled).map(|boundary| &boundary.faces[..]).collect()
    }
}
