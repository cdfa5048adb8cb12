//! The layout of a line of the log.

use std::fmt;
use std::str::FromStr;

use tracing::Level;

use super::Context;

pub(super) struct Record<'a> {
    pub(super) message: &'a str,
    pub(super) category: &'a str,
    pub(super) level: Level,
    pub(super) context: Context,
}

impl Record<'_> {
    fn level_name(&self) -> &'static str {
        match self.level {
            Level::ERROR => "ERROR",
            Level::WARN => "WARNING",
            Level::INFO => "INFO",
            Level::DEBUG => "VERBOSE",
            Level::TRACE => "DEBUG",
        }
    }
}

/// The default layout.
impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Record { message, category, context: Context { date, rank }, .. } = self;
        match rank {
            Some((rank, host)) => write!(f, "[{host}:{rank}:({}) {date:.6}]", rank + 1)?,
            None => write!(f, "[{date:.6}]")?,
        }
        writeln!(f, " [{category}/{}] {message}", self.level_name())
    }
}

/// A `printf`-like layout, such as `[%10.6r]%e%m%n`.
pub(super) struct Format(Vec<Piece>);

struct Piece {
    field: Field,
    /// Negative to align left.
    width: i8,
    precision: Option<u8>,
}

enum Field {
    Text(char),
    Message,
    Date,
    Host,
    Rank,
    RankFromOne,
    Category,
    Level,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Format, String> {
        let mut pieces = Vec::new();
        let mut chars = text.chars();
        while let Some(c) = chars.next() {
            let piece = if c == '%' {
                let rest = chars.as_str();
                let after = rest.trim_start_matches(|c: char| matches!(c, '0'..='9' | '.' | '-'));
                chars = after.chars();
                Piece::conversion(&rest[..rest.len() - after.len()], chars.next())?
            } else {
                Piece { field: Field::Text(c), width: 0, precision: None }
            };
            pieces.push(piece);
        }
        Ok(Format(pieces))
    }
}

impl Piece {
    fn conversion(size: &str, letter: Option<char>) -> Result<Piece, String> {
        let field = match letter {
            Some('%') => Field::Text('%'),
            Some('n') => Field::Text('\n'),
            Some('e') => Field::Text(' '),
            Some('m') => Field::Message,
            Some('r' | 'd') => Field::Date,
            Some('h') => Field::Host,
            Some('a' | 'P') => Field::Rank,
            Some('i') => Field::RankFromOne,
            Some('c') => Field::Category,
            Some('p') => Field::Level,
            _ => return Err("expected one of m n e r h a P i c p after %".to_owned()),
        };
        let invalid = |_| format!("invalid width '{size}'");
        let (width, precision) = size.split_once('.').map_or((size, None), |(w, p)| (w, Some(p)));
        Ok(Piece {
            field,
            width: if width.is_empty() { 0 } else { width.parse().map_err(invalid)? },
            precision: precision.map(str::parse).transpose().map_err(invalid)?,
        })
    }

    fn render(&self, record: &Record) -> String {
        let rank = record.context.rank.as_ref();
        let mut precision = self.precision.map(usize::from);
        let text = match self.field {
            Field::Text(c) => c.to_string(),
            Field::Message => record.message.to_owned(),
            Field::Date => format!("{:.*}", precision.take().unwrap_or(6), record.context.date),
            Field::Host => rank.map(|(_, host)| host.clone()).unwrap_or_default(),
            Field::Rank => rank.map_or("maestro".to_owned(), |(rank, _)| rank.to_string()),
            Field::RankFromOne => rank.map_or(0, |(rank, _)| rank + 1).to_string(),
            Field::Category => record.category.to_owned(),
            Field::Level => record.level_name().to_owned(),
        };
        let text: String = text.chars().take(precision.unwrap_or(usize::MAX)).collect();
        let width = usize::from(self.width.unsigned_abs());
        if self.width < 0 { format!("{text:<width$}") } else { format!("{text:>width$}") }
    }
}

impl Format {
    pub(super) fn render(&self, record: &Record) -> String {
        self.0.iter().map(|piece| piece.render(record)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_laid_out_as_in_simgrid() {
        let context = Context { date: 0.0403012, rank: Some((1, "n1".to_owned())) };
        let record = Record { message: "hi", category: "smpi", level: Level::INFO, context };
        assert_eq!(record.to_string(), "[n1:1:(2) 0.040301] [smpi/INFO] hi\n");
        let format: Format = "[%10.3r]%e(%i:%a@%-3h)%e%.1m%%%n".parse().unwrap();
        assert_eq!(format.render(&record), "[     0.040] (2:1@n1 ) h%\n");
        assert!("%z".parse::<Format>().is_err());
    }
}
