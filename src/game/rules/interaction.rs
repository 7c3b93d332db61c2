//! Aiming, breaking, placing and eating.

use nalgebra_glm::DVec3;

use super::action::Control;
use super::body::is_solid;
use super::particles::scatter;
use super::{Game, Stack, TICK};
use crate::voxels::block::{BlockId, Definition, RenderType};
use crate::voxels::math::{BlockPos, Crossing, Face, crossings};
use crate::voxels::world::World;

const REACH: f64 = 6.0;
/// Seconds between blocks while a button stays down.
const REPEAT: f64 = 0.22;
const EATING_SECONDS: f64 = 0.9;
/// Seconds before what was just mined can be picked up: long enough to see it pop out.
const POP_SECONDS: f64 = 0.3;

#[derive(Clone, Debug, Default)]
pub struct Interaction {
    /// The block being broken, and how far along it is, from 0 to 1.
    pub digging: Option<(BlockPos, f64)>,
    /// How much of the food in hand has been eaten, from 0 to 1.
    pub eating: f64,
    /// Seconds until a button that stays down acts again.
    rest: f64,
    /// A click has acted since the last frame.
    just_clicked: bool,
}

impl Interaction {
    /// The `seconds` that this frame catches up on passed before any click that it follows. If they
    /// counted as rest, one click on a slow frame would place two blocks.
    pub fn begin_frame(&mut self, seconds: f64) {
        if seconds > 0.0 && std::mem::take(&mut self.just_clicked) {
            self.rest = self.rest.max(seconds + 2.0 * TICK);
        }
    }
}

/// Plants and torches: they stand on a solid block, and break with it.
fn needs_support(block: &Definition) -> bool {
    block.render == RenderType::Model && !block.solid
}

fn is_intangible(block: &Definition) -> bool {
    matches!(block.render, RenderType::None | RenderType::Liquid) && !block.solid
}

/// Whether a block can be placed straight over it, since nothing is lost by that.
fn gives_way(block: &Definition) -> bool {
    is_intangible(block) || needs_support(block) && block.drops == BlockId::AIR
}

impl Game {
    /// The block aimed at, and its id.
    pub(super) fn aim(&self, world: &World, eye: DVec3) -> Option<(Crossing, BlockId)> {
        crossings(eye, self.gaze(), REACH)
            .map_while(|crossing| Some((crossing, world.block(crossing.block)?)))
            .find(|&(_, id)| !is_intangible(self.blocks.get(id)))
    }

    /// A click acts at once, with the aim and the hand as they are, and not at the next tick.
    pub(super) fn click(&mut self, world: &mut World, button: Control) {
        self.controls.hold(button);
        self.interaction.rest = 0.0;
        self.use_hands(world);
        self.interaction.just_clicked = self.interaction.rest > 0.0;
        self.controls.settle(button);
    }

    pub(super) fn use_hands(&mut self, world: &mut World) {
        self.interaction.rest -= TICK;
        let (digging, eating) =
            (self.interaction.digging.take(), std::mem::take(&mut self.interaction.eating));
        if self.interaction.rest > 0.0 {
            return;
        }
        let target = self.aim(world, self.steady_eye());
        if self.controls.is_down(Control::Place) {
            match self.inventory.held().map(|stack| (stack.id, self.blocks.get(stack.id))) {
                Some((_, held)) if held.food > 0 => self.eat(held.food, eating),
                Some((id, held)) if !held.is_item => _ = self.place(world, id, target),
                _ => {}
            }
        } else if self.controls.is_down(Control::Break) {
            self.pose.swing();
            if let Some((crossing, id)) = target {
                let so_far = digging.filter(|&(block, _)| block == crossing.block);
                self.dig(world, crossing, id, so_far.map_or(0.0, |(_, progress)| progress));
            }
        }
    }

