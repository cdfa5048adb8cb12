//! The kinds of installation, each made from the build under test.

use smpi_tests::{Sandbox, commands_folder};

/// Naming `smpi` has it built.
fn sandbox() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    sandbox.run("smpi --version && cp \"$REPO\"/examples/ring.c .").succeeds();
    (sandbox, format!("'{}'", commands_folder().display()))
}

/// The toolchain in `bin` works, and uses no file outside `home`, whatever the search paths say.
#[track_caller]
fn assert_works(sandbox: &Sandbox, bin: &str, home: &str) {
    sandbox.write("other/mpi.h", "#error another MPI").write("other/libsmpi.so", "another library");
    let (bin, home) = (sandbox.path(bin), sandbox.path(home));
    let run = |line: &str| {
        let paths = format!("PATH='{}':$PATH CPATH=other LIBRARY_PATH=other", bin.display());
        sandbox.run(&format!("export {paths} XDG_DATA_HOME=\"$PWD/data\"; {line}")).succeeds()
    };
    let ring = "back from 4 ranks";
    run("smpicc ring.c & smpirun -np 4 ring.c && wait $! && smpi platform show torus").prints(ring);
    run("ldd a.out").prints(&format!("libsmpi.so => {}/lib/smpi-rs/", home.display()));
    run("smpicc -M ring.c").prints("/include/smpi-rs/mpi.h");
    run("LD_LIBRARY_PATH=other smpirun -np 4 ./a.out").prints(ring);
    run("CPATH= mpicc.mpich ring.c -o theirs && smpirun -np 4 ./theirs").prints(ring);
    run("PATH=$(smpicc -mpi-home)/bin:$PATH; mpicc ring.c && mpirun -n 4 ./a.out").prints(ring);
    let ask = format!("PKG_CONFIG_PATH='{}/lib/pkgconfig' pkg-config", home.display());
    run(&format!("eval \"cc ring.c $({ask} --cflags --libs smpi-rs)\" && ./a.out"));
}

#[test]
fn the_tarball_works_anywhere_and_the_deb_leaves_simgrid_alone() {
    let (sandbox, built) = sandbox();
    sandbox.run(&format!("\"$REPO\"/packaging/package {built} out")).succeeds();
    sandbox.run("tar -xf out/*.tar.gz && mv smpi-rs-* 'moved here'").succeeds();
    let listing = || sandbox.run("find 'moved here' -printf '%p %l %T@\\n'").stdout;
    let unpacked = listing();
    assert_works(&sandbox, "moved here/bin", "moved here");
    assert_eq!(listing(), unpacked, "an installation need not be writable");

    let dpkg = "PATH=$PATH:/usr/sbin:/sbin dpkg --root=\"$PWD/root\" --log=/dev/null \
                --force-depends,not-root,script-chrootless";
    let (install, remove) = (format!("{dpkg} -i out/*.deb"), format!("{dpkg} -r smpi-rs"));
    sandbox.write("root/var/lib/dpkg/status", "").write("root/usr/bin/cc", "");
    sandbox.run(&install).succeeds();
    sandbox.run("readlink root/usr/bin/smpirun").prints_lines(&["/opt/smpi-rs/bin/smpirun"]);
    sandbox.run("root/opt/smpi-rs/bin/smpirun -np 4 ring.c").succeeds().prints("4 ranks");
    sandbox.run(&format!("{remove} >&2 && ls root/usr/bin")).succeeds().prints_lines(&["cc"]);

    sandbox.write("root/usr/bin/smpirun", "SimGrid's");
    sandbox.run(&install).succeeds().prints("export PATH=/opt/smpi-rs/bin:$PATH");
    sandbox.run("ls root/usr/bin").prints_lines(&["cc", "smpi", "smpirun"]);
    sandbox.run(&remove).succeeds();
    assert_eq!(sandbox.read("root/usr/bin/smpirun"), "SimGrid's");
    let over_it = format!("\"$REPO\"/packaging/install {built} root/usr");
    sandbox.run(&over_it).fails().says("belongs to another package");
}

#[test]
fn cargo_install_gives_the_whole_toolchain() {
    let (sandbox, built) = sandbox();
    let install = format!(
        "SMPI_BUILT={built} '{}' install --locked --offline --debug --path \"$REPO\"/packaging \
         --root root --target-dir target",
        env!("CARGO")
    );
    let version = concat!("smpi-rs v", env!("CARGO_PKG_VERSION"));
    sandbox.run(&install).succeeds().says(version);
    // An earlier version is replaced.
    sandbox.write("root/libexec/smpi-rs/.fingerprint", "earlier");
    assert_works(&sandbox, "root/bin", "root/libexec/smpi-rs");

    // Nothing can be written in the root.
    sandbox.run("rm -r root/libexec && touch root/libexec").succeeds();
    let run = |data| sandbox.run(&format!("XDG_DATA_HOME=\"$PWD/{data}\" root/bin/smpicc -show"));
    run("ring.c").fails().says("set XDG_DATA_HOME");
    run("data").succeeds().prints("/data/smpi-rs/");
}
