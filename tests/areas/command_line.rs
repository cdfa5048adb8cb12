//! What smpirun makes of its flags, before anything is simulated.

use smpi_tests::Sandbox;

#[test]
fn help_has_examples_and_lists_the_settings() {
    let sandbox = Sandbox::new();
    sandbox.run("smpirun --help").succeeds().prints("smpirun -np 8 pi.c").prints("-hostfile FILE");
    sandbox.run("smpirun --help-cfg").succeeds().prints("smpi/test:1e-4").prints("[seconds]");
    sandbox.run("smpirun -version").succeeds().prints("smpi-rs ");
}

#[test]
fn mistakes_are_named() {
    let sandbox = Sandbox::new();
    sandbox.write("notes.txt", "not a program").write("broken.c", "int main(void) {");
    for (words, cause) in [
        ("", "Usage: smpirun"),
        ("-np", "-np needs a value"),
        ("-np four true", "'four' is invalid"),
        ("-np -1 true", "'-1' is invalid"),
        ("-np 99999999999 true", "up to 16777216"),
        ("-platfrom a.xml true", "did you mean \"-platform\"?"),
        ("-platform absent.xml true", "absent.xml: cannot read the file: no such file"),
        ("-hostfile absent.txt true", "absent.txt: cannot read the file: no such file"),
        ("-bandwidth 1GB/s true", "expected a bandwidth"),
        ("-platform notes.txt -latency 1us true", "built-in clusters only"),
        ("-trace-file out true", "-trace-file needs -trace"),
        ("true --cfg=smpi/host-sped:1Gf", "did you mean 'smpi/host-speed'?"),
        ("--cfg=network/crosstraffic:maybe true", "expected yes or no"),
        ("--cfg=smpi/test true", "expected NAME:VALUE"),
        ("--log=root.threshold:loud true", "expected trace, debug"),
        ("./absent", "./absent: no such program"),
        ("notes.txt", "neither an executable nor"),
        ("broken.c", "broken.c: the program does not compile"),
    ] {
        sandbox.run(&format!("smpirun {words}")).exits_with(1).says(cause);
    }
}

#[test]
fn programs_of_other_toolchains_are_told_what_to_do() {
    let sandbox = Sandbox::new();
    sandbox.write("main.c", "int main(void) { return 0; }").write("empty.c", "");
    sandbox.run("cc -static main.c -o static && smpirun static").fails().says("linked statically");
    sandbox.write("inside.c", "const char *message = \"MPIR_Comm_commit failed\";");
    sandbox.run("cc -s main.c inside.c && smpirun a.out").fails().says("MPI is linked statically");
    for (library, cause) in [
        ("libmpi.so.40", "Open MPI"),
        ("libmpi_mpifh.so.40", "Open MPI"),
        ("libsimgrid.so.4.1", "SimGrid"),
    ] {
        let build = format!(
            "cc -shared empty.c -Wl,-soname,{library} -o {library} && \
             cc main.c -Wl,--no-as-needed ./{library} -o other"
        );
        sandbox.run(&build).succeeds();
        sandbox.run("smpirun ./other").fails().says(cause).says("build it again");
    }
}
