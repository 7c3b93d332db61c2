//! Keeps users' blocks files, texture packs and saves working when the built-in content grows.
//!
//! Each version of the content adds built-in entries, and `assets/versions.toml` lists them. The
//! entries of version 1 have fixed ids. The entries of any other version *float*: a user may have
//! taken their ids and their names first, so they yield both.
//!
//! | An added entry or its art | yields to | File |
//! | --- | --- | --- |
//! | Its name | An entry of an older blocks file | `file_upgrade` |
//! | Its recipe's pattern | A recipe of an older blocks file | `file_upgrade` |
//! | Its id | Users' entries, and the entries of older versions | `history` |
//! | Its name and its id | Anything that a save already holds | `saves` |
//! | The name of its tile or model | A user's file that an older entry names | `art` |
//! | Its texture layers | Users' entries, and the entries of older versions | `art` |
//!
//! All of this is settled here, once, as content loads. Other modules only follow the results,
//! which are `Definition::is_floating`, the order of the entries, and `assets::ArtRules`.

mod art;
mod file_upgrade;
mod history;
mod older_views;
mod renaming;
mod saves;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod third_version_tests;

pub(super) use art::{art_rules, optional_tile_sets};
pub(super) use file_upgrade::FileUpgrade;
pub(super) use history::History;
pub(super) use saves::reconcile_with_save;
