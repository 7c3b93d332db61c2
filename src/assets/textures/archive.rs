//! Reading from a zip file, within limits. Nothing is unpacked to disk.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use zip::{CompressionMethod, ZipArchive};

use crate::assets::text::{has_ending, has_signature};

/// In a zip file or under a folder.
pub(super) const MAX_ENTRIES: usize = 250_000;
const MAX_INDEX_BYTES: u64 = 64 << 20;
const MAX_ENTRY_BYTES: u64 = 256 << 20;
/// Of the entries that are read, together.
const MAX_UNPACKED_BYTES: u64 = 2 << 30;

pub(super) struct Archive {
    zip: ZipArchive<BufReader<File>>,
    unpacked: u64,
}

/// Whether it is a file that starts as a zip does, or is named as one.
pub fn is_zip(path: &Path) -> bool {
    path.is_file() && has_ending(path, &["zip", "mcpack", "jar"]) || has_signature(path, b"PK")
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        check_index(&mut file)?;
        let zip = ZipArchive::new(BufReader::new(file)).context("the zip file is damaged")?;
        Ok(Self { zip, unpacked: 0 })
    }

    /// Each with its index.
    pub fn names(&self) -> impl Iterator<Item = (usize, String)> {
        self.zip.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned()).enumerate()
    }

    pub fn read(&mut self, index: usize, max_bytes: u64) -> Result<Vec<u8>> {
        let method = self.zip.by_index_raw(index)?.compression();
        ensure!(
            [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method),
            "it is compressed by another method than Deflate; unzip the pack, and use the folder"
        );
        let entry = self.zip.by_index(index)?;
        let (size, limit) = (entry.size(), max_bytes.min(MAX_ENTRY_BYTES));
        ensure!(size <= limit, "it unpacks to {size} bytes, and the limit is {limit}");
        self.unpacked += size;
        ensure!(
            self.unpacked <= MAX_UNPACKED_BYTES,
            "with it, the files in use unpack to more than the limit of {MAX_UNPACKED_BYTES} bytes"
        );
        let mut bytes = Vec::new();
        entry.take(size + 1).read_to_end(&mut bytes).context("it is damaged")?;
        ensure!(bytes.len() as u64 == size, "it is damaged: it is not the {size} bytes it claims");
        Ok(bytes)
    }

    /// Enough of an entry to hold an image's header.
    pub fn read_start(&mut self, index: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.zip.by_index(index).ok()?.take(64 << 10).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}

/// The records at the end of the file say how large the index is, before any of it is held.
fn check_index(file: &mut File) -> Result<()> {
    // The last record may have a comment of 64 KiB, and the 64-bit ones come before it.
    const TAIL: u64 = 66_000;
    let start = file.metadata()?.len().saturating_sub(TAIL);
    file.seek(SeekFrom::Start(start))?;
    let mut tail = Vec::new();
    file.take(TAIL).read_to_end(&mut tail)?;
    let end = tail.windows(22).rposition(|record| record.starts_with(b"PK\x05\x06"));
    let end = end.context("it is cut short, or is not a zip file: its index is missing")?;
    let number = |at: usize, bytes: usize| {
        tail[at..at + bytes].iter().rev().fold(0, |sum, &byte| sum << 8 | u64::from(byte))
    };
    let is_wide = tail[end.saturating_sub(20)..].starts_with(b"PK\x06\x07");
    let wide = tail[..end].windows(56).rposition(|record| record.starts_with(b"PK\x06\x06"));
    let (entries, bytes) = match wide.filter(|_| is_wide) {
        Some(at) => (number(at + 32, 8), number(at + 40, 8)),
        None => (number(end + 10, 2), number(end + 12, 4)),
    };
    ensure!(
        entries <= MAX_ENTRIES as u64,
        "it has {entries} entries, and the limit is {MAX_ENTRIES}"
    );
    ensure!(
        bytes <= MAX_INDEX_BYTES,
        "its index has {bytes} bytes, and the limit is {MAX_INDEX_BYTES}"
    );
    Ok(())
}
