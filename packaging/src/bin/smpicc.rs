fn main() -> std::process::ExitCode {
    smpi_rs::main("smpicc", None)
}
