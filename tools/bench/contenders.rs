//! The meshers in the benchmark, behind one trait.

use std::collections::BTreeSet;
use std::hint::black_box;

use block_mesh::ndshape::ConstShape;
use block_mesh::{GreedyQuadsBuffer, QuadBuffer, RIGHT_HANDED_Y_UP_CONFIG, greedy_quads};
use block_mesh_bgm::{BinaryGreedyQuadsBuffer, binary_greedy_quads};
use marcasite::{ChunkMesh, Mesher, Region};

use crate::input::{BinaryMasks, CHUNK_SIZE, Input, PaddedShape, see_through_ids};

// These are the first and the last voxel of a padded chunk.
const PADDED_MIN: [u32; 3] = [0; 3];
const PADDED_MAX: [u32; 3] = [CHUNK_SIZE as u32 + 1; 3];

/// The size of a mesher's output.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub quads: usize,
    /// The number of 1×1 faces that the quads cover.
    pub faces: usize,
}

impl Tally {
    fn add_quad(&mut self, area: usize) {
        self.quads += 1;
        self.faces += area;
    }
}

pub trait Contender {
    /// Meshes a chunk, and keeps the result. Only this method is timed.
    fn mesh(&mut self, input: &Input);

    /// Counts the output of the latest [`Self::mesh`].
    fn tally(&self) -> Tally;

    /// Counts the faces of a chunk that this mesher is known never to make.
    fn faces_left_out(&self, _input: &Input) -> usize {
        0
    }
}

pub struct Marcasite {
    mesher: Mesher,
    mesh: ChunkMesh,
}

impl Marcasite {
    pub fn new(region: &Region) -> Self {
        Self { mesher: Mesher::new(region.blocks()), mesh: ChunkMesh::default() }
    }
}

impl Contender for Marcasite {
    fn mesh(&mut self, input: &Input) {
        self.mesher.mesh(&input.padded, &mut self.mesh);
        black_box(&self.mesh);
    }

    fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        for quad in self.mesh.quads() {
            let corner = quad[0].position();
            let opposite = quad[2].position();
            // A quad has no extent along its normal, so that axis counts as 1.
            let extent = |axis: usize| usize::from(corner[axis].abs_diff(opposite[axis]).max(1));
            tally.add_quad(extent(0) * extent(1) * extent(2));
        }
        tally
    }
}

/// The two ways in which binary-greedy-meshing can get its masks.
pub enum Masks {
    /// The masks were built beforehand, as if they were kept from an earlier meshing.
    Kept,
    /// The masks are built as part of each meshing.
    Built,
}

pub struct BinaryGreedy {
    mesher: binary_greedy_meshing::Mesher<CHUNK_SIZE>,
    masks: Masks,
    see_through: BTreeSet<u16>,
}

impl BinaryGreedy {
    pub fn new(masks: Masks) -> Self {
        Self { mesher: binary_greedy_meshing::Mesher::new(), masks, see_through: see_through_ids() }
    }
}

impl Contender for BinaryGreedy {
    fn mesh(&mut self, input: &Input) {
        let masks = match self.masks {
            Masks::Kept => &input.binary_masks,
            Masks::Built => &BinaryMasks::new(&input.binary_voxels, &self.see_through),
        };
        self.mesher.clear();
        self.mesher.fast_mesh(&input.binary_voxels, &masks.opaque, &masks.transparent);
        black_box(&self.mesher);
    }

    fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        for quad in self.mesher.quads.iter().flatten() {
            tally.add_quad((quad.width() * quad.height()) as usize);
        }
        tally
    }
}

pub struct BlockMeshBgm {
    buffer: BinaryGreedyQuadsBuffer,
}

impl BlockMeshBgm {
    pub fn new() -> Self {
        Self { buffer: BinaryGreedyQuadsBuffer::new() }
    }
}

impl Contender for BlockMeshBgm {
    fn mesh(&mut self, input: &Input) {
        let faces = &RIGHT_HANDED_Y_UP_CONFIG.faces;
        let shape = PaddedShape {};
        binary_greedy_quads(&input.cells, &shape, PADDED_MIN, PADDED_MAX, faces, &mut self.buffer);
        black_box(&self.buffer.quads);
    }

    fn tally(&self) -> Tally {
        tally_quad_buffer(&self.buffer.quads)
    }

    fn faces_left_out(&self, input: &Input) -> usize {
        input.faces_between_see_through_blocks()
    }
}

pub struct BlockMesh {
    buffer: GreedyQuadsBuffer,
}

impl BlockMesh {
    pub fn new() -> Self {
        Self { buffer: GreedyQuadsBuffer::new(PaddedShape::USIZE) }
    }
}

impl Contender for BlockMesh {
    fn mesh(&mut self, input: &Input) {
        let faces = &RIGHT_HANDED_Y_UP_CONFIG.faces;
        let shape = PaddedShape {};
        greedy_quads(&input.cells, &shape, PADDED_MIN, PADDED_MAX, faces, &mut self.buffer);
        black_box(&self.buffer.quads);
    }

    fn tally(&self) -> Tally {
        tally_quad_buffer(&self.buffer.quads)
    }

    fn faces_left_out(&self, input: &Input) -> usize {
        input.faces_between_see_through_blocks()
    }
}

fn tally_quad_buffer(buffer: &QuadBuffer) -> Tally {
    let mut tally = Tally::default();
    for quad in buffer.groups.iter().flatten() {
        tally.add_quad((quad.width * quad.height) as usize);
    }
    tally
}
