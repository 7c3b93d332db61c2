//! Recognises what kind of file or folder has been dropped on the window.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use crate::assets::text::has_ending;
use crate::assets::{is_image, is_zip};
use crate::game::save::is_database;
use crate::game::vox::is_vox;

#[derive(Debug, PartialEq, Eq)]
pub enum Dropped {
    /// A save of this game or of Pyrite.
    World(PathBuf),
    /// A folder of shaders.
    Shaders(PathBuf),
    /// A texture pack, which is a folder, a zip or an image.
    Textures(PathBuf),
    /// A `.vox` file.
    Model(PathBuf),
}

impl Dropped {
    /// Decides what `path` is. It does not check for damage, which the code that opens it reports.
    pub fn recognise(path: &Path) -> Result<Self> {
        path.metadata().with_context(|| format!("cannot open {}", path.display()))?;
        // A single file from a pack stands for the whole pack.
        let parent = path.parent().unwrap_or(path);
        if path.is_dir() {
            Ok(Self::recognise_folder(path))
        } else if is_database(path) || has_ending(path, &["marcasite", "db"]) {
            Ok(Self::World(path.to_owned()))
        } else if is_vox(path) {
            Ok(Self::Model(path.to_owned()))
        } else if is_zip(path) || is_image(path) {
            Ok(Self::Textures(path.to_owned()))
        } else if is_shader_file(path) {
            Ok(Self::Shaders(parent.to_owned()))
        } else if path.ends_with("pack.mcmeta") {
            Ok(Self::Textures(parent.to_owned()))
        } else {
            bail!(
                "{} is not a texture pack, a folder of shaders, a world or a .vox file",
                path.display()
            )
        }
    }

    fn recognise_folder(folder: &Path) -> Self {
        // A checkout of Pyrite stands for the shaders in it.
        let pyrite_shaders = folder.join("src").join("shaders");
        if holds_shaders(folder) {
            Self::Shaders(folder.to_owned())
        } else if holds_shaders(&pyrite_shaders) {
            Self::Shaders(pyrite_shaders)
        } else {
            Self::Textures(folder.to_owned())
        }
    }
}

fn is_shader_file(path: &Path) -> bool {
    has_ending(path, &["vert", "geom", "frag"]) || path.ends_with("pack.toml")
}

fn holds_shaders(folder: &Path) -> bool {
    let Ok(entries) = folder.read_dir() else { return false };
    entries.flatten().any(|entry| is_shader_file(&entry.path()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn each_kind_is_told_by_what_it_holds() {
        let home = tempfile::tempdir().unwrap();
        let path = |name: &str| home.path().join(name);
        let write = |name: &str, contents: &str| {
            fs::create_dir_all(path(name).parent().unwrap()).unwrap();
            fs::write(path(name), contents).unwrap();
        };
        // These two files have no extension, and start with the signatures of SQLite and of zip.
        write("save", "SQLite format 3\0");
        write("download", "PK\x03\x04");
        write("castle.vox", "");
        write("notes.txt", "hello");
        write("pyrite/src/shaders/chunk.frag", "");
        write("pack/pack.mcmeta", "{}");

        let recognise = |name: &str| Dropped::recognise(&path(name)).unwrap();
        assert_eq!(recognise("save"), Dropped::World(path("save")));
        assert_eq!(recognise("download"), Dropped::Textures(path("download")));
        assert_eq!(recognise("castle.vox"), Dropped::Model(path("castle.vox")));
        assert_eq!(recognise("pack"), Dropped::Textures(path("pack")));
        assert_eq!(recognise("pack/pack.mcmeta"), Dropped::Textures(path("pack")));
        let pyrite_shaders = Dropped::Shaders(path("pyrite/src/shaders"));
        assert_eq!(recognise("pyrite"), pyrite_shaders);
        assert_eq!(recognise("pyrite/src/shaders/chunk.frag"), pyrite_shaders);

        for name in ["notes.txt", "gone.zip"] {
            let error = Dropped::recognise(&path(name)).unwrap_err();
            assert!(error.to_string().contains(name));
        }
    }
}
