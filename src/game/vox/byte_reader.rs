//! Reads the basic types of a `.vox` file. Every count is checked against the bytes that are left.

use anyhow::{Context, Result, bail};

/// A tagged section of the file.
pub struct VoxChunk<'a> {
    pub id: [u8; 4],
    pub content: ByteReader<'a>,
    /// The chunks that are nested in this one.
    pub children: ByteReader<'a>,
}

#[derive(Clone, Copy)]
pub struct ByteReader<'a> {
    unread: &'a [u8],
}

impl<'a> ByteReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { unread: bytes }
    }

    pub fn is_empty(&self) -> bool {
        self.unread.is_empty()
    }

    /// Returns the offset of the next byte in `file`, which this reader must be reading a part of.
    pub fn offset_in(&self, file: &[u8]) -> usize {
        self.unread.as_ptr().addr() - file.as_ptr().addr()
    }

    pub fn int(&mut self) -> Result<i32> {
        Ok(i32::from_le_bytes(self.word()?))
    }

    pub fn float(&mut self) -> Result<f32> {
        Ok(f32::from_le_bytes(self.word()?))
    }

    /// Reads an integer that must not be negative.
    pub fn count(&mut self) -> Result<usize> {
        let count = self.int()?;
        let Ok(count) = usize::try_from(count) else { bail!("it has a count of {count}") };
        Ok(count)
    }

    /// Reads a count, and then that many words of four bytes.
    pub fn words(&mut self) -> Result<&'a [[u8; 4]]> {
        let count = self.count()?;
        self.take_words(count)
    }

    pub fn take_words(&mut self, count: usize) -> Result<&'a [[u8; 4]]> {
        let (words, _) = self.take(count.saturating_mul(4))?.as_chunks();
        Ok(words)
    }

    pub fn dictionary(&mut self) -> Result<Dictionary<'a>> {
        let entry_count = self.count()?;
        let start = self.unread;
        for _ in 0..entry_count {
            let _key = self.string()?;
            let _value = self.string()?;
        }
        let length = start.len() - self.unread.len();
        Ok(Dictionary { entries: Self::new(&start[..length]) })
    }

    pub fn chunk(&mut self) -> Result<VoxChunk<'a>> {
        let id = self.word()?;
        let content_size = self.count()?;
        let children_size = self.count()?;
        let content = Self::new(self.take(content_size)?);
        let children = Self::new(self.take(children_size)?);
        Ok(VoxChunk { id, content, children })
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let length = self.count()?;
        self.take(length)
    }

    fn word(&mut self) -> Result<[u8; 4]> {
        Ok(self.take(4)?.try_into()?)
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let left = self.unread.len();
        self.unread
            .split_off(..count)
            .with_context(|| format!("{count} bytes are due where {left} are left"))
    }
}

/// A list of named attributes, which stays in the file's bytes.
pub struct Dictionary<'a> {
    /// These bytes hold keys and values in turn, and every string is known to be complete.
    entries: ByteReader<'a>,
}

impl<'a> Dictionary<'a> {
    /// Returns the trimmed value of `key`. A value that is not UTF-8 reads as the replacement
    /// character.
    pub fn get(&self, key: &str) -> Option<&'a str> {
        let mut reader = self.entries;
        while !reader.is_empty() {
            let name = reader.string().ok()?;
            let value = reader.string().ok()?;
            if name == key.as_bytes() {
                return Some(str::from_utf8(value).unwrap_or("\u{fffd}").trim());
            }
        }
        None
    }

    pub fn is_hidden(&self) -> bool {
        self.get("_hidden") == Some("1")
    }
}
