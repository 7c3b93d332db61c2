//! The record of which columns are shown, and the updates that change what is shown.

use rustc_hash::FxHashMap;

use super::MeshedChunk;
use crate::voxels::bake::Bake;
use crate::voxels::math::{CHUNK_SIZE, ChunkPos, ColumnPos};
use crate::voxels::world::ColumnSource;

/// A change to what is drawn. All the updates from one call must be applied in the same frame.
pub enum MeshUpdate {
    Show(Box<MeshedChunk>),
    Remove(ColumnPos),
}

struct ChunkBake {
    pos: ChunkPos,
    bake: Bake,
}

/// The columns whose meshes have been sent out as updates.
#[derive(Default)]
pub(super) struct ShownColumns {
    /// Each shown column has an entry, which holds the light that was baked for its chunks.
    bakes: FxHashMap<ColumnPos, Vec<ChunkBake>>,
}

impl ShownColumns {
    pub fn count(&self) -> usize {
        self.bakes.len()
    }

    pub fn contains(&self, pos: ColumnPos) -> bool {
        self.bakes.contains_key(&pos)
    }

    /// Forgets every column, without producing any updates.
    pub fn clear(&mut self) {
        self.bakes.clear();
    }

    /// Shows all the meshes of a column that has just been built.
    pub fn show_column(
        &mut self,
        pos: ColumnPos,
        mut meshes: Vec<MeshedChunk>,
        source: &dyn ColumnSource,
        updates: &mut Vec<MeshUpdate>,
    ) {
        let mut bakes = Vec::new();
        for meshed in &mut meshes {
            if let Some(bake) = meshed.bake.take() {
                bakes.push(ChunkBake { pos: meshed.pos, bake });
            }
        }
        let was_shown = self.bakes.insert(pos, bakes).is_some();
        if was_shown {
            // A chunk that has been emptied has no new mesh, but its old mesh must still go.
            for chunk in pos.chunks() {
                if meshes.iter().all(|meshed| meshed.pos != chunk) {
                    meshes.push(MeshedChunk::empty(chunk));
                }
            }
        }
        push_meshes(pos, meshes, source, updates);
    }

    /// Shows new, unbaked meshes for some chunks of a shown column. They get the column's old baked
    /// light, which serves until a new bake arrives.
    pub fn show_edited_chunks(
        &self,
        pos: ColumnPos,
        mut meshes: Vec<MeshedChunk>,
        source: &dyn ColumnSource,
        updates: &mut Vec<MeshUpdate>,
    ) {
        let Some(old_bakes) = self.bakes.get(&pos) else { return };
        for meshed in &mut meshes {
            if let Some(old) = old_bakes.iter().find(|old| old.pos == meshed.pos) {
                old.bake.apply(&mut meshed.mesh);
            }
        }
        push_meshes(pos, meshes, source, updates);
    }

    /// Stops showing a column, if it is shown.
    pub fn remove(&mut self, pos: ColumnPos, updates: &mut Vec<MeshUpdate>) {
        if self.bakes.remove(&pos).is_some() {
            updates.push(MeshUpdate::Remove(pos));
        }
    }
}

/// Gives meshes the foliage tint of their column, and adds them to `updates`.
fn push_meshes(
    pos: ColumnPos,
    meshes: Vec<MeshedChunk>,
    source: &dyn ColumnSource,
    updates: &mut Vec<MeshUpdate>,
) {
    const WIDTH: i32 = CHUNK_SIZE as i32;
    const CORNERS: [[i32; 2]; 4] = [[0, 0], [WIDTH, 0], [0, WIDTH], [WIDTH, WIDTH]];
    let origin = pos.chunk(0).origin();
    let tint = CORNERS.map(|[x, z]| source.foliage_tint(origin.x + x, origin.z + z));
    for meshed in meshes {
        updates.push(MeshUpdate::Show(Box::new(MeshedChunk { tint, ..meshed })));
    }
}
