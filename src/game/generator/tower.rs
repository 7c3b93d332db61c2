//! The shape of a landmark: a tall tower with a spiral stair, a reliquary block at its top, and a
//! light above that.
//!
//! The tower's outline is a list of boxes, which far terrain draws as they are. Coordinates count
//! from the middle of the ground floor.

use std::ops::RangeInclusive;

use super::block_buffer::{BlockBuffer, BlockSink, Cell, add};
use super::palette::{AIR, Palette};
use super::random::Rng;
use crate::voxels::block::KindId;

/// The paved terrace reaches this far from the tower's middle.
pub const TERRACE: i32 = 7;
/// The number of steps along each side of the stair, including the landing at the corner.
const STEPS_PER_SIDE: i32 = 4;
/// These steps have no window, so that the middle of the climb is dark.
const DARK_STEPS: RangeInclusive<i32> = 11..=29;
/// The height of the wide base that the shaft stands on.
const BASE_HEIGHT: i32 = 7;
/// The height at which the shaft becomes narrower.
const LOWER_SHAFT_TOP: i32 = 26;
/// The height of each stripe on a beacon's shaft.
const STRIPE_HEIGHT: i32 = 6;

/// The style of a tower's top.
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
pub struct OutlineBox {
    pub low: Cell,
    pub high: Cell,
    pub id: u8,
    /// This flag marks a box that only refines the others, and can be left out at a distance.
    pub is_detail: bool,
}

/// A horizontal section of the tower, which is a square with its corners cut off.
#[derive(Clone, Copy)]
struct Octagon {
    /// The distance from the middle to each side.
    reach: i32,
    /// The number of blocks that are cut from each side of a corner.
    bevel: i32,
}

fn octagon(reach: i32, bevel: i32) -> Octagon {
    Octagon { reach, bevel }
}

pub struct Tower {
    pub crown: Crown,
    /// The height of the gallery, which is the upper floor.
    gallery: i32,
    /// The tower is rotated by this many quarter turns. With none, its door faces +Z.
    turns: i32,
    wall: u8,
    trim: u8,
    pub outline: Vec<OutlineBox>,
    /// The height of the outline's highest block.
    pub height: i32,
}

impl Tower {
    pub fn design(ids: &Palette, is_desert: bool, rng: &mut Rng) -> Self {
        let crown = [Crown::Spire, Crown::Orb, Crown::Beacon][rng.roll(0..=2) as usize];
        let highest_gallery = if crown == Crown::Spire { 44 } else { 50 };
        let gallery = rng.roll(38..=highest_gallery);
        // The wall is pale against forests and mountains, and dark against sand.
        let wall = if is_desert { ids.stone_bricks } else { ids.sandstone };
        let trim = if is_desert { ids.sandstone } else { ids.stone_bricks };
        let turns = rng.roll(0..=3);
        let mut tower = Self { crown, gallery, turns, wall, trim, outline: Vec::new(), height: 0 };
        tower.outline_body(ids);
        tower.outline_crown(ids);
        tower
    }

    pub fn reliquary(&self) -> Cell {
        [0, self.gallery + 1, 0]
    }

    /// Adds a number of `layers` on top of the outline. The octagon is made of overlapping
    /// rectangles, and the squarest of them is the one that is drawn at a distance.
    fn stack(&mut self, layers: i32, section: Octagon, id: u8) {
        let Octagon { reach, bevel } = section;
        let bottom = self.height + 1;
        let top = self.height + layers;
        for cut in 0..=bevel {
            let x = reach - cut;
            let z = reach - bevel + cut;
            let is_detail = cut != bevel / 2;
            self.outline.push(OutlineBox {
                low: [-x, bottom, -z],
                high: [x, top, z],
                id,
                is_detail,
            });
        }
        self.height = top;
    }

    /// Adds a square post on each diagonal. A post covers `distances` from the middle along both x
    /// and z.
    fn posts(&mut self, distances: RangeInclusive<i32>, heights: RangeInclusive<i32>, id: u8) {
        let near = *distances.start();
        let far = *distances.end();
        let post =
            Corners { low: [near, *heights.start(), near], high: [far, *heights.end(), far] };
        for turns in 0..4 {
            let Corners { low, high } = post.rotated(turns);
            self.outline.push(OutlineBox { low, high, id, is_detail: true });
        }
    }

