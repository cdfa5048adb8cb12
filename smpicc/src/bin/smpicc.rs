fn main() -> std::process::ExitCode {
    smpicc::main("smpicc", smpicc::Language::C)
}
