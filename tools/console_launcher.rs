//! The program `marcasite.com` in the Windows archive, which runs `marcasite.exe` and waits for it.
//!
//! A shell does not wait for a windowed program, so the output of `marcasite.exe` would run into
//! the next prompt. When the user types `marcasite`, the shell prefers this console program.

use std::process::{Command, exit};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

fn main() {
    // Ctrl+C reaches the game too, and the prompt should not return until the game has saved. This
    // program therefore catches the signal, in a flag that nothing reads.
    let was_interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, was_interrupted).ok();

    let game = std::env::current_exe().unwrap_or_default().with_file_name("marcasite.exe");
    let arguments = std::env::args_os().skip(1);
    match Command::new(&game).args(arguments).status() {
        Ok(status) => exit(status.code().unwrap_or(1)),
        Err(error) => {
            eprintln!("error: cannot run {}: {error}", game.display());
            exit(1)
        }
    }
}
