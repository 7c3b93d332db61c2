//! The library's one error type.

use std::fmt;

/// Why something could not be done. Its text names the file and the cause.
#[derive(Debug)]
pub struct Error(pub(super) anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}
