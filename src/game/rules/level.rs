//! Everything in a world besides its chunks and its player, and the edits that involve those
//! things.

use std::f32::consts::TAU;

use fastrand::Rng;
use nalgebra_glm::DVec3;

use super::block_data::BlockDataMap;
use super::block_tick::{find_safe_zones, initial_data, register_active_blocks, tick_blocks};
use super::cells::needs_support;
use super::clock::Clock;
use super::entity::{Entities, ItemEntity, SafeZone, TickContext};
use super::fluid::FluidFlow;
use super::inventory::Stack;
use super::particles::Particles;
use super::player::Player;
use super::random::random_offset;
use super::shapes::shape_of;
use super::sound_event::{Sound, SoundEvents};
use super::support::dependents;
use super::two_cell_blocks::{is_orphaned_half, other_half};
use crate::content::BlockKind;
use crate::game::record::{Difficulty, SavedColumn, SavedColumns};
use crate::game::world::World;
use crate::voxels::block::{Block, BlockState, KindId, ShapeKind};
use crate::voxels::math::{BlockPos, ChunkPos, ColumnPos, Face};
use crate::voxels::world::BlockGrid;

/// The seconds before a mined item can be picked up, which are enough to see it pop out.
const MINED_PICKUP_DELAY: f64 = 0.3;
/// The seconds before the items of a dead player can be picked up.
const SPILLED_PICKUP_DELAY: f64 = 1.0;
/// The number of particles that fly from a broken block.
const BLOCK_PARTICLES: usize = 14;
/// The number of particles that fly from a broken plant or torch.
const PLANT_PARTICLES: usize = 4;
/// Digging emits a particle in one of this many ticks, on average.
const TICKS_PER_DIG_PARTICLE: u8 = 10;

/// The choice of which blocks leave their drops when a block is broken.
///
/// The contents of a container and any loot always drop, whatever the mode is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DropMode {
    /// No block drops, as in creative mode.
    Nothing,
    /// Only the blocks that the broken block held up drop, as when the tool is too weak.
    DependentsOnly,
    /// The broken block and the blocks that it held up all drop.
    Everything,
}

/// The entities, particles, sounds, block data and flowing liquid of a world.
pub struct Level {
    pub entities: Entities,
    pub particles: Particles,
    pub sounds: SoundEvents,
    pub block_data: BlockDataMap,
    /// The position of each block whose loot has been taken.
    pub looted: Vec<BlockPos>,
    /// The safe zones, which are found again in each slow tick.
    pub safe_zones: Vec<SafeZone>,
    fluid: FluidFlow,
    random: Rng,
}

impl Level {
    /// Restores a level from a save. An entity whose position is damaged is put at `fallback`.
    pub fn restore(saved: &SavedColumns, fallback: DVec3, seed: u64) -> Self {
        Self {
            entities: Entities::restore(saved, fallback),
            particles: Particles::default(),
            sounds: SoundEvents::default(),
            block_data: BlockDataMap::restore(saved),
            looted: Vec::new(),
            safe_zones: Vec::new(),
            fluid: FluidFlow::restore(saved),
            random: Rng::with_seed(seed),
        }
    }

    /// Returns the whole record of each column that has changed since the last call.
    pub fn take_unsaved(&mut self) -> SavedColumns {
        let mut changed = self.fluid.take_unsaved();
        changed.extend(self.entities.take_unsaved());
        changed.extend(self.block_data.take_unsaved());
        changed.into_iter().map(|column| (column, self.saved(column))).collect()
    }

    fn saved(&self, column: ColumnPos) -> SavedColumn {
        SavedColumn {
            entities: self.entities.saved(column),
            block_data: self.block_data.saved(column),
            trickles: self.fluid.saved(column),
        }
    }

