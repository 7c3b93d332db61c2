//! A level flight over new land. Its path never changes, so that versions can be compared.

use anyhow::Result;
use serde::Serialize;

use super::frames::{FRAME_SECONDS, FrameFigures, FrameLog};
use super::measure::resident_mb;
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;

/// The camera's speed in blocks a second.
const SPEED: f64 = 50.0;
const ALTITUDE: f64 = 120.0;
/// The camera sways by up to this many radians to each side.
const SWAY_ANGLE: f32 = 0.5;
/// The angular frequency of the sway, in radians a second.
const SWAY_RATE: f64 = 0.7;
const MEMORY_SAMPLES: usize = 10;

#[derive(Serialize)]
pub struct Flight {
    pub blocks: u32,
    #[serde(flatten)]
    pub figures: FrameFigures,
    /// The process's resident memory, sampled at even steps along the way.
    pub resident_mb: Vec<f64>,
}

pub fn fly(
    session: &mut OffscreenSession,
    shaders: &Shaders,
    blocks: u32,
    mut progress: impl FnMut(f32),
) -> Result<Flight> {
    let frames = (f64::from(blocks) / (SPEED * FRAME_SECONDS)).ceil() as usize;
    session.frame.camera.eye.y = ALTITUDE;
    session.frame.camera.pitch = -0.25;
    let heading = session.frame.camera.yaw;
    let mut memory = Vec::new();
    let mut log = FrameLog::default();
    session.settle(shaders)?;
    for frame in 0..frames {
        let seconds = frame as f64 * FRAME_SECONDS;
        session.frame.camera.eye.x += f64::from(heading.cos()) * SPEED * FRAME_SECONDS;
        session.frame.camera.eye.z += f64::from(heading.sin()) * SPEED * FRAME_SECONDS;
        // The camera sways from side to side as it flies straight on.
        session.frame.camera.yaw = heading + SWAY_ANGLE * (SWAY_RATE * seconds).sin() as f32;
        log.run_frame(session, shaders, |_| ())?;
        let samples_due = (frame + 1) * MEMORY_SAMPLES / frames;
        if samples_due > memory.len() {
            memory.push(resident_mb().round());
        }
        progress(frame as f32 / frames as f32);
    }
    Ok(Flight { blocks, figures: log.figures(), resident_mb: memory })
}
