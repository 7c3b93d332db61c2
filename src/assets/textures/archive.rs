//! Reads from a zip file, within limits on size. Nothing is unpacked to disk.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use zip::{CompressionMethod, ZipArchive};

use crate::assets::text::{has_ending, has_signature};

/// The most files and folders that a pack may have, whether it is zipped or not.
pub(super) const MAX_ENTRIES: usize = 250_000;
const MAX_INDEX_BYTES: u64 = 64 << 20;
const MAX_ENTRY_BYTES: u64 = 256 << 20;
/// The most bytes that may be unpacked from all the entries together.
const MAX_UNPACKED_BYTES: u64 = 2 << 30;
/// This many bytes are enough to hold the header of an image.
const IMAGE_HEADER_BYTES: u64 = 64 << 10;

pub(super) struct Archive {
    zip: ZipArchive<BufReader<File>>,
    unpacked_bytes: u64,
}

/// Returns true if `path` is a file that has the extension or the signature of a zip file.
pub fn is_zip(path: &Path) -> bool {
    path.is_file() && (has_ending(path, &["zip", "mcpack", "jar"]) || has_signature(path, b"PK"))
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        check_index(&mut file)?;
        let zip = ZipArchive::new(BufReader::new(file)).context("the zip file is damaged")?;
        Ok(Self { zip, unpacked_bytes: 0 })
    }

    /// Lists the entries' names in the order of their indices.
    pub fn names(&self) -> impl Iterator<Item = String> {
        self.zip.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned())
    }

    pub fn read(&mut self, index: usize, max_bytes: u64) -> Result<Vec<u8>> {
        let method = self.zip.by_index_raw(index)?.compression();
        ensure!(
            [CompressionMethod::STORE, CompressionMethod::DEFLATE].contains(&method),
            "it is compressed by another method than Deflate; unzip the pack, and use the folder"
        );
        let entry = self.zip.by_index(index)?;
        let size = entry.size();
        let limit = max_bytes.min(MAX_ENTRY_BYTES);
        ensure!(size <= limit, "it unpacks to {size} bytes, and the limit is {limit}");
        self.unpacked_bytes += size;
        ensure!(
            self.unpacked_bytes <= MAX_UNPACKED_BYTES,
            "with it, the files in use unpack to more than the limit of {MAX_UNPACKED_BYTES} bytes"
        );
        let mut bytes = Vec::new();
        // Reading one byte more than is claimed shows whether the claim is too small.
        entry.take(size + 1).read_to_end(&mut bytes).context("it is damaged")?;
        ensure!(bytes.len() as u64 == size, "it is damaged: it is not the {size} bytes it claims");
        Ok(bytes)
    }

    /// Reads enough of an entry to hold an image's header.
    pub fn read_start(&mut self, index: usize) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.zip.by_index(index).ok()?.take(IMAGE_HEADER_BYTES).read_to_end(&mut bytes).ok()?;
        Some(bytes)
    }
}

/// The size of a zip file's index, which the format calls its central directory.
struct IndexSize {
    entries: u64,
    bytes: u64,
}

/// Refuses a zip file whose index is too large, before any of that index is read into memory.
fn check_index(file: &mut File) -> Result<()> {
    // The end record may have a comment of 64 KiB, and the Zip64 records come just before it.
    const TAIL_BYTES: u64 = 66_000;
    let tail_start = file.metadata()?.len().saturating_sub(TAIL_BYTES);
    file.seek(SeekFrom::Start(tail_start))?;
    let mut tail = Vec::new();
    file.take(TAIL_BYTES).read_to_end(&mut tail)?;

    let IndexSize { entries, bytes } =
        index_size(&tail).context("it is cut short, or is not a zip file: its index is missing")?;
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

/// Reads the size of the index from the records in `tail`, which is the end of a zip file. The
/// offsets of the fields are those in the zip specification.
fn index_size(tail: &[u8]) -> Option<IndexSize> {
    const END_RECORD_BYTES: usize = 22;
    const END_SIGNATURE: &[u8] = b"PK\x05\x06";
    const ZIP64_LOCATOR_BYTES: usize = 20;
    const ZIP64_LOCATOR_SIGNATURE: &[u8] = b"PK\x06\x07";
    const ZIP64_RECORD_BYTES: usize = 56;
    const ZIP64_SIGNATURE: &[u8] = b"PK\x06\x06";

    let end = tail.windows(END_RECORD_BYTES).rposition(|bytes| bytes.starts_with(END_SIGNATURE))?;
    // A Zip64 file has a locator just before its end record, and its true sizes in another record.
    let locator = &tail[end.saturating_sub(ZIP64_LOCATOR_BYTES)..];
    if locator.starts_with(ZIP64_LOCATOR_SIGNATURE)
        && let Some(record) = tail[..end]
            .windows(ZIP64_RECORD_BYTES)
            .rfind(|bytes| bytes.starts_with(ZIP64_SIGNATURE))
    {
        let entries = little_endian(&record[32..40]);
        return Some(IndexSize { entries, bytes: little_endian(&record[40..48]) });
    }
    let record = &tail[end..];
    let entries = little_endian(&record[10..12]);
    Some(IndexSize { entries, bytes: little_endian(&record[12..16]) })
}

/// Reads an unsigned number of up to eight bytes.
fn little_endian(bytes: &[u8]) -> u64 {
    let mut padded = [0; 8];
    padded[..bytes.len()].copy_from_slice(bytes);
    u64::from_le_bytes(padded)
}
