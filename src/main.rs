fn main() -> std::process::ExitCode {
    dtpr_catalog::run()
}
