//! The models that reach out of their cells, as things to walk into and aim at.

use std::array::from_fn;

use nalgebra_glm::{DMat3, DVec3};

use crate::assets::Stance;
use crate::content::BlockKind;
use crate::game::world::CollisionShape;
use crate::game::world::World;
use crate::voxels::math::{Aabb, BlockPos, CHUNK_SIZE, ChunkPos, Face, LocalPos, WORLD_HEIGHT};

/// A box in the world: its lowest corner and its highest.
pub type Bounds = [DVec3; 2];

/// One that stands in the world.
pub struct LargeModel<'a> {
    pub pos: BlockPos,
    pub kind: &'a BlockKind,
    collision_shape: &'a CollisionShape,
    base: DVec3,
    /// From the model's own space, about its pivot, to the world's; and back.
    outwards: DMat3,
    inwards: DMat3,
}

/// Whether a block of this kind has the shape of its model, and not that of its cell.
pub fn is_large(world: &World, kind: &BlockKind) -> bool {
    world.collision_shapes().get(kind.id).is_some()
}

/// All that may reach into `region`.
pub fn large_models_near(world: &World, [low, high]: Bounds) -> Vec<LargeModel<'_>> {
    let (collision_shapes, mut found) = (world.collision_shapes(), Vec::new());
    let Some([aside, up]) = collision_shapes.largest_size().map(Stance::reach) else {
        return found;
    };
    let mut first = BlockPos::containing(low).offset([-aside, -up - 1, -aside]);
    let mut last = BlockPos::containing(high).offset([aside, 0, aside]);
    (first.y, last.y) = (first.y.max(0), last.y.min(WORLD_HEIGHT - 1));
    let (least, most) = collision_shapes.low_bytes().into_inner();
    let may_be_large = |byte: u8| byte.wrapping_sub(least) <= most - least;

    let (from, to) = (first.chunk(), last.chunk());
    let columns = (from.x..=to.x).flat_map(|x| (from.z..=to.z).map(move |z| (x, z)));
    for chunk in columns.flat_map(|(x, z)| (from.y..=to.y).map(move |y| ChunkPos::new(x, y, z))) {
        let Some(grid) = world.chunk(chunk) else { continue };
        if grid.low().uniform_value().is_some_and(|byte| !may_be_large(byte)) {
            continue;
        }
        let origin = chunk.origin();
        let [start, end] =
            [first, last].map(|at| [at.x - origin.x, at.y - origin.y, at.z - origin.z]);
        let [xs, ys, zs] =
            from_fn(|i| start[i].max(0) as usize..((end[i] + 1) as usize).min(CHUNK_SIZE));
        for (y, z) in ys.flat_map(|y| zs.clone().map(move |z| (y, z))) {
            // With no early exit, a whole row takes a few instructions.
            if !grid.low().row(y, z).iter().fold(false, |any, &byte| any | may_be_large(byte)) {
                continue;
            }
            for local in xs.clone().map(|x| LocalPos::new(x, y, z)) {
                let kind = grid.kind(local);
                let Some(collision_shape) = collision_shapes.get(kind) else { continue };
                let Stance { base, turn, scale } = Stance::new(
                    world.blocks().appearance(kind),
                    grid.get(local).state.into(),
                    local,
                );
                let (turn, scale) = (turn.cast::<f64>(), f64::from(scale));
                found.push(LargeModel {
                    pos: origin.offset([local.x, y, z].map(|at| at as i32)),
                    kind: world.blocks().kind(kind),
                    collision_shape,
                    base: origin.corner() + base.cast(),
                    outwards: turn * scale,
                    inwards: turn.transpose() / scale,
                });
            }
        }
    }
    found
}

impl LargeModel<'_> {
    /// The boxes of its surface that may touch `region`.
    pub fn boxes_in(&self, [low, high]: Bounds) -> impl Iterator<Item = Bounds> {
        // A box that is turned grows by up to this.
        const SLACK: f64 = 0.2;
        let pivot = Stance::PIVOT.cast();
        let centre = self.inwards * ((low + high) / 2.0 - self.base) + pivot;
        let half = self.inwards.abs() * ((high - low) / 2.0).add_scalar(SLACK);
        let region = Aabb { min: (centre - half).cast(), max: (centre + half).cast() };
        self.collision_shape.boxes_in(region).map(move |Aabb { min, max }| {
            let (min, max) = (min.cast::<f64>(), max.cast::<f64>());
            let centre = self.base + self.outwards * ((min + max) / 2.0 - pivot);
            let half = self.outwards.abs() * (max - min) / 2.0;
            [centre - half, centre + half]
        })
    }

    /// Whether a player whose middle is at `point` is walled in by it.
    pub fn seals_in(&self, point: DVec3) -> bool {
        self.collision_shape.seals_in((self.inwards * (point - self.base)).cast() + Stance::PIVOT)
    }
}

/// How far along the unit vector `direction` a ray enters a box, and by which face; `None` for the
/// face if it starts inside.
pub fn ray_entry(
    origin: DVec3,
    direction: DVec3,
    [low, high]: Bounds,
) -> Option<(f64, Option<Face>)> {
    let (mut entry, mut exit) = ((0.0, None), f64::INFINITY);
    for axis in 0..3 {
        if direction[axis] == 0.0 {
            (low[axis]..=high[axis]).contains(&origin[axis]).then_some(())?;
            continue;
        }
        let [a, b] = [low, high].map(|corner| (corner[axis] - origin[axis]) / direction[axis]);
        if a.min(b) > entry.0 {
            entry = (a.min(b), Some(Face::ALL[2 * axis + usize::from(direction[axis] > 0.0)]));
        }
        exit = exit.min(a.max(b));
    }
    // A ray along the seam of two boxes must not slip between them.
    (entry.0 <= exit + 1e-6).then_some(entry)
}
