//! The effects that show that the player has been hurt: a red flash, and an arrow to the attacker.

use nalgebra_glm::{Vec2, rotate_vec2};

use super::{Canvas, Color, Rect, theme};
use crate::game::rules::Game;

/// The corners of the arrow for a hit from straight ahead, measured from the middle of the screen.
const ARROW_CORNERS: [Vec2; 3] =
    [Vec2::new(0.0, -118.0), Vec2::new(22.0, -92.0), Vec2::new(-22.0, -92.0)];
/// The arrow stays for long enough that the player can use it to turn towards the attacker.
const ARROW_SECONDS: f64 = 2.0;
const MAX_ARROW_OPACITY: f64 = 0.9;
/// The number of overlapping borders that deepen the flash towards the edges of the screen.
const FLASH_BANDS: u8 = 12;
/// At full strength, the flash tints the whole screen with this opacity.
const FLASH_OPACITY: f32 = 0.18;
/// At full strength, each border adds a tint of this opacity.
const BAND_OPACITY: f32 = 0.05;

pub(super) fn draw_damage_effects(canvas: &mut Canvas, game: &Game) {
    draw_flash(canvas, game.vitals().flash);
    if let Some(hit) = game.last_hit()
        && hit.seconds_ago < ARROW_SECONDS
    {
        let angle = hit.angle;
        let seconds_ago = hit.seconds_ago;
        let screen = canvas.screen();
        let centre = Vec2::new(screen.width, screen.height) / 2.0;
        let corners = ARROW_CORNERS.map(|corner| centre + rotate_vec2(&corner, angle as f32));
        // The opacity is the number of seconds left, so the arrow fades out in its last second.
        let opacity = (ARROW_SECONDS - seconds_ago).min(MAX_ARROW_OPACITY) as f32;
        fill_triangle(canvas, corners, theme::faded(theme::DANGER, opacity));
    }
}

/// Tints the screen red. Overlapping borders of growing thickness deepen it towards the edges.
fn draw_flash(canvas: &mut Canvas, strength: f32) {
    if strength > 0.0 {
        let screen = canvas.screen();
        canvas.fill(screen, theme::faded(theme::BLOOD, FLASH_OPACITY * strength));
        for band in 1..=FLASH_BANDS {
            // The thickest border reaches 12² / 900, or 16%, of the screen's height inwards.
            let thickness = screen.height * f32::from(band * band) / 900.0;
            canvas.outline(screen, thickness, theme::faded(theme::BLOOD, BAND_OPACITY * strength));
        }
    }
}

/// Fills a triangle one row of pixels at a time, because shader packs can draw the interface only
/// as upright rectangles.
fn fill_triangle(canvas: &mut Canvas, corners: [Vec2; 3], color: Color) {
    let pixel_size = 1.0 / canvas.scale();
    let corner_rows = corners.map(|corner| (corner.y / pixel_size).round() as i32);
    let first_row = corner_rows.into_iter().fold(i32::MAX, i32::min);
    let end_row = corner_rows.into_iter().fold(0, i32::max);
    for row in first_row..end_row {
        let y = (row as f32 + 0.5) * pixel_size;
        // A line through the middle of the row crosses two edges, and the row is filled between.
        let mut crossings =
            (0..3).filter_map(|edge| x_at_height(corners[edge], corners[(edge + 1) % 3], y));
        if let Some(first_x) = crossings.next()
            && let Some(second_x) = crossings.next()
        {
            let left = first_x.min(second_x);
            let width = (first_x - second_x).abs();
            canvas.fill(Rect::new(left, row as f32 * pixel_size, width, pixel_size), color);
        }
    }
}

/// Returns the x at which the edge from `start` to `end` crosses the height `y`, if it does.
fn x_at_height(start: Vec2, end: Vec2, y: f32) -> Option<f32> {
    let is_on_one_side = (start.y < y) == (end.y < y);
    if is_on_one_side {
        return None;
    }
    let fraction = (y - start.y) / (end.y - start.y);
    Some(start.lerp(&end, fraction).x)
}
