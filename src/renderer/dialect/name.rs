//! The names by which a user chooses a dialect, in `pack.toml` or with `--dialect`.

use serde::Deserialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DialectName {
    /// The listings in Pyrite's manual.
    Manual,
    /// The files in Pyrite's `src/shaders`.
    Shipped,
    /// The video tutorial that Pyrite grew from, its forks, and early Pyrite.
    Tutorial,
}

impl DialectName {
    /// The dialect that the built-in packs and the engine's own programs are written in.
    pub const NATIVE: Self = Self::Manual;

    pub fn label(self) -> &'static str {
        match self {
            Self::Manual => "manual",
            Self::Shipped => "shipped",
            Self::Tutorial => "tutorial",
        }
    }
}
