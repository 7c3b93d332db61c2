//! Draws everything in `assets/` but the blocks file. Run it with `cargo run --example art`.

mod canvas;
mod crafted;
mod field;
mod ground;
mod mesh;
mod models;
mod plants;
mod rock;
mod sprites;

use std::path::{Path, PathBuf};

use anyhow::Result;
use image::RgbaImage;

use canvas::Canvas;

/// A tile's name and its frames.
type Tile = (&'static str, Vec<Canvas>);

fn main() -> Result<()> {
    for folder in ["tiles", "surfaces", "sprites", "models"] {
        std::fs::create_dir_all(asset(folder))?;
    }
    for (name, image) in images() {
        image.save(asset(&name))?;
    }
    for (name, text) in models::files() {
        std::fs::write(asset(&name), text)?;
    }
    Ok(())
}

fn asset(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join(name)
}

fn tiles() -> impl Iterator<Item = Tile> {
    let still = [ground::tiles(), rock::tiles(), plants::tiles(), crafted::tiles()];
    let still = still.into_iter().flatten().map(|(name, canvas)| (name, vec![canvas]));
    still.chain([("lava", rock::lava())])
}

fn images() -> Vec<(String, RgbaImage)> {
    let mut images = Vec::new();
    for (name, frames) in tiles() {
        let colors: Vec<_> = frames.iter().map(Canvas::colors).collect();
        images.push((format!("tiles/{name}.png"), canvas::stacked(&colors)));
        images.push((format!("surfaces/{name}.png"), frames[0].surface()));
    }
    images.extend(sprites::all().map(|(name, image)| (format!("sprites/{name}.png"), image)));
    images
}

#[test]
fn the_committed_art_is_what_this_draws() -> Result<()> {
    let advice = "is stale: run `cargo run --example art`";
    for (name, image) in images() {
        assert!(image::open(asset(&name))?.into_rgba8() == image, "{name} {advice}");
    }
    for (name, text) in models::files() {
        assert!(std::fs::read_to_string(asset(&name))?.lines().eq(text.lines()), "{name} {advice}");
    }
    Ok(())
}
