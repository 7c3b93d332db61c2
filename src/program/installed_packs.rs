//! The shader packs in the player's own folder, which every command finds by name.

use std::path::{Path, PathBuf};

use crate::game::settings::Folders;
use crate::renderer::shader::ShaderPack;

/// In order of name.
pub fn installed_packs(folders: &Folders) -> Vec<PathBuf> {
    let entries = folders.shaders.read_dir().into_iter().flatten().flatten();
    let entries = entries.filter(|entry| !is_litter(&entry.file_name().to_string_lossy()));
    let mut packs = Vec::from_iter(entries.map(|entry| entry.path()).filter(|path| path.is_dir()));
    packs.sort();
    packs
}

/// What [`ShaderPack::load`] takes. A built-in name comes first, then a path, then an installed pack.
pub fn locate_pack(name: &str) -> String {
    let is_known = ShaderPack::BUILT_IN.contains(&name) || Path::new(name).is_dir();
    let installed = Folders::find().ok().filter(|_| !is_known).map(|it| installed_packs(&it));
    let found =
        installed.into_iter().flatten().find(|path| path.ends_with(name) && !name.is_empty());
    found.as_deref().and_then(Path::to_str).unwrap_or(name).to_owned()
}

/// Folders that systems, sync programs and unpacked archives leave beside the packs.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}
