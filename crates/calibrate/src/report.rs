//! Rows of results, for the terminal and for spreadsheets.

use std::fmt;
use std::path::Path;

use smpi_input::{InputError, OutputFile};

use crate::Result;

/// As `println!`, but a reader that stops early, such as `head`, does not stop the work.
macro_rules! say {
    ($($text:tt)*) => {{
        use std::io::Write;
        writeln!(std::io::stdout(), $($text)*).ok();
    }};
}
pub(crate) use say;

/// A header and rows. As text, the first `labels` columns are set left and the others right.
pub(crate) struct Grid {
    labels: usize,
    rows: Vec<Vec<String>>,
}

impl Grid {
    pub(crate) fn new(labels: usize, header: impl IntoIterator<Item = impl ToString>) -> Self {
        let mut grid = Self { labels, rows: Vec::new() };
        grid.push(header);
        grid
    }

    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = impl ToString>) {
        self.rows.push(row.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub(crate) fn save_csv(&self, path: &Path) -> Result<()> {
        let mut file = OutputFile::create(path)?;
        let mut writer = csv::Writer::from_writer(&mut file);
        let written = self.rows.iter().try_for_each(|row| writer.write_record(row));
        let flushed = written.map_err(Into::into).and_then(|()| writer.flush());
        flushed.map_err(|error| InputError::io("write", path, &error))?;
        drop(writer);
        file.commit()
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut widths = vec![0; self.rows[0].len()];
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.chars().count().max(*width);
            }
        }
        for row in &self.rows {
            let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| {
                if column < self.labels {
                    format!("{cell:width$}")
                } else {
                    format!("{cell:>width$}")
                }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("   ").trim_end())?;
        }
        Ok(())
    }
}

pub(crate) fn percent(fraction: f64) -> String {
    format!("{:.1}%", 100.0 * fraction)
}

/// Six significant digits, in a form that platforms and settings accept.
pub(crate) fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e7).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// "1 run", "2 runs".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
