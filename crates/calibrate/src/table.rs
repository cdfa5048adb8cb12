//! Tables of measurements, as programs and spreadsheets write them.

use smpi_input::{InputError, Source};

use crate::Result;

/// Cells set apart by tabs, semicolons, commas, bars or blanks, under an optional header.
pub(crate) struct Table<'a> {
    source: &'a Source,
    header: Vec<String>,
    pub(crate) rows: Vec<Row>,
    notation: Notation,
}

pub(crate) struct Row {
    pub(crate) line: usize,
    cells: Vec<String>,
}

/// How a table writes its numbers. `1,024` or `1.024` alone does not tell, so all its cells decide.
#[derive(Clone, Copy)]
struct Notation {
    decimal_comma: bool,
    /// The mark between thousands, where the other mark is known to be the decimal one.
    grouping: Option<char>,
}

impl Notation {
    fn of(rows: &[Row], delimiter: Option<u8>) -> Self {
        let is_decimal = |mark: char| {
            let mut cells = rows.iter().flat_map(|row| &row.cells);
            cells.any(|cell| {
                cell.contains(mark)
                    && !is_grouped(cell, mark)
                    && cell.replace(mark, ".").parse::<f64>().is_ok()
            })
        };
        let (point, comma) = (is_decimal('.'), is_decimal(','));
        let grouping = (point != comma).then_some(if point { ',' } else { '.' });
        Self { decimal_comma: comma || delimiter == Some(b';'), grouping }
    }

    fn parse(self, cell: &str) -> Option<f64> {
        let mut marks = self.grouping.into_iter().chain([' ', '\u{a0}', '\u{202f}']);
        let cell = match marks.find(|&mark| is_grouped(cell, mark)) {
            Some(mark) => cell.replace(mark, ""),
            None => cell.to_owned(),
        };
        let number = if self.decimal_comma { cell.replace(',', ".") } else { cell }.parse();
        number.ok().filter(|number: &f64| number.is_finite())
    }
}

/// Whether `mark` can be what sets thousands apart in `cell`.
fn is_grouped(cell: &str, mark: char) -> bool {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let Some((first, rest)) = cell.split_once(mark) else { return false };
    let leads = (1..=3).contains(&first.len()) && digits(first) == first.len();
    let is_group = |group: &str| digits(group) == 3 && !group.contains(['e', 'E']);
    leads && !first.starts_with('0') && rest.split(mark).all(is_group)
}

impl Row {
    pub(crate) fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

impl<'a> Table<'a> {
    pub(crate) fn parse(source: &'a Source) -> Result<Self> {
        let lines = || {
            let remark = |line: &str| line.trim().is_empty() || line.trim_start().starts_with('#');
            source.lines().filter(move |(_, line)| !remark(line))
        };
        let sample = lines().filter(|(_, line)| line.contains(char::is_numeric)).last();
        let sample = sample.map_or("", |(_, line)| line.trim());
        let delimiter = b"\t;,|".iter().copied().find(|&mark| sample.contains(char::from(mark)));
        let mut rows: Vec<_> = match delimiter {
            Some(delimiter) => split_at(delimiter, lines()),
            None => lines()
                .map(|(line, text)| Row {
                    line,
                    cells: text.split_whitespace().map(String::from).collect(),
                })
                .collect(),
        };
        rows.retain(|row| !row.cells.is_empty());

        let notation = Notation::of(&rows, delimiter);
        let mut table = Self { source, header: Vec::new(), rows, notation };
        let width = table.rows.last().map_or(0, |row| row.cells.len());
        let is_data = |row: &Row| {
            let numbers = row.cells.iter().filter_map(|cell| table.parse_number(cell)).count();
            let leads = table.parse_number(row.text(0)).is_some();
            numbers >= 2 || numbers == 1 && (leads || row.cells.len() == width)
        };
        let start = table.rows.iter().position(is_data);
        let start = start.ok_or_else(|| source.error("there are no rows of numbers"))?;
        // Titles may stand above the header.
        table.header = table.rows.drain(..start).next_back().map_or(Vec::new(), |row| row.cells);
        // Joined files repeat it.
        table.rows.retain(|row| row.cells != table.header);
        Ok(table)
    }

    pub(crate) fn header(&self) -> &[String] {
        &self.header
    }

    pub(crate) fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub(crate) fn numeric_columns(&self) -> Vec<usize> {
        let numeric =
            |&at: &usize| self.rows.iter().any(|row| self.parse_number(row.text(at)).is_some());
        (0..self.width()).filter(numeric).collect()
    }

