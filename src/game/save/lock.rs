//! Keeps two copies of the game from changing one world, or from making the same one.

use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};

use super::database::with_suffix;

pub const LOCK_SUFFIX: &str = ".lock";
/// This wait is long enough for another copy of the game to finish importing a world.
const FOLDER_WAIT: Duration = Duration::from_secs(10);

/// The exclusive right to change a world. The operating system releases the lock however the
/// process ends, so it is never stale. It is held on a separate file, so that it does not interfere
/// with SQLite's locks.
pub struct Lock(File);

impl Lock {
    pub fn take(world: &Path) -> Result<Self> {
        let path = with_suffix(&fs::canonicalize(world)?, LOCK_SUFFIX);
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
        // Closing the file would not release the lock while a child process that is starting up
        // shares the file.
        self.0.unlock().ok();
    }
}

/// The exclusive right to add a world to a folder. It is held from checking that the world is
/// absent until the world has been written. It holds `None` where the folder cannot be locked.
pub struct FolderLock(Option<Lock>);

impl FolderLock {
    /// Waits up to [`FOLDER_WAIT`] for the lock. On a file system that has no such locks, it
    /// succeeds without one.
    pub fn take(folder: &Path) -> Result<Self> {
        // Windows cannot lock a folder itself.
        let file = if cfg!(windows) {
            File::options().write(true).create(true).truncate(false).open(folder.join(LOCK_SUFFIX))
        } else {
            File::open(folder)
        };
        let Ok(file) = file else { return Ok(Self(None)) };
        let started = Instant::now();
        while started.elapsed() < FOLDER_WAIT {
            match file.try_lock() {
                Ok(()) => return Ok(Self(Some(Lock(file)))),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(10)),
                Err(TryLockError::Error(_)) => return Ok(Self(None)),
            }
        }
        bail!("another program is using the folder")
    }

    pub fn is_held(&self) -> bool {
        self.0.is_some()
    }
}
