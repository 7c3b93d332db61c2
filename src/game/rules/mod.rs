//! The player and the rules of play, with no window and no GL.
//!
//! The game advances in fixed ticks from a list of [`Action`]s, so it plays the same at any frame
//! rate. Frames fall between ticks, and are drawn by blending the last two.

mod action;
mod body;
mod crafting;
mod flood;
mod interaction;
mod inventory;
mod items;
mod particles;
mod player;
mod pose;
mod respawn;
mod saved;
mod scenery;
mod slot_action;
#[cfg(test)]
mod tests;
mod view;
mod vitals;

use std::sync::Arc;

use nalgebra_glm::DVec3;

pub use action::{Action, Control};
pub use inventory::{Inventory, Stack};
pub use scenery::{Marker, ModelInstance, Scenery};
pub use slot_action::{Slot, SlotAction};
pub use vitals::{Harm, Vitals};

use crate::game::save::GameMode;
use crate::voxels::block::Blocks;
use crate::voxels::math::Camera;
use crate::voxels::world::World;

/// Seconds.
const TICK: f64 = 1.0 / 60.0;
/// After a longer stall than this, in seconds, the game does not try to catch up.
const LONGEST_FRAME: f64 = 0.5;
/// Whatever falls below this height has left the world.
const VOID_DEPTH: f64 = -48.0;
/// How much faster the day passes while it is hurried.
const HURRY: f64 = 60.0;
/// Seconds before the player can pick up what they threw.
const THROW_SECONDS: f64 = 1.5;

pub struct Game {
    blocks: Arc<Blocks>,
    mode: GameMode,
    /// Seconds; it sets the sun.
    time: f64,
    player: player::Player,
    vitals: Vitals,
    inventory: Inventory,
    items: items::Items,
    particles: particles::Particles,
    flood: flood::Flood,
    interaction: interaction::Interaction,
    pose: pose::Pose,
    controls: action::Controls,
    random: fastrand::Rng,
    spawn: Camera,
    /// The player is at the spawn point, and waits for its ground to load.
    needs_footing: bool,
    fell_off: bool,
    ticks: u64,
    /// Seconds that have passed, but are too few for a tick.
    unspent: f64,
}

impl Game {
    pub fn blocks(&self) -> &Blocks {
        &self.blocks
    }

    pub fn is_creative(&self) -> bool {
        self.mode == GameMode::Creative
    }

    pub fn inventory(&self) -> &Inventory {
        &self.inventory
    }

    pub fn vitals(&self) -> &Vitals {
        &self.vitals
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn set_time(&mut self, time: f64) {
        self.time = time;
    }

    /// Whether the player has been fetched back from below the world since the last call.
    pub fn take_fell_off(&mut self) -> bool {
        std::mem::take(&mut self.fell_off)
    }

    /// Applies `actions` in order, then lets `seconds` pass.
    pub fn advance(&mut self, world: &mut World, actions: &[Action], seconds: f64) {
        for &action in actions {
            self.act(world, action);
        }
        let seconds = seconds.clamp(0.0, LONGEST_FRAME);
        let hurried = self.is_creative() && self.controls.is_down(Control::HurryTime);
        self.time += seconds * if hurried { HURRY } else { 1.0 };
        self.interaction.begin_frame(seconds);
        self.unspent += seconds;
        while self.unspent >= TICK {
            self.unspent -= TICK;
            self.tick(world);
        }
    }

    fn act(&mut self, world: &mut World, action: Action) {
        match action {
            Action::Release(control) => self.controls.release(control),
            Action::ReleaseAll => self.controls = Default::default(),
            Action::Respawn if self.vitals.is_dead() => {
                self.vitals = Vitals::default();
                self.return_to_spawn();
            }
            Action::Respawn => {}
            _ if self.vitals.is_dead() => {}
            Action::Hold(button @ (Control::Break | Control::Place)) => self.click(world, button),
            Action::Hold(control) => self.controls.hold(control),
            Action::Look { yaw, pitch } => self.player.turn(yaw, pitch),
            Action::Select(slot) => self.inventory.selected = slot.min(Inventory::HOTBAR - 1),
            Action::Scroll(steps) => {
                let steps = steps.rem_euclid(Inventory::HOTBAR as i32) as usize;
                self.inventory.selected = (self.inventory.selected + steps) % Inventory::HOTBAR;
            }
            Action::Pick => {
                if let Some((_, id)) = self.aim(world, self.steady_eye()) {
                    self.inventory.pick(id, self.is_creative(), &self.blocks);
                }
            }
            Action::Drop { whole_stack } => {
                let stack = self.inventory.take_held(if whole_stack { u8::MAX } else { 1 });
                self.throw(stack);
            }
            Action::SwitchMode => {
                self.mode =
                    if self.is_creative() { GameMode::Survival } else { GameMode::Creative };
                self.player.body.velocity.y = 0.0;
            }
            Action::Handle(slot_action) => {
                let thrown = self.inventory.handle(slot_action, self.is_creative(), &self.blocks);
                self.throw(thrown);
            }
        }
    }

    fn throw(&mut self, stacks: impl IntoIterator<Item = Stack>) {
        for stack in stacks {
            let hand = self.steady_eye() - DVec3::y() * 0.35;
            self.items.add(stack, hand, self.gaze() * 7.0 + DVec3::y() * 2.0, THROW_SECONDS);
            self.pose.swing();
        }
    }

    fn tick(&mut self, world: &mut World) {
        self.ticks += 1;
        self.vitals.fade_flash();
        self.move_player(world);
        if self.vitals.is_dead() {
            self.spill_inventory();
            self.controls = Default::default();
        }
        self.use_hands(world);
        self.flood.tick(world);
        let collector = (self.player.body.centre(), &mut self.inventory);
        self.items.tick(world, Some(collector).filter(|_| !self.vitals.is_dead()));
        self.particles.tick(world);
        let held = self.inventory.held().map(|stack| stack.id);
        self.pose.tick(&self.player, held, self.interaction.eating > 0.0);
        self.controls.end_tick();
    }

    fn move_player(&mut self, world: &mut World) {
        self.player.body.last_feet = self.player.body.feet;
        if self.is_creative() {
            self.needs_footing = false;
            self.player.fly(world, self.controls);
        } else if self.player.body.feet.y < VOID_DEPTH {
            self.fell_off = true;
            self.return_to_spawn();
        } else if self.needs_footing {
            self.find_footing(world);
        } else if self.player.body.has_surroundings(world) {
            let fall = self.player.walk(world, self.controls, self.vitals.can_sprint());
            self.pose.land(fall);
            self.vitals.land(fall);
            self.vitals.tick(self.player.is_submerged(world), self.player.sprinting);
        }
    }
}
