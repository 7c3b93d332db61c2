//! Finds the models that reach out of their cells, for collision and for aiming.

use std::array::from_fn;

use nalgebra_glm::{DMat3, DVec3};

use crate::assets::ModelTransform;
use crate::content::BlockKind;
use crate::game::world::{CollisionShape, LowByteRange, World};
use crate::voxels::math::{Aabb, BlockBox, BlockPos, CHUNK_SIZE, ChunkPos, LocalPos};

/// A region is widened by this distance before a model's boxes are looked up in it, because a box
/// grows by up to this much when it is rotated into the world.
const ROTATION_MARGIN: f64 = 0.2;

/// A block in the world whose model is larger than its cell.
pub struct LargeModel<'a> {
    pub pos: BlockPos,
    pub kind: &'a BlockKind,
    collision_shape: &'a CollisionShape,
    /// The position in the world of the point about which the model is rotated and scaled.
    pivot: DVec3,
    /// The rotation and scale from model space to world space.
    model_to_world: DMat3,
    world_to_model: DMat3,
}

/// Returns whether a block of this kind has the shape of its model instead of its cell.
pub fn has_large_model(world: &World, kind: &BlockKind) -> bool {
    world.collision_shapes().get(kind.id).is_some()
}

/// Returns every large model that may reach into `region`.
pub fn large_models_near(world: &World, region: Aabb<f64>) -> Vec<LargeModel<'_>> {
    let mut models = Vec::new();
    let Some(largest_size) = world.collision_shapes().largest_size() else { return models };
    // A model reaches sideways and upwards from its cell, so its cell may be beside or below the
    // region.
    let overhang = ModelTransform::max_overhang(largest_size);
    let sideways = overhang.sideways;
    let cells = BlockBox {
        min: BlockPos::containing(region.min).offset([-sideways, -overhang.upwards - 1, -sideways]),
        max: BlockPos::containing(region.max).offset([sideways, 0, sideways]),
    };
    let Some(cells) = cells.within_height() else { return models };
    for chunk in cells.chunks() {
        find_in_chunk(world, chunk, cells, &mut models);
    }
    models
}

/// Adds to `models` each large model whose cell is in both `chunk` and `cells`.
fn find_in_chunk<'a>(
    world: &'a World,
    chunk: ChunkPos,
    cells: BlockBox,
    models: &mut Vec<LargeModel<'a>>,
) {
    let Some(grid) = world.chunk(chunk) else { return };
    let collision_shapes = world.collision_shapes();
    let low_bytes = collision_shapes.low_bytes();
    // The low byte of a block's id is quick to read, and rules out most chunks and rows at once.
    if grid.low_ids().uniform_value().is_some_and(|byte| !low_bytes.contains(byte)) {
        return;
    }

    let origin: [i32; 3] = chunk.origin().into();
    let min: [i32; 3] = cells.min.into();
    let max: [i32; 3] = cells.max.into();
    // These ranges cover the part of `cells` that is in the chunk, in local coordinates.
    let [x_range, y_range, z_range] = from_fn(|axis| {
        let start = (min[axis] - origin[axis]).max(0) as usize;
        let end = (max[axis] - origin[axis] + 1) as usize;
        start..end.min(CHUNK_SIZE)
    });
    for y in y_range {
        for z in z_range.clone() {
            if !may_hold_large_model(grid.low_ids().row(y, z), low_bytes) {
                continue;
            }
            for x in x_range.clone() {
                let local = LocalPos::new(x, y, z);
                let kind = grid.kind(local);
                let Some(collision_shape) = collision_shapes.get(kind) else { continue };
                let appearance = world.blocks().appearance(kind);
                let transform =
                    ModelTransform::new(appearance, grid.get(local).state.into(), local);
                let rotation = transform.rotation.cast::<f64>();
                let scale = f64::from(transform.scale);
                models.push(LargeModel {
                    pos: chunk.origin().offset([x as i32, y as i32, z as i32]),
                    kind: world.blocks().kind(kind),
                    collision_shape,
                    pivot: chunk.origin().corner() + transform.origin.cast(),
                    model_to_world: rotation * scale,
                    // The inverse of a rotation is its transpose.
                    world_to_model: rotation.transpose() / scale,
                });
            }
        }
    }
}

fn may_hold_large_model(row: &[u8; CHUNK_SIZE], low_bytes: LowByteRange) -> bool {
    // This loop has no early exit, so that the compiler can test the row in a few SIMD
    // instructions.
    let mut has_candidate = false;
    for &byte in row {
        has_candidate |= low_bytes.contains(byte);
    }
    has_candidate
}

impl LargeModel<'_> {
    /// Returns the boxes of the model's surface that may touch `region`. Both the region and the
    /// boxes are in world coordinates.
    pub fn boxes_in(&self, region: Aabb<f64>) -> impl Iterator<Item = Aabb<f64>> {
        let boxes = self.collision_shape.boxes_in(self.to_model_space(region));
        boxes.map(|&model_box| self.to_world_space(model_box))
    }

    /// Returns a box in model space that encloses `region` and the [`ROTATION_MARGIN`] around it.
    fn to_model_space(&self, region: Aabb<f64>) -> Aabb {
        let world_centre = (region.min + region.max) / 2.0;
        let world_half_size = ((region.max - region.min) / 2.0).add_scalar(ROTATION_MARGIN);
        let centre =
            self.world_to_model * (world_centre - self.pivot) + ModelTransform::PIVOT.cast();
        // The absolute values of a matrix give the half size that encloses a rotated box.
        let half_size = self.world_to_model.abs() * world_half_size;
        Aabb { min: (centre - half_size).cast(), max: (centre + half_size).cast() }
    }

    /// Returns a box in world space that encloses `model_box`.
    fn to_world_space(&self, model_box: Aabb) -> Aabb<f64> {
        let min = model_box.min.cast::<f64>();
        let max = model_box.max.cast::<f64>();
        let centre =
            self.pivot + self.model_to_world * ((min + max) / 2.0 - ModelTransform::PIVOT.cast());
        let half_size = self.model_to_world.abs() * (max - min) / 2.0;
        Aabb { min: centre - half_size, max: centre + half_size }
    }

    /// Returns whether the model walls in a player whose centre is at `point`.
    pub fn seals_in(&self, point: DVec3) -> bool {
        let from_pivot = self.world_to_model * (point - self.pivot);
        self.collision_shape.seals_in(from_pivot.cast() + ModelTransform::PIVOT)
    }
}
