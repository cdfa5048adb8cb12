fn main() -> std::process::ExitCode {
    smpicc::main("smpiff", smpicc::Language::Fortran)
}
