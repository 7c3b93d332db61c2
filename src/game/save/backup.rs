//! Backs up a world before it is migrated to a newer format.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::database::{sync_folder_of, with_suffix};

/// A backup is written under this suffix, and then renamed. A killed game may leave such a file
/// behind, which the next backup overwrites.
const DRAFT_SUFFIX: &str = ".bak.part";

/// Copies the world and returns the copy's path. The world must be locked, with no transaction
/// under way. The copy appears whole or not at all, and never replaces another file.
pub fn back_up(world: &Path, format: i32) -> Result<PathBuf> {
    // This loop finds the first free name of `.format-N.bak`, `.format-N.2.bak` and so on.
    let mut number = 1;
    let backup = loop {
        let counter = if number == 1 { String::new() } else { format!(".{number}") };
        let backup = with_suffix(world, &format!(".format-{format}{counter}.bak"));
        // The name is free if nothing has it, not even a broken link.
        if backup.symlink_metadata().is_err() {
            break backup;
        }
        // An interrupted migration may already have made this backup.
        if have_same_bytes(world, &backup).unwrap_or(false) {
            return Ok(backup);
        }
        number += 1;
    };
    let draft = with_suffix(world, DRAFT_SUFFIX);
    let copied = copy_durably(world, &draft, &backup);
    if copied.is_err() {
        fs::remove_file(&draft).ok();
    }
    copied.context("cannot make a backup")?;
    Ok(backup)
}

fn copy_durably(from: &Path, draft: &Path, to: &Path) -> io::Result<()> {
    let mut copy = File::create(draft)?;
    io::copy(&mut File::open(from)?, &mut copy)?;
    // A failure is ignored, because some file systems have no permissions.
    copy.set_permissions(fs::metadata(from)?.permissions()).ok();
    copy.sync_all()?;
    drop(copy);
    fs::rename(draft, to)?;
    sync_folder_of(to)
}

fn have_same_bytes(one: &Path, other: &Path) -> io::Result<bool> {
    let mut one = BufReader::new(File::open(one)?);
    let mut other = BufReader::new(File::open(other)?);
    loop {
        let bytes = one.fill_buf()?;
        let other_bytes = other.fill_buf()?;
        let count = bytes.len().min(other_bytes.len());
        if count == 0 || bytes[..count] != other_bytes[..count] {
            // The files are equal only if both have ended here.
            return Ok(bytes.is_empty() && other_bytes.is_empty());
        }
        one.consume(count);
        other.consume(count);
    }
}
