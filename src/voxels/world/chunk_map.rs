//! The loaded part of a world, and the record of what has been edited in it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edit_light::{LitCells, relight};
use super::{BlockGrid, Column, ColumnLight, ColumnLighter, Light, Neighbourhood};
use crate::voxels::block::{Block, BlockRegistry, BlockShape, KindId, LightProperties};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos};

/// The horizontal distance, in blocks, over which an edit has effects. Light can change up to 15
/// blocks away, and a mesh reads one more cell as padding.
const EDIT_REACH: i32 = 16;

/// The loaded columns of a world, with their blocks and their light.
pub struct ChunkMap {
    registry: Arc<BlockRegistry>,
    columns: FxHashMap<ColumnPos, Column>,
    /// The edited chunks of columns that are not loaded. They stay in memory, so that a column can
    /// be loaded again whether or not its edits have been saved yet.
    unloaded_edits: FxHashMap<ChunkPos, Arc<BlockGrid>>,
    /// Every chunk that has ever been edited in this map.
    edited_chunks: FxHashSet<ChunkPos>,
    /// The chunks that [`Self::take_unsaved`] will return.
    unsaved_chunks: FxHashSet<ChunkPos>,
    /// The chunks that [`Self::take_stale_meshes`] will return.
    stale_meshes: FxHashSet<ChunkPos>,
    /// The columns that [`Self::take_edited_columns`] will return.
    newly_edited_columns: FxHashSet<ColumnPos>,
    /// The columns that [`Self::take_outdated_columns`] will return.
    outdated_columns: FxHashSet<ColumnPos>,
}

impl ChunkMap {
    pub fn new(registry: Arc<BlockRegistry>) -> Self {
        Self {
            registry,
            columns: FxHashMap::default(),
            unloaded_edits: FxHashMap::default(),
            edited_chunks: FxHashSet::default(),
            unsaved_chunks: FxHashSet::default(),
            stale_meshes: FxHashSet::default(),
            newly_edited_columns: FxHashSet::default(),
            outdated_columns: FxHashSet::default(),
        }
    }

    /// Builds a map of the given columns, and lights those that have no light yet.
    pub fn of_columns(registry: Arc<BlockRegistry>, columns: Vec<(ColumnPos, Column)>) -> Self {
        let mut map = Self::new(registry);
        map.columns.extend(columns);
        map.light_unlit_columns();
        map
    }

    pub fn registry(&self) -> &Arc<BlockRegistry> {
        &self.registry
    }

    pub fn column(&self, pos: ColumnPos) -> Option<&Column> {
        self.columns.get(&pos)
    }

    pub fn chunk(&self, pos: ChunkPos) -> Option<&Arc<BlockGrid>> {
        let column = self.column(pos.column())?;
        Some(&column.blocks[pos.level()?])
    }

    pub fn column_positions(&self) -> impl Iterator<Item = ColumnPos> {
        self.columns.keys().copied()
    }

    /// Returns a snapshot of a column and the eight around it. No blocks are copied.
    pub fn neighbourhood(&self, centre: ColumnPos) -> Neighbourhood {
        Neighbourhood { columns: centre.three_by_three().map(|pos| self.column(pos).cloned()) }
    }

    /// Adds a column, and restores any edits that were made to it before it was unloaded.
    pub fn insert_column(&mut self, pos: ColumnPos, mut column: Column) {
        for (chunk, grid) in pos.chunks().zip(&mut column.blocks) {
            if let Some(edited) = self.unloaded_edits.remove(&chunk) {
                *grid = edited;
            }
        }
        self.columns.insert(pos, column);
    }

    /// Unloads a column. Its edited chunks are kept.
    pub fn remove_column(&mut self, pos: ColumnPos) {
        let Some(column) = self.columns.remove(&pos) else { return };
        for (chunk, grid) in pos.chunks().zip(column.blocks) {
            if self.edited_chunks.contains(&chunk) {
                self.unloaded_edits.insert(chunk, grid);
            }
        }
    }

    pub fn set_column_light(&mut self, pos: ColumnPos, light: Option<ColumnLight>) {
        if let Some(column) = self.columns.get_mut(&pos) {
            column.light = light;
        }
    }

    /// Lights every column that has no light yet, on this thread, and returns those columns.
    pub fn light_unlit_columns(&mut self) -> Vec<ColumnPos> {
        let mut unlit = Vec::new();
        for (&pos, column) in &self.columns {
            if column.light.is_none() {
                unlit.push(pos);
            }
        }
        let mut lighter = ColumnLighter::default();
        for &pos in &unlit {
            let light = lighter.light(&self.neighbourhood(pos), &self.registry);
            self.set_column_light(pos, Some(light));
        }
        unlit
    }

