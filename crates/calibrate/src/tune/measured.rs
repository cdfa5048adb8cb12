//! What a run gave on the real machine.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use smpi_input::read_text;

use super::parameter::Scalar;
use crate::Result;
use crate::table::Table;

/// The `measured` of a run.
#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "expected a time, a list of times, a table of keys and values, \
                 or { file, value, key, from, to, where }"
)]
pub(crate) enum Measured {
    Time(Repeats),
    Keyed(BTreeMap<String, Repeats>),
    File(Selection),
}

#[derive(Deserialize)]
#[serde(untagged)]
pub(crate) enum Repeats {
    One(f64),
    Many(Vec<f64>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Selection {
    pub(crate) file: String,
    /// The columns of the values and of their keys.
    value: Scalar,
    key: Option<Scalar>,
    /// The least and the greatest key that count.
    from: Option<f64>,
    to: Option<f64>,
    #[serde(default, rename = "where")]
    filters: BTreeMap<String, Scalar>,
}

/// The repeated measurements of one value: one that the program prints, or else the run's time.
#[derive(Clone)]
pub(crate) struct Observation {
    pub(crate) key: Option<String>,
    pub(crate) repeats: Vec<f64>,
}

impl Measured {
    pub(crate) fn observations(&self, folder: &Path) -> Result<Vec<Observation>> {
        let observation = |key: Option<&String>, repeats: &Repeats| Observation {
            key: key.cloned(),
            repeats: match repeats {
                Repeats::One(value) => vec![*value],
                Repeats::Many(values) => values.clone(),
            },
        };
        let mut all = match self {
            Self::Time(repeats) => vec![observation(None, repeats)],
            Self::Keyed(all) => {
                all.iter().map(|(key, repeats)| observation(Some(key), repeats)).collect()
            }
            Self::File(selection) => selection.read(folder)?,
        };
        let place = |observation: &Observation| observation.number().unwrap_or(f64::INFINITY);
        all.sort_by(|a, b| place(a).total_cmp(&place(b)));
        Ok(all)
    }
}

impl Observation {
    /// The key, if it is a number such as a message's size.
    fn number(&self) -> Option<f64> {
        self.key.as_ref()?.parse().ok()
    }
}

impl Selection {
    fn read(&self, folder: &Path) -> Result<Vec<Observation>> {
        let source = read_text(folder.join(&self.file))?;
        let mut table = Table::parse(&source)?;
        for (column, value) in &self.filters {
            table.select(column, &value.text())?;
        }
        let values = table.column(&self.value.text())?;
        let keys = self.key.as_ref().map(|name| table.column(&name.text())).transpose()?;
        let wanted = self.from.unwrap_or(f64::MIN)..=self.to.unwrap_or(f64::MAX);
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for row in &table.rows {
            let key = match keys.map(|column| (table.number(row, column), row.text(column))) {
                Some((Ok(number), _)) if !wanted.contains(&number) => continue,
                // Spreadsheets write 1024 as 1024.0.
                Some((Ok(number), _)) => Some(number.to_string()),
                other => other.map(|(_, text)| text.to_owned()),
            };
            all.entry(key).or_default().push(table.number(row, values)?);
        }
        Ok(all.into_iter().map(|(key, repeats)| Observation { key, repeats }).collect())
    }
}
