//! The contents of a save, in a form that does not depend on its format.

use super::chunks::Chunks;
use super::columns::ColumnRecords;
use crate::content::IdTables;
use crate::game::generator::GeneratorSpec;
use crate::game::record::SavedState;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SaveFormat {
    /// A Pyrite save or a MagicaVoxel model.
    Foreign {
        /// A checksum that identifies the file's contents.
        fingerprint: u32,
    },
    Native {
        version: i32,
    },
}

/// Everything that was read from a file.
pub struct Contents {
    pub format: SaveFormat,
    pub header: Header,
    pub chunks: Chunks,
    pub records: ColumnRecords,
}

/// The part of a save that describes its world as a whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Header {
    pub name: String,
    pub spec: GeneratorSpec,
    pub ids: IdTables,
    pub state: SavedState,
}
