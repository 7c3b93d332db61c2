//! Streams and draws frames as the window does, and keeps their figures.

use std::time::{Duration, Instant};

use anyhow::Result;
use serde::Serialize;
use tracing::trace_span;

use super::measure::{Spread, thread_time, timed};
use crate::game::world::World;
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::renderer::{FrameStats, SkippedTriangles};
use crate::voxels::math::{BlockPos, CHUNK_SIZE};

/// Every machine draws from the same cameras, however long each frame takes.
pub const FRAME_SECONDS: f64 = 1.0 / 60.0;

#[derive(Serialize)]
pub struct FrameFigures {
    pub frames: usize,
    /// Those in which loading had fallen a chunk or more behind, so that less land was drawn.
    pub frames_behind: usize,
    /// Those in which the eye was inside an opaque block.
    pub frames_in_rock: usize,
    /// Until GL has finished.
    pub frame_ms: Spread,
    /// All of the main thread's work but what is inside the driver's draw calls.
    pub main_thread_ms: Spread,
    /// Streaming, culling, uploads and draw lists, by the wall clock.
    pub engine_ms: Spread,
    /// Submitted outright.
    pub mean_triangles: usize,
    /// Hidden in the frame before, and left for the GPU to drop.
    pub mean_conditional_triangles: usize,
    pub mean_skipped_triangles: SkippedTriangles,
    pub mean_draw_calls: usize,
    pub mean_conditional_draws: usize,
    pub mean_queries: usize,
}

#[derive(Default)]
pub struct FrameLog {
    frames: Vec<FrameStats>,
    behind: usize,
    in_rock: usize,
    whole: Vec<Duration>,
    main_thread: Vec<Duration>,
    engine: Vec<Duration>,
}

impl FrameLog {
    /// One frame from the session's camera, with `edit` as part of its work.
    pub fn run_frame(
        &mut self,
        session: &mut OffscreenSession,
        shaders: &Shaders,
        edit: impl FnOnce(&mut World),
    ) -> Result<()> {
        let _span = trace_span!("frame").entered();
        let gl = session.gl().clone();
        gl.draws().start_timing(thread_time);
        gl.draws().take_time();
        session.frame.time += FRAME_SECONDS;
        session.frame.elapsed = Some(FRAME_SECONDS);
        let started = Instant::now();
        let thread_started = thread_time();
        trace_span!("edit").in_scope(|| edit(&mut session.world));
        let ((), streaming) = timed(|| session.stream(shaders, FRAME_SECONDS));
        let stats = session.draw(shaders)?;
        self.main_thread
            .push(thread_time().saturating_sub(thread_started + gl.draws().take_time()));
        trace_span!("wait for GL").in_scope(|| gl.finish());
        self.whole.push(started.elapsed());
        self.engine.push(streaming + stats.planning);
        self.frames.push(stats);
        let OffscreenSession { frame, world, .. } = session;
        self.behind += usize::from(frame.loaded_radius + CHUNK_SIZE as f32 <= frame.view_radius());
        let at_eye = world.kind(BlockPos::containing(frame.camera.eye));
        self.in_rock += usize::from(
            at_eye.is_some_and(|kind| world.registry().light_properties(kind.id).is_opaque()),
        );
        Ok(())
    }

    pub fn figures(self) -> FrameFigures {
        let mean = |count: fn(&FrameStats) -> usize| {
            self.frames.iter().map(count).sum::<usize>() / self.frames.len().max(1)
        };
        FrameFigures {
            frames: self.frames.len(),
            frames_behind: self.behind,
            frames_in_rock: self.in_rock,
            mean_triangles: mean(|frame| frame.triangles - frame.conditional_triangles),
            mean_conditional_triangles: mean(|frame| frame.conditional_triangles),
            mean_skipped_triangles: SkippedTriangles {
                out_of_view: mean(|frame| frame.skipped.out_of_view),
                unreached: mean(|frame| frame.skipped.unreached),
                hidden: mean(|frame| frame.skipped.hidden),
                averted: mean(|frame| frame.skipped.averted),
            },
            mean_draw_calls: mean(|frame| frame.draw_calls),
            mean_conditional_draws: mean(|frame| frame.conditional_draws),
            mean_queries: mean(|frame| frame.queries),
            frame_ms: Spread::of(self.whole),
            main_thread_ms: Spread::of(self.main_thread),
            engine_ms: Spread::of(self.engine),
        }
    }
}
