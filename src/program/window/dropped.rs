//! What a path that is dropped on the window is.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::assets::text::has_ending;
use crate::assets::{is_image, is_zip};
use crate::game::save::is_database;
use crate::game::vox::is_vox;

#[derive(Debug, PartialEq, Eq)]
pub enum Dropped {
    /// Ours or Pyrite's.
    World(PathBuf),
    Shaders(PathBuf),
    Textures(PathBuf),
    /// A `.vox` file.
    Model(PathBuf),
}

impl Dropped {
    /// Whatever opens it says if it is damaged.
    pub fn recognise(path: &Path) -> Result<Self> {
        path.metadata().with_context(|| format!("cannot open {}", path.display()))?;
        let parent = || path.parent().unwrap_or(path).to_owned();
        Ok(if path.is_dir() {
            // A checkout of Pyrite stands for its shaders.
            let folders = [path.to_owned(), path.join("src").join("shaders")];
            let shaders = folders.into_iter().find(|folder| holds_shaders(folder));
            shaders.map_or_else(|| Self::Textures(path.to_owned()), Self::Shaders)
        } else if is_database(path) || has_ending(path, &["marcasite", "db"]) {
            Self::World(path.to_owned())
        } else if is_vox(path) {
            Self::Model(path.to_owned())
        } else if is_zip(path) || is_image(path) {
            Self::Textures(path.to_owned())
        } else if is_shader_file(path) {
            Self::Shaders(parent())
        } else if path.ends_with("pack.mcmeta") {
            Self::Textures(parent())
        } else {
            bail!(
                "{} is not a texture pack, a folder of shaders, a world or a .vox file",
                path.display()
            )
        })
    }
}

fn is_shader_file(path: &Path) -> bool {
    has_ending(path, &["vert", "geom", "frag"]) || path.ends_with("pack.toml")
}

fn holds_shaders(folder: &Path) -> bool {
    folder.read_dir().into_iter().flatten().flatten().any(|entry| is_shader_file(&entry.path()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_is_told_by_what_it_holds() {
        let home = tempfile::tempdir().unwrap();
        let at = |name: &str| home.path().join(name);
        for (name, contents) in [
            ("save", "SQLite format 3\0"),
            ("download", "PK\x03\x04"),
            ("castle.vox", ""),
            ("notes.txt", "hello"),
            ("pyrite/src/shaders/chunk.frag", ""),
            ("pack/pack.mcmeta", "{}"),
        ] {
            std::fs::create_dir_all(at(name).parent().unwrap()).unwrap();
            std::fs::write(at(name), contents).unwrap();
        }
        for (name, kind) in [
            ("save", Dropped::World(at("save"))),
            ("download", Dropped::Textures(at("download"))),
            ("castle.vox", Dropped::Model(at("castle.vox"))),
            ("pack", Dropped::Textures(at("pack"))),
            ("pack/pack.mcmeta", Dropped::Textures(at("pack"))),
            ("pyrite", Dropped::Shaders(at("pyrite/src/shaders"))),
            ("pyrite/src/shaders/chunk.frag", Dropped::Shaders(at("pyrite/src/shaders"))),
        ] {
            assert_eq!(Dropped::recognise(&at(name)).unwrap(), kind);
        }
        for name in ["notes.txt", "gone.zip"] {
            assert!(Dropped::recognise(&at(name)).unwrap_err().to_string().contains(name));
        }
    }
}