    /// The column of this name, or of this number from 1.
    pub(crate) fn column(&self, name: &str) -> Result<usize> {
        let named = self.header.iter().position(|title| title.eq_ignore_ascii_case(name));
        let numbered = name.parse().ok().filter(|number| (1..=self.width()).contains(number));
        named.or(numbered.map(|number| number - 1)).ok_or_else(|| {
            let error = self.source.error(format!("there is no column \"{name}\""));
            error.with_hint(self.describe_columns()).suggesting(name, &self.header)
        })
    }

    pub(crate) fn describe_columns(&self) -> String {
        if self.header.is_empty() {
            format!("the columns are numbered 1 to {}", self.width())
        } else {
            format!("the columns are: {}", self.header.join(", "))
        }
    }

    /// Keeps the rows that have `value` in the column `name`.
    pub(crate) fn select(&mut self, name: &str, value: &str) -> Result<()> {
        let column = self.column(name)?;
        let number = value.parse().ok().or_else(|| self.parse_number(value));
        let (kept, dropped): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.rows).into_iter().partition(|row| {
                let cell = row.text(column);
                cell == value || number.is_some() && self.parse_number(cell) == number
            });
        if kept.is_empty() {
            let error = self.source.error(format!("no row is left with {name} = \"{value}\""));
            return Err(error.suggesting(value, dropped.iter().map(|row| row.text(column))));
        }
        self.rows = kept;
        Ok(())
    }

    /// A column of words that differ between rows, which suggests several series in one table.
    pub(crate) fn varying_label(&self) -> Option<&str> {
        let first = self.rows.first()?;
        let varies = |column| {
            self.parse_number(first.text(column)).is_none()
                && self.rows.iter().any(|row| row.text(column) != first.text(column))
        };
        (0..self.header.len()).find(|&column| varies(column)).map(|column| &*self.header[column])
    }

    pub(crate) fn number(&self, row: &Row, column: usize) -> Result<f64> {
        let cell = row.text(column);
        self.parse_number(cell).ok_or_else(|| {
            self.error(row, format!("expected a number in column {}, not \"{cell}\"", column + 1))
        })
    }

    pub(crate) fn error(&self, row: &Row, cause: impl std::fmt::Display) -> InputError {
        self.source.error_on_line(row.line, cause)
    }

    fn parse_number(&self, cell: &str) -> Option<f64> {
        self.notation.parse(cell)
    }
}

fn split_at<'a>(delimiter: u8, lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<Row> {
    let (numbers, texts): (Vec<_>, Vec<_>) = lines.unzip();
    let text = texts.join("\n");
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
    // With text in memory and rows of any length, reading cannot fail.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| {
        let mut cells: Vec<_> = record.iter().map(String::from).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        let index = record.position().map_or(0, |position| position.line() as usize - 1);
        Row { line: numbers[index], cells }
    });
    rows.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(text: &str) -> Result<Vec<(f64, f64)>> {
        let source = Source::new("t.csv", text);
        let table = Table::parse(&source)?;
        table.rows.iter().map(|row| Ok((table.number(row, 0)?, table.number(row, 1)?))).collect()
    }

    #[test]
    fn every_dialect_gives_the_same_numbers() {
        for text in [
            "1 2.5\n  8   3\n",
            "size,time\n1,2.5\n\n# remark\n8,3",
            "sep=;\nRun of 2024;\nsize;time\n1;2,5\n;\n8;3;\n",
            "\"size\"\t\"time\"\n\"1\"\t\"2.5\"\n8\t3\n",
            "size, time\n1, 2.5\nsize, time\n8, 3\n",
        ] {
            assert_eq!(numbers(text).unwrap(), [(1.0, 2.5), (8.0, 3.0)], "{text}");
        }
    }

    #[test]
    fn marks_between_thousands_are_told_from_decimal_ones() {
        for text in [
            "1.000;2,5\n1.000.000;1.200,5\n",
            "1\u{a0}000\t2,5\n1 000 000\t1200,5\n",
            "\"1,000\",2.5\n\"1,000,000\",\"1,200.5\"\n",
            "1000.000 2.500\n1e6 1.2005e3\n",
        ] {
            assert_eq!(numbers(text).unwrap(), [(1e3, 2.5), (1e6, 1200.5)], "{text}");
        }
        assert!(numbers("8\t1,500\n16\t1,600\n").is_err());
    }

    #[test]
    fn a_bad_cell_is_blamed_on_its_line() {
        let error = numbers("size,time\n\n# remark\n1,2\n8,n/a\n").unwrap_err();
        assert_eq!(error.line(), Some(5));
        assert_eq!(numbers("size,time\n1,\n8,3\n").unwrap_err().line(), Some(2));
        assert_eq!(error.cause(), "expected a number in column 2, not \"n/a\"");
    }
}
