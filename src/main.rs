//! The `marcasite` command.

// A double-click then opens no console. See `program/terminal.rs` for how commands still print.
#![cfg_attr(not(test), windows_subsystem = "windows")]

#[cfg(all(windows, target_arch = "x86_64"))]
#[path = "program/context/strong_gpu.rs"]
mod strong_gpu;

fn main() -> std::process::ExitCode {
    marcasite::run_command_line()
}
