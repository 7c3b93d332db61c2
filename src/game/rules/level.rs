//! Entities, particles, block data and flowing liquid, and the edits that involve them.

use std::f32::consts::TAU;

use nalgebra_glm::DVec3;

use super::block_data::BlockDataMap;
use super::cells::needs_support;
use super::clock::Clock;
use super::entity::{Entities, ItemEntity, TickContext, Ward};
use super::flood::Flood;
use super::inventory::Stack;
use super::particles::{Particles, scatter};
use super::placement::{dependents, drop_count, is_stray_part, other_part};
use super::player::Player;
use super::sound_event::{Sound, SoundEvents};
use super::upkeep::{active_blocks, fresh_data, keep_up};
use crate::content::BlockKind;
use crate::game::record::{Difficulty, SavedColumn, SavedColumns};
use crate::game::world::World;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, ChunkPos, Face};
use crate::voxels::world::BlockGrid;

/// Seconds before what was just mined can be picked up: long enough to see it pop out.
const POP_SECONDS: f64 = 0.3;

/// Which blocks leave their drops: the one that is broken, and the others that it held up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum DropMode {
    None,
    OfOthers,
    All,
}

impl DropMode {
    fn of(drops: bool) -> Self {
        if drops { Self::All } else { Self::None }
    }
}

pub struct Level {
    pub entities: Entities,
    pub particles: Particles,
    pub sounds: SoundEvents,
    pub block_data: BlockDataMap,
    /// Where each block was whose loot has been found.
    pub looted: Vec<BlockPos>,
    /// As of the last beat.
    pub wards: Vec<Ward>,
    flood: Flood,
    random: fastrand::Rng,
}

impl Level {
    /// An entity whose position is damaged turns up at `fallback`.
    pub fn restore(saved: &SavedColumns, fallback: DVec3, seed: u64) -> Self {
        Self {
            entities: Entities::restore(saved, fallback),
            particles: Particles::default(),
            sounds: SoundEvents::default(),
            block_data: BlockDataMap::restore(saved),
            looted: Vec::new(),
            wards: Vec::new(),
            flood: Flood::restore(saved),
            random: fastrand::Rng::with_seed(seed),
        }
    }

    /// Each column that has changed since the last call, whole.
    pub fn take_unsaved(&mut self) -> SavedColumns {
        let mut changed = self.flood.take_unsaved();
        changed.extend(self.entities.take_unsaved());
        changed.extend(self.block_data.take_unsaved());
        let column = |pos| SavedColumn {
            entities: self.entities.saved(pos),
            block_data: self.block_data.saved(pos),
            trickles: self.flood.saved(pos),
        };
        changed.into_iter().map(|pos| (pos, column(pos))).collect()
    }

    pub fn tick(
        &mut self,
        world: &mut World,
        player: &mut Player,
        difficulty: Difficulty,
        clock: &Clock,
    ) {
        let drops = !player.is_creative();
        for (pos, liquid) in self.flood.tick(world) {
            if world.kind(pos).is_some_and(needs_support) {
                self.knock_out(world, pos, liquid, DropMode::of(drops));
            } else {
                self.replace_block(world, pos, liquid);
            }
        }
        if clock.is_on_beat() {
            self.wards = keep_up(world, &mut self.block_data);
        }
        let Self { entities, wards, sounds, random, .. } = self;
        let time = clock.time;
        entities.tick(world, &mut TickContext { player, difficulty, time, wards, sounds, random });
        self.particles.tick(world);
    }

    /// It can be picked up after `wait` seconds.
    pub fn drop_item(&mut self, stack: Stack, centre: DVec3, velocity: DVec3, wait: f64) {
        let yaw = self.random.f32() * TAU;
        self.entities.add(ItemEntity::dropped_item(stack, centre, velocity, yaw, wait));
    }

    /// Throws what a dead player had all around `centre`.
    pub fn spill(&mut self, stacks: Vec<Stack>, centre: DVec3) {
        for stack in stacks {
            let velocity = scatter(&mut self.random) * 2.0 + DVec3::y() * 4.0;
            self.drop_item(stack, centre, velocity, 1.0);
        }
    }

    /// Changes a block, and lets out what the old one contained unless its kind stays. As [`World::set_block`], it
    /// returns the old block, or `None` if nothing could be done.
    pub fn replace_block(
        &mut self,
        world: &mut World,
        pos: BlockPos,
        block: Block,
    ) -> Option<Block> {
        let old = world.set_block(pos, block)?;
        if old.kind != block.kind {
            self.let_out(pos);
            if let Some(data) = fresh_data(world.blocks().kind(block.kind)) {
                self.block_data.set(pos, data);
            }
        }
        Some(old)
    }

