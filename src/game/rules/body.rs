//! Boxes that move through the world and stop at solid blocks, shapes and large models.

use std::ops::RangeInclusive;

use nalgebra_glm::DVec3;

use super::cells::{fills_cell, is_wall};
use super::clock::TICK;
use super::large_models::{Bounds, LargeModel, large_models_near};
use super::shaped::obstacles_at;
use crate::game::world::World;
use crate::voxels::math::{BlockPos, MAX_COORDINATE};

/// Blocks a second, each second.
pub const GRAVITY: f64 = 28.0;
/// Blocks a second.
pub const TERMINAL_SPEED: f64 = 70.0;
/// Blocks a second: more than any fall or flight reaches.
const MAX_SPEED: f64 = 400.0;
/// Whatever falls below this height has left the world.
pub const VOID_DEPTH: f64 = -48.0;
/// A box may reach this far into a cell without being in it. It is well above the rounding error
/// of an f64 at `MAX_COORDINATE`, so that a box stopped at a wall never counts as inside it.
const SKIN: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    /// The middle of the box's underside.
    pub feet: DVec3,
    /// Where the feet were a tick ago.
    pub last_feet: DVec3,
    /// Blocks a second.
    pub velocity: DVec3,
    pub width: f64,
    pub height: f64,
}

/// A position from a save, unless it is damaged.
pub fn sound_position(saved: [f64; 3]) -> Option<DVec3> {
    saved.iter().all(|at| at.abs() <= MAX_COORDINATE).then(|| saved.into())
}

/// A velocity from a save; at rest if it is damaged.
pub fn sound_velocity(saved: [f64; 3]) -> DVec3 {
    if saved.iter().all(|speed| speed.abs() <= MAX_SPEED) { saved.into() } else { DVec3::zeros() }
}

/// The share of the gap to a target that closes in one tick, at `rate` a second.
pub fn approach_share(rate: f64) -> f64 {
    1.0 - (-rate * TICK).exp()
}

/// A speed after it has neared `target` for `seconds`, at `rate` a second.
pub fn eased(speed: f64, target: f64, rate: f64, seconds: f64) -> f64 {
    let gap = (target - speed) * (-rate * seconds).exp();
    if gap.abs() < 0.01 { target } else { target - gap }
}

impl Body {
    pub fn new(feet: DVec3, width: f64, height: f64) -> Self {
        Self { feet, last_feet: feet, velocity: DVec3::zeros(), width, height }
    }

    /// Between the last tick, at 0, and this one, at 1.
    pub fn feet_at(&self, blend: f64) -> DVec3 {
        self.last_feet + (self.feet - self.last_feet) * blend
    }

    pub fn centre(&self) -> DVec3 {
        self.feet + DVec3::y() * self.height / 2.0
    }

    pub fn moved(self, offset: DVec3) -> Self {
        Self { feet: self.feet + offset, ..self }
    }

    fn extent(&self, axis: usize) -> [f64; 2] {
        let reach =
            if axis == 1 { [0.0, self.height] } else { [-self.width / 2.0, self.width / 2.0] };
        reach.map(|offset| self.feet[axis] + offset)
    }

    fn spans(&self) -> [RangeInclusive<i32>; 3] {
        std::array::from_fn(|axis| {
            let [low, high] = self.extent(axis);
            (low + SKIN).floor() as i32..=(high - SKIN).floor() as i32
        })
    }

    pub fn cells(&self) -> impl Iterator<Item = BlockPos> + use<> {
        cells(self.spans())
    }

    fn bounds(&self) -> Bounds {
        [0, 1].map(|end| DVec3::from_fn(|axis, _| self.extent(axis)[end]))
    }

    /// Whether it is in a solid cube.
    pub fn is_buried(&self, world: &World) -> bool {
        self.cells().any(|pos| is_wall(world, pos))
    }

    /// Whether it is in a solid cube or shape, or in the surface of a solid model.
    pub fn is_stuck(&self, world: &World) -> bool {
        self.is_buried(world)
            || obstacles_near(world, self.bounds()).any(|other| self.overlaps(other))
            || solid_models(world, self.bounds()).any(|model| self.cuts(&model))
    }

    pub fn overlaps(&self, other: Bounds) -> bool {
        (0..3).all(|axis| overlap(self.bounds(), other, axis))
    }

    fn cuts(&self, model: &LargeModel) -> bool {
        model.boxes_in(self.bounds()).any(|other| self.overlaps(other))
    }

    /// A model does not stop what is inside it, so that one placed over a player is no trap.
    fn is_inside(&self, model: &LargeModel) -> bool {
        let is_player_sized = self.height > 1.0;
        self.cuts(model) || is_player_sized && model.seals_in(self.centre())
    }

    /// Whether everything it touches is loaded and lit. Physics waits for that.
    pub fn has_surroundings(&self, world: &World) -> bool {
        self.cells().all(|pos| world.light(pos).is_some())
    }

    pub fn is_supported(&self, world: &World) -> bool {
        self.moved(DVec3::y() * -0.01).is_stuck(world)
    }

    /// Moves along one axis, until a cell `stops` it or a shape or a large model does. Returns whether
    /// something was in the way.
    pub fn sweep(
        &mut self,
        world: &World,
        axis: usize,
        distance: f64,
        stops: impl Fn(BlockPos) -> bool,
    ) -> bool {
        let to_cell = self.gap_to_cell(axis, distance, stops);
        let gap = self.gap_to_boxes(world, axis, to_cell.unwrap_or(distance)).or(to_cell);
        self.feet[axis] =
            (self.feet[axis] + gap.unwrap_or(distance)).clamp(-MAX_COORDINATE, MAX_COORDINATE);
        gap.is_some()
    }

