//! The flow of a job: one thread cuts batches and takes results in order, the pool does the rest.

use super::error::Error;
use super::failure::{Failure, Lapse};
use super::groups::Groups;
use super::hints::Evidence;
use super::job::Job;
use super::measurer::{AnyMeasurer, Measurer, Outcome, with_measurer};
use super::members::Members;
use super::pipeline::{self, Mailbox, Parcel};
use super::row::{Row, Rows};
use super::row_metric::{RowMetric, RowVertex};
use super::warning::{Hint, Warning};
use crate::api::vertices::Vertices;
use crate::read::{Batch, Problem, Record, WaitingLayer};

/// What a running [`Job`] reports. The [module](super) has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Update<T> {
    /// The next batch of rows, as the caller prepared it.
    Rows(T),
    /// Something that the user should know about the results.
    Warning(Warning),
    /// A feature or group that could not be measured. The rest go on.
    Failure(Failure),
    /// How far the reading has come.
    #[non_exhaustive]
    Progress {
        /// How many features have been read.
        features: u64,
        /// What share of the input that is, if its size is known.
        share: Option<f64>,
    },
}

impl Job {
    /// Measures on the current rayon pool. The [module](super) has an example.
    ///
    /// Each batch of rows goes to `prepare` on the thread that measured it, so that work such as
    /// formatting is shared out too. The results reach `deliver` on this thread, in order. Rows of
    /// features come as they are read, and rows of groups at the end.
    ///
    /// # Errors
    ///
    /// The first error of `deliver`, or that of an input which turns out unreadable part of the way.
    /// The rows before it have been delivered.
    pub fn measure<T: Send, E: From<Error>>(
        self,
        prepare: impl Fn(Rows) -> T + Sync,
        mut deliver: impl FnMut(Update<T>) -> Result<(), E>,
    ) -> Result<(), E> {
        // The caller's types stay in this function, so that the rest is compiled once and not with each caller.
        let (mailbox, mut refusal) = (Mailbox::new(), None);
        let outcome = self.run_packed(&|rows| mailbox.pack(prepare(rows)), &mut |update| {
            let update = match update {
                Update::Rows(parcel) => Update::Rows(mailbox.unpack(parcel)),
                Update::Warning(warning) => Update::Warning(warning),
                Update::Failure(failure) => Update::Failure(failure),
                Update::Progress { features, share } => Update::Progress { features, share },
            };
            refusal = deliver(update).err();
            if refusal.is_some() { Err(Halt::Refused) } else { Ok(()) }
        });
        match outcome {
            Err(Halt::Failed(error)) => Err(error.into()),
            _ => refusal.map_or(Ok(()), Err),
        }
    }

    fn run_packed<'p>(
        mut self,
        prepare: &(dyn Fn(Rows) -> Parcel<'p> + Sync),
        deliver: &mut dyn FnMut(Update<Parcel<'p>>) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        self.warnings.drain(..).map(Update::Warning).try_for_each(&mut *deliver)?;
        let mut layers = std::mem::take(&mut self.layers).into_inner().unwrap_or_default();
        let mut run = Run { job: &self, prepare, deliver, features: 0 };
        if self.layout.is_grouped {
            return with_measurer!(&self.measurers[0], |it| run.by_group(&mut layers, it));
        }
        for (input, layer) in layers.iter_mut().enumerate() {
            run.by_feature(input, layer, self.measurers.get(input).unwrap_or(&self.measurers[0]))?;
        }
        Ok(())
    }
}

enum Halt {
    Failed(Error),
    /// The caller has not taken an update.
    Refused,
}

impl<T: Into<Error>> From<T> for Halt {
    fn from(error: T) -> Self {
        Self::Failed(error.into())
    }
}

struct Run<'a, 'p> {
    job: &'a Job,
    prepare: &'a (dyn Fn(Rows) -> Parcel<'p> + Sync),
    deliver: &'a mut dyn FnMut(Update<Parcel<'p>>) -> Result<(), Halt>,
    features: u64,
}

/// Turns a record into a row, or adds it to what its batch gathers.
type Take<'a, S> = dyn Fn(&mut Record, &mut Vec<Row>, &mut S) -> Result<(), Lapse> + Sync + 'a;

/// What decoding one batch has shown, besides its rows.
#[derive(Default)]
struct Findings {
    features: u64,
    evidence: Evidence,
    failures: Vec<Failure>,
    warnings: Vec<Problem>,
    fatal: Option<Problem>,
}

impl Run<'_, '_> {
    fn by_feature(
        &mut self,
        input: usize,
        layer: &mut WaitingLayer,
        measurer: &AnyMeasurer,
    ) -> Result<(), Halt> {
        let keeps_geometry = self.job.layout.keeps_geometry;
        let take = |record: &mut Record, rows: &mut Vec<Row>, _: &mut ()| {
            let is_kept = keeps_geometry && record.fault.is_none();
            let shape = is_kept.then(|| Box::new(record.shape.plain().into_owned()));
            let outcome = match record.fault {
                Some(_) => Ok(Outcome::default()),
                None => with_measurer!(measurer, |it| it.line_of(&mut record.shape)),
            };
            let Outcome { line, lapse } = outcome.unwrap_or_else(Outcome::from);
            let outcome = lapse.map_or(Ok(()), Err);
            let attributes = std::mem::take(&mut record.values);
            let has_failed = outcome.is_err() || record.fault.is_some();
            rows.push(Row { input, fid: Some(record.fid), attributes, line, has_failed, shape });
            outcome
        };
        self.read(input, layer, &take, &|_| {}, &mut drop)?;
        self.warn(with_measurer!(measurer, |it| it.take_hints()), input)
    }

