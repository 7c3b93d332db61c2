//! Runs the steps of meshing, and owns their scratch memory.

use super::classify::{Classes, Classified, classify, correct_for_high_ids};
use super::emit::Groups;
use super::merge::{FaceMaterials, Rectangle, join_along_u, join_along_v};
use super::padded::PADDED;
use super::plane::Place;
use super::visible::{FaceRows, INSIDE};
use super::{BlockInstance, ChunkMesh, PaddedChunk};
use crate::voxels::block::Blocks;
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos};
use crate::voxels::world::Light;

/// A greedy mesher with ambient occlusion and smooth light. Keep one for each thread.
///
/// ```
/// use marcasite::{BlockId, Blocks, ChunkMesh, Light, Mesher, PaddedChunk};
///
/// let ground = |y| if y < 10 { BlockId::STONE } else { BlockId::AIR };
/// let chunk = PaddedChunk::from_fn(|[_, y, _]| (ground(y), Light::SKY));
/// let mut mesh = ChunkMesh::default();
/// Mesher::new(&Blocks::built_in()).mesh(&chunk, &mut mesh);
/// assert_eq!((mesh.unit_faces(), mesh.quads().len()), (48 * 48, 1));
/// ```
pub struct Mesher {
    classes: Classes,
    materials: FaceMaterials,
    classified: Classified,
    rows: FaceRows,
    places: Vec<Place>,
    /// For each facing, a buffer that only grows, and how much of it is in use.
    rectangles: [(Vec<Rectangle>, usize); 6],
    groups: Groups,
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
    pub fn new(blocks: &Blocks) -> Self {
        Self::with_merging(blocks, true)
    }

    /// Without merging every solid quad is one face, which can then be given values of its own.
    pub(crate) fn with_merging(blocks: &Blocks, merge: bool) -> Self {
        Self {
            classes: Classes::new(blocks),
            materials: FaceMaterials::new(blocks, merge),
            classified: Classified::default(),
            rows: FaceRows::default(),
            places: Vec::new(),
            rectangles: Default::default(),
            groups: Groups::default(),
        }
    }

    /// Replaces `mesh` with the faces of `chunk`.
    pub fn mesh(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = super::avx2::Avx2::detect() {
            avx2.classify(chunk, &self.classes, &mut self.classified);
            return avx2.run(
                #[inline(always)]
                || self.mesh_classified(chunk, mesh),
            );
        }
        self.mesh_portably(chunk, mesh);
    }

    /// With only the instructions that every processor of this kind has.
    fn mesh_portably(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        classify(chunk, &self.classes, &mut self.classified);
        self.mesh_classified(chunk, mesh);
    }

    #[inline(always)]
    fn mesh_classified(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        correct_for_high_ids(chunk, &self.classes, &mut self.classified);
        mesh.unit_faces = 0;
        self.groups.clear();
        for_each_face!(self.merge(chunk, mesh));
        self.groups.lay_out(mesh);
        for_each_face!(self.emit(mesh));
        self.list_instances(chunk, &mut mesh.instances);
    }

    #[inline(always)]
    fn merge<const FACE: usize>(&mut self, chunk: &PaddedChunk, mesh: &mut ChunkMesh) {
        let face = Face::ALL[FACE];
        self.rows.find(&self.classified, face);
        self.rows.list(&mut self.places);
        mesh.unit_faces += self.places.len();

        let (buffer, used) = &mut self.rectangles[FACE];
        buffer.resize(buffer.len().max(self.places.len()), Rectangle::default());
        let samples = &self.classified.samples;
        let runs = if chunk.high_ids.is_some() {
            join_along_u::<true>(face, &self.places, chunk, samples, &self.materials, buffer)
        } else {
            join_along_u::<false>(face, &self.places, chunk, samples, &self.materials, buffer)
        };
        *used = join_along_v(face, &mut buffer[..runs]);
        self.groups.count(face, &buffer[..*used]);
    }

    #[inline(always)]
    fn emit<const FACE: usize>(&mut self, mesh: &mut ChunkMesh) {
        let (buffer, used) = &self.rectangles[FACE];
        self.groups.write(Face::ALL[FACE], &buffer[..*used], mesh);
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
                    instances.push(BlockInstance {
                        pos,
                        kind: chunk.kind(cell),
                        light: Light(chunk.light[cell]),
                    });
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
        let mut mesher = Mesher::new(&Blocks::parse(upper, "blocks.toml").unwrap());
        let mut random = fastrand::Rng::with_seed(3);
        for (last_id, last_light) in [(1, 0), (13, 1), (40, 255), (255, 255)] {
            let chunk = PaddedChunk::from_fn(|_| {
                (BlockId(random.u8(..=last_id)), Light(random.u8(..=last_light)))
            });
            let [mut portable, mut fastest] = [(); 2].map(|()| ChunkMesh::default());
            mesher.mesh_portably(&chunk, &mut portable);
            mesher.mesh(&chunk, &mut fastest);
            assert!(portable == fastest && portable.unit_faces > 10_000, "ids up to {last_id}");
        }
    }
}
