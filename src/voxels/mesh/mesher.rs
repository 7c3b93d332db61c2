//! The mesher itself, which runs the steps in order and owns their scratch memory.

use super::classify::{Classified, INSTANCE, KindClasses, classify, correct_for_high_ids};
use super::colors::ColorMerger;
use super::emit::QuadSorter;
use super::faces::Faces;
use super::merge::merge;
use super::merge_key::KindKeys;
use super::padded::{PADDED, inner_row, without_padding};
use super::shape_mesher::{ShapeInput, ShapeMesher};
use super::visible::VisibleRows;
use super::{BlockInstance, PackedMesh, PaddedChunk};
use crate::voxels::block::BlockRegistry;
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos, set_bits};
use crate::voxels::world::Light;

/// The choices that a [`Mesher`] is built with. All of them are on by default.
#[derive(Clone, Copy, Debug)]
pub struct MeshOptions {
    /// If this is off, every solid quad is a single face, and so can have baked light of its own.
    pub merge_faces: bool,
    /// If this is off, blocks that are made of boxes get no faces and hide nothing, and turned
    /// cubes are meshed as plain ones.
    pub mesh_shapes: bool,
    /// If this is off, the faces of cubes go into daylit clusters even if no sunlight reaches them.
    pub separate_dark_faces: bool,
}

impl Default for MeshOptions {
    fn default() -> Self {
        Self { merge_faces: true, mesh_shapes: true, separate_dark_faces: true }
    }
}

/// A greedy mesher with ambient occlusion and smooth light. Keep one for each thread.
pub struct Mesher {
    options: MeshOptions,
    classes: KindClasses,
    kind_keys: KindKeys,
    classified: Classified,
    visible_rows: VisibleRows,
    faces: Box<Faces>,
    color_merger: ColorMerger,
    sorter: QuadSorter,
    shape_mesher: ShapeMesher,
}

impl Mesher {
    /// Creates a mesher with the default options.
    pub fn new(registry: &BlockRegistry) -> Self {
        Self::with_options(registry, MeshOptions::default())
    }

    pub fn with_options(registry: &BlockRegistry, options: MeshOptions) -> Self {
        Self {
            options,
            classes: KindClasses::new(registry),
            kind_keys: KindKeys::new(registry, options.merge_faces),
            classified: Classified::default(),
            visible_rows: VisibleRows::default(),
            faces: bytemuck::zeroed_box(),
            color_merger: ColorMerger::default(),
            sorter: QuadSorter::default(),
            shape_mesher: ShapeMesher::new(registry),
        }
    }

    /// Replaces the contents of `mesh` with the mesh of `chunk`.
    pub fn mesh_packed(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::voxels::simd::Avx2::detect() {
            super::avx2::classify(avx2, chunk, &self.classes, &mut self.classified);
            avx2.run(
                #[inline(always)]
                || self.mesh_classified(chunk, mesh),
            );
            return;
        }
        self.mesh_portably(chunk, mesh);
    }

    /// Returns the opaque cells in one row of the chunk that was meshed last. Bit `x` stands for
    /// the cell at `x`.
    pub fn opaque_row(&self, y: usize, z: usize) -> u64 {
        without_padding(self.classified.rows[inner_row(y, z)].opaque)
    }

    /// Meshes a chunk without AVX2.
    fn mesh_portably(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        classify(chunk, &self.classes, &mut self.classified);
        self.mesh_classified(chunk, mesh);
    }

    /// Runs every step that follows classification.
    #[inline(always)]
    fn mesh_classified(&mut self, chunk: &PaddedChunk, mesh: &mut PackedMesh) {
        correct_for_high_ids(chunk, &self.classes, &mut self.classified);
        self.sorter.clear(self.options.separate_dark_faces);
        mesh.unit_faces = 0;
        mesh.shapes.clear();

        let input = ShapeInput { chunk, classified: &self.classified, kind_keys: &self.kind_keys };
        let has_shapes = self.options.mesh_shapes && self.shape_mesher.find_shapes(input);
        if has_shapes {
            self.shape_mesher.mesh_boxes(input, &mut mesh.shapes.quads);
        }

        // The direction is a constant in each call, so every stride and shift in it is one too.
        self.mesh_direction::<0>(chunk, has_shapes, mesh);
        self.mesh_direction::<1>(chunk, has_shapes, mesh);
        self.mesh_direction::<2>(chunk, has_shapes, mesh);
        self.mesh_direction::<3>(chunk, has_shapes, mesh);
        self.mesh_direction::<4>(chunk, has_shapes, mesh);
        self.mesh_direction::<5>(chunk, has_shapes, mesh);

        self.sorter.finish(mesh);
        mesh.shapes.finish(&mut mesh.clusters);
        self.list_instances(chunk, &mut mesh.instances);
    }

