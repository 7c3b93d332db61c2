//! One chunk in the layout that each mesher starts from.

use std::collections::BTreeSet;

use binary_greedy_meshing::{compute_opaque_mask, compute_transparent_mask};
use block_mesh::ndshape::{ConstShape, ConstShape3u32};
use block_mesh::{MergeVoxel, Voxel, VoxelVisibility};
use marcasite::{BlockId, Face, PaddedChunk, Region};

pub const CHUNK_SIZE: usize = 48;

/// The layout of a chunk with one block of padding on every side.
pub type PaddedShape = ConstShape3u32<50, 50, 50>;

const AIR: u8 = BlockId::AIR.0;
// The library has no constants for the ids of these two built-in blocks.
const PINE_LEAVES: u8 = 17;
const AUTUMN_LEAVES: u8 = 19;
const SEE_THROUGH: [u8; 5] =
    [BlockId::WATER.0, BlockId::GLASS.0, BlockId::LEAVES.0, PINE_LEAVES, AUTUMN_LEAVES];

/// These blocks are drawn as models and have no faces, so the other crates are given air for them.
const MODELS: [&str; 6] = ["tall_grass", "poppy", "buttercup", "torch", "signpost", "palm"];

/// A block's id, as the block-mesh crates take it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell(u8);

impl Voxel for Cell {
    fn get_visibility(&self) -> VoxelVisibility {
        match self.0 {
            AIR => VoxelVisibility::Empty,
            id if SEE_THROUGH.contains(&id) => VoxelVisibility::Translucent,
            _ => VoxelVisibility::Opaque,
        }
    }
}

impl MergeVoxel for Cell {
    type MergeValue = Self;

    fn merge_value(&self) -> Self {
        *self
    }
}

/// The two bit masks that binary-greedy-meshing needs beside its voxels.
pub struct BinaryMasks {
    pub opaque: Box<[u64]>,
    pub transparent: Box<[u64]>,
}

impl BinaryMasks {
    pub fn new(voxels: &[u16], see_through: &BTreeSet<u16>) -> Self {
        Self {
            opaque: compute_opaque_mask::<CHUNK_SIZE>(voxels, see_through),
            transparent: compute_transparent_mask::<CHUNK_SIZE>(voxels, see_through),
        }
    }
}

/// Returns the ids of the see-through blocks, as binary-greedy-meshing takes them.
pub fn see_through_ids() -> BTreeSet<u16> {
    BTreeSet::from(SEE_THROUGH.map(u16::from))
}

pub struct Input {
    pub position: [i32; 3],
    /// The chunk for Marcasite.
    pub padded: PaddedChunk,
    /// The chunk for binary-greedy-meshing.
    pub binary_voxels: Vec<u16>,
    pub binary_masks: BinaryMasks,
    /// The chunk for the two block-mesh crates.
    pub cells: Vec<Cell>,
}

impl Input {
    pub fn new(region: &Region, position: [i32; 3]) -> Self {
        let mut padded = PaddedChunk::default();
        region.gather(position, &mut padded);
        let models = MODELS.map(|name| region.blocks().id(name).expect("it is built in"));
        // The other crates count the padding as coordinate 0, while Marcasite counts it as −1.
        let id_at =
            |x: u32, y: u32, z: u32| match padded.get([x as i32 - 1, y as i32 - 1, z as i32 - 1]) {
                Some((id, _light)) if !models.contains(&id) => id.0,
                _ => AIR,
            };

        let mut cells = Vec::with_capacity(PaddedShape::USIZE);
        let mut binary_voxels = Vec::with_capacity(PaddedShape::USIZE);
        for index in 0..PaddedShape::SIZE {
            // In the block-mesh crates, x changes fastest, then y, then z.
            let [x, y, z] = PaddedShape::delinearize(index);
            cells.push(Cell(id_at(x, y, z)));
            // In binary-greedy-meshing, z changes fastest, then x, then y.
            let [z, x, y] = PaddedShape::delinearize(index);
            binary_voxels.push(u16::from(id_at(x, y, z)));
        }
        let binary_masks = BinaryMasks::new(&binary_voxels, &see_through_ids());
        Self { position, padded, binary_voxels, binary_masks, cells }
    }

    /// Counts the faces between two different see-through blocks, such as leaves and water.
    pub fn faces_between_see_through_blocks(&self) -> usize {
        let id_at = |place: [u32; 3]| self.cells[PaddedShape::linearize(place) as usize].0;
        let inside_padding = 1..=CHUNK_SIZE as u32;
        let mut count = 0;
        for index in 0..PaddedShape::SIZE {
            let place = PaddedShape::delinearize(index);
            let id = id_at(place);
            let is_inside = place.iter().all(|coordinate| inside_padding.contains(coordinate));
            if !is_inside || !SEE_THROUGH.contains(&id) {
                continue;
            }
            for face in Face::ALL {
                let offset = face.offset();
                let beside =
                    std::array::from_fn(|axis| place[axis].wrapping_add_signed(offset[axis]));
                let neighbour = id_at(beside);
                if neighbour != id && SEE_THROUGH.contains(&neighbour) {
                    count += 1;
                }
            }
        }
        count
    }
}
