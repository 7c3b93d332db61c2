//! The shader packs in the player's own folder, which every command can find by name.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use crate::assets::text;
use crate::game::settings::Folders;
use crate::renderer::shader::{DialectName, ShaderPack};

/// Returns the folders of the installed shader packs, sorted by name.
pub fn installed_packs(folders: &Folders) -> Vec<PathBuf> {
    let mut packs = pack_candidates(&folders.shaders);
    packs.retain(|path| path.is_dir());
    packs.sort();
    packs
}

/// Returns the paths in a folder of packs, or nothing if the folder cannot be read. It leaves out
/// the hidden files that systems, sync programs and unpacked archives put beside the packs.
pub fn pack_candidates(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let mut paths = Vec::new();
    for entry in entries.flatten() {
        let name = entry.file_name();
        let is_hidden = name.to_string_lossy().starts_with('.') || name == "__MACOSX";
        if !is_hidden {
            paths.push(entry.path());
        }
    }
    paths
}

/// Turns the name of an installed pack into its path, for [`ShaderPack::load`]. Any other name is
/// returned as it is. A built-in name or the path of a folder wins over an installed pack.
pub fn locate_pack(name: &str) -> String {
    if ShaderPack::BUILT_IN.contains(&name) || Path::new(name).is_dir() {
        return name.to_owned();
    }
    let installed = find_installed_packs();
    let found = installed.iter().find(|path| path.file_name() == Some(name.as_ref()));
    found.and_then(|path| path.to_str()).unwrap_or(name).to_owned()
}

/// Loads the pack that a command names. If there is no such pack, the error suggests an installed
/// one with a similar name.
pub fn load_pack(name: &str, dialect: Option<DialectName>) -> Result<ShaderPack> {
    let located = locate_pack(name);
    let error = match ShaderPack::load(&located, dialect) {
        Ok(pack) => return Ok(pack),
        Err(error) => error,
    };
    if Path::new(&located).exists() {
        return Err(error);
    }
    let installed = find_installed_packs();
    let installed_names = installed.iter().filter_map(|path| path.file_name()?.to_str());
    match text::nearest(name, installed_names) {
        Some(similar) => Err(anyhow!("{error:#}; `{similar}` is installed")),
        None => Err(error),
    }
}

fn find_installed_packs() -> Vec<PathBuf> {
    match Folders::find() {
        Ok(folders) => installed_packs(&folders),
        Err(_) => Vec::new(),
    }
}
