//! The inputs that a player can give to the game.

use super::inventory::SlotAction;
use crate::game::record::Difficulty;

/// An input that acts for as long as its key or button is held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    Forward,
    Back,
    Left,
    Right,
    Jump,
    Sneak,
    Sprint,
    Break,
    Place,
    HurryTime,
    Zoom,
}

/// A single input event.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Hold(Control),
    Release(Control),
    ReleaseAll,
    /// Turns the view to the right by `yaw` and upwards by `pitch`. Both angles are in radians.
    Look {
        yaw: f32,
        pitch: f32,
    },
    /// Selects the hotbar slot that has this index.
    Select(usize),
    /// Moves the hotbar's selection this many slots to the right, wrapping round at the ends.
    Scroll(i32),
    /// Puts the item of the targeted block in the player's hand.
    Pick,
    /// Throws one of the held items, or the whole stack.
    Drop {
        whole_stack: bool,
    },
    /// Switches between survival mode and creative mode.
    SwitchMode,
    SetDifficulty(Difficulty),
    Respawn,
    Inventory(SlotAction),
}

/// The set of controls that are down. Each field has one bit for each [`Control`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls {
    held: u16,
    /// The controls that were pressed since the last tick. They count as down during the next tick,
    /// so that a tap between two ticks is not lost.
    pressed: u16,
}

fn bit_of(control: Control) -> u16 {
    1 << control as u16
}

impl Controls {
    pub fn hold(&mut self, control: Control) {
        self.held |= bit_of(control);
        self.pressed |= bit_of(control);
    }

    pub fn release(&mut self, control: Control) {
        self.held &= !bit_of(control);
    }

    pub fn is_down(self, control: Control) -> bool {
        (self.held | self.pressed) & bit_of(control) != 0
    }

    /// Marks a press as handled, so that the next tick sees the control only if it is still held.
    pub fn consume_press(&mut self, control: Control) {
        self.pressed &= !bit_of(control);
    }

    /// Returns 1 if only `positive` is down, −1 if only `negative` is down, and otherwise 0.
    pub fn axis(self, positive: Control, negative: Control) -> f64 {
        f64::from(self.is_down(positive)) - f64::from(self.is_down(negative))
    }

    pub fn end_tick(&mut self) {
        self.pressed = 0;
    }
}
