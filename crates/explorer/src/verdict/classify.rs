//! Sorts what a method does to a mode against what the system does.

use std::f64::consts::PI;

use crate::results::Mode;
use crate::scene::Choice;

/// A gain this near to 1 is the edge of stability: a handle snapped to a boundary lands within it.
const MARGIN: f64 = 1e-9;

/// From the least to the most alarming.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Steady,
    Faithful,
    SlowDecay,
    OverDamped,
    Marginal,
    TrueGrowth,
    Ringing,
    Aliasing,
    FalseDamping,
    Parasitic,
    FalseGrowth,
}

impl Choice for Kind {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("steady", Self::Steady),
        ("faithful", Self::Faithful),
        ("slow-decay", Self::SlowDecay),
        ("over-damped", Self::OverDamped),
        ("marginal", Self::Marginal),
        ("true-growth", Self::TrueGrowth),
        ("ringing", Self::Ringing),
        ("aliasing", Self::Aliasing),
        ("false-damping", Self::FalseDamping),
        ("parasitic", Self::Parasitic),
        ("false-growth", Self::FalseGrowth),
    ];
}

impl Kind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Steady => "Steady",
            Self::Faithful => "Faithful decay",
            Self::SlowDecay => "Too little decay",
            Self::OverDamped => "Over-damped",
            Self::Marginal => "Marginal",
            Self::TrueGrowth => "True growth",
            Self::Ringing => "Ringing",
            Self::Aliasing => "Aliasing",
            Self::FalseDamping => "False damping",
            Self::Parasitic => "Parasitic root",
            Self::FalseGrowth => "False growth",
        }
    }
}

pub fn flips_sign(mode: &Mode) -> bool {
    let is_negative = |root: &num_complex::Complex64| root.re < -0.05 && root.im.abs() <= 0.3 * -root.re;
    mode.z.im.abs() < PI / 2.0 && mode.roots.first().is_some_and(is_negative)
}

pub fn is_aliased(mode: &Mode) -> bool {
    mode.z.im.abs() > PI
}

/// Whether a parasitic root outweighs the principal one.
pub fn is_parasitic(mode: &Mode) -> bool {
    mode.has_parasites
        && mode.roots.first().is_some_and(|principal| mode.gain() > principal.norm() * (1.0 + MARGIN))
}

/// `is_stable` is for this mode, and overrules a gain that rounding has put on the wrong side of 1.
pub fn classify(mode: &Mode, is_stable: bool) -> Kind {
    // Growth and decay are compared as rates, so that a small step hides nothing.
    let (rate, true_rate) = (mode.gain().ln(), mode.z.re);
    let is_on_edge =
        rate.abs() <= MARGIN * true_rate.abs().min(1.0) || (rate.abs() <= MARGIN && mode.z.norm() > 0.5);
    if !is_stable && !(is_on_edge && (true_rate != 0.0 || mode.z.norm() > 0.5)) {
        return match () {
            _ if is_parasitic(mode) && rate > true_rate => Kind::Parasitic,
            _ if true_rate <= 0.0 || rate > 2.0 * true_rate + 1e-12 => Kind::FalseGrowth,
            _ if is_aliased(mode) => Kind::Aliasing,
            _ if flips_sign(mode) => Kind::Ringing,
            _ => Kind::TrueGrowth,
        };
    }
    let is_visible = |factor: f64| factor > 0.05;
    match () {
        _ if mode.z.norm() == 0.0 => Kind::Steady,
        _ if true_rate > 0.0 || (true_rate == 0.0 && rate < -1e-14 && !is_on_edge) => Kind::FalseDamping,
        _ if is_aliased(mode) && is_visible(mode.gain().max(true_rate.exp())) => Kind::Aliasing,
        _ if is_parasitic(mode) && is_visible(mode.gain() - true_rate.exp()) => Kind::Parasitic,
        _ if is_on_edge || true_rate == 0.0 => Kind::Marginal,
        _ if flips_sign(mode) => Kind::Ringing,
        _ if rate < 2.0 * true_rate && is_visible(true_rate.exp()) => Kind::OverDamped,
        _ if rate > 0.5 * true_rate && is_visible(mode.gain() / 4.0) => Kind::SlowDecay,
        _ => Kind::Faithful,
    }
}
