//! Merges faces into runs along `u`, and equal runs into rectangles along `v`.
//!
//! Whether a face merges is close to a coin toss, so neither loop branches on it: each writes its
//! result either way, and the comparison only picks the slot.

use std::hint::select_unpredictable;

use super::faces::{Faces, MAX_FACES};
use super::merge_key::{MergeKey, STOP_U, STOP_V, WIDTH_SHIFT};
use super::plane::{self, NEXT_U, NEXT_V, Place};

/// The rectangles of one facing, with an array for each property.
#[derive(Clone, Copy)]
pub(super) struct Rectangles<'a> {
    /// Where its lowest run starts, and its highest.
    pub places: &'a [Place],
    pub tops: &'a [Place],
    pub lights: &'a [u32],
    /// With the width.
    pub keys: &'a [MergeKey],
}

/// The latest rectangle that starts at some `u`.
#[derive(Clone, Copy, Default)]
struct Growing {
    /// Its key and its light.
    look: u64,
    /// Where the next run must start to join it.
    next: Place,
    index: u32,
}

/// The rectangles take the place of the faces in their arrays.
#[inline(always)]
pub(super) fn merge(faces: &mut Faces) -> Rectangles<'_> {
    let Faces { count, places, lights, keys, scratch: [starts, tops] } = faces;
    let count = *count % MAX_FACES;

    // `starts` is first whether a run starts at each face, and then the first face of each run.
    for index in 1..count {
        let differences = (places[index] ^ (places[index - 1] + NEXT_U))
            | (lights[index] ^ lights[index - 1])
            | (keys[index] ^ keys[index - 1])
            | (keys[index] & STOP_U);
        starts[index] = u32::from(differences != 0);
    }
    starts[count] = 1;
    starts[0] = 0;
    let mut runs = 0;
    for index in 1..count + 1 {
        let is_start = starts[index] as usize;
        starts[runs % MAX_FACES + 1] = index as u32;
        runs += is_start;
    }

    let mut growing = [Growing::default(); 64];
    let mut count = 0;
    for run in 0..runs % MAX_FACES {
        let (face, width) = (starts[run] as usize % MAX_FACES, starts[run + 1] - starts[run]);
        let (place, light, key) = (places[face], lights[face], keys[face] | width << WIDTH_SHIFT);
        let look = u64::from(key) << 32 | u64::from(light);
        let below = &mut growing[plane::coordinates(place)[0] as usize];
        // A run that must not merge asks for a place that nothing has.
        let continues = (look == below.look) & (place | (key & STOP_V) << 16 == below.next);
        let index = select_unpredictable(continues, below.index, count as u32);
        *below = Growing { look, next: place + NEXT_V, index };
        let next = count % MAX_FACES;
        (places[next], lights[next], keys[next]) = (place, light, key);
        tops[index as usize % MAX_FACES] = place;
        count += usize::from(!continues);
    }
    Rectangles {
        places: &places[..count],
        tops: &tops[..count],
        lights: &lights[..count],
        keys: &keys[..count],
    }
}
