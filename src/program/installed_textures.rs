//! The texture packs in the player's own folder, which every command can find by name.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::installed_packs::pack_candidates;
use crate::assets::{is_image, is_zip, text};
use crate::game::settings::Folders;

/// Returns the names of the folders, zips and images in `folder`, in alphabetical order.
pub fn installed_textures(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for path in pack_candidates(folder) {
        let is_pack = path.is_dir() || is_zip(&path) || is_image(&path);
        if is_pack && let Some(name) = path.file_name().and_then(OsStr::to_str) {
            names.push(name.to_owned());
        }
    }
    // Names that differ only in letter case are ordered by their exact spelling.
    names.sort_by_key(|name| (name.to_lowercase(), name.clone()));
    names
}

/// Returns the path of the pack called `name` in `folder`, or else `name` itself if that path
/// exists. A pack's name may be given in any letter case, and without its extension.
pub fn locate_textures(name: &Path, folder: &Path) -> Result<PathBuf> {
    let installed = installed_textures(folder);
    let given = name.to_string_lossy();
    let given_lowercase = given.to_lowercase();

    let exact_match = installed.iter().find(|pack| **pack == given);
    let loose_match = installed.iter().find(|pack| {
        pack.to_lowercase() == given_lowercase || lowercase_stem(pack) == given_lowercase
    });
    if let Some(pack) = exact_match.or(loose_match) {
        return Ok(folder.join(pack));
    }
    if name.exists() {
        return Ok(name.to_owned());
    }
    let stems: Vec<String> = installed.iter().map(|pack| lowercase_stem(pack)).collect();
    let hint = text::suggestion(&given_lowercase, stems.iter().map(String::as_str));
    bail!("{given}: no such file or folder, nor a pack in {}{hint}", folder.display())
}

/// Returns a file's name in lower case and without its extension.
fn lowercase_stem(name: &str) -> String {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _extension)| stem);
    stem.to_lowercase()
}

/// Resolves the value of `--textures`. Here a path that exists wins over an installed pack.
pub fn path_or_installed(name: PathBuf) -> Result<PathBuf> {
    // A name with no folder in front of it has the empty path as its parent.
    let is_bare_name = name.parent() == Some(Path::new(""));
    if is_bare_name
        && !name.exists()
        && let Ok(folders) = Folders::find()
    {
        return locate_textures(&name, &folders.textures);
    }
    Ok(name)
}
