//! The texture packs in the player's own folder, which every command finds by name.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use crate::assets::text;
use crate::assets::{is_image, is_zip};
use crate::game::settings::Folders;

/// The names of the folders, zips and images in `folder`, in order.
pub fn installed_textures(folder: &Path) -> Vec<String> {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let packs = paths.filter(|path| path.is_dir() || is_zip(path) || is_image(path));
    let names = packs.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned()));
    let mut names =
        Vec::from_iter(names.filter(|name| !name.starts_with('.') && name != "__MACOSX"));
    names.sort_by_key(|name| (name.to_lowercase(), name.clone()));
    names
}

/// An installed pack, whose letter case and ending may be left out, or else a path.
pub fn locate_textures(name: &Path, folder: &Path) -> Result<PathBuf> {
    let (installed, given) = (installed_textures(folder), name.to_string_lossy());
    let stem = |name: &'_ str| name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_lowercase();
    let is_alike = |it: &&String| [it.to_lowercase(), stem(it)].contains(&given.to_lowercase());
    match installed.iter().find(|it| **it == given).or_else(|| installed.iter().find(is_alike)) {
        Some(found) => Ok(folder.join(found)),
        None if name.exists() => Ok(name.to_owned()),
        None => {
            let stems = Vec::from_iter(installed.iter().map(|it| stem(it)));
            let hint = text::suggestion(&given.to_lowercase(), stems.iter().map(String::as_str));
            bail!("{given}: no such file or folder, nor a pack in {}{hint}", folder.display())
        }
    }
}

/// For `--textures`, where a path comes first.
pub fn path_or_installed(name: PathBuf) -> Result<PathBuf> {
    match Folders::find() {
        Ok(folders) if !name.exists() && name.parent() == Some("".as_ref()) => {
            locate_textures(&name, &folders.textures)
        }
        _ => Ok(name),
    }
}
