//! The colours and text styles of every screen: dark slate with accents of pale brass.

use super::Color;
use super::text_style::TextStyle;

/// Builds a colour from a number of the form `0xRRGGBB`.
const fn hex(rgb: u32, alpha: f32) -> Color {
    let [_, red, green, blue] = rgb.to_be_bytes();
    [red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, alpha]
}

/// Multiplies the alpha of `color` by `opacity`.
pub const fn faded(color: Color, opacity: f32) -> Color {
    let [red, green, blue, alpha] = color;
    [red, green, blue, alpha * opacity]
}

pub const WHITE: Color = [1.0; 4];
pub const BLACK: Color = [0.0, 0.0, 0.0, 1.0];
pub const SHADOW: Color = hex(0x05070a, 0.75);
/// The colour that dims the world behind a menu.
pub const BACKDROP: Color = hex(0x0a0d12, 0.55);
pub const PANEL: Color = hex(0x181d25, 0.96);
/// The background of slots, text fields and the tracks of sliders.
pub const SUNKEN: Color = hex(0x0d1016, 1.0);
pub const CONTROL: Color = hex(0x29313d, 1.0);
pub const CONTROL_HOVERED: Color = hex(0x3a4555, 1.0);
pub const BORDER: Color = hex(0x434e5e, 1.0);
pub const ACCENT: Color = hex(0xd6c184, 1.0);
pub const ACCENT_BRIGHT: Color = hex(0xf2e3b0, 1.0);
pub const TEXT: Color = hex(0xeceae2, 1.0);
pub const MUTED: Color = hex(0x9aa4b2, 1.0);
pub const DANGER: Color = hex(0xf08a78, 1.0);
pub const FLAME: Color = hex(0xf29a3c, 1.0);
pub const HEALTHY: Color = hex(0x8fcf6e, 1.0);
pub const BLOOD: Color = hex(0x8c0f0a, 1.0);
/// The background of the panels that are shown during play.
pub const HUD_PANEL: Color = faded(PANEL, 0.72);

pub const HEADING: TextStyle = TextStyle::new(24.0, ACCENT);
pub const BODY: TextStyle = TextStyle::new(16.0, TEXT);
pub const LIST: TextStyle = TextStyle::new(14.0, TEXT);
pub const SMALL: TextStyle = TextStyle::new(13.0, MUTED);
