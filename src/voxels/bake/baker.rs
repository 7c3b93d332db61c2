//! Casts the rays for a chunk's faces, a whole row of cells at a time.

use super::occupancy::{MARGIN, Occupancy};
use super::rays::RAYS;
use crate::voxels::block::{BlockRegistry, Cuboid};
use crate::voxels::math::{CHUNK_SIZE, Face};
use crate::voxels::mesh::{PackedMesh, PackedQuad, ShapeQuad};
use crate::voxels::world::Neighbourhood;

/// Cells in front of faces run from −1 to 48.
const CELLS_ACROSS: usize = CHUNK_SIZE + 2;

/// A face, by the cell in front of it: y, z and x, each plus one. Sorting these groups them by row.
pub(super) type FaceKey = ([u8; 3], Face);

/// Each face's openness and gathered light, from 0 to 255.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bake(pub(super) Vec<(FaceKey, [u8; 2])>);

impl Bake {
    /// Writes the values into an unmerged mesh. A face that is newer than the bake gets none.
    pub fn apply(&self, mesh: &mut PackedMesh) {
        mesh.baked = mesh.solid_quads().iter().map(|quad| self.get(key_of(quad))).collect();
        mesh.shapes.quads.iter_mut().for_each(|quad| quad.baked = self.get(key_of_shape(quad)));
    }

    pub(super) fn get(&self, key: FaceKey) -> Option<[u8; 2]> {
        self.0.binary_search_by_key(&key, |(key, _)| *key).ok().map(|index| self.0[index].1)
    }
}

/// One thread's scratch memory for baking.
#[derive(Default)]
pub struct Baker {
    pub(super) occupancy: Occupancy,
}

impl Baker {
    /// `mesh` is the unmerged mesh of chunk `level` of the centre column.
    pub fn bake(
        &mut self,
        around: &Neighbourhood,
        level: usize,
        blocks: &BlockRegistry,
        mesh: &PackedMesh,
    ) -> Bake {
        let shapes = mesh.shapes.quads.iter().map(key_of_shape);
        let keys = mesh.solid_quads().iter().map(key_of).chain(shapes);
        let mut faces = Vec::from_iter(keys.map(|key| (key, [0; 2])));
        if !faces.is_empty() {
            faces.sort_unstable();
            faces.dedup();
            self.occupancy.gather(around, level, blocks);
            faces
                .chunk_by_mut(|((a, _), _), ((b, _), _)| a[..2] == b[..2])
                .for_each(|row| self.bake_row(row));
        }
        Bake(faces)
    }

    /// Parallel rays from the cells of a row pass through the same rows, so one mask carries them all.
    fn bake_row(&self, faces: &mut [(FaceKey, [u8; 2])]) {
        let [y, z] = [0, 1].map(|i| i32::from(faces[0].0.0[i]) - 1);
        let mut cells_with = [0u64; 6];
        faces.iter().for_each(|&(([.., x], face), _)| cells_with[face as usize] |= 1 << x);
        let [mut open, mut glow] = [[[0.0f32; 6]; CELLS_ACROSS]; 2];

        for ray in RAYS.iter() {
            let facing = cells_with.iter().zip(ray.weights).filter(|(_, weight)| *weight > 0.0);
            let mut alive = facing.fold(0, |alive, (cells, _)| alive | cells);
            for step in &ray.steps {
                if alive == 0 {
                    break;
                }
                let [dx, dy, dz] = step.offset;
                let (line, shift) = (self.occupancy.line(y + dy, z + dz), MARGIN as i32 - 1 + dx);
                if line.glowing != 0 {
                    add(
                        &mut glow,
                        alive & (line.glowing >> shift) as u64,
                        ray.weights.map(|weight| weight * step.falloff),
                    );
                }
                alive &= !(line.solid >> shift) as u64;
            }
            add(&mut open, alive, ray.weights);
        }
        for &mut (([.., x], face), ref mut values) in faces {
            let [open, glow] = [&open, &glow].map(|sums| sums[usize::from(x)][face as usize]);
            *values = encode(open, glow);
        }
    }
}

/// Glow is stored as its square root, which keeps steps out of dim light.
pub(super) fn encode(open: f32, glow: f32) -> [u8; 2] {
    [open, glow.sqrt()].map(|value| (value * 255.0).round() as u8)
}

fn add(sums: &mut [[f32; 6]; CELLS_ACROSS], mut cells: u64, weights: [f32; 6]) {
    while cells != 0 {
        sums[cells.trailing_zeros() as usize]
            .iter_mut()
            .zip(weights)
            .for_each(|(sum, weight)| *sum += weight);
        cells &= cells - 1;
    }
}

fn key_of(quad: &PackedQuad) -> FaceKey {
    let (face, lowest) = (quad.lowest_corner().face(), quad.lowest_corner().position());
    let is_behind = |axis: usize| axis == face.axis() && !face.is_positive();
    ([1, 2, 0].map(|axis| lowest[axis] + u8::from(!is_behind(axis))), face)
}

/// Slabs and stairs stop rays as cubes do, so theirs start in the next cell. Those of a face inside a
/// thin shape start in its own.
fn key_of_shape(quad: &ShapeQuad) -> FaceKey {
    let face = quad.face();
    let steps = i8::from(quad.rectangle.plane(face).is_multiple_of(Cuboid::HALF));
    let front =
        |axis: usize| (quad.cell[axis] + 1).wrapping_add_signed(steps * face.offset()[axis] as i8);
    ([1, 2, 0].map(front), face)
}
