//! The session's camera, and the progress of loading the land around it.

use std::f64::consts::TAU;

use super::play_session::{LoadStage, PlaySession};
use crate::game::settings::Settings;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, CHUNK_SIZE, Camera, WORLD_HEIGHT};

/// Play starts once the land is loaded for this many chunks around the player.
const READY_DISTANCE: u32 = 2;
/// The speed at which the title screen's camera turns, in radians a second. It turns left, so that
/// the view that the player was facing comes out from behind the menu.
const TITLE_TURN_SPEED: f64 = -0.025;
/// The pitch of the title screen's camera, in radians. The camera looks slightly down.
const TITLE_PITCH: f32 = -0.12;
/// The title screen's camera stays at least this many blocks above the highest block under it.
const TITLE_CLEARANCE: f64 = 6.0;

impl PlaySession {
    pub fn camera(&self, settings: &Settings) -> Camera {
        let fov = settings.field_of_view.to_radians() as f32;
        if self.is_playing() {
            self.game.camera(fov, settings.view_bobbing)
        } else {
            self.title_camera(fov)
        }
    }

    /// Returns a camera that turns slowly where the player is, or above them if they are
    /// underground.
    fn title_camera(&self, fov: f32) -> Camera {
        let mut camera = self.game.steady_camera(fov);
        let BlockPos { x, z, .. } = BlockPos::containing(camera.eye);
        let has_block = |y| {
            let block = self.world.block(BlockPos { x, y, z });
            block.is_some_and(|block| block != Block::AIR)
        };
        let surface = (0..WORLD_HEIGHT).rfind(|&y| has_block(y)).unwrap_or(0);
        camera.eye.y = camera.eye.y.max(f64::from(surface) + TITLE_CLEARANCE);
        camera.yaw += (self.title_seconds * TITLE_TURN_SPEED % TAU) as f32;
        camera.pitch = TITLE_PITCH;
        camera
    }

    /// Returns the time that sets the sun. Behind the title screen it moves on, although the
    /// game's own time stands still.
    pub fn shown_time(&self) -> f64 {
        self.game.time() + self.title_seconds
    }

    pub fn start_loading(&mut self, settings: &Settings) {
        self.streamer.start(&self.world, self.camera(settings).eye, settings.render_distance);
    }

    pub fn load_stage(&self) -> LoadStage {
        if self.streamer.progress() != 1.0 {
            LoadStage::Incomplete
        } else if self.far_streamer.is_at_rest() {
            LoadStage::Everything
        } else {
            LoadStage::NearLand
        }
    }

    /// Returns a number that grows from 0, and reaches 1 when enough land has loaded to play.
    pub fn loading_progress(&self, settings: &Settings) -> f32 {
        let needed_radius = settings.render_distance.min(READY_DISTANCE) as f32 * CHUNK_SIZE as f32;
        let loaded_radius = self.streamer.complete_radius(self.gaze().eye);
        (loaded_radius / needed_radius).min(1.0)
    }

    pub fn is_ready_to_play(&self, settings: &Settings) -> bool {
        self.loading_progress(settings) == 1.0
    }
}
