//! The first step of meshing, and the only one that visits every cell.
//!
//! It turns the ids of each row into bit masks, and the light of each cell into a sample that can
//! be summed.

use std::array::from_fn;

use super::padded::{CAPACITY, PADDED, PaddedChunk, ROWS, STRIDES, boxed_array};
use super::shade::{OPAQUE_SAMPLE, sample};
use crate::voxels::block::{BlockId, BlockRegistry, BlockShape, BlockState, KindId, MeshKind};

/// The bits of a row's mask that stand for cells.
pub(super) const ROW_BITS: u64 = (1 << PADDED) - 1;
/// The length of a padded row, rounded up to whole 64-bit words.
const ROW_BYTES: usize = PADDED.next_multiple_of(8);

/// This class flag marks a cube that hides the faces of its neighbours.
pub(super) const OPAQUE: u8 = 1;
/// This class flag marks a cube that has faces. Leaves, glass and water have it too.
pub(super) const CUBE: u8 = 2;
/// This class flag marks a block that needs more than the faces of a plain cube, because it has a
/// model, a shape or a point light.
pub(super) const SPECIAL: u8 = 4;
/// This class flag marks the special blocks that have a model or a point light. They are listed in
/// [`PackedMesh::instances`](super::PackedMesh::instances).
pub(super) const INSTANCE: u8 = 8;

/// The masks of one row of the padded chunk. In each mask, bit `x` stands for the cell at `x`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RowMasks {
    /// The cells whose class has [`OPAQUE`].
    pub opaque: u64,
    /// The cells whose class has [`CUBE`].
    pub cube: u64,
    /// The cells whose class has [`SPECIAL`].
    pub special: u64,
    /// Each axis has a mask of the cells whose next neighbour along it is of the same kind.
    pub same_as_next: [u64; 3],
}

/// The class flags of each kind of block.
pub(super) struct KindClasses(Box<[u8; KindId::LIMIT]>);

impl KindClasses {
    pub fn new(registry: &BlockRegistry) -> Self {
        let mut classes = boxed_array(0);
        // An undefined id is meshed as an opaque placeholder if it is below 128, and otherwise as
        // air.
        let low_ids = (0..BlockId::LIMIT as u16).map(KindId);
        for id in low_ids.chain(registry.kind_ids()) {
            classes[usize::from(id.0)] = class_of(registry, id);
        }
        Self(classes)
    }

    #[inline(always)]
    pub fn of(&self, kind: usize) -> u8 {
        // The remainder changes no valid id, and it saves a bounds check.
        self.0[kind % KindId::LIMIT]
    }
}

fn class_of(registry: &BlockRegistry, id: KindId) -> u8 {
    let mut class = match MeshKind::of(registry.kind_appearance(id)) {
        MeshKind::Empty => 0,
        MeshKind::Cube if registry.light_properties(id).is_opaque() => CUBE | OPAQUE,
        MeshKind::Cube => CUBE,
        MeshKind::Boxes => SPECIAL,
        MeshKind::Model => SPECIAL | INSTANCE,
    };
    let appearance = registry.appearance(id);
    if appearance.point_light.is_some() {
        class |= SPECIAL | INSTANCE;
    }
    if BlockShape::new(appearance, BlockState::default()).is_turned_cube() {
        class |= SPECIAL;
    }
    class
}

/// The result of classifying a padded chunk.
pub(super) struct Classified {
    /// The masks of each row, indexed by `y * PADDED + z`.
    pub rows: Box<[RowMasks; ROWS]>,
    /// The [`sample`] of each cell, indexed like the padded chunk.
    pub samples: Box<[u16; CAPACITY]>,
}

impl Default for Classified {
    fn default() -> Self {
        Self { rows: boxed_array(RowMasks::default()), samples: boxed_array(0) }
    }
}

/// Classifies every cell by the low byte of its kind. It works on eight cells at a time, in
/// ordinary 64-bit registers.
pub(super) fn classify(chunk: &PaddedChunk, classes: &KindClasses, out: &mut Classified) {
    for row in 0..ROWS {
        let ids = &chunk.ids[row * PADDED..][..ROW_BYTES];
        let cell_classes = from_fn(|x| classes.of(ids[x].into()));
        classify_row(chunk, row, cell_classes, out);
        out.rows[row].same_as_next = same_as_next(&chunk.ids, row);
    }
}

