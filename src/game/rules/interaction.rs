//! Aiming, breaking, placing and eating.

use super::action::{Control, Controls};
use super::aim::{Aimed, aimed_at, marker};
use super::clock::TICK;
use super::level::Level;
use super::placement::{Placer, cells_for};
use super::player::Player;
use crate::renderer::input::Marker;
use crate::voxels::block::{Blocks, KindId};
use crate::voxels::math::{BlockPos, Crossing};
use crate::voxels::world::World;

/// Seconds between blocks while a button stays down.
const REPEAT: f64 = 0.22;
/// How far a blow carries, and the seconds from one to the next.
const ARM_REACH: f64 = 3.5;
const BLOW_SECONDS: f64 = 0.5;
const EATING_SECONDS: f64 = 0.9;

/// What the player is doing with the two mouse buttons.
#[derive(Clone, Debug, Default)]
pub struct Interaction {
    /// The block being broken, and how far along it is, from 0 to 1.
    digging: Option<(BlockPos, f64)>,
    /// How much of the food in hand has been eaten, from 0 to 1.
    eating: f64,
    /// Seconds until a button that stays down acts again.
    cooldown: f64,
    /// A click has acted since the last frame.
    just_clicked: bool,
}

impl Interaction {
    pub fn is_eating(&self) -> bool {
        self.eating > 0.0
    }

    pub fn marker_on(&self, world: &World, block: BlockPos) -> Marker {
        marker(world, block, progress_on(self.digging, block) as f32)
    }

    /// The `seconds` that this frame catches up on passed before any click that it follows. If they
    /// counted as cooldown, one click on a slow frame would place two blocks.
    pub fn begin_frame(&mut self, seconds: f64) {
        if seconds > 0.0 && std::mem::take(&mut self.just_clicked) {
            self.cooldown = self.cooldown.max(seconds + 2.0 * TICK);
        }
    }

    /// A click acts at once, with the aim and the hand as they are, and not at the next tick.
    pub fn click(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) {
        self.cooldown = 0.0;
        self.tick(world, level, player, controls);
        self.just_clicked = self.cooldown > 0.0;
    }

    pub fn tick(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) {
        self.cooldown -= TICK;
        // Both start again unless this tick carries them on.
        let (digging, eating) = (self.digging.take(), std::mem::take(&mut self.eating));
        if self.cooldown > 0.0 {
            return;
        }
        let target = aimed_at(world, player.steady_eye(), player.gaze());
        if controls.is_down(Control::Place) {
            let Some(held) = player.inventory.held() else { return };
            let item = world.blocks().item(held.id);
            if item.food > 0 {
                self.eat(player, item.food, eating);
            } else if let (Some(kind), Some(target)) = (item.places, target) {
                self.place(world, level, player, kind, target);
            }
        } else if controls.is_down(Control::Break) {
            player.pose.swing();
            let (eye, gaze) = (player.steady_eye(), player.gaze());
            let reach = target.map_or(f64::INFINITY, |target| target.distance).min(ARM_REACH);
            if level.entities.creature_in_reach(world, eye, gaze, reach) {
                let held = player.inventory.held().map(|stack| world.blocks().item(stack.id));
                let damage = held.map_or(1.0, |item| item.damage);
                level.entities.strike(world, eye, gaze, reach, damage, &mut level.cues);
                self.cooldown = BLOW_SECONDS;
            } else if let Some(target) = target {
                self.dig(world, level, player, target, progress_on(digging, target.crossing.block));
            }
        }
    }

    fn dig(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &Player,
        target: Aimed,
        so_far: f64,
    ) {
        let Aimed { crossing: Crossing { block, face }, kind, .. } = target;
        let seconds = seconds_to_break(kind, player, world.blocks());
        let progress = so_far + TICK / seconds.max(TICK);
        if progress >= 1.0 {
            level.break_block(world, block, !player.is_creative());
            self.cooldown = (REPEAT - seconds).max(REPEAT / 3.0);
        } else if progress > 0.0 {
            self.digging = Some((block, progress));
            if let Some(face) = face {
                level.chip(kind, block, face);
            }
        }
    }

    fn place(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        kind: KindId,
        target: Aimed,
    ) {
        let placer =
            Placer { body: player.movement.body, eye: player.steady_eye(), gaze: player.gaze() };
        let cells = cells_for(kind, world, &placer, target);
        if !cells.is_empty() {
            for (pos, block) in cells {
                level.replace_block(world, pos, block);
            }
            if !player.is_creative() {
                player.inventory.take_held(1);
            }
            player.pose.swing();
            self.cooldown = REPEAT;
        }
    }

    fn eat(&mut self, player: &mut Player, food: u8, so_far: f64) {
        if player.is_creative() || !player.vitals.can_eat() {
            return;
        }
        self.eating = so_far + TICK / EATING_SECONDS;
        if self.eating >= 1.0 {
            player.inventory.take_held(1);
            player.vitals.eat(food);
            *self = Self { cooldown: REPEAT, ..Self::default() };
        }
    }
}

fn progress_on(digging: Option<(BlockPos, f64)>, block: BlockPos) -> f64 {
    digging.filter(|&(dug, _)| dug == block).map_or(0.0, |(_, progress)| progress)
}

fn seconds_to_break(kind: KindId, player: &Player, blocks: &Blocks) -> f64 {
    if player.is_creative() {
        return 0.0;
    }
    let kind = blocks.kind(kind);
    let held = player.inventory.held().map(|stack| blocks.item(stack.id));
    let tool = held.filter(|held| held.tool.is_some() && held.tool == kind.tool);
    (kind.hardness / tool.map_or(1.0, |tool| tool.tool_speed)).into()
}
