//! Draws everything in `assets/` but the blocks file. Run it with `cargo run --example art`.

mod canvas;
mod crafted;
mod farm;
mod field;
mod goods;
mod ground;
mod joinery;
mod masonry;
mod mesh;
mod models;
mod ores;
mod plants;
mod rock;
mod sprites;
mod tools;

use std::path::{Path, PathBuf};

use anyhow::Result;
use image::RgbaImage;

use canvas::Canvas;
use mesh::Material;

/// A tile's name and its frames.
type Tile = (&'static str, Vec<Canvas>);

fn main() -> Result<()> {
    for folder in ["tiles", "surfaces", "sprites", "models"] {
        std::fs::create_dir_all(asset(folder))?;
    }
    for (name, image) in images() {
        image.save(asset(&name))?;
    }
    for (name, text) in model_files() {
        std::fs::write(asset(&name), text)?;
    }
    Ok(())
}

fn asset(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join(name)
}

fn tiles() -> impl Iterator<Item = Tile> {
    let still = [ground::tiles(), rock::tiles(), plants::tiles(), crafted::tiles()];
    let still = still.into_iter().chain([ores::tiles(), joinery::tiles(), masonry::tiles()]);
    let still = still.flatten().map(|(name, canvas)| (name, vec![canvas]));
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

/// Each file's path under `assets/`, and its text.
fn model_files() -> Vec<(String, String)> {
    let meshes = [models::all(), goods::all(), farm::all()].into_iter().flatten();
    let meshes = meshes.map(|(name, mesh)| (name.to_owned(), mesh)).chain(tools::all());
    let (mut files, mut materials) = (Vec::new(), Vec::from(models::MATERIALS));
    for (name, mesh) in meshes {
        for material in mesh.materials {
            if !materials.contains(&material) {
                assert!(materials.iter().all(|known| known.0 != material.0), "{material:?}");
                materials.push(material);
            }
        }
        files.push((format!("models/{name}.obj"), mesh.text));
    }
    let entry = |&(name, color): &Material| format!("newmtl {name}\nKd {}\n", mesh::rgb(color));
    let materials: Vec<_> = materials.iter().map(entry).collect();
    files.push(("models/materials.mtl".to_owned(), materials.join("\n")));
    files
}

#[test]
fn the_committed_art_is_what_this_draws() -> Result<()> {
    let advice = "is stale: run `cargo run --example art`";
    for (name, image) in images() {
        assert!(image::open(asset(&name))?.into_rgba8() == image, "{name} {advice}");
    }
    for (name, text) in model_files() {
        assert!(std::fs::read_to_string(asset(&name))?.lines().eq(text.lines()), "{name} {advice}");
    }
    Ok(())
}
