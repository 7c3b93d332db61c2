//! What a level flight leaves out: a climb with a full turn, a dive, a cave, and edits on the way.

use std::collections::VecDeque;
use std::f32::consts::TAU;

use anyhow::Result;
use nalgebra_glm::DVec3;
use serde::Serialize;

use super::cave_path::into_cave;
use super::edits::EditKind;
use super::frames::{FrameFigures, FrameLog};
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::voxels::math::{BlockPos, Camera};

/// Above every peak and tree.
const CEILING: f64 = 225.0;
/// Ten edits a second, which is as fast as anyone clicks.
const FRAMES_AN_EDIT: usize = 6;
/// The first blocks of a roof are as good as the rest, and leave time for other kinds.
const EDITS_OF_A_KIND: usize = 6;
/// The eye looks at the point this many steps ahead on the way into the cave.
const LOOK_AHEAD: usize = 8;

#[derive(Serialize)]
pub struct Tour {
    /// False if there was none near. The tour then ends over the place where it began.
    pub enters_cave: bool,
    pub edits: usize,
    #[serde(flatten)]
    pub figures: FrameFigures,
}

/// It starts from the session's camera, and each of its three legs takes `leg_frames`.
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
    let cameras = cameras(start, &cave.unwrap_or(vec![start.eye]), leg_frames);

    let mut kinds =
        [EditKind::Torch, EditKind::Dig, EditKind::Torch, EditKind::Build, EditKind::Roof]
            .into_iter()
            .cycle();
    let mut log = FrameLog::default();
    let mut waiting = VecDeque::new();
    let mut edits = 0;
    for (frame, &camera) in cameras.iter().enumerate() {
        session.frame.camera = camera;
        if let Some(kind) = waiting.is_empty().then(|| kinds.next()).flatten() {
            // To one side, so that nothing is built in the eye's way.
            let beside = BlockPos::containing(camera.eye + camera.right().cast() * 4.0);
            waiting.extend(kind.edits(&session.world, beside).into_iter().take(EDITS_OF_A_KIND));
        }
        let edit = waiting.pop_front_if(|_| frame % FRAMES_AN_EDIT == 0);
        log.run_frame(session, shaders, |world| {
            let changes = |(pos, new)| world.set_block(pos, new).is_some_and(|old| old != new);
            edits += usize::from(edit.is_some_and(changes));
        })?;
        progress(frame as f32 / cameras.len() as f32);
    }
    Ok(Tour { enters_cave, edits, figures: log.figures() })
}

fn cameras(start: Camera, cave: &[DVec3], leg_frames: usize) -> Vec<Camera> {
    let leg = || (1..=leg_frames).map(|frame| frame as f64 / leg_frames as f64);
    let overhead = DVec3::new(cave[0].x, CEILING, cave[0].z);
    let climb = leg().map(|done| {
        // It rises first, so that it is over the peaks before it has gone far.
        let mut eye = start.eye.lerp(&overhead, done.powi(4));
        eye.y = start.eye.y + (CEILING - start.eye.y) * done.sqrt();
        Camera { eye, yaw: start.yaw + TAU * done as f32, ..start }
    });
    let dive = leg().map(|done| Camera { eye: overhead.lerp(&cave[0], done), ..start });
    let along = |steps: f64| {
        let [from, to] = [0, 1].map(|next| cave[(steps as usize + next).min(cave.len() - 1)]);
        from.lerp(&to, steps.fract())
    };
    let inside = leg().map(|done| {
        let steps = done * cave.len().saturating_sub(2) as f64;
        let eye = along(steps);
        let ahead = along(steps + LOOK_AHEAD as f64) - along(steps);
        let yaw = ahead.z.atan2(ahead.x);
        let pitch = ahead.y.atan2(ahead.xz().norm());
        Camera { eye, yaw: yaw as f32, pitch: pitch as f32, ..start }
    });
    climb.chain(dive).chain(inside).collect()
}
