//! The game, played without a window.

mod building;
mod inventory;
mod movement;
mod survival;

use std::collections::BTreeMap;

use super::*;
use crate::game::save::SavedState;
use crate::voxels::block::BlockId;
use crate::voxels::math::BlockPos;

/// The height of the top of the ground.
const GROUND: i32 = 10;
const FLOOR: f64 = GROUND as f64;

struct Rig {
    game: Game,
    world: World,
}

fn id(name: &str) -> BlockId {
    Blocks::built_in().id(name).unwrap()
}

fn stack(name: &str, count: u8) -> Option<Stack> {
    Stack::new(id(name), count)
}

/// Dirt up to `GROUND`, except where `feature` says otherwise.
fn land(feature: impl Fn(BlockPos) -> Option<BlockId>) -> World {
    World::around_origin(|pos| {
        feature(pos).unwrap_or(if pos.y < GROUND { BlockId::DIRT } else { BlockId::AIR })
    })
}

fn spawn() -> Camera {
    Camera::from_degrees(DVec3::new(0.5, FLOOR + 1.6, 0.5), 0.0, 0.0)
}

fn new_game(mode: GameMode) -> Game {
    Game::new(&SavedState { mode, ..SavedState::default() }, spawn(), Blocks::built_in())
}

/// How many of each thing the player has, and has lying about.
fn census(game: &Game) -> BTreeMap<BlockId, i32> {
    let mut counts = BTreeMap::new();
    let lying = game.items.iter().map(|item| item.stack);
    for stack in game.inventory.everything().chain(lying).flatten() {
        *counts.entry(stack.id).or_default() += i32::from(stack.count);
    }
    counts
}

impl Rig {
    /// A survival player at the origin, facing +X.
    fn new(world: World) -> Self {
        let mut rig = Self { game: new_game(GameMode::Survival), world };
        rig.wait(0.1);
        rig
    }

    fn flat() -> Self {
        Self::new(land(|_| None))
    }

    fn act(&mut self, action: Action) {
        self.game.advance(&mut self.world, &[action], 0.0);
    }

    fn wait(&mut self, seconds: f64) {
        for _ in 0..(seconds / TICK).round() as u32 {
            self.game.advance(&mut self.world, &[], TICK);
        }
    }

    fn hold(&mut self, controls: &[Control], seconds: f64) {
        controls.iter().for_each(|&control| self.act(Action::Hold(control)));
        self.wait(seconds);
        controls.iter().for_each(|&control| self.act(Action::Release(control)));
    }

    /// Presses and lets go between two ticks.
    fn tap(&mut self, control: Control) {
        self.hold(&[control], 0.0);
        self.wait(TICK);
    }

    fn stand(&mut self, [x, y, z]: [f64; 3], yaw: f32, pitch: f32) {
        self.game.teleport(Camera::from_degrees(DVec3::new(x, y + 1.6, z), yaw, pitch));
    }

    fn look(&mut self, yaw: f32, pitch: f32) {
        self.stand(self.feet().into(), yaw, pitch);
    }

    fn feet(&self) -> DVec3 {
        self.game.player.body.feet
    }

    fn block(&self, x: i32, y: i32, z: i32) -> BlockId {
        self.world.block(BlockPos::new(x, y, z)).unwrap()
    }

    fn set(&mut self, [x, y, z]: [i32; 3], name: &str) {
        self.world.set_block(BlockPos::new(x, y, z), id(name)).unwrap();
    }
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}
