//! Seeded random numbers. A sound depends on the order of its draws, so reordering them changes it.

use fastrand::Rng;

/// Returns a generator that is seeded by a sound's name, so that changing one sound changes no
/// other.
pub fn rng_for(name: &str) -> Rng {
    // The seed is a simple multiplicative hash of the name.
    let mut seed = 0_u64;
    for byte in name.bytes() {
        seed = seed.wrapping_mul(131) ^ u64::from(byte);
    }
    Rng::with_seed(seed)
}

/// Draws a number evenly from between `low` and `high`.
pub fn uniform(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * rng.f64()
}

/// Draws a number that differs from `value` by at most this `share` of it.
pub fn roughly(rng: &mut Rng, value: f64, share: f64) -> f64 {
    value * uniform(rng, 1.0 - share, 1.0 + share)
}

/// Draws one sample of white noise, from −1 to 1. Values near 0 are the most likely.
pub fn noise_sample(rng: &mut Rng) -> f64 {
    rng.f64() - rng.f64()
}
