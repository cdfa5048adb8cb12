static ARCHIVE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/toolchain.tar"));

fn main() -> std::process::ExitCode {
    smpi_rs::main("smpi", Some(ARCHIVE))
}
