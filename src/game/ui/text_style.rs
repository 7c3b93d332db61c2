//! The size, colour and alignment of a piece of text.

use super::Color;

/// The height of a line, as a multiple of the font's size.
const LINE_SPACING: f32 = 1.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextStyle {
    /// The font's size, in layout units.
    pub size: f32,
    pub color: Color,
    pub align: Align,
    /// A drop shadow keeps text readable when it is drawn straight over the world.
    pub has_shadow: bool,
}

impl TextStyle {
    pub const fn new(size: f32, color: Color) -> Self {
        Self { size, color, align: Align::Left, has_shadow: false }
    }

    pub const fn colored(self, color: Color) -> Self {
        Self { color, ..self }
    }

    pub const fn centred(self) -> Self {
        Self { align: Align::Centre, ..self }
    }

    pub const fn right_aligned(self) -> Self {
        Self { align: Align::Right, ..self }
    }

    pub const fn shadowed(self) -> Self {
        Self { has_shadow: true, ..self }
    }

    pub fn line_height(self) -> f32 {
        (self.size * LINE_SPACING).round()
    }
}
