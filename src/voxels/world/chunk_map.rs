//! The loaded part of a world.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::edit_light::{LitCells, relight};
use super::{BlockGrid, Column, ColumnLight, ColumnLighter, Light, Neighbourhood};
use crate::voxels::block::{Block, BlockRegistry, BlockShape, KindId, LightProperties};
use crate::voxels::math::{BlockPos, CHUNK_SIZE, ChunkPos, ColumnPos};

/// How far sideways an edit can change light, plus the cell of padding that a mesh reads.
const EDIT_REACH: i32 = 16;

pub struct ChunkMap {
    registry: Arc<BlockRegistry>,
    columns: FxHashMap<ColumnPos, Column>,
    /// Edited chunks of unloaded columns. Keeping them means that a reload never races a save.
    parked: FxHashMap<ChunkPos, Arc<BlockGrid>>,
    edited: FxHashSet<ChunkPos>,
    unsaved: FxHashSet<ChunkPos>,
    stale_meshes: FxHashSet<ChunkPos>,
    newly_edited: FxHashSet<ColumnPos>,
    /// Columns whose light and meshes a replaced chunk has outdated.
    outdated: FxHashSet<ColumnPos>,
}

impl ChunkMap {
    pub fn new(registry: Arc<BlockRegistry>) -> Self {
        Self {
            registry,
            columns: FxHashMap::default(),
            parked: FxHashMap::default(),
            edited: FxHashSet::default(),
            unsaved: FxHashSet::default(),
            stale_meshes: FxHashSet::default(),
            newly_edited: FxHashSet::default(),
            outdated: FxHashSet::default(),
        }
    }

    /// A world of just these columns. Those that have no light are lit now.
    pub fn of_columns(blocks: Arc<BlockRegistry>, columns: Vec<(ColumnPos, Column)>) -> Self {
        let mut world = Self::new(blocks);
        world.columns.extend(columns);
        world.light_unlit_columns();
        world
    }

    pub fn registry(&self) -> &Arc<BlockRegistry> {
        &self.registry
    }

    pub fn column(&self, pos: ColumnPos) -> Option<&Column> {
        self.columns.get(&pos)
    }

    pub fn chunk(&self, pos: ChunkPos) -> Option<&Arc<BlockGrid>> {
        Some(&self.column(pos.column())?.blocks[pos.level()?])
    }

    pub fn column_positions(&self) -> impl Iterator<Item = ColumnPos> {
        self.columns.keys().copied()
    }

    pub fn neighbourhood(&self, centre: ColumnPos) -> Neighbourhood {
        Neighbourhood(centre.three_by_three().map(|pos| self.column(pos).cloned()))
    }

    /// Adds a column. Edits made to it before it was unloaded come back with it.
    pub fn insert_column(&mut self, pos: ColumnPos, mut column: Column) {
        for (chunk, grid) in pos.chunks().zip(&mut column.blocks) {
            if let Some(edited) = self.parked.remove(&chunk) {
                *grid = edited;
            }
        }
        self.columns.insert(pos, column);
    }

    pub fn remove_column(&mut self, pos: ColumnPos) {
        if let Some(column) = self.columns.remove(&pos) {
            let chunks = pos.chunks().zip(column.blocks);
            self.parked.extend(chunks.filter(|(chunk, _)| self.edited.contains(chunk)));
        }
    }

    pub fn set_column_light(&mut self, pos: ColumnPos, light: Option<ColumnLight>) {
        if let Some(column) = self.columns.get_mut(&pos) {
            column.light = light;
        }
    }

    /// Lights, on this thread, every column that has no light yet, and returns which those were.
    pub fn light_unlit_columns(&mut self) -> Vec<ColumnPos> {
        let unlit = self.columns.iter().filter(|(_, column)| column.light.is_none());
        let unlit: Vec<_> = unlit.map(|(&pos, _)| pos).collect();
        let mut lighter = ColumnLighter::default();
        for &pos in &unlit {
            self.set_column_light(
                pos,
                Some(lighter.light(&self.neighbourhood(pos), &self.registry)),
            );
        }
        unlit
    }

