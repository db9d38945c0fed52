//! Keeps a flood of failures short: the first few of each kind are told in full, and the rest counted.

use geo_max_distance::survey::{Failure, Message, flag};
use indexmap::IndexMap;

const TOLD_OF_A_KIND: u64 = 10;
/// Past so many kinds, all further ones count as one.
const MAX_KINDS: usize = 50;

#[derive(Default)]
pub struct Failures {
    /// How many there have been of each kind, and the last that was not told.
    kinds: IndexMap<String, (u64, String)>,
}

impl Failures {
    /// Counts it, and gives its message if that is still to be told.
    pub fn add(&mut self, failure: &Failure) -> Option<String> {
        let message = failure.worded(flag);
        let mut kind = match failure {
            Failure::Feature { cause, .. } | Failure::Group { cause, .. } => {
                kind_of(&cause.to_string())
            }
            _ => kind_of(&message),
        };
        if self.kinds.len() >= MAX_KINDS && !self.kinds.contains_key(&kind) {
            kind.clear();
        }
        let (count, last) = self.kinds.entry(kind).or_default();
        *count += 1;
        if *count <= TOLD_OF_A_KIND {
            return Some(message);
        }
        *last = message;
        None
    }

    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty()
    }

    /// A line for each kind of which some were not told.
    pub fn untold(&self) -> impl Iterator<Item = String> {
        let lines = self.kinds.values().filter(|(count, _)| *count > TOLD_OF_A_KIND);
        lines.map(|(count, last)| {
            format!("{last} ({count} failed in this way, of which this is the last)")
        })
    }
}

/// The words of a message, without its numbers and without what it quotes from the data.
fn kind_of(message: &str) -> String {
    let words = message.split('"').step_by(2).flat_map(str::split_whitespace);
    words.filter(|word| !word.contains(|it: char| it.is_ascii_digit())).collect()
}
