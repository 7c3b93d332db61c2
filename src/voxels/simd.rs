//! Support for AVX2, which not every x86-64 processor has.

#![expect(
    unsafe_code,
    reason = "calling a function compiled for AVX2 is sound only where it exists"
)]

use std::arch::x86_64::*;

use bytemuck::cast;

/// A token that proves that this processor has AVX2, BMI1, BMI2 and POPCNT.
#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    /// Returns the token if this processor has all of those instructions.
    pub fn detect() -> Option<Self> {
        let has_bit_instructions = is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        if is_x86_feature_detected!("avx2") && has_bit_instructions { Some(Self(())) } else { None }
    }

    /// Calls `work`. The compiler may use AVX2 in all the code that is inlined into `work`, so the
    /// functions that it calls should be marked `#[inline(always)]`.
    #[inline(always)]
    pub fn run(self, work: impl FnOnce()) {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn run_with_avx2(work: impl FnOnce()) {
            work();
        }
        // SAFETY: `self` proves that the processor has what the function is compiled for.
        unsafe { run_with_avx2(work) }
    }

    /// Returns the entry of `table` for each index, or `None` if any index is 64 or more.
    ///
    /// A byte shuffle looks up sixteen indices at once, but only in a table of sixteen entries. So
    /// the first 64 entries are searched in four parts, and the results are combined.
    #[inline(always)]
    pub fn look_up(self, table: &[u8; 256], indices: [u8; 16]) -> Option<[u8; 16]> {
        let (parts, _) = table[..64].as_chunks::<16>();
        // SAFETY: `self` proves that the processor has these instructions.
        unsafe {
            let indices = cast(indices);
            let mut found = _mm_setzero_si128();
            for (part, &entries) in parts.iter().enumerate() {
                // A shuffle reads the low four bits of an index, and gives 0 if the top bit is set.
                // Adding 0x70, with saturation, keeps the indices 0 to 15 below 0x80. So it sets
                // the top bit of exactly those indices that are outside this part.
                let in_part = _mm_sub_epi8(indices, _mm_set1_epi8(16 * part as i8));
                let in_part = _mm_adds_epu8(in_part, _mm_set1_epi8(0x70));
                found = _mm_or_si128(found, _mm_shuffle_epi8(cast(entries), in_part));
            }
            // The test gives 1 if no index has a bit set outside the low six.
            let are_all_below_64 = _mm_testz_si128(indices, _mm_set1_epi8(!63)) == 1;
            are_all_below_64.then_some(cast(found))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_look_up_is_right_or_is_refused() {
        let Some(avx2) = Avx2::detect() else { return };
        let table = std::array::from_fn(|index| 255 - index as u8);
        for index in 0..=255 {
            let mut indices = [7; 16];
            indices[usize::from(index % 16)] = index;
            let entries = indices.map(|index| 255 - index);
            let expected = if index < 64 { Some(entries) } else { None };
            assert_eq!(avx2.look_up(&table, indices), expected);
        }
    }
}
