//! Draws a sunset with no display: `cargo run --example render_frame`.

use marcasite::{Error, Headless, HeadlessOptions};

fn main() -> Result<(), Error> {
    let mut headless = Headless::new(&HeadlessOptions::default())?;
    let mut shot = headless.home();
    shot.eye[1] += 30.0;
    (shot.yaw, shot.pitch, shot.time) = (90.0, 0.0, 148.0);
    headless.draw(&shot)?.save_png("sunset.png")?;
    println!("wrote sunset.png");
    Ok(())
}
