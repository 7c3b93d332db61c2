//! The actions of the two mouse buttons: attacking, breaking, using, placing and eating.

use super::action::{Control, Controls};
use super::aim::{AimedBlock, aimed_block, distance_to_solid};
use super::clock::TICK_SECONDS;
use super::level::{DropMode, Level};
use super::mining::{can_harvest, is_right_tool, seconds_to_break, weakest_tool_for};
use super::placement::{is_in_the_way, plan_placement, push_off_ladder};
use super::player::Player;
use super::sound_event::Sound;
use super::two_cell_blocks::door_toggle;
use crate::content::{BlockKind, ItemId};
use crate::game::world::World;
use crate::voxels::block::KindId;
use crate::voxels::math::{BlockPos, Face};

/// The time from one block to the next while a button stays down.
const REPEAT_SECONDS: f64 = 0.22;
/// The greatest distance at which the player can hit a creature.
const ATTACK_REACH: f64 = 3.5;
/// The shortest time from one attack to the next.
const ATTACK_SECONDS: f64 = 0.5;
const BARE_HAND_DAMAGE: f32 = 1.0;
const EATING_SECONDS: f64 = 0.9;
/// The number of bites that are heard while one item is eaten.
const BITES: f64 = 3.0;
/// The time from one sound of digging to the next.
const DIG_SOUND_SECONDS: f64 = 0.28;

/// A block that is partly broken.
#[derive(Clone, Copy, Debug)]
struct Digging {
    pos: BlockPos,
    /// The progress runs from 0 to 1.
    progress: f64,
}

/// The state of whatever the player is doing with the mouse buttons.
#[derive(Clone, Debug, Default)]
pub struct Interaction {
    digging: Option<Digging>,
    /// The tool that the block being broken needs, if the block will drop nothing without it.
    pub missing_tool: Option<ItemId>,
    /// The fraction of the held food that has been eaten.
    eating_progress: f64,
    /// The seconds until a button that stays down acts again.
    cooldown: f64,
    /// The seconds until the player can attack again. Unlike `cooldown`, a click does not reset it.
    attack_cooldown: f64,
    /// This flag is set if a click has acted since the last frame.
    just_clicked: bool,
    /// This flag is set if the current press used a station or a door. That press must not go on to
    /// place a block.
    press_used_block: bool,
}

impl Interaction {
    pub fn is_eating(&self) -> bool {
        self.eating_progress > 0.0
    }

    /// Returns how far the block at `pos` is broken, from 0 to 1.
    pub fn break_progress(&self, pos: BlockPos) -> f64 {
        progress_at(self.digging, pos)
    }

    /// Prepares for a frame that catches up on `seconds`.
    ///
    /// Those seconds passed before any click that arrived with the frame, so they must not count
    /// towards that click's cooldown. Otherwise one click on a slow frame would place two blocks.
    pub fn begin_frame(&mut self, seconds: f64) {
        if seconds > 0.0 && self.just_clicked {
            self.just_clicked = false;
            // The margin of two ticks allows for time that is left over from the previous frame.
            self.cooldown = self.cooldown.max(seconds + 2.0 * TICK_SECONDS);
        }
    }

