//! Helpers that the tests of several modules share.

use fastrand::Rng;

/// Returns a random number generator that is seeded from a position, so that a cell gets the same
/// values whenever it is asked for. Dividing the coordinates first gives lumps of equal cells.
pub fn rng_for_cell([x, y, z]: [i32; 3]) -> Rng {
    // The factors are arbitrary. They only give nearby cells different seeds.
    Rng::with_seed((x * 70_001 + y * 263 + z) as u64)
}

/// Lists every position from `min` to `max`, both included, with x varying fastest.
pub fn positions_between(min: [i32; 3], max: [i32; 3]) -> Vec<[i32; 3]> {
    let mut positions = Vec::new();
    for y in min[1]..=max[1] {
        for z in min[2]..=max[2] {
            for x in min[0]..=max[0] {
                positions.push([x, y, z]);
            }
        }
    }
    positions
}
