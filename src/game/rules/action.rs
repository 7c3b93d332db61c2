//! What a player can ask of the game.

use super::inventory::SlotAction;
use crate::game::record::Difficulty;

/// Something that acts for as long as it is held.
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Hold(Control),
    Release(Control),
    ReleaseAll,
    /// Turns right and up, in radians.
    Look {
        yaw: f32,
        pitch: f32,
    },
    Select(usize),
    /// Moves the hotbar's selection to the right, wrapping round.
    Scroll(i32),
    /// Takes the kind of block aimed at in hand.
    Pick,
    Drop {
        whole_stack: bool,
    },
    SwitchMode,
    SetDifficulty(Difficulty),
    Respawn,
    Inventory(SlotAction),
}

/// The controls that are down.
#[derive(Clone, Copy, Debug, Default)]
pub struct Controls {
    held: u16,
    /// Pressed since the last tick, so that a tap between two ticks still counts.
    pressed: u16,
}

impl Controls {
    pub fn hold(&mut self, control: Control) {
        self.held |= 1 << control as u16;
        self.pressed |= 1 << control as u16;
    }

    pub fn release(&mut self, control: Control) {
        self.held &= !(1 << control as u16);
    }

    pub fn is_down(self, control: Control) -> bool {
        (self.held | self.pressed) >> control as u16 & 1 == 1
    }

    /// Marks a press as dealt with, so that the next tick sees it only if it is still held.
    pub fn settle(&mut self, control: Control) {
        self.pressed &= !(1 << control as u16);
    }

    /// 1, −1 or 0.
    pub fn axis(self, positive: Control, negative: Control) -> f64 {
        f64::from(i8::from(self.is_down(positive)) - i8::from(self.is_down(negative)))
    }

    pub fn end_tick(&mut self) {
        self.pressed = 0;
    }
}
