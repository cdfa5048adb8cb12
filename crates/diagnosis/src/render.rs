//! Lays a report out with its lines of source.

use std::io::{self, IsTerminal};
use std::ops::Range;
use std::path::Path;
use std::{env, fmt};

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use smpi_input::LineReader;
use smpi_mpi::observer::Place;

use crate::report::{Mark, Report, Severity};
use crate::words::listed;

const CALLERS_SHOWN: usize = 5;
const WIDTH: usize = 160;

/// Whether standard error shows colours, and the user has not asked for none.
pub fn wants_colour() -> bool {
    let is_set = |variable| env::var_os(variable).is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    io::stderr().is_terminal() && !is_set("NO_COLOR") && !is_dumb
}

impl Report {
    pub fn render(&self, in_colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = level.primary_title(&self.title);
        let title = self.code.into_iter().fold(title, |title, code| title.id(code));
        let unplaced = self.marks.iter().filter(|mark| line_of(mark).is_none());
        let notes = unplaced.clone().map(without_line).chain(self.callers());
        let mut helps = self.helps.clone();
        if unplaced.clone().any(|mark| !mark.trail.is_empty()) {
            helps.push("compile with -g to see the lines of source".to_owned());
        }
        let group = title
            .elements(self.excerpts())
            .elements(notes.chain(self.notes.clone()).map(|note| Level::NOTE.message(note)))
            .elements(helps.into_iter().map(|help| Level::HELP.message(help)));
        let renderer = if in_colour { Renderer::styled() } else { Renderer::plain() };
        renderer.term_width(WIDTH).render(&[group])
    }

    /// One for each line that has marks, so that each has its `file:line`.
    fn excerpts(&self) -> Vec<Element<'_>> {
        let (mut elements, mut done) = (Vec::new(), Vec::new());
        for (file, number) in self.marks.iter().filter_map(line_of) {
            if done.contains(&(file, number)) {
                continue;
            }
            done.push((file, number));
            let marks = self.marks.iter().filter(|mark| line_of(mark) == Some((file, number)));
            let Some(source) = read_line(file, number) else {
                elements.push(Origin::path(shortened(file)).line(number).into());
                elements.extend(marks.map(|mark| Level::NOTE.no_name().message(&mark.text).into()));
                continue;
            };
            let annotate = |mark: &Mark| {
                let kind =
                    if mark.is_culprit { AnnotationKind::Primary } else { AnnotationKind::Context };
                kind.span(span_of(mark.word, &source)).label(mark.text.clone())
            };
            let annotations: Vec<_> = marks.map(annotate).collect();
            let snippet = Snippet::source(source).path(shortened(file)).line_start(number);
            elements.push(snippet.annotations(annotations).into());
        }
        elements
    }

    fn callers(&self) -> Vec<String> {
        let mut notes: Vec<_> = self.marks.iter().filter_map(|mark| chain(&mark.trail)).collect();
        notes.dedup();
        notes
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

fn line_of(mark: &Mark) -> Option<(&Path, usize)> {
    let (file, number) = mark.trail.first()?.line.as_ref()?;
    Some((file, *number as usize))
}

fn without_line(mark: &Mark) -> String {
    match mark.trail.first().and_then(|place| place.function.as_ref()) {
        Some(function) => format!("in function {function}: {}", mark.text),
        None => mark.text.clone(),
    }
}

/// `relax was called from step (solver.c:80), from main (main.c:12)`.
fn chain(trail: &[Place]) -> Option<String> {
    let (innermost, callers) = trail.split_first().filter(|(_, callers)| !callers.is_empty())?;
    let describe = |same: &[Place]| {
        let function = same[0].function.as_deref().unwrap_or("a function");
        let line =
            same[0].line.as_ref().map(|(file, line)| format!(" ({}:{line})", shortened(file)));
        let repeats = if same.len() > 1 { " again and again" } else { "" };
        format!("from {function}{}{repeats}", line.unwrap_or_default())
    };
    let mut callers: Vec<_> = callers.chunk_by(|a, b| a == b).map(describe).collect();
    if callers.len() > CALLERS_SHOWN {
        callers.truncate(CALLERS_SHOWN - 1);
        callers.push("so on".to_owned());
    }
    let function = innermost.function.as_deref().unwrap_or("that function");
    Some(format!("{function} was called {}", listed(callers)))
}

fn read_line(file: &Path, number: usize) -> Option<String> {
    // A pipe or a terminal cannot be read again.
    let mut lines = file.is_file().then(|| LineReader::open(file).ok())??;
    for _ in 0..number {
        lines.advance().ok().filter(|&exists| exists)?;
    }
    Some(lines.line().trim_end().to_owned()).filter(|line| !line.is_empty())
}

/// Fortran's names have no case.
fn span_of(word: &str, line: &str) -> Range<usize> {
    let start = line.to_ascii_lowercase().find(&word.to_ascii_lowercase());
    match start.filter(|_| !word.is_empty()) {
        Some(start) => start..start + word.len(),
        None => line.len() - line.trim_start().len()..line.len(),
    }
}

fn shortened(file: &Path) -> String {
    let relative = env::current_dir().ok().and_then(|folder| file.strip_prefix(folder).ok());
    let name = relative.unwrap_or(file).display().to_string();
    name.trim_start_matches("./").replace(char::is_control, "\u{fffd}")
}
