//! A walk among two hundred creatures, half of which hunt the walker.
//!
//! The game is ticked in every frame, and that is timed directly. The creatures are drawn in every
//! other stretch of frames, so the difference between the stretches is what their draws cost.

use std::f64::consts::PI;
use std::time::Duration;

use anyhow::Result;
use nalgebra_glm::DVec3;
use serde::Serialize;

use super::edits::is_opaque;
use super::frames::{FRAME_SECONDS, FrameLog};
use super::measure::{milliseconds, thread_time};
use crate::game::generator::EYE_HEIGHT;
use crate::game::record::{
    Difficulty, GameMode, SavedColumns, SavedEntity, SavedEntityKind, SavedState,
};
use crate::game::rules::{Action, Game};
use crate::game::world::World;
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera, WORLD_HEIGHT};

const CREATURES: usize = 200;
/// In blocks: of the disc that they start on, and of the circle that is walked.
const CROWD_RADIUS: f64 = 20.0;
const WALK_RADIUS: f64 = 8.0;
/// Blocks a second.
const WALK_SPEED: f64 = 4.5;
/// Frames in a stretch. Every shadow cascade has as many turns in one as in the next.
const STRETCH: usize = 12;
/// Ticks that pass first, so that all are on their way.
const HEAD_START: usize = 150;

/// Times are the main thread's for a frame, without what is inside the driver's draw calls.
#[derive(Serialize)]
pub struct Crowd {
    pub frames: usize,
    /// Within sight's range, in whatever direction.
    pub mean_creatures: usize,
    pub mean_walking: usize,
    pub mean_draw_calls: usize,
    /// The mean of the game's tick, with its paths, and of listing what to draw.
    pub tick_ms: f64,
    /// The median frame with creatures, less the median without.
    pub draw_ms: f64,
    /// The median frame without.
    pub engine_ms: f64,
    /// Ticks and draws, over the engine.
    pub ratio: f64,
}

/// It takes `frames` or a few more, around `centre`.
pub fn walk(
    session: &mut OffscreenSession,
    shaders: &Shaders,
    centre: Camera,
    frames: usize,
    mut progress: impl FnMut(f32),
) -> Result<Crowd> {
    session.frame.camera = centre;
    session.frame.time = MIDNIGHT;
    session.load(&[shaders], |_| ())?;
    let mode = GameMode::Survival;
    let difficulty = Difficulty::Hard;
    let state = SavedState { mode, difficulty, time: MIDNIGHT, ..SavedState::default() };
    let columns = crowd(&session.world, centre.eye);
    let blocks = session.world.blocks().clone();
    let mut game = Game::new(&state, &columns, centre, blocks);

    let frames = frames.next_multiple_of(2 * STRETCH);
    let mut logs = [FrameLog::default(), FrameLog::default()];
    let mut ticking = Duration::ZERO;
    let mut present = 0;
    let mut walking = 0;
    for tick in 0..HEAD_START + frames {
        session.frame.camera = on_the_walk(&session.world, centre, tick);
        // The walker may have been killed.
        game.advance(&mut session.world, &[Action::Respawn], 0.0);
        game.teleport(session.frame.camera);
        let started = thread_time();
        game.advance(&mut session.world, &[], FRAME_SECONDS);
        let creatures = game.scene(&session.world, false).creatures;
        let Some(frame) = tick.checked_sub(HEAD_START) else { continue };
        ticking += thread_time().saturating_sub(started);
        present += creatures.len();
        walking += creatures.iter().filter(|creature| creature.pose.pace > 0.1).count();
        let turn = frame / STRETCH % 2;
        session.frame.scene.creatures = if turn == 0 { creatures } else { Vec::new() };
        logs[turn].run_frame(session, shaders, |_| ())?;
        progress(frame as f32 / frames as f32);
    }
    let [with, without] = logs.map(FrameLog::figures);
    let tick_ms = milliseconds(ticking) / frames as f64;
    let engine_ms = without.main_thread_ms.median;
    let draw_ms = (with.main_thread_ms.median - engine_ms).max(0.0);
    Ok(Crowd {
        frames,
        mean_creatures: present / frames,
        mean_walking: walking / frames,
        mean_draw_calls: with.mean_draw_calls.saturating_sub(without.mean_draw_calls),
        tick_ms,
        draw_ms,
        engine_ms,
        ratio: (tick_ms + draw_ms) / engine_ms,
    })
}

/// The point on the ground, or on the water, at `radius` from `centre`.
fn on_the_ground(world: &World, centre: DVec3, radius: f64, angle: f64) -> DVec3 {
    let point = centre + DVec3::new(angle.cos(), 0.0, angle.sin()) * radius;
    let cell = BlockPos::containing(point);
    let bears = |pos| is_opaque(world, pos) || world.kind(pos).is_some_and(|kind| kind.is_liquid);
    let top = (0..WORLD_HEIGHT).rfind(|&y| bears(BlockPos { y, ..cell })).unwrap_or(0);
    DVec3::new(point.x, f64::from(top + 1), point.z)
}

/// It looks ahead, and a little towards the middle.
fn on_the_walk(world: &World, centre: Camera, tick: usize) -> Camera {
    let angle = tick as f64 * FRAME_SECONDS * WALK_SPEED / WALK_RADIUS;
    let eye = on_the_ground(world, centre.eye, WALK_RADIUS, angle) + DVec3::y() * EYE_HEIGHT;
    Camera { eye, yaw: (angle + 0.7 * PI) as f32, pitch: -0.1, ..centre }
}

/// Each species in turn, spread evenly as a sunflower's seeds are.
fn crowd(world: &World, centre: DVec3) -> SavedColumns {
    let mut columns = SavedColumns::new();
    for (index, species) in (0..CREATURES).zip(world.blocks().all_species().iter().cycle()) {
        let radius = CROWD_RADIUS * (index as f64 / CREATURES as f64).sqrt();
        let angle = index as f64 * PI * (3.0 - 5f64.sqrt());
        let feet = on_the_ground(world, centre, radius, angle);
        let name = species.name.clone();
        let health = species.health;
        columns.entry(BlockPos::containing(feet).column()).or_default().entities.push(
            SavedEntity {
                position: (feet + DVec3::y() * f64::from(species.height) / 2.0).into(),
                velocity: [0.0; 3],
                yaw: angle as f32,
                kind: SavedEntityKind::Creature { name, health, met: false },
            },
        );
    }
    columns
}
