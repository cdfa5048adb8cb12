//! Predictions recorded from SimGrid 4.1, which ours must repeat.
//!
//! Each folder holds programs, platforms and `.cases` files. A case is a paragraph: a line
//! `# NAME, within TOLERANCE`, a command, and the lines that it prints, in any order. Numbers with
//! a point agree within the relative tolerance. Computation is never timed.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::{Arc, Mutex};

use libtest_mimic::{Arguments, Trial};
use smpi_tests::{Sandbox, repository};

/// A folder of cases, whose programs are compiled once, when first needed.
struct Group {
    folder: PathBuf,
    sandbox: Sandbox,
    compiled: Mutex<HashSet<String>>,
}

impl Group {
    fn executable(&self, source: &str) -> String {
        let executable = self.sandbox.path(source).with_extension("").display().to_string();
        let mut compiled = self.compiled.lock().unwrap();
        if compiled.insert(source.to_owned()) {
            self.sandbox
                .run(&format!("smpicc '{}' -o '{executable}'", self.folder.join(source).display()))
                .succeeds();
        }
        format!("--cfg=smpi/simulate-computation:no '{executable}'")
    }

    fn check(&self, command: &str, expected: &str, tolerance: f64) {
        let source = command.split(' ').find(|word| word.ends_with(".c")).expect("a program");
        let command = command.replacen(source, &self.executable(source), 1);
        let outcome =
            self.sandbox.run(&format!("cd '{}' && {command}", self.folder.display())).succeeds();
        let (found, expected) = (digest(&outcome.stdout), digest(expected));
        assert_eq!(found.len(), expected.len(), "the number of lines\n{outcome}");
        for (found, expected) in found.iter().zip(&expected) {
            let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs();
            let agrees = found.0 == expected.0 && found.1.iter().zip(&expected.1).all(is_close);
            assert!(agrees, "found {found:?}, expected {expected:?}\n{outcome}");
        }
    }
}

/// Each line's words and its figures apart, in a standard order.
fn digest(text: &str) -> Vec<(Vec<&str>, Vec<f64>)> {
    let figure = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains('.'));
    let mut lines = Vec::from_iter(text.lines().map(|line| {
        let words = line.split(' ').map(|word| if figure(word).is_some() { "#" } else { word });
        (words.collect(), line.split(' ').filter_map(figure).collect())
    }));
    lines.sort_by(|a, b| a.partial_cmp(b).expect("no figure is NaN"));
    lines
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths =
        Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    paths
}

fn trial(group: &Arc<Group>, file: &Path, paragraph: &str) -> Option<Trial> {
    let (name, rest) = paragraph.strip_prefix("# ")?.split_once(", within ")?;
    let (tolerance, rest) = rest.split_once("\n$ ")?;
    let (command, expected) = rest.split_once('\n')?;
    let name =
        format!("{}::{}::{name}", group.folder.file_name()?.display(), file.file_stem()?.display());
    let (group, tolerance) = (group.clone(), tolerance.parse().ok()?);
    let (command, expected) = (command.to_owned(), expected.to_owned());
    Some(Trial::test(name, move || {
        group.check(&command, &expected, tolerance);
        Ok(())
    }))
}

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for folder in
        entries(&repository().join("tests/predictions")).into_iter().filter(|path| path.is_dir())
    {
        let group = Arc::new(Group { folder, sandbox: Sandbox::new(), compiled: Mutex::default() });
        for file in entries(&group.folder)
            .iter()
            .filter(|path| path.extension().is_some_and(|end| end == "cases"))
        {
            for paragraph in fs::read_to_string(file).unwrap().split("\n\n") {
                trials.push(
                    trial(&group, file, paragraph)
                        .unwrap_or_else(|| panic!("not a case: {paragraph}")),
                );
            }
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
