//! The progress of each column, and the unloading of blocks that are no longer needed.

use rustc_hash::FxHashMap;

use super::plan::{Plan, is_live};
use crate::voxels::math::ColumnPos;
use crate::voxels::workers::Ticket;
use crate::voxels::world::ChunkMap;

#[derive(Default)]
pub(super) enum BlockStatus {
    #[default]
    Unloaded,
    Loading(Ticket),
    Loaded,
    /// A job for the column failed, and it is not tried again.
    Failed,
}

#[derive(Default)]
pub(super) struct ColumnStatus {
    pub blocks: BlockStatus,
    /// The ticket of the job that is lighting or meshing the column, if there is one.
    pub build: Option<Ticket>,
    /// This flag is set while the meshes that were last shown for the column are up to date.
    pub is_meshed: bool,
    /// This flag is set while the world holds the column's light.
    pub is_lit: bool,
}

impl ColumnStatus {
    pub fn needs_building(&self, needs_light: bool) -> bool {
        let has_failed = matches!(self.blocks, BlockStatus::Failed);
        !has_failed && (!self.is_meshed || (needs_light && !self.is_lit))
    }

    /// Cancels any build that is under way, and notes that the column has no current meshes.
    pub fn invalidate_meshes(&mut self) {
        self.build = None;
        self.is_meshed = false;
    }

    /// Returns whether the column has no more use for its own blocks, or for those around it.
    fn is_idle(&self) -> bool {
        self.is_meshed && !self.is_lit && self.build.is_none()
    }
}

pub(super) type ColumnStatuses = FxHashMap<ColumnPos, ColumnStatus>;

/// Unloads the blocks of each of the nine columns around `centre` that no column needs any longer.
/// Call it whenever `centre` may have stopped needing them.
pub(super) fn unload_unneeded_around(
    statuses: &mut ColumnStatuses,
    centre: ColumnPos,
    world: &mut ChunkMap,
    plan: Option<Plan>,
) {
    for pos in centre.three_by_three() {
        // A column's blocks are used by that column itself and by each of its eight neighbours.
        let is_done_with_blocks =
            |user| !is_live(plan, user) && statuses.get(&user).is_some_and(ColumnStatus::is_idle);
        if pos.three_by_three().into_iter().all(is_done_with_blocks)
            && let Some(status) = statuses.get_mut(&pos)
            && let BlockStatus::Loaded = status.blocks
        {
            status.blocks = BlockStatus::Unloaded;
            world.remove_column(pos);
        }
    }
}