    fn by_group<M: RowMetric<V>, V: RowVertex>(
        &mut self,
        layers: &mut [WaitingLayer],
        measurer: &Measurer<M, V>,
    ) -> Result<(), Halt>
    where
        [V]: Vertices<f64, V>,
    {
        let mut groups = Groups::new(&self.job.layout, measurer);
        let (key_len, prepare) = (self.job.layout.key_len, self.prepare);
        let take = |record: &mut Record, _: &mut Vec<Row>, members: &mut Members<V>| {
            Ok(members.add(record, key_len, measurer)?)
        };
        for (input, layer) in layers.iter_mut().enumerate() {
            self.read(input, layer, &take, &|members| members.thin(measurer), &mut |members| {
                groups.add(members)
            })?;
            self.warn(measurer.take_hints(), input)?;
        }
        let mut pages = groups.take_pages().into_iter();
        let work = |page| {
            let (rows, failures, found) = groups.measure(page);
            (prepare(Rows { rows, ..Rows::default() }), failures, found)
        };
        let mut evidence = Evidence::default();
        pipeline::run(
            || Ok(pages.next().map(|page| (page, false))),
            work,
            |(rows, failures, found)| {
                evidence.merge(found);
                failures.into_iter().map(Update::Failure).try_for_each(&mut self.deliver)?;
                (self.deliver)(Update::Rows(rows))
            },
        )?;
        evidence
            .warnings(&self.job.layout.inputs[0].name)
            .into_iter()
            .map(Update::Warning)
            .try_for_each(&mut self.deliver)
    }

    fn warn(&mut self, hints: Vec<Hint>, input: usize) -> Result<(), Halt> {
        let name = &self.job.layout.inputs[input].name;
        hints.into_iter().try_for_each(|hint| {
            (self.deliver)(Update::Warning(Warning::Hint(name.to_string(), hint)))
        })
    }

    /// Reads one layer. On the pool, `take` turns each record into a row or adds it to its batch's
    /// `S`, which goes to `complete` there and then to `gather` on this thread.
    fn read<S: Default + Send>(
        &mut self,
        input: usize,
        layer: &mut WaitingLayer,
        take: &Take<S>,
        complete: &(dyn Fn(&mut S) + Sync),
        gather: &mut dyn FnMut(S),
    ) -> Result<(), Halt> {
        let Self { job, prepare, .. } = *self;
        let (about, input_count) = (&job.layout.inputs[input], job.layout.inputs.len());
        let mut layer = layer.take()?;
        let next = || {
            let batch = layer.next_batch(&job.selections[input])?;
            let share = layer.progress().map(|share| (input as f64 + share) / input_count as f64);
            let may_block = batch.as_ref().is_some_and(|batch| batch.precedes_wait());
            Ok(batch.map(|batch| ((batch, share), may_block)))
        };
        let work = |(batch, share): (Box<dyn Batch>, Option<f64>)| {
            let (mut rows, mut gathered) = (Rows::default(), S::default());
            rows.are_from_pipe = share.is_none();
            let findings = decode(job, input, &*batch, &mut rows, |record, rows| {
                take(record, rows, &mut gathered)
            });
            complete(&mut gathered);
            (prepare(rows), gathered, findings, share)
        };

        let (mut evidence, mut said) = (Evidence::default(), Vec::new());
        pipeline::run(next, work, |(rows, gathered, findings, share)| -> Result<(), Halt> {
            self.features += findings.features;
            evidence.merge(findings.evidence);
            gather(gathered);
            for warning in findings.warnings {
                if !said.contains(&warning) {
                    said.push(warning.clone());
                    (self.deliver)(Update::Warning(Warning::Read(warning.in_file(&about.name))))?;
                }
            }
            findings.failures.into_iter().map(Update::Failure).try_for_each(&mut self.deliver)?;
            (self.deliver)(Update::Progress { features: self.features, share })?;
            (self.deliver)(Update::Rows(rows))?;
            findings.fatal.map_or(Ok(()), |problem| Err(problem.in_file(&about.name).into()))
        })?;
        evidence
            .warnings(&about.name)
            .into_iter()
            .map(Update::Warning)
            .try_for_each(&mut self.deliver)?;
        self.warn(
            evidence.hints(&job.survey, about.crs.as_ref(), job.has_second_layer).collect(),
            input,
        )
    }
}

/// Shows `take` each record of a batch, damaged ones too, and notes which fail.
fn decode(
    job: &Job,
    input: usize,
    batch: &dyn Batch,
    rows: &mut Rows,
    mut take: impl FnMut(&mut Record, &mut Vec<Row>) -> Result<(), Lapse>,
) -> Findings {
    let (name, mut findings) = (&job.layout.inputs[input].name, Findings::default());
    let decoded = batch.decode(&mut job.selections[input].clone(), &mut |record| {
        findings.features += 1;
        let (outcome, fid) = (take(record, &mut rows.rows), record.fid);
        let line = rows.rows.last().and_then(|row| row.line.as_ref());
        findings.evidence.note_line(line, || format!("feature {}", fid.cast_signed()));
        let has_failed = record.fault.is_some() || outcome.is_err() && line.is_none();
        if let Some(fault) = record.fault.take() {
            findings.failures.push(Failure::Unreadable(fault.in_feature(name, fid)));
        } else if let Err(lapse) = outcome {
            findings.failures.push(lapse.of_feature(name, fid));
        }
        if !has_failed {
            findings.evidence.note(&record.shape.coords);
            if job.survey.keep_shapes {
                rows.shapes.push(record.shape.clone());
            }
        }
    });
    match decoded {
        Ok(warnings) => findings.warnings = warnings,
        Err(problem) => findings.fatal = Some(problem),
    }
    findings
}
