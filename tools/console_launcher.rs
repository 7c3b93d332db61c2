//! `marcasite.com`, in the Windows archive. A shell does not wait for a windowed program, so
//! `marcasite.exe`'s output would run into the next prompt. Given `marcasite`, it picks this instead.

use std::process::{Command, exit};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

fn main() {
    // The game gets Ctrl+C too, and the prompt should wait until it has saved.
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::<AtomicBool>::default()).ok();
    let game = std::env::current_exe().unwrap_or_default().with_file_name("marcasite.exe");
    match Command::new(&game).args(std::env::args_os().skip(1)).status() {
        Ok(status) => exit(status.code().unwrap_or(1)),
        Err(error) => {
            eprintln!("error: cannot run {}: {error}", game.display());
            exit(1)
        }
    }
}
