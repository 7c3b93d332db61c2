//! Square matrices of bits.

/// Transposes a 64×64 bit matrix by swapping its off-diagonal halves, then quarters, and so on.
#[inline(always)]
pub fn transpose(matrix: &mut [u64; 64]) {
    swap_blocks::<32>(matrix);
    swap_blocks::<16>(matrix);
    swap_blocks::<8>(matrix);
    swap_blocks::<4>(matrix);
    swap_blocks::<2>(matrix);
    swap_blocks::<1>(matrix);
}

#[inline(always)]
fn swap_blocks<const SIZE: usize>(matrix: &mut [u64; 64]) {
    // SIZE ones and SIZE zeros, repeated.
    let low_columns = u64::MAX / ((1 << SIZE) + 1);
    for pair in matrix.chunks_exact_mut(2 * SIZE) {
        let (upper, lower) = pair.split_at_mut(SIZE);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let difference = (*upper >> SIZE ^ *lower) & low_columns;
            *upper ^= difference << SIZE;
            *lower ^= difference;
        }
    }
}
