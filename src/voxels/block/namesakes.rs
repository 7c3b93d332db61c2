//! Keeps a file of the first version working where it defines a name that has since been built in.
//! The file keeps the name, and the built-in entry plays on under a longer one.

use std::path::Path;

use super::definition::Definitions;
use super::file::{BlocksFile, NEWEST_VERSION};

/// What a built-in entry is called while a user's has its name.
pub(super) fn set_aside_name(name: &str) -> String {
    format!("marcasite:{name}")
}

pub(super) fn set_aside(built_in: &mut Definitions, file: &BlocksFile, path: &Path) {
    if file.version.is_some_and(|version| version.0 > 1) {
        return;
    }
    let newcomers = built_in.entries.iter().filter(|entry| entry.is_newcomer());
    let is_defined =
        |name: &&str| file.blocks.contains_key(*name) || file.items.contains_key(*name);
    let taken: Vec<_> =
        newcomers.map(|entry| entry.name()).filter(is_defined).map(str::to_owned).collect();
    for name in built_in.names_mut().filter(|name| taken.contains(name)) {
        *name = set_aside_name(name);
    }
    if !taken.is_empty() {
        log::warn!(
            "{} defines what is now built in too, so the game has both: {}. To change the built-in \
             ones instead, start the file with `version = {NEWEST_VERSION}`",
            path.display(),
            taken.join(", ")
        );
    }
}
