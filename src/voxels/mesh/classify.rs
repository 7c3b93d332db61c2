//! The only step that touches every cell: it turns bytes into bit masks and summable light.

use super::padded::{CAPACITY, PADDED, PaddedChunk, STRIDES, boxed};
use super::shade::{OPAQUE_SAMPLE, sample};
use crate::voxels::block::{BlockId, BlockRegistry, BlockShape, BlockState, KindId, MeshKind};

pub(super) const ROWS: usize = PADDED * PADDED;
/// The bits of a row's mask that stand for its cells.
pub(super) const ROW_BITS: u64 = (1 << PADDED) - 1;

/// One row of the padded chunk along x; bit n is cell n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RowMasks {
    pub opaque: u64,
    /// Cells that have faces: opaque blocks, and leaves, glass and water too.
    pub cube: u64,
    /// Cells that need more than a plain cube's faces: a model, a shape or a point light.
    pub instanced: u64,
    /// Per axis: cells whose next neighbour along it has the same id.
    pub same_as_next: [u64; 3],
}

/// Bits of [`Classes`], each matching a mask of [`RowMasks`].
pub(super) const OPAQUE: u8 = 1;
pub(super) const CUBE: u8 = 2;
pub(super) const INSTANCED: u8 = 4;
/// Of those, the models and the point lights. It has no mask.
pub(super) const LISTED: u8 = 8;

/// Class bits for each kind.
pub(super) struct Classes(Box<[u8; KindId::LIMIT]>);

impl Classes {
    pub fn new(blocks: &BlockRegistry) -> Self {
        let mut classes = boxed(0);
        // An id that is not defined is an opaque placeholder below 128, and like air from there.
        let placeholders = (0..BlockId::LIMIT as u16).map(KindId);
        for id in placeholders.chain(blocks.kind_ids()) {
            let shape = BlockShape::new(blocks.appearance(id), BlockState::default());
            let mut class = match MeshKind::of(blocks.kind_appearance(id)) {
                MeshKind::Empty => 0,
                MeshKind::Cube if blocks.light_properties(id).is_opaque() => CUBE | OPAQUE,
                MeshKind::Cube => CUBE,
                MeshKind::Boxes => INSTANCED,
                MeshKind::Model => INSTANCED | LISTED,
            };
            if blocks.appearance(id).point_light.is_some() {
                class |= INSTANCED | LISTED;
            }
            if shape.is_turned_cube() {
                class |= INSTANCED;
            }
            classes[usize::from(id.0)] = class;
        }
        Self(classes)
    }

    #[inline(always)]
    pub fn of(&self, kind: usize) -> u8 {
        self.0[kind % KindId::LIMIT]
    }
}

pub(super) struct Classified {
    /// Indexed by `y * PADDED + z`.
    pub rows: Box<[RowMasks; ROWS]>,
    /// Each cell's [`sample`], indexed like the padded chunk.
    pub samples: Box<[u16; CAPACITY]>,
}

impl Default for Classified {
    fn default() -> Self {
        Self { rows: boxed(RowMasks::default()), samples: boxed(0) }
    }
}

/// The 64-bit words that a row of bytes fills.
const WORDS: usize = PADDED.div_ceil(8);

/// Goes by the low byte of each kind, eight cells at a time in ordinary registers.
pub(super) fn classify(chunk: &PaddedChunk, classes: &Classes, out: &mut Classified) {
    for row in 0..ROWS {
        let ids = &chunk.ids[row * PADDED..][..WORDS * 8];
        classify_row(chunk, row, std::array::from_fn(|x| classes.of(ids[x].into())), out);
        out.rows[row].same_as_next = same_as_next(&chunk.ids, row);
    }
}

/// Corrects what going by low bytes got wrong. Only rows that hold a kind from 256 up are redone.
pub(super) fn correct_for_high_ids(chunk: &PaddedChunk, classes: &Classes, out: &mut Classified) {
    let Some(high_ids) = &chunk.high_ids else { return };
    for row in 0..ROWS {
        let start = row * PADDED;
        if high_ids[start..start + PADDED] != [0; PADDED] {
            let class = std::array::from_fn(|x| classes.of(chunk.kind(start + x).0.into()));
            classify_row(chunk, row, class, out);
        }
        for (same, high) in out.rows[row].same_as_next.iter_mut().zip(same_as_next(high_ids, row)) {
            *same &= high;
        }
    }
}

/// Writes a row's samples, and all of its masks but `same_as_next`.
#[inline(always)]
fn classify_row(chunk: &PaddedChunk, row: usize, class: [u8; WORDS * 8], out: &mut Classified) {
    let members = |bit: u8| row_mask(|x| word(&class, x) >> bit.trailing_zeros());
    let masks = &mut out.rows[row];
    (masks.opaque, masks.cube, masks.instanced) =
        (members(OPAQUE), members(CUBE), members(INSTANCED));
    let start = row * PADDED;
    let cells = class.iter().zip(&chunk.light[start..start + PADDED]);
    for (out, (class, &light)) in out.samples[start..].iter_mut().zip(cells) {
        *out = if class & OPAQUE == 0 { sample(light) } else { OPAQUE_SAMPLE };
    }
}

#[inline(always)]
fn same_as_next(bytes: &[u8; CAPACITY], row: usize) -> [u64; 3] {
    let start = row * PADDED;
    STRIDES.map(|stride| {
        row_mask(|x| zero_bytes(word(bytes, start + x) ^ word(bytes, start + stride + x)))
    })
}

/// A bit for each cell: bit 0 of its byte in the word that `word_at` gives from an x onwards.
#[inline(always)]
fn row_mask(word_at: impl Fn(usize) -> u64) -> u64 {
    let mut mask = 0;
    for x in (0..WORDS * 8).step_by(8) {
        mask |= low_bit_of_each_byte(word_at(x)) << x;
    }
    mask & ROW_BITS
}

fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(std::array::from_fn(|i| bytes[at..at + 8][i]))
}

/// The multiplication slides bit 0 of byte n to bit 56 + n, and no two partial products collide.
fn low_bit_of_each_byte(word: u64) -> u64 {
    (word & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// Sets bit 0 of each byte that is zero: adding 127 carries into the top bit of any other.
fn zero_bytes(word: u64) -> u64 {
    const LOW_SEVEN: u64 = 0x7f7f_7f7f_7f7f_7f7f;
    !(((word & LOW_SEVEN) + LOW_SEVEN) | word) >> 7
}
