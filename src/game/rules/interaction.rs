//! Aiming, breaking, placing and eating.

use nalgebra_glm::DVec3;

use super::action::{Control, Controls};
use super::body::{is_solid, needs_support};
use super::clock::TICK;
use super::large_models::{is_large, large_models_near, ray_entry};
use super::level::Level;
use super::player::Player;
use crate::renderer::input::Marker;
use crate::voxels::block::{Block, BlockKind, BlockShape, Blocks, KindId};
use crate::voxels::math::{BlockPos, Crossing, Face, crossings};
use crate::voxels::world::World;

const REACH: f64 = 6.0;
/// Seconds between blocks while a button stays down.
const REPEAT: f64 = 0.22;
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

fn is_intangible(kind: &BlockKind) -> bool {
    (kind.shape == BlockShape::Empty || kind.is_liquid) && !kind.solid
}

/// Whether a block can be placed straight over it, since nothing is lost by that.
fn gives_way(kind: &BlockKind) -> bool {
    is_intangible(kind) || needs_support(kind) && kind.drops.is_none()
}

#[derive(Clone, Copy)]
struct Aimed {
    crossing: Crossing,
    kind: KindId,
    /// The cell in front of the point aimed at, unless the eye is inside the block.
    in_front: Option<BlockPos>,
}

/// The block aimed at from `eye`, and its kind.
pub fn aim(world: &World, eye: DVec3, gaze: DVec3) -> Option<(Crossing, KindId)> {
    aimed_at(world, eye, gaze).map(|aimed| (aimed.crossing, aimed.kind))
}

fn aimed_at(world: &World, eye: DVec3, gaze: DVec3) -> Option<Aimed> {
    let cube = crossings(eye, gaze, REACH)
        .map_while(|crossing| Some((crossing, world.kind(crossing.block)?)))
        .find(|&(_, kind)| !is_intangible(kind) && !is_large(world, kind));
    let cell = cube.map(|(it, _)| [it.block.corner(), it.block.corner().add_scalar(1.0)]);
    let reach = cell.and_then(|cell| ray_entry(eye, gaze, cell)).map_or(REACH, |(far, _)| far);
    aimed_model(world, eye, gaze, reach).or(cube.map(|(crossing, kind)| {
        let in_front = crossing.face.map(|face| crossing.block.neighbour(face));
        Aimed { crossing, kind: kind.id, in_front }
    }))
}

fn aimed_model(world: &World, eye: DVec3, gaze: DVec3, reach: f64) -> Option<Aimed> {
    let end = eye + gaze * reach;
    let region = [eye.inf(&end), eye.sup(&end)];
    let models = large_models_near(world, region);
    let hits = models.iter().flat_map(|model| {
        model
            .boxes_in(region)
            .filter_map(move |bounds| Some((ray_entry(eye, gaze, bounds)?, model)))
    });
    let ((distance, face), model) = hits
        .filter(|((distance, _), _)| *distance <= reach)
        .min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
    let in_front = face.map(|face| {
        let cell = BlockPos::containing(eye + gaze * distance + face.normal().cast() * 0.01);
        if cell == model.pos { cell.neighbour(face) } else { cell }
    });
    Some(Aimed { crossing: Crossing { block: model.pos, face }, kind: model.kind.id, in_front })
}

impl Interaction {
    pub fn is_eating(&self) -> bool {
        self.eating > 0.0
    }

    pub fn marker_on(&self, block: BlockPos) -> Marker {
        Marker { block, progress: progress_on(self.digging, block) as f32 }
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
            if let Some(target) = target {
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
        let Some(pos) = room_for(kind, world, player, target) else { return };
        if level.replace_block(world, pos, Block::new(kind)).is_some() {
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

/// Where a block of `kind` goes when it is put against the block aimed at, if it can go there.
fn room_for(kind: KindId, world: &World, player: &Player, target: Aimed) -> Option<BlockPos> {
    let is_replaced = gives_way(world.blocks().kind(target.kind));
    let pos = if is_replaced { target.crossing.block } else { target.in_front? };
    let (new, old) = (world.blocks().kind(kind), world.kind(pos)?);
    let is_in_player = new.solid && player.movement.body.cells().any(|cell| cell == pos);
    let has_floor = is_solid(world, pos.neighbour(Face::Bottom)) && !old.is_liquid;
    let fits =
        gives_way(old) && old.id != kind && !is_in_player && (has_floor || !needs_support(new));
    fits.then_some(pos)
}
