//! AVX2 versions of two steps: classifying 32 cells at a time, and unpacking a quad in one vector.
//!
//! They give the same results as [`mod@super::classify`] and [`PackedQuad::unpack`].

#![expect(
    unsafe_code,
    reason = "calling a function compiled for AVX2 is sound only where it exists"
)]

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::classify::{CUBE, Classified, KindClasses, OPAQUE, ROW_BITS, RowMasks, SPECIAL};
use super::packed_quad::{SHADING_MASKS, VertexWords};
use super::padded::{PADDED, PaddedChunk, STRIDES};
use super::shade::{OPAQUE_SAMPLE, SUN_SHIFT};
use super::{PackedQuad, Quad};
use crate::voxels::simd::Avx2;

/// The number of cells in one vector. Two vectors cover a padded row.
const VECTOR_CELLS: usize = 32;

pub(super) fn classify(_: Avx2, chunk: &PaddedChunk, classes: &KindClasses, out: &mut Classified) {
    // SAFETY: The `Avx2` token proves that the processor has what the function is compiled for.
    unsafe { classify_rows(chunk, classes, out) }
}

pub(super) fn unpack(_: Avx2, quads: &[PackedQuad], out: &mut [Quad]) {
    // SAFETY: The `Avx2` token proves that the processor has what the function is compiled for.
    unsafe { unpack_quads(quads, out) }
}

/// A set of one-byte ids, in a form that byte shuffles can search.
///
/// Each field is a table of sixteen bytes that covers 128 ids. The low four bits of an id pick the
/// byte, and its next three bits pick the bit within that byte.
#[derive(Clone, Copy)]
struct IdSet {
    below_128: __m256i,
    from_128: __m256i,
}

impl IdSet {
    fn of_class(classes: &KindClasses, class: u8) -> Self {
        let mut tables = [[0; 16]; 2];
        for id in 0..256 {
            let is_member = classes.of(id) & class != 0;
            let table = id / 128;
            let byte = id % 16;
            let bit = id / 16 % 8;
            tables[table][byte] |= u8::from(is_member) << bit;
        }
        Self { below_128: shuffle_table(tables[0]), from_128: shuffle_table(tables[1]) }
    }

    /// Returns a byte of all ones for each id that is not in the set, and 0 for each id that is.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn excludes(self, ids: __m256i) -> __m256i {
        // This table maps an id's high four bits to the bit that stands for the id in its byte.
        const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        // There is no shift for single bytes, so the mask removes the bits of the byte above.
        let high_nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(ids), _mm256_set1_epi8(15));
        let bits = _mm256_shuffle_epi8(shuffle_table(BITS), high_nibbles);
        // A shuffle gives 0 for an index whose top bit is set. So flipping that bit for the second
        // table means that each id is looked up in exactly one of the two.
        let flipped_ids = _mm256_xor_si256(ids, _mm256_set1_epi8(i8::MIN));
        let bytes = _mm256_or_si256(
            _mm256_shuffle_epi8(self.below_128, ids),
            _mm256_shuffle_epi8(self.from_128, flipped_ids),
        );
        _mm256_cmpeq_epi8(_mm256_and_si256(bytes, bits), _mm256_setzero_si256())
    }
}

