//! Holds the description against the files generated from it, and against the installed MPICH.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use smpi_api::{Api, header};

fn api() -> Api {
    Api::load().unwrap_or_else(|error| panic!("{error}"))
}

/// Runs a command on some input, and returns its output.
fn run(command: &mut Command, input: &str) -> String {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{command:?} failed");
    String::from_utf8(output.stdout).unwrap()
}

fn compile_with_mpich(source: &str) {
    let flags = ["-fsyntax-only", "-Werror", "-xc", "-"];
    run(Command::new("mpicc.mpich").args(flags), &format!("#include <mpi.h>\n{source}"));
}

#[test]
fn generated_files_are_up_to_date() {
    for (path, text) in api().committed_files() {
        let is_current = fs::read_to_string(&path).is_ok_and(|committed| committed == text);
        assert!(is_current, "{} is stale: run `cargo run -p smpi-api`", path.display());
    }
}

#[test]
fn constants_have_the_values_of_mpich() {
    let api = api();
    let constants = api.constants.iter().flat_map(|group| &group.members);
    let assertions = constants.map(|constant| {
        let (name, value) = (constant.name, constant.value);
        format!("_Static_assert((int)(long)MPI_{name} == {value}, \"MPI_{name}\");\n")
    });
    compile_with_mpich(&assertions.collect::<String>());
}

/// C refuses a second declaration whose types differ from the first.
#[test]
fn prototypes_have_the_types_of_mpich() {
    compile_with_mpich(&api().functions().map(header::prototypes).collect::<String>());
}

#[test]
fn every_function_of_mpich_is_described() {
    let library = run(Command::new("cc").arg("-print-file-name=libmpich.so.12"), "");
    let symbols = run(Command::new("nm").args(["-D", "--defined-only", library.trim()]), "");
    let functions =
        symbols.lines().filter_map(|line| line.split_once(" W ").or(line.split_once(" T ")));
    let theirs: BTreeSet<_> = functions
        .map(|(_, name)| name.to_owned())
        .filter(|name| name.starts_with("MPI_"))
        .collect();
    let ours: BTreeSet<_> = (api().functions())
        .flat_map(|function| function.widths().iter().map(|&width| function.c_name(width)))
        .filter(|name| name.starts_with("MPI_"))
        .collect();
    assert_eq!(theirs.difference(&ours).collect::<Vec<_>>(), [""; 0]);
    // MPICH keeps these in its Fortran library.
    let extra = ["MPI_Status_c2f08", "MPI_Status_f082c", "MPI_Status_f082f", "MPI_Status_f2f08"];
    assert_eq!(ours.difference(&theirs).collect::<Vec<_>>(), extra);
}

#[test]
fn the_header_is_clean_in_old_c_and_in_cxx() {
    let include = concat!("-I", env!("CARGO_MANIFEST_DIR"), "/../../include");
    for language in [["-xc", "-std=c89"], ["-xc++", "-std=c++98"], ["-xc++", "-std=c++20"]] {
        let flags = [include, "-fsyntax-only", "-Wall", "-Wextra", "-pedantic", "-Werror", "-"];
        run(Command::new("cc").args(language).args(flags), "#include <mpi.h>\n");
    }
}
