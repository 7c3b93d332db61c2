//! Keeps files and worlds working where they have a name or a recipe that has since been built in.
//!
//! A save always calls a newcomer by its long name, so no user's entry is ever taken for it. In
//! play it has the short one, unless a user's entry or a world's placeholder has that.

use std::path::Path;
use std::sync::Arc;

use super::definition::{Definition, Definitions};
use super::file::{BlocksFile, NEWEST_VERSION};
use super::{Recipe, pushed_to_corner};

pub(super) const PREFIX: &str = "marcasite:";

pub(super) fn long_name(name: &str) -> String {
    format!("{PREFIX}{}", name.trim_start_matches(PREFIX))
}

pub(super) fn saved_name(definition: &Definition) -> String {
    if definition.is_newcomer() { long_name(definition.name()) } else { definition.name().into() }
}

/// The newcomers whose names are wanted for something else.
fn namesakes(built_in: &Definitions, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
    let newcomers = built_in.entries.iter().filter(|entry| entry.is_newcomer());
    let names = newcomers.map(Definition::name).filter(|name| !name.starts_with(PREFIX));
    names.filter(|name| is_wanted(name)).map(str::to_owned).collect()
}

fn lengthen(definitions: &mut Definitions, names: &[String]) {
    for name in definitions.names_mut().filter(|name| names.contains(name)) {
        *name = long_name(name);
    }
}

pub(super) fn make_way_for_file(built_in: &mut Definitions, file: &BlocksFile, path: &Path) {
    let is_defined = |name: &str| file.blocks.contains_key(name) || file.items.contains_key(name);
    let taken = namesakes(built_in, |name| file.is_first_version() && is_defined(name));
    if !taken.is_empty() {
        lengthen(built_in, &taken);
        log::warn!(
            "{} defines what is now built in too, so the game has both: {}. A file that is meant \
             to change the built-in ones starts with `version = {NEWEST_VERSION}`",
            path.display(),
            taken.join(", ")
        );
    }
}

pub(super) fn make_way_for_world(
    definitions: &mut Arc<Definitions>,
    is_saved: impl Fn(&str) -> bool,
) {
    let taken = namesakes(definitions, is_saved);
    if !taken.is_empty() {
        lengthen(Arc::make_mut(definitions), &taken);
    }
}

/// Turns each recipe for a newcomer that a file has displaced unawares upside down, or on its
/// side, so that the game can still be played through.
pub(super) fn keep_recipes(
    displaced: Vec<Recipe<String>>,
    recipes: &mut Vec<Recipe<String>>,
    path: &Path,
) {
    for recipe in displaced {
        let mut upturned = recipe.pattern.clone();
        upturned.reverse();
        let on_side =
            std::array::from_fn(|y| std::array::from_fn(|x| recipe.pattern[x][y].clone()));
        let mut patterns = [upturned, on_side].into_iter().map(pushed_to_corner);
        match patterns.find(|pattern| recipes.iter().all(|other| other.pattern != *pattern)) {
            Some(pattern) => recipes.push(Recipe { pattern, ..recipe }),
            None => {
                log::warn!("{} takes the pattern that makes `{}`", path.display(), recipe.makes)
            }
        }
    }
}
