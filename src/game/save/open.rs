//! A world that is being played.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::StoredWorld;
use super::backup::back_up;
use super::database::explain;
use super::format::{self, Editor};
use super::lock::Lock;
use super::stored::{SaveFormat, reading};
use super::writer::{Snapshot, Writer};
use crate::content::Blocks;

/// One of our saves, locked against other copies of the game and written on a thread of its own.
/// Dropping it waits for what has been submitted.
pub struct OpenWorld {
    stored: StoredWorld,
    writer: Writer,
    backup: Option<PathBuf>,
    /// Declared after the writer, so that it is held until the last write has ended.
    _lock: Lock,
}

impl OpenWorld {
    /// Fails, changing nothing, if the world cannot be both read and written. One in an older format
    /// is backed up, and then migrated in one transaction.
    pub fn open(path: &Path, blocks: &Blocks) -> Result<Self> {
        let lock = lock_for_change(path)?;
        let stored = StoredWorld::open(path, blocks)?;
        let (writer, backup) = changing(path, || {
            let mut editor = Editor::open(path)?;
            editor.damaged_rows = stored.records.damaged.iter().map(|record| record.row).collect();
            let is_format_1 = stored.format == SaveFormat::Ours { version: 1 };
            let backup = is_format_1.then(|| back_up(path, 1)).transpose()?;
            editor.change(|changes| {
                if is_format_1 {
                    changes.add_format_2_tables()?;
                    for (&pos, column) in stored.column_records() {
                        changes.set_column(pos, column)?;
                    }
                }
                // What is new to the world gets its ids on record before anything uses them.
                changes.set_ids(&stored.blocks().id_tables())?;
                changes.set_state(stored.state())
            })?;
            Ok((Writer::start(editor, path.to_owned())?, backup))
        })?;
        Ok(Self { stored, writer, backup, _lock: lock })
    }

    /// The world as it was when it was opened. `World` keeps the edits made since.
    pub fn stored(&self) -> &StoredWorld {
        &self.stored
    }

    /// The copy of how it was, if opening it migrated it.
    pub fn backup(&self) -> Option<&Path> {
        self.backup.as_deref()
    }

    /// Queues a snapshot, and never waits. One that fails is merged with the next and retried.
    pub fn submit(&self, snapshot: Snapshot) {
        self.writer.submit(snapshot);
    }

    /// Why writes are failing at present.
    pub fn problem(&self) -> Option<String> {
        self.writer.problem()
    }

    /// Waits until everything submitted is on disk, or says why it is not.
    pub fn flush(&self) -> Result<()> {
        self.writer.flush()
    }
}

/// Locks a save, unless it is foreign or newer: those get not even a lock file beside them.
pub(super) fn lock_for_change(path: &Path) -> Result<Lock> {
    reading(path, format::check_version)?;
    changing(path, || Lock::take(path))
}

/// Runs `change`, and names the file in any error.
pub(super) fn changing<T>(path: &Path, change: impl FnOnce() -> Result<T>) -> Result<T> {
    change().map_err(explain).with_context(|| format!("cannot write to {}", path.display()))
}
