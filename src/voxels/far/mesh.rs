//! The mesh of one tile.

use std::ops::Range;

use nalgebra_glm::{Vec3, lerp, vec3};

use super::{Paint, Span, TILE_CELLS, TilePos};
use crate::voxels::block::KindId;
use crate::voxels::math::{Aabb, Face, WORLD_HEIGHT};

/// Horizontal positions in a mesh are counted in *quarters*, of which a cell is this many wide.
pub const QUARTERS: i32 = 4;
/// The width of a section, in cells. A *section* is the part of a tile that is culled as one.
pub const SECTION_CELLS: i32 = 16;
/// The width of an occluder, in cells. An *occluder* is a square of ground that hides what is
/// behind it.
pub const OCCLUDER_CELLS: i32 = 2;
/// The number of occluders along each edge of a section.
pub const OCCLUDERS_PER_EDGE: usize = (SECTION_CELLS / OCCLUDER_CELLS) as usize;
/// The number of points along each edge of a tile at which the foliage tint is sampled.
pub const TINT_SAMPLES: usize = 7;

const _: () = assert!(
    WORLD_HEIGHT <= u8::MAX as i32,
    "far quads and occluders keep their heights in bytes, as do the slopes that they are made from"
);

/// The light that reaches the lower and the upper edge of a quad, from 0 to [`Self::BRIGHTEST`].
#[derive(Clone, Copy)]
pub(super) struct Shade {
    pub foot: u8,
    pub head: u8,
}

impl Shade {
    pub const BRIGHTEST: u8 = 15;
    /// The shade of a surface under the open sky.
    pub const OPEN: Self = Self::even(Self::BRIGHTEST);

