//! Sets how `libsmpi.so` is linked.

fn main() {
    // Our constructor must see the other modules before theirs have run.
    println!("cargo::rustc-cdylib-link-arg=-Wl,-z,initfirst");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libsmpi.so");
    println!("cargo::rerun-if-changed=build.rs");
}
