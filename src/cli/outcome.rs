//! How a command ends.

use crate::diagnostics::Error;

/// Why a command ends with a status other than 0.
pub(super) enum Failure {
    /// Bad input, or a job that could not be done.
    Job(Error),
    Usage(Error),
}

impl Failure {
    pub fn into_error(self) -> Error {
        match self {
            Self::Job(error) | Self::Usage(error) => error,
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Job(error)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;
