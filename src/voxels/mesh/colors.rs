//! The merging of faces in a chunk whose blocks have colours of their own.
//!
//! A merge key has no room for a colour. So the faces of each colour are merged separately, and a
//! chunk that has no colours pays nothing for the feature.

use super::emit::QuadSorter;
use super::faces::Faces;
use super::merge::merge;
use super::merge_key::{self, MergeKey};
use super::plane::{self, FacePos};
use crate::voxels::block::BlockColor;
use crate::voxels::math::{Face, LocalPos};
use crate::voxels::world::BlockGrid;

struct ColoredFace {
    color: BlockColor,
    position: FacePos,
    light: u32,
    key: MergeKey,
}

/// The scratch memory for sorting faces by colour.
#[derive(Default)]
pub(super) struct ColorMerger {
    sorted_faces: Vec<ColoredFace>,
}

impl ColorMerger {
    /// Merges the shaded `faces` of the chunk `grid`, and adds the quads to `sorter` in ascending
    /// order of colour. All the faces point in the direction `face`.
    pub fn merge_into(
        &mut self,
        sorter: &mut QuadSorter,
        face: Face,
        faces: &mut Faces,
        grid: &BlockGrid,
    ) {
        self.sorted_faces.clear();
        self.sorted_faces.extend((0..faces.count).map(|index| {
            let position = faces.positions[index];
            let key = faces.keys[index];
            let color = color_of(grid, face, position, key);
            ColoredFace { color, position, light: faces.lights[index], key }
        }));
        // The sort must be stable, because merging needs the faces in the order of their rows.
        self.sorted_faces.sort_by_key(|colored| colored.color);

        for same_color in self.sorted_faces.chunk_by(|first, next| first.color == next.color) {
            faces.count = same_color.len();
            for (index, colored) in same_color.iter().enumerate() {
                faces.positions[index] = colored.position;
                faces.lights[index] = colored.light;
                faces.keys[index] = colored.key;
            }
            sorter.add(face, merge(faces));
            sorter.color_new_quads(same_color[0].color);
        }
    }
}

fn color_of(grid: &BlockGrid, face: Face, position: FacePos, key: MergeKey) -> BlockColor {
    let [x, y, z] = plane::to_xyz(face, plane::coordinates(position));
    let color = grid.get(LocalPos::new(x as usize, y as usize, z as usize)).color;
    match color.rgba() {
        // A solid block is made fully opaque, since some shaders would discard a faint texel.
        Some([red, green, blue, _]) if !merge_key::is_blended(key) => {
            BlockColor::new([red, green, blue], u8::MAX)
        }
        _ => color,
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use crate::voxels::block::{Block, BlockColor};
    use crate::voxels::math::{BlockPos, ChunkPos};
    use crate::voxels::mesh::{PackedMesh, Quad};
    use crate::voxels::stream::ColumnBuilder;
    use crate::voxels::test_support::{positions_between, rng_for_cell};
    use crate::voxels::world::ChunkMap;

    const CHUNK: ChunkPos = ChunkPos::new(0, 1, 0);

    /// Returns lumps of stone and glass, most of which have one of three colours.
    fn block_at(BlockPos { x, y, z }: BlockPos) -> Block {
        let mut rng = rng_for_cell([x / 4, y / 3, z / 5]);
        let block = [Block::AIR, Block::STONE, Block::STONE, Block::GLASS][rng.usize(..4)];
        let opacity = if block == Block::GLASS { 90 } else { u8::MAX };
        let is_colored = block != Block::AIR && rng.u8(..4) > 0;
        let color = BlockColor::new([rng.u8(..3), 0, 0], opacity);
        if is_colored { Block { color, ..block } } else { block }
    }

    fn mesh_of(block_at: impl Fn(BlockPos) -> Block) -> PackedMesh {
        let world = ChunkMap::around_origin(block_at);
        ColumnBuilder::new(world.registry().clone()).build_chunk(CHUNK, &world).mesh
    }

    /// Lists the cells whose faces a quad covers.
    fn cells_behind(quad: &Quad) -> Vec<[i32; 3]> {
        let corners = quad.map(|vertex| vertex.position().map(i32::from));
        let mut first = corners.into_iter().min().unwrap();
        let mut last = corners.into_iter().max().unwrap().map(|coordinate| coordinate - 1);
        // A quad is flat along its normal, so exactly one layer of cells lies behind it.
        let face = quad[0].face();
        if face.is_positive() {
            first[face.axis()] -= 1;
        } else {
            last[face.axis()] += 1;
        }
        positions_between(first, last)
    }

    #[test]
    fn every_face_has_its_own_blocks_color_and_faces_of_one_color_merge() {
        let mesh = mesh_of(block_at);
        let mut covered = FxHashSet::default();
        for (quad, &color) in mesh.unpacked().iter().zip(&mesh.colors) {
            for cell in cells_behind(quad) {
                assert_eq!(block_at(CHUNK.origin().offset(cell)).color, color);
                assert!(covered.insert((cell, quad[0].face())));
            }
        }
        let uncolored = mesh_of(|pos| Block::new(block_at(pos).kind));
        assert!(uncolored.colors.is_empty());
        assert_eq!(covered.len(), uncolored.unit_faces);
        // Merging must have removed more than a tenth of the faces.
        assert!(mesh.quads.len() < mesh.unit_faces * 9 / 10);
    }
}
