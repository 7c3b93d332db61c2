//! Carries out each [`Action`] of the player.

use nalgebra_glm::DVec3;

use super::Game;
use crate::game::rules::action::{Action, Control, Controls};
use crate::game::rules::aim::aimed_block;
use crate::game::rules::inventory::{Stack, amount_to_throw};
use crate::game::world::World;

/// The seconds before the player can pick up an item that they have thrown.
const THROWN_PICKUP_DELAY: f64 = 1.5;
/// A thrown item starts this far below the eye.
const HAND_BELOW_EYE: f64 = 0.35;
/// The speed of a thrown item along the player's gaze.
const THROW_SPEED: f64 = 7.0;
/// The upward speed that is added to a throw.
const THROW_LIFT: f64 = 2.0;

impl Game {
    pub(super) fn handle_action(&mut self, world: &mut World, action: Action) {
        let is_dead = self.player.vitals.is_dead();
        match action {
            Action::Release(control) => self.controls.release(control),
            Action::ReleaseAll => {
                self.controls = Controls::default();
                self.player.pose.reset_zoom();
            }
            Action::Respawn => {
                if is_dead {
                    self.player.respawn();
                }
            }
            Action::SetDifficulty(difficulty) => self.difficulty = difficulty,

            // All of the actions below need a living player.
            _ if is_dead => {}
            Action::Hold(Control::Break) => self.click(world, Control::Break),
            Action::Hold(Control::Place) => self.click(world, Control::Place),
            Action::Hold(control) => self.controls.hold(control),
            Action::Look { yaw, pitch } => self.player.look(yaw, pitch),
            Action::Select(index) => self.player.inventory.select(index),
            Action::Scroll(steps) => self.player.inventory.scroll(steps),
            Action::Pick => self.pick_block(world),
            Action::Drop { whole_stack } => {
                let stack = self.player.inventory.take_held(amount_to_throw(whole_stack));
                self.throw(stack);
            }
            Action::SwitchMode => self.player.switch_mode(),
            Action::Inventory(slot_action) => self.handle_slot_action(slot_action),
        }
    }

    /// Handles the press of the button for breaking or for placing.
    fn click(&mut self, world: &mut World, button: Control) {
        // A click can arrive after a station has opened but before its screen has appeared.
        if self.open_station.is_some() {
            return;
        }
        self.controls.hold(button);
        let station =
            self.interaction.click(button, world, &mut self.level, &mut self.player, self.controls);
        // The click has already acted, so the next tick must not treat the press as a new one.
        self.controls.consume_press(button);
        if let Some(pos) = station {
            self.use_station(world, pos);
        }
    }

    /// Puts the item of the targeted block in the player's hand.
    fn pick_block(&mut self, world: &World) {
        let Some(target) = aimed_block(world, self.player.aim()) else { return };
        let kind = self.blocks.kind(target.kind);
        // A block such as a growing crop has no item of its own, so its drop is picked instead.
        if let Some(item) = kind.item.or(kind.drops) {
            self.player.inventory.pick(item, self.player.mode, &self.blocks);
        }
    }

    /// Throws `stacks` from the player's hand into the world.
    pub(super) fn throw(&mut self, stacks: impl IntoIterator<Item = Stack>) {
        for stack in stacks {
            let hand = self.player.steady_eye() - DVec3::y() * HAND_BELOW_EYE;
            let velocity = self.player.gaze() * THROW_SPEED + DVec3::y() * THROW_LIFT;
            self.level.drop_item(stack, hand, velocity, THROWN_PICKUP_DELAY);
            self.player.pose.start_swing();
        }
    }
}
