//! The first release's way to write a report, on top of today's.
#![expect(deprecated)]

use std::io::{self, Write};
use std::path::PathBuf;

use super::error::{Error, Refusal};
use super::report::Report;
use super::warning::Warning;
use crate::survey::{self, Event, Job, Message, SurveyError, flag};

/// Why [`Report::write`] did not complete.
#[deprecated(since = "0.1.1", note = "use `write::Error`, whose refusals can be matched")]
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The survey could not go on.
    #[error(transparent)]
    Survey(#[from] SurveyError),
    /// The settings would lose data or cannot be met.
    #[error("{0}")]
    Refused(String),
    /// This file could not be written.
    #[error("{}: cannot write: {}", .0.display(), .1)]
    File(PathBuf, io::Error),
    /// The stream could not be written, perhaps because it was closed.
    #[error("cannot write the output: {0}")]
    Stream(io::Error),
}

impl From<survey::Error> for WriteError {
    fn from(error: survey::Error) -> Self {
        Self::Survey(error.into())
    }
}

impl From<Error> for WriteError {
    fn from(error: Error) -> Self {
        match error {
            Error::Refused(refusal @ Refusal::MixedCrs(_)) => {
                Self::Survey(SurveyError(refusal.worded(flag)))
            }
            Error::Refused(Refusal::TooManyFields(path)) => {
                Self::File(path, io::Error::other(Refusal::too_many_fields(flag)))
            }
            Error::Refused(refusal) => Self::Refused(refusal.worded(flag)),
            Error::File(path, error) => Self::File(path, error),
            Error::Stream(error) => Self::Stream(error),
        }
    }
}

impl Report {
    /// Runs `job`. Rows go to [`output`](Self::output) if that is set, else to `stream`.
    ///
    /// `listener` hears every event but the rows.
    ///
    /// # Errors
    ///
    /// If the job or a write fails, or a file must not be replaced. No file is changed then.
    #[deprecated(since = "0.1.1", note = "use `Report::start` with `Job::measure`")]
    pub fn write(
        &self,
        mut job: Job,
        stream: &mut dyn Write,
        mut listener: impl FnMut(Event),
    ) -> Result<(), WriteError> {
        let as_event = |warning: Warning| Event::Warning(warning.worded(flag));
        job.survey.keep_shapes |= self.plot.is_some();
        let (encoder, mut writer) = self.start(job.layout(), stream)?;
        writer.take_warnings().into_iter().map(as_event).for_each(&mut listener);
        let deliver = |update| {
            let rows = Event::tell(update, &mut listener);
            rows.map_or(Ok(()), |rows| writer.write(rows)).map_err(WriteError::from)
        };
        job.measure(|rows| encoder.encode(rows), deliver).inspect_err(|_| drop(writer.flush()))?;
        writer.finish()?.into_iter().map(as_event).for_each(listener);
        Ok(())
    }
}
