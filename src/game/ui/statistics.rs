//! The panel of statistics, with its graph of frame times.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::{Canvas, Rect, TextStyle, theme};
use crate::renderer::scene::PassTime;
use crate::voxels::day_cycle::SUN_SPEED;
use crate::voxels::math::{BlockPos, Camera};
use crate::voxels::world::Light;

pub(super) const PANEL_MARGIN_X: f32 = 18.0;
pub(super) const PANEL_MARGIN_Y: f32 = 15.0;
pub(super) const PANEL_TEXT: TextStyle = theme::SMALL.colored(theme::TEXT);
const MIN_PANEL_WIDTH: f32 = 360.0;
const MAX_PANEL_WIDTH: f32 = 720.0;
/// The panel widens in steps of this size, which keeps it still while the numbers change.
const PANEL_WIDTH_STEP: f32 = 40.0;
const PASSES_PER_LINE: usize = 4;

/// The number of frames that the graph shows.
const GRAPH_FRAMES: usize = 180;
const GRAPH_HEIGHT: f32 = 56.0;
/// The top of the graph stands for at least the time of one frame at 120 frames a second. That time
/// is doubled until most frames fit.
const MIN_GRAPH_MS: f32 = 1000.0 / 120.0;
const MINUTES_PER_DAY: u32 = 24 * 60;

/// The durations of the latest frames.
#[derive(Clone, Debug, Default)]
pub struct FrameTimes {
    /// The oldest frame comes first.
    milliseconds: VecDeque<f32>,
}

impl FrameTimes {
    pub fn push(&mut self, seconds: f64) {
        if self.milliseconds.len() == GRAPH_FRAMES {
            self.milliseconds.pop_front();
        }
        self.milliseconds.push_back(seconds as f32 * 1000.0);
    }

    /// Returns a percentile of the durations in milliseconds, or 0 if there are none.
    fn percentile(&self, percent: usize) -> f32 {
        let mut sorted = Vec::from(self.milliseconds.clone());
        sorted.sort_by(f32::total_cmp);
        let index = sorted.len().saturating_sub(1) * percent / 100;
        sorted.get(index).copied().unwrap_or_default()
    }
}

/// The block that the player is aiming at.
#[derive(Clone, Copy, Debug)]
pub struct AimedBlock<'a> {
    pub pos: BlockPos,
    pub name: &'a str,
}

/// The figures that the panel of statistics shows.
#[derive(Clone, Debug)]
pub struct Statistics<'a> {
    /// The smoothed time from one frame to the next.
    pub frame_ms: f32,
    pub frame_times: &'a FrameTimes,
    /// The time that sets the sun's position, in seconds.
    pub time: f64,
    pub camera: Camera,
    pub aimed_block: Option<AimedBlock<'a>>,
    /// The light at the camera, or `None` if the chunk there is not loaded.
    pub light: Option<Light>,
    pub chunks_drawn: usize,
    pub chunks_culled: usize,
    pub chunks_occluded: usize,
    pub triangles: usize,
    pub far_triangles: usize,
    pub far_tiles: usize,
    // These four count the triangles that each kind of culling skipped. Beams are bundles of rays
    // that the CPU traces from the eye to opaque blocks. Occlusion queries run on the GPU.
    pub skipped_out_of_view: usize,
    pub skipped_by_beams: usize,
    pub skipped_by_queries: usize,
    pub skipped_facing_away: usize,
    pub draw_calls: usize,
    /// The number of occlusion queries.
    pub queries: usize,
    /// The number of triangles that were drawn only on condition that a query saw them.
    pub conditional_triangles: usize,
    /// The name of each pass, with the time that the GPU spent on it in a recent frame.
    pub pass_times: &'a [PassTime],
    pub gl_renderer: &'a str,
    /// A line that names the shader pack and the debug view.
    pub view_summary: String,
}

