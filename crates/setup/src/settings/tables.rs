//! Values that depend on a message's size: one number, or rows `boundary:…;boundary:…`.

use std::str::FromStr;

use super::values::{Parsed, non_negative, number};

/// Rows by falling boundary. A plain number is one row that lies below every size.
#[derive(Clone, Debug, Default, PartialEq)]
struct Rows<T>(Vec<(f64, T)>);

const EVERY_SIZE: f64 = f64::NEG_INFINITY;

impl<T: Copy> Rows<T> {
    fn new(rows: impl IntoIterator<Item = (f64, T)>) -> Self {
        let mut rows = Vec::from_iter(rows);
        rows.sort_by(|a, b| b.0.total_cmp(&a.0));
        Rows(rows)
    }

    fn parse(text: &str, value: impl Fn(&[&str]) -> Parsed<T>) -> Parsed<Self> {
        let rows = text.split(';').map(str::trim).filter(|row| !row.is_empty()).map(|row| {
            let fields: Vec<&str> = row.split(':').collect();
            let parsed = number(fields[0]).and_then(|above| Ok((above, value(&fields[1..])?)));
            parsed.map_err(|cause| format!("in the row '{row}', {cause}"))
        });
        Ok(Rows::new(rows.collect::<Parsed<Vec<_>>>()?))
    }

    /// The row with the largest boundary strictly below `size`.
    #[inline]
    fn at(&self, size: f64) -> Option<T> {
        self.0.iter().find(|(above, _)| *above < size).map(|&(_, value)| value)
    }
}

/// A multiplier of latency or bandwidth; 1 where no row applies.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor(Rows<f64>);

impl Factor {
    /// From pairs of a size and the factor that applies above it, in any order.
    pub fn from_rows(rows: impl IntoIterator<Item = (f64, f64)>) -> Factor {
        Factor(Rows::new(rows))
    }

    #[inline]
    pub fn at(&self, bytes: f64) -> f64 {
        self.0.at(bytes).unwrap_or(1.0)
    }

    /// The factor, if it is a plain number rather than a table.
    pub fn constant(&self) -> Option<f64> {
        match self.0.0[..] {
            [(EVERY_SIZE, value)] => Some(value),
            _ => None,
        }
    }

    pub(super) fn is_positive(&self) -> bool {
        self.0.0.iter().all(|&(_, value)| value > 0.0)
    }
}

impl From<f64> for Factor {
    fn from(value: f64) -> Factor {
        Factor::from_rows([(EVERY_SIZE, value)])
    }
}

impl FromStr for Factor {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Factor> {
        if !text.contains(':') {
            return non_negative(text).map(Factor::from);
        }
        let rows = Rows::parse(text, |fields| match fields {
            [value] => non_negative(value),
            _ => Err("expected SIZE:FACTOR".to_owned()),
        });
        rows.map(Factor)
    }
}

/// Seconds that a call spends on a message: a + b × bytes; 0 where no row applies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overhead(Rows<(f64, f64)>);

impl Overhead {
    #[inline]
    pub fn cost(&self, bytes: usize) -> f64 {
        let bytes = bytes as f64;
        // A fitted line may dip below zero at one end of its range.
        self.0.at(bytes).map_or(0.0, |(fixed, per_byte)| (fixed + per_byte * bytes).max(0.0))
    }

    #[inline]
    pub fn is_free(&self) -> bool {
        self.0.0.iter().all(|&(_, line)| line == (0.0, 0.0))
    }
}

impl FromStr for Overhead {
    type Err = String;

    fn from_str(text: &str) -> Parsed<Overhead> {
        if !text.contains(':') && !text.trim().is_empty() {
            return Ok(Overhead(Rows::new([(EVERY_SIZE, (seconds(text)?, 0.0))])));
        }
        let rows = Rows::parse(text, |fields| match fields {
            [fixed, per_byte, ..] => Ok((seconds(fixed)?, seconds(per_byte)?)),
            _ => Err("expected SIZE:SECONDS:SECONDS_PER_BYTE".to_owned()),
        });
        rows.map(Overhead)
    }
}

fn seconds(text: &str) -> Parsed<f64> {
    number(text).or_else(|_| super::values::seconds(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_applies_strictly_above_its_boundary() {
        let factor: Factor = "100:3;10:2".parse().unwrap();
        let sizes = [10.0, 11.0, 100.0, 101.0];
        assert_eq!(sizes.map(|size| factor.at(size)), [1.0, 2.0, 2.0, 3.0]);
        assert_eq!(factor.constant(), None);
    }

    #[test]
    fn an_empty_message_is_free_under_a_table_but_not_under_a_number() {
        let table: Overhead = "0:1:0.5:9".parse().unwrap();
        assert_eq!((table.cost(0), table.cost(4)), (0.0, 3.0));
        assert_eq!("2e-6".parse::<Overhead>().unwrap().cost(0), 2e-6);
        assert!("0:0:0:0:0".parse::<Overhead>().unwrap().is_free());
    }
}
