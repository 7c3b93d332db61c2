//! Boxes that move through the world and collide with solid cubes, shaped blocks and large models.

use std::array::from_fn;
use std::ops::RangeInclusive;

use nalgebra_glm::DVec3;

use super::cells::{fills_cell, is_solid_cube};
use super::clock::TICK_SECONDS;
use super::large_models::{LargeModel, large_models_near};
use super::physics::{HORIZONTAL_AXES, Y_AXIS, eased_speed, speed_after_falling};
use super::shapes::obstacles_at;
use crate::game::world::World;
use crate::voxels::math::{Aabb, BlockPos, MAX_COORDINATE};

/// A body may reach this far into a cell or a box without counting as inside it. The distance is
/// well above the rounding error of an `f64` at [`MAX_COORDINATE`], so a body that has stopped at a
/// wall never counts as inside the wall.
const SKIN: f64 = 1e-5;
/// A body rests on anything that is within this distance below it.
const SUPPORT_DISTANCE: f64 = 0.01;
/// A fence's collision box reaches this far into the cell above the fence.
const FENCE_OVERHANG: f64 = 0.5;

/// The collision box and the motion of the player, a creature, an item or a particle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    /// The centre of the box's bottom face.
    pub feet: DVec3,
    /// The position of the feet one tick ago.
    pub last_feet: DVec3,
    pub velocity: DVec3,
    /// The size of the box along both x and z.
    pub width: f64,
    pub height: f64,
}

impl Body {
    /// Creates a body that is at rest.
    pub fn new(feet: DVec3, width: f64, height: f64) -> Self {
        Self { feet, last_feet: feet, velocity: DVec3::zeros(), width, height }
    }

    /// Returns the position of the feet between the previous tick, at a `blend` of 0, and the
    /// latest tick, at a `blend` of 1.
    pub fn feet_at(&self, blend: f64) -> DVec3 {
        self.last_feet + (self.feet - self.last_feet) * blend
    }

    pub fn centre(&self) -> DVec3 {
        self.feet + DVec3::y() * self.height / 2.0
    }

    /// Returns a copy of the body that is moved by `offset`, whatever is in the way.
    pub fn moved(self, offset: DVec3) -> Self {
        Self { feet: self.feet + offset, ..self }
    }

    /// Returns the cell that contains the point `height` above the feet.
    pub fn cell_above_feet(&self, height: f64) -> BlockPos {
        BlockPos::containing(self.feet + DVec3::y() * height)
    }

    /// Returns the horizontal distance that the body has moved in the latest tick.
    pub fn horizontal_distance_moved(&self) -> f64 {
        (self.feet - self.last_feet).xz().norm()
    }

    fn bounds(&self) -> Aabb<f64> {
        let half_width = self.width / 2.0;
        Aabb {
            min: self.feet + DVec3::new(-half_width, 0.0, -half_width),
            max: self.feet + DVec3::new(half_width, self.height, half_width),
        }
    }

    /// Returns the coordinates, along each axis, of the cells that the body overlaps.
    fn cell_ranges(&self) -> [RangeInclusive<i32>; 3] {
        let Aabb { min, max } = self.bounds();
        from_fn(|axis| (min[axis] + SKIN).floor() as i32..=(max[axis] - SKIN).floor() as i32)
    }

    /// Returns every cell that the body overlaps.
    pub fn cells(&self) -> impl Iterator<Item = BlockPos> + use<> {
        cells_in(self.cell_ranges())
    }

    /// Returns whether the body overlaps a solid cube.
    pub fn is_buried(&self, world: &World) -> bool {
        self.cells().any(|pos| is_solid_cube(world, pos))
    }

    /// Returns whether the body overlaps a solid cube, a solid shaped block, or the surface of a
    /// solid model.
    pub fn is_stuck(&self, world: &World) -> bool {
        self.is_buried(world)
            || obstacles_near(world, self.bounds()).any(|obstacle| self.overlaps(obstacle))
            || solid_models_near(world, self.bounds()).any(|model| self.overlaps_surface(&model))
    }

    pub fn overlaps(&self, other: Aabb<f64>) -> bool {
        let bounds = self.bounds();
        (0..3).all(|axis| overlap_along(axis, bounds, other))
    }

    fn overlaps_surface(&self, model: &LargeModel) -> bool {
        model.boxes_in(self.bounds()).any(|surface| self.overlaps(surface))
    }

    /// Returns whether the body overlaps the model's surface, or is shut in one of its hollows.
    fn is_inside(&self, model: &LargeModel) -> bool {
        let is_player_sized = self.height > 1.0;
        self.overlaps_surface(model) || (is_player_sized && model.seals_in(self.centre()))
    }

