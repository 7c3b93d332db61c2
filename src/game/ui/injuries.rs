//! What the screen shows of being hurt.

use nalgebra_glm::{Vec2, rotate_vec2};

use super::{Canvas, Color, Rect, theme};
use crate::game::rules::Game;

/// The corners of the pointer to a blow from straight ahead, from the middle of the screen.
const POINTER: [[f32; 2]; 3] = [[0.0, -118.0], [22.0, -92.0], [-22.0, -92.0]];
/// Long enough to turn round by.
const POINTER_SECONDS: f64 = 2.0;

pub(super) fn injuries(canvas: &mut Canvas, game: &Game) {
    hurt_flash(canvas, game.vitals().flash);
    if let Some((turn, seconds)) = game.last_blow().filter(|blow| blow.1 < POINTER_SECONDS) {
        let screen = canvas.screen();
        let middle = Vec2::new(screen.width, screen.height) / 2.0;
        let corners = POINTER.map(|corner| middle + rotate_vec2(&corner.into(), turn as f32));
        let strength = (POINTER_SECONDS - seconds).min(0.9) as f32;
        triangle(canvas, corners, theme::faded(theme::DANGER, strength));
    }
}

/// Red, deepening towards the edges of the screen.
fn hurt_flash(canvas: &mut Canvas, strength: f32) {
    if strength > 0.0 {
        let screen = canvas.screen();
        canvas.fill(screen, theme::faded(theme::BLOOD, 0.18 * strength));
        for band in 1..=12u8 {
            let color = theme::faded(theme::BLOOD, 0.05 * strength);
            canvas.outline(screen, screen.height * f32::from(band * band) / 900.0, color);
        }
    }
}

/// Filled a row of pixels at a time, since packs draw the interface only in upright rectangles.
fn triangle(canvas: &mut Canvas, corners: [Vec2; 3], color: Color) {
    let pixel = 1.0 / canvas.scale();
    let heights = corners.map(|corner| (corner.y / pixel).round() as i32);
    for row in heights.into_iter().fold(i32::MAX, i32::min)..heights.into_iter().fold(0, i32::max) {
        let y = (row as f32 + 0.5) * pixel;
        let edges = (0..3).map(|index| (corners[index], corners[(index + 1) % 3]));
        let crossed = edges.filter(|(from, to)| (from.y < y) != (to.y < y));
        let mut ends = crossed.map(|(from, to)| from.lerp(&to, (y - from.y) / (to.y - from.y)).x);
        if let (Some(one), Some(other)) = (ends.next(), ends.next()) {
            let span = Rect::new(one.min(other), row as f32 * pixel, (one - other).abs(), pixel);
            canvas.fill(span, color);
        }
    }
}
