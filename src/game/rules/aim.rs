//! Which block a gaze meets.

use nalgebra_glm::DVec3;

use super::large_models::{is_large, large_models_near, ray_entry};
use super::shaped::{outline_at, placed};
use crate::content::BlockKind;
use crate::game::world::World;
use crate::renderer::scene::Marker;
use crate::voxels::block::{Cuboid, KindId, MeshKind};
use crate::voxels::math::{BlockPos, RaycastCell, raycast};

pub const REACH: f64 = 6.0;

pub fn is_intangible(kind: &BlockKind) -> bool {
    (kind.shape == MeshKind::Empty || kind.is_liquid) && !kind.solid
}

#[derive(Clone, Copy)]
pub struct Aimed {
    pub crossing: RaycastCell,
    pub kind: KindId,
    /// From the eye to the point aimed at.
    pub distance: f64,
    /// The cell in front of that point, unless the eye is inside the block.
    pub in_front: Option<BlockPos>,
}

/// The outline of the block at `pos`, which is broken by `progress`, from 0 to 1.
pub fn marker(world: &World, pos: BlockPos, progress: f32) -> Marker {
    Marker { block: pos, outline: outline_at(world, pos), progress }
}

pub fn aimed_at(world: &World, eye: DVec3, gaze: DVec3) -> Option<Aimed> {
    first_met(world, eye, gaze, |kind| !is_intangible(kind))
}

/// How far a blow can go: through plants and torches, up to [`REACH`].
pub fn distance_to_solid(world: &World, eye: DVec3, gaze: DVec3) -> f64 {
    first_met(world, eye, gaze, |kind| kind.solid).map_or(REACH, |aimed| aimed.distance)
}

fn first_met(
    world: &World,
    eye: DVec3,
    gaze: DVec3,
    counts: fn(&BlockKind) -> bool,
) -> Option<Aimed> {
    let block = raycast(eye, gaze, REACH)
        .map_while(|crossing| Some((crossing, world.kind(crossing.block)?)))
        .filter(|&(_, kind)| counts(kind) && !is_large(world, kind))
        .find_map(|(crossing, kind)| {
            let (crossing, distance) = entry(world, eye, gaze, crossing)?;
            let in_front = crossing.face.map(|face| crossing.block.neighbour(face));
            Some(Aimed { crossing, kind: kind.id, distance, in_front })
        });
    aimed_model(world, eye, gaze, block.map_or(REACH, |block| block.distance)).or(block)
}

/// Where a gaze that has entered a block's cell meets the block itself, if it does.
fn entry(world: &World, eye: DVec3, gaze: DVec3, cell: RaycastCell) -> Option<(RaycastCell, f64)> {
    let outline = outline_at(world, cell.block);
    let entries = outline.iter().filter_map(|&it| ray_entry(eye, gaze, placed(it, cell.block)));
    let nearest = entries.min_by(|a, b| a.0.total_cmp(&b.0));
    if *outline == [Cuboid::CELL] {
        // At an edge, only the cell's own crossing is sure to name a face that has room in front.
        return Some((cell, nearest.map_or(REACH, |(distance, _)| distance)));
    }
    let (distance, face) = nearest.filter(|(distance, _)| *distance <= REACH)?;
    Some((RaycastCell { face, ..cell }, distance))
}

fn aimed_model(world: &World, eye: DVec3, gaze: DVec3, reach: f64) -> Option<Aimed> {
    let end = eye + gaze * reach;
    let region = [eye.inf(&end), eye.sup(&end)];
    let models = large_models_near(world, region);
    let hits = models.iter().flat_map(|model| {
        model
            .boxes_in(region)
            .filter_map(move |bounds| Some((ray_entry(eye, gaze, bounds)?, model)))
    });
    let ((distance, face), model) = hits
        .filter(|((distance, _), _)| *distance <= reach)
        .min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
    let in_front = face.map(|face| {
        let cell = BlockPos::containing(eye + gaze * distance + face.normal().cast() * 0.01);
        if cell == model.pos { cell.neighbour(face) } else { cell }
    });
    Some(Aimed {
        crossing: RaycastCell { block: model.pos, face },
        kind: model.kind.id,
        distance,
        in_front,
    })
}
