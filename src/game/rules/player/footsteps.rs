//! The sounds of getting about.

use nalgebra_glm::DVec3;

use super::movement::Movement;
use crate::content::Material;
use crate::game::rules::cells::is_liquid;
use crate::game::rules::sound_event::{Sound, SoundEvents};
use crate::game::world::World;
use crate::voxels::math::BlockPos;

/// Blocks covered by one footstep, or by one stroke.
pub const STRIDE: f64 = 1.9;
/// A shorter drop, in blocks, is no more than a step.
const HEARD_FALL: f64 = 0.9;
/// Blocks a second, downwards.
const SPLASHING_SPEED: f64 = 3.0;

#[derive(Clone, Debug, Default)]
pub struct Footsteps {
    /// Blocks since the last one.
    covered: f64,
    was_wet: bool,
}

impl Footsteps {
    /// `fall` is the height of one that has just ended.
    pub fn tick(
        &mut self,
        movement: &Movement,
        fall: f64,
        world: &World,
        sounds: &mut SoundEvents,
    ) {
        let body = &movement.body;
        let is_wet = is_liquid(world, BlockPos::containing(body.feet + DVec3::y() * 0.05));
        if is_wet && !self.was_wet && body.velocity.y < -SPLASHING_SPEED {
            sounds.at_player(Sound::Splash);
        }
        self.was_wet = is_wet;
        if fall > HEARD_FALL {
            self.covered = 0.0;
            return underfoot(movement, world)
                .into_iter()
                .for_each(|it| sounds.at_player(Sound::Land(it)));
        }
        if (movement.on_ground || is_wet) && !movement.sneaking {
            self.covered += (body.feet - body.last_feet).xz().norm();
        }
        if self.covered >= STRIDE {
            self.covered -= STRIDE;
            let sound = if is_wet {
                Some(Sound::Swim)
            } else {
                underfoot(movement, world).map(Sound::Step)
            };
            sound.into_iter().for_each(|sound| sounds.at_player(sound));
        }
    }
}

/// What is under the middle of the feet, or else under an edge of them.
fn underfoot(movement: &Movement, world: &World) -> Option<Material> {
    let sunk = movement.body.moved(DVec3::y() * -0.05);
    let middle = BlockPos::containing(sunk.feet);
    let cells = [middle].into_iter().chain(sunk.cells().filter(|cell| cell.y == middle.y));
    cells.filter_map(|cell| world.kind(cell)).find(|kind| kind.solid).map(|kind| kind.material)
}