    pub fn tick(
        &mut self,
        world: &mut World,
        player: &mut Player,
        difficulty: Difficulty,
        clock: &Clock,
    ) {
        let drop_mode = if player.is_creative() { DropMode::Nothing } else { DropMode::Everything };
        self.tick_fluid(world, drop_mode);
        if clock.is_slow_tick() {
            self.safe_zones = find_safe_zones(world, &self.block_data);
            tick_blocks(world, &mut self.block_data);
        }
        let mut context = TickContext {
            player,
            difficulty,
            time: clock.time,
            safe_zones: &self.safe_zones,
            sounds: &mut self.sounds,
            random: &mut self.random,
        };
        self.entities.tick(world, &mut context);
        self.particles.tick(world);
    }

    /// Lets liquid flow. `drop_mode` applies to the plants and torches that it washes out.
    fn tick_fluid(&mut self, world: &mut World, drop_mode: DropMode) {
        for fill in self.fluid.tick(world) {
            if world.kind(fill.pos).is_some_and(needs_support) {
                self.break_and_replace(world, fill.pos, fill.block, drop_mode);
            } else {
                self.replace_block(world, fill.pos, fill.block);
            }
        }
    }

    /// Drops a stack into the world. It can be picked up after `pickup_delay` seconds.
    pub fn drop_item(&mut self, stack: Stack, centre: DVec3, velocity: DVec3, pickup_delay: f64) {
        let yaw = self.random.f32() * TAU;
        self.entities.items.add(ItemEntity::new(stack, centre, velocity, yaw, pickup_delay));
    }

    /// Scatters the stacks of a dead player around `centre`.
    pub fn spill_items(&mut self, stacks: Vec<Stack>, centre: DVec3) {
        for stack in stacks {
            let velocity = random_offset(&mut self.random) * 2.0 + DVec3::y() * 4.0;
            self.drop_item(stack, centre, velocity, SPILLED_PICKUP_DELAY);
        }
    }

    /// Drops stacks with a small hop out of `cell`.
    pub fn pop_items(&mut self, stacks: impl IntoIterator<Item = Stack>, cell: BlockPos) {
        for stack in stacks {
            let velocity = random_offset(&mut self.random) * 0.7 + DVec3::y() * 3.5;
            self.drop_item(stack, cell.centre(), velocity, MINED_PICKUP_DELAY);
        }
    }

    /// Drops the items that the block at `pos` contains, and removes its data.
    pub fn drop_contents(&mut self, pos: BlockPos) {
        if let Some(data) = self.block_data.remove(pos) {
            self.pop_items(data.stacks().filter_map(Stack::restore), pos);
        }
    }

    /// Returns the loot of a block of `kind`, and records that `pos` has been looted. The block
    /// must already have been removed from the world.
    pub fn take_loot(&mut self, kind: &BlockKind, pos: BlockPos) -> Vec<Stack> {
        if !kind.loot.is_empty() {
            self.looted.push(pos);
        }
        kind.loot.iter().filter_map(|loot| Stack::new(loot.item, loot.count)).collect()
    }

    /// Changes a block. If its kind changes, the old block's contents drop and the new block gets
    /// its initial data. Returns the old block, or `None` if the cell cannot be edited.
    pub fn replace_block(
        &mut self,
        world: &mut World,
        pos: BlockPos,
        block: Block,
    ) -> Option<Block> {
        let old = world.set_block(pos, block)?;
        if old.kind != block.kind {
            self.drop_contents(pos);
            if let Some(data) = initial_data(world.blocks().kind(block.kind)) {
                self.block_data.set(pos, data);
            }
        }
        Some(old)
    }

    /// Brings the block data up to date with a chunk that has been replaced as a whole. The chunk
    /// used to hold `old`. Each block whose kind has changed drops its contents.
    pub fn sync_chunk(&mut self, world: &World, chunk: ChunkPos, old: &BlockGrid) {
        let Some(new) = world.edited_chunk(chunk) else { return };
        for pos in self.block_data.positions_in(chunk) {
            if old.kind(pos.local()) != new.kind(pos.local()) {
                self.drop_contents(pos);
            }
        }
        register_active_blocks(&mut self.block_data, chunk, &new, world.blocks());
    }