    /// Finds, shades and merges the faces of cubes that point in the direction `Face::ALL[FACE]`.
    #[inline(always)]
    fn mesh_direction<const FACE: usize>(
        &mut self,
        chunk: &PaddedChunk,
        has_shapes: bool,
        mesh: &mut PackedMesh,
    ) {
        let face = Face::ALL[FACE];
        let input = ShapeInput { chunk, classified: &self.classified, kind_keys: &self.kind_keys };
        let faces = &mut *self.faces;

        self.visible_rows.find(&self.classified, face);
        faces.count = self.visible_rows.list_faces(&mut faces.positions);
        if has_shapes {
            self.shape_mesher.filter_cube_faces(input, face, faces, &mut mesh.shapes.quads);
        }
        mesh.unit_faces += faces.count;

        // The constant argument is `HAS_HIGH_IDS`.
        if chunk.high_ids.is_some() {
            faces.shade::<true>(face, chunk, &self.classified.samples, &self.kind_keys);
        } else {
            faces.shade::<false>(face, chunk, &self.classified.samples, &self.kind_keys);
        }
        if has_shapes {
            self.shape_mesher.reshade_cube_faces(input, face, faces);
        }

        match &chunk.colored_blocks {
            Some(grid) => self.color_merger.merge_into(&mut self.sorter, face, faces, grid),
            None => self.sorter.add(face, merge(faces)),
        }
    }

    /// Lists the blocks of the chunk that have a model or a point light.
    fn list_instances(&self, chunk: &PaddedChunk, instances: &mut Vec<BlockInstance>) {
        instances.clear();
        for y in 0..CHUNK_SIZE {
            for z in 0..CHUNK_SIZE {
                let row = inner_row(y, z);
                for x in set_bits(without_padding(self.classified.rows[row].special)) {
                    // The 1 steps over the padding cell at the start of the row.
                    let cell = row * PADDED + x + 1;
                    let kind = chunk.kind(cell);
                    if self.classes.of(kind.0.into()) & INSTANCE != 0 {
                        instances.push(BlockInstance {
                            pos: LocalPos::new(x, y, z),
                            kind,
                            state: chunk.state(cell),
                            light: Light(chunk.light[cell]),
                        });
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::BlockId;
    use crate::voxels::mesh::PaddedCell;

    #[test]
    fn the_portable_path_gives_the_same_mesh_as_the_fastest() {
        let high_kinds = "[blocks.a]\nid = 130\n[blocks.b]\nid = 255\nrender = 'cutout'";
        let registry = BlockRegistry::parse(high_kinds, "blocks.toml").unwrap();
        // Each path has its own mesher, so that neither can rely on the other's scratch memory.
        let mut portable_mesher = Mesher::new(&registry);
        let mut fastest_mesher = Mesher::new(&registry);
        let mut rng = fastrand::Rng::with_seed(3);
        let mut compare_on_noise = |max_id: u8, max_light: u8| {
            let chunk = PaddedChunk::from_cells(|_| PaddedCell {
                kind: BlockId(rng.u8(..=max_id)).into(),
                light: Light(rng.u8(..=max_light)),
            });
            let mut portable = PackedMesh::default();
            let mut fastest = PackedMesh::default();
            portable_mesher.mesh_portably(&chunk, &mut portable);
            fastest_mesher.mesh_packed(&chunk, &mut fastest);
            assert!(portable == fastest, "ids up to {max_id}");
            assert!(portable.unit_faces > 10_000, "ids up to {max_id}");

            let unpacked_portably = portable.quads.iter().map(|quad| quad.unpack());
            assert!(unpacked_portably.eq(fastest.unpacked()));
        };
        compare_on_noise(1, 0);
        compare_on_noise(13, 1);
        compare_on_noise(40, 255);
        compare_on_noise(255, 255);
    }
}
