//! The library's error type.

use std::fmt;

/// The reason why an operation failed. Its text names the cause, and any file that was involved.
#[derive(Debug)]
pub struct Error(pub(super) anyhow::Error);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // The alternate form includes the whole chain of causes.
        write!(out, "{:#}", self.0)
    }
}

impl std::error::Error for Error {}
