fn main() -> std::process::ExitCode {
    smpicc::main("smpicxx", smpicc::Language::Cxx)
}
