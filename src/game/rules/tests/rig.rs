//! A game and a small world for a test to play in, and shorthand for naming things in them.

use super::*;
use crate::game::scene::first_person_scene;
use crate::renderer::scene::RenderScene;
use crate::voxels::math::Camera;

/// The y of the lowest layer of air in flat land.
pub const GROUND: i32 = 10;
/// The y of the feet of anything that stands on flat land.
pub const FLOOR: f64 = GROUND as f64;
pub const EYE_HEIGHT: f64 = 1.6;

/// Returns the cell at `height` above the ground. The player's feet are in a cell of height 0.
pub const fn cell(x: i32, height: i32, z: i32) -> BlockPos {
    BlockPos::new(x, GROUND + height, z)
}

/// Returns the point at `height` above the ground.
pub fn point(x: f64, height: f64, z: f64) -> DVec3 {
    DVec3::new(x, FLOOR + height, z)
}

/// Returns the height of a cell above the ground, as [`cell`] counts it.
pub fn height_of(pos: BlockPos) -> i32 {
    pos.y - GROUND
}

/// Returns the built-in block that has this name.
pub fn block(name: &str) -> Block {
    Block::new(Blocks::built_in().kind_id(name).unwrap())
}

/// Returns the built-in item that has this name.
pub fn item(name: &str) -> ItemId {
    Blocks::built_in().item_id(name).unwrap()
}

/// Returns the contents of a slot that holds `count` of a built-in item.
pub fn stack(name: &str, count: u8) -> Option<Stack> {
    Stack::new(item(name), count)
}

/// Returns the block that flat land has at `pos`, which is dirt below [`GROUND`] and air above.
pub fn flat_block_at(pos: BlockPos) -> Block {
    if pos.y < GROUND { Block::DIRT } else { Block::AIR }
}

pub fn flat_land() -> World {
    World::around_origin(flat_block_at)
}

/// Returns flat land in which `feature` replaces the blocks for which it returns `Some`.
pub fn flat_land_with(feature: impl Fn(BlockPos) -> Option<Block>) -> World {
    World::around_origin(|pos| feature(pos).unwrap_or(flat_block_at(pos)))
}

/// Returns the spawn point, which is on the ground at the origin and faces +X.
pub fn spawn() -> Camera {
    Camera::from_degrees(point(0.5, EYE_HEIGHT, 0.5), 0.0, 0.0)
}

pub fn player_sized_body(feet: DVec3) -> Body {
    Body::new(feet, 0.6, 1.8)
}

pub fn survival_state() -> SavedState {
    SavedState { mode: GameMode::Survival, ..SavedState::default() }
}

/// Opens a save with the built-in blocks.
pub fn load_game(state: &SavedState, columns: &SavedColumns) -> Game {
    Game::new(state, columns, spawn(), Blocks::built_in())
}

pub fn new_survival_game() -> Game {
    load_game(&survival_state(), &SavedColumns::new())
}

/// Returns the entities of every column that has dropped items, in the form that a save holds.
pub fn columns_with_items(game: &Game) -> SavedColumns {
    let mut columns = SavedColumns::new();
    for entity in game.entities().items.iter() {
        let entities = game.entities().saved(entity.column());
        columns.insert(entity.column(), SavedColumn { entities, ..SavedColumn::default() });
    }
    columns
}

/// Saves the player and the dropped items, and opens that save.
pub fn reopened(game: &Game) -> Game {
    load_game(&game.saved(), &columns_with_items(game))
}

/// The contents of one item entity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pile {
    pub id: ItemId,
    pub count: u32,
}

pub fn pile(name: &str, count: u32) -> Pile {
    Pile { id: item(name), count }
}

pub fn piles_on_ground(game: &Game) -> Vec<Pile> {
    let entities = game.entities().items.iter();
    entities.map(|entity| Pile { id: entity.id, count: entity.count }).collect()
}

/// A number for each item.
pub type ItemCounts = BTreeMap<ItemId, u32>;

pub fn counts_of(piles: &[Pile]) -> ItemCounts {
    let mut counts = ItemCounts::new();
    for pile in piles {
        *counts.entry(pile.id).or_default() += pile.count;
    }
    counts
}

/// Counts the items in the player's inventory and on the ground together.
pub fn all_items(game: &Game) -> ItemCounts {
    let mut counts = counts_of(&piles_on_ground(game));
    for stack in game.inventory().stacks() {
        *counts.entry(stack.id).or_default() += u32::from(stack.count);
    }
    counts
}

