//! Features gathered by the values of their attributes, in order of first appearance.

use indexmap::IndexMap;
use indexmap::map::Entry;

use super::failure::{Cause, Failure};
use super::layout::Layout;
use super::measurer::{Measurer, RowAccumulator, RowMetric, RowVertex};
use super::row::Row;
use crate::api::vertices::Vertices;
use crate::read::{Record, Value};

/// How many groups go into one batch of rows.
const BATCH: usize = 1024;

/// A group, or one feature's share of it.
pub(super) struct Member<'a, M, V> {
    attributes: Vec<Option<Value>>,
    vertices: RowAccumulator<'a, M, V>,
    failures: u64,
}

impl<'a, M: RowMetric<V>, V: RowVertex> Member<'a, M, V>
where
    [V]: Vertices<f64, V>,
{
    pub fn new(record: &mut Record, measurer: &'a Measurer<M, V>) -> (Self, Result<(), Cause>) {
        let mut vertices = measurer.accumulator();
        let outcome = measurer.vertices_of(&record.shape).and_then(|own| Ok(vertices.add(&*own)?));
        let failures = u64::from(outcome.is_err() || record.fault.is_some());
        (Self { attributes: std::mem::take(&mut record.values), vertices, failures }, outcome)
    }
}

pub(super) struct Groups<'a, M, V> {
    layout: &'a Layout,
    measurer: &'a Measurer<M, V>,
    by_key: IndexMap<String, Member<'a, M, V>>,
}

impl<'a, M: RowMetric<V>, V: RowVertex> Groups<'a, M, V>
where
    [V]: Vertices<f64, V>,
{
    pub fn new(layout: &'a Layout, measurer: &'a Measurer<M, V>) -> Self {
        Self { layout, measurer, by_key: IndexMap::new() }
    }

    pub fn add(&mut self, member: Member<'a, M, V>) {
        let key_len = self.layout.key_len;
        let key = member.attributes[..key_len].iter().map(identity).collect();
        let group = match self.by_key.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(member);
                return;
            }
        };
        for (shared, own) in group.attributes.iter_mut().zip(&member.attributes).skip(key_len) {
            if shared != own && identity(shared) != identity(own) {
                *shared = Some(Value::Null);
            }
        }
        group.failures +=
            member.failures + u64::from(group.vertices.merge(member.vertices).is_err());
    }

    /// The rows, a batch at a time, with the failures among them.
    pub fn into_batches(mut self) -> impl Iterator<Item = (Vec<Row>, Vec<Failure>)> {
        // Everything taken together is one row, even if it is nothing.
        if self.layout.key_len == 0 && self.by_key.is_empty() {
            let attributes = vec![None; self.layout.fields.len()];
            self.add(Member { attributes, vertices: self.measurer.accumulator(), failures: 0 });
        }
        let mut groups = self.by_key.into_values();
        std::iter::from_fn(move || {
            let (mut rows, mut failed) = (Vec::new(), Vec::new());
            for Member { attributes, vertices, failures } in groups.by_ref().take(BATCH) {
                let outcome = match failures {
                    0 => self.measurer.longest_line(vertices.vertices()),
                    _ => Err(Cause::FailedFeatures(failures)),
                };
                let has_failed = outcome.is_err();
                let line = outcome.unwrap_or_else(|cause| {
                    let key = &attributes[..self.layout.key_len];
                    let key = key.iter().map(|value| value.clone().unwrap_or(Value::Null));
                    failed.push(Failure::Group { key: key.collect(), cause });
                    None
                });
                rows.push(Row { input: 0, fid: None, attributes, line, has_failed });
            }
            (!rows.is_empty()).then_some((rows, failed))
        })
    }
}

/// Equal for values that belong in one group: 1 and 1.0, null and absent, but not 1 and "1".
fn identity(value: &Option<Value>) -> String {
    match value {
        None | Some(Value::Null) => "null,".into(),
        Some(Value::Real(number)) if number.fract() == 0.0 => format!("{:.0},", number + 0.0),
        Some(Value::Text(text) | Value::Date(text)) => format!("text {} {text},", text.len()),
        Some(other) => format!("{other},"),
    }
}
