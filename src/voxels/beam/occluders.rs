//! The opaque cells of every chunk that is shown, at several levels of detail.

use std::cell::OnceCell;

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use super::OpaqueCells;
use super::pillar::Pillar;
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ChunkPos, ColumnPos};

/// The distance from the eye, in blocks, up to which each level of detail is used. At level n, a
/// pillar is 2ⁿ blocks wide.
pub(super) const DETAIL_ENDS: [f32; 4] = [32.0, 128.0, 512.0, f32::INFINITY];
/// The distance, in blocks, that the eye moves between two searches for pillars to free.
const TRIM_INTERVAL: f64 = CHUNK_SIZE as f64;
/// A sweep measures distance along one axis, so on a diagonal it uses a level of detail up to √2
/// times as far away. This is that factor, rounded up.
const DIAGONAL_FACTOR: f64 = 1.5;

/// The opaque cells of the whole shown world.
#[derive(Default)]
pub struct Occluders {
    pub(super) columns: FxHashMap<ColumnPos, Box<ColumnOccluders>>,
    last_trimmed_at: DVec3,
}

impl Occluders {
    /// Sets the opaque cells of a chunk. `has_holes` says whether any of the chunk's opaque faces
    /// has a texture that can be seen through.
    pub fn insert(&mut self, pos: ChunkPos, cells: Option<Box<OpaqueCells>>, has_holes: bool) {
        let Some(level) = pos.level() else { return };
        let column = self.columns.entry(pos.column()).or_default();
        column.chunks[level] = cells;
        column.has_holes[level] = has_holes;
        // The column's cached pillars are now out of date, so they are dropped.
        column.pillars = Default::default();
    }

    pub fn remove(&mut self, pos: ColumnPos) {
        self.columns.remove(&pos);
    }

    /// Frees the pillars of each level of detail that the eye is now too far away to need.
    pub fn trim(&mut self, eye: DVec3) {
        if (eye - self.last_trimmed_at).xz().norm() < TRIM_INTERVAL {
            return;
        }
        self.last_trimmed_at = eye;
        for (pos, column) in &mut self.columns {
            for (pillars, detail_end) in column.pillars.iter_mut().zip(DETAIL_ENDS) {
                if pos.distance_to(eye) > DIAGONAL_FACTOR * f64::from(detail_end) + TRIM_INTERVAL {
                    pillars.take();
                }
            }
        }
    }
}

#[derive(Default)]
pub(super) struct ColumnOccluders {
    chunks: [Option<Box<OpaqueCells>>; COLUMN_CHUNKS],
    has_holes: [bool; COLUMN_CHUNKS],
    /// The pillars at each level of detail. They are built when a beam first needs them.
    pillars: [OnceCell<Box<[Pillar]>>; DETAIL_ENDS.len()],
}

impl ColumnOccluders {
    /// Returns the column's pillars at one level of detail, with x varying fastest.
    pub fn pillars(&self, detail: usize) -> &[Pillar] {
        self.pillars[detail].get_or_init(|| self.build_pillars(detail))
    }

    fn build_pillars(&self, detail: usize) -> Box<[Pillar]> {
        let count = (CHUNK_SIZE >> detail).pow(2);
        // A ray can pass through a hole in a texture, so such a column cannot be relied on.
        if self.has_holes.contains(&true) {
            return vec![Pillar::UNTRUSTED; count].into();
        }
        let mut pillars = vec![Pillar::AIR; count];
        for (level, cells) in self.chunks.iter().enumerate() {
            let Some(cells) = cells else { continue };
            for (pillar, heights) in pillars.iter_mut().zip(cells.opaque_heights(1 << detail)) {
                pillar.add_chunk(level, heights);
            }
        }
        pillars.into()
    }
}
