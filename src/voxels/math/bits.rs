//! Helpers for 64-bit masks.

/// Lists the positions of the bits that are set in `mask`, from the lowest up.
#[inline(always)]
pub fn set_bits(mask: u64) -> impl Iterator<Item = usize> {
    SetBits { remaining: mask }
}

struct SetBits {
    remaining: u64,
}

impl Iterator for SetBits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.remaining == 0 {
            return None;
        }
        let position = self.remaining.trailing_zeros() as usize;
        // Subtracting 1 borrows from the lowest set bit, so this clears that bit.
        self.remaining &= self.remaining - 1;
        Some(position)
    }
}

/// Transposes a 64×64 matrix of bits, so that bit `i` of row `j` becomes bit `j` of row `i`.
///
/// The first step swaps the two 32×32 blocks that are off the diagonal. Each later step does the
/// same within every block of the step before it.
#[inline(always)]
pub fn transpose(matrix: &mut [u64; 64]) {
    swap_blocks::<32>(matrix);
    swap_blocks::<16>(matrix);
    swap_blocks::<8>(matrix);
    swap_blocks::<4>(matrix);
    swap_blocks::<2>(matrix);
    swap_blocks::<1>(matrix);
}

/// Swaps the two off-diagonal blocks of `SIZE`×`SIZE` bits in every square of twice that size.
#[inline(always)]
fn swap_blocks<const SIZE: usize>(matrix: &mut [u64; 64]) {
    // This quotient is `SIZE` ones and `SIZE` zeros, repeated. For a size of 4 it is 0x0f0f…0f.
    let low_columns = u64::MAX / ((1 << SIZE) + 1);
    for rows in matrix.chunks_exact_mut(2 * SIZE) {
        let (upper_rows, lower_rows) = rows.split_at_mut(SIZE);
        for (upper, lower) in upper_rows.iter_mut().zip(lower_rows) {
            // Flipping the bits in which two blocks differ, in both blocks, swaps the blocks.
            let difference = ((*upper >> SIZE) ^ *lower) & low_columns;
            *upper ^= difference << SIZE;
            *lower ^= difference;
        }
    }
}
