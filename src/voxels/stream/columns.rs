//! How far each column has got, and which blocks can be let go.

use rustc_hash::FxHashMap;

use crate::voxels::math::ColumnPos;
use crate::voxels::workers::Ticket;
use crate::voxels::world::ChunkMap;

#[derive(Default)]
pub(super) enum BlockStatus {
    #[default]
    Unloaded,
    Loading(Ticket),
    Loaded,
    Failed,
}

#[derive(Default)]
pub(super) struct ColumnStatus {
    pub blocks: BlockStatus,
    pub build: Option<Ticket>,
    /// Whether its meshes have been handed over, and are up to date.
    pub is_meshed: bool,
    /// Whether the world holds its light.
    pub is_lit: bool,
}

impl ColumnStatus {
    pub fn needs_building(&self, wants_light: bool) -> bool {
        !matches!(self.blocks, BlockStatus::Failed)
            && (!self.is_meshed || wants_light && !self.is_lit)
    }

    /// Whether it is done with its own blocks, and those around it.
    fn is_at_rest(&self) -> bool {
        self.is_meshed && !self.is_lit && self.build.is_none()
    }
}

pub(super) type ColumnStatuses = FxHashMap<ColumnPos, ColumnStatus>;

/// Unloads each column around `pos` that nothing needs the blocks of, now that `pos` may not.
pub(super) fn release_around(
    statuses: &mut ColumnStatuses,
    pos: ColumnPos,
    world: &mut ChunkMap,
    is_live: impl Fn(ColumnPos) -> bool,
) {
    for column in pos.three_by_three() {
        let is_at_rest =
            |&near| !is_live(near) && statuses.get(&near).is_some_and(ColumnStatus::is_at_rest);
        if column.three_by_three().iter().all(is_at_rest)
            && let Some(status) = statuses.get_mut(&column)
            && let BlockStatus::Loaded = status.blocks
        {
            status.blocks = BlockStatus::Unloaded;
            world.remove_column(column);
        }
    }
}
