//! What the formats with declared columns share as they turn a batch into records.

use super::charset::{Charset, TextDecoder};
use super::error::{Problem, Result};
use super::source::{Batch, Record};

/// What the codes that geometries carry in EWKB and EWKT are held to.
#[derive(Clone, Copy, Debug)]
pub(super) enum Srids {
    /// The file or the caller has said what the CRS is.
    Ignored,
    /// Each must be this one, which is the layer's.
    Of(Option<i32>),
}

/// The first code that a geometry of the batch carries. PostGIS writes 0 for none.
pub(super) fn first_srid(batch: &dyn Batch) -> Option<i32> {
    batch.find(|shape| shape.srid.filter(|&code| code > 0))
}

pub(super) struct Decoder<'a> {
    pub record: Record,
    pub text: TextDecoder,
    each: &'a mut dyn FnMut(&mut Record),
    has_met_arcs: bool,
    has_met_half_point: bool,
}

impl<'a> Decoder<'a> {
    pub fn new(charset: Charset, each: &'a mut dyn FnMut(&mut Record)) -> Self {
        let (record, text) = (Record::default(), TextDecoder::new(charset));
        Self { record, text, each, has_met_arcs: false, has_met_half_point: false }
    }

    /// Makes the record a point. It is empty if a coordinate is missing.
    #[inline]
    pub fn set_point(&mut self, x: Option<f64>, y: Option<f64>, z: Option<f64>) {
        match (x, y) {
            (Some(x), Some(y)) => self.record.shape.set_point(x, y, z),
            _ => self.has_met_half_point |= x.or(y).is_some(),
        }
    }

    pub fn check_srid(&self, srids: Srids) -> Result<()> {
        match (srids, self.record.shape.srid) {
            (Srids::Of(own), Some(code @ 1..)) if own != Some(code) => {
                let own = own.map_or("none".into(), |own| own.to_string());
                bail!(Crs, "it has the SRID {code}, and the first geometries have {own}")
            }
            _ => Ok(()),
        }
    }

    /// Hands the record over. If reading it failed, none of its geometry is trusted.
    #[inline]
    pub fn deliver(&mut self, outcome: Result<()>) {
        if let Err(fault) = outcome {
            self.record.shape.clear();
            self.record.fault = Some(fault);
        }
        self.has_met_arcs |= self.record.shape.had_arcs;
        (self.each)(&mut self.record);
    }

    pub fn warnings(self) -> Vec<Problem> {
        let arcs = "its arcs were replaced by straight steps, which keep distances to a millionth";
        let halves = "some rows have only one of their two coordinates, and count as empty";
        let own = [self.has_met_arcs.then_some(arcs), self.has_met_half_point.then_some(halves)];
        own.into_iter().flatten().map(Problem::new).chain(self.text.warning()).collect()
    }
}
