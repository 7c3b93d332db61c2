//! Draws a sunset without a display. Run it with `cargo run --example render_frame`.

use marcasite::{Error, Headless, HeadlessOptions};

fn main() -> Result<(), Error> {
    let mut headless = Headless::new(&HeadlessOptions::default())?;

    // The camera looks at the horizon from 30 blocks above the place where a player would start.
    let mut shot = headless.home();
    shot.eye[1] += 30.0;
    shot.yaw = 90.0;
    shot.pitch = 0.0;
    // The time is in seconds after noon, and the sun sets at 157.
    shot.time = 148.0;

    headless.draw(&shot)?.save_png("sunset.png")?;
    println!("wrote sunset.png");
    Ok(())
}
