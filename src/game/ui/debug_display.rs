//! The crosshair and the statistics overlay.

use std::collections::VecDeque;
use std::f64::consts::TAU;
use std::time::Duration;

use super::{Canvas, Rect, theme};
use crate::voxels::day_cycle::SUN_SPEED;
use crate::voxels::math::{BlockPos, Camera};
use crate::voxels::world::Light;

/// The frames that the graph shows.
const GRAPH_FRAMES: usize = 180;
const GRAPH_HEIGHT: f32 = 56.0;
/// The graph's top is this, doubled as often as its frames need; its line is at half of that.
const LEAST_GRAPH_MS: f32 = 1000.0 / 120.0;

/// The latest frames' milliseconds, oldest first.
#[derive(Clone, Debug, Default)]
pub struct FrameTimes(VecDeque<f32>);

impl FrameTimes {
    pub fn push(&mut self, seconds: f64) {
        if self.0.len() == GRAPH_FRAMES {
            self.0.pop_front();
        }
        self.0.push_back(seconds as f32 * 1000.0);
    }

    fn percentile(&self, percent: usize) -> f32 {
        let mut times = Vec::from(self.0.clone());
        times.sort_by(f32::total_cmp);
        times.get(times.len().saturating_sub(1) * percent / 100).copied().unwrap_or_default()
    }
}

/// What the statistics overlay shows.
#[derive(Clone, Debug)]
pub struct DebugInfo<'a> {
    /// From one frame to the next, smoothed.
    pub frame_ms: f32,
    pub frame_times: &'a FrameTimes,
    /// Seconds, as they set the sun.
    pub time: f64,
    pub camera: Camera,
    /// The block aimed at, and its name.
    pub target: Option<(BlockPos, &'a str)>,
    pub light: Option<Light>,
    pub chunks_drawn: usize,
    pub chunks_culled: usize,
    pub chunks_occluded: usize,
    pub triangles: usize,
    pub far_triangles: usize,
    pub far_tiles: usize,
    /// Triangles left out as out of view, by beams, by queries, and as facing away.
    pub skipped: [usize; 4],
    pub draw_calls: usize,
    pub queries: usize,
    pub conditional_triangles: usize,
    /// What the GPU took over each pass of a recent frame.
    pub pass_times: &'a [(String, Duration)],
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
    let target = info.target.map_or("nothing in reach".into(), |(BlockPos { x, y, z }, name)| {
        format!("{name} at {x}, {y}, {z}")
    });
    let [out_of_view, unreached, hidden, averted] = info.skipped.map(|count| count.div_ceil(1000));
    let (rate, slowest) = (1000.0 / info.frame_ms.max(0.01), info.frame_times.percentile(100));
    let mut lines = vec![
        format!("{:.1} ms, {rate:.0} fps; slowest {slowest:.1} ms", info.frame_ms),
        format!("Eye {:.1}, {:.1}, {:.1}; yaw {yaw:.0}°, pitch {pitch:.0}°", eye.x, eye.y, eye.z),
        format!("Chunk {}, {}, {}; light: {light}", chunk.x, chunk.y, chunk.z),
        format!("Aimed at {target}; time {}", time_of_day(info.time)),
        format!("Chunks: {drawn} drawn, {culled} culled, {occluded} occluded"),
        format!("{} triangles, {} draw calls", info.triangles, info.draw_calls),
        format!(
            "Far terrain: {} of those triangles, in {} tiles",
            info.far_triangles, info.far_tiles
        ),
        format!(
            "Skipped: {out_of_view}k out of view, {unreached}k by beams, {hidden}k by queries, {averted}k facing away"
        ),
        format!(
            "{} occlusion queries, with {} triangles on condition",
            info.queries, info.conditional_triangles
        ),
        info.gl_renderer.to_owned(),
        info.note.clone(),
    ];
    for (index, passes) in info.pass_times.chunks(4).enumerate() {
        let times =
            passes.iter().map(|(name, time)| format!("{name} {:.2}", time.as_secs_f64() * 1000.0));
        lines.push(format!(
            "{}{}",
            if index == 0 { "GPU ms: " } else { "" },
            Vec::from_iter(times).join(", ")
        ));
    }

    let style = theme::SMALL.colored(theme::INK);
    let widest = lines.iter().map(|line| canvas.text_width(line, style.size)).fold(0.0, f32::max);
    // Widening in steps keeps the panel still while the numbers change.
    let width = ((widest / 40.0).ceil() * 40.0).clamp(360.0, 720.0);
    let height = style.line_height() * lines.len() as f32 + GRAPH_HEIGHT + 6.0;
    let mut area = Rect::new(18.0, 15.0, width, height);
    canvas.fill(area.inset(-10.0, -7.0), theme::faded(theme::PANEL, 0.78));
    frame_graph(canvas, area.cut_bottom(GRAPH_HEIGHT), info.frame_times);
    canvas.lines(area, &lines, style);
}

/// At the top right, clear of the statistics.
pub fn pixel_panel(canvas: &mut Canvas, lines: &[String]) {
    let style = theme::SMALL.colored(theme::INK);
    let widest = lines.iter().map(|line| canvas.text_width(line, style.size)).fold(0.0, f32::max);
    let (width, height) = (widest + 2.0, style.line_height() * lines.len() as f32);
    let area = Rect::new(canvas.screen().width - width - 18.0, 15.0, width, height);
    canvas.fill(area.inset(-10.0, -7.0), theme::faded(theme::PANEL, 0.78));
    canvas.lines(area, lines, style);
}

/// A bar for each frame, the newest on the right. One that took twice as long as usual is red.
fn frame_graph(canvas: &mut Canvas, mut area: Rect, times: &FrameTimes) {
    let (usual, mut top) = (times.percentile(50), LEAST_GRAPH_MS);
    while top < 1.2 * times.percentile(90) {
        top *= 2.0;
    }
    let label = area.cut_right(64.0);
    canvas.text(label, &format!("{:.1} ms", top / 2.0), theme::SMALL.right());
    canvas.fill(area, theme::faded(theme::WELL, 0.7));
    let step = area.width / GRAPH_FRAMES as f32;
    for (slot, &time) in (0..GRAPH_FRAMES).rev().zip(times.0.iter().rev()) {
        let height = area.height * (time / top).min(1.0);
        let bar =
            Rect::new(area.x + slot as f32 * step, area.y + area.height - height, step, height);
        canvas.fill(bar, if time > 2.0 * usual { theme::DANGER } else { theme::BRASS });
    }
    canvas.fill(area.centred(area.width, 1.0), theme::MUTED);
}

fn time_of_day(seconds: f64) -> String {
    let minutes = ((seconds * SUN_SPEED / TAU + 0.5).rem_euclid(1.0) * 1440.0) as u32 % 1440;
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_follows_the_sun_from_noon() {
        assert_eq!(
            [0.0, 157.1, 314.2, -157.0].map(time_of_day),
            ["12:00", "18:00", "00:00", "06:00"]
        );
    }

    #[test]
    fn the_graph_keeps_only_the_latest_frames() {
        let mut times = FrameTimes::default();
        times.push(1.0);
        (1..GRAPH_FRAMES).for_each(|_| times.push(0.01));
        assert_eq!([50, 100].map(|percent| times.percentile(percent)), [10.0, 1000.0]);
        times.push(0.01);
        assert_eq!(times.percentile(100), 10.0);
    }
}
