//! The text of a file that is being loaded, kept so that errors can name their line.

use std::fmt::Display;
use std::path::Path;

use anyhow::{Error, Result};
use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::assets::text;

/// The text of a TOML file, and the path that it was read from.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl<'a> Source<'a> {
    pub fn new(path: &'a str, text: &'a str) -> Self {
        Self { path: Path::new(path), text }
    }

    pub fn parse<T: DeserializeOwned>(self) -> Result<T> {
        text::parse_toml(self.path, self.text)
    }

    /// Creates an error that names the file, the line and the key at which `value` was written.
    pub fn error<T>(self, value: &Spanned<T>, message: impl Display) -> Error {
        text::toml_error(self.path, self.text, value.span().start, message)
    }
}
