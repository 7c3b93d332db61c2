//! Turns the state of the game into a [`RenderScene`], which is plain data for the renderer.
//!
//! This module only reads the rules and the editor, and they know nothing of it. Whatever is purely
//! for show belongs here, such as the spin of a dropped item and the position of the hand.

mod creatures;
mod guides;
mod hand;
mod items;
mod particles;

pub use self::guides::editor_guides;
use crate::game::rules::{Game, Ray, aimed_block, outline_at};
use crate::game::world::World;
use crate::renderer::scene::{Marker, RenderScene};

/// Builds the scene that a spectator sees in this frame: the creatures, dropped items and particles
/// around the player.
pub fn spectator_scene(game: &Game, world: &World) -> RenderScene {
    let mut instances = Vec::new();
    items::add_dropped_items(game, world, &mut instances);
    particles::add_particles(game, world, &mut instances);
    let creatures = creatures::creature_instances(game, world);
    RenderScene { instances, creatures, ..RenderScene::default() }
}

/// Builds the scene that the player sees in this frame. While the player is alive, it adds their
/// hand and the marker on the targeted block to the [`spectator_scene`].
pub fn first_person_scene(game: &Game, world: &World) -> RenderScene {
    let mut scene = spectator_scene(game, world);
    if !game.vitals().is_dead() {
        scene.held = Some(hand::hand_instance(game, world));
        scene.marker = marker(game, world);
    }
    scene
}

/// Returns the outline and the cracks of the block under the crosshair.
fn marker(game: &Game, world: &World) -> Option<Marker> {
    // The ray starts at this frame's eye, so that the marker stays under the crosshair between
    // ticks.
    let ray = Ray { origin: game.eye(), direction: game.player().gaze() };
    let block = aimed_block(world, ray)?.pos;
    let progress = game.break_progress(block) as f32;
    Some(Marker { block, outline: outline_at(world, block), progress })
}
