//! Runs the steps of meshing, and owns their scratch memory.

use super::classify::{Classes, Classified, LISTED, classify, correct_for_high_ids};
use super::colors::ColoredFaces;
use super::emit::Groups;
use super::faces::Faces;
use super::merge::merge;
use super::merge_key::KindKeys;
use super::padded::PADDED;
use super::shape_mesher::{ShapeInput, ShapeMesher};
use super::visible::{FaceRows, INSIDE};
use super::{BlockInstance, ChunkMesh, PackedMesh, PaddedChunk, Quad};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos};
use crate::voxels::world::Light;

/// A greedy mesher with ambient occlusion and smooth light. Keep one for each thread.
pub struct Mesher {
    classes: Classes,
    kinds: KindKeys,
    classified: Classified,
    rows: FaceRows,
    faces: Box<Faces>,
    colored_faces: ColoredFaces,
    groups: Groups,
    shapes: ShapeMesher,
    /// Whether shapes are wanted, and then whether the chunk at hand has any.
    with_shapes: bool,
}

/// Calls `$step` once for each face, as a constant, so that every stride and shift in it is one too.
macro_rules! for_each_face {
    ($mesher:ident . $step:ident ($($argument:expr),*)) => {
        $mesher.$step::<0>($($argument),*);
        $mesher.$step::<1>($($argument),*);
        $mesher.$step::<2>($($argument),*);
        $mesher.$step::<3>($($argument),*);
        $mesher.$step::<4>($($argument),*);
        $mesher.$step::<5>($($argument),*);
    };
}

impl Mesher {
    /// A mesher for chunks made of `blocks`.
    pub fn new(blocks: &BlockRegistry) -> Self {
        Self::with_merging(blocks, true)
    }

    /// Without merging every solid quad is one face, which can then be given values of its own.
    pub(crate) fn with_merging(blocks: &BlockRegistry, merge: bool) -> Self {
        Self {
            classes: Classes::new(blocks),
            kinds: KindKeys::new(blocks, merge),
            classified: Classified::default(),
            rows: FaceRows::default(),
            faces: bytemuck::zeroed_box(),
            colored_faces: ColoredFaces::default(),
            groups: Groups::default(),
            shapes: ShapeMesher::new(blocks),
            with_shapes: false,
        }
    }

    /// Replaces `mesh` with the faces of the cubes of `chunk`, each in its usual state. Models have
    /// none, and nor have slabs, stairs and other shapes, whose corners a [`Vertex`](crate::Vertex) cannot hold.
    pub fn mesh(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        let ChunkMesh { packed, quads } = mesh;
        // Only our own culling has a use for dark clusters, and callers rely on the quads' order.
        self.groups.clear(false);
        self.with_shapes = false;
        self.run(chunk, packed);
        quads.resize(packed.quads.len(), Quad::default());
        packed.unpack(0, quads);
    }

    pub(crate) fn mesh_packed(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        self.groups.clear(true);
        self.with_shapes = true;
        self.run(chunk, mesh);
    }

    fn run(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
            super::avx2::classify(avx2, chunk, &self.classes, &mut self.classified);
            return avx2.run(
                #[inline(always)]
                || self.mesh_classified(chunk, mesh),
            );
        }
        self.mesh_portably(chunk, mesh);
    }

    /// The opaque cells of the chunk that was last meshed. Bit x is a cell of the row at `y` and `z`.
    pub(crate) fn opaque_row(&self, y: usize, z: usize) -> u64 {
        self.classified.rows[(y + 1) * PADDED + z + 1].opaque >> 1 & INSIDE
    }

    /// With only the instructions that every processor of this kind has.
    fn mesh_portably(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        classify(chunk, &self.classes, &mut self.classified);
        self.mesh_classified(chunk, mesh);
    }

    #[inline(always)]
    fn mesh_classified(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        correct_for_high_ids(chunk, &self.classes, &mut self.classified);
        mesh.unit_faces = 0;
        mesh.shapes.clear();
        let input = ShapeInput { chunk, classified: &self.classified, kinds: &self.kinds };
        self.with_shapes = self.with_shapes && self.shapes.find(input);
        if self.with_shapes {
            self.shapes.add_boxes(input, &mut mesh.shapes.quads);
        }
        for_each_face!(self.add_facing(chunk, mesh));
        self.groups.finish(mesh);
        mesh.shapes.finish(&mut mesh.clusters);
        self.list_instances(chunk, &mut mesh.instances);
    }

    #[inline(always)]
    fn add_facing<const FACE: usize>(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        let face = Face::ALL[FACE];
        self.rows.find(&self.classified, face);
        self.faces.count = self.rows.list(&mut self.faces.places);
        let input = ShapeInput { chunk, classified: &self.classified, kinds: &self.kinds };
        if self.with_shapes {
            self.shapes.sift(input, face, &mut self.faces, &mut mesh.shapes.quads);
        }
        mesh.unit_faces += self.faces.count;
        if chunk.high_ids.is_some() {
            self.faces.shade::<true>(face, chunk, &self.classified.samples, &self.kinds);
        } else {
            self.faces.shade::<false>(face, chunk, &self.classified.samples, &self.kinds);
        }
        if self.with_shapes {
            self.shapes.reshade(input, face, &mut self.faces);
        }
        match &chunk.colored {
            Some(grid) => {
                self.colored_faces.merge_into(&mut self.groups, face, &mut self.faces, grid)
            }
            None => self.groups.add(face, merge(&mut self.faces)),
        }
    }

    fn list_instances(&self, chunk: &PaddedChunk, instances: &mut Vec<BlockInstance>) {
        instances.clear();
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                let row = (y + 1) * PADDED + z + 1;
                let mut rest = self.classified.rows[row].instanced >> 1 & INSIDE;
                while rest != 0 {
                    let pos = LocalPos::new(rest.trailing_zeros() as usize, y, z);
                    let cell = row * PADDED + pos.x + 1;
                    let (kind, light) = (chunk.kind(cell), Light(chunk.light[cell]));
                    if self.classes.of(kind.0.into()) & LISTED != 0 {
                        instances.push(BlockInstance {
                            pos,
                            kind,
                            state: chunk.state(cell),
                            light,
                        });
                    }
                    rest &= rest - 1;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::BlockId;

    #[test]
    fn the_portable_path_gives_the_same_mesh_as_the_fastest() {
        let upper = "[blocks.a]\nid = 130\n[blocks.b]\nid = 255\nrender = 'cutout'";
        // One each, so that neither path can lean on scratch memory that the other has filled.
        let blocks = BlockRegistry::parse(upper, "blocks.toml").unwrap();
        let [mut mesher, mut other] = [(); 2].map(|()| Mesher::new(&blocks));
        let mut random = fastrand::Rng::with_seed(3);
        for (last_id, last_light) in [(1, 0), (13, 1), (40, 255), (255, 255)] {
            let chunk = PaddedChunk::from_fn(|_| {
                (BlockId(random.u8(..=last_id)), Light(random.u8(..=last_light)))
            });
            let [mut portable, mut fastest] = [(); 2].map(|()| PackedMesh::default());
            mesher.groups.clear(true);
            mesher.with_shapes = true;
            mesher.mesh_portably(&chunk, &mut portable);
            other.mesh_packed(&chunk, &mut fastest);
            assert!(portable == fastest && portable.unit_faces > 10_000, "ids up to {last_id}");
            assert!(portable.quads.iter().map(|quad| quad.unpack()).eq(fastest.unpacked()));
        }
    }
}