/// Corrects the mistakes that come from reading only the low byte of each kind. Only the rows that
/// hold a kind from 256 up are classified again.
pub(super) fn correct_for_high_ids(
    chunk: &PaddedChunk,
    classes: &KindClasses,
    out: &mut Classified,
) {
    let Some(high_ids) = &chunk.high_ids else { return };
    for row in 0..ROWS {
        let start = row * PADDED;
        if high_ids[start..start + PADDED] != [0; PADDED] {
            let cell_classes = from_fn(|x| classes.of(chunk.kind(start + x).0.into()));
            classify_row(chunk, row, cell_classes, out);
        }
        let same_high_bytes = same_as_next(high_ids, row);
        for (same, same_high_byte) in out.rows[row].same_as_next.iter_mut().zip(same_high_bytes) {
            *same &= same_high_byte;
        }
    }
}

/// Writes a row's samples, and all of its masks except `same_as_next`.
#[inline(always)]
fn classify_row(
    chunk: &PaddedChunk,
    row: usize,
    cell_classes: [u8; ROW_BYTES],
    out: &mut Classified,
) {
    let masks = &mut out.rows[row];
    masks.opaque = cells_with_flag(&cell_classes, OPAQUE);
    masks.cube = cells_with_flag(&cell_classes, CUBE);
    masks.special = cells_with_flag(&cell_classes, SPECIAL);

    let start = row * PADDED;
    let cells = cell_classes.iter().zip(&chunk.light[start..start + PADDED]);
    for (out, (class, &light)) in out.samples[start..].iter_mut().zip(cells) {
        *out = if class & OPAQUE == 0 { sample(light) } else { OPAQUE_SAMPLE };
    }
}

#[inline(always)]
fn cells_with_flag(cell_classes: &[u8; ROW_BYTES], flag: u8) -> u64 {
    // The shift moves the flag to bit 0 of each byte. `row_mask` ignores the other bits.
    row_mask(|x| read_word(cell_classes, x) >> flag.trailing_zeros())
}

/// Returns, for each axis, the mask of a row's cells whose byte equals that of the next cell.
#[inline(always)]
fn same_as_next(bytes: &[u8; CAPACITY], row: usize) -> [u64; 3] {
    STRIDES.map(|stride| equal_bytes(bytes, row * PADDED, stride))
}

/// Returns the mask of the cells, in the row from `start`, that equal the byte `stride` further on.
#[inline(always)]
fn equal_bytes(bytes: &[u8; CAPACITY], start: usize, stride: usize) -> u64 {
    row_mask(|x| {
        let differences = read_word(bytes, start + x) ^ read_word(bytes, start + stride + x);
        flag_zero_bytes(differences)
    })
}

/// Builds the mask of a row. `word_at` returns a byte for each of the eight cells from an x on, and
/// bit 0 of each byte becomes that cell's bit in the mask.
#[inline(always)]
fn row_mask(word_at: impl Fn(usize) -> u64) -> u64 {
    let mut mask = 0;
    for x in (0..ROW_BYTES).step_by(8) {
        mask |= gather_low_bits(word_at(x)) << x;
    }
    mask & ROW_BITS
}

/// Reads eight bytes as one word, with the first byte lowest.
fn read_word(bytes: &[u8], start: usize) -> u64 {
    let bytes = &bytes[start..start + 8];
    u64::from_le_bytes(from_fn(|index| bytes[index]))
}

/// Packs bit 0 of each of a word's eight bytes into one byte.
fn gather_low_bits(word: u64) -> u64 {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    // This factor copies bit 0 of byte n to bit 56 + n. No two of the copies that it makes land on
    // the same bit, so nothing carries.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    (word & LOW_BITS).wrapping_mul(GATHER) >> 56
}

/// Returns a word in which bit 0 of a byte is set if that byte of `word` is zero. The other bits
/// have no meaning.
fn flag_zero_bytes(word: u64) -> u64 {
    const LOW_SEVEN_BITS: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    // Adding 127 carries into a byte's top bit unless its low seven bits are all zero.
    let top_bit_if_nonzero = ((word & LOW_SEVEN_BITS) + LOW_SEVEN_BITS) | word;
    // The shift moves the inverted top bit of each byte down to that byte's bit 0.
    !top_bit_if_nonzero >> 7
}
