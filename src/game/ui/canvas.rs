//! The surface that the interface is drawn on.
//!
//! Screens are laid out in *layout units*, which grow with the window and with the player's
//! interface size. The canvas converts them to physical pixels, and snaps shapes to whole pixels.

use std::sync::Arc;

use image::RgbaImage;

use super::text_style::{Align, TextStyle};
use super::{Color, Overlay, Rect, UiShape, theme};
use crate::assets::{Font, Sprite};
use crate::voxels::block::AppearanceId;

/// The canvas is always at least this many layout units wide, so that every screen fits on it.
const MIN_WIDTH: f32 = 800.0;
/// The canvas is always at least this many layout units high.
const MIN_HEIGHT: f32 = 600.0;
/// In windows that are taller than this many pixels, the interface grows with the window.
const REFERENCE_HEIGHT: f32 = 800.0;
/// The scale is rounded to the nearest quarter.
const SCALE_STEPS_PER_UNIT: f32 = 4.0;
/// The height of a capital letter, as a fraction of the font's size.
const CAP_HEIGHT: f32 = 0.73;
/// A text's shadow is offset by one pixel for every this many pixels of font size.
const FONT_SIZE_PER_SHADOW_PIXEL: f32 = 18.0;
/// Text that overshoots its room by no more than this rounding error still counts as fitting.
const WIDTH_TOLERANCE: f32 = 0.01;

pub struct Canvas<'a> {
    font: &'a mut Font,
    overlay: Overlay,
    /// The number of physical pixels in one layout unit.
    scale: f32,
    screen: Rect,
}

impl<'a> Canvas<'a> {
    /// Creates a canvas of `size` physical pixels. `ui_scale` is the player's interface size.
    pub fn new(font: &'a mut Font, size: [u32; 2], ui_scale: f32) -> Self {
        let [width, height] = size.map(|side| side.max(1) as f32);
        let largest_scale = (width / MIN_WIDTH).min(height / MIN_HEIGHT);
        let wanted_scale = (height / REFERENCE_HEIGHT).max(1.0) * ui_scale;
        let rounded_scale = (wanted_scale * SCALE_STEPS_PER_UNIT).round() / SCALE_STEPS_PER_UNIT;
        let scale = rounded_scale.min(largest_scale);
        let screen = Rect::new(0.0, 0.0, width / scale, height / scale);
        Self { font, overlay: Overlay::default(), scale, screen }
    }

    /// Returns the shapes that have been drawn.
    pub fn finish(self) -> Overlay {
        self.overlay
    }

    /// Returns the whole canvas, in layout units.
    pub fn screen(&self) -> Rect {
        self.screen
    }

    /// Returns the number of physical pixels in one layout unit.
    pub fn scale(&self) -> f32 {
        self.scale
    }

    /// Converts a length or a coordinate from layout units to a whole number of pixels.
    fn snap(&self, units: f32) -> f32 {
        (units * self.scale).round()
    }

    pub fn to_pixels(&self, rect: Rect) -> Rect {
        let left = self.snap(rect.x);
        let top = self.snap(rect.y);
        let right = self.snap(rect.right());
        let bottom = self.snap(rect.bottom());
        Rect::new(left, top, right - left, bottom - top)
    }

    fn push(&mut self, shape: UiShape) {
        self.overlay.shapes.push(shape);
    }

    pub fn fill(&mut self, rect: Rect, color: Color) {
        self.push(UiShape::Rect { rect: self.to_pixels(rect), color });
    }

    /// Draws a line just inside the edge of `rect`, equally thick on every side.
    pub fn outline(&mut self, rect: Rect, thickness: f32, color: Color) {
        let mut inside = self.to_pixels(rect);
        let thickness = self.snap(thickness).max(1.0);
        self.push(UiShape::Rect { rect: inside.cut_top(thickness), color });
        self.push(UiShape::Rect { rect: inside.cut_bottom(thickness), color });
        self.push(UiShape::Rect { rect: inside.cut_left(thickness), color });
        self.push(UiShape::Rect { rect: inside.cut_right(thickness), color });
    }

    /// Draws a `part` of a sprite, whose coordinates run from 0 to 1 across the sprite.
    pub fn sprite(&mut self, rect: Rect, sprite: Sprite, part: Rect, color: Color) {
        self.push(UiShape::Sprite { rect: self.to_pixels(rect), sprite, part, color });
    }

    pub fn picture(&mut self, rect: Rect, image: &Arc<RgbaImage>) {
        self.push(UiShape::Picture { rect: self.to_pixels(rect), image: image.clone() });
    }

    /// Draws the icon of a block or an item.
    pub fn icon(&mut self, rect: Rect, appearance: AppearanceId) {
        self.push(UiShape::Icon { rect: self.to_pixels(rect), appearance });
    }

    /// Clips whatever is drawn next to `rect`, or stops clipping if that is `None`.
    pub fn clip(&mut self, rect: Option<Rect>) {
        let pixels = rect.map(|rect| self.to_pixels(rect));
        self.push(UiShape::Clip(pixels));
    }

