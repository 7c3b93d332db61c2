//! Lets a blocks file keep the names and recipe patterns that were free in its own version.

use std::array::from_fn;
use std::path::Path;

use anyhow::Result;

use super::history::{FIRST_VERSION, History, Version};
use super::renaming::{clashing_names, use_long_names};
use crate::content::definition::{Definition, Definitions};
use crate::content::file::BlocksFile;
use crate::content::file_values::check_whole;
use crate::content::merge::Merge;
use crate::content::source::Source;
use crate::content::{Pattern, Recipe, pushed_to_corner};

/// The steps that fit one blocks file to the newest built-in content. They change nothing for a
/// file of the newest version.
pub(in crate::content) struct FileUpgrade<'a> {
    history: &'a History,
    path: &'a Path,
    file_version: Version,
}

impl<'a> FileUpgrade<'a> {
    /// Fails if `file` states a version that `history` does not have.
    pub fn new(file: &BlocksFile, source: Source<'a>, history: &'a History) -> Result<Self> {
        let file_version = match &file.version {
            Some(given) => {
                let known = FIRST_VERSION.into()..=history.newest.into();
                let checked = check_whole(given.get_ref(), known);
                checked.map_err(|message| source.error(given, message))? as Version
            }
            None => FIRST_VERSION,
        };
        Ok(Self { history, path: source.path, file_version })
    }

    fn is_newer_than_file(&self, entry: &Definition) -> bool {
        self.history.version_of(entry) > self.file_version
    }

    /// Renames each built-in entry that is newer than `file` and whose name the file defines. The
    /// file cannot have meant to change that entry, so the game gets both.
    pub fn rename_clashing_built_ins(&self, built_in: &mut Definitions, file: &BlocksFile) {
        let names = clashing_names(built_in, |entry| {
            let name = entry.name();
            let is_in_file = file.blocks.contains_key(name) || file.items.contains_key(name);
            is_in_file && self.is_newer_than_file(entry)
        });
        if names.is_empty() {
            return;
        }
        use_long_names(built_in, &names);
        log::warn!(
            "{} defines what is now built in too, so the game has both: {}. A file that is meant \
             to change the built-in ones starts with `version = {}`",
            self.path.display(),
            names.join(", "),
            self.history.newest
        );
    }

    /// Puts back each of the `replaced` recipes whose product is newer than the file, since the
    /// file cannot have meant to remove it. The recipe is turned upside down or on its side, so
    /// that the game can still be played through.
    pub fn restore_recipes(
        &self,
        mut replaced: Vec<Recipe<String>>,
        recipes: &mut Vec<Recipe<String>>,
        merge: &Merge,
    ) {
        replaced.retain(|recipe| self.is_newer_than_file(merge.entry(&recipe.makes)));
        // Older recipes are placed first, so that adding a version does not change their patterns.
        replaced.sort_by_key(|recipe| self.history.version_of(merge.entry(&recipe.makes)));
        for recipe in replaced {
            let is_free =
                |pattern: &Pattern<String>| recipes.iter().all(|other| other.pattern != *pattern);
            let alternatives = [upside_down(&recipe.pattern), on_its_side(&recipe.pattern)];
            if let Some(pattern) = alternatives.into_iter().find(is_free) {
                recipes.push(Recipe { pattern, ..recipe });
            } else {
                let path = self.path.display();
                log::warn!("{path} takes the pattern that makes `{}`", recipe.makes);
            }
        }
    }
}

fn upside_down(pattern: &Pattern<String>) -> Pattern<String> {
    let mut rows = pattern.clone();
    rows.reverse();
    pushed_to_corner(rows)
}

/// Swaps a pattern's rows with its columns.
fn on_its_side(pattern: &Pattern<String>) -> Pattern<String> {
    let column = |x: usize| from_fn(|y| pattern[y][x].clone());
    pushed_to_corner(from_fn(column))
}