    /// Returns the block at `pos`, or `None` if its column is not loaded. Above and below the world
    /// there is air.
    pub fn block(&self, pos: BlockPos) -> Option<Block> {
        let column = self.column(pos.column())?;
        let Some(level) = pos.chunk().level() else { return Some(Block::AIR) };
        Some(column.blocks[level].get(pos.local()))
    }

    /// Returns the shape of [`Self::block`].
    pub fn shape(&self, pos: BlockPos) -> Option<BlockShape> {
        let block = self.block(pos)?;
        Some(BlockShape::new(self.registry.appearance(block.kind), block.state))
    }

    /// Returns the kind of [`Self::block`], without reading its state and colour.
    pub fn kind_id(&self, pos: BlockPos) -> Option<KindId> {
        let column = self.column(pos.column())?;
        let Some(level) = pos.chunk().level() else { return Some(KindId::AIR) };
        Some(column.blocks[level].kind(pos.local()))
    }

    /// Returns the light at `pos`, or `None` if its column is not lit. Above and below the world
    /// there is open sky.
    pub fn light(&self, pos: BlockPos) -> Option<Light> {
        let grids = self.column(pos.column())?.light.as_ref()?;
        let Some(level) = pos.chunk().level() else { return Some(Light::SKY) };
        Some(Light(grids[level].get(pos.local())))
    }

    /// Returns whether `pos` is inside the world, and every column that an edit there could affect
    /// is loaded and lit.
    pub fn can_edit(&self, pos: BlockPos) -> bool {
        // The affected square is narrower than a column, so its corners touch all of its columns.
        const CORNERS: [[i32; 3]; 4] = [
            [-EDIT_REACH, 0, -EDIT_REACH],
            [EDIT_REACH, 0, -EDIT_REACH],
            [-EDIT_REACH, 0, EDIT_REACH],
            [EDIT_REACH, 0, EDIT_REACH],
        ];
        let is_lit = |corner| self.light(pos.offset(corner)).is_some();
        pos.is_within_height() && CORNERS.into_iter().all(is_lit)
    }

    /// Changes a block, repairs the light around it, and returns the block that was there. If
    /// [`Self::can_edit`] is false, it changes nothing and returns `None`.
    #[must_use]
    pub fn set_block(&mut self, pos: BlockPos, block: Block) -> Option<Block> {
        let old = self.block(pos)?;
        if !self.can_edit(pos) {
            return None;
        }
        if old != block {
            self.chunk_mut(pos.chunk())?.set(pos.local(), block);
            self.record_edit(pos.chunk());
            self.mark_meshes_stale(pos);
            relight(self, pos);
        }
        Some(old)
    }

    /// Changes any number of blocks in a loaded chunk. Its column and the eight around it lose
    /// their light, because computing the light again is cheaper than repairing it.
    pub fn edit_chunk(&mut self, pos: ChunkPos, edit: impl FnOnce(&mut BlockGrid)) {
        let Some(grid) = self.chunk_mut(pos) else { return };
        edit(grid);
        self.record_edit(pos);
        self.discard_light_around(pos.column());
    }

    /// Replaces a chunk, whether or not it is loaded. Its column and the eight around it lose their
    /// light, and a streamer will light and mesh them again on its worker threads.
    pub fn replace_chunk(&mut self, pos: ChunkPos, grid: Arc<BlockGrid>) {
        let Some(level) = pos.level() else { return };
        if let Some(column) = self.columns.get_mut(&pos.column()) {
            column.blocks[level] = grid;
        } else {
            self.unloaded_edits.insert(pos, grid);
        }
        self.record_edit(pos);
        self.discard_light_around(pos.column());
        self.outdated_columns.extend(pos.column().three_by_three());
    }

    /// Returns the columns whose light and meshes [`Self::replace_chunk`] has made out of date
    /// since the last call.
    pub fn take_outdated_columns(&mut self) -> FxHashSet<ColumnPos> {
        std::mem::take(&mut self.outdated_columns)
    }

    /// Returns the position and a snapshot of each chunk that has been edited since the last call.
    pub fn take_unsaved(&mut self) -> Vec<(ChunkPos, Arc<BlockGrid>)> {
        let mut snapshots = Vec::new();
        for pos in std::mem::take(&mut self.unsaved_chunks) {
            if let Some(grid) = self.edited_chunk(pos) {
                snapshots.push((pos, grid));
            }
        }
        snapshots
    }

    /// Returns the columns that have been edited since the last call.
    pub fn take_edited_columns(&mut self) -> FxHashSet<ColumnPos> {
        std::mem::take(&mut self.newly_edited_columns)
    }

