//! The shapes of trees, and of the bushes, cacti and boulders that are scattered in the same way.

use super::block_buffer::{BlockSink, Cell, Ellipsoid, add};
use super::curve::{floor, turn};
use super::palette::{AIR, Palette};
use super::random::Rng;

/// No shape reaches farther than this from its root, along x or z.
pub const REACH: i32 = 7;

/// The steps along x and z to the four neighbouring spots.
const DIRECTIONS: [[i32; 2]; 4] = [[1, 0], [-1, 0], [0, 1], [0, -1]];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tree {
    Oak,
    GreatOak,
    Birch,
    Pine,
    Palm,
    Bush,
    Cactus,
    Boulder,
}

impl Tree {
    /// Returns the average height of a forest of this tree, in blocks, or `None` if it forms no
    /// forest.
    pub fn canopy_height(self) -> Option<i32> {
        match self {
            Tree::Oak => Some(8),
            Tree::GreatOak | Tree::Birch => Some(10),
            Tree::Pine => Some(9),
            Tree::Palm | Tree::Bush | Tree::Cactus | Tree::Boulder => None,
        }
    }
}

/// A tree that is being drawn.
pub struct TreeBuilder<'a, S> {
    pub buffer: &'a mut S,
    pub ids: &'a Palette,
    pub rng: Rng,
    /// The ground block that the tree stands on.
    pub root: Cell,
    /// The block that the crown is made of. A pine ignores it and has its own leaves.
    pub leaves: u8,
}

impl<S: BlockSink> TreeBuilder<'_, S> {
    pub fn grow(mut self, tree: Tree) {
        match tree {
            Tree::Oak => self.oak(),
            Tree::GreatOak => self.great_oak(),
            Tree::Birch => self.birch(),
            Tree::Pine => self.pine(),
            Tree::Palm => self.palm(),
            Tree::Bush => self.mound(1.3, 2.3, self.leaves),
            Tree::Cactus => self.cactus(),
            Tree::Boulder => self.mound(1.5, 2.8, self.ids.stone),
        }
    }

    /// Fills the air in an ellipsoid whose centre is `offset` from the root.
    fn crown(&mut self, offset: Cell, radius: f32, half_height: f32, id: u8) {
        let crown = Ellipsoid { centre: add(self.root, offset), radius, half_height };
        self.buffer.replace_in(crown, AIR, id);
    }

    fn trunk(&mut self, height: i32, id: u8) {
        self.buffer.fill(add(self.root, [0, 1, 0]), add(self.root, [0, height, 0]), id);
    }

    fn oak(&mut self) {
        let height = self.rng.roll(5..=7);
        let radius = self.rng.between(2.5, 3.4);
        self.crown([0, height, 0], radius, 2.4, self.leaves);
        let x = self.rng.roll(-1..=1);
        let z = self.rng.roll(-1..=1);
        self.crown([x, height + 1, z], radius - 0.7, 2.4, self.leaves);
        self.trunk(height, self.ids.wood);
    }

    fn great_oak(&mut self) {
        let height = self.rng.roll(9..=12);
        self.crown([0, height, 0], 3.6, 2.7, self.leaves);
        let mut heading = self.rng.heading();
        for _ in 0..4 {
            // Each limb points about a quarter turn on from the last. `turn` takes the tangent of
            // an angle, so 1.0 is an eighth of a turn.
            heading = turn(turn(heading, 1.0), self.rng.between(0.6, 1.5));
            let fork_height = height - self.rng.roll(4..=6);
            let limb = |step: i32| {
                let [x, z] = heading.map(|axis| floor(axis * step as f32 + 0.5));
                [x, fork_height + step / 2, z]
            };
            let radius = self.rng.between(2.4, 3.3);
            self.crown(add(limb(4), [0, 1, 0]), radius, 2.2, self.leaves);
            for step in 1..4 {
                self.buffer.set(add(self.root, limb(step)), self.ids.wood);
            }
        }
        self.trunk(height, self.ids.wood);
    }

    fn birch(&mut self) {
        let height = self.rng.roll(7..=10);
        let radius = self.rng.between(2.1, 2.7);
        self.crown([0, height, 0], radius, 3.7, self.leaves);
        self.trunk(height, self.ids.birch_wood);
    }

    fn pine(&mut self) {
        let height = self.rng.roll(9..=16);
        let lowest_layer = 2 + height / 7;
        let widest_radius = 1.6 + height as f32 * 0.14;
        for y in lowest_layer..=height {
            let below_top = height - y;
            let cone_radius =
                0.9 + (widest_radius - 0.9) * below_top as f32 / (height - lowest_layer) as f32;
            // Every other layer is narrower, which makes tiers of branches.
            let radius = if below_top % 2 == 0 { cone_radius + 0.2 } else { cone_radius * 0.55 };
            self.crown([0, y, 0], radius, 0.5, self.ids.pine_leaves);
        }
        self.crown([0, height + 1, 0], 0.5, 1.0, self.ids.pine_leaves);
        self.trunk(height - 4, self.ids.wood);
    }

    fn palm(&mut self) {
        let height = self.rng.roll(6..=8);
        let [lean_x, lean_z] = DIRECTIONS[self.rng.roll(0..=3) as usize];
        let top = add(self.root, [lean_x, height, lean_z]);
        // The upper half of the trunk is shifted sideways by one block.
        let bend_height = height / 2 + 1;
        self.trunk(bend_height, self.ids.wood);
        self.buffer.fill(add(self.root, [lean_x, bend_height, lean_z]), top, self.ids.wood);
        self.crown([lean_x, height + 1, lean_z], 1.5, 0.5, self.leaves);
        for [x, z] in DIRECTIONS {
            let straight = |distance: i32, y: i32| [x * distance, y, z * distance];
            // The vector (x − z, x + z) is the direction turned by 45°.
            let diagonal = |distance: i32, y: i32| [(x - z) * distance, y, (x + z) * distance];
            let long_frond =
                [straight(2, 1), straight(3, 1), straight(3, 0), straight(4, 0), straight(4, -1)];
            let short_frond = [diagonal(2, 1), diagonal(2, 0)];
            for offset in long_frond.into_iter().chain(short_frond) {
                self.buffer.replace(add(top, offset), AIR, self.leaves);
            }
        }
    }

    fn cactus(&mut self) {
        let height = self.rng.roll(2..=6);
        self.trunk(height, self.ids.cactus);
        // Only the tallest cacti have arms.
        if height == 6 {
            let [x, z] = if self.rng.chance(0.5) { [1, 0] } else { [0, 1] };
            self.cactus_arm([x, z], 3);
            self.cactus_arm([-x, -z], 4);
        }
    }

    /// Draws an arm that leaves the trunk at height `y`, goes two blocks out and then one up.
    fn cactus_arm(&mut self, direction: [i32; 2], y: i32) {
        let [x, z] = direction;
        for offset in [[x, y, z], [2 * x, y, 2 * z], [2 * x, y + 1, 2 * z]] {
            self.buffer.replace(add(self.root, offset), AIR, self.ids.cactus);
        }
    }

    fn mound(&mut self, min_radius: f32, max_radius: f32, id: u8) {
        let radius = self.rng.between(min_radius, max_radius);
        self.crown([0, 0, 0], radius + 0.3, radius + 0.2, id);
    }
}
