//! A fixed flight over new land, streaming and drawing as the window does.

use std::time::Instant;

use anyhow::Result;
use serde::Serialize;

use super::measure::{Spread, resident_mb, timed};
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;

/// Blocks a second.
const SPEED: f64 = 50.0;
/// Every machine draws the same frames, however long each takes.
const FRAME_SECONDS: f64 = 1.0 / 60.0;
const ALTITUDE: f64 = 120.0;
const MEMORY_SAMPLES: usize = 10;

#[derive(Serialize)]
pub struct Flight {
    pub blocks: u32,
    pub frames: usize,
    /// Until GL has finished.
    pub frame_ms: Spread,
    /// Streaming, uploads, culling and draw lists. Submitting draw calls, reading queries back and
    /// batching models are left out.
    pub engine_ms: Spread,
    /// Submitted outright.
    pub mean_triangles: usize,
    /// Hidden in the frame before, and left for the GPU to drop.
    pub mean_conditional_triangles: usize,
    pub mean_draw_calls: usize,
    /// At even steps along the way.
    pub resident_mb: Vec<f64>,
}

pub fn fly(
    session: &mut OffscreenSession,
    shaders: &Shaders,
    blocks: u32,
    mut progress: impl FnMut(f32),
) -> Result<Flight> {
    let frames = (f64::from(blocks) / (SPEED * FRAME_SECONDS)).ceil() as usize;
    (session.frame.camera.eye.y, session.frame.camera.pitch) = (ALTITUDE, -0.25);
    let (heading, mut memory) = (session.frame.camera.yaw, Vec::new());
    let (mut frame_times, mut engine_times, mut totals) = (Vec::new(), Vec::new(), [0; 3]);
    session.settle(shaders)?;
    for frame in 0..frames {
        let seconds = frame as f64 * FRAME_SECONDS;
        session.frame.camera.eye.x += f64::from(heading.cos()) * SPEED * FRAME_SECONDS;
        session.frame.camera.eye.z += f64::from(heading.sin()) * SPEED * FRAME_SECONDS;
        session.frame.camera.yaw = heading + 0.5 * (0.7 * seconds).sin() as f32;
        session.frame.time += FRAME_SECONDS;

        let started = Instant::now();
        let ((), streaming) = timed(|| session.stream(shaders, FRAME_SECONDS));
        let stats = session.draw(shaders)?;
        session.gl().finish();
        frame_times.push(started.elapsed());
        engine_times.push(streaming + stats.planning);

        let counts = [
            stats.triangles - stats.conditional_triangles,
            stats.conditional_triangles,
            stats.draw_calls,
        ];
        for (total, count) in totals.iter_mut().zip(counts) {
            *total += count;
        }
        if (frame + 1) * MEMORY_SAMPLES / frames > memory.len() {
            memory.push(resident_mb().round());
        }
        progress(frame as f32 / frames as f32);
    }
    let [mean_triangles, mean_conditional_triangles, mean_draw_calls] =
        totals.map(|total| total / frames.max(1));
    let (frame_ms, engine_ms) = (Spread::of(frame_times), Spread::of(engine_times));
    Ok(Flight {
        blocks,
        frames,
        frame_ms,
        engine_ms,
        mean_triangles,
        mean_conditional_triangles,
        mean_draw_calls,
        resident_mb: memory,
    })
}
