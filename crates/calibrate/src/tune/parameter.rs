//! The values that a study may give to a name.

use serde::Deserialize;
use smpi_input::units;

use crate::report::figure;

/// A number or a word, as a study file has it.
#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "expected a number or a string")]
pub(crate) enum Scalar {
    Number(f64),
    Text(String),
}

impl Scalar {
    pub(crate) fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => text.clone(),
        }
    }

    /// In seconds, bytes or flops, if it has a unit.
    fn quantity(&self) -> Result<f64, String> {
        let text = self.text();
        let readers = [units::time, units::bandwidth, units::size, units::speed];
        let number = text.parse().ok().or_else(|| readers.iter().find_map(|read| read(&text).ok()));
        (number.filter(|number: &f64| number.is_finite()))
            .ok_or_else(|| format!("\"{text}\" is no quantity, such as 2.5, \"10us\" or \"1GBps\""))
    }
}

#[derive(Deserialize)]
#[serde(try_from = "Written")]
pub(crate) struct Parameter {
    range: Range,
    /// The value to look for in a synthetic study.
    pub(crate) truth: Option<String>,
}

enum Range {
    Linear(f64, f64),
    Logarithmic(f64, f64),
    Choices(Vec<String>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a range, such as { log = [1, 100] }")]
struct Written {
    linear: Option<[Scalar; 2]>,
    log: Option<[Scalar; 2]>,
    choices: Option<Vec<Scalar>>,
    truth: Option<Scalar>,
}

impl TryFrom<Written> for Parameter {
    type Error = String;

    fn try_from(Written { linear, log, choices, truth }: Written) -> Result<Self, String> {
        let bounds = |[low, high]: [Scalar; 2]| match (low.quantity()?, high.quantity()?) {
            (low, high) if low < high => Ok((low, high)),
            _ => Err("a range goes from its lower end to its higher".to_owned()),
        };
        let range = match (linear.map(bounds).transpose()?, log.map(bounds).transpose()?, choices) {
            (Some((low, high)), None, None) => Range::Linear(low, high),
            (None, Some((low, high)), None) if low > 0.0 => Range::Logarithmic(low, high),
            (None, Some(_), None) => return Err("a logarithmic range must start above 0".into()),
            (None, None, Some(choices)) if !choices.is_empty() => {
                Range::Choices(choices.iter().map(Scalar::text).collect())
            }
            _ => return Err("expected one of linear, log and a list of choices".into()),
        };
        let truth = match (&range, truth) {
            (_, None) => None,
            (Range::Choices(_), Some(truth)) => Some(truth.text()),
            (_, Some(truth)) => Some(figure(truth.quantity()?)),
        };
        Ok(Self { range, truth })
    }
}

impl Parameter {
    pub(crate) fn levels(&self) -> Option<usize> {
        match &self.range {
            Range::Choices(choices) => Some(choices.len()),
            _ => None,
        }
    }

    /// The value at a position from 0 to 1.
    pub(crate) fn at(&self, position: f64) -> String {
        match self.range {
            Range::Linear(low, high) => figure(low + position * (high - low)),
            Range::Logarithmic(low, high) => figure(low * (high / low).powf(position)),
            Range::Choices(ref choices) => {
                choices[((position * choices.len() as f64) as usize).min(choices.len() - 1)].clone()
            }
        }
    }

    /// The relative error of a number; 0 or 1 for a choice.
    pub(crate) fn distance(&self, value: &str, truth: &str) -> f64 {
        match (self.levels(), value.parse::<f64>(), truth.parse::<f64>()) {
            (None, Ok(value), Ok(truth)) if truth != 0.0 => (value / truth - 1.0).abs(),
            _ => f64::from(value != truth),
        }
    }
}
