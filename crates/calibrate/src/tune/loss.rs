//! One number for how far simulated values lie from measured ones.

use clap::ValueEnum;
use serde::Deserialize;

use super::search::Score;
use crate::stats::{largest, logarithmic_error, mean};

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Loss {
    pub(crate) error: Error,
    pub(crate) combine: Combine,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Error {
    #[default]
    Relative,
    Logarithmic,
    ExplainedVariance,
}

#[derive(Clone, Copy, Default, Deserialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Combine {
    #[default]
    Mean,
    Worst,
}

/// A simulated value, and the repeated measurements of the same thing.
pub(crate) type Pair<'a> = (f64, &'a [f64]);

impl Error {
    pub(crate) fn of(self, (simulated, measured): Pair) -> f64 {
        let centre = mean(measured);
        let distance = |from: f64| measured.iter().map(|value| (value - from).abs()).sum::<f64>();
        match self {
            Self::Relative => (simulated / centre - 1.0).abs(),
            Self::Logarithmic => logarithmic_error(simulated.max(f64::MIN_POSITIVE), centre),
            Self::ExplainedVariance => distance(simulated) / distance(centre),
        }
    }
}

impl Loss {
    pub(crate) fn score(self, pairs: &[Pair]) -> Score {
        let errors: Vec<_> = pairs.iter().map(|&pair| self.error.of(pair)).collect();
        let residual = |&(simulated, measured): &Pair| (simulated / mean(measured)).max(1e-9).ln();
        let residuals: Vec<_> = pairs.iter().map(residual).collect();
        let sizes: Vec<_> = residuals.iter().map(|residual| residual.abs()).collect();
        // Without a floor, a value that is already right would hold every step back.
        let floor = 0.3 * mean(&sizes) + 1e-9;
        let (loss, power) = match self.combine {
            Combine::Mean => (mean(&errors), -1),
            Combine::Worst => (largest(&errors), 2),
        };
        let weights = sizes.iter().map(|size| size.max(floor).powi(power)).collect();
        Score { loss, residuals, weights }
    }

    pub(crate) fn describe(self) -> String {
        let error = ["relative error", "logarithmic error", "explained variance"];
        format!("{} {}", ["mean", "worst"][self.combine as usize], error[self.error as usize])
    }

    pub(crate) fn format(self, loss: f64) -> String {
        match self.error {
            Error::ExplainedVariance => format!("{loss:.3}"),
            _ => format!("{:.2}%", 100.0 * loss),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_match_their_definitions() {
        let pairs: [Pair; 2] = [(5.0, &[9.0, 11.0]), (5.0, &[2.0, 6.0])];
        for (error, mean, worst) in [
            (Error::Relative, 0.375, 0.5),
            (Error::Logarithmic, 0.625, 1.0),
            (Error::ExplainedVariance, 3.0, 5.0),
        ] {
            assert_eq!(Loss { error, combine: Combine::Mean }.score(&pairs).loss, mean);
            assert_eq!(Loss { error, combine: Combine::Worst }.score(&pairs).loss, worst);
        }
    }
}
