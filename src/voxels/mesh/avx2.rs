//! [`mod@super::classify`] for 32 cells at a time, and unpacking a whole quad at a time.

#![expect(
    unsafe_code,
    reason = "calling a function compiled for AVX2 is sound only where it exists"
)]

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};

use super::classify::{CUBE, Classes, Classified, INSTANCED, OPAQUE, ROW_BITS, RowMasks};
use super::packed_quad::SHADING_MASKS;
use super::padded::{PADDED, PaddedChunk, STRIDES};
use super::shade::{OPAQUE_SAMPLE, SUN_SHIFT};
use super::{PackedQuad, Quad};
use crate::voxels::simd::Avx2;

pub(super) fn classify(_: Avx2, chunk: &PaddedChunk, classes: &Classes, out: &mut Classified) {
    // SAFETY: the first argument proves that the processor has what the function is compiled for.
    unsafe { classify_rows(chunk, classes, out) }
}

pub(super) fn unpack(_: Avx2, quads: &[PackedQuad], out: &mut [Quad]) {
    // SAFETY: as above.
    unsafe { unpack_quads(quads, out) }
}

#[target_feature(enable = "avx2")]
fn classify_rows(chunk: &PaddedChunk, classes: &Classes, out: &mut Classified) {
    // A set of 128 ids is a 16×8 bit matrix: an id's low nibble picks the byte, and its high one
    // the bit. Each class has one for the ids below 128, and one for the rest.
    let [opaque, cube, instanced] = [OPAQUE, CUBE, INSTANCED].map(|class| {
        let has = |id: usize| u8::from(classes.of(id) & class != 0);
        [0, 128]
            .map(|first| table(|low| (0..8).map(|high| has(first + high * 16 + low) << high).sum()))
    });
    let bit_of_high_nibble = table(|high| 1 << (high % 8));
    let nibble = _mm256_set1_epi8(15);

    for (row, masks) in out.rows.iter_mut().enumerate() {
        let mut found = [0; 6];
        for half in [0, 32] {
            let at = row * PADDED + half;
            let ids = load(&chunk.ids[at..]);
            let high = _mm256_and_si256(_mm256_srli_epi16::<4>(ids), nibble);
            let bit = _mm256_shuffle_epi8(bit_of_high_nibble, high);
            // A shuffle gives 0 for an index from 128 up, so each id is found in just one matrix.
            let flipped = _mm256_xor_si256(ids, _mm256_set1_epi8(i8::MIN));
            let outside = |[lower, upper]: [__m256i; 2]| {
                let byte = _mm256_or_si256(
                    _mm256_shuffle_epi8(lower, ids),
                    _mm256_shuffle_epi8(upper, flipped),
                );
                let hit = _mm256_and_si256(byte, bit);
                _mm256_cmpeq_epi8(hit, _mm256_setzero_si256())
            };
            let mask = |bytes| _mm256_movemask_epi8(bytes) as u32;
            let same =
                |axis: usize| mask(_mm256_cmpeq_epi8(ids, load(&chunk.ids[at + STRIDES[axis]..])));
            let see_through = outside(opaque);
            let bits = [
                !mask(see_through),
                !mask(outside(cube)),
                !mask(outside(instanced)),
                same(0),
                same(1),
                same(2),
            ];
            for (found, bits) in found.iter_mut().zip(bits) {
                *found |= u64::from(bits) << half & ROW_BITS;
            }
            let samples = samples(load(&chunk.light[at..]), see_through);
            out.samples[at..at + 32].copy_from_slice(cast_slice(&samples));
        }
        let [opaque, cube, instanced, same_as_next @ ..] = found;
        *masks = RowMasks { opaque, cube, instanced, same_as_next };
    }
}

#[target_feature(enable = "avx2")]
fn samples(light: __m256i, see_through: __m256i) -> [__m256i; 2] {
    let widened = |light, see_through| {
        let light = _mm256_cvtepu8_epi16(light);
        let sun = _mm256_slli_epi16::<{ SUN_SHIFT as i32 }>(_mm256_srli_epi16::<4>(light));
        let both = _mm256_or_si256(sun, _mm256_and_si256(light, _mm256_set1_epi16(15)));
        let opaque = _mm256_set1_epi16(OPAQUE_SAMPLE as i16);
        _mm256_blendv_epi8(opaque, both, _mm256_cvtepi8_epi16(see_through))
    };
    let (light, see_through): ([__m128i; 2], [__m128i; 2]) = (cast(light), cast(see_through));
    [widened(light[0], see_through[0]), widened(light[1], see_through[1])]
}

#[target_feature(enable = "avx2")]
fn unpack_quads(quads: &[PackedQuad], out: &mut [Quad]) {
    let each_vertex =
        |[low, high]: [u32; 2]| _mm256_set1_epi64x(i64::from(high) << 32 | i64::from(low));
    for (quad, out) in quads.iter().zip(out) {
        let (unpacking, shared, shading) = quad.ingredients();
        let sides = _mm256_and_si256(_mm256_set1_epi32(quad.shape as i32), cast(unpacking.sides));
        let shading = _mm256_srlv_epi32(each_vertex(shading), cast(unpacking.shifts));
        let shading = _mm256_and_si256(shading, each_vertex(SHADING_MASKS));
        let placed = _mm256_add_epi32(each_vertex(shared), sides);
        *out = cast(_mm256_or_si256(_mm256_or_si256(placed, shading), cast(unpacking.corners)));
    }
}

/// Sixteen bytes for a shuffle to look up, in both halves of the register.
fn table(entry: impl Fn(usize) -> u8) -> __m256i {
    cast([std::array::from_fn::<u8, 16, _>(entry); 2])
}

#[inline(always)]
fn load(bytes: &[u8]) -> __m256i {
    pod_read_unaligned(&bytes[..32])
}
