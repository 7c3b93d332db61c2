//! The shader packs in the player's own folder, which every command finds by name.

use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};

use crate::assets::text;
use crate::game::settings::Folders;
use crate::renderer::shader::{DialectName, ShaderPack};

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
        installed.into_iter().flatten().find(|path| path.file_name() == Some(name.as_ref()));
    found.as_deref().and_then(Path::to_str).unwrap_or(name).to_owned()
}

/// For the commands. Where there is no such pack, the error says if an installed one is spelt alike.
pub fn load_pack(name: &str, dialect: Option<DialectName>) -> Result<ShaderPack> {
    let located = locate_pack(name);
    ShaderPack::load(&located, dialect).map_err(|error| {
        let installed =
            Folders::find().map(|folders| installed_packs(&folders)).unwrap_or_default();
        let names = installed.iter().filter_map(|path| path.file_name()?.to_str());
        match text::nearest(name, names).filter(|_| !Path::new(&located).exists()) {
            Some(meant) => anyhow!("{error:#}; `{meant}` is installed"),
            None => error,
        }
    })
}

/// Folders that systems, sync programs and unpacked archives leave beside the packs.
fn is_litter(name: &str) -> bool {
    name.starts_with('.') || name == "__MACOSX"
}
