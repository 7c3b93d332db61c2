//! The sounds of the player's walking, landing and swimming.

use nalgebra_glm::DVec3;

use super::movement::Movement;
use crate::content::Material;
use crate::game::rules::body::Body;
use crate::game::rules::cells::is_liquid;
use crate::game::rules::sound_event::{Sound, SoundEvents};
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// The distance that one footstep, or one stroke of swimming, covers.
pub const STRIDE: f64 = 1.9;
/// A fall must be higher than this to make the sound of a landing.
const LANDING_SOUND_HEIGHT: f64 = 0.9;
/// The player splashes if they enter liquid while falling faster than this.
const SPLASH_SPEED: f64 = 3.0;
/// Liquid is looked for this far above the feet, and the ground this far below them.
const PROBE_DISTANCE: f64 = 0.05;

#[derive(Clone, Debug, Default)]
pub struct Footsteps {
    distance_since_step: f64,
    was_in_liquid: bool,
}

impl Footsteps {
    /// Plays the sounds of one tick's movement. `fall_height` is the height of a fall that has
    /// ended in this tick, or else 0.
    pub fn tick(
        &mut self,
        movement: &Movement,
        fall_height: f64,
        world: &World,
        sounds: &mut SoundEvents,
    ) {
        let body = &movement.body;
        let is_in_liquid = is_liquid(world, body.cell_above_feet(PROBE_DISTANCE));
        if is_in_liquid && !self.was_in_liquid && body.velocity.y < -SPLASH_SPEED {
            sounds.play_at_player(Sound::Splash);
        }
        self.was_in_liquid = is_in_liquid;

        if fall_height > LANDING_SOUND_HEIGHT {
            self.distance_since_step = 0.0;
            if let Some(material) = material_underfoot(body, world) {
                sounds.play_at_player(Sound::Land(material));
            }
            return;
        }

        if (movement.on_ground || is_in_liquid) && !movement.is_sneaking {
            self.distance_since_step += body.horizontal_distance_moved();
        }
        if self.distance_since_step >= STRIDE {
            self.distance_since_step -= STRIDE;
            if is_in_liquid {
                sounds.play_at_player(Sound::Swim);
            } else if let Some(material) = material_underfoot(body, world) {
                sounds.play_at_player(Sound::Step(material));
            }
        }
    }
}

/// Returns the material of the solid block under the centre of the feet, or else under their edge.
fn material_underfoot(body: &Body, world: &World) -> Option<Material> {
    let lowered = body.moved(DVec3::y() * -PROBE_DISTANCE);
    let under_centre = BlockPos::containing(lowered.feet);
    let under_edges = lowered.cells().filter(|cell| cell.y == under_centre.y);
    let cells = [under_centre].into_iter().chain(under_edges);
    let ground = cells.filter_map(|cell| world.kind(cell)).find(|kind| kind.solid)?;
    Some(ground.material)
}
