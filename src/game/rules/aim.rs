//! Finds the block that the player is aiming at.

use super::large_models::{LargeModel, has_large_model, large_models_near};
use super::ray::{Ray, RayHit};
use super::shapes::{outline_at, world_bounds};
use crate::content::BlockKind;
use crate::game::world::World;
use crate::voxels::block::{Cuboid, KindId, MeshKind};
use crate::voxels::math::{Aabb, BlockPos, Face, RaycastCell, raycast};

/// The greatest distance at which the player can break, place or use a block.
const REACH: f64 = 6.0;
/// The cell in front of a model's surface is looked up this far out from the surface.
const SURFACE_OFFSET: f64 = 0.01;

/// A block that a ray from the player's eye has hit.
#[derive(Clone, Copy)]
pub struct AimedBlock {
    pub pos: BlockPos,
    pub kind: KindId,
    /// The face that the ray hit, or `None` if the eye is inside the block.
    pub face: Option<Face>,
    /// The distance from the eye to the point that the ray hit.
    pub distance: f64,
    /// The cell in front of that point, or `None` if the eye is inside the block.
    pub cell_in_front: Option<BlockPos>,
}

/// Returns whether the player's aim passes through this kind of block, as it does through air and
/// water.
pub fn is_intangible(kind: &BlockKind) -> bool {
    (kind.mesh_kind == MeshKind::Empty || kind.is_liquid) && !kind.solid
}

/// Returns the first block within reach along `ray` that the player can break or build against.
pub fn aimed_block(world: &World, ray: Ray) -> Option<AimedBlock> {
    first_hit(world, ray, |kind| !is_intangible(kind))
}

/// Returns how far an attack can travel along `ray`, which is at most [`REACH`]. An attack passes
/// through plants and torches.
pub fn distance_to_solid(world: &World, ray: Ray) -> f64 {
    first_hit(world, ray, |kind| kind.solid).map_or(REACH, |aimed| aimed.distance)
}

/// Returns the nearest large model or ordinary block that `ray` hits. The ray passes through any
/// ordinary block for which `stops_ray` is false.
fn first_hit(world: &World, ray: Ray, stops_ray: fn(&BlockKind) -> bool) -> Option<AimedBlock> {
    let ordinary_block = first_ordinary_block(world, ray, stops_ray);
    let reach = ordinary_block.map_or(REACH, |block| block.distance);
    first_large_model(world, ray, reach).or(ordinary_block)
}

fn first_ordinary_block(
    world: &World,
    ray: Ray,
    stops_ray: fn(&BlockKind) -> bool,
) -> Option<AimedBlock> {
    for cell in raycast(ray.origin, ray.direction, REACH) {
        // The search ends at the edge of the loaded world.
        let kind = world.kind(cell.block)?;
        if stops_ray(kind)
            && !has_large_model(world, kind)
            && let Some(RayHit { distance, face }) = hit_in_cell(world, ray, cell)
        {
            let pos = cell.block;
            let cell_in_front = face.map(|face| pos.neighbour(face));
            return Some(AimedBlock { pos, kind: kind.id, face, distance, cell_in_front });
        }
    }
    None
}

/// Returns where a ray that has entered a cell hits the block in it. The ray may miss a block that
/// does not fill its cell.
fn hit_in_cell(world: &World, ray: Ray, cell: RaycastCell) -> Option<RayHit> {
    let outline = outline_at(world, cell.block);
    let hits = outline.iter().filter_map(|&cuboid| ray.hit(world_bounds(cuboid, cell.block)));
    let nearest = hits.min_by(|one, other| one.distance.total_cmp(&other.distance));
    if *outline == [Cuboid::CELL] {
        // A ray through an edge touches two faces. Only the face by which the raycast entered the
        // cell is sure to have room in front of it.
        let distance = nearest.map_or(REACH, |hit| hit.distance);
        return Some(RayHit { distance, face: cell.face });
    }
    nearest.filter(|hit| hit.distance <= REACH)
}

fn first_large_model(world: &World, ray: Ray, reach: f64) -> Option<AimedBlock> {
    let end = ray.point_at(reach);
    // `inf` and `sup` give the minimum and the maximum along each axis.
    let region = Aabb { min: ray.origin.inf(&end), max: ray.origin.sup(&end) };
    let mut nearest: Option<AimedBlock> = None;
    for model in large_models_near(world, region) {
        for hit in model.boxes_in(region).filter_map(|bounds| ray.hit(bounds)) {
            let is_nearest = nearest.is_none_or(|nearest| hit.distance < nearest.distance);
            if hit.distance <= reach && is_nearest {
                nearest = Some(aimed_model(&model, ray, hit));
            }
        }
    }
    nearest
}

fn aimed_model(model: &LargeModel, ray: Ray, hit: RayHit) -> AimedBlock {
    let RayHit { distance, face } = hit;
    let cell_in_front = face.map(|face| {
        let just_outside = ray.point_at(distance) + face.normal().cast() * SURFACE_OFFSET;
        let cell = BlockPos::containing(just_outside);
        // The model's own cell is occupied, even where the model does not fill it.
        if cell == model.pos { cell.neighbour(face) } else { cell }
    });
    AimedBlock { pos: model.pos, kind: model.kind.id, face, distance, cell_in_front }
}
