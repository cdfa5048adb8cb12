use crate::Unit;

const MOST_TICKS: f64 = 8.0;

/// A scale and its caption. The range follows the data.
#[derive(Clone, Debug)]
pub struct Axis {
    pub(crate) label: String,
    pub(crate) unit: Unit,
    log_base: Option<f64>,
}

/// An axis fitted to its data.
pub(crate) struct Scale {
    log_base: Option<f64>,
    start: f64,
    end: f64,
    pub(crate) ticks: Vec<f64>,
}

impl Axis {
    /// A linear scale that includes 0.
    pub fn linear(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, log_base: None }
    }

    /// A logarithmic scale with ticks at powers of ten.
    pub fn log10(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, log_base: Some(10.0) }
    }

    /// A logarithmic scale with ticks at powers of two, for sizes and numbers of ranks.
    pub fn log2(label: impl Into<String>, unit: Unit) -> Self {
        Self { label: label.into(), unit, log_base: Some(2.0) }
    }

    pub(crate) fn shows(&self, value: f64) -> bool {
        value.is_finite() && (self.log_base.is_none() || value > 0.0)
    }

    pub(crate) fn fit(&self, values: impl Iterator<Item = f64>) -> Scale {
        let (low, high) = values
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((1.0, 1.0));
        match self.log_base {
            Some(base) => Scale::logarithmic(base, low, high),
            None => Scale::linear(low.min(0.0), high.max(0.0)),
        }
    }
}

impl Scale {
    fn linear(low: f64, high: f64) -> Self {
        let high = if high - low > f64::MIN_POSITIVE { high } else { 1.0 };
        let least_step = (high - low) / (MOST_TICKS - 2.0);
        let decade = 10_f64.powf(least_step.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|factor| factor * decade);
        let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * decade);
        let (first, last) = ((low / step + 1e-9).floor(), (high / step - 1e-9).ceil());
        let ticks = (first as i32..=last as i32).map(|index| f64::from(index) * step).collect();
        Self { log_base: None, start: first * step, end: last * step, ticks }
    }

    fn logarithmic(base: f64, low: f64, high: f64) -> Self {
        let (low, high) = (low.log(base), high.log(base));
        let margin = (0.04 * (high - low)).max((1.0 - (high - low)) / 2.0);
        let (start, end) = (low - margin, high + margin);
        let stride = ((end - start) / MOST_TICKS).ceil();
        let sparse = base == 10.0 && end - start < 2.5;
        let multiples: &[f64] = if sparse { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let ticks = ((start / stride).floor() as i32..=(end / stride).floor() as i32)
            .map(|index| base.powf(f64::from(index) * stride))
            .flat_map(|power| multiples.iter().map(move |multiple| multiple * power))
            .filter(|tick| (start..=end).contains(&tick.log(base)))
            .collect();
        Self { log_base: Some(base), start, end, ticks }
    }

    /// Where `value` lies, from 0 at the start of the axis to 1 at its end.
    pub(crate) fn fraction(&self, value: f64) -> f64 {
        let value = self.log_base.map_or(value, |base| value.log(base));
        (value - self.start) / (self.end - self.start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(axis: Axis, values: &[f64]) -> Vec<String> {
        let scale = axis.fit(values.iter().copied());
        assert!(values.iter().all(|&value| (0.0..=1.0).contains(&scale.fraction(value))));
        scale.ticks.iter().map(|&tick| axis.unit.format(tick)).collect()
    }

    #[test]
    fn ticks_fall_on_round_values() {
        let percent = ticks(Axis::linear("", Unit::Percent), &[-0.07, 0.12]);
        assert_eq!(percent, ["-10%", "-5%", "0%", "5%", "10%", "15%"]);
        let times = ticks(Axis::log10("", Unit::Seconds), &[1.5e-6, 30e-6]);
        assert_eq!(times, ["2 µs", "5 µs", "10 µs", "20 µs"]);
        let sizes = ticks(Axis::log2("", Unit::Bytes), &[1024.0, 1048576.0]);
        assert_eq!(sizes, ["1 KiB", "4 KiB", "16 KiB", "64 KiB", "256 KiB", "1 MiB"]);
    }

    #[test]
    fn one_value_or_none_still_gives_a_range() {
        assert_eq!(ticks(Axis::log2("", Unit::Plain), &[4.0]), ["4"]);
        assert_eq!(ticks(Axis::linear("", Unit::Plain), &[0.0]).last().unwrap(), "1");
        assert!(!ticks(Axis::log10("", Unit::Plain), &[]).is_empty());
    }
}
