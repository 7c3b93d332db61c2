//! The overlays for people who write shaders: the labels of a split screen, and a pixel's report.

use super::statistics::{PANEL_MARGIN_X, PANEL_MARGIN_Y, PANEL_TEXT, draw_panel_behind};
use super::{Canvas, Rect, theme};

/// Draws the line down a split screen, and the name of the shader pack on each side of it.
pub fn split_labels(canvas: &mut Canvas, left_pack: &str, right_pack: &str) {
    let mut screen = canvas.screen();
    canvas.fill(screen.centred(2.0, screen.height), theme::ACCENT);
    let label_row = screen.cut_bottom(140.0).cut_top(28.0);
    let gap = 24.0;
    let [left, right] = label_row.columns(gap);
    canvas.text(left, left_pack, theme::BODY.shadowed().right_aligned());
    canvas.text(right, right_pack, theme::BODY.shadowed());
}

/// Draws the report on an inspected pixel at the top right, where it is clear of the statistics.
pub fn pixel_panel(canvas: &mut Canvas, lines: &[String]) {
    // The two extra units keep a rounding error from cutting the widest line short.
    let width = canvas.max_text_width(lines, PANEL_TEXT.size) + 2.0;
    let height = PANEL_TEXT.line_height() * lines.len() as f32;
    let x = canvas.screen().width - width - PANEL_MARGIN_X;
    let area = Rect::new(x, PANEL_MARGIN_Y, width, height);
    draw_panel_behind(canvas, area);
    canvas.lines(area, lines, PANEL_TEXT);
}