    /// `None` where the column is not loaded; air above and below the world.
    pub fn block(&self, pos: BlockPos) -> Option<Block> {
        let column = self.column(pos.column())?;
        Some(pos.chunk().level().map_or(Block::AIR, |level| column.blocks[level].get(pos.local())))
    }

    /// The shape of [`Self::block`].
    pub fn shape(&self, pos: BlockPos) -> Option<BlockShape> {
        self.block(pos)
            .map(|block| BlockShape::new(self.registry.appearance(block.kind), block.state))
    }

    /// Returns the kind of [`Self::block`], without reading its state and colour.
    pub fn kind_id(&self, pos: BlockPos) -> Option<KindId> {
        let grids = &self.column(pos.column())?.blocks;
        Some(pos.chunk().level().map_or(KindId::AIR, |level| grids[level].kind(pos.local())))
    }

    /// `None` where the column is not lit; open sky above and below the world.
    pub fn light(&self, pos: BlockPos) -> Option<Light> {
        let grids = self.column(pos.column())?.light.as_ref()?;
        Some(pos.chunk().level().map_or(Light::SKY, |level| Light(grids[level].get(pos.local()))))
    }

    /// Whether `pos` is inside the world, with everything that its light could touch loaded and lit.
    pub fn can_edit(&self, pos: BlockPos) -> bool {
        let is_lit = |[x, z]: [i32; 2]| {
            self.light(pos.offset([x * EDIT_REACH, 0, z * EDIT_REACH])).is_some()
        };
        pos.is_within_height() && [[-1, -1], [1, -1], [-1, 1], [1, 1]].into_iter().all(is_lit)
    }

    /// Changes a block and the light around it, and returns the block that was there.
    /// Does nothing, and returns `None`, unless [`Self::can_edit`].
    #[must_use]
    pub fn set_block(&mut self, pos: BlockPos, block: Block) -> Option<Block> {
        let old = self.block(pos).filter(|_| self.can_edit(pos))?;
        if old != block {
            let chunk = pos.chunk();
            let grid = &mut self.columns.get_mut(&chunk.column())?.blocks[chunk.level()?];
            Arc::make_mut(grid).set(pos.local(), block);
            self.note_edit(chunk);
            self.mark_meshes_stale(pos);
            relight(self, pos);
        }
        Some(old)
    }

    /// Changes any number of blocks of a loaded chunk. Its column and those around it lose their
    /// light, which is cheaper to work out afresh than to repair.
    pub fn edit_chunk(&mut self, pos: ChunkPos, edit: impl FnOnce(&mut BlockGrid)) {
        let Some((column, level)) = self.columns.get_mut(&pos.column()).zip(pos.level()) else {
            return;
        };
        edit(Arc::make_mut(&mut column.blocks[level]));
        self.note_large_edit(pos);
    }

    /// Puts `grid` in place of a chunk of the world, loaded or not. A streamer's workers then light
    /// and mesh its column and those around it again.
    pub fn replace_chunk(&mut self, pos: ChunkPos, grid: Arc<BlockGrid>) {
        let Some(level) = pos.level() else { return };
        match self.columns.get_mut(&pos.column()) {
            Some(column) => column.blocks[level] = grid,
            None => _ = self.parked.insert(pos, grid),
        }
        self.note_large_edit(pos);
        self.outdated.extend(pos.column().three_by_three());
    }

    /// Every column that [`Self::replace_chunk`] has outdated since the last call.
    pub fn take_outdated_columns(&mut self) -> FxHashSet<ColumnPos> {
        std::mem::take(&mut self.outdated)
    }

