//! Bounded reads and encodings.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

/// A whole file of at most `max_bytes`. Pipes and devices, which may never end, are refused.
pub fn read_bytes(path: &Path, max_bytes: u64) -> Result<Vec<u8>> {
    let read = || {
        // Asked before opening, because opening a pipe waits for a writer.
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

/// Whether `path` is an ordinary file that can be read, and has `signature` at its start.
pub fn has_signature(path: &Path, signature: &[u8]) -> bool {
    let mut start = vec![0; signature.len()];
    let mut read = || File::open(path).and_then(|mut file| file.read_exact(&mut start));
    path.is_file() && read().is_ok() && start == signature
}

/// Whether its name ends in one of `endings`, after a dot, in any letter case.
pub fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|own| endings.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// A text file of at most `max_bytes`, as [`decode`] understands it.
pub fn read(path: &Path, max_bytes: u64) -> Result<String> {
    Ok(decode(&read_bytes(path, max_bytes)?))
}

/// UTF-8 or UTF-16, with Latin-1 for bytes that are neither. Every line ends in `\n` alone.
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
        [0xEF, 0xBB, 0xBF, rest @ ..] => Cow::Borrowed(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes),
        // With no mark, UTF-16 still shows in the zero halves of its first two letters.
        [1..=127, 0, 1..=127, 0, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => from_utf16(bytes, u16::from_be_bytes),
        _ => Cow::Borrowed(bytes),
    }
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, [u8]> {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let letters = char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
    Cow::Owned(letters.collect::<String>().into_bytes())
}