    /// The same for a chunk that held `old`, and has been replaced whole.
    pub fn follow_chunk(&mut self, world: &World, chunk: ChunkPos, old: &BlockGrid) {
        let Some(new) = world.edited_chunk(chunk) else { return };
        for pos in self.block_data.positions_in(chunk) {
            if old.kind(pos.local()) != new.kind(pos.local()) {
                self.let_out(pos);
            }
        }
        for (pos, data) in active_blocks(&new, chunk, world.blocks()) {
            if self.block_data.get(pos).is_none() {
                self.block_data.set(pos, data);
            }
        }
    }

    /// Drops what the block at `pos` holds, and forgets its data.
    pub fn let_out(&mut self, pos: BlockPos) {
        let Some(data) = self.block_data.remove(pos) else { return };
        for stack in data.stacks().filter_map(Stack::restore) {
            self.pop_out(stack, pos);
        }
    }

    /// Breaks a block, and any that it held up. Without `drops` they leave only their contents.
    pub fn break_block(&mut self, world: &mut World, pos: BlockPos, drops: bool) {
        self.knock_out(world, pos, Block::AIR, DropMode::of(drops));
    }

    /// Breaks a block with too weak a tool. What it held up still drops.
    pub fn ruin_block(&mut self, world: &mut World, pos: BlockPos) {
        self.knock_out(world, pos, Block::AIR, DropMode::OfOthers);
    }

    /// Breaks a block, and leaves `filling` in its place.
    fn knock_out(&mut self, world: &mut World, pos: BlockPos, filling: Block, spoils: DropMode) {
        let part = world.block(pos).and_then(|block| other_part(world, pos, block));
        if part.is_some_and(|part| !world.can_edit(part)) {
            return;
        }
        let Some(old) = self.replace_block(world, pos, filling) else { return };
        let kind = world.blocks().kind(old.kind);
        self.sounds.at(pos.centre(), Sound::Break(kind.material));
        let particles = if needs_support(kind) { 4 } else { 14 };
        for _ in 0..particles {
            let offset = scatter(&mut self.random);
            let velocity = offset * 2.5 + DVec3::y() * 2.5;
            self.particles.add(
                old.kind.into(),
                pos.centre() + offset * 0.33,
                velocity,
                &mut self.random,
            );
        }
        if spoils == DropMode::All && !is_stray_part(world, pos, old) {
            let bonus = kind.bonus_drop.filter(|&(_, chance)| self.random.f32() < chance);
            let usual = kind.drops.and_then(|id| Stack::new(id, drop_count(world, old)));
            for stack in usual.into_iter().chain(bonus.and_then(|(id, _)| Stack::new(id, 1))) {
                self.pop_out(stack, pos);
            }
        }
        for stack in self.take_loot(kind, pos) {
            self.pop_out(stack, pos);
        }
        if filling == Block::AIR {
            self.flood.breach(pos);
        }
        if let Some(part) = part {
            self.knock_out(world, part, Block::AIR, spoils.min(DropMode::OfOthers));
        }
        for dependent in dependents(world, pos) {
            // One that went with another, such as half of a door, is air by now.
            if world.block(dependent).is_some_and(|block| block != Block::AIR) {
                self.break_block(world, dependent, spoils != DropMode::None);
            }
        }
    }

    /// Now and then, knocks a particle off the face of a block that is being dug.
    pub fn chip(&mut self, kind: KindId, pos: BlockPos, face: Face) {
        if self.random.u8(..10) == 0 {
            let (normal, mut across) = (face.normal().cast(), scatter(&mut self.random));
            across[face.axis()] = 0.0;
            let (at, velocity) =
                (pos.centre() + normal * 0.6 + across * 0.3, normal * 1.5 + across + DVec3::y());
            self.particles.add(kind.into(), at, velocity, &mut self.random);
        }
    }

    /// What a block of `kind` was found to hold. Call it once the block is gone from `pos`.
    pub fn take_loot(&mut self, kind: &BlockKind, pos: BlockPos) -> Vec<Stack> {
        if !kind.loot.is_empty() {
            self.looted.push(pos);
        }
        kind.loot.iter().filter_map(|&(id, count)| Stack::new(id, count)).collect()
    }

    pub fn pop_out(&mut self, stack: Stack, from: BlockPos) {
        let velocity = scatter(&mut self.random) * 0.7 + DVec3::y() * 3.5;
        self.drop_item(stack, from.centre(), velocity, POP_SECONDS);
    }
}
