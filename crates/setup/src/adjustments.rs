//! `smpi/comp-adjustment-file`: how much faster the code between two calls is to run.

use std::collections::HashMap;
use std::path::Path;

use smpi_input::{InputError, Source};

const ROW: &str = "a row reads \"FILE:LINE:FILE:LINE\",SPEED_UP, as in \"a.c:30:a.c:45\",1.5";

/// The place of a call. Folders are left out, as they differ from one build to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CallSite {
    file: String,
    line: u32,
}

impl CallSite {
    pub fn new(path: &str, line: u32) -> Self {
        Self { file: path.rsplit('/').next().unwrap_or(path).to_owned(), line }
    }

    pub fn parse(path: &str, line: &str) -> Result<Self, String> {
        let line = line.trim().parse().map_err(|_| format!("'{line}' is not a line number"))?;
        Ok(Self::new(path.trim(), line))
    }
}

/// The calls before and after some computation.
pub type Stretch = [CallSite; 2];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Adjustments(HashMap<Stretch, f64>);

impl Adjustments {
    pub(crate) fn read(path: &Path) -> Result<Self, InputError> {
        Self::parse(&smpi_input::read_text(path)?)
    }

    fn parse(source: &Source) -> Result<Self, InputError> {
        let mut rows = source.lines().filter(|(_, text)| !is_blank(text)).peekable();
        rows.next_if(|(_, text)| is_header(text));
        let located = |(number, text)| {
            row(text).map_err(|cause| source.error_on_line(number, cause).with_hint(ROW))
        };
        rows.map(located).collect::<Result<_, _>>().map(Self)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn speed_up(&self, stretch: &Stretch) -> f64 {
        self.0.get(stretch).copied().unwrap_or(1.0)
    }
}

const SEPARATORS: [char; 3] = [',', ';', '\t'];

fn is_padding(character: char) -> bool {
    character.is_whitespace() || character == '"' || SEPARATORS.contains(&character)
}

fn is_blank(text: &str) -> bool {
    text.chars().all(is_padding)
}

fn is_header(text: &str) -> bool {
    !text.contains(|character: char| character.is_ascii_digit())
}

fn row(text: &str) -> Result<(Stretch, f64), String> {
    let (calls, figure) = text.split_once(SEPARATORS).ok_or("expected two columns")?;
    let (calls, figure) = (calls.trim_matches(is_padding), figure.trim_matches(is_padding));
    let [first, first_line, last, last_line] = Vec::from_iter(calls.split(':'))[..] else {
        return Err(format!("'{calls}' does not name two calls"));
    };
    let speed_up = figure.parse().ok().filter(|figure: &f64| figure.is_normal() && *figure > 0.0);
    Ok((
        [CallSite::parse(first, first_line)?, CallSite::parse(last, last_line)?],
        speed_up.ok_or_else(|| format!("the speed-up '{figure}' is not a number above 0"))?,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<Adjustments, InputError> {
        Adjustments::parse(&Source::new("a.csv", text))
    }

    #[test]
    fn the_header_quotes_folders_and_separator_make_no_difference() {
        let stretch = [CallSite::new("/src/a.c", 3), CallSite::new("b.f", 40)];
        for text in [
            "\"start:stop\",\"ratio\"\n\"a.c:3:b.f:40\",\"2.5\"\n",
            "\nstretch;ratio\n;\nlib/a.c:3:b.f:40; 2.5;",
            "a.c:3:b.f:40\t2.5",
        ] {
            assert_eq!(parse(text).unwrap().speed_up(&stretch), 2.5, "{text}");
        }
        assert_eq!(parse("a.c:3:b.f:41,2").unwrap().speed_up(&stretch), 1.0);
    }

    #[test]
    fn a_bad_row_gives_its_line_and_cause() {
        for (row, cause) in [
            ("a.c:3:b.f:40", "two columns"),
            ("a.c:3,2", "two calls"),
            ("a.c:x:b.f:40,2", "'x' is not a line"),
            ("a.c:3:b.f:40,0", "above 0"),
            ("a.c:3:b.f:40;2,5", "'2,5' is not a number"),
        ] {
            let error = parse(&format!("start:stop,ratio\n{row}")).unwrap_err();
            assert!(error.line() == Some(2) && error.cause().contains(cause), "{error}");
        }
    }
}