    /// Handles the press of a button. A click acts at once instead of at the next tick, so it uses
    /// the aim and the held item of that moment.
    ///
    /// If the click is on a station, returns its position for the caller to open.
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
            self.press_used_block = false;
            // A sneaking player who holds something builds against a block instead of using it.
            let builds = controls.is_down(Control::Sneak) && player.inventory.held().is_some();
            if !builds && let Some(target) = aimed_block(world, player.aim()) {
                let is_station = world.blocks().kind(target.kind).station.is_some();
                if is_station || toggle_door(world, level, target.pos) {
                    self.press_used_block = true;
                    player.pose.start_swing();
                    return is_station.then_some(target.pos);
                }
            }
        }
        self.apply_buttons(world, level, player, controls);
        // A click that has broken, placed or hit something has started a cooldown.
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
        self.attack_cooldown -= TICK_SECONDS;
        self.apply_buttons(world, level, player, controls);
    }

    /// Does one tick's worth of the action of whichever button is down.
    fn apply_buttons(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        controls: Controls,
    ) {
        self.cooldown -= TICK_SECONDS;
        // Digging and eating start again from zero, unless this tick continues them.
        let previous_digging = self.digging.take();
        let previous_eating = std::mem::take(&mut self.eating_progress);
        self.missing_tool = None;
        if self.cooldown > 0.0 {
            return;
        }

        if controls.is_down(Control::Place) && !self.press_used_block {
            self.use_held_item(world, level, player, previous_eating);
        } else if controls.is_down(Control::Break) {
            if let Some(creature) = creature_in_reach(world, level, player) {
                self.attack(world, level, player, creature);
                return;
            }
            player.pose.start_swing();
            if let Some(target) = aimed_block(world, player.aim()) {
                let previous_progress = progress_at(previous_digging, target.pos);
                self.dig(world, level, player, target, previous_progress);
            }
        }
    }

    fn use_held_item(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        previous_eating: f64,
    ) {
        let Some(item) = player.inventory.held_item(world.blocks()) else { return };
        if item.food > 0 {
            self.eat(level, player, item.food, previous_eating);
        } else if let Some(kind) = item.places
            && let Some(target) = aimed_block(world, player.aim())
        {
            self.place(world, level, player, kind, target);
        }
    }

    /// Hits the awake creature that has this index, unless the last attack was too recent.
    fn attack(&mut self, world: &World, level: &mut Level, player: &mut Player, creature: usize) {
        if self.attack_cooldown > 0.0 {
            return;
        }
        let weapon = player.inventory.held_item(world.blocks());
        let damage = weapon.map_or(BARE_HAND_DAMAGE, |item| item.damage);
        level.entities.hit_creature(world, creature, player.gaze(), damage, &mut level.sounds);
        player.pose.start_swing();
        wear_tool(world, level, player);
        self.attack_cooldown = ATTACK_SECONDS;
        // This cooldown keeps the same swing from digging into the ground behind the creature.
        self.cooldown = ATTACK_SECONDS;
    }

    fn dig(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        target: AimedBlock,
        previous_progress: f64,
    ) {
        let blocks = world.blocks().clone();
        let kind = blocks.kind(target.kind);
        let held = player.inventory.held_item(&blocks);
        let total_seconds = if player.is_creative() { 0.0 } else { seconds_to_break(kind, held) };
        let is_harvested = can_harvest(kind, held);
        // An unbreakable block takes infinitely long, so its progress stays at 0.
        let progress = previous_progress + TICK_SECONDS / total_seconds.max(TICK_SECONDS);

        if progress >= 1.0 {
            if world.can_edit(target.pos) && held.is_some_and(|item| is_right_tool(item, kind)) {
                wear_tool(world, level, player);
            }
            let drop_mode = if player.is_creative() {
                DropMode::Nothing
            } else if is_harvested {
                DropMode::Everything
            } else {
                DropMode::DependentsOnly
            };
            level.break_block(world, target.pos, drop_mode);
            // The time that the digging took counts towards the pause before the next block, but
            // at least a third of the pause always remains.
            self.cooldown = (REPEAT_SECONDS - total_seconds).max(REPEAT_SECONDS / 3.0);
        } else if progress > 0.0 {
            self.digging = Some(Digging { pos: target.pos, progress });
            if !is_harvested {
                self.missing_tool = weakest_tool_for(kind, &blocks);
            }
            let sound_count = total_seconds / DIG_SOUND_SECONDS;
            if enters_new_part(previous_progress, progress, sound_count) {
                level.sounds.play_at(target.pos.centre(), Sound::Dig(kind.material));
            }
            if let Some(face) = target.face {
                level.emit_dig_particle(kind.id, target.pos, face);
            }
        }
    }

    fn place(
        &mut self,
        world: &mut World,
        level: &mut Level,
        player: &mut Player,
        kind_id: KindId,
        target: AimedBlock,
    ) {
        let changes = plan_placement(kind_id, world, player.aim(), target);
        let Some(lowest) = changes.first() else { return };
        let kind = world.blocks().kind(kind_id);
        let is_obstructed = level
            .entities
            .mobs
            .living_bodies()
            .chain([&player.movement.body])
            .any(|body| is_in_the_way(body, &changes, world));
        if is_obstructed || !has_suitable_soil(kind, world, lowest.pos) {
            return;
        }

        let sound = if kind.is_liquid { Sound::Splash } else { Sound::Place(kind.material) };
        level.sounds.play_at(lowest.pos.centre(), sound);
        for change in changes {
            level.replace_block(world, change.pos, change.block);
            push_off_ladder(&mut player.movement.body, change.pos, world);
        }
        if !player.is_creative() {
            player.inventory.take_held(1);
        }
        player.pose.start_swing();
        self.cooldown = REPEAT_SECONDS;
    }

    fn eat(&mut self, level: &mut Level, player: &mut Player, food: u8, previous_progress: f64) {
        if player.is_creative() || !player.vitals.can_eat() {
            return;
        }
        self.eating_progress = previous_progress + TICK_SECONDS / EATING_SECONDS;
        if self.eating_progress >= 1.0 {
            player.inventory.take_held(1);
            player.vitals.eat(food);
            self.eating_progress = 0.0;
            self.cooldown = REPEAT_SECONDS;
        } else if enters_new_part(previous_progress, self.eating_progress, BITES) {
            level.sounds.play_at_player(Sound::Eat);
        }
    }
}

fn progress_at(digging: Option<Digging>, pos: BlockPos) -> f64 {
    match digging {
        Some(digging) if digging.pos == pos => digging.progress,
        _ => 0.0,
    }
}

/// Divides the range from 0 to 1 into `part_count` equal parts, and returns whether progress enters
/// a new part as it goes from `before` to `after`.
fn enters_new_part(before: f64, after: f64, part_count: f64) -> bool {
    (before * part_count).ceil() < (after * part_count).ceil()
}

/// Returns the index of the creature that the player's attack would hit.
fn creature_in_reach(world: &World, level: &Level, player: &Player) -> Option<usize> {
    let aim = player.aim();
    let reach = distance_to_solid(world, aim).min(ATTACK_REACH);
    level.entities.mobs.aimed_creature(aim, reach)
}

/// Returns whether a block of this kind accepts the block below `pos` as its soil. A kind that
/// lists no soil accepts any block.
fn has_suitable_soil(kind: &BlockKind, world: &World, pos: BlockPos) -> bool {
    let ground = world.kind(pos.neighbour(Face::Bottom));
    kind.soil.is_empty() || ground.is_some_and(|ground| kind.soil.contains(&ground.id))
}

/// Opens or closes the door at `pos`, and returns whether there was one.
fn toggle_door(world: &mut World, level: &mut Level, pos: BlockPos) -> bool {
    let Some(toggle) = door_toggle(world, pos) else { return false };
    for change in toggle.changes {
        level.replace_block(world, change.pos, change.block);
    }
    level.sounds.play_at(pos.centre(), Sound::Door { opens: toggle.opens });
    true
}

fn wear_tool(world: &World, level: &mut Level, player: &mut Player) {
    if player.is_creative() {
        return;
    }
    let has_broken = player.inventory.wear_held(world.blocks());
    if has_broken {
        level.sounds.play_at_player(Sound::ToolBreaks);
    }
}
