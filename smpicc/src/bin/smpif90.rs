fn main() -> std::process::ExitCode {
    smpicc::main("smpif90", smpicc::Language::Fortran)
}
