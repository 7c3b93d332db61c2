//! A flight with all that the level flight leaves out: a climb with a full turn, a dive, a cave,
//! and edits on the way.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use anyhow::Result;
use nalgebra_glm::DVec3;
use serde::Serialize;

use super::cave_path::into_cave;
use super::edits::{Edit, EditKind};
use super::frames::{FrameFigures, FrameLog};
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::voxels::math::{BlockPos, Camera, WORLD_HEIGHT};

/// The tour climbs to this height, which is above every generated peak and tree.
const CEILING: f64 = 225.0;
const _: () =
    assert!(WORLD_HEIGHT == 240, "choose a ceiling that is above the land of this height");
/// This interval gives ten edits a second, which is as fast as anyone clicks.
const FRAMES_PER_EDIT: usize = 6;
/// Only the first few blocks of a roof are built, which leaves time for the other kinds of edit.
const MAX_EDITS_PER_KIND: usize = 6;
/// On the way into the cave, the camera looks at the cell that is this many steps ahead.
const LOOK_AHEAD: usize = 8;

#[derive(Serialize)]
pub struct Tour {
    /// This is false if no cave was near. The tour then ends over the place where it began.
    pub enters_cave: bool,
    pub edits: usize,
    #[serde(flatten)]
    pub figures: FrameFigures,
}

/// Flies the tour from the session's camera. Each of its three legs takes `leg_frames` frames.
pub fn fly(
    session: &mut OffscreenSession,
    shaders: &Shaders,
    leg_frames: usize,
    mut progress: impl FnMut(f32),
) -> Result<Tour> {
    session.load(&[shaders], |_| ())?;
    let start = session.frame.camera;
    let cave = into_cave(&session.world, BlockPos::containing(start.eye));
    let enters_cave = cave.is_some();
    // With no cave, the path is the single point at which the tour began.
    let cameras = cameras(start, &cave.unwrap_or(vec![start.eye]), leg_frames);

    let mut kinds =
        [EditKind::Torch, EditKind::Dig, EditKind::Torch, EditKind::Build, EditKind::Roof]
            .into_iter()
            .cycle();
    let mut log = FrameLog::default();
    let mut pending_edits = VecDeque::new();
    let mut edits = 0;
    for (frame, &camera) in cameras.iter().enumerate() {
        session.frame.camera = camera;
        if pending_edits.is_empty()
            && let Some(kind) = kinds.next()
        {
            // Edits are made to one side, so that nothing is built in the camera's way.
            let beside = BlockPos::containing(camera.eye + camera.right().cast() * 4.0);
            let new_edits = kind.edits(&session.world, beside);
            pending_edits.extend(new_edits.into_iter().take(MAX_EDITS_PER_KIND));
        }
        let is_edit_due = frame % FRAMES_PER_EDIT == 0;
        let edit = if is_edit_due { pending_edits.pop_front() } else { None };
        log.run_frame(session, shaders, |world| {
            if let Some(Edit { pos, block }) = edit
                && let Some(replaced) = world.set_block(pos, block)
                && replaced != block
            {
                edits += 1;
            }
        })?;
        progress(frame as f32 / cameras.len() as f32);
    }
    Ok(Tour { enters_cave, edits, figures: log.figures() })
}

/// Returns the camera of each frame: a climb, a dive to the start of `cave`, and a flight along it.
fn cameras(start: Camera, cave: &[DVec3], leg_frames: usize) -> Vec<Camera> {
    // This closure gives, for each frame of a leg, the fraction of the leg that is done.
    let leg = || (1..=leg_frames).map(|frame| frame as f64 / leg_frames as f64);
    let overhead = DVec3::new(cave[0].x, CEILING, cave[0].z);
    let climb = leg().map(|done| {
        // The height follows a square root, which rises early, and the ground position follows a
        // fourth power, which moves late. The camera is thus over the peaks before it has gone far.
        let mut eye = start.eye.lerp(&overhead, done.powi(4));
        eye.y = start.eye.y + (CEILING - start.eye.y) * done.sqrt();
        Camera { eye, yaw: start.yaw + TAU * done as f32, ..start }
    });
    let dive = leg().map(|done| Camera { eye: overhead.lerp(&cave[0], done), ..start });
    // This closure gives the point that is a number of cells, not always whole, along the cave.
    let point_along_cave = |steps: f64| {
        let last = cave.len() - 1;
        let from = cave[(steps as usize).min(last)];
        let to = cave[(steps as usize + 1).min(last)];
        from.lerp(&to, steps.fract())
    };
    let inside = leg().map(|done| {
        // The camera stops one cell short of the end, so that it always has something to look at.
        let steps = done * cave.len().saturating_sub(2) as f64;
        let eye = point_along_cave(steps);
        let ahead = point_along_cave(steps + LOOK_AHEAD as f64) - eye;
        let yaw = ahead.z.atan2(ahead.x);
        let pitch = ahead.y.atan2(ahead.xz().norm());
        Camera { eye, yaw: yaw as f32, pitch: pitch as f32, ..start }
    });
    climb.chain(dive).chain(inside).collect()
}
