//! What the two mouse buttons do: striking, breaking, using, placing and eating.

use super::action::{Control, Controls};
use super::aim::{Aimed, aimed_at, distance_to_solid, marker};
use super::clock::TICK;
use super::level::Level;
use super::placement::{Placer, buries, cells_for, make_room, toggled};
use super::player::Player;
use super::sound_event::Sound;
use super::tools::{can_harvest, least_tool, seconds_to_break, suits};
use crate::content::ItemId;
use crate::game::world::World;
use crate::renderer::scene::Marker;
use crate::voxels::block::KindId;
use crate::voxels::math::{BlockPos, Face, RaycastCell};

/// Seconds between blocks while a button stays down.
const REPEAT: f64 = 0.22;
/// How far a blow carries, and the seconds from one to the next.
const ARM_REACH: f64 = 3.5;
const BLOW_SECONDS: f64 = 0.5;
const EATING_SECONDS: f64 = 0.9;
const BITES: f64 = 3.0;
/// From one stroke at a block to the next.
const STROKE_SECONDS: f64 = 0.28;

#[derive(Clone, Debug, Default)]
pub struct Interaction {
    /// The block being broken, and how far along it is, from 0 to 1.
    digging: Option<(BlockPos, f64)>,
    /// The tool that it needs, if it will leave nothing to what is in hand.
    pub lacking: Option<ItemId>,
    /// How much of the food in hand has been eaten, from 0 to 1.
    eating: f64,
    /// Seconds until a button that stays down acts again.
    cooldown: f64,
    /// Seconds until the next blow, however fast the clicks come.
    recovery: f64,
    /// A click has acted since the last frame.
    just_clicked: bool,
    /// The press that is still down opened something, and must not go on to place a block.
    has_opened: bool,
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
    /// Returns where the station is that it asks to use.
    pub fn click(
        &mut self,
        button: Control,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) -> Option<BlockPos> {
        self.cooldown = 0.0;
        if button == Control::Place {
            // Sneaking builds against a thing instead of using it.
            let builds = controls.is_down(Control::Sneak) && player.inventory.held().is_some();
            let target = aimed_at(world, player.steady_eye(), player.gaze()).filter(|_| !builds);
            let station = target.filter(|it| world.blocks().kind(it.kind).station.is_some());
            self.has_opened = station.is_some()
                || target.is_some_and(|it| swing_door(world, level, it.crossing.block));
            if self.has_opened {
                player.pose.swing();
                return station.map(|station| station.crossing.block);
            }
        }
        self.act(world, level, player, controls);
        self.just_clicked = self.cooldown > 0.0;
        None
    }

    pub fn tick(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) {
        self.recovery -= TICK;
        self.act(world, level, player, controls);
    }

    fn act(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) {
        self.cooldown -= TICK;
        // These start again unless this tick carries them on.
        let (digging, eating) = (self.digging.take(), std::mem::take(&mut self.eating));
        self.lacking = None;
        let places = controls.is_down(Control::Place) && !self.has_opened;
        if self.cooldown > 0.0 || !places && !controls.is_down(Control::Break) {
            return;
        }
        let target = aimed_at(world, player.steady_eye(), player.gaze());
        if places {
            let Some(held) = player.inventory.held() else { return };
            let item = world.blocks().item(held.id);
            if item.food > 0 {
                self.eat(level, player, item.food, eating);
            } else if let (Some(kind), Some(target)) = (item.places, target) {
                self.place(world, level, player, kind, target);
            }
        } else if !self.strike(world, level, player) {
            player.pose.swing();
            if let Some(target) = target {
                self.dig(world, level, player, target, progress_on(digging, target.crossing.block));
            }
        }
    }

    /// Returns whether a creature is in the way of the block aimed at.
    fn strike(&mut self, world: &World, level: &mut Level, player: &mut Player) -> bool {
        let (eye, gaze) = (player.steady_eye(), player.gaze());
        let reach = distance_to_solid(world, eye, gaze).min(ARM_REACH);
        let Some(creature) = level.entities.creature_in_reach(eye, gaze, reach) else {
            return false;
        };
        if self.recovery <= 0.0 {
            let held = player.inventory.held().map(|stack| world.blocks().item(stack.id));
            let damage = held.map_or(1.0, |item| item.damage);
            level.entities.strike(world, creature, gaze, damage, &mut level.sounds);
            player.pose.swing();
            wear_tool(world, level, player);
            // The pause also keeps the swing from going on into the ground behind.
            (self.recovery, self.cooldown) = (BLOW_SECONDS, BLOW_SECONDS);
        }
        true
    }

