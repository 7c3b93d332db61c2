//! The look of every screen: dark slate and pale brass.

use super::Color;
use super::text_style::TextStyle;

const fn hex(rgb: u32, alpha: f32) -> Color {
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, alpha]
}

pub const fn faded([red, green, blue, alpha]: Color, opacity: f32) -> Color {
    [red, green, blue, alpha * opacity]
}

pub const WHITE: Color = [1.0; 4];
pub const SHADOW: Color = hex(0x05070a, 0.75);
/// Dims the world behind a menu.
pub const VEIL: Color = hex(0x0a0d12, 0.55);
pub const PANEL: Color = hex(0x181d25, 0.96);
/// Slots, text fields and the tracks of sliders.
pub const WELL: Color = hex(0x0d1016, 1.0);
pub const CONTROL: Color = hex(0x29313d, 1.0);
pub const CONTROL_LIT: Color = hex(0x3a4555, 1.0);
pub const EDGE: Color = hex(0x434e5e, 1.0);
pub const BRASS: Color = hex(0xd6c184, 1.0);
pub const BRASS_LIT: Color = hex(0xf2e3b0, 1.0);
pub const INK: Color = hex(0xeceae2, 1.0);
pub const MUTED: Color = hex(0x9aa4b2, 1.0);
pub const DANGER: Color = hex(0xf08a78, 1.0);
pub const FLAME: Color = hex(0xf29a3c, 1.0);
pub const HEALTHY: Color = hex(0x8fcf6e, 1.0);
pub const BLOOD: Color = hex(0x8c0f0a, 1.0);

pub const HEADING: TextStyle = TextStyle::new(24.0, BRASS);
pub const BODY: TextStyle = TextStyle::new(16.0, INK);
pub const LIST: TextStyle = TextStyle::new(14.0, INK);
pub const SMALL: TextStyle = TextStyle::new(13.0, MUTED);
