//! A landmark: a tall tower with a winding stair, a reliquary at its top, and a light above that.
//!
//! Its outline is a list of boxes, which far terrain draws as they are. Places are counted from the
//! middle of its floor.

use std::ops::RangeInclusive;

use super::block_buffer::{BlockBuffer, BlockSink, Cell, add, cells_between};
use super::palette::{AIR, Palette};
use super::random::Rng;
use crate::voxels::block::KindId;

/// How far the paving that it stands on reaches from its middle.
pub const TERRACE: i32 = 7;
/// Steps along each side of the stair, the landing at its corner included.
const FLIGHT: i32 = 4;
/// The steps that have no window, so that the middle of the climb is dark.
const BLIND_STEPS: RangeInclusive<i32> = 11..=29;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crown {
    /// A lantern under a steep roof.
    Spire,
    /// A ball of light among four pinnacles.
    Orb,
    /// A wide lantern under a dome, on a striped shaft.
    Beacon,
}

/// A solid box of the outline.
#[derive(Clone, Copy)]
pub struct Mass {
    pub low: Cell,
    pub high: Cell,
    pub id: u8,
    /// Whether it only refines the others, and can be left out from afar.
    pub is_detail: bool,
}

pub struct Tower {
    pub crown: Crown,
    /// The height of the upper floor.
    gallery: i32,
    /// Quarter turns, from having the door towards +Z.
    turns: i32,
    wall: u8,
    trim: u8,
    pub outline: Vec<Mass>,
    /// Of the highest block of the outline.
    pub height: i32,
}

impl Tower {
    pub fn design(ids: &Palette, is_desert: bool, dice: &mut Rng) -> Self {
        let crown = [Crown::Spire, Crown::Orb, Crown::Beacon][dice.roll(0..=2) as usize];
        let gallery = dice.roll(38..=if crown == Crown::Spire { 44 } else { 50 });
        // Pale against woods and mountains, and dark against sand.
        let stones = [ids.sandstone, ids.stone_bricks];
        let [wall, trim] = if is_desert { [stones[1], stones[0]] } else { stones };
        let turns = dice.roll(0..=3);
        let mut tower = Self { crown, gallery, turns, wall, trim, outline: Vec::new(), height: 0 };
        tower.raise_shaft(ids);
        tower.raise_crown(ids);
        tower
    }

    pub fn reliquary(&self) -> Cell {
        [0, self.gallery + 1, 0]
    }

    /// Adds courses on top, which reach `half` from the middle and have their corners cut by `bevel`.
    fn tier(&mut self, courses: i32, [half, bevel]: [i32; 2], id: u8) {
        let bottom = self.height + 1;
        let top = self.height + courses;
        self.outline.extend((0..=bevel).map(|cut| {
            let [x, z] = [half - cut, half - bevel + cut];
            Mass { low: [-x, bottom, -z], high: [x, top, z], id, is_detail: cut != bevel / 2 }
        }));
        self.height = top;
    }

    /// Adds a square post on each diagonal, over `out` along both axes.
    fn posts(&mut self, out: RangeInclusive<i32>, heights: RangeInclusive<i32>, id: u8) {
        let [low, high] = [[*out.start(), *heights.start()], [*out.end(), *heights.end()]]
            .map(|[out, y]| [out, y, out]);
        self.outline.extend((0..4).map(|turns| {
            let [low, high] = turned([low, high], turns);
            Mass { low, high, id, is_detail: true }
        }));
    }

    fn raise_shaft(&mut self, ids: &Palette) {
        let wall = self.wall;
        let trim = self.trim;
        self.tier(2, [6, 2], ids.cobblestone);
        self.tier(4, [6, 2], wall);
        self.tier(1, [6, 2], trim);
        for (top, plan) in [(26, [5, 2]), (self.gallery - 3, [4, 1])] {
            while self.height < top {
                let stripe = if self.crown == Crown::Beacon { 6 } else { top };
                let is_stripe = self.crown == Crown::Beacon && (self.height - 7) / stripe % 2 == 1;
                let courses = (stripe - (self.height - 7) % stripe).min(top - self.height);
                self.tier(courses, plan, if is_stripe { trim } else { wall });
            }
            self.tier(1, [5, 2], trim);
        }
        self.tier(1, [6, 3], wall);
        self.tier(1, [6, 2], trim);
        self.tier(5, [4, 1], wall);
        self.tier(1, [5, 2], trim);
        if self.crown != Crown::Beacon {
            self.posts(5..=6, 1..=4, ids.cobblestone);
            self.posts(4..=5, 5..=13, wall);
            self.posts(4..=5, 14..=14, trim);
        }
    }

