//! The copy of a world that is kept from before it is migrated.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::database::{beside, sync_folder_of};

/// Where a backup is written before it gets its name. A kill may leave one, which the next reuses.
const DRAFT_SUFFIX: &str = ".bak.part";

/// Copies the world, which is locked and has no transaction under way, and returns the copy's path.
/// The copy appears whole or not at all, and never replaces another.
pub fn back_up(world: &Path, format: i32) -> Result<PathBuf> {
    let mut number = 1;
    let backup = loop {
        let count = if number == 1 { String::new() } else { format!(".{number}") };
        let backup = beside(world, &format!(".format-{format}{count}.bak"));
        if backup.symlink_metadata().is_err() {
            break backup;
        }
        // An attempt that was cut short may have got this far.
        if have_same_bytes(world, &backup).unwrap_or(false) {
            return Ok(backup);
        }
        number += 1;
    };
    let draft = beside(world, DRAFT_SUFFIX);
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
    // Some file systems have no permissions.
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
        let ours = one.fill_buf()?;
        let theirs = other.fill_buf()?;
        let count = ours.len().min(theirs.len());
        if count == 0 || ours[..count] != theirs[..count] {
            return Ok(ours.is_empty() && theirs.is_empty());
        }
        one.consume(count);
        other.consume(count);
    }
}
