//! The shapes of trees, and of the other things that stand about like them.

use super::block_buffer::{BlockSink, Cell, add};
use super::curve::{floor, turn};
use super::palette::{AIR, Palette};
use super::random::Rng;

/// No shape reaches farther than this from its root, along x or z.
pub const REACH: i32 = 7;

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
    /// How high a wood of them stands on average, in blocks. `None` for what makes no wood.
    pub fn canopy_height(self) -> Option<i32> {
        match self {
            Tree::Oak => Some(8),
            Tree::GreatOak | Tree::Birch => Some(10),
            Tree::Pine => Some(9),
            Tree::Palm | Tree::Bush | Tree::Cactus | Tree::Boulder => None,
        }
    }
}

/// One tree being drawn.
pub struct Sapling<'a, S> {
    pub buffer: &'a mut S,
    pub ids: &'a Palette,
    pub dice: Rng,
    /// The ground block that it stands on.
    pub root: Cell,
    /// What a broadleaf's crown is made of.
    pub leaves: u8,
}

impl<S: BlockSink> Sapling<'_, S> {
    pub fn grow(mut self, tree: Tree) {
        match tree {
            Tree::Oak => self.oak(),
            Tree::GreatOak => self.great_oak(),
            Tree::Birch => self.birch(),
            Tree::Pine => self.pine(),
            Tree::Palm => self.palm(),
            Tree::Bush => self.mound([1.3, 2.3], self.leaves),
            Tree::Cactus => self.cactus(),
            Tree::Boulder => self.mound([1.5, 2.8], self.ids.stone),
        }
    }

    fn crown(&mut self, offset: Cell, size: [f32; 2], id: u8) {
        self.buffer.blob(add(self.root, offset), size, AIR, id);
    }

    fn trunk(&mut self, height: i32, id: u8) {
        self.buffer.fill(add(self.root, [0, 1, 0]), add(self.root, [0, height, 0]), id);
    }

    fn oak(&mut self) {
        let height = self.dice.roll(5..=7);
        let radius = self.dice.between(2.5, 3.4);
        self.crown([0, height, 0], [radius, 2.4], self.leaves);
        let [x, z] = [(); 2].map(|()| self.dice.roll(-1..=1));
        self.crown([x, height + 1, z], [radius - 0.7, 2.4], self.leaves);
        self.trunk(height, self.ids.wood);
    }

    fn great_oak(&mut self) {
        let height = self.dice.roll(9..=12);
        self.crown([0, height, 0], [3.6, 2.7], self.leaves);
        let mut heading = self.dice.heading();
        for _ in 0..4 {
            heading = turn(turn(heading, 1.0), self.dice.between(0.6, 1.5));
            let fork = height - self.dice.roll(4..=6);
            let limb = |step: i32| {
                let [x, z] = heading.map(|axis| floor(axis * step as f32 + 0.5));
                [x, fork + step / 2, z]
            };
            let radius = self.dice.between(2.4, 3.3);
            self.crown(add(limb(4), [0, 1, 0]), [radius, 2.2], self.leaves);
            for step in 1..4 {
                self.buffer.set(add(self.root, limb(step)), self.ids.wood);
            }
        }
        self.trunk(height, self.ids.wood);
    }

    fn birch(&mut self) {
        let height = self.dice.roll(7..=10);
        let radius = self.dice.between(2.1, 2.7);
        self.crown([0, height, 0], [radius, 3.7], self.leaves);
        self.trunk(height, self.ids.birch_wood);
    }

    fn pine(&mut self) {
        let height = self.dice.roll(9..=16);
        let bare = 2 + height / 7;
        let spread = 1.6 + height as f32 * 0.14;
        for y in bare..=height {
            // Every other layer is drawn in, which makes tiers of boughs.
            let below_top = height - y;
            let radius = 0.9 + (spread - 0.9) * below_top as f32 / (height - bare) as f32;
            let radius = if below_top % 2 == 0 { radius + 0.2 } else { radius * 0.55 };
            self.crown([0, y, 0], [radius, 0.5], self.ids.pine_leaves);
        }
        self.crown([0, height + 1, 0], [0.5, 1.0], self.ids.pine_leaves);
        self.trunk(height - 4, self.ids.wood);
    }

    fn palm(&mut self) {
        let height = self.dice.roll(6..=8);
        let [lean_x, lean_z] = [[1, 0], [-1, 0], [0, 1], [0, -1]][self.dice.roll(0..=3) as usize];
        let top = add(self.root, [lean_x, height, lean_z]);
        self.trunk(height / 2 + 1, self.ids.wood);
        self.buffer.fill(add(top, [0, height / 2 + 1 - height, 0]), top, self.ids.wood);
        self.buffer.blob(add(top, [0, 1, 0]), [1.5, 0.5], AIR, self.leaves);
        for [x, z] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
            let straight =
                [(2, 1), (3, 1), (3, 0), (4, 0), (4, -1)].map(|(out, y)| [x * out, y, z * out]);
            let diagonal = [(2, 1), (2, 0)].map(|(out, y)| [(x - z) * out, y, (x + z) * out]);
            for frond in straight.into_iter().chain(diagonal) {
                self.buffer.replace(add(top, frond), AIR, self.leaves);
            }
        }
    }

    fn cactus(&mut self) {
        let height = self.dice.roll(2..=6);
        self.trunk(height, self.ids.cactus);
        if height == 6 {
            let [x, z] = if self.dice.chance(0.5) { [1, 0] } else { [0, 1] };
            for (side, y) in [(1, 3), (-1, 4)] {
                for (out, up) in [(1, 0), (2, 0), (2, 1)] {
                    let arm = [x * side * out, y + up, z * side * out];
                    self.buffer.replace(add(self.root, arm), AIR, self.ids.cactus);
                }
            }
        }
    }

    fn mound(&mut self, [smallest, largest]: [f32; 2], id: u8) {
        let radius = self.dice.between(smallest, largest);
        self.crown([0, 0, 0], [radius + 0.3, radius + 0.2], id);
    }
}
