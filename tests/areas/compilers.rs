//! smpicc and its siblings.

use smpi_tests::{Sandbox, commands_folder, repository};

#[test]
fn show_gives_the_command_with_our_headers_first() {
    let headers = repository().join("include");
    Sandbox::new()
        .run("smpicc -show -I/elsewhere '-DWORDS=a b'")
        .succeeds()
        .prints(&format!("cc -I{0} -I{0}/smpi ", headers.display()))
        .prints("-I/elsewhere \"-DWORDS=a b\"")
        .prints(&format!("-L{}", commands_folder().display()))
        .prints("-lsmpi");
}

#[test]
fn a_command_that_does_not_link_gets_no_library() {
    let shown = Sandbox::new().run("SMPI_CXX='ccache g++' smpicxx -show -c a.cpp").succeeds();
    assert!(shown.stdout.starts_with("ccache g++ ") && shown.stdout.ends_with(" -c a.cpp\n"));
}

#[test]
fn questions_about_the_compiler_reach_it() {
    let sandbox = Sandbox::new();
    sandbox.run("smpicc -v").succeeds();
    sandbox.run("smpicc -version").succeeds().prints("smpi-rs ");
    let version = sandbox.run("cc --version").stdout;
    sandbox.run("smpicc --version").succeeds().prints(&version);
    sandbox.run("smpicc -compiler-version").succeeds().prints(&version);
}

#[test]
fn the_errors_of_the_compiler_are_the_wrappers() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", "int MPI_Teleport(void); int main(void) { return MPI_Teleport(); }");
    sandbox.run("smpicc a.c").fails().says("MPI_Teleport");
    sandbox.run("SMPI_NO_UNDEFINED_CHECK=1 smpicc a.c").succeeds();
}

#[test]
fn what_cannot_work_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.run("smpicc -static a.c").fails().says("drop -static");
    sandbox.run("SMPI_FC=absent-compiler smpif90 a.f90").fails().says("install gfortran");
}
