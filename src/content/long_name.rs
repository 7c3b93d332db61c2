//! Long names such as `marcasite:chest`, which tell a built-in entry from a user's of the same
//! name.

/// Every long name starts with this prefix, and no user's name may.
pub(super) const PREFIX: &str = "marcasite:";

/// Returns `name` with the prefix, whether or not it already has it.
pub(super) fn long_name(name: &str) -> String {
    format!("{PREFIX}{}", short_name(name))
}

pub(super) fn short_name(name: &str) -> &str {
    name.trim_start_matches(PREFIX)
}

pub(super) fn is_long_name(name: &str) -> bool {
    name.starts_with(PREFIX)
}