    /// Returns the chunks whose meshes [`Self::set_block`] has made out of date since the last
    /// call, grouped by column.
    pub fn take_stale_meshes(&mut self) -> BTreeMap<ColumnPos, Vec<ChunkPos>> {
        let mut by_column = BTreeMap::<_, Vec<_>>::new();
        for chunk in self.stale_meshes.drain() {
            by_column.entry(chunk.column()).or_default().push(chunk);
        }
        by_column
    }

    /// Returns a snapshot of a chunk if it has ever been edited, whether or not it is loaded.
    pub fn edited_chunk(&self, pos: ChunkPos) -> Option<Arc<BlockGrid>> {
        if !self.edited_chunks.contains(&pos) {
            return None;
        }
        self.chunk(pos).or(self.unloaded_edits.get(&pos)).cloned()
    }

    /// Returns a loaded chunk for editing. The chunk is copied first if a snapshot shares it.
    fn chunk_mut(&mut self, pos: ChunkPos) -> Option<&mut BlockGrid> {
        let column = self.columns.get_mut(&pos.column())?;
        Some(Arc::make_mut(&mut column.blocks[pos.level()?]))
    }

    fn record_edit(&mut self, pos: ChunkPos) {
        self.edited_chunks.insert(pos);
        self.unsaved_chunks.insert(pos);
        self.newly_edited_columns.insert(pos.column());
    }

    fn discard_light_around(&mut self, centre: ColumnPos) {
        for pos in centre.three_by_three() {
            self.set_column_light(pos, None);
        }
    }

    /// Marks every mesh that depends on the cell at `pos`. A cell on the border of a chunk is also
    /// padding to the chunks beside it, including the diagonal ones.
    fn mark_meshes_stale(&mut self, pos: BlockPos) {
        let home = pos.chunk();
        let local = pos.local();
        for x in steps_to_dependent_chunks(local.x) {
            for y in steps_to_dependent_chunks(local.y) {
                for z in steps_to_dependent_chunks(local.z) {
                    let chunk = ChunkPos::new(home.x + x, home.y + y, home.z + z);
                    if chunk.level().is_some() {
                        self.stale_meshes.insert(chunk);
                    }
                }
            }
        }
    }
}

/// Returns the steps along one axis from a cell's own chunk to each chunk whose mesh reads it.
fn steps_to_dependent_chunks(local_coordinate: usize) -> RangeInclusive<i32> {
    let first = if local_coordinate == 0 { -1 } else { 0 };
    let last = if local_coordinate == CHUNK_SIZE - 1 { 1 } else { 0 };
    first..=last
}

impl LitCells for ChunkMap {
    fn light_properties_at(&self, pos: BlockPos) -> Option<LightProperties> {
        self.kind_id(pos).map(|id| self.registry.light_properties(id))
    }

    fn shape_at(&self, pos: BlockPos) -> Option<BlockShape> {
        self.shape(pos)
    }

    fn light_at(&self, pos: BlockPos) -> Option<Light> {
        self.light(pos)
    }

    fn change_light(&mut self, pos: BlockPos, change: impl FnOnce(Light) -> Light) {
        let Some(column) = self.columns.get_mut(&pos.column()) else { return };
        let Some(grids) = &mut column.light else { return };
        let Some(level) = pos.chunk().level() else { return };
        let old = Light(grids[level].get(pos.local()));
        let new = change(old);
        if new != old {
            Arc::make_mut(&mut grids[level]).set(pos.local(), new.0);
            self.mark_meshes_stale(pos);
        }
    }
}

#[cfg(test)]
impl ChunkMap {
    /// Builds and lights the four columns that meet at the origin, from the built-in blocks.
    pub fn around_origin(block_at: impl Fn(BlockPos) -> Block) -> Self {
        Self::around_origin_with(BlockRegistry::built_in(), block_at)
    }

    /// Builds and lights the four columns that meet at the origin, from the blocks of `registry`.
    pub fn around_origin_with(
        registry: Arc<BlockRegistry>,
        block_at: impl Fn(BlockPos) -> Block,
    ) -> Self {
        let fill_chunk = |pos: ChunkPos| {
            let origin = pos.origin();
            BlockGrid::from_fn(|[x, y, z]| block_at(origin.offset([x as i32, y as i32, z as i32])))
        };
        let mut columns = Vec::new();
        for z in [-1, 0] {
            for x in [-1, 0] {
                let pos = ColumnPos::new(x, z);
                let blocks = std::array::from_fn(|level| Arc::new(fill_chunk(pos.chunk(level))));
                columns.push((pos, Column { blocks, light: None }));
            }
        }
        Self::of_columns(registry, columns)
    }
}