pub fn ticks_in(seconds: f64) -> u32 {
    (seconds / TICK_SECONDS).round() as u32
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

/// A game, and the world that it is played in.
pub struct Rig {
    pub game: Game,
    pub world: World,
}

impl Rig {
    /// Starts a survival game, and lets the player settle at the [`spawn`] point.
    pub fn new(world: World) -> Self {
        let mut rig = Self::load(world, &survival_state(), &SavedColumns::new());
        rig.wait(0.1);
        rig
    }

    pub fn flat() -> Self {
        Self::new(flat_land())
    }

    /// Opens a save with the blocks of `world`. No time passes.
    pub fn load(world: World, state: &SavedState, columns: &SavedColumns) -> Self {
        Self { game: Game::new(state, columns, spawn(), world.blocks().clone()), world }
    }

    /// Applies an action. No time passes.
    pub fn act(&mut self, action: Action) {
        self.game.advance(&mut self.world, &[action], 0.0);
    }

    pub fn tick(&mut self) {
        self.game.advance(&mut self.world, &[], TICK_SECONDS);
    }

    pub fn wait(&mut self, seconds: f64) {
        for _ in 0..ticks_in(seconds) {
            self.tick();
        }
    }

    /// Holds `controls` down for `seconds`, and then releases them.
    pub fn hold(&mut self, controls: &[Control], seconds: f64) {
        for &control in controls {
            self.act(Action::Hold(control));
        }
        self.wait(seconds);
        for &control in controls {
            self.act(Action::Release(control));
        }
    }

    /// Presses and releases a control. No time passes.
    pub fn press(&mut self, control: Control) {
        self.hold(&[control], 0.0);
    }

    /// Presses and releases a control, and then runs one tick.
    pub fn tap(&mut self, control: Control) {
        self.press(control);
        self.tick();
    }

    /// Applies actions of the inventory screen.
    pub fn use_slots(&mut self, actions: &[SlotAction]) {
        for &action in actions {
            self.act(Action::Inventory(action));
        }
    }

    /// Teleports the player's feet to `feet`. The angles are in degrees.
    pub fn teleport(&mut self, feet: DVec3, yaw: f32, pitch: f32) {
        self.game.teleport(Camera::from_degrees(feet + DVec3::y() * EYE_HEIGHT, yaw, pitch));
    }

    /// Teleports the player's feet to `feet`, and makes the player look along +X.
    pub fn stand_at(&mut self, feet: DVec3) {
        self.teleport(feet, 0.0, 0.0);
    }

    /// Stops the player and sets the direction of their view. The angles are in degrees.
    pub fn look(&mut self, yaw: f32, pitch: f32) {
        self.teleport(self.feet(), yaw, pitch);
    }

    /// Turns the player towards `target`, as the mouse would.
    pub fn aim_at(&mut self, target: DVec3) {
        let offset = target - self.game.player.steady_eye();
        let yaw = offset.z.atan2(offset.x) as f32;
        let pitch = offset.y.atan2(offset.xz().norm()) as f32;
        let current = &self.game.player.movement;
        self.act(Action::Look { yaw: yaw - current.yaw, pitch: pitch - current.pitch });
    }

    /// Overwrites the first slots of the inventory. The player holds the first slot by default.
    pub fn give(&mut self, slots: &[Option<Stack>]) {
        self.game.player.inventory.slots[..slots.len()].copy_from_slice(slots);
    }

    pub fn fill_empty_slots_with_dirt(&mut self) {
        for slot in &mut self.game.player.inventory.slots {
            if slot.is_none() {
                *slot = stack("dirt", 64);
            }
        }
    }

    pub fn held(&self) -> Option<Stack> {
        self.game.inventory().held()
    }

    pub fn feet(&self) -> DVec3 {
        self.game.player.movement.body.feet
    }

    pub fn is_on_ground(&self) -> bool {
        self.game.player.movement.on_ground
    }

    pub fn health(&self) -> f32 {
        self.game.vitals().health
    }

    /// Returns the names of the goals that the player has reached, in the order of reaching them.
    pub fn reached_goals(&self) -> Vec<String> {
        self.game.saved().progress.goals
    }

    pub fn block_at(&self, pos: BlockPos) -> Block {
        self.world.block(pos).unwrap()
    }

    /// Changes a block without telling the game, as the generator would.
    pub fn set_block(&mut self, pos: BlockPos, block: Block) {
        self.world.set_block(pos, block).unwrap();
    }

    /// Drops a stack that is at rest and can be picked up at once.
    pub fn drop_stack(&mut self, stack: Option<Stack>, centre: DVec3) {
        self.launch_stack(stack, centre, DVec3::zeros());
    }

    /// Drops a stack that is moving and can be picked up at once.
    pub fn launch_stack(&mut self, stack: Option<Stack>, centre: DVec3, velocity: DVec3) {
        let pickup_delay = 0.0;
        self.game.level.drop_item(stack.unwrap(), centre, velocity, pickup_delay);
    }

    pub fn first_dropped_item(&self) -> &ItemEntity {
        self.game.entities().items.iter().next().unwrap()
    }

    /// Returns the scene that the player sees.
    pub fn scene(&self) -> RenderScene {
        first_person_scene(&self.game, &self.world)
    }

    /// Returns the sounds that have been made since the last call.
    pub fn take_sounds(&mut self) -> Vec<Sound> {
        self.game.take_sounds().into_iter().map(|event| event.sound).collect()
    }
}
