//! Whether a run has grown where the true solution does not.

use std::f64::consts::LN_2;

use super::growth::Growth;
use super::{Basis, SMALL_ERROR, Subject};
use crate::System;
use crate::solve::{Outcome, Solution};

/// A run is wild once it is this many times the true solution's peak. Near an equilibrium the modes
/// are trusted further: a stable step can overshoot a critically damped motion 2e-fold.
const WILD: f64 = 4.0;
const WILD_NEAR_EQUILIBRIUM: f64 = 6.0;
/// A run has swollen once it swings this many times as widely as the true solution.
const SWOLLEN: f64 = 1.25;
/// A swing below this share of the peak is too small to judge by.
const FAINT: f64 = 0.02;
/// The beginning and the end of a run are each this share of it.
const LATE: f64 = 0.25;

/// The box that the differential states keep to, over the whole run and at its two ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Extent {
    whole: Vec<[f64; 2]>,
    early: Vec<[f64; 2]>,
    late: Vec<[f64; 2]>,
}

impl Extent {
    pub fn of(
        system: &System,
        samples: &mut dyn Iterator<Item = (f64, &[f64])>,
        [start, end]: [f64; 2],
    ) -> Self {
        let empty = vec![[f64::INFINITY, f64::NEG_INFINITY]; system.states().len()];
        let mut extent = Self {
            whole: empty.clone(),
            early: empty.clone(),
            late: empty,
        };
        for (index, (t, x)) in samples.enumerate() {
            // A first step that passes the end is all there is to judge.
            if t > end && index > 1 {
                break;
            }
            let is_late = t >= end - LATE * (end - start);
            for (state, (&value, about)) in x.iter().zip(system.states()).enumerate() {
                let value = if about.algebraic { 0.0 } else { value };
                // Comparisons, since `min` and `max` are calls in WebAssembly.
                let widen = |[low, high]: &mut [f64; 2]| {
                    *low = if value < *low { value } else { *low };
                    *high = if value > *high { value } else { *high };
                };
                widen(&mut extent.whole[state]);
                if is_late {
                    widen(&mut extent.late[state]);
                } else if t <= start + LATE * (end - start) {
                    widen(&mut extent.early[state]);
                }
            }
        }
        extent
    }

    pub fn of_run(subject: &Subject, solution: &Solution) -> Self {
        let reference = subject.reference();
        Self::of(
            subject.system(),
            &mut solution.samples(),
            [reference.span()[0], reference.horizon()],
        )
    }

    pub fn centre(&self) -> Vec<f64> {
        self.whole
            .iter()
            .map(|[low, high]| low.midpoint(*high))
            .collect()
    }

    /// The first sample of a run that is well outside this box, or else one past its last.
    pub fn first_outside(&self, solution: &Solution) -> usize {
        let margin = |[low, high]: &[f64; 2]| (SWOLLEN - 1.0) * (high - low) + FAINT * self.peak();
        let is_outside = |(value, bounds): (&f64, &[f64; 2])| {
            *bounds != [0.0; 2]
                && !(bounds[0] - margin(bounds)..=bounds[1] + margin(bounds)).contains(value)
        };
        let mut samples = solution.samples();
        samples
            .position(|(_, x)| x.iter().zip(&self.whole).any(is_outside))
            .unwrap_or(solution.times().len())
    }

    fn peak(&self) -> f64 {
        self.whole
            .iter()
            .map(|[low, high]| high.max(-low))
            .fold(0.0, f64::max)
    }

    /// The largest swing at the end over the true solution's, if that one is large enough to judge
    /// by.
    pub fn late_swing_over(&self, truth: &Self) -> Option<f64> {
        Some(swing(&self.late) / swing(&truth.late))
            .filter(|_| swing(&truth.late) > FAINT * truth.peak())
    }

    /// Whether it ends a whole true swing outside the true solution's box, and further out than it
    /// began.
    fn has_strayed(&self, truth: &Self) -> bool {
        let excursion = |bounds: &[[f64; 2]]| {
            let outside = bounds
                .iter()
                .zip(&truth.whole)
                .map(|(own, [low, high])| (low - own[0]).max(own[1] - high));
            outside.fold(0.0, f64::max)
        };
        let late = excursion(&self.late);
        late > swing(&truth.whole) + SMALL_ERROR * truth.peak()
            && late > SWOLLEN * excursion(&self.early)
    }

    fn has_swollen(&self, truth: &Self) -> bool {
        let faint = FAINT * truth.peak();
        let is_wider = |(own, true_one): (&[f64; 2], &[f64; 2])| {
            own[1] - own[0] > SWOLLEN * (true_one[1] - true_one[0]) + faint
        };
        self.whole.iter().zip(&truth.whole).any(is_wider)
            || swing(&self.late) > SWOLLEN * swing(&truth.late) + faint
    }
}

fn swing(bounds: &[[f64; 2]]) -> f64 {
    bounds
        .iter()
        .map(|[low, high]| high - low)
        .fold(0.0, f64::max)
}

/// What the size of a run shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Conduct {
    /// It goes far beyond anything that the true solution reaches.
    pub is_wild: bool,
    /// It has grown as the eigenvalues foretell. That matters only if it is far off too.
    pub is_growing: bool,
}

impl Conduct {
    /// Whether a run is no larger than the true solution, and the eigenvalues add no growth.
    pub fn only_overshoots(subject: &Subject, solution: &Solution, growth: Growth) -> bool {
        *subject.basis() == Basis::Path
            && solution.outcome == Some(Outcome::Done)
            && growth.all <= 0.0
            && Extent::of_run(subject, solution).peak() <= subject.extent.peak()
    }

    /// The eigenvalues know nothing of a projection, which may undo all the growth that they
    /// foretell.
    pub fn of(subject: &Subject, solution: &Solution, growth: Growth, is_projected: bool) -> Self {
        let (extent, truth) = (Extent::of_run(subject, solution), &subject.extent);
        let is_wild = match subject.basis() {
            // A non-normal linear system can magnify a stable run's error without limit, and its
            // modes tell all.
            Basis::Linear => false,
            Basis::Equilibrium(_) => extent.peak() > WILD_NEAR_EQUILIBRIUM * truth.peak(),
            Basis::Path => extent.peak() > WILD * truth.peak() || extent.has_strayed(truth),
        };
        Self {
            is_wild,
            is_growing: (growth.fast > LN_2 && !is_projected)
                || (growth.all > LN_2 && extent.has_swollen(&subject.extent)),
        }
    }
}
