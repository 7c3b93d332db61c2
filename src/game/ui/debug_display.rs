//! The crosshair and the statistics overlay.

use super::{Canvas, Rect, theme};
use crate::voxels::math::{BlockPos, Camera};
use crate::voxels::world::Light;

/// What the statistics overlay shows.
#[derive(Clone, Debug)]
pub struct DebugInfo<'a> {
    /// From one frame to the next, smoothed.
    pub frame_ms: f32,
    pub camera: Camera,
    pub light: Option<Light>,
    pub chunks_drawn: usize,
    pub chunks_culled: usize,
    pub chunks_occluded: usize,
    pub triangles: usize,
    pub draw_calls: usize,
    pub gl_renderer: &'a str,
    /// A last line, for the shader pack and the debug view.
    pub note: String,
}

pub fn crosshair(canvas: &mut Canvas) {
    for (rim, color) in [(2.0, theme::faded(theme::SHADOW, 0.5)), (0.0, theme::INK)] {
        for (width, height) in [(16.0, 2.0), (2.0, 16.0)] {
            canvas.fill(canvas.screen().centred(width + rim, height + rim), color);
        }
    }
}

/// The line down a split screen, and the name of the pack on each side of it.
pub fn split_labels(canvas: &mut Canvas, [left, right]: [&str; 2]) {
    let mut screen = canvas.screen();
    canvas.fill(screen.centred(2.0, screen.height), theme::BRASS);
    let [before, after] = screen.cut_bottom(140.0).cut_top(28.0).columns(24.0);
    canvas.text(before, left, theme::BODY.shadowed().right());
    canvas.text(after, right, theme::BODY.shadowed());
}

pub fn debug_overlay(canvas: &mut Canvas, info: &DebugInfo) {
    let Camera { eye, yaw, pitch, .. } = info.camera;
    let chunk = BlockPos::containing(eye).chunk();
    let (yaw, pitch) = (yaw.to_degrees().rem_euclid(360.0), pitch.to_degrees());
    let light = info.light.map_or("not loaded".into(), |light| {
        format!("sun {}, block {}", light.sun(), light.block())
    });
    let (drawn, culled, occluded) = (info.chunks_drawn, info.chunks_culled, info.chunks_occluded);
    let lines = [
        format!("{:.1} ms, {:.0} fps", info.frame_ms, 1000.0 / info.frame_ms.max(0.01)),
        format!("Eye {:.1}, {:.1}, {:.1}; yaw {yaw:.0}°, pitch {pitch:.0}°", eye.x, eye.y, eye.z),
        format!("Chunk {}, {}, {}; light: {light}", chunk.x, chunk.y, chunk.z),
        format!("Chunks: {drawn} drawn, {culled} culled, {occluded} occluded"),
        format!("{} triangles, {} draw calls", info.triangles, info.draw_calls),
        info.gl_renderer.to_owned(),
        info.note.clone(),
    ];

    let style = theme::SMALL.colored(theme::INK);
    let widest = lines.iter().map(|line| canvas.text_width(line, style.size)).fold(0.0, f32::max);
    // Widening in steps keeps the panel still while the numbers change.
    let width = ((widest / 40.0).ceil() * 40.0).clamp(360.0, 720.0);
    let area = Rect::new(18.0, 15.0, width, style.line_height() * lines.len() as f32);
    canvas.fill(area.inset(-10.0, -7.0), theme::faded(theme::PANEL, 0.78));
    canvas.lines(area, &lines, style);
}
