//! Turns the `parquet` crate's errors and panics on a damaged file into problems.

use parquet::errors::ParquetError;

use crate::read::error::Problem;
use crate::read::panics::caught;

/// Whatever `work` was using must not be used again after an error.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T, ParquetError>) -> Result<T, Problem> {
    let cause = match caught(work) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(ParquetError::NYI(what))) => {
            return Err(Problem::new(format!(
                "it uses a part of Parquet that is not read: {what}"
            )));
        }
        Ok(Err(ParquetError::General(cause) | ParquetError::EOF(cause))) => cause,
        Ok(Err(ParquetError::External(error))) => error.to_string(),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "its encoded values do not add up".into(),
    };
    Err(Problem::new(format!("this Parquet file is damaged or was cut short: {cause:.200}"))
        .needing_new_copy())
}
