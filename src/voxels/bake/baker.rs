//! The baker, which casts the rays for a chunk's faces, a whole row of cells at a time.

use super::occupancy::{MARGIN, Occupancy};
use super::rays::{PerFace, RAYS, Ray};
use crate::voxels::block::{BlockRegistry, Cuboid};
use crate::voxels::math::{CHUNK_SIZE, Face, set_bits};
use crate::voxels::mesh::{BakedLight, PackedMesh, PackedQuad, ShapeQuad};
use crate::voxels::world::Neighbourhood;

/// The cell in front of a face can be anywhere from −1 to 48 along each axis.
const ROW_CELLS: usize = CHUNK_SIZE + 2;

/// A face, identified by its direction and by the cell in which its rays start.
///
/// Each coordinate is stored plus one, so that −1 fits. The order of the fields makes sorted keys
/// fall into rows along x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FaceKey {
    y: u8,
    z: u8,
    x: u8,
    pub face: Face,
}

impl FaceKey {
    /// Builds the key of a face whose rays start in `cell`, which is relative to the chunk.
    #[inline]
    pub fn new(cell: [i32; 3], face: Face) -> Self {
        let [x, y, z] = cell.map(|coordinate| (coordinate + 1) as u8);
        Self { y, z, x, face }
    }

    /// Returns the cell in which the face's rays start.
    pub fn cell(self) -> [i32; 3] {
        [self.x, self.y, self.z].map(|coordinate| i32::from(coordinate) - 1)
    }

    fn of_cube(quad: &PackedQuad) -> Self {
        let corner = quad.lowest_corner();
        let face = corner.face();
        // The rays start in the cell that is directly in front of the face.
        let mut cell = corner.position().map(i32::from);
        if !face.is_positive() {
            cell[face.axis()] -= 1;
        }
        Self::new(cell, face)
    }

    /// Slabs and stairs stop rays as whole cubes do, so the rays of a face on the grid of half
    /// blocks start in the next cell. The rays of any other face start in the shape's own cell.
    fn of_shape(quad: &ShapeQuad) -> Self {
        let face = quad.face();
        let mut cell = quad.cell.map(i32::from);
        if quad.rectangle.plane(face).is_multiple_of(Cuboid::HALF) {
            cell[face.axis()] += face.offset()[face.axis()];
        }
        Self::new(cell, face)
    }

    fn is_in_same_row(self, other: Self) -> bool {
        self.y == other.y && self.z == other.z
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct BakedFace {
    pub key: FaceKey,
    pub light: BakedLight,
}

/// The baked light of all the faces of one chunk.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bake {
    /// The faces are sorted by key.
    pub(super) faces: Vec<BakedFace>,
}

impl Bake {
    /// Writes the light into an unmerged mesh. A face that the bake does not have, because an edit
    /// has exposed it since, gets no baked light.
    pub fn apply(&self, mesh: &mut PackedMesh) {
        let cube_keys = mesh.solid_quads().iter().map(FaceKey::of_cube);
        mesh.baked = cube_keys.map(|key| self.get(key)).collect();
        for quad in &mut mesh.shapes.quads {
            quad.baked = self.get(FaceKey::of_shape(quad));
        }
    }

