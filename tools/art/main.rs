//! Draws the tiles, sprites and models in `assets/`. Run it with `cargo run --example art`.

mod canvas;
mod crafted;
mod farm;
mod goods;
mod ground;
mod joinery;
mod masonry;
mod mesh;
mod models;
mod ores;
mod pattern;
mod plants;
mod rock;
mod sprites;
mod tools;

use std::path::{Path, PathBuf};

use anyhow::Result;
use image::RgbaImage;

use canvas::Canvas;
use mesh::{Material, Model};

/// An image, and its path under `assets/`.
struct ImageFile {
    path: String,
    image: RgbaImage,
}

/// The text of a file, and its path under `assets/`.
struct TextFile {
    path: String,
    text: String,
}

fn main() -> Result<()> {
    for folder in ["tiles", "surfaces", "sprites", "models"] {
        std::fs::create_dir_all(asset_path(folder))?;
    }
    for file in image_files() {
        file.image.save(asset_path(&file.path))?;
    }
    for file in model_files() {
        std::fs::write(asset_path(&file.path), file.text)?;
    }
    Ok(())
}

fn asset_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("assets").join(path)
}

/// Draws the colours and the surface map of every tile, and every sprite.
fn image_files() -> Vec<ImageFile> {
    let tile_sets = [
        ground::tiles(),
        rock::tiles(),
        plants::tiles(),
        crafted::tiles(),
        ores::tiles(),
        joinery::tiles(),
        masonry::tiles(),
    ];
    let mut files = Vec::new();
    for tile in tile_sets.into_iter().flatten() {
        let frames: Vec<_> = tile.frames.iter().map(Canvas::colors).collect();
        let colors = canvas::stack_frames(&frames);
        let surface = tile.frames[0].surface_map();
        files.push(ImageFile { path: format!("tiles/{}.png", tile.name), image: colors });
        files.push(ImageFile { path: format!("surfaces/{}.png", tile.name), image: surface });
    }
    for sprite in sprites::all() {
        files.push(ImageFile { path: format!("sprites/{}.png", sprite.name), image: sprite.image });
    }
    files
}

/// Writes the text of every OBJ file, and of the one MTL file that they share.
fn model_files() -> Vec<TextFile> {
    let model_sets = [models::all(), goods::all(), farm::all(), tools::all()];
    let mut files = Vec::new();
    let mut materials = Vec::from(models::MATERIALS);
    for Model { name, mesh } in model_sets.into_iter().flatten() {
        for material in mesh.materials {
            if !materials.contains(&material) {
                let is_name_taken = materials.iter().any(|known| known.name == material.name);
                assert!(!is_name_taken, "{material:?}");
                materials.push(material);
            }
        }
        files.push(TextFile { path: format!("models/{name}.obj"), text: mesh.text });
    }
    let entries: Vec<_> = materials.iter().map(Material::mtl_entry).collect();
    files.push(TextFile { path: "models/materials.mtl".to_owned(), text: entries.join("\n") });
    files
}

#[test]
fn the_committed_art_is_what_this_draws() -> Result<()> {
    let advice = "is stale: run `cargo run --example art`";
    for ImageFile { path, image } in image_files() {
        let committed = image::open(asset_path(&path))?.into_rgba8();
        assert!(committed == image, "{path} {advice}");
    }
    for TextFile { path, text } in model_files() {
        // Lines are compared, because a checkout may have changed the line endings.
        let committed = std::fs::read_to_string(asset_path(&path))?;
        assert!(committed.lines().eq(text.lines()), "{path} {advice}");
    }
    Ok(())
}
