//! The real window under Xvfb, driven by real key and mouse events.

mod desktop;
mod editing;
mod faults;
mod kills;
mod picture;
mod released;
mod saving;
#[cfg(target_os = "linux")]
mod sound;
#[cfg(target_os = "linux")]
mod virtual_devices;
#[cfg(target_os = "linux")]
mod wayland;
mod wine;

use crate::support::Sandbox;

#[test]
fn without_a_display_the_message_says_what_to_do() {
    let home = Sandbox::new();
    home.run("--seed 1", &[]).expect(1).says(&["no display", "marcasite render"]);
    assert_eq!(home.path("").read_dir().unwrap().count(), 0, "no world is made");
}
