//! The shape of a model that is larger than its cell.

use std::array::from_fn;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

use nalgebra_glm::Vec3;

use crate::assets::{VoxelisedModel, voxelise_block};
use crate::content::Blocks;
use crate::voxels::block::KindId;
use crate::voxels::math::{Aabb, Face};

/// The room that a player needs, in whole voxels.
const PLAYER: [usize; 3] = [2, 6, 2];

/// A box around the model's surface in each voxel that has any. The model fills the unit cube.
#[derive(Clone, Debug)]
pub struct CollisionShape {
    size: u8,
    side: usize,
    /// For each x and then y: a bit for each z that has a box, and the index of the first of them.
    rows: Vec<(u64, u32)>,
    boxes: Vec<Aabb>,
    /// By the same rows: the voxels of hollows that a player could not leave.
    sealed: Vec<u64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Space {
    Unknown,
    /// A player fits here.
    Roomy,
    Outside,
    Sealed,
}

impl CollisionShape {
    fn new(size: u8, model: VoxelisedModel) -> Self {
        let VoxelisedModel { side, boxes } = model;
        let mut rows = vec![(0, 0); side * side];
        for (index, &[x, y, z]) in boxes.keys().enumerate().rev() {
            let row = &mut rows[x * side + y];
            *row = (row.0 | 1 << z, index as u32);
        }
        let collision_shape =
            Self { size, side, rows, boxes: boxes.into_values().collect(), sealed: Vec::new() };
        Self { sealed: collision_shape.find_sealed(), ..collision_shape }
    }

    /// Those of the voxels that `region` touches.
    pub fn boxes_in(&self, region: Aabb) -> impl Iterator<Item = &Aabb> {
        let side = self.side;
        let [xs, ys, zs] = from_fn(|axis| {
            let voxel = |at: f32| (at * side as f32).floor();
            voxel(region.min[axis]) as usize..((voxel(region.max[axis]) + 1.0) as usize).min(side)
        });
        let rows = xs.flat_map(move |x| ys.clone().map(move |y| self.rows[x * side + y]));
        rows.flat_map(move |(bits, first)| {
            let below = |z: usize| (u128::from(bits) & ((1 << z.min(zs.end)) - 1)).count_ones();
            &self.boxes[(first + below(zs.start)) as usize..(first + below(zs.end)) as usize]
        })
    }

    /// Whether a player whose middle is at `point` is walled in by the model and the ground.
    pub fn seals_in(&self, point: Vec3) -> bool {
        let side = self.side;
        let [x, y, z] = from_fn(|axis| (point[axis] * side as f32) as usize);
        point.min() >= 0.0 && x.max(y).max(z) < side && self.sealed[x * side + y] >> z & 1 == 1
    }

    /// Floods the places where a player fits from the outside. Every other empty voxel then goes
    /// with the nearest such place.
    fn find_sealed(&self) -> Vec<u64> {
        let side = self.side;
        // The grid here has room for a player all round the model, except below.
        let margin = [PLAYER[0], 0, PLAYER[2]];
        let sides: [usize; 3] = from_fn(|axis| margin[axis] + side + PLAYER[axis]);
        let index = |[x, y, z]: [usize; 3]| (x * sides[1] + y) * sides[2] + z;
        let row = |x: usize, y: usize| match x.checked_sub(margin[0]) {
            Some(x) if x < side && y < side => u128::from(self.rows[x * side + y].0) << margin[2],
            _ => 0,
        };
        let spread = |spaces: &mut [Space], mut waiting: VecDeque<[usize; 3]>, over| {
            while let Some(from) = waiting.pop_front() {
                for step in Face::ALL.map(Face::offset) {
                    let to = from_fn(|axis| from[axis].wrapping_add_signed(step[axis] as isize));
                    if (0..3).all(|axis| to[axis] < sides[axis])
                        && spaces[index(to)] == over
                        && row(to[0], to[1]) >> to[2] & 1 == 0
                    {
                        spaces[index(to)] = spaces[index(from)];
                        waiting.push_back(to);
                    }
                }
            }
        };

        let mut spaces = vec![Space::Unknown; sides.iter().product()];
        let mut roomy = VecDeque::new();
        for (x, y) in (0..sides[0]).flat_map(|x| (0..=side).map(move |y| (x, y))) {
            let rows = (x..x + PLAYER[0]).flat_map(|x| (y..y + PLAYER[1]).map(move |y| row(x, y)));
            let taken = rows.fold(0, |taken, row| taken | row);
            let fits = (0..sides[2]).filter(|z| taken >> z & ((1 << PLAYER[2]) - 1) == 0);
            roomy.extend(fits.map(|z| [x, y + PLAYER[1] / 2, z]));
        }
        roomy.iter().for_each(|&at| spaces[index(at)] = Space::Roomy);
        spaces[index(roomy[0])] = Space::Outside;
        spread(&mut spaces, [roomy[0]].into(), Space::Roomy);
        spaces.iter_mut().filter(|it| **it == Space::Roomy).for_each(|it| *it = Space::Sealed);
        spread(&mut spaces, roomy, Space::Unknown);

        let is_sealed = |x, y, z| spaces[index([x + margin[0], y, z + margin[2]])] == Space::Sealed;
        let bits = |at| (0..side).map(|z| u64::from(is_sealed(at / side, at % side, z)) << z).sum();
        (0..side * side).map(bits).collect()
    }
}

/// Those of every kind of block that has one.
#[derive(Clone, Debug, Default)]
pub struct CollisionShapes {
    by_kind: Vec<Option<CollisionShape>>,
    /// The low byte of each of those kinds is between these.
    low_bytes: [u8; 2],
    largest_size: Option<u8>,
}

impl CollisionShapes {
    /// Makes the shape of each block whose model is larger than its cell.
    pub(super) fn load(blocks: &Blocks) -> Self {
        let shapes = blocks.kinds().filter_map(|kind| {
            let block = blocks.appearance(kind.id);
            if block.size <= 1 {
                return None;
            }
            let model = voxelise_block(blocks.art(), block)?;
            Some((kind.id, CollisionShape::new(block.size, model)))
        });
        shapes.collect()
    }

    pub fn get(&self, kind: KindId) -> Option<&CollisionShape> {
        self.by_kind.get(usize::from(kind.0))?.as_ref()
    }

    /// A quick test for a row of blocks, which holds the low byte of each of the kinds.
    pub fn low_bytes(&self) -> RangeInclusive<u8> {
        self.low_bytes[0]..=self.low_bytes[1]
    }

    pub fn largest_size(&self) -> Option<u8> {
        self.largest_size
    }
}

impl FromIterator<(KindId, CollisionShape)> for CollisionShapes {
    fn from_iter<I: IntoIterator<Item = (KindId, CollisionShape)>>(collision_shapes: I) -> Self {
        let mut all = Self { low_bytes: [u8::MAX, 0], ..Self::default() };
        for (KindId(id), collision_shape) in collision_shapes {
            all.low_bytes = [all.low_bytes[0].min(id as u8), all.low_bytes[1].max(id as u8)];
            all.largest_size = all.largest_size.max(Some(collision_shape.size));
            all.by_kind.resize(all.by_kind.len().max(usize::from(id) + 1), None);
            all.by_kind[usize::from(id)] = Some(collision_shape);
        }
        all
    }
}
