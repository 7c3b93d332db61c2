//! The only step that touches every cell: it turns bytes into bit masks and summable light.

use super::padded::{CAPACITY, PADDED, PaddedChunk, STRIDES, boxed};
use super::shade::{OPAQUE_SAMPLE, sample};
use crate::voxels::block::{BlockId, Blocks, RenderType};

pub(super) const ROWS: usize = PADDED * PADDED;
/// The bits of a row's mask that stand for its cells.
pub(super) const ROW_BITS: u64 = (1 << PADDED) - 1;

/// One row of the padded chunk along x; bit n is cell n.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct RowMasks {
    pub opaque: u64,
    /// Cells that have faces: opaque blocks, and leaves, glass and water too.
    pub cube: u64,
    pub instanced: u64,
    /// Per axis: cells whose next neighbour along it has the same id.
    pub same_as_next: [u64; 3],
}

/// Bits of [`Classes`], each matching a mask of [`RowMasks`].
pub(super) const OPAQUE: u8 = 1;
pub(super) const CUBE: u8 = 2;
pub(super) const INSTANCED: u8 = 4;

/// Class bits for each id. An id past the limit is in no class, like air.
pub(super) struct Classes(pub [u8; 256]);

impl Classes {
    pub fn new(blocks: &Blocks) -> Self {
        let mut classes = [0; 256];
        for (id, class) in (0..).map(BlockId).zip(&mut classes).take(BlockId::LIMIT) {
            let optics = blocks.optics(id);
            let is_instanced =
                optics.render == RenderType::Model || blocks.get(id).point_light.is_some();
            *class = u8::from(optics.is_opaque()) * OPAQUE
                + u8::from(!optics.is_open()) * CUBE
                + u8::from(is_instanced) * INSTANCED;
        }
        Self(classes)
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

/// Eight cells at a time in ordinary registers.
pub(super) fn classify(chunk: &PaddedChunk, classes: &Classes, out: &mut Classified) {
    const WORDS: usize = PADDED.div_ceil(8);
    for (row, masks) in out.rows.iter_mut().enumerate() {
        let start = row * PADDED;
        let ids = &chunk.ids[start..start + WORDS * 8];
        let class: [u8; WORDS * 8] = std::array::from_fn(|x| classes.0[usize::from(ids[x])]);
        let collect = |word_at: &dyn Fn(usize) -> u64| {
            (0..WORDS).fold(0, |mask, i| mask | low_bit_of_each_byte(word_at(i * 8)) << (i * 8))
                & ROW_BITS
        };
        let members = |bit: u8| collect(&|x| word(&class, x) >> bit.trailing_zeros());
        let same = |stride| {
            collect(&|x| zero_bytes(word(ids, x) ^ word(&chunk.ids[..], start + stride + x)))
        };
        *masks = RowMasks {
            opaque: members(OPAQUE),
            cube: members(CUBE),
            instanced: members(INSTANCED),
            same_as_next: STRIDES.map(same),
        };
        let cells = class.iter().zip(&chunk.light[start..start + PADDED]);
        for (out, (class, &light)) in out.samples[start..].iter_mut().zip(cells) {
            *out = if class & OPAQUE == 0 { sample(light) } else { OPAQUE_SAMPLE };
        }
    }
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
