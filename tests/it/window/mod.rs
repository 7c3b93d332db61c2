//! Tests of the real window, which runs under Xvfb and gets real key and mouse events.

mod desktop;
mod editing;
mod faults;
mod kills;
mod picture;
mod player;
mod released;
mod saving;
mod slots;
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
    home.run("--seed 1").assert_failure().assert_prints(&["no display", "marcasite render"]);
    assert_eq!(home.count_entries("."), 0, "no world is made");
}