    fn note_large_edit(&mut self, pos: ChunkPos) {
        self.note_edit(pos);
        for near in pos.column().three_by_three() {
            if let Some(column) = self.columns.get_mut(&near) {
                column.light = None;
            }
        }
    }

    /// A snapshot of every chunk edited since the last call.
    pub fn take_unsaved(&mut self) -> Vec<(ChunkPos, Arc<BlockGrid>)> {
        let unsaved = std::mem::take(&mut self.unsaved);
        unsaved.into_iter().filter_map(|pos| Some((pos, self.edited_chunk(pos)?))).collect()
    }

    /// Every column that has been edited since the last call.
    pub fn take_edited_columns(&mut self) -> FxHashSet<ColumnPos> {
        std::mem::take(&mut self.newly_edited)
    }

    /// A snapshot of the chunk if it has ever been edited, whether it is loaded or not.
    pub fn edited_chunk(&self, pos: ChunkPos) -> Option<Arc<BlockGrid>> {
        self.chunk(pos).or(self.parked.get(&pos)).filter(|_| self.edited.contains(&pos)).cloned()
    }

    fn note_edit(&mut self, pos: ChunkPos) {
        self.edited.insert(pos);
        self.unsaved.insert(pos);
        self.newly_edited.insert(pos.column());
    }

    /// Every chunk whose mesh an edit has outdated since the last call, by column.
    pub fn take_stale_meshes(&mut self) -> BTreeMap<ColumnPos, Vec<ChunkPos>> {
        let mut columns = BTreeMap::<_, Vec<_>>::new();
        for chunk in self.stale_meshes.drain() {
            columns.entry(chunk.column()).or_default().push(chunk);
        }
        columns
    }

    /// A cell on a chunk's border is padding to the chunks beside it, diagonal ones included.
    fn mark_meshes_stale(&mut self, pos: BlockPos) {
        let (chunk, local) = (pos.chunk(), pos.local());
        let reach = |at: usize| -i32::from(at == 0)..=i32::from(at == CHUNK_SIZE - 1);
        for x in reach(local.x) {
            for y in reach(local.y) {
                let beside =
                    reach(local.z).map(|z| ChunkPos::new(chunk.x + x, chunk.y + y, chunk.z + z));
                self.stale_meshes.extend(beside.filter(|chunk| chunk.level().is_some()));
            }
        }
    }
}

impl LitCells for ChunkMap {
    fn optics_at(&self, pos: BlockPos) -> Option<LightProperties> {
        self.kind_id(pos).map(|id| self.registry.light_properties(id))
    }

    fn shape_at(&self, pos: BlockPos) -> Option<BlockShape> {
        self.shape(pos)
    }

    fn light_at(&self, pos: BlockPos) -> Option<Light> {
        self.light(pos)
    }

    fn change_light(&mut self, pos: BlockPos, change: impl FnOnce(Light) -> Light) {
        let grids = self.columns.get_mut(&pos.column()).and_then(|column| column.light.as_mut());
        let Some((grids, level)) = grids.zip(pos.chunk().level()) else { return };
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
    /// The four lit columns that meet at the origin, filled by `block_at`.
    pub fn around_origin(block_at: impl Fn(BlockPos) -> Block) -> Self {
        Self::around_origin_with(BlockRegistry::built_in(), block_at)
    }

    pub fn around_origin_with(
        blocks: Arc<BlockRegistry>,
        block_at: impl Fn(BlockPos) -> Block,
    ) -> Self {
        let columns = [(-1, -1), (0, -1), (-1, 0), (0, 0)].map(|(x, z)| {
            let pos = ColumnPos::new(x, z);
            let blocks = std::array::from_fn(|level| {
                let origin = pos.chunk(level).origin();
                Arc::new(BlockGrid::from_fn(|at| block_at(origin.offset(at.map(|v| v as i32)))))
            });
            (pos, Column { blocks, light: None })
        });
        Self::of_columns(blocks, columns.into())
    }
}
