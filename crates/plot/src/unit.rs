/// What a number measures, which decides how it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Plain,
    /// A fraction, written as a percentage.
    Percent,
    Seconds,
    Bytes,
    BytesPerSecond,
}

impl Unit {
    /// The value to three significant digits, with a fitting prefix: `1.5 µs`, `64 KiB`.
    pub fn format(self, value: f64) -> String {
        match self {
            Self::Plain => rounded(value),
            Self::Percent => format!("{}%", rounded(value * 100.0)),
            Self::Seconds if value == 0.0 => "0 s".into(),
            Self::Seconds => prefixed(value * 1e9, 1e3, &["ns", "µs", "ms", "s"]),
            Self::Bytes => prefixed(value, 1024.0, &["B", "KiB", "MiB", "GiB", "TiB"]),
            Self::BytesPerSecond => prefixed(value, 1e3, &["B/s", "kB/s", "MB/s", "GB/s", "TB/s"]),
        }
    }
}

fn prefixed(mut value: f64, step: f64, names: &[&str]) -> String {
    let mut index = 0;
    while index + 1 < names.len() && value.abs() >= step - 0.5 {
        value /= step;
        index += 1;
    }
    format!("{} {}", rounded(value), names[index])
}

fn rounded(value: f64) -> String {
    if value == 0.0 {
        return "0".into();
    }
    if !(1e-4..1e9).contains(&value.abs()) {
        return format!("{value:.2e}").replace(".00e", "e");
    }
    let decimals = (2.0 - value.abs().log10().floor()).max(0.0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_take_the_nearest_prefix() {
        for (unit, value, text) in [
            (Unit::Seconds, 1.234e-6, "1.23 µs"),
            (Unit::Seconds, 0.000_999_9, "1 ms"),
            (Unit::Seconds, 3600.0, "3600 s"),
            (Unit::Bytes, 65536.0, "64 KiB"),
            (Unit::Bytes, 1000.0, "1000 B"),
            (Unit::BytesPerSecond, 12.5e9, "12.5 GB/s"),
            (Unit::Percent, -0.05, "-5%"),
            (Unit::Plain, 1048576.0, "1048576"),
            (Unit::Plain, 1e-7, "1e-7"),
        ] {
            assert_eq!(unit.format(value), text);
        }
    }
}
