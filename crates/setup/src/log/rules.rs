//! Rules of the form `CATEGORY.KEY:VALUE`.

use std::fs::File;
use std::path::PathBuf;

use smpi_input::InputError;
use tracing::level_filters::LevelFilter;

use super::format::Format;

/// `F` is a file's name until the files are opened.
#[derive(Default)]
pub(super) struct Rules<F> {
    thresholds: Vec<(String, LevelFilter)>,
    formats: Vec<(String, Format)>,
    appenders: Vec<(String, Appender<F>)>,
}

pub(super) enum Appender<F> {
    Stdout,
    Stderr,
    File(F),
}

impl Rules<PathBuf> {
    pub(super) fn parse(words: &[String]) -> Result<Self, InputError> {
        let mut rules = Self::default();
        for rule in words.iter().flat_map(|word| word.split_whitespace()) {
            rules.add(rule).map_err(|cause| InputError::new(format!("--log={rule}: {cause}")))?;
        }
        Ok(rules)
    }

    fn add(&mut self, rule: &str) -> Result<(), String> {
        const SHAPE: &str = "expected CATEGORY.KEY:VALUE, as in root.threshold:warning";
        if rule == "no_loc" {
            return Ok(());
        }
        let (subject, value) = rule.split_once([':', '=']).ok_or(SHAPE)?;
        let (category, key) = subject.split_once('.').ok_or(SHAPE)?;
        let category = category.to_owned();
        // An empty key, as in `replay.:critical`, is a prefix of the first.
        let keys = ["threshold", "fmt", "appender", "additivity"];
        match keys.into_iter().find(|name| name.starts_with(key)) {
            Some("threshold") => self.thresholds.push((category, threshold(value)?)),
            Some("fmt") => self.formats.push((category, value.parse()?)),
            Some("appender") => self.appenders.push((category, appender(value)?)),
            Some(_) => {}
            None => {
                return Err(format!("unknown key '{key}': expected threshold, fmt or appender"));
            }
        }
        Ok(())
    }

    pub(super) fn open_files(self) -> Result<Rules<File>, InputError> {
        let open = |(category, appender): (String, Appender<PathBuf>)| {
            let opened = match appender {
                Appender::Stdout => Appender::Stdout,
                Appender::Stderr => Appender::Stderr,
                Appender::File(path) => Appender::File(create(&path)?),
            };
            Ok((category, opened))
        };
        let appenders = self.appenders.into_iter().map(open).collect::<Result<_, InputError>>()?;
        Ok(Rules { thresholds: self.thresholds, formats: self.formats, appenders })
    }
}

/// Opens an emptied file for appending, since several categories may share it.
fn create(path: &PathBuf) -> Result<File, InputError> {
    let file = File::create(path).and_then(|_| File::options().append(true).open(path));
    file.map_err(|error| InputError::io("write", path, &error))
}

impl<F> Rules<F> {
    pub(super) fn threshold(&self, category: &str) -> LevelFilter {
        closest(&self.thresholds, category).copied().unwrap_or(LevelFilter::INFO)
    }

    pub(super) fn most_verbose(&self) -> LevelFilter {
        self.thresholds.iter().map(|&(_, level)| level).fold(LevelFilter::INFO, Ord::max)
    }

    pub(super) fn format(&self, category: &str) -> Option<&Format> {
        closest(&self.formats, category)
    }

    pub(super) fn appender(&self, category: &str) -> &Appender<F> {
        closest(&self.appenders, category).unwrap_or(&Appender::Stderr)
    }
}

/// The last rule for the nearest ancestor: `root` covers `smpi`, which covers `smpi_replay`.
fn closest<'a, T>(rules: &'a [(String, T)], category: &str) -> Option<&'a T> {
    let depth = |ancestor: &str| match category.strip_prefix(ancestor) {
        Some(rest) if rest.is_empty() || rest.starts_with(['_', ':']) => Some(ancestor.len()),
        _ => (ancestor == "root").then_some(0),
    };
    let covering = rules.iter().filter_map(|(ancestor, value)| Some((depth(ancestor)?, value)));
    covering.max_by_key(|&(depth, _)| depth).map(|(_, value)| value)
}

fn threshold(name: &str) -> Result<LevelFilter, &'static str> {
    match name.to_ascii_lowercase().as_str() {
        "trace" | "debug" => Ok(LevelFilter::TRACE),
        "verbose" => Ok(LevelFilter::DEBUG),
        "info" => Ok(LevelFilter::INFO),
        "warning" => Ok(LevelFilter::WARN),
        "error" => Ok(LevelFilter::ERROR),
        "critical" => Ok(LevelFilter::OFF),
        _ => Err("expected trace, debug, verbose, info, warning, error or critical"),
    }
}

fn appender(text: &str) -> Result<Appender<PathBuf>, &'static str> {
    match (text, text.strip_prefix("file:")) {
        ("stdout", _) => Ok(Appender::Stdout),
        ("stderr", _) => Ok(Appender::Stderr),
        (_, Some(path)) if !path.is_empty() => Ok(Appender::File(path.into())),
        _ => Err("expected stdout, stderr or file:NAME"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_category_wins_whatever_the_order() {
        let word = "smpi_replay.t=verbose smpi.:error root.threshold:critical".to_owned();
        let rules = Rules::parse(&[word]).unwrap();
        assert_eq!(rules.threshold("smpi_replay"), LevelFilter::DEBUG);
        assert_eq!(rules.threshold("smpi_config"), LevelFilter::ERROR);
        assert_eq!(rules.threshold("smpirun"), LevelFilter::OFF);
    }
}
