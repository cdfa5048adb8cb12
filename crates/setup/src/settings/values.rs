//! Readers of a setting's value. An error says what was expected.

use std::hint::black_box;
use std::time::{Duration, Instant};

use smpi_input::units;

pub(super) type Parsed<T> = Result<T, String>;

pub(super) fn number(text: &str) -> Parsed<f64> {
    let value = text.trim().parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| "expected a number".to_owned())
}

fn require(value: f64, holds: bool, expected: &str) -> Parsed<f64> {
    if holds { Ok(value) } else { Err(format!("expected {expected}")) }
}

pub(super) fn non_negative(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| require(value, value >= 0.0, "a number of at least 0"))
}

pub(super) fn positive(text: &str) -> Parsed<f64> {
    number(text).and_then(|value| require(value, value > 0.0, "a number above 0"))
}

pub(super) fn seconds(text: &str) -> Parsed<f64> {
    let value = units::time(text).map_err(|error| error.to_string())?;
    require(value, value.is_finite() && value >= 0.0, "a time of at least 0")
}

/// A negative time stands for "never".
pub(super) fn seconds_or_never(text: &str) -> Parsed<f64> {
    if number(text).is_ok_and(|value| value < 0.0) { Ok(f64::INFINITY) } else { seconds(text) }
}

pub(super) fn bandwidth(text: &str) -> Parsed<f64> {
    let value = units::bandwidth(text).map_err(|error| error.to_string())?;
    require(value, value.is_finite() && value > 0.0, "a bandwidth above 0")
}

pub(super) fn bytes(text: &str) -> Parsed<usize> {
    let value = units::size(text).map_err(|error| error.to_string())?;
    require(value, value >= 0.0, "a size of at least 0").map(|value| value as usize)
}

pub(super) fn speed(text: &str) -> Parsed<f64> {
    if text == "auto" {
        return Ok(measure_speed());
    }
    let value = units::speed(text).map_err(|error| error.to_string())?;
    require(value, value.is_finite() && value > 0.0, "a speed above 0")
}

pub(super) fn boolean(text: &str) -> Parsed<bool> {
    match text.to_ascii_lowercase().as_str() {
        "yes" | "on" | "true" | "1" => Ok(true),
        "no" | "off" | "false" | "0" => Ok(false),
        _ => Err("expected yes or no".to_owned()),
    }
}

pub(super) fn choice<T: Copy>(text: &str, choices: &[(&str, T)]) -> Parsed<T> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

/// This machine's flop/s on the quickest of a few small matrix products.
fn measure_speed() -> f64 {
    const ORDER: usize = 128;
    let factor = black_box(vec![[1.5_f64; ORDER]; ORDER]);
    let time_product = || {
        let mut product = vec![[0.0; ORDER]; ORDER];
        let start = Instant::now();
        for (sums, left_row) in product.iter_mut().zip(&factor) {
            for (left, right_row) in left_row.iter().zip(&factor) {
                sums.iter_mut().zip(right_row).for_each(|(sum, right)| *sum += left * right);
            }
        }
        black_box(&product);
        start.elapsed()
    };
    let quickest = (0..8).map(|_| time_product()).fold(Duration::MAX, Duration::min);
    2.0 * (ORDER as f64).powi(3) / quickest.as_secs_f64()
}
