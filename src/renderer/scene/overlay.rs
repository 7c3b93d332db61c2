//! What is drawn over the picture: the shapes of the HUD and the menus.

use std::sync::Arc;

use image::RgbaImage;

use crate::assets::Sprite;
use crate::voxels::block::AppearanceId;

/// Red, green, blue and alpha, not premultiplied.
pub type Color = [f32; 4];

/// Measured from the top left corner.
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
    /// `part` runs from 0 to 1 over the image.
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
    /// A block as an isometric cube, or an item's model.
    Icon {
        rect: Rect,
        appearance: AppearanceId,
    },
    /// Applies to the shapes after it.
    Clip(Option<Rect>),
}

/// Shapes in physical pixels, drawn in order. Runs of glyphs or rects of one colour are batched.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overlay {
    pub shapes: Vec<UiShape>,
}

impl Rect {
    /// All of an image.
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

    /// Smaller by `x` at the left and at the right, and by `y` at the top and at the bottom.
    pub fn inset(self, x: f32, y: f32) -> Self {
        Self::new(self.x + x, self.y + y, self.width - 2.0 * x, self.height - 2.0 * y)
    }

    pub fn moved(self, x: f32, y: f32) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    /// A rectangle of the given size with the same centre.
    pub fn centred(self, width: f32, height: f32) -> Self {
        self.inset((self.width - width) / 2.0, (self.height - height) / 2.0)
    }

    /// Takes a strip off the top and returns it. The other `cut_` methods do so for their sides.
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

    /// Equal columns with `gap` between them.
    pub fn columns<const N: usize>(self, gap: f32) -> [Self; N] {
        let step = (self.width + gap) / N as f32;
        std::array::from_fn(|i| Self { x: self.x + step * i as f32, width: step - gap, ..self })
    }
}
