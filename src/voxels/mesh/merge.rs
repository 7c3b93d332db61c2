//! The greedy step. It merges faces into *runs* along `u`, and equal runs into rectangles along
//! `v`.
//!
//! Whether a face merges is close to a coin toss, so a branch on it would often be mispredicted.
//! The loops here have no such branch. Each writes its result either way, and the comparison only
//! decides whether the next iteration overwrites that result.
//!
//! Each `% MAX_FACES` changes no value. It only lets the compiler drop a bounds check.

use std::hint::select_unpredictable;

use super::faces::{Faces, MAX_FACES};
use super::merge_key::{MergeKey, STOP_U, STOP_V, WIDTH_SHIFT};
use super::plane::{self, FacePos, NEXT_U, NEXT_V};

/// The rectangles that point in one direction, with a slice for each property.
#[derive(Clone, Copy)]
pub(super) struct Rectangles<'a> {
    /// The position at which each rectangle's lowest run starts.
    pub first_runs: &'a [FacePos],
    /// The position at which each rectangle's highest run starts.
    pub last_runs: &'a [FacePos],
    pub lights: &'a [u32],
    /// Each of these keys includes its rectangle's width.
    pub keys: &'a [MergeKey],
}

/// A rectangle that a run in the next row may still extend.
#[derive(Clone, Copy, Default)]
struct OpenRectangle {
    /// The key and the light are joined so that one comparison tests both.
    key_and_light: u64,
    /// A run must start at this position to extend the rectangle.
    next_run: FacePos,
    index: u32,
}

/// Merges faces, which must be listed row by row. The rectangles overwrite the faces' arrays.
#[inline(always)]
pub(super) fn merge(faces: &mut Faces) -> Rectangles<'_> {
    let run_count = find_runs(faces);
    merge_runs(faces, run_count)
}

/// Writes the index of each run's first face to the first scratch array, followed by the number of
/// faces. Returns the number of runs.
#[inline(always)]
fn find_runs(faces: &mut Faces) -> usize {
    let Faces { count, positions, lights, keys, scratch: [run_starts, _] } = faces;
    let count = *count % MAX_FACES;

    // At first, the array holds 1 for each face that starts a run, and 0 for each other face.
    for index in 1..count {
        // This is 0 only if the face is the next one along `u` from the previous face, has the same
        // light and key, and is allowed to merge along `u`.
        let differences = (positions[index] ^ (positions[index - 1] + NEXT_U))
            | (lights[index] ^ lights[index - 1])
            | (keys[index] ^ keys[index - 1])
            | (keys[index] & STOP_U);
        run_starts[index] = u32::from(differences != 0);
    }
    // A pretend run starts just past the last face, to mark where the last real run ends.
    run_starts[count] = 1;

    // Those flags are then compacted, in place, into a list of indices.
    run_starts[0] = 0;
    let mut run_count = 0;
    for index in 1..count + 1 {
        let starts_run = run_starts[index] as usize;
        run_starts[run_count % MAX_FACES + 1] = index as u32;
        run_count += starts_run;
    }
    run_count
}

/// Stacks the runs that [`find_runs`] found into rectangles.
#[inline(always)]
fn merge_runs(faces: &mut Faces, run_count: usize) -> Rectangles<'_> {
    let Faces { positions, lights, keys, scratch: [run_starts, last_runs], .. } = faces;
    // This array holds the latest rectangle that starts at each `u`. A `u` has six bits, so a
    // length of 64 saves a bounds check.
    let mut open_rectangles = [OpenRectangle::default(); 64];
    let mut count = 0;
    for run in 0..run_count % MAX_FACES {
        let first_face = run_starts[run] as usize % MAX_FACES;
        let width = run_starts[run + 1] - run_starts[run];
        let position = positions[first_face];
        let light = lights[first_face];
        let key = keys[first_face] | (width << WIDTH_SHIFT);
        let key_and_light = (u64::from(key) << 32) | u64::from(light);

        let [u, _, _] = plane::coordinates(position);
        let open = &mut open_rectangles[u as usize];
        // If the run must not merge, its flag moves into a bit that no real position has set.
        let position_to_match = position | ((key & STOP_V) << 16);
        let extends_open =
            (key_and_light == open.key_and_light) & (position_to_match == open.next_run);
        let index = select_unpredictable(extends_open, open.index, count as u32);
        *open = OpenRectangle { key_and_light, next_run: position + NEXT_V, index };

        // The run is always written as a new rectangle. If it has extended an open one instead,
        // `count` does not advance, and the slot is written again by the next run.
        let slot = count % MAX_FACES;
        positions[slot] = position;
        lights[slot] = light;
        keys[slot] = key;
        last_runs[index as usize % MAX_FACES] = position;
        count += usize::from(!extends_open);
    }
    Rectangles {
        first_runs: &positions[..count],
        last_runs: &last_runs[..count],
        lights: &lights[..count],
        keys: &keys[..count],
    }
}
