//! The longest chord so far, which both searches try to beat.

use super::boundary::Boundary;
use super::chord::{self, Chord};
use crate::error::{Error, Result};

/// How many steps are taken between two questions whether to go on. That is about a millisecond.
const PATIENCE: u64 = 1 << 16;

/// Tells whether the search should go on.
pub(crate) type GoesOn<'a> = &'a mut dyn FnMut() -> bool;

pub(super) struct Best<'a> {
    pub boundary: &'a Boundary,
    /// Only a longer chord counts.
    pub floor: f64,
    pub chord: Option<Chord>,
    goes_on: GoesOn<'a>,
    next_question: u64,
}

impl<'a> Best<'a> {
    pub fn new(boundary: &'a Boundary, floor: f64, goes_on: GoesOn<'a>) -> Self {
        Self { boundary, floor, chord: None, goes_on, next_question: 0 }
    }

    /// Tries the line through two vertices.
    pub fn offer(&mut self, start: [f64; 2], toward: [f64; 2]) {
        let chord = chord::through(self.boundary, start, toward);
        if let Some(chord) = chord.filter(|chord| chord.length > self.floor) {
            (self.floor, self.chord) = (chord.length, Some(chord));
        }
    }

    /// Fails if the caller has had enough.
    #[inline]
    pub fn go_on(&mut self) -> Result<()> {
        if self.boundary.steps() >= self.next_question {
            self.next_question = self.boundary.steps() + PATIENCE;
            return (self.goes_on)().then_some(()).ok_or(Error::Interrupted);
        }
        Ok(())
    }
}
