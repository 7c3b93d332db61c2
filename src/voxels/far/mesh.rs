//! The faces of one tile.

use std::ops::Range;

use nalgebra_glm::{Vec3, lerp, vec3};

use super::{Paint, Span, TILE_CELLS, TilePos};
use crate::voxels::block::KindId;
use crate::voxels::math::{Aabb, Face};

/// Level positions in a mesh are in this many parts to a cell.
pub const QUARTERS: i32 = 4;
/// Cells across a section, which is the unit that is culled.
pub const SECTION_CELLS: i32 = 16;
/// Cells across the squares of a section that hide what is behind them.
pub const OCCLUDER_CELLS: i32 = 2;
pub const OCCLUDERS: usize = (SECTION_CELLS / OCCLUDER_CELLS) as usize;
/// The tint is sampled at this many points along each edge of a tile.
pub const TINT_NODES: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarQuad {
    /// In quarters of a cell along x and z, and in blocks along y.
    pub min: [u8; 3],
    pub max: [u8; 3],
    /// How far below `max` its upper corners are, x varying fastest. Only smooth tiles have any.
    pub drops: [u8; 4],
    pub top: KindId,
    pub under: KindId,
    /// How much of the colour of its sides is `top`'s, out of 255. For a liquid's surface, the depth in blocks.
    pub share: u8,
    /// How much light reaches its foot, in the low four bits, and its head, in the high four.
    pub shade: u8,
}

impl FarQuad {
    /// Shades, out of 15.
    pub const OPEN: u8 = 15;

    /// Of `span` between two heights, with a shade at each, and no place yet along x or z.
    pub(super) fn of(span: &Span, [low, high]: [u8; 2], [foot, head]: [u8; 2]) -> Self {
        let (min, max, Paint { top, under, .. }) = ([0, low, 0], [0, high, 0], span.paint);
        Self { min, max, drops: [0; 4], top, under, share: u8::MAX, shade: head << 4 | foot }
    }

    /// Over the cells from `min` to just before `max`.
    pub(super) fn over(mut self, min: [i32; 2], max: [i32; 2]) -> Self {
        [self.min[0], self.min[2]] = min.map(quarters);
        [self.max[0], self.max[2]] = max.map(quarters);
        self
    }
}

pub(super) fn quarters(cell: i32) -> u8 {
    (cell * QUARTERS) as u8
}

/// Across a cell there is room for only so many steps, each with one block of the top on its face.
/// This is their share of a rise, out of 255.
pub(super) fn share_of_top(paint: Paint, rise: i32, cell_size: i32) -> u8 {
    let is_plain = paint.top == paint.under || paint.depth > 0;
    if is_plain || rise <= cell_size { u8::MAX } else { (255 * cell_size / rise) as u8 }
}

#[derive(Debug, Default)]
pub struct FarSection {
    /// In blocks from the tile's corner. `None` if it has no quads.
    pub bounds: Option<Aabb>,
    /// Ranges of the mesh's quads, by `Face`. Each range runs from the highest quad to the lowest.
    pub faces: [Range<u32>; 6],
    /// Walls at the tile's edge that only a neighbour of the same level would hide, by `Face`.
    pub skirts: [Range<u32>; 6],
    /// The ground of a smooth tile. It faces up, but may be seen from below.
    pub slopes: Range<u32>,
    /// The surfaces of liquids.
    pub liquid: Range<u32>,
    /// By z and x, the height up to which each square is solid.
    pub occluders: [[u8; OCCLUDERS]; OCCLUDERS],
    /// Its lowest cell, along x and z.
    pub first_cell: [i32; 2],
}

impl FarSection {
    /// Each square's corners, in cells, and its height.
    pub fn occluders(&self) -> impl Iterator<Item = ([[i32; 2]; 2], u8)> {
        (0..OCCLUDERS * OCCLUDERS).map(|index| {
            let square = [index % OCCLUDERS, index / OCCLUDERS];
            let min =
                [0, 1].map(|axis| self.first_cell[axis] + square[axis] as i32 * OCCLUDER_CELLS);
            ([min, min.map(|at| at + OCCLUDER_CELLS)], self.occluders[square[1]][square[0]])
        })
    }

    pub fn has_ground(&self) -> bool {
        self.occluders.as_flattened().iter().any(|&height| height > 0)
    }

    /// Every range but the liquid's, with the way that it faces.
    pub fn solid_ranges(&self) -> impl Iterator<Item = (Face, Range<u32>)> {
        [&self.faces, &self.skirts]
            .into_iter()
            .flat_map(|ranges| Face::ALL.into_iter().zip(ranges.clone()))
            .chain([(Face::Top, self.slopes.clone())])
    }
}

#[derive(Debug)]
pub struct FarMesh {
    pub pos: TilePos,
    pub quads: Vec<FarQuad>,
    pub sections: Vec<FarSection>,
    /// What the biome multiplies grass and leaves by, by z and x.
    pub tints: [[[f32; 3]; TINT_NODES]; TINT_NODES],
}

impl FarMesh {
    /// From positions in a quad to blocks.
    pub fn scale_of(pos: TilePos) -> Vec3 {
        let quarter = pos.cell_size() as f32 / QUARTERS as f32;
        vec3(quarter, 1.0, quarter)
    }

    /// The part of one of its ranges that reaches up to `height`.
    pub fn reaching(&self, range: &Range<u32>, height: f32) -> Range<u32> {
        let quads = &self.quads[range.start as usize..range.end as usize];
        range.start
            ..range.start + quads.partition_point(|quad| f32::from(quad.max[1]) >= height) as u32
    }

    /// At the middle of `quad`.
    pub fn tint_of(&self, quad: &FarQuad) -> Vec3 {
        let [(x, along_x), (z, along_z)] = [0, 2].map(|axis| {
            let middle = (f32::from(quad.min[axis]) + f32::from(quad.max[axis])) / 2.0;
            let at = middle / (TILE_CELLS * QUARTERS) as f32 * (TINT_NODES - 1) as f32;
            let node = (at as usize).min(TINT_NODES - 2);
            (node, at - node as f32)
        });
        let row =
            |z: usize| lerp(&Vec3::from(self.tints[z][x]), &self.tints[z][x + 1].into(), along_x);
        lerp(&row(z), &row(z + 1), along_z)
    }
}
