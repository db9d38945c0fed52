//! One batch of features on its way into groups. All that needs no other batch is done on the pool.

use std::fmt::Write;
use std::ops::Range;

use super::failure::Cause;
use super::measurer::Measurer;
use super::row_metric::{RowMetric, RowVertex};
use crate::api::vertices::Vertices;
use crate::read::{Record, Value};

/// Features that follow each other and are of one group count as one member.
pub(super) struct Members<V> {
    pub list: Vec<Member<V>>,
    pub keys: String,
    /// Those of each member in turn.
    pub attributes: Vec<Option<Value>>,
    pub vertices: Vec<V>,
}

pub(super) struct Member<V> {
    /// Where its key is, which is equal for the members of one group.
    pub key: Range<usize>,
    pub vertices: Range<usize>,
    /// The few that stand for its vertices, if those are many.
    pub thinned: Option<Vec<V>>,
    pub failures: u64,
}

impl<V> Default for Members<V> {
    fn default() -> Self {
        Self { list: Vec::new(), keys: String::new(), attributes: Vec::new(), vertices: Vec::new() }
    }
}

impl<V: RowVertex> Members<V>
where
    [V]: Vertices<f64, V>,
{
    /// The first `key_len` of the record's values tell its group.
    pub fn add(
        &mut self,
        record: &mut Record,
        key_len: usize,
        measurer: &Measurer<impl RowMetric<V>, V>,
    ) -> Result<(), Cause> {
        let (key_start, first_vertex) = (self.keys.len(), self.vertices.len());
        let outcome = measurer.add_checked(&mut record.shape, &mut self.vertices);
        let failures = u64::from(outcome.is_err() || record.fault.is_some());
        record.values[..key_len].iter().for_each(|value| write_identity(value, &mut self.keys));

        match self.list.last_mut() {
            Some(last) if self.keys[last.key.clone()] == self.keys[key_start..] => {
                self.keys.truncate(key_start);
                last.vertices.end = self.vertices.len();
                last.failures += failures;
                let first_attribute = self.attributes.len() - record.values.len();
                keep_shared(&mut self.attributes[first_attribute..], &record.values);
            }
            _ => {
                let (key, vertices) =
                    (key_start..self.keys.len(), first_vertex..self.vertices.len());
                self.list.push(Member { key, vertices, thinned: None, failures });
                self.attributes.append(&mut record.values);
            }
        }
        outcome
    }

    pub fn thin(&mut self, measurer: &Measurer<impl RowMetric<V>, V>) {
        for member in &mut self.list {
            member.thinned = measurer.thinned(&self.vertices[member.vertices.clone()]);
        }
    }
}

/// Makes null each of a group's attributes in which a new member differs.
pub(super) fn keep_shared(shared: &mut [Option<Value>], new: &[Option<Value>]) {
    let identity = |value: &Option<Value>| {
        let mut text = String::new();
        write_identity(value, &mut text);
        text
    };
    for (shared, new) in shared.iter_mut().zip(new) {
        if shared != new && *shared != Some(Value::Null) && identity(shared) != identity(new) {
            *shared = Some(Value::Null);
        }
    }
}

/// Equal for values that belong in one group: 1 and 1.0, null and absent, but not 1 and "1".
fn write_identity(value: &Option<Value>, out: &mut String) {
    // Writing to a string cannot fail.
    let _ = match value {
        None | Some(Value::Null) => write!(out, "null,"),
        Some(Value::Real(number)) if number.fract() == 0.0 => write!(out, "{:.0},", number + 0.0),
        Some(Value::Text(text) | Value::Date(text)) => write!(out, "text {} {text},", text.len()),
        Some(other) => write!(out, "{other},"),
    };
}