    fn seconds_to_break(&self, id: BlockId) -> f64 {
        let block = self.blocks.get(id);
        let held = self.inventory.held().map(|stack| self.blocks.get(stack.id));
        let tool =
            held.filter(|held| held.is_item && held.tool.is_some() && held.tool == block.tool);
        match self.is_creative() {
            true => 0.0,
            false => (block.hardness / tool.map_or(1.0, |tool| tool.tool_speed)).into(),
        }
    }

    fn dig(
        &mut self,
        world: &mut World,
        Crossing { block, face }: Crossing,
        id: BlockId,
        so_far: f64,
    ) {
        let seconds = self.seconds_to_break(id);
        let progress = so_far + TICK / seconds.max(TICK);
        if progress >= 1.0 {
            self.break_block(world, block);
            self.interaction.rest = (REPEAT - seconds).max(REPEAT / 3.0);
        } else if progress > 0.0 {
            self.interaction.digging = Some((block, progress));
            if let Some(face) = face.filter(|_| self.random.u8(..10) == 0) {
                let (normal, mut across) = (face.normal().cast(), scatter(&mut self.random));
                across[face.axis()] = 0.0;
                let at = block.centre() + normal * 0.6 + across * 0.3;
                self.particles.add(id, at, normal * 1.5 + across + DVec3::y(), &mut self.random);
            }
        }
    }

    fn break_block(&mut self, world: &mut World, pos: BlockPos) {
        let Some(id) = world.set_block(pos, BlockId::AIR) else { return };
        let blocks = self.blocks.clone();
        let block = blocks.get(id);
        for _ in 0..if needs_support(block) { 4 } else { 14 } {
            let offset = scatter(&mut self.random);
            let velocity = offset * 2.5 + DVec3::y() * 2.5;
            self.particles.add(id, pos.centre() + offset * 0.33, velocity, &mut self.random);
        }
        if !self.is_creative() {
            let bonus = block.bonus_drop.filter(|&(_, chance)| self.random.f32() < chance);
            let drops = [block.drops].into_iter().chain(bonus.map(|(id, _)| id));
            for stack in drops.filter_map(|id| Stack::new(id, 1)) {
                let velocity = scatter(&mut self.random) * 0.7 + DVec3::y() * 3.5;
                self.items.add(stack, pos.centre(), velocity, POP_SECONDS);
            }
        }
        if block.solid {
            self.flood.breach(pos);
        }
        let above = pos.neighbour(Face::Top);
        if world.block(above).is_some_and(|id| needs_support(blocks.get(id))) {
            self.break_block(world, above);
        }
    }

    /// `None` if the block cannot go there.
    fn place(
        &mut self,
        world: &mut World,
        id: BlockId,
        target: Option<(Crossing, BlockId)>,
    ) -> Option<()> {
        let (Crossing { block: hit, face }, hit_id) = target?;
        let pos = if gives_way(self.blocks.get(hit_id)) { hit } else { hit.neighbour(face?) };
        let (new, old) = (self.blocks.get(id), self.blocks.get(world.block(pos)?));
        let in_player = new.solid && self.player.body.cells().any(|cell| cell == pos);
        let can_stand =
            is_solid(world, pos.neighbour(Face::Bottom)) && old.render != RenderType::Liquid;
        if !gives_way(old) || old.id == id || in_player || needs_support(new) && !can_stand {
            return None;
        }
        world.set_block(pos, id)?;
        if !self.is_creative() {
            self.inventory.take_held(1);
        }
        self.pose.swing();
        self.interaction.rest = REPEAT;
        Some(())
    }

    fn eat(&mut self, food: u8, so_far: f64) {
        if self.is_creative() || !self.vitals.can_eat() {
            return;
        }
        self.interaction.eating = so_far + TICK / EATING_SECONDS;
        if self.interaction.eating >= 1.0 {
            self.inventory.take_held(1);
            self.vitals.eat(food);
            self.interaction = Interaction { rest: REPEAT, ..Interaction::default() };
        }
    }
}
