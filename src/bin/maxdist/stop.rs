//! The ways in which a run can end early.

use std::io::ErrorKind;

use geo_max_distance::read::ReadError;
use geo_max_distance::survey::{self, Message, flag};
use geo_max_distance::write;

pub enum Stop {
    /// Whoever was reading the output has seen enough.
    ClosedPipe,
    Unusable(String),
}

impl From<String> for Stop {
    fn from(message: String) -> Self {
        Self::Unusable(message)
    }
}

impl From<ReadError> for Stop {
    fn from(error: ReadError) -> Self {
        error.worded(flag).into()
    }
}

impl From<survey::Error> for Stop {
    fn from(error: survey::Error) -> Self {
        error.worded(flag).into()
    }
}

impl From<write::Error> for Stop {
    fn from(error: write::Error) -> Self {
        match error {
            write::Error::Stream(error) if error.kind() == ErrorKind::BrokenPipe => {
                Self::ClosedPipe
            }
            error => error.worded(flag).into(),
        }
    }
}
