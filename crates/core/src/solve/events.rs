//! Finds the moments at which a `when` line comes true, and applies its resets.

use super::Curve;
use crate::System;
use crate::equations::Tape;

/// How many points of each step are looked at, so that a dip in and out again is seldom missed.
const PROBES: usize = 8;
/// Events closer than this share of the span, three times running, have piled up.
const CROWDED_EVENTS: f64 = 1e-9;

pub(super) struct Events {
    margins: Tape,
    resets: Vec<(Vec<usize>, Tape)>,
    last_time: f64,
    crowded: usize,
}

impl Events {
    pub fn of(system: &System) -> Option<Self> {
        let events = &system.0.parts.events;
        let reset = |resets: &[(usize, u32)]| {
            let (states, values): (Vec<usize>, Vec<u32>) = resets.iter().copied().unzip();
            (states, system.tape(&values))
        };
        system.has_events().then(|| Self {
            margins: system.tape(&events.iter().map(|event| event.margin).collect::<Vec<_>>()),
            resets: events.iter().map(|event| reset(&event.resets)).collect(),
            last_time: f64::NEG_INFINITY,
            crowded: 0,
        })
    }

    /// The first event whose condition holds at `x`.
    pub fn holding(&mut self, t: f64, x: &[f64]) -> Option<usize> {
        self.margins.values(t, x).iter().position(|&margin| margin < 0.0)
    }

    /// The first event to come true on `curve` after `start`, and the last moment before it does.
    /// Stopping short keeps the condition false, so that the same event can come again however soon.
    pub fn locate(&mut self, curve: &Curve, start: f64, size: usize) -> Option<(usize, f64)> {
        let mut x = vec![0.0; size];
        let mut margins = |t: f64| {
            curve.at(t, &mut x);
            self.margins.values(t, &x)
        };
        let (mut low, mut before) = (start, margins(start));
        for probe in 1..=PROBES {
            let mut high = (start + (curve.end() - start) * probe as f64 / PROBES as f64).min(curve.end());
            let crossed =
                |now: &[f64]| before.iter().zip(now).position(|(&before, &now)| before >= 0.0 && now < 0.0);
            let after = margins(high);
            if let Some(mut event) = crossed(&after) {
                for _ in 0..64 {
                    let middle = low.midpoint(high);
                    match crossed(&margins(middle)) {
                        Some(first) => (event, high) = (first, middle),
                        None => low = middle,
                    }
                }
                return Some((event, low));
            }
            (low, before) = (high, after);
        }
        None
    }

    /// Notes an event at `t`, in a span of this `length`, and says whether events have now piled up.
    pub fn pile_up_at(&mut self, t: f64, length: f64) -> bool {
        let is_crowded = t - self.last_time <= CROWDED_EVENTS * length;
        (self.last_time, self.crowded) = (t, if is_crowded { self.crowded + 1 } else { 0 });
        self.crowded == 3
    }

    /// All of an event's resets read the state from before it.
    pub fn apply(&mut self, event: usize, t: f64, x: &mut [f64]) {
        let (states, values) = &mut self.resets[event];
        states.iter().zip(values.values(t, x)).for_each(|(&state, value)| x[state] = value);
    }
}
