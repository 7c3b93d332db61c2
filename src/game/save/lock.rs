//! Keeps two copies of the game from changing one world.

use std::fs::{self, File, TryLockError};
use std::path::Path;

use anyhow::{Result, bail};

use super::database::beside;

pub const LOCK_SUFFIX: &str = ".lock";

/// The sole right to change a world. The system takes it back when the process ends, however it
/// ends, so it is never stale. It is held on a file of its own, clear of SQLite's locks.
pub struct Lock(File);

impl Lock {
    pub fn take(world: &Path) -> Result<Self> {
        let path = beside(&fs::canonicalize(world)?, LOCK_SUFFIX);
        let file = File::options().write(true).create(true).truncate(false).open(path)?;
        match file.try_lock() {
            Ok(()) => Ok(Self(file)),
            Err(TryLockError::WouldBlock) => bail!("it is open in another copy of the game"),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // Closing alone would not release it while a child process that is starting shares the file.
        self.0.unlock().ok();
    }
}
