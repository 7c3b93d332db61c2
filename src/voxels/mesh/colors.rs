//! Merges the faces of a chunk whose blocks have colours of their own.
//!
//! A merge key has no room for a colour. So each colour's faces are merged on their own, and a
//! chunk with no colours pays nothing.

use super::emit::Groups;
use super::faces::Faces;
use super::merge::merge;
use super::merge_key::{self, MergeKey};
use super::plane::{self, Place};
use crate::voxels::block::BlockColor;
use crate::voxels::math::{Face, LocalPos};
use crate::voxels::world::BlockGrid;

/// Scratch memory: each face's colour, place, light and key.
#[derive(Default)]
pub(super) struct ColoredFaces(Vec<(BlockColor, Place, u32, MergeKey)>);

impl ColoredFaces {
    /// Adds the shaded `faces` of `grid` to `groups`, in order of colour.
    pub fn merge_into(
        &mut self,
        groups: &mut Groups,
        face: Face,
        faces: &mut Faces,
        grid: &BlockGrid,
    ) {
        self.0.clear();
        self.0.extend((0..faces.count).map(|index| {
            let (place, key) = (faces.places[index], faces.keys[index]);
            (color_of(grid, face, place, key), place, faces.lights[index], key)
        }));
        // Stable, since merging needs the faces in the order of their rows.
        self.0.sort_by_key(|&(color, ..)| color);
        for alike in self.0.chunk_by(|a, b| a.0 == b.0) {
            faces.count = alike.len();
            for (index, &(_, place, light, key)) in alike.iter().enumerate() {
                (faces.places[index], faces.lights[index], faces.keys[index]) = (place, light, key);
            }
            groups.add(face, merge(faces));
            groups.color_latest(alike[0].0);
        }
    }
}

fn color_of(grid: &BlockGrid, face: Face, place: Place, key: MergeKey) -> BlockColor {
    let mut at = [0; 3];
    for (axis, coordinate) in plane::axes(face).into_iter().zip(plane::coordinates(place)) {
        at[axis] = coordinate as usize;
    }
    let color = grid.get(LocalPos::new(at[0], at[1], at[2])).color;
    match color.rgba() {
        // Some shaders discard a faint texel, which would leave a hole in a solid block.
        Some([rgb @ .., _]) if !merge_key::is_blended(key) => BlockColor::new(rgb, u8::MAX),
        _ => color,
    }
}

#[cfg(test)]
mod tests {
    use rustc_hash::FxHashSet;

    use crate::voxels::block::{Block, BlockColor};
    use crate::voxels::math::{BlockPos, ChunkPos};
    use crate::voxels::stream::ColumnBuilder;
    use crate::voxels::world::ChunkMap;

    #[test]
    fn every_face_has_its_own_blocks_color_and_faces_of_one_color_merge() {
        let block_at = |BlockPos { x, y, z }| {
            let mut random = fastrand::Rng::with_seed((x / 4 + y / 3 * 50 + z / 5 * 2500) as u64);
            let kind = [Block::AIR, Block::STONE, Block::STONE, Block::GLASS][random.usize(..4)];
            let opacity = if kind == Block::GLASS { 90 } else { u8::MAX };
            let is_colored = kind != Block::AIR && random.u8(..4) > 0;
            let color = BlockColor::new([random.u8(..3), 0, 0], opacity);
            if is_colored { Block { color, ..kind } } else { kind }
        };
        let mesh_of = |world: &ChunkMap| {
            let mut builder = ColumnBuilder::new(world.registry().clone());
            builder.finished_chunk(ChunkPos::new(0, 1, 0), world).mesh
        };
        let mesh = mesh_of(&ChunkMap::around_origin(block_at));
        let mut covered = FxHashSet::default();
        for (quad, &color) in mesh.unpacked().iter().zip(&mesh.colors) {
            let (face, [a, b]) = (quad[0].face(), [0, 2].map(|corner| quad[corner].position()));
            let [xs, ys, zs] = [0, 1, 2].map(|axis| {
                let back = i32::from(axis == face.axis() && face.is_positive());
                let low = i32::from(a[axis].min(b[axis])) - back;
                low..low + i32::from(a[axis].abs_diff(b[axis]).max(1))
            });
            for x in xs {
                for (y, z) in ys.clone().flat_map(|y| zs.clone().map(move |z| (y, z))) {
                    assert_eq!(block_at(BlockPos::new(x, y + 48, z)).color, color);
                    assert!(covered.insert((x, y, z, face as u8)));
                }
            }
        }
        let plain = mesh_of(&ChunkMap::around_origin(|pos| Block::new(block_at(pos).kind)));
        assert!(plain.colors.is_empty());
        assert_eq!(covered.len(), plain.unit_faces);
        assert!(mesh.quads.len() < mesh.unit_faces * 9 / 10);
    }
}
