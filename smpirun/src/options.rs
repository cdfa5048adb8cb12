//! Reads the command line. SimGrid's flags are long words after a single dash, and its settings
//! count on both sides of the program, which rules out the usual parsers.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use smpi_input::InputError;
use smpi_setup::Launch;

use crate::check::Wish;
use crate::flags::{self, Effect};
use crate::wrapper::Wrapper;

pub(crate) enum Request {
    Print(String),
    Run(Box<Options>),
}

#[derive(Default)]
pub(crate) struct Options {
    pub(crate) launch: Launch,
    pub(crate) wrapper: Option<Wrapper>,
    pub(crate) check: Wish,
    /// The program and its arguments.
    pub(crate) command: Vec<OsString>,
    /// What is added to the program's environment.
    pub(crate) variables: Vec<(String, String)>,
    pub(crate) working_folder: Option<PathBuf>,
    /// Set when `smpirun` starts itself under a wrapper: the launch is in the environment.
    pub(crate) is_launched: bool,
    /// A flag that was given, and means nothing unless a trace is written.
    pub(crate) needs_trace: Option<&'static str>,
}

pub(crate) fn parse(mut words: impl Iterator<Item = OsString>) -> Result<Request, InputError> {
    let mut options = Options::default();
    let mut flags_ended = false;
    while let Some(word) = words.next() {
        if options.take_setting(&word)? {
            continue;
        }
        if flags_ended || !word.as_encoded_bytes().starts_with(b"-") {
            flags_ended = true;
            options.command.push(word);
        } else if word == "--" {
            flags_ended = true;
        } else if let Some(answer) = options.take_flag(&word.to_string_lossy(), &mut words)? {
            return Ok(Request::Print(answer));
        }
    }
    if options.command.windows(2).any(|two| two[0] == ":" && (two[1] == "-n" || two[1] == "-np")) {
        return Err(InputError::new("a run has one program, so ':' cannot start a second")
            .with_hint("link both into one, whose main chooses by rank"));
    }
    if let Some(flag) = options.needs_trace
        && !options.launch.given_settings().map_err(InputError::new)?.tracing.enabled
    {
        return Err(InputError::new(format!("{flag} needs -trace or -trace-ti")));
    }
    Ok(Request::Run(Box::new(options)))
}

impl Options {
    /// Takes `word` if it is a `--cfg=` or a `--log=`.
    fn take_setting(&mut self, word: &OsStr) -> Result<bool, InputError> {
        match word.to_str().and_then(|word| word.split_once('=')) {
            Some(("--cfg", pairs)) => self.launch.configure(pairs).map_err(InputError::new)?,
            Some(("--log", rules)) => self.launch.log.push(rules.to_owned()),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Applies a flag, with its value after `=` or in the next word. Returns its answer, if it is
    /// a question.
    fn take_flag(
        &mut self,
        word: &str,
        rest: &mut impl Iterator<Item = OsString>,
    ) -> Result<Option<String>, InputError> {
        let (name, attached) = word.split_once('=').map_or((word, None), |(n, v)| (n, Some(v)));
        match flags::find(name)?.effect {
            Effect::Value(placeholder, apply) => {
                let value = attached.map(OsString::from).or_else(|| rest.next());
                let missing = || InputError::new(format!("{name} needs a value: {placeholder}"));
                let value = value.ok_or_else(missing)?;
                let value = value.to_str().ok_or("expected valid UTF-8".to_owned()).and_then(|v| {
                    apply(self, v).map_err(|cause| format!("'{v}' is invalid: {cause}"))
                });
                value.map_err(|cause| InputError::new(format!("{name}: {cause}")))?;
            }
            _ if attached.is_some() => {
                return Err(InputError::new(format!("{name} takes no value")));
            }
            Effect::Pair(apply) => {
                let mut words = rest.map(|word| word.to_string_lossy().into_owned());
                let missing = || InputError::new(format!("{name} needs a name and a value"));
                let (key, value) = words.next().zip(words.next()).ok_or_else(missing)?;
                apply(self, &key, &value)
                    .map_err(|cause| InputError::new(format!("{name}: {cause}")))?;
            }
            Effect::Switch(apply) => apply(self),
            Effect::Answer(answer) => return Ok(Some(answer())),
        }
        Ok(None)
    }
}
