//! Finds all that is wrong with a draft, a slice at a time.

use std::mem;
use std::pin::Pin;

use stability_core::{Error, pace, sort};

use super::draft::{Draft, Remark, Writer};
use super::{Examiner, examine};

type Examination = Pin<Box<dyn Future<Output = Examiner>>>;

#[derive(Default)]
pub struct Proofreader {
    /// It keeps the scenes of the last draft, so that typing is quick.
    examiner: Examiner,
    /// Work that has paused, with the text that it is on.
    paused: Option<(String, Examination)>,
}

impl Proofreader {
    /// Gives `None` if it must be called again. Work on any other draft is given up.
    pub fn advance(&mut self, draft: &Draft) -> Option<Vec<Remark>> {
        let written = draft.written();
        let resumed = self.paused.take().filter(|work| work.0 == written.text);
        let (text, mut work) = resumed.unwrap_or_else(|| {
            let (text, mut examiner) = (written.text.clone(), mem::take(&mut self.examiner));
            examiner.renew(2 * draft.steps.len());
            let work = async move {
                examine(&text, &mut examiner).await;
                examiner
            };
            (written.text.clone(), Box::pin(work))
        });
        pace::begin_slice();
        let Some(examiner) = pace::resume(work.as_mut()) else {
            self.paused = Some((text, work));
            return None;
        };
        self.examiner = examiner;
        Some(placed(&self.examiner, written))
    }
}

/// What was found, each at the field that its line came from.
fn placed(examiner: &Examiner, Writer { places, gaps, .. }: Writer) -> Vec<Remark> {
    let mut found: Vec<(&Error, bool)> = (examiner.mistakes.iter().map(|error| (error, true)))
        .chain(examiner.notes.iter().map(|note| (note, false)))
        .collect();
    sort::by_key(&mut found, |entry| entry.0.position());
    found.dedup();
    let mut remarks = gaps;
    for (error, is_fatal) in found {
        let line = error.position().map_or(1, |position| position.line);
        let (step, field) = places[(line - 1).min(places.len() - 1)].clone();
        remarks.push(Remark {
            step,
            field,
            message: error.message().into(),
            is_fatal,
        });
    }
    sort::by_key(&mut remarks, |remark| remark.step);
    remarks
}
