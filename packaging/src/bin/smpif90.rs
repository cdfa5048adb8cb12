fn main() -> std::process::ExitCode {
    smpi_rs::main("smpif90", None)
}
