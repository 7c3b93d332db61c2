//! The `marcasite` command.

fn main() -> std::process::ExitCode {
    marcasite::run_command_line()
}