#[target_feature(enable = "avx2")]
fn classify_rows(chunk: &PaddedChunk, classes: &KindClasses, out: &mut Classified) {
    let opaque_ids = IdSet::of_class(classes, OPAQUE);
    let cube_ids = IdSet::of_class(classes, CUBE);
    let special_ids = IdSet::of_class(classes, SPECIAL);
    for (row, row_masks) in out.rows.iter_mut().enumerate() {
        let mut masks = RowMasks::default();
        for first_x in [0, VECTOR_CELLS] {
            // The second vector runs past the end of the row, so its extra bits are masked off.
            let in_row = |bits: u32| (u64::from(bits) << first_x) & ROW_BITS;
            let start = row * PADDED + first_x;
            let ids = load(&chunk.ids[start..]);
            let see_through = opaque_ids.excludes(ids);
            masks.opaque |= in_row(!bit_per_byte(see_through));
            masks.cube |= in_row(!bit_per_byte(cube_ids.excludes(ids)));
            masks.special |= in_row(!bit_per_byte(special_ids.excludes(ids)));
            for (same_as_next, stride) in masks.same_as_next.iter_mut().zip(STRIDES) {
                let next_ids = load(&chunk.ids[start + stride..]);
                *same_as_next |= in_row(bit_per_byte(_mm256_cmpeq_epi8(ids, next_ids)));
            }

            // A sample takes two bytes, so each half of the cells fills a whole vector.
            let light: [__m128i; 2] = cast(load(&chunk.light[start..]));
            let see_through: [__m128i; 2] = cast(see_through);
            let samples = [samples(light[0], see_through[0]), samples(light[1], see_through[1])];
            out.samples[start..start + VECTOR_CELLS].copy_from_slice(cast_slice(&samples));
        }
        *row_masks = masks;
    }
}

/// Returns the samples of sixteen cells, in the layout that [`super::shade`] describes.
#[inline]
#[target_feature(enable = "avx2")]
fn samples(light: __m128i, see_through: __m128i) -> __m256i {
    let light = _mm256_cvtepu8_epi16(light);
    // A light byte has sunlight in its high four bits, and block light in its low four.
    let sun = _mm256_slli_epi16::<{ SUN_SHIFT as i32 }>(_mm256_srli_epi16::<4>(light));
    let block_light = _mm256_and_si256(light, _mm256_set1_epi16(15));
    let lit_samples = _mm256_or_si256(sun, block_light);
    let opaque_samples = _mm256_set1_epi16(OPAQUE_SAMPLE as i16);
    // The blend picks the lit sample for a see-through cell, and the opaque one for any other.
    _mm256_blendv_epi8(opaque_samples, lit_samples, _mm256_cvtepi8_epi16(see_through))
}

#[target_feature(enable = "avx2")]
fn unpack_quads(quads: &[PackedQuad], out: &mut [Quad]) {
    let shading_masks = for_each_vertex(SHADING_MASKS);
    for (quad, out) in quads.iter().zip(out) {
        let unpacking = quad.unpacking();
        // Each vertex's mask picks the parts of the quad's size that lead to that vertex's corner.
        let size = _mm256_set1_epi32(quad.details as i32);
        let offsets = _mm256_and_si256(size, cast(unpacking.size_masks));
        let placed = _mm256_add_epi32(for_each_vertex(quad.shared_words()), offsets);

        // Each vertex shifts its own share of the shading into place, and masks off the rest.
        let all_shading = for_each_vertex(quad.shading_words());
        let shading = _mm256_srlv_epi32(all_shading, cast(unpacking.shading_shifts));
        let shaded = _mm256_or_si256(placed, _mm256_and_si256(shading, shading_masks));
        *out = cast(_mm256_or_si256(shaded, cast(unpacking.corner_numbers)));
    }
}

/// Repeats the two words of a vertex four times, to fill a vector.
#[inline]
#[target_feature(enable = "avx2")]
fn for_each_vertex(words: VertexWords) -> __m256i {
    _mm256_set1_epi64x((i64::from(words[1]) << 32) | i64::from(words[0]))
}

/// Gathers the top bit of each of the 32 bytes.
#[inline]
#[target_feature(enable = "avx2")]
fn bit_per_byte(bytes: __m256i) -> u32 {
    _mm256_movemask_epi8(bytes) as u32
}

/// Copies a table into both halves of a vector, because a shuffle works within each half.
#[inline(always)]
fn shuffle_table(entries: [u8; 16]) -> __m256i {
    cast([entries; 2])
}

#[inline(always)]
fn load(bytes: &[u8]) -> __m256i {
    pod_read_unaligned(&bytes[..VECTOR_CELLS])
}