impl Statistics<'_> {
    fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.frame_rate_line()];
        lines.extend(self.position_lines());
        lines.extend(self.geometry_lines());
        lines.push(self.gl_renderer.to_owned());
        lines.push(self.view_summary.clone());
        lines.extend(self.pass_time_lines());
        lines
    }

    fn frame_rate_line(&self) -> String {
        let frame_ms = self.frame_ms;
        let rate = 1000.0 / frame_ms.max(0.01);
        let slowest = self.frame_times.percentile(100);
        format!("{frame_ms:.1} ms, {rate:.0} fps; slowest {slowest:.1} ms")
    }

    fn position_lines(&self) -> Vec<String> {
        let eye = self.camera.eye;
        let yaw = self.camera.yaw.to_degrees().rem_euclid(360.0);
        let pitch = self.camera.pitch.to_degrees();
        let chunk = BlockPos::containing(eye).chunk();
        let light = match self.light {
            Some(light) => format!("sun {}, block {}", light.sun(), light.block()),
            None => "not loaded".to_owned(),
        };
        let aimed_at = match self.aimed_block {
            Some(AimedBlock { pos, name }) => format!("{name} at {}, {}, {}", pos.x, pos.y, pos.z),
            None => "nothing in reach".to_owned(),
        };
        let position = format!("{:.1}, {:.1}, {:.1}", eye.x, eye.y, eye.z);
        vec![
            format!("Eye {position}; yaw {yaw:.0}°, pitch {pitch:.0}°"),
            format!("Chunk {}, {}, {}; light: {light}", chunk.x, chunk.y, chunk.z),
            format!("Aimed at {aimed_at}; time {}", time_of_day(self.time)),
        ]
    }

    fn geometry_lines(&self) -> Vec<String> {
        vec![
            format!(
                "Chunks: {} drawn, {} culled, {} occluded",
                self.chunks_drawn, self.chunks_culled, self.chunks_occluded
            ),
            format!("{} triangles, {} draw calls", self.triangles, self.draw_calls),
            format!(
                "Far terrain: {} of those triangles, in {} tiles",
                self.far_triangles, self.far_tiles
            ),
            format!(
                "Skipped: {}k out of view, {}k by beams, {}k by queries, {}k facing away",
                self.skipped_out_of_view.div_ceil(1000),
                self.skipped_by_beams.div_ceil(1000),
                self.skipped_by_queries.div_ceil(1000),
                self.skipped_facing_away.div_ceil(1000)
            ),
            format!(
                "{} occlusion queries, with {} triangles on condition",
                self.queries, self.conditional_triangles
            ),
        ]
    }

    fn pass_time_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for passes in self.pass_times.chunks(PASSES_PER_LINE) {
            let mut times = Vec::new();
            for PassTime { name, duration } in passes {
                times.push(format!("{name} {:.2}", duration.as_secs_f64() * 1000.0));
            }
            let prefix = if lines.is_empty() { "GPU ms: " } else { "" };
            lines.push(format!("{prefix}{}", times.join(", ")));
        }
        lines
    }
}

pub fn statistics_panel(canvas: &mut Canvas, statistics: &Statistics) {
    let lines = statistics.lines();
    let text_width = canvas.max_text_width(&lines, PANEL_TEXT.size);
    let stepped_width = (text_width / PANEL_WIDTH_STEP).ceil() * PANEL_WIDTH_STEP;
    let width = stepped_width.clamp(MIN_PANEL_WIDTH, MAX_PANEL_WIDTH);
    let height = PANEL_TEXT.line_height() * lines.len() as f32 + GRAPH_HEIGHT + 6.0;
    let mut area = Rect::new(PANEL_MARGIN_X, PANEL_MARGIN_Y, width, height);
    draw_panel_behind(canvas, area);
    draw_frame_graph(canvas, area.cut_bottom(GRAPH_HEIGHT), statistics.frame_times);
    canvas.lines(area, &lines, PANEL_TEXT);
}

/// Draws a background for the text in `area`, with some padding around it.
pub(super) fn draw_panel_behind(canvas: &mut Canvas, area: Rect) {
    canvas.fill(area.inset(-10.0, -7.0), theme::faded(theme::PANEL, 0.78));
}

/// Draws a bar for each frame, with the newest at the right. A frame that took more than twice the
/// median time is red. The label gives the time at the line across the middle.
fn draw_frame_graph(canvas: &mut Canvas, mut area: Rect, times: &FrameTimes) {
    let median_ms = times.percentile(50);
    // Nine frames in ten fit below the top, with a fifth to spare.
    let mut top_ms = MIN_GRAPH_MS;
    while top_ms < 1.2 * times.percentile(90) {
        top_ms *= 2.0;
    }
    let label = format!("{:.1} ms", top_ms / 2.0);
    canvas.text(area.cut_right(64.0), &label, theme::SMALL.right_aligned());
    canvas.fill(area, theme::faded(theme::SUNKEN, 0.7));

    let bar_width = area.width / GRAPH_FRAMES as f32;
    for (age, &frame_ms) in times.milliseconds.iter().rev().enumerate() {
        let column = GRAPH_FRAMES - 1 - age;
        let x = area.x + column as f32 * bar_width;
        let height = area.height * (frame_ms / top_ms).min(1.0);
        let color = if frame_ms > 2.0 * median_ms { theme::DANGER } else { theme::ACCENT };
        canvas.fill(Rect::new(x, area.bottom() - height, bar_width, height), color);
    }
    canvas.fill(area.centred(area.width, 1.0), theme::MUTED);
}

/// Formats the sun's position as the time on a 24-hour clock.
fn time_of_day(seconds: f64) -> String {
    let days_since_noon = seconds * SUN_SPEED / TAU;
    let fraction_of_day = (days_since_noon + 0.5).rem_euclid(1.0);
    let minutes = (fraction_of_day * f64::from(MINUTES_PER_DAY)) as u32 % MINUTES_PER_DAY;
    format!("{:02}:{:02}", minutes / 60, minutes % 60)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_clock_follows_the_sun_from_noon() {
        // A day lasts about 628.3 seconds, so a quarter of a day is about 157.1.
        assert_eq!(time_of_day(0.0), "12:00");
        assert_eq!(time_of_day(157.1), "18:00");
        assert_eq!(time_of_day(314.2), "00:00");
        assert_eq!(time_of_day(-157.0), "06:00");
    }

    #[test]
    fn the_graph_keeps_only_the_latest_frames() {
        let mut times = FrameTimes::default();
        times.push(1.0);
        for _ in 1..GRAPH_FRAMES {
            times.push(0.01);
        }
        assert_eq!(times.percentile(50), 10.0);
        assert_eq!(times.percentile(100), 1000.0);
        times.push(0.01);
        assert_eq!(times.percentile(100), 10.0);
    }
}
