//! The opaque cells of every chunk that is shown, at several levels of detail.

use std::cell::OnceCell;

use nalgebra_glm::DVec3;
use rustc_hash::FxHashMap;

use super::OpaqueCells;
use super::pillar::Pillar;
use crate::voxels::math::{CHUNK_SIZE, COLUMN_CHUNKS, ChunkPos, ColumnPos};

/// How far from the eye, in blocks, each level of detail is used. A pillar of level n is 2ⁿ across.
pub(super) const DETAIL_ENDS: [f32; 4] = [32.0, 128.0, 512.0, f32::INFINITY];

#[derive(Default)]
pub(super) struct ColumnOccluders {
    chunks: [Option<Box<OpaqueCells>>; COLUMN_CHUNKS],
    has_holes: [bool; COLUMN_CHUNKS],
    /// By level of detail. Each is made when a beam first needs it.
    pillars: [OnceCell<Box<[Pillar]>>; DETAIL_ENDS.len()],
}

#[derive(Default)]
pub struct Occluders {
    pub(super) columns: FxHashMap<ColumnPos, Box<ColumnOccluders>>,
    last_trimmed_at: DVec3,
}

impl Occluders {
    /// `has_holes` is whether any of the chunk's opaque faces can be seen through.
    pub fn insert(&mut self, pos: ChunkPos, cells: Option<Box<OpaqueCells>>, has_holes: bool) {
        let Some(level) = pos.level() else { return };
        let column = self.columns.entry(pos.column()).or_default();
        (column.chunks[level], column.has_holes[level]) = (cells, has_holes);
        column.pillars = Default::default();
    }

    pub fn remove(&mut self, pos: ColumnPos) {
        self.columns.remove(&pos);
    }

    /// Frees the detail that the eye has left behind.
    pub fn trim(&mut self, eye: DVec3) {
        const STEP: f64 = CHUNK_SIZE as f64;
        if (eye - self.last_trimmed_at).xz().norm() < STEP {
            return;
        }
        self.last_trimmed_at = eye;
        for (pos, column) in &mut self.columns {
            for (pillars, end) in column.pillars.iter_mut().zip(DETAIL_ENDS) {
                // Beams measure distance along an axis, so they reach farther on a diagonal.
                if pos.distance_to(eye) > 1.5 * f64::from(end) + STEP {
                    pillars.take();
                }
            }
        }
    }
}

impl ColumnOccluders {
    /// With x varying fastest.
    pub fn pillars(&self, detail: usize) -> &[Pillar] {
        self.pillars[detail].get_or_init(|| {
            let count = (CHUNK_SIZE >> detail).pow(2);
            if self.has_holes.contains(&true) {
                return vec![Pillar::UNTRUSTED; count].into();
            }
            let mut pillars = vec![Pillar::AIR; count];
            for (level, cells) in self.chunks.iter().enumerate() {
                let Some(cells) = cells else { continue };
                for (pillar, heights) in pillars.iter_mut().zip(cells.heights(1 << detail)) {
                    pillar.add_chunk(level, heights);
                }
            }
            pillars.into()
        })
    }
}