    fn dig(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        target: Aimed,
        so_far: f64,
    ) {
        let Aimed { crossing: RaycastCell { block, face }, kind, .. } = target;
        let blocks = world.blocks().clone();
        let (kind, is_creative) = (blocks.kind(kind), player.is_creative());
        let held = player.inventory.held().map(|stack| blocks.item(stack.id));
        let seconds = if is_creative { 0.0 } else { seconds_to_break(kind, held) };
        let harvests = can_harvest(kind, held);
        let progress = so_far + TICK / seconds.max(TICK);
        if progress >= 1.0 {
            if world.can_edit(block) && held.is_some_and(|held| suits(held, kind)) {
                wear_tool(world, level, player);
            }
            if harvests || is_creative {
                level.break_block(world, block, !is_creative);
            } else {
                level.ruin_block(world, block);
            }
            self.cooldown = (REPEAT - seconds).max(REPEAT / 3.0);
        } else if progress > 0.0 {
            self.digging = Some((block, progress));
            self.lacking = if harvests { None } else { least_tool(kind, &blocks) };
            if begins_part(so_far, progress, seconds / STROKE_SECONDS) {
                level.sounds.at(block.centre(), Sound::Dig(kind.material));
            }
            if let Some(face) = face {
                level.chip(kind.id, block, face);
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
        let (Some(&(lowest, _)), new) = (cells.first(), world.blocks().kind(kind)) else { return };
        let ground = world.kind(lowest.neighbour(Face::Bottom));
        if !new.soil.is_empty() && !ground.is_some_and(|ground| new.soil.contains(&ground.id)) {
            return;
        }
        let is_in_the_way =
            |body| cells.iter().any(|&(pos, block)| buries(world, pos, block, body));
        if level.entities.creature_bodies().any(is_in_the_way) {
            return;
        }
        level.sounds.at(
            lowest.centre(),
            if new.is_liquid { Sound::Splash } else { Sound::Place(new.material) },
        );
        for (pos, block) in cells {
            level.replace_block(world, pos, block);
            make_room(world, pos, &mut player.movement.body);
        }
        if !player.is_creative() {
            player.inventory.take_held(1);
        }
        player.pose.swing();
        self.cooldown = REPEAT;
    }

    fn eat(&mut self, level: &mut Level, player: &mut Player, food: u8, so_far: f64) {
        if player.is_creative() || !player.vitals.can_eat() {
            return;
        }
        self.eating = so_far + TICK / EATING_SECONDS;
        if self.eating >= 1.0 {
            player.inventory.take_held(1);
            player.vitals.eat(food);
            (self.eating, self.cooldown) = (0.0, REPEAT);
        } else if begins_part(so_far, self.eating, BITES) {
            level.sounds.at_player(Sound::Eat);
        }
    }
}

fn progress_on(digging: Option<(BlockPos, f64)>, block: BlockPos) -> f64 {
    digging.filter(|&(dug, _)| dug == block).map_or(0.0, |(_, progress)| progress)
}

/// Whether a step of progress, which runs from 0 to 1, starts one of so many equal `parts`.
fn begins_part(from: f64, to: f64, parts: f64) -> bool {
    (from * parts).ceil() < (to * parts).ceil()
}

/// Returns whether there is a door at `pos`.
fn swing_door(world: &mut World, level: &mut Level, pos: BlockPos) -> bool {
    let Some((cells, opens)) = toggled(world, pos) else { return false };
    for (pos, block) in cells {
        level.replace_block(world, pos, block);
    }
    level.sounds.at(pos.centre(), Sound::Door { opens });
    true
}

fn wear_tool(world: &World, level: &mut Level, player: &mut Player) {
    if !player.is_creative() && player.inventory.wear_held(world.blocks()) {
        level.sounds.at_player(Sound::ToolBreaks);
    }
}
