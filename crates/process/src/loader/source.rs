//! From addresses of code to functions and source lines.

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use addr2line::Loader;

use super::elf::Module;
use super::image::original_address;
use super::own_address;

/// A place in the program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The file and line, if the code was compiled with `-g`.
    pub line: Option<(PathBuf, u32)>,
    /// Without its parameters.
    pub function: Option<String>,
    /// The executable or library.
    pub module: PathBuf,
    /// False for the simulator, and for the system's libraries and headers.
    pub is_own: bool,
}

/// `solver.c:42 (relax)`, or as much of that as is known.
impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = |path: &Path| path.file_name().unwrap_or_default().display().to_string();
        match (&self.line, &self.function) {
            (Some((file, line)), Some(function)) => write!(f, "{}:{line} ({function})", name(file)),
            (Some((file, line)), None) => write!(f, "{}:{line}", name(file)),
            (None, Some(function)) => write!(f, "{function} in {}", name(&self.module)),
            (None, None) => write!(f, "{}", name(&self.module)),
        }
    }
}

/// Looks addresses up. It reads each module's debugging information once, when first needed.
#[derive(Default)]
pub struct Sources {
    files: Vec<(Module, Option<Loader>)>,
}

impl Sources {
    /// The call that returns to `address`, and then those that it was inlined through.
    pub fn calls_at(&mut self, address: usize) -> Vec<Location> {
        let call = original_address(address).wrapping_sub(1);
        let Some((module, file)) = self.open(call) else { return Vec::new() };
        let offset = (call - module.base) as u64;
        let is_own = !module.is_system() && !module.span().contains(&own_address());
        let locate = |line: Option<(PathBuf, u32)>, function: Option<Cow<str>>| Location {
            is_own: is_own && !line.as_ref().is_some_and(|(file, _)| is_system_header(file)),
            function: function.map(|name| without_parameters(&name).to_owned()),
            module: module.file(),
            line,
        };
        let mut calls = Vec::new();
        if let Some(mut frames) = file.as_ref().and_then(|file| file.find_frames(offset).ok()) {
            while let Ok(Some(frame)) = frames.next() {
                let line = frame.location.and_then(|at| Some((at.file?.into(), at.line?)));
                calls.push(locate(
                    line,
                    frame.function.as_ref().and_then(|name| name.demangle().ok()),
                ));
            }
        }
        if calls.is_empty() {
            let symbol = file.as_ref().and_then(|file| file.find_symbol(offset));
            calls
                .push(locate(None, symbol.map(|name| addr2line::demangle_auto(name.into(), None))));
        }
        calls
    }

    /// The innermost call of a [`backtrace`](crate::backtrace) that is in the user's own code.
    pub fn own_call(&mut self, backtrace: &[usize]) -> Option<Location> {
        self.own_calls(backtrace).into_iter().next()
    }

    /// All of them, the innermost first.
    pub fn own_calls(&mut self, backtrace: &[usize]) -> Vec<Location> {
        let modules = Module::all();
        let is_foreign =
            |module: &&Module| module.is_system() || module.span().contains(&own_address());
        let foreign: Vec<_> = modules.iter().filter(is_foreign).map(Module::span).collect();
        let own =
            backtrace.iter().filter(|address| !foreign.iter().any(|span| span.contains(address)));
        own.flat_map(|&address| self.calls_at(address)).filter(|call| call.is_own).collect()
    }

    fn open(&mut self, address: usize) -> Option<&(Module, Option<Loader>)> {
        let holds = |module: &Module| module.span().contains(&address);
        if !self.files.iter().any(|(module, _)| holds(module)) {
            let module = Module::all().into_iter().find(holds)?;
            self.files.push((module, Loader::new(module.file()).ok()));
        }
        self.files.iter().find(|(module, _)| holds(module))
    }
}

fn is_system_header(file: &Path) -> bool {
    file.starts_with("/usr/include") || file.starts_with("/usr/lib")
}

/// Cuts a C++ signature at the parenthesis that opens its parameters.
fn without_parameters(name: &str) -> &str {
    let mut depth = 0;
    for (at, character) in name.char_indices().rev() {
        depth += i32::from(character == ')') - i32::from(character == '(');
        if character == '(' && depth == 0 && !name[at..].contains(")::") {
            return &name[..at];
        }
    }
    name
}

#[cfg(test)]
mod tests {
    use super::without_parameters;

    #[test]
    fn names_lose_their_parameters_only() {
        assert_eq!(without_parameters("main"), "main");
        assert_eq!(without_parameters("Grid::step(void (*)(int)) const"), "Grid::step");
        assert_eq!(without_parameters("Sum::operator()(int)"), "Sum::operator()");
        assert_eq!(without_parameters("(anonymous namespace)::f(int)"), "(anonymous namespace)::f");
        assert_eq!(without_parameters("(anonymous namespace)::f"), "(anonymous namespace)::f");
    }
}
