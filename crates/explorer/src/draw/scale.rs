//! Axes: the one map from data to the screen, and its ticks.

use super::{Point, Rect, point};
use crate::format::{number, superscript};

/// Screen coordinates are kept within this, so that clipping keeps its digits.
const FARTHEST: f64 = 1e9;
/// One within this is left as it is.
const NEAR: f64 = 1e4;
/// A range narrower than this share of its ends is lost in rounding.
const NARROWEST_SHARE: f64 = 1e-12;
/// Leaves room to divide a range into ticks without underflow.
const NARROWEST_RANGE: f64 = 1e-290;
/// Keeps the lowest decade clear of underflow.
pub const SMALLEST_ON_LOG_SCALE: f64 = 1e-300;
/// An end within this share of a decade or a step from a round value is on it.
const TICK_SLACK: f64 = 1e-9;
/// Lifts a tick that rounding has left just under a power of ten, so that its digits count right.
const DIGIT_SLACK: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub is_log: bool,
}

impl Scale {
    /// Widens a range that is empty or lost in rounding.
    pub fn linear(low: f64, high: f64) -> Self {
        let (low, high) = if low <= high {
            (low.max(-1e300), high.min(1e300))
        } else {
            (0.0, 0.0)
        };
        let least = if low == 0.0 && high == 0.0 {
            2.0
        } else {
            (NARROWEST_SHARE * low.abs().max(high.abs())).max(NARROWEST_RANGE)
        };
        let spare = (least - (high - low)).max(0.0) / 2.0;
        Self {
            low: low - spare,
            high: high + spare,
            is_log: false,
        }
    }

    /// Whole decades round the range.
    pub fn log(low: f64, high: f64) -> Self {
        let (low, high) = if 0.0 < low && low <= high {
            (low.max(SMALLEST_ON_LOG_SCALE), high.min(1e300))
        } else {
            (0.1, 10.0)
        };
        let first = (low.log10() + TICK_SLACK).floor();
        Self {
            low: 10f64.powf(first),
            high: 10f64.powf((high.log10() - TICK_SLACK).ceil().max(first + 1.0)),
            is_log: true,
        }
    }

    pub fn padded(self, share: f64) -> Self {
        let room = share * (self.high - self.low);
        Self {
            low: self.low - room,
            high: self.high + room,
            ..self
        }
    }

    /// 0 at the low end and 1 at the high one.
    #[inline]
    pub fn share(&self, value: f64) -> f64 {
        if self.is_log {
            (value.ln() - self.low.ln()) / (self.high.ln() - self.low.ln())
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    /// About `count` round values, each with its label.
    pub fn ticks(&self, count: f64) -> Vec<(f64, String)> {
        let count = count.clamp(2.0, 40.0);
        if self.is_log {
            let (first, last) = (
                (self.low.log10() - TICK_SLACK).ceil(),
                (self.high.log10() + TICK_SLACK).floor(),
            );
            let label = |power: f64| match power {
                -2.0..=2.0 => number(10f64.powf(power), 1),
                _ => format!("10{}", superscript(&power.to_string())),
            };
            return multiples(first, last, round_step((last - first) / count).max(1.0))
                .map(|power| (10f64.powf(power), label(power)))
                .collect();
        }
        self.ticks_every(round_step((self.high - self.low) / count))
    }

    pub fn ticks_every(&self, step: f64) -> Vec<(f64, String)> {
        let digits = |value: f64| {
            (value.abs().max(step).log10().floor() - step.log10().floor()) as usize + 1
        };
        multiples(self.low, self.high, step)
            .map(|value| (value, number(value, digits(value * (1.0 + DIGIT_SLACK)))))
            .collect()
    }
}

fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    let first = (low / step - TICK_SLACK).ceil();
    (0..200)
        .map(move |index| (first + f64::from(index)) * step + 0.0)
        .take_while(move |value| *value <= high + TICK_SLACK * step)
}

/// The nearest of 1, 2 and 5 times a power of ten.
pub fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    power
        * [(1.45, 1.0), (3.2, 2.0), (7.1, 5.0)]
            .iter()
            .find(|limit| rough / power < limit.0)
            .map_or(10.0, |limit| limit.1)
}

/// The least and the greatest of the finite values; the first exceeds the second if there are none.
pub fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for value in values {
        // Comparisons, since `min` and `max` are calls in WebAssembly.
        if value < low && value > f64::NEG_INFINITY {
            low = value;
        }
        if value > high && value < f64::INFINITY {
            high = value;
        }
    }
    (low, high)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes {
    pub rect: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Axes {
    /// Widens one of two linear scales, so that a unit is as long on both.
    pub fn equal(rect: Rect, x: Scale, y: Scale) -> Self {
        let (width, height) = (rect.width().max(1.0), rect.height().max(1.0));
        let unit = ((x.high - x.low) / width).max((y.high - y.low) / height);
        let about = |scale: Scale, pixels: f64| {
            let middle = scale.low.midpoint(scale.high);
            Scale {
                low: middle - unit * pixels / 2.0,
                high: middle + unit * pixels / 2.0,
                is_log: false,
            }
        };
        Self {
            rect,
            x: about(x, width),
            y: about(y, height),
        }
    }

    pub fn place(&self, [x, y]: [f64; 2]) -> Point {
        let (dx, dy) = (
            self.x.share(x) * self.rect.width(),
            self.y.share(y) * self.rect.height(),
        );
        if dx.abs() < NEAR && dy.abs() < NEAR {
            return point(self.rect.left + dx, self.rect.bottom - dy);
        }
        let (dx, dy) = (dx.clamp(-1e300, 1e300), dy.clamp(-1e300, 1e300));
        // A point far off in both directions keeps its bearing; one far off in just one keeps its
        // other coordinate.
        let shrink = (FARTHEST / dx.abs().max(dy.abs())).min(1.0);
        let limit = |offset: f64| {
            if offset.abs() < NEAR {
                offset
            } else {
                offset * shrink
            }
        };
        point(self.rect.left + limit(dx), self.rect.bottom - limit(dy))
    }

    /// The data at a point of the screen, for linear scales.
    pub fn value_at(&self, p: Point) -> [f64; 2] {
        let (across, up) = (
            (p.x - self.rect.left) / self.rect.width(),
            (self.rect.bottom - p.y) / self.rect.height(),
        );
        [
            self.x.low + across * (self.x.high - self.x.low),
            self.y.low + up * (self.y.high - self.y.low),
        ]
    }

    /// The width of a pixel in data, for a linear scale.
    pub fn pixel(&self) -> f64 {
        (self.x.high - self.x.low) / self.rect.width()
    }

    pub fn horizontal(&self, y: f64) -> [Point; 2] {
        let height = self.place([self.x.low, y]).y;
        [
            point(self.rect.left, height),
            point(self.rect.right, height),
        ]
    }

    pub fn vertical(&self, x: f64) -> [Point; 2] {
        let across = self.place([x, self.y.low]).x;
        [
            point(across, self.rect.top),
            point(across, self.rect.bottom),
        ]
    }
}