    /// It tests every layer of cells on the way, so that no speed is too high.
    fn gap_to_cell(
        &self,
        axis: usize,
        distance: f64,
        stops: impl Fn(BlockPos) -> bool,
    ) -> Option<f64> {
        let spans = self.spans();
        let [low, high] = self.extent(axis);
        let (step, edge, mut layer) = if distance > 0.0 {
            (1, high, *spans[axis].end())
        } else {
            (-1, low, *spans[axis].start())
        };
        loop {
            layer += step;
            let gap = f64::from(layer + i32::from(step < 0)) - edge;
            if gap * f64::from(step) >= distance.abs() {
                return None;
            }
            let mut slice = spans.clone();
            slice[axis] = layer..=layer;
            if cells(slice).any(&stops) {
                return Some(gap);
            }
        }
    }

    fn gap_to_boxes(&self, world: &World, axis: usize, distance: f64) -> Option<f64> {
        // What rests on the ground asks this every tick.
        if distance.abs() < SKIN / 2.0 {
            return None;
        }
        let (own, ahead, way) = (self.bounds(), usize::from(distance > 0.0), distance.signum());
        let mut swept = own;
        swept[ahead][axis] += distance;
        // A box that it is in already does not stop it, so a door that shuts on it is no trap.
        let gap_to = |boxes: &mut dyn Iterator<Item = Bounds>| {
            let gaps = boxes
                .filter(|&other| [1, 2].iter().all(|step| overlap(own, other, (axis + step) % 3)))
                .map(|other| (other[1 - ahead][axis] - own[ahead][axis]) * way);
            gaps.filter(|&gap| gap >= -SKIN).fold(f64::INFINITY, f64::min)
        };
        let mut nearest = distance.abs().min(gap_to(&mut obstacles_near(world, swept)));
        for model in solid_models(world, swept) {
            let gap = gap_to(&mut model.boxes_in(swept));
            if gap < nearest && !self.is_inside(&model) {
                nearest = gap;
            }
        }
        (nearest < distance.abs()).then_some(nearest * way)
    }

    /// Moves by a tick's velocity, sliding along whatever `stops` it. Returns the velocity lost.
    pub fn slide(&mut self, world: &World, stops: impl Fn(BlockPos) -> bool) -> DVec3 {
        let mut lost = DVec3::zeros();
        for axis in [1, 0, 2] {
            let speed = self.velocity[axis];
            if speed != 0.0 && self.sweep(world, axis, speed * TICK, &stops) {
                lost[axis] = std::mem::take(&mut self.velocity[axis]);
            }
        }
        lost
    }

    /// Like [`Self::slide`], with solid blocks and the edge of the loaded world in the way.
    pub fn travel(&mut self, world: &World) -> DVec3 {
        self.slide(world, |pos| world.kind(pos).is_none_or(|kind| fills_cell(world, kind)))
    }

    pub fn fall(&mut self) {
        self.velocity.y = (self.velocity.y - GRAVITY * TICK).max(-TERMINAL_SPEED);
    }

    /// Brings the level part of the velocity nearer to that of `target`.
    pub fn steer(&mut self, target: DVec3, rate: f64) {
        for axis in [0, 2] {
            self.ease(axis, target[axis], rate);
        }
    }

    pub fn ease(&mut self, axis: usize, target: f64, rate: f64) {
        self.velocity[axis] = eased(self.velocity[axis], target, rate, TICK);
    }

    /// Moves to the first of `places` that is free, or else up to the surface.
    pub fn squeeze_out(&mut self, world: &World, places: impl IntoIterator<Item = Self>) {
        match places.into_iter().find(|place| !place.is_stuck(world)) {
            Some(place) => *self = place,
            None => self.rise_while(|body| body.is_stuck(world)),
        }
    }

    /// Lifts a box that is inside solid blocks to the first free place above.
    pub fn rise_clear(&mut self, world: &World) {
        self.rise_while(|body| body.is_buried(world));
    }

    fn rise_while(&mut self, must_rise: impl Fn(&Self) -> bool) {
        while must_rise(self) {
            self.feet.y = self.feet.y.floor() + 1.0;
            self.velocity.y = 0.0;
        }
    }
}

/// Those of every shape that may reach into `region`, as a fence does from the cell below.
fn obstacles_near(world: &World, [low, high]: Bounds) -> impl Iterator<Item = Bounds> {
    let low = low - DVec3::y() * 0.5;
    let spans = std::array::from_fn(|axis| low[axis].floor() as i32..=high[axis].floor() as i32);
    cells(spans).flat_map(|pos| obstacles_at(world, pos))
}

fn solid_models(world: &World, region: Bounds) -> impl Iterator<Item = LargeModel<'_>> {
    large_models_near(world, region).into_iter().filter(|model| model.kind.solid)
}

fn overlap([low, high]: Bounds, [other_low, other_high]: Bounds, axis: usize) -> bool {
    other_low[axis] - high[axis] < -SKIN && low[axis] - other_high[axis] < -SKIN
}

fn cells([xs, ys, zs]: [RangeInclusive<i32>; 3]) -> impl Iterator<Item = BlockPos> {
    let columns = xs.flat_map(move |x| zs.clone().map(move |z| (x, z)));
    columns.flat_map(move |(x, z)| ys.clone().map(move |y| BlockPos::new(x, y, z)))
}
