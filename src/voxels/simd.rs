//! Running code with wider vectors than every processor of its kind has.

#![expect(
    unsafe_code,
    reason = "calling a function compiled for AVX2 is sound only where it exists"
)]

use std::arch::x86_64::*;

use bytemuck::cast;

/// Proof that this processor has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let has_bit_instructions = is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        (is_x86_feature_detected!("avx2") && has_bit_instructions).then_some(Self(()))
    }

    /// Whatever is inlined into `work` is compiled with the wider instructions.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn widened(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has what the function is compiled for.
        unsafe { widened(work) }
    }

    /// The entry of `table` for each index; `None` unless all are below 64.
    #[inline(always)]
    pub fn look_up(self, table: &[u8; 256], indices: [u8; 16]) -> Option<[u8; 16]> {
        // SAFETY: as above.
        unsafe {
            let (indices, mut found) = (cast(indices), _mm_setzero_si128());
            for (part, &entries) in table[..64].as_chunks::<16>().0.iter().enumerate() {
                // A shuffle gives 0 for an index from 128 up, as all outside this part then are.
                let within = _mm_sub_epi8(indices, _mm_set1_epi8(16 * part as i8));
                let within = _mm_adds_epu8(within, _mm_set1_epi8(0x70));
                found = _mm_or_si128(found, _mm_shuffle_epi8(cast(entries), within));
            }
            (_mm_testz_si128(indices, _mm_set1_epi8(!63)) == 1).then_some(cast(found))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_look_up_is_right_or_is_refused() {
        let table = std::array::from_fn(|index| 255 - index as u8);
        for index in 0..=255 {
            let mut indices = [7; 16];
            indices[usize::from(index % 16)] = index;
            let expected = (index < 64).then(|| indices.map(|index| 255 - index));
            assert!(Avx2::detect().is_none_or(|avx2| avx2.look_up(&table, indices) == expected));
        }
    }
}