    pub(super) fn get(&self, key: FaceKey) -> Option<BakedLight> {
        let index = self.faces.binary_search_by_key(&key, |face| face.key).ok()?;
        Some(self.faces[index].light)
    }
}

/// One thread's scratch memory for baking.
#[derive(Default)]
pub struct Baker {
    pub(super) occupancy: Occupancy,
}

/// The weights of the rays that have been counted so far, for each cell of a row and each face.
type RowSums = [PerFace<f32>; ROW_CELLS];

impl Baker {
    /// Bakes `mesh`, which must be the unmerged mesh of the chunk at `level` in the centre column
    /// of `around`. Level 0 is a column's lowest chunk.
    pub fn bake(
        &mut self,
        around: &Neighbourhood,
        level: usize,
        registry: &BlockRegistry,
        mesh: &PackedMesh,
    ) -> Bake {
        let cube_keys = mesh.solid_quads().iter().map(FaceKey::of_cube);
        let shape_keys = mesh.shapes.quads.iter().map(FaceKey::of_shape);
        let unlit = |key| BakedFace { key, light: BakedLight::default() };
        let mut faces: Vec<_> = cube_keys.chain(shape_keys).map(unlit).collect();
        if !faces.is_empty() {
            faces.sort_unstable_by_key(|face| face.key);
            faces.dedup();
            self.occupancy.gather(around, level, registry);
            for row in faces.chunk_by_mut(|first, next| first.key.is_in_same_row(next.key)) {
                self.bake_row(row);
            }
        }
        Bake { faces }
    }

    /// Bakes the faces whose rays start in one row.
    ///
    /// Parallel rays from the cells of a row pass through the same sequence of rows. So one mask,
    /// with a bit for each starting cell, can follow all of those rays at once.
    fn bake_row(&self, faces: &mut [BakedFace]) {
        let [_, y, z] = faces[0].key.cell();
        let mut cells_by_face: PerFace<u64> = [0; 6];
        for BakedFace { key, .. } in faces.iter() {
            cells_by_face[key.face as usize] |= 1 << key.x;
        }
        let mut openness: RowSums = [[0.0; 6]; ROW_CELLS];
        let mut glow: RowSums = [[0.0; 6]; ROW_CELLS];

        for ray in RAYS.iter() {
            // This mask has a bit for each cell whose copy of the ray has not hit anything yet.
            let mut in_flight = cells_that_cast(ray, &cells_by_face);
            for step in &ray.steps {
                if in_flight == 0 {
                    break;
                }
                let [offset_x, offset_y, offset_z] = step.offset;
                let row = self.occupancy.row(y + offset_y, z + offset_z);
                // This shift lines up the cell that each ray has entered with that ray's bit. The
                // cell at x is bit x + MARGIN of a row, and bit x + 1 of `in_flight`.
                let shift = MARGIN as i32 - 1 + offset_x;
                if row.glowing != 0 {
                    let hits = in_flight & (row.glowing >> shift) as u64;
                    add_weights(&mut glow, hits, ray.weights.map(|weight| weight * step.falloff));
                }
                in_flight &= !(row.solid >> shift) as u64;
            }
            add_weights(&mut openness, in_flight, ray.weights);
        }

        for BakedFace { key, light } in faces {
            let x = usize::from(key.x);
            *light = encode(openness[x][key.face as usize], glow[x][key.face as usize]);
        }
    }
}

/// Returns the mask of the cells that cast `ray`. A cell casts it if the ray points outwards from
/// one of the faces whose rays start in that cell.
#[inline]
fn cells_that_cast(ray: &Ray, cells_by_face: &PerFace<u64>) -> u64 {
    let mut casting = 0;
    for (cells, weight) in cells_by_face.iter().zip(ray.weights) {
        if weight > 0.0 {
            casting |= cells;
        }
    }
    casting
}

/// Adds `weights` to the sums of every cell in the mask `cells`.
fn add_weights(sums: &mut RowSums, cells: u64, weights: PerFace<f32>) {
    for cell in set_bits(cells) {
        for (sum, weight) in sums[cell].iter_mut().zip(weights) {
            *sum += weight;
        }
    }
}

/// Rounds two values from 0 to 1 to bytes. `openness` is the share of a face's rays that escape,
/// and `glow` is the light that its other rays gather from glowing blocks. The glow is stored as
/// its square root, which avoids visible banding in dim light.
pub(super) fn encode(openness: f32, glow: f32) -> BakedLight {
    let to_byte = |value: f32| (value * 255.0).round() as u8;
    BakedLight { openness: to_byte(openness), glow: to_byte(glow.sqrt()) }
}