    /// Returns whether every cell that the body overlaps is loaded and lit. The body's physics
    /// waits until then.
    pub fn is_in_loaded_cells(&self, world: &World) -> bool {
        self.cells().all(|pos| world.light(pos).is_some())
    }

    /// Returns whether the body rests on something solid.
    pub fn is_supported(&self, world: &World) -> bool {
        self.moved(DVec3::y() * -SUPPORT_DISTANCE).is_stuck(world)
    }

    /// Moves the body by up to `distance` along `axis`, and returns whether something stopped it.
    /// Solid cubes, shaped blocks and large models are in the way.
    pub fn sweep(&mut self, world: &World, axis: usize, distance: f64) -> bool {
        self.sweep_until(world, axis, distance, |pos| is_solid_cube(world, pos))
    }

    /// Moves the body as [`Self::sweep`] does, but lets `is_blocking` decide which whole cells are
    /// in the way.
    fn sweep_until(
        &mut self,
        world: &World,
        axis: usize,
        distance: f64,
        is_blocking: impl Fn(BlockPos) -> bool,
    ) -> bool {
        let to_cell = self.distance_to_cell(axis, distance, is_blocking);
        let to_box = self.distance_to_box(world, axis, to_cell.unwrap_or(distance));
        let to_obstacle = to_box.or(to_cell);
        let new_position = self.feet[axis] + to_obstacle.unwrap_or(distance);
        self.feet[axis] = new_position.clamp(-MAX_COORDINATE, MAX_COORDINATE);
        to_obstacle.is_some()
    }

    /// Returns the signed distance along `axis` to the first blocking cell, if there is one within
    /// `distance`. Every layer of cells on the way is tested, so no speed can tunnel through a
    /// wall.
    fn distance_to_cell(
        &self,
        axis: usize,
        distance: f64,
        is_blocking: impl Fn(BlockPos) -> bool,
    ) -> Option<f64> {
        let ranges = self.cell_ranges();
        let bounds = self.bounds();
        let is_positive = distance > 0.0;
        let step = if is_positive { 1 } else { -1 };
        let leading_edge = if is_positive { bounds.max[axis] } else { bounds.min[axis] };
        let mut layer = if is_positive { *ranges[axis].end() } else { *ranges[axis].start() };
        loop {
            layer += step;
            // Layer n spans n to n + 1, so a body that moves the negative way meets it at n + 1.
            let near_side = if is_positive { layer } else { layer + 1 };
            let to_layer = f64::from(near_side) - leading_edge;
            if to_layer * f64::from(step) >= distance.abs() {
                return None;
            }
            let mut layer_ranges = ranges.clone();
            layer_ranges[axis] = layer..=layer;
            if cells_in(layer_ranges).any(&is_blocking) {
                return Some(to_layer);
            }
        }
    }

    /// Returns the signed distance along `axis` to the first box of a shaped block or a large
    /// model, if there is one within `distance`.
    fn distance_to_box(&self, world: &World, axis: usize, distance: f64) -> Option<f64> {
        // A body that rests on the ground takes this shortcut in every tick.
        if distance.abs() < SKIN / 2.0 {
            return None;
        }
        let mut swept = self.bounds();
        if distance > 0.0 {
            swept.max[axis] += distance;
        } else {
            swept.min[axis] += distance;
        }

        let sign = distance.signum();
        let gap_to_shapes = self.smallest_gap(obstacles_near(world, swept), axis, sign);
        let mut nearest = distance.abs().min(gap_to_shapes);
        for model in solid_models_near(world, swept) {
            let gap = self.smallest_gap(model.boxes_in(swept), axis, sign);
            // A model does not stop a body that is inside it, so it cannot trap a player.
            if gap < nearest && !self.is_inside(&model) {
                nearest = gap;
            }
        }
        (nearest < distance.abs()).then_some(nearest * sign)
    }

    /// Returns the gap to the nearest of `boxes` that lies ahead along `axis`, or infinity if none
    /// does. `sign` is 1 or −1, and gives the direction of travel.
    fn smallest_gap(&self, boxes: impl Iterator<Item = Aabb<f64>>, axis: usize, sign: f64) -> f64 {
        let own = self.bounds();
        let other_axes = [(axis + 1) % 3, (axis + 2) % 3];
        let mut smallest = f64::INFINITY;
        for other in boxes {
            let is_in_line = other_axes.iter().all(|&across| overlap_along(across, own, other));
            let offset = if sign > 0.0 {
                other.min[axis] - own.max[axis]
            } else {
                other.max[axis] - own.min[axis]
            };
            // Multiplying by the sign makes the gap positive for a box that lies ahead.
            let gap = offset * sign;
            // A box that the body already overlaps does not stop it, so a closing door is no trap.
            if is_in_line && gap >= -SKIN {
                smallest = smallest.min(gap);
            }
        }
        smallest
    }

