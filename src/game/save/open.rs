//! A world that is being played.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::StoredWorld;
use super::backup::back_up;
use super::contents::SaveFormat;
use super::database::reword_error;
use super::format::{self, Editor};
use super::lock::Lock;
use super::stored::with_reader;
use super::writer::{Snapshot, Writer};
use crate::content::Blocks;

/// A native save that is open for play. It is locked against other copies of the game, and is
/// written on a thread of its own. Dropping it waits until every submitted snapshot has been tried.
pub struct OpenWorld {
    stored: StoredWorld,
    writer: Writer,
    backup: Option<PathBuf>,
    /// The lock is declared after the writer, so that it is held until the last write has ended.
    _lock: Lock,
}

impl OpenWorld {
    /// Opens a world for play. If the world cannot be both read and written, this fails and changes
    /// nothing. A world in an older format is backed up, and then migrated in one transaction.
    pub fn open(path: &Path, blocks: &Blocks) -> Result<Self> {
        let lock = lock_for_change(path)?;
        let stored = StoredWorld::open(path, blocks)?;
        with_write_context(path, || {
            let mut editor = Editor::open(path)?;
            editor.damaged_rows = stored.records.damaged.iter().map(|record| record.row).collect();
            let is_format_1 = stored.format == SaveFormat::Native { version: 1 };
            let backup = if is_format_1 { Some(back_up(path, 1)?) } else { None };
            editor.change(|changes| {
                if is_format_1 {
                    changes.add_format_2_tables()?;
                    for (&pos, column) in stored.column_records() {
                        changes.set_column(pos, column)?;
                    }
                }
                // Blocks and items that are new to this world have their ids recorded before
                // anything uses them.
                changes.set_ids(&stored.blocks().id_tables())?;
                changes.set_state(stored.state())
            })?;
            let writer = Writer::start(editor, path.to_owned())?;
            Ok(Self { stored, writer, backup, _lock: lock })
        })
    }

    /// Returns the world as it was when it was opened. `World` keeps the edits made since.
    pub fn stored(&self) -> &StoredWorld {
        &self.stored
    }

    /// Returns the path of the backup, if opening the world migrated it.
    pub fn backup(&self) -> Option<&Path> {
        self.backup.as_deref()
    }

    /// Queues a snapshot without waiting. A snapshot that fails to be written is merged with the
    /// next and retried.
    pub fn submit(&self, snapshot: Snapshot) {
        self.writer.submit(snapshot);
    }

    /// Returns the reason why writes are failing, if they are.
    pub fn problem(&self) -> Option<String> {
        self.writer.problem()
    }

    /// Waits until everything submitted is on disk, or says why it is not.
    pub fn flush(&self) -> Result<()> {
        self.writer.flush()
    }
}

/// Locks a save. A foreign file or a newer format is refused first, so that not even a lock file
/// appears beside it.
pub(super) fn lock_for_change(path: &Path) -> Result<Lock> {
    with_reader(path, format::check_version)?;
    with_write_context(path, || Lock::take(path))
}

/// Runs `change`, and names the file in any error.
pub(super) fn with_write_context<T>(path: &Path, change: impl FnOnce() -> Result<T>) -> Result<T> {
    change().map_err(reword_error).with_context(|| format!("cannot write to {}", path.display()))
}
