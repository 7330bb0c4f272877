//! The kinds of boundary. Every match names each kind, so that a new one cannot be overlooked.

/// What a piece of the boundary is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    /// The hull of the body with this index in [`super::Domain::bodies`].
    Body(usize),
    FreeSurface,
    Bottom,
    Wall,
    Radiation,
    FarField,
    /// The axis of a body of revolution, at x = 0.
    Axis,
}

impl Role {
    /// The index of the body that it moves with.
    pub fn body(self) -> Option<usize> {
        match self {
            Self::Body(body) => Some(body),
            Self::FreeSurface
            | Self::Bottom
            | Self::Wall
            | Self::Radiation
            | Self::FarField
            | Self::Axis => None,
        }
    }

    pub fn is_body(self) -> bool {
        self.body().is_some()
    }

    /// Solid and at rest.
    pub fn is_fixed(self) -> bool {
        match self {
            Self::Bottom | Self::Wall => true,
            Self::Body(_) | Self::FreeSurface | Self::Radiation | Self::FarField | Self::Axis => {
                false
            }
        }
    }

    pub fn is_solid(self) -> bool {
        self.is_body() || self.is_fixed()
    }

    /// Whether the water goes on beyond it.
    pub fn is_open(self) -> bool {
        match self {
            Self::Radiation | Self::FarField => true,
            Self::Body(_) | Self::FreeSurface | Self::Bottom | Self::Wall | Self::Axis => false,
        }
    }

    /// Whether the flow along it is reported.
    pub fn has_profile(self) -> bool {
        match self {
            Self::Body(_) | Self::Wall | Self::FreeSurface => true,
            Self::Bottom | Self::Radiation | Self::FarField | Self::Axis => false,
        }
    }
}
