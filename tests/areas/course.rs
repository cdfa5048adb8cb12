//! The lessons of `docs/course` show what their commands print.
//!
//! In a lesson, a `console` block is commands after `$ `, each followed by its output. A `c` block
//! is part of one of the course's programs. `<!-- from FILE [SELECTOR] -->` says that the picture
//! on the next line is a file that a command wrote, or a part of that report.
//!
//! With `REWRITE_COURSE` set, as by `make course`, outputs and pictures are replaced, not checked.

use std::path::PathBuf;
use std::{env, fs};

use smpi_tests::{Sandbox, repository};

struct Lesson {
    sandbox: Sandbox,
    folder: PathBuf,
    is_rewritten: bool,
}

impl Lesson {
    #[track_caller]
    fn follow(name: &str) {
        let lesson = Lesson {
            sandbox: Sandbox::new(),
            folder: repository().join("docs/course"),
            is_rewritten: env::var_os("REWRITE_COURSE").is_some(),
        };
        lesson.sandbox.run("cp \"$REPO\"/examples/course/* .").succeeds();
        let path = lesson.folder.join(name);
        let shown = fs::read_to_string(&path).unwrap();
        assert!(["```c\n", "```console\n$ ", "<!-- from "].iter().all(|it| shown.contains(it)));
        let parts: Vec<_> = shown.split("```").map(|part| lesson.read(part)).collect();
        if lesson.is_rewritten {
            fs::write(path, parts.join("```")).unwrap();
        }
    }

    /// A block, or the text between two, as it should stand.
    fn read(&self, part: &str) -> String {
        match part.split_once('\n') {
            Some(("console", session)) => return format!("console\n{}", self.replay(session)),
            Some(("c", code)) => self.find_in_a_program(code),
            _ => part.split("<!-- from ").skip(1).for_each(|text| self.take_picture(text)),
        }
        part.to_owned()
    }

    fn replay(&self, session: &str) -> String {
        let mut steps = Vec::<(&str, String)>::new();
        for line in session.lines() {
            match line.strip_prefix("$ ") {
                Some(command) => steps.push((command, String::new())),
                None => steps.last_mut().unwrap().1 += &format!("{line}\n"),
            }
        }
        let step = |(command, shown): (&str, String)| {
            let printed = self.output_of(command);
            assert!(
                printed == shown || self.is_rewritten,
                "$ {command}\n--- the lesson shows\n{shown}--- it prints\n{printed}\
                 --- `make course` rewrites the lessons; then read their text again"
            );
            format!("$ {command}\n{printed}")
        };
        steps.into_iter().map(step).collect()
    }

    /// As a terminal is left: without the count of finished runs, or blank lines at the end.
    fn output_of(&self, command: &str) -> String {
        let printed = self.sandbox.run(&format!("exec 2>&1; {command}")).stdout;
        let is_progress =
            |line: &&str| matches!(line.split(' ').collect::<Vec<_>>()[..], [_, "of", _, "runs"]);
        let lines = printed.trim_end().lines().filter(|line| !is_progress(line));
        lines.map(|line| format!("{}\n", without_real_time(line.trim_end()))).collect()
    }

    fn find_in_a_program(&self, code: &str) {
        let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let programs = self.sandbox.run("cat *.c").stdout;
        assert!(words(&programs).contains(&words(code)), "no program has these lines:\n{code}");
    }

    fn take_picture(&self, text: &str) {
        let (source, image) = text.split_once(" -->\n").unwrap();
        let (file, selector) = source.split_once(' ').unwrap_or((source, ""));
        let target = image.split_once("](").and_then(|(_, rest)| rest.split_once(')')).unwrap().0;
        let (made, picture) = (self.sandbox.path(file), self.folder.join(target));
        assert!(made.exists(), "no command writes {file}");
        if self.is_rewritten && selector.is_empty() {
            fs::copy(made, &picture).unwrap();
        } else if self.is_rewritten {
            let script = "node \"$REPO\"/crates/report/tests/screenshot.js";
            self.sandbox.run(&format!("{script} {file} '{selector}' picture.png")).succeeds();
            fs::copy(self.sandbox.path("picture.png"), &picture).unwrap();
        }
        assert!(picture.exists(), "{target} is missing: `make course` makes it");
    }
}

fn without_real_time(line: &str) -> String {
    const LABEL: &str = " s of real time";
    let start = line.strip_suffix(LABEL).and_then(|start| start.rsplit_once(' '));
    start.map_or(line.to_owned(), |(start, _)| format!("{start} …{LABEL}"))
}

#[test]
fn first_ranks() {
    Lesson::follow("1-ranks.md");
}

#[test]
fn ping_pong() {
    Lesson::follow("2-ping-pong.md");
}

#[test]
fn deadlock() {
    Lesson::follow("3-deadlock.md");
}

#[test]
fn broadcast() {
    Lesson::follow("4-broadcast.md");
}

#[test]
fn stencil() {
    Lesson::follow("5-stencil.md");
}

#[test]
fn contention() {
    Lesson::follow("6-contention.md");
}
