//! Frees the short name of a floating entry for something else that has the same name.
//!
//! A floating entry is a built-in one that has no fixed id. A save always calls it by its long
//! name, such as `marcasite:chest`, so a user's entry is never mistaken for it. In play the entry
//! has its short name, such as `chest`, unless it has been renamed here.

use crate::content::definition::{Definition, Definitions};
use crate::content::long_name::{is_long_name, long_name};

/// Lists the floating entries that still have their short names and for which `clashes` is true.
pub(super) fn clashing_names(
    definitions: &Definitions,
    clashes: impl Fn(&Definition) -> bool,
) -> Vec<String> {
    let mut names = Vec::new();
    for entry in &definitions.entries {
        if entry.is_floating && !is_long_name(entry.name()) && clashes(entry) {
            names.push(entry.name().to_owned());
        }
    }
    names
}

/// Gives the entries called `names` their long names, and updates every reference to them.
pub(super) fn use_long_names(definitions: &mut Definitions, names: &[String]) {
    for name in definitions.names_mut() {
        if names.contains(name) {
            *name = long_name(name);
        }
    }
}
