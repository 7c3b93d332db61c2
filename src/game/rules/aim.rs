//! Which block a gaze meets.

use nalgebra_glm::DVec3;

use super::large_models::{is_large, large_models_near, ray_entry};
use crate::renderer::input::Marker;
use crate::voxels::block::{BlockKind, BlockShape, KindId};
use crate::voxels::math::{BlockPos, Crossing, crossings};
use crate::voxels::world::World;

pub const REACH: f64 = 6.0;

pub fn is_intangible(kind: &BlockKind) -> bool {
    (kind.shape == BlockShape::Empty || kind.is_liquid) && !kind.solid
}

#[derive(Clone, Copy)]
pub struct Aimed {
    pub crossing: Crossing,
    pub kind: KindId,
    /// From the eye to the point aimed at.
    pub distance: f64,
    /// The cell in front of that point, unless the eye is inside the block.
    pub in_front: Option<BlockPos>,
}

/// The outline of the block at `pos`, which is broken by `progress`, from 0 to 1.
pub fn marker(_world: &World, pos: BlockPos, progress: f32) -> Marker {
    Marker { block: pos, progress }
}

pub fn aimed_at(world: &World, eye: DVec3, gaze: DVec3) -> Option<Aimed> {
    let cube = crossings(eye, gaze, REACH)
        .map_while(|crossing| Some((crossing, world.kind(crossing.block)?)))
        .find(|&(_, kind)| !is_intangible(kind) && !is_large(world, kind));
    let cell = cube.map(|(it, _)| [it.block.corner(), it.block.corner().add_scalar(1.0)]);
    let reach = cell.and_then(|cell| ray_entry(eye, gaze, cell)).map_or(REACH, |(far, _)| far);
    aimed_model(world, eye, gaze, reach).or(cube.map(|(crossing, kind)| {
        let in_front = crossing.face.map(|face| crossing.block.neighbour(face));
        Aimed { crossing, kind: kind.id, distance: reach, in_front }
    }))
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
        crossing: Crossing { block: model.pos, face },
        kind: model.kind.id,
        distance,
        in_front,
    })
}