    /// Moves the body by one tick of its velocity, sliding along shaped blocks, large models and
    /// the cells for which `is_blocking` holds. Returns the part of the velocity that collisions
    /// removed.
    pub fn slide(&mut self, world: &World, is_blocking: impl Fn(BlockPos) -> bool) -> DVec3 {
        let [x_axis, z_axis] = HORIZONTAL_AXES;
        let mut lost_velocity = DVec3::zeros();
        for axis in [Y_AXIS, x_axis, z_axis] {
            let speed = self.velocity[axis];
            if speed != 0.0 && self.sweep_until(world, axis, speed * TICK_SECONDS, &is_blocking) {
                lost_velocity[axis] = speed;
                self.velocity[axis] = 0.0;
            }
        }
        lost_velocity
    }

    /// Moves the body by one tick of its velocity, sliding along everything solid and along the
    /// edge of the loaded world. Returns the part of the velocity that collisions removed.
    pub fn move_and_collide(&mut self, world: &World) -> DVec3 {
        self.slide(world, |pos| match world.kind(pos) {
            Some(kind) => fills_cell(world, kind),
            // A cell that is not loaded acts as a wall.
            None => true,
        })
    }

    /// Applies one tick of gravity.
    pub fn apply_gravity(&mut self) {
        self.velocity.y = speed_after_falling(self.velocity.y, TICK_SECONDS);
    }

    /// Eases the horizontal part of the velocity towards `target` for one tick.
    pub fn steer(&mut self, target: DVec3, rate: f64) {
        for axis in HORIZONTAL_AXES {
            self.ease_speed(axis, target[axis], rate);
        }
    }

    /// Eases the whole velocity towards `target` for one tick.
    pub fn ease_velocity(&mut self, target: DVec3, rate: f64) {
        self.steer(target, rate);
        self.ease_speed(Y_AXIS, target.y, rate);
    }

    /// Eases the speed along one axis towards `target` for one tick.
    pub fn ease_speed(&mut self, axis: usize, target: f64, rate: f64) {
        self.velocity[axis] = eased_speed(self.velocity[axis], target, rate, TICK_SECONDS);
    }

    /// Frees the body if it is stuck, and returns whether it was.
    ///
    /// `escape_places` lists copies of the body in other places, in order of preference. The body
    /// takes the first free place. If none is free, the body rises to the surface.
    pub fn escape_if_stuck(&mut self, world: &World, escape_places: fn(Self) -> Vec<Self>) -> bool {
        if !self.is_stuck(world) {
            return false;
        }
        match escape_places(*self).into_iter().find(|place| !place.is_stuck(world)) {
            Some(free_place) => *self = free_place,
            None => self.rise_while(|body| body.is_stuck(world)),
        }
        true
    }

    /// Lifts the body until it overlaps no solid cube.
    pub fn rise_out_of_cubes(&mut self, world: &World) {
        self.rise_while(|body| body.is_buried(world));
    }

    fn rise_while(&mut self, must_rise: impl Fn(&Self) -> bool) {
        while must_rise(self) {
            self.feet.y = self.feet.y.floor() + 1.0;
            self.velocity.y = 0.0;
        }
    }
}

/// Returns the collision boxes of every shaped block that may reach into `region`.
fn obstacles_near(world: &World, region: Aabb<f64>) -> impl Iterator<Item = Aabb<f64>> {
    let min = region.min - DVec3::y() * FENCE_OVERHANG;
    let ranges = from_fn(|axis| min[axis].floor() as i32..=region.max[axis].floor() as i32);
    cells_in(ranges).flat_map(|pos| obstacles_at(world, pos))
}

fn solid_models_near(world: &World, region: Aabb<f64>) -> impl Iterator<Item = LargeModel<'_>> {
    large_models_near(world, region).into_iter().filter(|model| model.kind.solid)
}

/// Returns whether two boxes overlap by more than [`SKIN`] along `axis`.
fn overlap_along(axis: usize, one: Aabb<f64>, other: Aabb<f64>) -> bool {
    one.max[axis] - other.min[axis] > SKIN && other.max[axis] - one.min[axis] > SKIN
}

/// Returns every cell whose x, y and z are in the three ranges.
fn cells_in(ranges: [RangeInclusive<i32>; 3]) -> impl Iterator<Item = BlockPos> {
    let [x_range, y_range, z_range] = ranges;
    let columns = x_range.flat_map(move |x| z_range.clone().map(move |z| [x, z]));
    columns.flat_map(move |[x, z]| y_range.clone().map(move |y| BlockPos::new(x, y, z)))
}
