//! Checks a survey's settings against its inputs, before anything is measured.

use std::fmt;
use std::sync::{Arc, Mutex};

use super::error::Error;
use super::fields::{self, Known, Schema};
use super::layout::{Input, Layout};
use super::measurer::{AnyMeasurer, with_measurer};
use super::second_layer::{self, Systems};
use super::settings::{Grouping, Survey};
use super::warning::Warning;
use super::{choice, hints};
use crate::crs::{Crs, CrsError};
use crate::read::{Inputs, Layer, ReadError, ReadErrorKind, Selection, WaitingLayer};

/// A [`Survey`] whose inputs are open and checked. The [module](super) has an example.
pub struct Job {
    pub(crate) survey: Survey,
    pub(super) layout: Layout,
    /// The lock is never contended. It only lets a job be shared between threads.
    pub(super) layers: Mutex<Vec<WaitingLayer>>,
    /// For each input.
    pub(super) selections: Vec<Selection>,
    /// For each input, or one for all where they are grouped or measured against a second layer.
    pub(super) measurers: Vec<AnyMeasurer>,
    pub(super) has_second_layer: bool,
    pub(super) warnings: Vec<Warning>,
}

impl Survey {
    /// Checks the settings against a [`Layer`] or several [`Inputs`], and reads the second layer if
    /// there is one. The [module](super) has an example.
    ///
    /// # Errors
    ///
    /// If an input cannot be read, or a setting makes no sense for it.
    pub fn start(&self, inputs: impl Into<Inputs>) -> Result<Job, Error> {
        Job::new(self.clone(), inputs.into())
    }
}

impl Job {
    fn new(survey: Survey, inputs: Inputs) -> Result<Self, Error> {
        let Inputs { mut layers, second, reads_standard_input } = inputs;
        if layers.is_empty() {
            return Err(Error::NoInput);
        }
        survey
            .conflict(second.is_some())
            .map_or(Ok(()), |[one, other]| Err(Error::Conflict(one, other)))?;
        let (mut inputs, mut measurers, mut found, mut files, mut warnings) =
            (vec![], vec![], vec![], vec![], vec![]);
        for waiting in &mut layers {
            let layer = waiting.get()?;
            let (input, measurer) = examine(&survey, layer, &mut warnings)?;
            found.push((fields::discover(&survey, layer)?, layer.is_empty()));
            files.extend_from_slice(layer.files());
            inputs.push(input);
            measurers.push(measurer);
            waiting.rest();
        }
        let known: Vec<_> = (inputs.iter().zip(&found))
            .map(|(input, (fields, is_empty))| Known {
                file: &input.name,
                fields,
                is_empty: *is_empty && fields.is_empty(),
            })
            .collect();
        let Schema { fields, key_len, selections } = Schema::new(&survey, &known)?;
        let mut layout = Layout {
            inputs,
            fields,
            key_len,
            is_grouped: survey.grouping != Grouping::ByFeature,
            is_3d: survey.three_d,
            has_width: survey.width,
            line: survey.line,
            keeps_geometry: survey.keep_geometry,
            has_chosen_unit: survey.unit.is_some(),
            files,
            reads_standard_input,
        };

        let has_second_layer = second.is_some();
        if layout.is_grouped || has_second_layer {
            layout.mixed_crs().map_or(Ok(()), |mixed| Err(Error::MixedCrs(mixed)))?;
            measurers.truncate(1);
        } else {
            warnings.extend(layout.mixed_crs().map(Warning::MixedCrs));
        }
        if let Some(mut second) = second {
            let layer = second.take()?;
            layout.files.extend_from_slice(layer.files());
            // Columns that were named for the input are no mistake here.
            let is_due = |warning: &&ReadError| warning.kind() != ReadErrorKind::Usage;
            warnings.extend(layer.warnings().iter().filter(is_due).cloned().map(Warning::Read));
            let name = layer.name().to_string();
            let stated = match layer.crs_text() {
                _ if survey.plain_numbers => None,
                Some(_) => stated_crs(&layer, &mut warnings).ok().flatten(),
                None => survey.crs.clone(),
            };
            let systems = Systems { survey: &survey, input: layout.inputs[0].crs.as_ref(), stated };
            let met =
                with_measurer!(&mut measurers[0], |it| second_layer::read(layer, &systems, it))?;
            warnings.extend(met.into_iter().map(Warning::Read));
            let hints = with_measurer!(&measurers[0], |it| it.take_hints());
            warnings.extend(hints.into_iter().map(|hint| Warning::Hint(name.clone(), hint)));
        }
        let layers = Mutex::new(layers);
        Ok(Self { survey, layout, layers, selections, measurers, has_second_layer, warnings })
    }

    /// The names of each row's attributes, starting with those that it is grouped by.
    pub fn field_names(&self) -> Vec<&str> {
        self.layout.fields.iter().map(|field| field.name.as_str()).collect()
    }

    /// What a writer needs to know about the rows to come.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }
}

fn examine(
    survey: &Survey,
    layer: &Layer,
    warnings: &mut Vec<Warning>,
) -> Result<(Input, AnyMeasurer), Error> {
    let name = Arc::clone(layer.name());
    warnings.extend(layer.warnings().iter().cloned().map(Warning::Read));
    let stated = if survey.crs.is_some() || survey.plain_numbers {
        Ok(None)
    } else {
        stated_crs(layer, warnings)
    };
    let crs =
        survey.crs.clone().or(stated.clone().ok().flatten()).filter(|_| !survey.plain_numbers);
    let measurer = choice::measurer(survey, crs.as_ref())
        .map_err(|mismatch| Error::mismatch(&name, mismatch, stated.err()))?;
    let hint = hints::before_reading(survey, crs.as_ref());
    warnings.extend(hint.map(|hint| Warning::Hint(name.to_string(), hint)));

    let geodesics = match &measurer {
        AnyMeasurer::Geodesic(it) => Some(it.metric.metric).zip(it.metric.placement.degrees),
        _ => None,
    };
    let unit = with_measurer!(&measurer, |it| it.presentation.unit.clone());
    Ok((Input { name, crs, unit, geodesics }, measurer))
}

/// The CRS that a layer says it is in. One that is not understood also adds a warning.
fn stated_crs(layer: &Layer, warnings: &mut Vec<Warning>) -> Result<Option<Crs>, CrsError> {
    layer.crs_text().map(str::parse).transpose().inspect_err(|error: &CrsError| {
        let file = layer.name().to_string();
        warnings.push(Warning::CrsNotUnderstood { file, error: error.clone() });
    })
}

impl fmt::Debug for Job {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Job").field("survey", &self.survey).finish_non_exhaustive()
    }
}
