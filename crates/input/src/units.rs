//! Quantities as platform files and options write them: `5us`, `10Gbps`, `64KiB`, `2.5Gf`.

use std::fmt;

use crate::InputError;

/// Seconds.
pub fn time(text: &str) -> Result<f64, InputError> {
    quantity(text, "a time, such as 50us (units: ps, ns, us, ms, s, m, h, d, w)", |unit| {
        Some(match unit {
            "s" => 1.0,
            "ms" => 1e-3,
            "us" | "µs" => 1e-6,
            "ns" => 1e-9,
            "ps" => 1e-12,
            "m" => 60.0,
            "h" => 3600.0,
            "d" => 86_400.0,
            "w" => 604_800.0,
            _ => return None,
        })
    })
}

/// Bytes per second.
pub fn bandwidth(text: &str) -> Result<f64, InputError> {
    let expected = "a bandwidth, such as 125MBps or 1Gbps (Bps or bps after k, M, G, T, Ki, Mi, …)";
    quantity(text, expected, |unit| bytes_in(unit.strip_suffix("ps")?))
}

/// Bytes.
pub fn size(text: &str) -> Result<f64, InputError> {
    quantity(text, "a size, such as 64KiB or 2MB (B or b after k, M, G, T, Ki, Mi, …)", bytes_in)
}

/// Floating-point operations per second.
pub fn speed(text: &str) -> Result<f64, InputError> {
    const WORDS: [&str; 9] = ["", "kilo", "mega", "giga", "tera", "peta", "exa", "zeta", "yotta"];
    quantity(text, "a speed, such as 2.5Gf (f after k, M, G, T, …)", |unit| {
        match unit.strip_suffix("flops") {
            Some(word) => power(1000.0, &WORDS, word),
            None => power(1000.0, &DECIMAL, unit.strip_suffix('f')?),
        }
    })
}

const DECIMAL: [&str; 9] = ["", "k", "M", "G", "T", "P", "E", "Z", "Y"];
const BINARY: [&str; 9] = ["", "Ki", "Mi", "Gi", "Ti", "Pi", "Ei", "Zi", "Yi"];

fn power(base: f64, prefixes: &[&str], prefix: &str) -> Option<f64> {
    prefixes.iter().position(|&known| known == prefix).map(|exponent| base.powi(exponent as i32))
}

fn bytes_in(unit: &str) -> Option<f64> {
    let (prefix, bytes) = match unit.strip_suffix('B') {
        Some(prefix) => (prefix, 1.0),
        None => (unit.strip_suffix('b')?, 0.125),
    };
    Some(bytes * power(1000.0, &DECIMAL, prefix).or_else(|| power(1024.0, &BINARY, prefix))?)
}

/// A finite number, not below zero, times the `scale` of its unit if it has one.
fn quantity(
    text: &str,
    expected: &str,
    scale: impl Fn(&str) -> Option<f64>,
) -> Result<f64, InputError> {
    let number = text.trim().trim_end_matches(char::is_alphabetic);
    let unit = &text.trim()[number.len()..];
    let scale = if unit.is_empty() { Some(1.0) } else { scale(unit) };
    match number.trim_end().parse::<f64>().ok().zip(scale).map(|(number, scale)| number * scale) {
        Some(value) if value < 0.0 => Err(InputError::new(format!("\"{text}\" is negative"))),
        Some(value) if value.is_finite() => Ok(value),
        _ => Err(InputError::new(format!("cannot read \"{text}\": expected {expected}"))),
    }
}

/// Seconds for people, to four digits: `12.5 us`.
pub fn format_time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "us"), (1e-9, "ns")];
    let fitting = units.iter().find(|(scale, _)| seconds == 0.0 || seconds.abs() >= *scale);
    let (scale, unit) = fitting.unwrap_or(&units[3]);
    format!("{} {unit}", four_digits(seconds / scale))
}

/// Bytes per second for people: `1.25 GBps`.
pub fn format_bandwidth(bytes_per_second: f64) -> String {
    with_prefix(bytes_per_second, "Bps")
}

/// Bytes for people: `2 MB`.
pub fn format_size(bytes: f64) -> String {
    with_prefix(bytes, "B")
}

/// Operations per second for people: `2.5 Gf`.
pub fn format_speed(flops: f64) -> String {
    with_prefix(flops, "f")
}

/// A number with at most so many significant digits, laid out as C's `%g` does: `0.25`, `1.5e+06`.
pub struct Significant(pub f64, pub usize);

impl fmt::Display for Significant {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let scientific = format!("{:.*e}", self.1.saturating_sub(1), self.0);
        let Some((mantissa, exponent)) = scientific.split_once('e') else { return self.0.fmt(f) };
        let shortest = |text: &str| text.parse().unwrap_or(self.0);
        match exponent.parse::<i32>().unwrap_or_default() {
            -4..6 => write!(f, "{}", shortest(&scientific)),
            exponent => write!(f, "{}e{exponent:+03}", shortest(mantissa)),
        }
    }
}

fn with_prefix(value: f64, unit: &str) -> String {
    let exponent = (1..DECIMAL.len()).take_while(|&n| value >= 1000f64.powi(n as i32)).count();
    format!("{} {}{unit}", four_digits(value / 1000f64.powi(exponent as i32)), DECIMAL[exponent])
}

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_scale_their_number() {
        assert_eq!(time("2ms"), Ok(2e-3));
        assert_eq!(time("1.5e1m"), Ok(900.0));
        assert_eq!(bandwidth("1Gbps"), Ok(125e6));
        assert_eq!(bandwidth("1.25E8"), Ok(125e6));
        assert_eq!(bandwidth("2EBps"), Ok(2e18));
        assert_eq!(size("64KiB"), Ok(65536.0));
        assert_eq!(speed("2.5gigaflops"), speed("2500Mf"));
    }

    #[test]
    fn what_is_no_quantity_is_refused() {
        for text in ["", "MBps", "125MB/s", "1KBps", "-1Bps", "nan", "inf", "1e999", "1,5MBps"] {
            assert!(bandwidth(text).is_err_and(|error| error.cause().contains(text)), "{text}");
        }
    }

    #[test]
    fn significant_digits_are_laid_out_as_in_c() {
        let shown = [0.0, 1e-4, 2.5e-5, 999_999.4, 999_999.6, 1_234_567.0]
            .map(|x| Significant(x, 6).to_string());
        assert_eq!(shown, ["0", "0.0001", "2.5e-05", "999999", "1e+06", "1.23457e+06"]);
    }

    #[test]
    fn figures_for_people_read_back() {
        assert_eq!(format_time(12.5e-6), "12.5 us");
        assert_eq!(format_time(0.0), "0 s");
        assert_eq!(format_speed(76.296e6), "76.3 Mf");
        assert_eq!(bandwidth(&format_bandwidth(1.25e9)), Ok(1.25e9));
    }
}