    /// Outlines everything below the crown.
    fn outline_body(&mut self, ids: &Palette) {
        let wall = self.wall;
        let trim = self.trim;
        // The base is cobblestone at the bottom, and has a band of trim at the top.
        self.stack(2, octagon(6, 2), ids.cobblestone);
        self.stack(4, octagon(6, 2), wall);
        self.stack(1, octagon(6, 2), trim);

        self.outline_shaft(LOWER_SHAFT_TOP, octagon(5, 2));
        self.outline_shaft(self.gallery - 3, octagon(4, 1));

        // The gallery has a wide floor, a room and a roof.
        self.stack(1, octagon(6, 3), wall);
        self.stack(1, octagon(6, 2), trim);
        self.stack(5, octagon(4, 1), wall);
        self.stack(1, octagon(5, 2), trim);

        // Buttresses stand around the base.
        if self.crown != Crown::Beacon {
            self.posts(5..=6, 1..=4, ids.cobblestone);
            self.posts(4..=5, 5..=13, wall);
            self.posts(4..=5, 14..=14, trim);
        }
    }

    /// Extends the shaft up to the height `top`, and puts a band of trim on it.
    fn outline_shaft(&mut self, top: i32, section: Octagon) {
        let is_striped = self.crown == Crown::Beacon;
        // A plain shaft is treated as one stripe that reaches all the way up.
        let stripe_height = if is_striped { STRIPE_HEIGHT } else { top };
        while self.height < top {
            let above_base = self.height - BASE_HEIGHT;
            let is_odd_stripe = is_striped && (above_base / stripe_height) % 2 == 1;
            let rest_of_stripe = stripe_height - above_base % stripe_height;
            let layers = rest_of_stripe.min(top - self.height);
            self.stack(layers, section, if is_odd_stripe { self.trim } else { self.wall });
        }
        self.stack(1, octagon(5, 2), self.trim);
    }

    fn outline_crown(&mut self, ids: &Palette) {
        let wall = self.wall;
        let trim = self.trim;
        let foot = self.height + 1;
        match self.crown {
            Crown::Spire => {
                self.posts(3..=3, foot..=foot + 5, wall);
                self.stack(6, octagon(3, 1), ids.glowstone);
                self.stack(1, octagon(4, 1), ids.planks);
                self.stack(2, octagon(3, 1), ids.planks);
                self.stack(3, octagon(2, 1), ids.planks);
                self.stack(3, octagon(1, 0), ids.planks);
                self.stack(3, octagon(0, 0), ids.planks);
                self.stack(1, octagon(0, 0), ids.glowstone);
            }
            Crown::Orb => {
                self.posts(3..=4, foot..=foot + 1, wall);
                self.posts(4..=4, foot + 2..=foot + 5, wall);
                self.posts(4..=4, foot + 6..=foot + 6, trim);
                self.stack(2, octagon(2, 1), wall);
                self.stack(2, octagon(1, 0), trim);
                self.stack(1, octagon(2, 1), ids.glowstone);
                self.stack(1, octagon(3, 2), ids.glowstone);
                self.stack(4, octagon(4, 3), ids.glowstone);
                self.stack(1, octagon(3, 2), ids.glowstone);
                self.stack(1, octagon(2, 1), ids.glowstone);
            }
            Crown::Beacon => {
                self.posts(3..=3, foot..=foot + 5, wall);
                self.stack(6, octagon(4, 3), ids.glowstone);
                self.stack(1, octagon(5, 2), trim);
                self.stack(1, octagon(4, 2), wall);
                self.stack(1, octagon(3, 2), wall);
                self.stack(1, octagon(1, 0), wall);
                self.stack(3, octagon(0, 0), trim);
            }
        }
    }

