//! Streams and draws frames as the window does, and keeps their figures.

use std::time::{Duration, Instant};

use anyhow::Result;
use serde::Serialize;
use tracing::trace_span;

use super::measure::{Spread, thread_time, time_of};
use crate::game::world::World;
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::renderer::{FrameStats, SkippedTriangles};
use crate::voxels::math::{BlockPos, CHUNK_SIZE};

/// Game time advances by this much in each frame, however long the frame takes. Every machine
/// therefore draws from the same cameras.
pub const FRAME_SECONDS: f64 = 1.0 / 60.0;

#[derive(Serialize)]
pub struct FrameFigures {
    pub frames: usize,
    /// The number of frames in which loading was a chunk or more behind, so less land was drawn.
    pub frames_behind: usize,
    /// The number of frames in which the camera was inside an opaque block.
    pub frames_in_rock: usize,
    /// The time of the whole frame, until GL has finished.
    pub frame_ms: Spread,
    /// The main thread's processor time, without the time inside the driver's draw calls.
    pub main_thread_ms: Spread,
    /// The wall-clock time of streaming, culling, uploads and building draw lists.
    pub engine_ms: Spread,
    /// The mean number of triangles that were submitted unconditionally.
    pub mean_triangles: usize,
    /// The mean number of triangles that were hidden in the frame before, and so were submitted on
    /// condition of an occlusion query.
    pub mean_conditional_triangles: usize,
    pub mean_skipped_triangles: SkippedTriangles,
    pub mean_draw_calls: usize,
    pub mean_conditional_draws: usize,
    pub mean_queries: usize,
}

#[derive(Default)]
pub struct FrameLog {
    frames: Vec<FrameStats>,
    frames_behind: usize,
    frames_in_rock: usize,
    frame_times: Vec<Duration>,
    main_thread_times: Vec<Duration>,
    engine_times: Vec<Duration>,
}

impl FrameLog {
    /// Streams and draws one frame from the session's camera. `edit` is timed as part of the frame.
    pub fn run_frame(
        &mut self,
        session: &mut OffscreenSession,
        shaders: &Shaders,
        edit: impl FnOnce(&mut World),
    ) -> Result<()> {
        let _span = trace_span!("frame").entered();
        let gl = session.gl().clone();
        gl.draws().start_timing(thread_time);
        // This discards the time of any draws from before the frame.
        gl.draws().take_time();
        session.frame.time += FRAME_SECONDS;
        session.frame.elapsed = Some(FRAME_SECONDS);
        let started = Instant::now();
        let thread_started = thread_time();
        trace_span!("edit").in_scope(|| edit(&mut session.world));
        let streaming = time_of(|| session.stream(shaders, FRAME_SECONDS));
        let stats = session.draw(shaders)?;
        let thread_finished = thread_time();
        let inside_draw_calls = gl.draws().take_time();
        self.main_thread_times
            .push(thread_finished.saturating_sub(thread_started + inside_draw_calls));
        trace_span!("wait for GL").in_scope(|| gl.finish());
        self.frame_times.push(started.elapsed());
        self.engine_times.push(streaming + stats.planning);
        self.frames.push(stats);
        let OffscreenSession { frame, world, .. } = session;
        let is_behind = frame.loaded_radius + CHUNK_SIZE as f32 <= frame.view_radius();
        self.frames_behind += usize::from(is_behind);
        let kind_at_eye = world.kind(BlockPos::containing(frame.camera.eye));
        let is_in_rock =
            kind_at_eye.is_some_and(|kind| world.registry().light_properties(kind.id).is_opaque());
        self.frames_in_rock += usize::from(is_in_rock);
        Ok(())
    }

    pub fn figures(self) -> FrameFigures {
        let mean = |count: fn(&FrameStats) -> usize| {
            self.frames.iter().map(count).sum::<usize>() / self.frames.len().max(1)
        };
        FrameFigures {
            frames: self.frames.len(),
            frames_behind: self.frames_behind,
            frames_in_rock: self.frames_in_rock,
            mean_triangles: mean(|frame| frame.triangles - frame.conditional_triangles),
            mean_conditional_triangles: mean(|frame| frame.conditional_triangles),
            mean_skipped_triangles: SkippedTriangles {
                out_of_view: mean(|frame| frame.skipped.out_of_view),
                // Rays traced on the CPU found these triangles to be behind opaque blocks.
                unreached: mean(|frame| frame.skipped.unreached),
                // Occlusion queries found these triangles to be hidden.
                hidden: mean(|frame| frame.skipped.hidden),
                // These triangles faced away from the camera.
                averted: mean(|frame| frame.skipped.averted),
            },
            mean_draw_calls: mean(|frame| frame.draw_calls),
            mean_conditional_draws: mean(|frame| frame.conditional_draws),
            mean_queries: mean(|frame| frame.queries),
            frame_ms: Spread::of(self.frame_times),
            main_thread_ms: Spread::of(self.main_thread_times),
            engine_ms: Spread::of(self.engine_times),
        }
    }
}
