//! Reads files within a size limit, and decodes their text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// Reads a whole file of at most `max_bytes`. Pipes and devices, which may never end, are refused.
pub fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let read = || {
        // The metadata is checked first, because opening a pipe would wait for a writer.
        let metadata = path.metadata()?;
        ensure!(!metadata.is_dir(), "it is a folder, not a file");
        ensure!(metadata.is_file(), "it is not an ordinary file");
        let size = metadata.len();
        ensure!(size <= max_bytes, "it holds {size} bytes, and the limit is {max_bytes}");
        let mut bytes = Vec::with_capacity(size as usize);
        File::open(path)?.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= max_bytes, "it grew past the limit of {max_bytes} bytes");
        Ok(bytes)
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Returns true if `path` is an ordinary, readable file that starts with `signature`.
pub fn has_signature(path: &Path, signature: &[u8]) -> bool {
    if !path.is_file() {
        return false;
    }
    let Ok(mut file) = File::open(path) else { return false };
    let mut start = vec![0; signature.len()];
    file.read_exact(&mut start).is_ok() && start == signature
}

/// Returns true if the extension of `path` is one of `endings`, in any letter case.
pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    let Some(extension) = path.extension() else { return false };
    endings.iter().any(|ending| extension.eq_ignore_ascii_case(ending))
}

/// Reads a text file of at most `max_bytes`, and decodes it with [`decode`].
pub fn read(path: &Path, max_bytes: u64) -> Result<String> {
    Ok(decode(&read_bytes(path, max_bytes)?))
}

/// Decodes UTF-8 or UTF-16, and reads any bytes that are neither as Latin-1. Every line of the
/// result ends in `\n` alone.
pub fn decode(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in unicode_bytes(bytes).utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Drops a UTF-8 byte-order mark and turns UTF-16 into UTF-8. Anything else comes back as it is.
pub fn unicode_bytes(bytes: &[u8]) -> Cow<'_, [u8]> {
    match bytes {
        // These are the byte-order marks of UTF-8, little-endian UTF-16 and big-endian UTF-16.
        [0xEF, 0xBB, 0xBF, rest @ ..] => Cow::Borrowed(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // Without a mark, UTF-16 is recognised by the zero bytes of its first two ASCII letters.
        [1..=127, 0, 1..=127, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => Cow::Borrowed(bytes),
    }
}

fn from_utf16(bytes: &[u8], read_unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let (pairs, _odd_byte) = bytes.as_chunks();
    let units = pairs.iter().copied().map(read_unit);
    let letters =
        char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER));
    Cow::Owned(letters.collect::<String>().into_bytes())
}
