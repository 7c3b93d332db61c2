//! Textures, models, sprites and glyphs: ours, embedded, and those that users bring.

mod font;
mod image_file;
mod model;
mod paths;
mod textures;

pub use font::Font;
pub use image_file::{Sprite, sprite};
pub use model::{Model, ModelVertex, Models};
pub use textures::{BlockTextures, LayerStack};

/// The sample files in `folder` whose names end in `ending`; none where the samples are absent.
#[cfg(test)]
fn shared_files(folder: &str, ending: &str) -> Vec<std::path::PathBuf> {
    let shared = std::env::var_os("MARCASITE_SHARED").unwrap_or("../shared".into());
    let Ok(entries) = std::path::Path::new(&shared).join(folder).read_dir() else {
        eprintln!("skipped: {folder} is not in {}", shared.display());
        return Vec::new();
    };
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.to_string_lossy().ends_with(ending)).collect()
}