    /// Draws the tower, with the middle of its ground floor at `middle`.
    pub fn draw(&self, ids: &Palette, reliquary: KindId, middle: Cell, buffer: &mut BlockBuffer) {
        // The outline looks the same from all four sides, so it is not rotated.
        for solid in &self.outline {
            buffer.fill(add(middle, solid.low), add(middle, solid.high), solid.id);
        }
        let mut brush = Brush { buffer, middle, turns: self.turns };
        // The doorway is an arch with a light above it.
        brush.fill([-1, 1, 4], [1, 3, 6], AIR);
        brush.fill([0, 4, 4], [0, 4, 6], AIR);
        brush.set([0, 5, 6], ids.glowstone);
        self.draw_stair(ids, &mut brush);
        self.draw_gallery(ids, &mut brush);
        buffer.set_kind(add(middle, self.reliquary()), reliquary);
    }

    /// Draws a stair two blocks wide. It winds around a solid core, so there is no well to fall
    /// down.
    fn draw_stair(&self, ids: &Palette, brush: &mut Brush) {
        for turns in 0..4 {
            let mut side = brush.rotated(turns);
            side.fill([2, 1, -1], [3, self.gallery - 1, 3], AIR);
            // Each face of the lower shaft has two arched recesses.
            for y in [11, 20] {
                side.fill([5, y, -1], [5, y + 3, 1], AIR);
                side.set([5, y + 4, 0], AIR);
            }
        }
        for step in 1..self.gallery {
            let mut side = brush.rotated(step / STEPS_PER_SIDE);
            let step_on_side = step % STEPS_PER_SIDE;
            // The first step of a side is a landing, which is two blocks deep.
            let low_z = 2 - step_on_side;
            let high_z = if step_on_side == 0 { low_z + 1 } else { low_z };
            let headroom_top = (step + 4).min(self.gallery);
            side.fill([2, step - 1, low_z], [3, step, high_z], ids.cobblestone);
            side.fill([2, step + 1, low_z], [3, headroom_top, high_z], AIR);

            // A window is cut at the middle step of a side, except near the base and the gallery.
            let has_window = step_on_side == 2
                && !DARK_STEPS.contains(&step)
                && (4..self.gallery - 6).contains(&step);
            if has_window {
                side.fill([4, step + 2, 0], [5, step + 4, 0], AIR);
            }
        }
    }

    /// Draws a room with an arch in each wall, and a parapet around it.
    fn draw_gallery(&self, ids: &Palette, brush: &mut Brush) {
        let floor = self.gallery;
        brush.fill([-3, floor + 1, -3], [3, floor + 4, 3], AIR);
        brush.set([0, floor + 5, 0], ids.glowstone);
        brush.fill([-1, floor, -1], [1, floor, 1], self.wall);
        for turns in 0..4 {
            let mut side = brush.rotated(turns);
            side.fill([4, floor + 1, -1], [4, floor + 3, 1], AIR);
            side.set([4, floor + 4, 0], AIR);
            // The parapet is one block higher at each end.
            side.fill([6, floor + 1, -4], [6, floor + 1, 4], self.wall);
            side.set([6, floor + 2, -4], self.wall);
            side.set([6, floor + 2, 4], self.wall);
            side.set([5, floor + 1, 5], self.wall);
        }
    }
}

/// The lowest and highest cells of a box.
#[derive(Clone, Copy)]
struct Corners {
    low: Cell,
    high: Cell,
}

impl Corners {
    /// Rotates the box around the tower's middle by a number of quarter turns.
    fn rotated(mut self, turns: i32) -> Self {
        for _ in 0..turns {
            let [low_x, low_y, low_z] = self.low;
            let [high_x, high_y, high_z] = self.high;
            self = Self { low: [low_z, low_y, -high_x], high: [high_z, high_y, -low_x] };
        }
        self
    }
}

/// A tool that draws into a buffer in the tower's coordinates, rotated by some quarter turns.
struct Brush<'a> {
    buffer: &'a mut BlockBuffer,
    middle: Cell,
    turns: i32,
}

impl Brush<'_> {
    fn rotated(&mut self, extra_turns: i32) -> Brush<'_> {
        Brush { buffer: self.buffer, middle: self.middle, turns: self.turns + extra_turns }
    }

    fn fill(&mut self, low: Cell, high: Cell, id: u8) {
        let Corners { low, high } = Corners { low, high }.rotated(self.turns);
        self.buffer.fill(add(self.middle, low), add(self.middle, high), id);
    }

    fn set(&mut self, cell: Cell, id: u8) {
        self.fill(cell, cell, id);
    }
}
