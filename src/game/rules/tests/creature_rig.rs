//! Helpers for the tests that involve creatures.

use super::*;
use crate::game::record::{Difficulty, SavedEntity};
use crate::game::scene::spectator_scene;
use crate::renderer::scene::CreatureInstance;
use crate::voxels::day_cycle::MIDNIGHT;

pub const NOON: f64 = 0.0;

/// Returns the record of a creature in full health. The species need not be defined.
pub fn saved_creature(name: &str, feet: DVec3) -> SavedEntity {
    let blocks = Blocks::built_in();
    let species = blocks.species_named(name);
    let health = species.map_or(1, |species| species.health);
    let height = species.map_or(1.0, |species| f64::from(species.height));
    SavedEntity {
        position: [feet.x, feet.y + height / 2.0, feet.z],
        velocity: [0.0; 3],
        yaw: 0.0,
        kind: SavedEntityKind::Creature { name: name.into(), health, met: false },
    }
}

/// Returns a save that holds each of `entities` in the column of its position.
pub fn save_of(entities: impl IntoIterator<Item = SavedEntity>) -> SavedColumns {
    let mut columns = SavedColumns::new();
    for entity in entities {
        let column = BlockPos::containing(entity.position.into()).column();
        columns.entry(column).or_default().entities.push(entity);
    }
    columns
}

/// Returns flat land whose top layer is glass, on which no creature spawns.
pub fn glass_land() -> World {
    glass_land_with(|_| None)
}

/// Returns [`glass_land`] in which `feature` replaces the blocks for which it returns `Some`.
pub fn glass_land_with(feature: impl Fn(BlockPos) -> Option<Block>) -> World {
    let glass = block("glass");
    flat_land_with(|pos| {
        let is_top_layer = height_of(pos) == -1;
        feature(pos).or(is_top_layer.then_some(glass))
    })
}

impl Rig {
    /// Opens a survival game among the creatures of a save. No time passes.
    pub fn with_creatures(
        world: World,
        difficulty: Difficulty,
        time: f64,
        saved: &SavedColumns,
    ) -> Self {
        Self::load(world, &SavedState { difficulty, time, ..survival_state() }, saved)
    }

    /// Opens a survival game at midnight, with one creature. No time passes.
    pub fn with_one_creature(world: World, name: &str, feet: DVec3) -> Self {
        let saved = save_of([saved_creature(name, feet)]);
        Self::with_creatures(world, Difficulty::Normal, MIDNIGHT, &saved)
    }

    /// Returns the creatures that are drawn.
    pub fn creatures(&self) -> Vec<CreatureInstance> {
        spectator_scene(&self.game, &self.world).creatures
    }

    pub fn first_creature(&self) -> CreatureInstance {
        self.creatures()[0]
    }

    /// Plays until the player is hurt, or for at most `max_seconds`. Returns the position of the
    /// first creature's feet after each tick.
    pub fn wait_until_hurt(&mut self, max_seconds: f64) -> Vec<DVec3> {
        let max_ticks = max_seconds / TICK_SECONDS;
        let mut trail = Vec::new();
        while !self.game.vitals().was_hurt_this_tick() && (trail.len() as f64) < max_ticks {
            self.tick();
            trail.push(self.first_creature().feet);
        }
        trail
    }

    /// Teleports the player next to the first creature, and hits it once.
    pub fn hit_first_creature(&mut self) {
        let feet = self.first_creature().feet;
        let yaw = 0.0;
        let pitch = -35.0;
        self.teleport(point(feet.x - 1.5, 0.0, feet.z), yaw, pitch);
        self.tap(Control::Break);
    }
}