    pub const fn even(light: u8) -> Self {
        Self { foot: light, head: light }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FarQuad {
    /// The lowest corner of the quad's box. Its x and z are in quarters, and its y is in blocks.
    pub min: [u8; 3],
    /// The highest corner of the quad's box, in the same units.
    pub max: [u8; 3],
    /// The distance of each upper corner below `max`, with x varying fastest. These are all 0
    /// except in smooth tiles, whose ground is drawn as slopes.
    pub drops: [u8; 4],
    /// The [`Paint::top`] of the quad's span.
    pub top: KindId,
    /// The [`Paint::under`] of the quad's span.
    pub under: KindId,
    /// The share of `top`'s colour in the colour of the sides, out of 255. For the surface of a
    /// liquid, this field holds the liquid's depth in blocks instead.
    pub top_share: u8,
    /// The light at the quad's foot is in the low four bits, and the light at its head is in the
    /// high four.
    pub shade: u8,
}

impl FarQuad {
    /// Builds a quad of `span` that covers `heights`. It has no x or z yet.
    pub(super) fn new(span: &Span, heights: Range<u8>, shade: Shade) -> Self {
        Self {
            min: [0, heights.start, 0],
            max: [0, heights.end, 0],
            drops: [0; 4],
            top: span.paint.top,
            under: span.paint.under,
            top_share: u8::MAX,
            shade: (shade.head << 4) | shade.foot,
        }
    }

    /// Builds a horizontal quad of `span`. It has no x or z yet.
    pub(super) fn level(span: &Span, height: u8, shade: Shade) -> Self {
        Self::new(span, height..height, shade)
    }

    /// Returns this quad placed over the given cells.
    pub(super) fn over(mut self, xs: Range<i32>, zs: Range<i32>) -> Self {
        self.min[0] = to_quarters(xs.start);
        self.max[0] = to_quarters(xs.end);
        self.min[2] = to_quarters(zs.start);
        self.max[2] = to_quarters(zs.end);
        self
    }

    /// Returns this quad with its box squashed flat against one of that box's sides.
    pub(super) fn flattened_to(mut self, side: Face) -> Self {
        let axis = side.axis();
        if side.is_positive() {
            self.min[axis] = self.max[axis];
        } else {
            self.max[axis] = self.min[axis];
        }
        self
    }
}

pub(super) fn to_quarters(cells: i32) -> u8 {
    (cells * QUARTERS) as u8
}

/// Returns the share of a wall, out of 255, that shows the top kind of `paint`.
///
/// The wall stands for a flight of steps that climbs `rise` blocks over `run` blocks. There is room
/// for one step in each block of the run, and each step shows one block of the top kind.
pub(super) fn top_share_of_wall(paint: Paint, rise: i32, run: i32) -> u8 {
    let has_one_color = paint.top == paint.under || paint.is_liquid();
    if has_one_color || rise <= run { u8::MAX } else { (255 * run / rise) as u8 }
}

/// A square of ground that is solid from the bottom of the world up to `height`.
#[derive(Clone, Copy, Debug)]
pub struct Occluder {
    /// The x and z of the square's first cell in its tile.
    pub min: [i32; 2],
    /// The x and z just past the square's last cell.
    pub max: [i32; 2],
    pub height: u8,
}

/// Some quads of a mesh that point in one direction.
#[derive(Clone, Debug)]
pub struct FaceRange {
    pub face: Face,
    pub quads: Range<u32>,
}

/// One section of a tile. Each range lists indices of the mesh's quads, and runs from the highest
/// quad to the lowest.
#[derive(Debug, Default)]
pub struct FarSection {
    /// The bounds are in blocks from the tile's corner. They are `None` if there are no quads.
    pub bounds: Option<Aabb>,
    /// The faces of boxes, indexed by [`Face`].
    pub faces: [Range<u32>; 6],
    /// The *skirts*, indexed by [`Face`]. These walls at the edge of the tile close the gap to a
    /// neighbour of another level. A neighbour of the same level would hide them.
    pub skirts: [Range<u32>; 6],
    /// The ground of a smooth tile. It faces up, but it can also be seen from below.
    pub slopes: Range<u32>,
    /// The surfaces of liquids.
    pub liquid: Range<u32>,
    /// The height of each occluder, indexed by z and then by x.
    pub occluder_heights: [[u8; OCCLUDERS_PER_EDGE]; OCCLUDERS_PER_EDGE],
    /// The x and z of the section's first cell in its tile.
    pub first_cell: [i32; 2],
}

impl FarSection {
    /// Lists the section's occluders, with x varying fastest.
    pub fn occluder_squares(&self) -> impl Iterator<Item = Occluder> {
        let [first_x, first_z] = self.first_cell;
        (0..OCCLUDERS_PER_EDGE * OCCLUDERS_PER_EDGE).map(move |index| {
            let column = index % OCCLUDERS_PER_EDGE;
            let row = index / OCCLUDERS_PER_EDGE;
            let x = first_x + column as i32 * OCCLUDER_CELLS;
            let z = first_z + row as i32 * OCCLUDER_CELLS;
            Occluder {
                min: [x, z],
                max: [x + OCCLUDER_CELLS, z + OCCLUDER_CELLS],
                height: self.occluder_heights[row][column],
            }
        })
    }

    /// Returns whether any occluder rises above the bottom of the world.
    pub fn has_ground(&self) -> bool {
        self.occluder_heights.as_flattened().iter().any(|&height| height > 0)
    }

    /// Lists all the section's ranges except that of its liquids.
    pub fn solid_face_ranges(&self) -> impl Iterator<Item = FaceRange> {
        let faces = Face::ALL.into_iter().zip(self.faces.clone());
        let skirts = Face::ALL.into_iter().zip(self.skirts.clone());
        let slopes = FaceRange { face: Face::Top, quads: self.slopes.clone() };
        faces.chain(skirts).map(|(face, quads)| FaceRange { face, quads }).chain([slopes])
    }
}

#[derive(Debug)]
pub struct FarMesh {
    pub pos: TilePos,
    pub quads: Vec<FarQuad>,
    pub sections: Vec<FarSection>,
    /// The colours by which the biome multiplies grass and leaves, indexed by z and then by x.
    pub tints: [[[f32; 3]; TINT_SAMPLES]; TINT_SAMPLES],
}

impl FarMesh {
    /// Returns the factors that convert the coordinates of a tile's quads to blocks.
    pub fn scale_of(pos: TilePos) -> Vec3 {
        let quarter = pos.cell_size() as f32 / QUARTERS as f32;
        vec3(quarter, 1.0, quarter)
    }

    /// Returns the part of a section's range whose quads reach up to `height` or higher.
    pub fn quads_reaching(&self, range: &Range<u32>, height: f32) -> Range<u32> {
        let quads = &self.quads[range.start as usize..range.end as usize];
        let count = quads.partition_point(|quad| f32::from(quad.max[1]) >= height);
        range.start..range.start + count as u32
    }

    /// Returns the foliage tint at the middle of `quad`, by bilinear interpolation.
    pub fn tint_of(&self, quad: &FarQuad) -> Vec3 {
        // The position of the middle is measured in the gaps between samples.
        let middle_along = |axis: usize| {
            let quarters = (f32::from(quad.min[axis]) + f32::from(quad.max[axis])) / 2.0;
            quarters / (TILE_CELLS * QUARTERS) as f32 * (TINT_SAMPLES - 1) as f32
        };
        let middle_x = middle_along(0);
        let middle_z = middle_along(2);
        // The last sample has none after it to blend with, so these stop at the one before it.
        let x = (middle_x as usize).min(TINT_SAMPLES - 2);
        let z = (middle_z as usize).min(TINT_SAMPLES - 2);
        let along_row = |row: &[[f32; 3]; TINT_SAMPLES]| {
            lerp(&Vec3::from(row[x]), &Vec3::from(row[x + 1]), middle_x - x as f32)
        };
        lerp(&along_row(&self.tints[z]), &along_row(&self.tints[z + 1]), middle_z - z as f32)
    }
}
