//! Makes a test of each program on each library.

mod program;

use std::collections::HashSet;
use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};
use program::{Library, Program};
use smpi_api::Api;

fn main() -> ExitCode {
    let programs: Vec<_> = Program::all().into_iter().map(Arc::new).collect();
    let run = |program: Arc<Program>| trial(program.name(), move || program.passes());
    let mut trials: Vec<_> = programs.iter().cloned().map(run).collect();
    trials.push(trial("every_function_is_called".into(), move || expect_all_called(&programs)));
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trial(name: String, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, move || {
        test();
        Ok(())
    })
}

fn expect_all_called(programs: &[Arc<Program>]) {
    let mut called = HashSet::new();
    for program in programs.iter().filter(|program| program.library == Library::Smpi) {
        let imports = program.built().run("nm --undefined-only program").succeeds().stdout;
        called.extend(imports.split_whitespace().map(str::to_owned));
    }
    let api = Api::load().unwrap();
    let missing: Vec<_> = api
        .functions()
        .flat_map(|function| function.widths().iter().map(|&width| function.c_name(width)))
        .filter(|name| !called.contains(name))
        .collect();
    assert!(missing.is_empty(), "no program calls {}", missing.join(", "));
}