    fn font_size_in_pixels(&self, size: f32) -> u16 {
        self.snap(size).max(1.0) as u16
    }

    fn character_width(&self, character: char, size: f32) -> f32 {
        self.font.advance(character, self.font_size_in_pixels(size)) / self.scale
    }

    pub fn text_width(&self, text: &str, size: f32) -> f32 {
        text.chars().map(|character| self.character_width(character, size)).sum()
    }

    /// Returns the width of the widest of `lines`.
    pub fn max_text_width(&self, lines: &[impl AsRef<str>], size: f32) -> f32 {
        lines.iter().map(|line| self.text_width(line.as_ref(), size)).fold(0.0, f32::max)
    }

    /// Returns the length in bytes of the longest prefix of `text` that is at most `width` wide.
    pub fn fitting_length(&self, text: &str, size: f32, width: f32) -> usize {
        let mut used_width = 0.0;
        for (index, character) in text.char_indices() {
            used_width += self.character_width(character, size);
            if used_width > width + WIDTH_TOLERANCE {
                return index;
            }
        }
        text.len()
    }

    /// Draws one line of text, centred in the height of `rect`. A line that is too wide is cut
    /// short with an ellipsis.
    pub fn text(&mut self, rect: Rect, text: &str, style: TextStyle) {
        if self.fitting_length(text, style.size, rect.width) == text.len() {
            self.draw_aligned(rect, text, style);
        } else {
            let room = rect.width - self.character_width('…', style.size);
            let prefix = &text[..self.fitting_length(text, style.size, room)];
            self.draw_aligned(rect, &format!("{prefix}…"), style);
        }
    }

    fn draw_aligned(&mut self, rect: Rect, text: &str, style: TextStyle) {
        let spare_width = rect.width - self.text_width(text, style.size);
        let indent = match style.align {
            Align::Left => 0.0,
            Align::Centre => spare_width / 2.0,
            Align::Right => spare_width,
        };
        let left = self.snap(rect.x + indent);
        let baseline = self.snap(rect.y + (rect.height + style.size * CAP_HEIGHT) / 2.0);
        let size = self.font_size_in_pixels(style.size);
        if style.has_shadow {
            let offset = (f32::from(size) / FONT_SIZE_PER_SHADOW_PIXEL).round().max(1.0);
            let [.., text_alpha] = style.color;
            let shadow = theme::faded(theme::SHADOW, text_alpha);
            self.draw_glyphs(left + offset, baseline + offset, text, size, shadow);
        }
        self.draw_glyphs(left, baseline, text, size, style.color);
    }

    /// Draws `text` at a position and a size that are given in physical pixels.
    fn draw_glyphs(&mut self, left: f32, baseline: f32, text: &str, size: u16, color: Color) {
        let mut pen_x = left;
        for character in text.chars() {
            let glyph = self.font.glyph(character, size);
            let [atlas_x, atlas_y] = glyph.texel.map(|coordinate| coordinate as f32);
            let [width, height] = glyph.size.map(|side| side as f32);
            let [offset_x, offset_y] = glyph.offset.map(|offset| offset as f32);
            if width > 0.0 {
                let rect = Rect::new(pen_x.round() + offset_x, baseline + offset_y, width, height);
                let texels = Rect::new(atlas_x, atlas_y, width, height);
                self.overlay.shapes.push(UiShape::Glyph { rect, texels, color });
            }
            pen_x += glyph.advance;
        }
    }

    /// Breaks `text` into lines that are at most `width` wide. A line breaks at a space if it can,
    /// and otherwise inside a word.
    pub fn wrap<'t>(&self, text: &'t str, size: f32, width: f32) -> Vec<&'t str> {
        let mut lines = Vec::new();
        for mut rest in text.lines() {
            loop {
                let fitting = self.fitting_length(rest, size, width);
                if fitting == rest.len() {
                    lines.push(rest);
                    break;
                }
                let end = match rest[..fitting].rfind(' ') {
                    Some(space) if space > 0 => space,
                    // A line takes at least one character, or this loop would never end.
                    _ => fitting.max(rest.ceil_char_boundary(1)),
                };
                lines.push(&rest[..end]);
                rest = rest[end..].trim_start();
            }
        }
        lines
    }

    /// Draws as many of `lines` as fit, from the top of `area` down.
    pub fn lines(&mut self, mut area: Rect, lines: &[impl AsRef<str>], style: TextStyle) {
        // The extra half unit keeps a rounding error from dropping the last line.
        let max_lines = ((area.height + 0.5) / style.line_height()) as usize;
        for line in lines.iter().take(max_lines) {
            self.text(area.cut_top(style.line_height()), line.as_ref(), style);
        }
    }

    /// Draws `text`, wrapped to the width of `area`.
    pub fn paragraph(&mut self, area: Rect, text: &str, style: TextStyle) {
        let lines = self.wrap(text, style.size, area.width);
        self.lines(area, &lines, style);
    }
}
