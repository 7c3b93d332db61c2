//! A walk among two hundred creatures, half of which hunt the walker.
//!
//! The game is ticked in every frame, and that is timed directly. Frames come in batches, and the
//! creatures are drawn in every other batch. The difference between the two kinds of batch is the
//! cost of drawing them.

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
use crate::game::scene::spectator_scene;
use crate::game::world::World;
use crate::program::offscreen::OffscreenSession;
use crate::renderer::shader::Shaders;
use crate::voxels::day_cycle::MIDNIGHT;
use crate::voxels::math::{BlockPos, Camera, WORLD_HEIGHT};

const CREATURES: usize = 200;
/// The radius, in blocks, of the disc on which the creatures start.
const CROWD_RADIUS: f64 = 20.0;
/// The radius, in blocks, of the circle that the camera walks.
const WALK_RADIUS: f64 = 8.0;
/// The camera's speed in blocks a second.
const WALK_SPEED: f64 = 4.5;
/// The number of frames in a batch. Shadow cascades are redrawn in turn, and with this number each
/// is redrawn equally often in every batch.
const BATCH_FRAMES: usize = 12;
/// The number of ticks that pass before timing starts, so that all creatures are moving.
const WARM_UP_TICKS: usize = 150;
/// A creature counts as walking if its legs swing by more than this fraction of a full swing.
const MIN_WALKING_PACE: f32 = 0.1;

/// The results of the walk. Times are the main thread's for one frame, without the time inside the
/// driver's draw calls.
#[derive(Serialize)]
pub struct Crowd {
    pub frames: usize,
    /// The mean number of creatures within drawing range, in any direction.
    pub mean_creatures: usize,
    pub mean_walking: usize,
    pub mean_draw_calls: usize,
    /// The mean time of the game's tick, including pathfinding and listing what to draw.
    pub tick_ms: f64,
    /// The time of the median frame with creatures, less that of the median frame without.
    pub draw_ms: f64,
    /// The time of the median frame without creatures.
    pub engine_ms: f64,
    /// The sum of `tick_ms` and `draw_ms`, divided by `engine_ms`.
    pub ratio: f64,
}

/// Walks around `centre` for at least `frames` frames.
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

    let frames = frames.next_multiple_of(2 * BATCH_FRAMES);
    let mut log_with_creatures = FrameLog::default();
    let mut log_without_creatures = FrameLog::default();
    let mut total_tick_time = Duration::ZERO;
    let mut total_creatures = 0;
    let mut total_walking = 0;
    for tick in 0..WARM_UP_TICKS + frames {
        session.frame.camera = camera_at_tick(&session.world, centre, tick);
        // The walker respawns, in case the creatures have killed it.
        game.advance(&mut session.world, &[Action::Respawn], 0.0);
        game.teleport(session.frame.camera);
        let started = thread_time();
        game.advance(&mut session.world, &[], FRAME_SECONDS);
        let creatures = spectator_scene(&game, &session.world).creatures;
        // The ticks of the warm-up are neither counted nor drawn.
        let Some(frame) = tick.checked_sub(WARM_UP_TICKS) else { continue };
        total_tick_time += thread_time().saturating_sub(started);
        total_creatures += creatures.len();
        total_walking +=
            creatures.iter().filter(|creature| creature.pose.pace > MIN_WALKING_PACE).count();
        let batch = frame / BATCH_FRAMES;
        if batch.is_multiple_of(2) {
            session.frame.scene.creatures = creatures;
            log_with_creatures.run_frame(session, shaders, |_| ())?;
        } else {
            session.frame.scene.creatures = Vec::new();
            log_without_creatures.run_frame(session, shaders, |_| ())?;
        }
        progress(frame as f32 / frames as f32);
    }
    let with_creatures = log_with_creatures.figures();
    let without_creatures = log_without_creatures.figures();
    let tick_ms = milliseconds(total_tick_time) / frames as f64;
    let engine_ms = without_creatures.main_thread_ms.median;
    let draw_ms = (with_creatures.main_thread_ms.median - engine_ms).max(0.0);
    let extra_draw_calls =
        with_creatures.mean_draw_calls.saturating_sub(without_creatures.mean_draw_calls);
    Ok(Crowd {
        frames,
        mean_creatures: total_creatures / frames,
        mean_walking: total_walking / frames,
        mean_draw_calls: extra_draw_calls,
        tick_ms,
        draw_ms,
        engine_ms,
        ratio: (tick_ms + draw_ms) / engine_ms,
    })
}

/// Returns the point on the ground, or on the water, at `radius` and `angle` from `centre`.
fn on_the_ground(world: &World, centre: DVec3, radius: f64, angle: f64) -> DVec3 {
    let point = centre + DVec3::new(angle.cos(), 0.0, angle.sin()) * radius;
    let cell = BlockPos::containing(point);
    let is_surface =
        |pos| is_opaque(world, pos) || world.kind(pos).is_some_and(|kind| kind.is_liquid);
    let top = (0..WORLD_HEIGHT).rfind(|&y| is_surface(BlockPos { y, ..cell })).unwrap_or(0);
    DVec3::new(point.x, f64::from(top + 1), point.z)
}

/// Returns the walker's camera, which looks ahead and a little towards the middle of the circle.
fn camera_at_tick(world: &World, centre: Camera, tick: usize) -> Camera {
    let angle = tick as f64 * FRAME_SECONDS * WALK_SPEED / WALK_RADIUS;
    let eye = on_the_ground(world, centre.eye, WALK_RADIUS, angle) + DVec3::y() * EYE_HEIGHT;
    // Straight ahead along the circle is `angle + 0.5 * PI`, and the middle is at `angle + PI`.
    Camera { eye, yaw: (angle + 0.7 * PI) as f32, pitch: -0.1, ..centre }
}

/// Places creatures of each species in turn on a golden-angle spiral, which spreads them evenly.
fn crowd(world: &World, centre: DVec3) -> SavedColumns {
    let golden_angle_in_half_turns = 3.0 - 5f64.sqrt();
    let mut columns = SavedColumns::new();
    for (index, species) in (0..CREATURES).zip(world.blocks().all_species().iter().cycle()) {
        // The square root gives each creature an equal share of the disc's area.
        let radius = CROWD_RADIUS * (index as f64 / CREATURES as f64).sqrt();
        let angle = index as f64 * PI * golden_angle_in_half_turns;
        let feet = on_the_ground(world, centre, radius, angle);
        let name = species.name.clone();
        let health = species.health;
        columns.entry(BlockPos::containing(feet).column()).or_default().entities.push(
            SavedEntity {
                // A saved position is the middle of the creature's body.
                position: (feet + DVec3::y() * f64::from(species.height) / 2.0).into(),
                velocity: [0.0; 3],
                yaw: angle as f32,
                kind: SavedEntityKind::Creature { name, health, met: false },
            },
        );
    }
    columns
}
