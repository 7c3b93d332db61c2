//! The shapes of the HUD and the menus, which are drawn over the picture.

use std::sync::Arc;

use image::RgbaImage;

use crate::assets::Sprite;
use crate::voxels::block::AppearanceId;

/// A colour as red, green, blue and alpha. It is not premultiplied.
pub type Color = [f32; 4];

/// A rectangle. Its position is that of its top left corner, and y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum UiShape {
    Rect {
        rect: Rect,
        color: Color,
    },
    /// `texels` is the glyph's place in the font atlas.
    Glyph {
        rect: Rect,
        texels: Rect,
        color: Color,
    },
    /// `part` is the region of the sprite to show. Its coordinates run from 0 to 1.
    Sprite {
        rect: Rect,
        sprite: Sprite,
        part: Rect,
        color: Color,
    },
    Picture {
        rect: Rect,
        image: Arc<RgbaImage>,
    },
    /// A block as an isometric cube, or an item or a model block as one flat tile.
    Icon {
        rect: Rect,
        appearance: AppearanceId,
    },
    /// The shapes that follow are clipped to this rectangle. `None` ends the clipping.
    Clip(Option<Rect>),
}

/// A list of shapes, which are measured in physical pixels and drawn in order. A run of glyphs or
/// rectangles of one colour takes a single draw call.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay {
    pub shapes: Vec<UiShape>,
}

impl Rect {
    /// The texture coordinates of a whole image.
    pub const UNIT: Self = Self::new(0.0, 0.0, 1.0, 1.0);

    pub const fn new(x: f32, y: f32, width: f32, height: f32) -> Self {
        Self { x, y, width, height }
    }

    pub fn right(self) -> f32 {
        self.x + self.width
    }

    pub fn bottom(self) -> f32 {
        self.y + self.height
    }

    pub fn contains(self, [x, y]: [f32; 2]) -> bool {
        (self.x..self.right()).contains(&x) && (self.y..self.bottom()).contains(&y)
    }

    /// Shrinks the rectangle by `x` at the left and at the right, and by `y` at the top and at the
    /// bottom.
    pub fn inset(self, x: f32, y: f32) -> Self {
        Self::new(self.x + x, self.y + y, self.width - 2.0 * x, self.height - 2.0 * y)
    }

    pub fn moved(self, x: f32, y: f32) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    /// Returns a rectangle of the given size that has the same centre.
    pub fn centred(self, width: f32, height: f32) -> Self {
        self.inset((self.width - width) / 2.0, (self.height - height) / 2.0)
    }

    /// Takes a strip off the top and returns it. The other `cut_` methods work on the other sides.
    pub fn cut_top(&mut self, height: f32) -> Self {
        let strip = Self { height, ..*self };
        self.y += height;
        self.height -= height;
        strip
    }

    pub fn cut_bottom(&mut self, height: f32) -> Self {
        self.height -= height;
        Self { y: self.bottom(), height, ..*self }
    }

    pub fn cut_left(&mut self, width: f32) -> Self {
        let strip = Self { width, ..*self };
        self.x += width;
        self.width -= width;
        strip
    }

    pub fn cut_right(&mut self, width: f32) -> Self {
        self.width -= width;
        Self { x: self.right(), width, ..*self }
    }

    /// Splits the rectangle into equal columns, with `gap` between them.
    pub fn columns<const N: usize>(self, gap: f32) -> [Self; N] {
        let step = (self.width + gap) / N as f32;
        std::array::from_fn(|index| Self {
            x: self.x + step * index as f32,
            width: step - gap,
            ..self
        })
    }
}
