//! Numbers as people read them.

use std::iter;

use num_complex::Complex64;

/// A number larger by no more than this share differs only by rounding.
const ROUNDING_SLACK: f64 = 1e-12;
/// With more digits than the first, a product's rounding could cross the last from a tie.
const MOST_SCALED_DIGITS: usize = 12;
const LARGEST_EXACT_POWER: f64 = 22.0;
const CLEAR_OF_A_TIE: f64 = 0.49;
/// Numbers outside these sizes are easier to read with an exponent.
pub(crate) const SMALLEST_PLAIN: f64 = 1e-4;
pub(crate) const PLAIN_LIMIT: f64 = 1e7;
const USUAL: std::ops::Range<f64> = SMALLEST_PLAIN..1e4;

/// `value` to `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let digits = digits.max(1);
    rounded_by_scaling(value, digits).unwrap_or_else(|| rounded_as_text(value, digits))
}

fn rounded_as_text(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Far quicker, and the same wherever the power of ten is exact and no tie is near.
fn rounded_by_scaling(value: f64, digits: usize) -> Option<f64> {
    scaled_to_whole(value, digits).map(|(whole, places)| whole / power_of_ten(places))
}

/// The leading `digits` as a whole number, and how many of them stand after the point.
fn scaled_to_whole(value: f64, digits: usize) -> Option<(f64, usize)> {
    let places = digits as f64 - 1.0 - value.abs().log10().floor();
    if digits > MOST_SCALED_DIGITS || !(0.0..=LARGEST_EXACT_POWER).contains(&places) {
        return None;
    }
    let scaled = value * power_of_ten(places as usize);
    let whole = scaled.round_ties_even();
    ((scaled - whole).abs() < CLEAR_OF_A_TIE).then_some((whole, places as usize))
}

fn power_of_ten(power: usize) -> f64 {
    (0..power).fold(1.0, |product, _| 10.0 * product)
}

/// `whole` with its last `places` digits after the point, but for any zeros at the end.
fn with_point(whole: f64, mut places: usize) -> String {
    let mut rest = whole.abs() as u64;
    while places > 0 && rest.is_multiple_of(10) {
        (rest, places) = (rest / 10, places - 1);
    }
    let mut text = String::from(if whole < 0.0 { "−" } else { "" });
    let count = (rest.checked_ilog10().unwrap_or(0) as usize).max(places);
    for place in (0..=count).rev() {
        text.push(char::from(
            b'0' + (rest / 10u64.pow(place as u32) % 10) as u8,
        ));
        text.extend((place == places && place > 0).then_some('.'));
    }
    text
}

/// The same, but never larger than a positive `value` by more than its rounding.
pub fn rounded_down(value: f64, digits: usize) -> f64 {
    let nearest = rounded(value, digits);
    let unit = 10f64.powf(value.log10().floor() + 1.0 - digits as f64);
    if nearest <= value * (1.0 + ROUNDING_SLACK) {
        nearest
    } else {
        rounded(nearest - unit, digits)
    }
}

/// The number with the fewest digits within `tolerance` of `value`.
pub fn shortest_within(value: f64, tolerance: f64) -> f64 {
    let candidates = iter::once(0.0).chain((1..17).map(|digits| rounded(value, digits)));
    candidates
        .into_iter()
        .find(|candidate| (candidate - value).abs() <= tolerance)
        .unwrap_or(value)
}

/// The shortest text that reads back as `value`, for links and input fields.
pub fn exact(value: f64) -> String {
    if value == 0.0 || (SMALLEST_PLAIN..PLAIN_LIMIT).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

pub fn exact_complex(value: Complex64) -> String {
    match (value.re, value.im) {
        (re, 0.0) => exact(re),
        (0.0, im) => format!("{}i", exact(im)),
        (re, im) => format!(
            "{}{}{}i",
            exact(re),
            if im < 0.0 { '-' } else { '+' },
            exact(im.abs())
        ),
    }
}

/// `value` for display, with a true minus sign and a power of ten where it needs one.
pub fn number(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return match value {
            f64::INFINITY => "∞",
            f64::NEG_INFINITY => "−∞",
            _ => "undefined",
        }
        .into();
    }
    // Nearly every number on screen is one of these, and a frame has some hundreds.
    let usual = Some(value).filter(|value| USUAL.contains(&value.abs()));
    match usual.and_then(|value| scaled_to_whole(value, digits.max(1))) {
        Some((whole, places)) => with_point(whole, places),
        None => any_number(value, digits),
    }
}

fn any_number(value: f64, digits: usize) -> String {
    let short = rounded(value, digits);
    let plain_up_to = 10f64.powi(digits.max(5) as i32);
    if short == 0.0 || (SMALLEST_PLAIN..plain_up_to).contains(&short.abs()) {
        return format!("{}{}", if short < 0.0 { "−" } else { "" }, short.abs());
    }
    let text = format!("{:e}", if short.is_finite() { short } else { value });
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let power = format!("10{}", superscript(exponent));
    match mantissa {
        "1" => power,
        "-1" => format!("−{power}"),
        _ => format!("{}×{power}", mantissa.replace('-', "−")),
    }
}

pub fn superscript(digits: &str) -> String {
    digits
        .chars()
        .map(|c| {
            c.to_digit(10)
                .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
                .unwrap_or('⁻')
        })
        .collect()
}

/// The reverse of [`superscript`].
pub fn plain_digits(raised: &str) -> String {
    let digit = |c: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find(|pair| pair.0 == c);
    raised
        .chars()
        .map(|c| digit(c).map_or('-', |pair| pair.1))
        .collect()
}

pub fn subscript(index: usize) -> String {
    index
        .to_string()
        .chars()
        .filter_map(|c| "₀₁₂₃₄₅₆₇₈₉".chars().nth(c.to_digit(10)? as usize))
        .collect()
}

/// A whole number with its thousands grouped.
pub fn whole(value: usize) -> String {
    if value < 1000 {
        value.to_string()
    } else {
        format!("{},{:03}", whole(value / 1000), value % 1000)
    }
}

/// `share` as a percentage, with enough digits that 99.96% does not become 100%.
pub fn percent(share: f64) -> String {
    let digits = if (0.99..1.0).contains(&share) {
        (1.5 - (1.0 - share).log10()).min(6.0) as usize
    } else {
        2
    };
    format!("{}%", number(100.0 * share, digits))
}

/// With `paired`, the text stands for the conjugate too.
pub fn complex(value: Complex64, digits: usize, paired: bool) -> String {
    let size = number(value.im.abs(), digits);
    let imaginary = if size == "1" {
        "i".into()
    } else if size.contains("10") && size.contains(|c: char| !c.is_ascii()) {
        size + " i"
    } else {
        size + "i"
    };
    let sign = if paired {
        "±"
    } else if value.im < 0.0 {
        "−"
    } else {
        "+"
    };
    match (value.re, value.im) {
        (re, 0.0) => number(re, digits),
        (0.0, _) => format!("{}{imaginary}", sign.trim_matches('+')),
        (re, _) => format!("{} {sign} {imaginary}", number(re, digits)),
    }
}

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ nu ν xi ξ pi π \
    rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Omega Ω";

/// A variable's name as it is printed: `theta` as θ, `x1'` as x₁′.
pub fn symbol(name: &str) -> String {
    let bare = name.trim_end_matches('\'');
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = bare[stem.len()..]
        .parse()
        .map_or(bare[stem.len()..].into(), subscript);
    let stem = if index.is_empty() {
        stem
    } else {
        stem.trim_end_matches('_')
    };
    let names = if stem.len() > 1 { GREEK } else { "" };
    let letter = names
        .split(' ')
        .skip_while(|word| *word != stem || !word.is_ascii())
        .nth(1)
        .unwrap_or(stem);
    format!("{letter}{index}{}", "′".repeat(name.len() - bare.len()))
}

/// Text made safe as the content or an attribute of XML.
pub fn escape_markup(text: &str) -> String {
    let printable: String = text
        .chars()
        .filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'))
        .collect();
    printable
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_by_scaling_agrees_with_rounding_as_text() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let mantissa = [random.f64(), 1.0, 0.125, 0.35, 0.999_999_5][random.usize(..5)];
            let nudge = 1.0 + f64::EPSILON * f64::from(random.i8(-2..=2));
            let value = -mantissa * nudge * 10f64.powi(random.i32(-25..15));
            let digits = random.usize(1..16);
            assert_eq!(rounded(value, digits), rounded_as_text(value, digits));
            assert_eq!(number(value, digits), any_number(value, digits));
        }
    }

    #[test]
    fn numbers_read_well() {
        let shown =
            [-0.049_92, 1234.5, 2.5e7, -1e-9, 0.0, f64::INFINITY].map(|value| number(value, 3));
        assert_eq!(shown, ["−0.0499", "1230", "2.5×10⁷", "−10⁻⁹", "0", "∞"]);
        assert_eq!(
            [0.0724, 0.999_64, 12.0].map(percent),
            ["7.2%", "99.96%", "1200%"]
        );
        assert_eq!(complex(Complex64::new(-0.1, -1.0), 3, true), "−0.1 ± i");
        assert_eq!(
            ["theta'", "x_12", "μ", "y2''"].map(symbol),
            ["θ′", "x₁₂", "μ", "y₂′′"]
        );
        assert_eq!(
            [
                shortest_within(0.4973, 0.01),
                shortest_within(0.004, 0.01),
                shortest_within(-1.2345, 1e-3)
            ],
            [0.5, 0.0, -1.234]
        );
        assert_eq!(
            [0.189, 0.18, 0.0999, 996.0].map(|value| rounded_down(value, 2)),
            [0.18, 0.18, 0.099, 990.0]
        );
        assert_eq!(whole(1_002_030), "1,002,030");
    }
}
