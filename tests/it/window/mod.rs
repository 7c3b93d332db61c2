//! The real window under Xvfb, driven by real key and mouse events.

mod desktop;
mod picture;
mod saving;

use std::process::Command;

#[test]
fn without_a_display_the_message_says_what_to_do() {
    let home = tempfile::TempDir::new().unwrap();
    let mut game = Command::new(env!("CARGO_BIN_EXE_marcasite"));
    game.args(["--seed", "1"]).env("MARCASITE_HOME", home.path());
    let output = game.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("no display") && message.contains("marcasite render"), "{message}");
    assert_eq!(home.path().read_dir().unwrap().count(), 0, "no world is made");
}