    fn raise_crown(&mut self, ids: &Palette) {
        let wall = self.wall;
        let trim = self.trim;
        let glow = ids.glowstone;
        let foot = self.height + 1;
        let tiers: &[(i32, [i32; 2], u8)] = match self.crown {
            Crown::Spire => {
                self.posts(3..=3, foot..=foot + 5, wall);
                &[
                    (6, [3, 1], glow),
                    (1, [4, 1], ids.planks),
                    (2, [3, 1], ids.planks),
                    (3, [2, 1], ids.planks),
                    (3, [1, 0], ids.planks),
                    (3, [0, 0], ids.planks),
                    (1, [0, 0], glow),
                ]
            }
            Crown::Orb => {
                self.posts(3..=4, foot..=foot + 1, wall);
                self.posts(4..=4, foot + 2..=foot + 5, wall);
                self.posts(4..=4, foot + 6..=foot + 6, trim);
                &[
                    (2, [2, 1], wall),
                    (2, [1, 0], trim),
                    (1, [2, 1], glow),
                    (1, [3, 2], glow),
                    (4, [4, 3], glow),
                    (1, [3, 2], glow),
                    (1, [2, 1], glow),
                ]
            }
            Crown::Beacon => {
                self.posts(3..=3, foot..=foot + 5, wall);
                &[
                    (6, [4, 3], glow),
                    (1, [5, 2], trim),
                    (1, [4, 2], wall),
                    (1, [3, 2], wall),
                    (1, [1, 0], wall),
                    (3, [0, 0], trim),
                ]
            }
        };
        tiers.iter().for_each(|&(courses, plan, id)| self.tier(courses, plan, id));
    }

    /// `middle` is the middle of its floor.
    pub fn draw(&self, ids: &Palette, reliquary: KindId, middle: Cell, buffer: &mut BlockBuffer) {
        let mut fill = |turns: i32, low: Cell, high: Cell, id: u8| {
            let [low, high] = turned([low, high], self.turns + turns);
            buffer.fill(add(middle, low), add(middle, high), id);
        };
        for mass in &self.outline {
            fill(-self.turns, mass.low, mass.high, mass.id);
        }
        fill(0, [-1, 1, 4], [1, 3, 6], AIR);
        fill(0, [0, 4, 4], [0, 4, 6], AIR);
        fill(0, [0, 5, 6], [0, 5, 6], ids.glowstone);
        self.wind_stair(ids, &mut fill);
        self.open_gallery(ids, &mut fill);
        buffer.set_kind(add(middle, self.reliquary()), reliquary);
    }

    /// Two blocks wide, around a newel that leaves no well to fall down.
    fn wind_stair(&self, ids: &Palette, fill: &mut impl FnMut(i32, Cell, Cell, u8)) {
        for side in 0..4 {
            fill(side, [2, 1, -1], [3, self.gallery - 1, 3], AIR);
            for y in [11, 20] {
                fill(side, [5, y, -1], [5, y + 3, 1], AIR);
                fill(side, [5, y + 4, 0], [5, y + 4, 0], AIR);
            }
        }
        for step in 1..self.gallery {
            let side = step / FLIGHT;
            let along = step % FLIGHT;
            let [near, far] = if along == 0 { [2, 3] } else { [2 - along; 2] };
            fill(side, [2, step - 1, near], [3, step, far], ids.cobblestone);
            fill(side, [2, step + 1, near], [3, (step + 4).min(self.gallery), far], AIR);
            if along == 2 && !BLIND_STEPS.contains(&step) && (4..self.gallery - 6).contains(&step) {
                fill(side, [4, step + 2, 0], [5, step + 4, 0], AIR);
            }
        }
    }

    /// A room with an arch in each wall, and a parapet around it.
    fn open_gallery(&self, ids: &Palette, fill: &mut impl FnMut(i32, Cell, Cell, u8)) {
        let floor = self.gallery;
        fill(0, [-3, floor + 1, -3], [3, floor + 4, 3], AIR);
        fill(0, [0, floor + 5, 0], [0, floor + 5, 0], ids.glowstone);
        fill(0, [-1, floor, -1], [1, floor, 1], self.wall);
        for side in 0..4 {
            fill(side, [4, floor + 1, -1], [4, floor + 3, 1], AIR);
            fill(side, [4, floor + 4, 0], [4, floor + 4, 0], AIR);
            for [x, y, z] in cells_between([6, floor + 1, -4], [6, floor + 1, 4]) {
                fill(side, [x, y, z], [x, y + i32::from(z.abs() == 4), z], self.wall);
            }
            fill(side, [5, floor + 1, 5], [5, floor + 1, 5], self.wall);
        }
    }
}

/// The corners of a box, after quarter turns about the middle.
fn turned(corners: [Cell; 2], turns: i32) -> [Cell; 2] {
    let turn =
        |[low, high]: [Cell; 2], _| [[low[2], low[1], -high[0]], [high[2], high[1], -low[0]]];
    (0..turns).fold(corners, turn)
}
