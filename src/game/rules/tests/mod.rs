//! The game, played without a window.

mod building;
mod conservation;
mod creatures;
mod entities;
mod goals;
mod inventory;
mod large_models;
mod movement;
mod playthrough;
mod population;
mod reach;
mod shapes;
mod stations;
mod survival;

use std::collections::BTreeMap;

use nalgebra_glm::DVec3;

use super::clock::TICK;
use super::*;
use crate::content::{Blocks, ItemId};
use crate::game::record::{GameMode, SavedColumn, SavedColumns, SavedEntityKind, SavedState};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Camera};

/// The height of the top of the ground.
const GROUND: i32 = 10;
const FLOOR: f64 = GROUND as f64;

struct Rig {
    game: Game,
    world: World,
}

fn id(name: &str) -> Block {
    Block::new(Blocks::built_in().kind_id(name).unwrap())
}

fn item(name: &str) -> ItemId {
    Blocks::built_in().item_id(name).unwrap()
}

fn stack(name: &str, count: u8) -> Option<Stack> {
    Stack::new(item(name), count)
}

/// Dirt up to `GROUND`, except where `feature` says otherwise.
fn land(feature: impl Fn(BlockPos) -> Option<Block>) -> World {
    World::around_origin(|pos| {
        feature(pos).unwrap_or(if pos.y < GROUND { Block::DIRT } else { Block::AIR })
    })
}

fn spawn() -> Camera {
    Camera::from_degrees(DVec3::new(0.5, FLOOR + 1.6, 0.5), 0.0, 0.0)
}

fn new_game(mode: GameMode) -> Game {
    Game::new(
        &SavedState { mode, ..SavedState::default() },
        &SavedColumns::new(),
        spawn(),
        Blocks::built_in(),
    )
}

/// Every column that has entities, as a save would hold it.
fn saved_columns(game: &Game) -> SavedColumns {
    let entities = &game.level.entities;
    let column = |pos| SavedColumn { entities: entities.saved(pos), ..Default::default() };
    entities.iter().map(|entity| (entity.column(), column(entity.column()))).collect()
}

fn reopened(game: &Game) -> Game {
    Game::new(&game.saved(), &saved_columns(game), spawn(), Blocks::built_in())
}

/// The item and count of each heap on the ground.
fn lying(game: &Game) -> Vec<(ItemId, u32)> {
    game.level.entities.iter().map(|entity| (entity.item.id, entity.item.count)).collect()
}

/// How many of each item the player has, and has lying about.
fn census(game: &Game) -> BTreeMap<ItemId, i32> {
    let mut counts = BTreeMap::new();
    let held = game.inventory().everything().flatten().map(|stack| (stack.id, stack.count.into()));
    for (id, count) in held.chain(lying(game)) {
        *counts.entry(id).or_default() += count as i32;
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

    /// Turns to the middle of a cell.
    fn face(&mut self, [x, y, z]: [i32; 3]) {
        self.face_point(BlockPos::new(x, y, z).centre());
    }

    fn face_point(&mut self, point: DVec3) {
        let way = point - self.game.player.steady_eye();
        let now = self.game.camera(0.0, false);
        let (yaw, pitch) = (way.z.atan2(way.x) as f32, way.y.atan2(way.xz().norm()) as f32);
        self.act(Action::Look { yaw: yaw - now.yaw, pitch: pitch - now.pitch });
    }

    fn handle(&mut self, slot_actions: &[SlotAction]) {
        slot_actions.iter().for_each(|&it| self.act(Action::Inventory(it)));
    }

    fn give(&mut self, stacks: &[(&str, u8)]) {
        for (slot, &(name, count)) in self.game.player.inventory.slots.iter_mut().zip(stacks) {
            *slot = stack(name, count);
        }
    }

    fn feet(&self) -> DVec3 {
        self.game.player.movement.body.feet
    }

    fn block(&self, x: i32, y: i32, z: i32) -> Block {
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
