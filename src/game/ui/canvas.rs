//! Draws in layout units, and snaps what it draws to whole pixels.

use std::sync::Arc;

use image::RgbaImage;

use super::text_style::{Align, TextStyle};
use super::{Color, Overlay, Rect, UiShape, theme};
use crate::assets::{Font, Sprite};
use crate::voxels::block::AppearanceId;

/// Every screen fits in this many layout units, whatever the window and the interface size.
const SMALLEST_SCREEN: [f32; 2] = [800.0, 600.0];
/// At the usual interface size, a window this many pixels high has one unit to the pixel.
const REFERENCE_HEIGHT: f32 = 800.0;
/// The height of a capital letter, in ems.
const CAP_HEIGHT: f32 = 0.73;

pub struct Canvas<'a> {
    font: &'a mut Font,
    list: Overlay,
    /// Pixels to the unit.
    scale: f32,
    screen: Rect,
}

impl<'a> Canvas<'a> {
    /// `size` is in physical pixels; `zoom` is the player's interface size, 1 being usual.
    pub fn new(font: &'a mut Font, size: [u32; 2], zoom: f32) -> Self {
        let [width, height] = size.map(|side| side.max(1) as f32);
        let largest = (width / SMALLEST_SCREEN[0]).min(height / SMALLEST_SCREEN[1]);
        let wanted = ((height / REFERENCE_HEIGHT).max(1.0) * zoom * 4.0).round() / 4.0;
        let scale = wanted.min(largest);
        let screen = Rect::new(0.0, 0.0, width / scale, height / scale);
        Self { font, list: Overlay::default(), scale, screen }
    }

    pub fn finish(self) -> Overlay {
        self.list
    }

    pub fn screen(&self) -> Rect {
        self.screen
    }

    pub fn scale(&self) -> f32 {
        self.scale
    }

    pub fn to_pixels(&self, rect: Rect) -> Rect {
        let [left, top, right, bottom] =
            [rect.x, rect.y, rect.right(), rect.bottom()].map(|edge| (edge * self.scale).round());
        Rect::new(left, top, right - left, bottom - top)
    }

    pub fn fill(&mut self, rect: Rect, color: Color) {
        self.list.shapes.push(UiShape::Rect { rect: self.to_pixels(rect), color });
    }

    /// A line just inside `rect`, equally thick on every side.
    pub fn outline(&mut self, rect: Rect, thickness: f32, color: Color) {
        let mut rest = self.to_pixels(rect);
        let line = (thickness * self.scale).round().max(1.0);
        let sides =
            [rest.cut_top(line), rest.cut_bottom(line), rest.cut_left(line), rest.cut_right(line)];
        self.list.shapes.extend(sides.map(|rect| UiShape::Rect { rect, color }));
    }

    pub fn sprite(&mut self, rect: Rect, sprite: Sprite, part: Rect, color: Color) {
        self.list.shapes.push(UiShape::Sprite { rect: self.to_pixels(rect), sprite, part, color });
    }

    pub fn picture(&mut self, rect: Rect, image: &Arc<RgbaImage>) {
        self.list
            .shapes
            .push(UiShape::Picture { rect: self.to_pixels(rect), image: image.clone() });
    }

    pub fn icon(&mut self, rect: Rect, appearance: AppearanceId) {
        self.list.shapes.push(UiShape::Icon { rect: self.to_pixels(rect), appearance });
    }

    pub fn clip(&mut self, rect: Option<Rect>) {
        self.list.shapes.push(UiShape::Clip(rect.map(|rect| self.to_pixels(rect))));
    }

    fn pixel_size(&self, size: f32) -> u16 {
        (size * self.scale).round().max(1.0) as u16
    }

    fn advance(&self, character: char, size: f32) -> f32 {
        self.font.advance(character, self.pixel_size(size)) / self.scale
    }

    pub fn text_width(&self, text: &str, size: f32) -> f32 {
        text.chars().map(|character| self.advance(character, size)).sum()
    }

    /// The length in bytes of the longest start of `text` that is at most `width` wide.
    pub fn fitting(&self, text: &str, size: f32, width: f32) -> usize {
        let mut pen = 0.0;
        let overflow = text.char_indices().find(|&(_, character)| {
            pen += self.advance(character, size);
            pen > width + 0.01
        });
        overflow.map_or(text.len(), |(index, _)| index)
    }

    /// One line, centred in the height of `rect`, and cut short with an ellipsis if too wide.
    pub fn text(&mut self, rect: Rect, text: &str, style: TextStyle) {
        let shortened;
        let mut text = text;
        if self.fitting(text, style.size, rect.width) < text.len() {
            let room = rect.width - self.advance('…', style.size);
            shortened = format!("{}…", &text[..self.fitting(text, style.size, room)]);
            text = &shortened;
        }
        let spare = rect.width - self.text_width(text, style.size);
        let indent = match style.align {
            Align::Left => 0.0,
            Align::Centre => spare / 2.0,
            Align::Right => spare,
        };
        let baseline = rect.y + (rect.height + style.size * CAP_HEIGHT) / 2.0;
        let [x, y] = [rect.x + indent, baseline].map(|at| (at * self.scale).round());
        let size = self.pixel_size(style.size);
        if style.shadow {
            let drop = (f32::from(size) / 18.0).round().max(1.0);
            self.glyphs(
                [x + drop, y + drop],
                text,
                size,
                theme::faded(theme::SHADOW, style.color[3]),
            );
        }
        self.glyphs([x, y], text, size, style.color);
    }

    fn glyphs(&mut self, [mut pen, baseline]: [f32; 2], text: &str, size: u16, color: Color) {
        for character in text.chars() {
            let glyph = self.font.glyph(character, size);
            let ([u, v], [width, height]) =
                (glyph.texel.map(|at| at as f32), glyph.size.map(|side| side as f32));
            let [x, y] = glyph.offset.map(|offset| offset as f32);
            if width > 0.0 {
                let rect = Rect::new(pen.round() + x, baseline + y, width, height);
                let texels = Rect::new(u, v, width, height);
                self.list.shapes.push(UiShape::Glyph { rect, texels, color });
            }
            pen += glyph.advance;
        }
    }

    /// Breaks `text` into lines at most `width` wide: at spaces, or inside a word that is too long.
    pub fn wrap<'t>(&self, text: &'t str, size: f32, width: f32) -> Vec<&'t str> {
        let mut lines = Vec::new();
        for mut rest in text.lines() {
            while let fit = self.fitting(rest, size, width)
                && fit < rest.len()
            {
                let space = rest[..fit].rfind(' ').filter(|&at| at > 0);
                let end = space.unwrap_or(fit.max(rest.ceil_char_boundary(1)));
                lines.push(&rest[..end]);
                rest = rest[end..].trim_start();
            }
            lines.push(rest);
        }
        lines
    }

    /// Draws as many of `lines` as fit, from the top of `area` down.
    pub fn lines(&mut self, mut area: Rect, lines: &[impl AsRef<str>], style: TextStyle) {
        let room = ((area.height + 0.5) / style.line_height()) as usize;
        for line in lines.iter().take(room) {
            self.text(area.cut_top(style.line_height()), line.as_ref(), style);
        }
    }

    pub fn paragraph(&mut self, area: Rect, text: &str, style: TextStyle) {
        self.lines(area, &self.wrap(text, style.size, area.width), style);
    }
}