    /// Breaks a block, together with its other half and any blocks that it held up.
    pub fn break_block(&mut self, world: &mut World, pos: BlockPos, drop_mode: DropMode) {
        self.break_and_replace(world, pos, Block::AIR, drop_mode);
    }

    /// Breaks a block as [`Self::break_block`] does, and leaves `replacement` in its cell.
    fn break_and_replace(
        &mut self,
        world: &mut World,
        pos: BlockPos,
        replacement: Block,
        drop_mode: DropMode,
    ) {
        let other_half = world.block(pos).and_then(|block| other_half(world, pos, block));
        if other_half.is_some_and(|half| !world.can_edit(half)) {
            return;
        }
        let Some(broken) = self.replace_block(world, pos, replacement) else { return };
        let kind = world.blocks().kind(broken.kind);
        self.sounds.play_at(pos.centre(), Sound::Break(kind.material));
        self.emit_break_particles(broken.kind, kind, pos);
        if drop_mode == DropMode::Everything && !is_orphaned_half(world, pos, broken) {
            let drops = self.roll_drops(world, broken);
            self.pop_items(drops, pos);
        }
        let loot = self.take_loot(kind, pos);
        self.pop_items(loot, pos);
        if replacement == Block::AIR {
            self.fluid.open_hole(pos);
        }

        let drops_nothing = drop_mode == DropMode::Nothing;
        if let Some(half) = other_half {
            // The two halves are one item, so the other half drops nothing of its own.
            let mode = if drops_nothing { DropMode::Nothing } else { DropMode::DependentsOnly };
            self.break_block(world, half, mode);
        }
        for dependent in dependents(world, pos) {
            // A dependent may already have broken with an earlier one, as half of a door does.
            if world.block(dependent).is_some_and(|block| block != Block::AIR) {
                let mode = if drops_nothing { DropMode::Nothing } else { DropMode::Everything };
                self.break_block(world, dependent, mode);
            }
        }
    }

    /// Returns the usual drop of a broken block, followed by its bonus drop if chance grants that.
    fn roll_drops(&mut self, world: &World, block: Block) -> Vec<Stack> {
        let kind = world.blocks().kind(block.kind);
        let mut drops = Vec::new();
        if let Some(item) = kind.drops {
            drops.extend(Stack::new(item, drop_count(world, block)));
        }
        if let Some(bonus) = kind.bonus_drop
            && self.random.f32() < bonus.chance
        {
            drops.extend(Stack::new(bonus.item, 1));
        }
        drops
    }

    fn emit_break_particles(&mut self, id: KindId, kind: &BlockKind, pos: BlockPos) {
        let count = if needs_support(kind) { PLANT_PARTICLES } else { BLOCK_PARTICLES };
        for _ in 0..count {
            let outwards = random_offset(&mut self.random);
            let position = pos.centre() + outwards * 0.33;
            let velocity = outwards * 2.5 + DVec3::y() * 2.5;
            self.particles.add(id.into(), position, velocity, &mut self.random);
        }
    }

    /// Sometimes emits a particle from the face of a block that is being dug.
    pub fn emit_dig_particle(&mut self, kind: KindId, pos: BlockPos, face: Face) {
        if self.random.u8(..TICKS_PER_DIG_PARTICLE) != 0 {
            return;
        }
        // The particle starts just outside the face, which is 0.5 from the cell's centre.
        let normal = face.normal().cast();
        let mut along_face = random_offset(&mut self.random);
        along_face[face.axis()] = 0.0;
        let position = pos.centre() + normal * 0.6 + along_face * 0.3;
        let velocity = normal * 1.5 + along_face + DVec3::y();
        self.particles.add(kind.into(), position, velocity, &mut self.random);
    }
}

/// Returns how many items a block drops, which is two for a double slab and otherwise one.
pub fn drop_count(world: &World, block: Block) -> u8 {
    let shape = shape_of(world, block);
    let is_double_slab = shape.shape_kind == ShapeKind::Slab && shape.state.has(BlockState::DOUBLE);
    if is_double_slab { 2 } else { 1 }
}
