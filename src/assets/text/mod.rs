//! Reads the text files that users bring, in whatever encoding their editor chose.

mod read;
mod spelling;
mod toml_file;
mod toml_strays;

pub use read::{decode, has_ending, has_signature, read, read_bytes, unicode_bytes};
pub use spelling::{nearest, suggestion};
pub use toml_file::{parse_toml, toml_error};
pub use toml_strays::with_plain_spaces;

#[cfg(test)]
mod tests;
