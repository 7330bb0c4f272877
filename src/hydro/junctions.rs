//! The points at which the bodies' wetted outlines end.

use super::waterline::{Waterline, waterlines};
use crate::domain::{Domain, Role};
use crate::model::{Contact, Contacts};

/// Splitting cells keeps the numbers of the vertices, so these serve every refinement of a domain.
pub(crate) struct Junctions {
    /// For each body, where it pierces the free surface.
    pub(super) waterlines: Vec<Vec<Waterline>>,
    pub(super) contacts: Vec<Contact>,
}

impl Junctions {
    pub fn new(domain: &Domain, axisymmetric: bool) -> Self {
        let joints = domain.joints();
        let of_body = |body| waterlines(domain, &joints, Role::Body(body));
        Self {
            waterlines: (0..domain.bodies.len()).map(of_body).collect(),
            contacts: Contacts::new(&joints, axisymmetric).list,
        }
    }
}
