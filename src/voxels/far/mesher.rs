//! The mesher for far terrain. It turns a tile's cells into quads, one section at a time, and
//! merges neighbouring quads that are alike.

use std::array::from_fn;
use std::cmp::Reverse;
use std::ops::Range;

use nalgebra_glm::Vec3;

use super::boxes::{self, Layer};
use super::mesh::{OCCLUDER_CELLS, OCCLUDERS_PER_EDGE, SECTION_CELLS, TINT_SAMPLES, to_quarters};
use super::slopes::Slopes;
use super::{FarBox, FarCell, FarCells, FarMesh, FarQuad, FarSection, TILE_CELLS, TilePos};
use crate::voxels::math::{Aabb, Face};
use crate::voxels::world::ColumnSource;

const SECTION_WIDTH: usize = SECTION_CELLS as usize;
const X_AXIS: usize = 0;
const Y_AXIS: usize = 1;
const Z_AXIS: usize = 2;

/// Meshes a tile. `source` supplies only the foliage tint.
pub fn mesh(cells: &FarCells, source: &dyn ColumnSource) -> FarMesh {
    let pos = cells.pos;
    let slopes = if pos.is_blocky() { None } else { Some(Slopes::new(cells)) };
    let floating_cells = slopes.as_ref().and_then(Slopes::floating_cells);
    let blocky_cells = if pos.is_blocky() { Some(cells) } else { floating_cells.as_ref() };

    let mut quads = Vec::new();
    let mut sections = Vec::new();
    for z in (0..TILE_CELLS).step_by(SECTION_WIDTH) {
        for x in (0..TILE_CELLS).step_by(SECTION_WIDTH) {
            let mesher = SectionMesher {
                cells,
                blocky_cells,
                slopes: slopes.as_ref(),
                first_cell: [x, z],
                quads: &mut quads,
            };
            sections.push(mesher.mesh());
        }
    }
    // The quads are copied, because shrinking in place would leave a hole in the heap behind every
    // mesh.
    FarMesh { pos, quads: quads.to_vec(), sections, tints: sample_tints(pos, source) }
}

fn sample_tints(
    pos: TilePos,
    source: &dyn ColumnSource,
) -> [[[f32; 3]; TINT_SAMPLES]; TINT_SAMPLES] {
    let [origin_x, origin_z] = pos.origin();
    let offset = |sample: usize| sample as i32 * pos.size() / (TINT_SAMPLES as i32 - 1);
    let tint_at = |x, z| source.foliage_tint(origin_x + offset(x), origin_z + offset(z));
    from_fn(|z| from_fn(|x| tint_at(x, z)))
}

struct SectionMesher<'a> {
    cells: &'a FarCells,
    /// The spans that are drawn as boxes. In a smooth tile, these are only the spans that float.
    blocky_cells: Option<&'a FarCells>,
    /// The ground of a smooth tile.
    slopes: Option<&'a Slopes<'a>>,
    /// The x and z of the section's first cell.
    first_cell: [i32; 2],
    /// The quads of the whole tile, to which this section's quads are added.
    quads: &'a mut Vec<FarQuad>,
}

impl SectionMesher<'_> {
    fn mesh(mut self) -> FarSection {
        let first_quad = self.quads.len();
        let thin_boxes: Vec<_> =
            self.cells.boxes.iter().filter(|thin_box| self.owns_box(thin_box)).collect();
        let faces = Face::ALL.map(|face| self.add_faces(face, &thin_boxes));
        let skirts = Face::ALL.map(|face| self.add_skirts(face));
        let slopes = self.add_slopes();
        let liquid = self.add_liquids();
        FarSection {
            bounds: self.bounds_of(&self.quads[first_quad..]),
            faces,
            skirts,
            slopes,
            liquid,
            occluder_heights: self.occluder_heights(),
            first_cell: self.first_cell,
        }
    }

    /// Returns whether a thin box starts in this section.
    fn owns_box(&self, thin_box: &FarBox) -> bool {
        let section_size = self.cells.pos.cell_size() * SECTION_CELLS;
        let section_start = thin_box.min.map(|blocks| blocks / section_size * SECTION_CELLS);
        section_start == self.first_cell
    }

    /// Adds the faces of boxes that point in the direction `face`, and returns their range.
    fn add_faces(&mut self, face: Face, thin_boxes: &[&FarBox]) -> Range<u32> {
        let start = self.quads.len();
        if let Some(cells) = self.blocky_cells {
            self.add_cell_faces(cells, face);
        }
        let cell_size = self.cells.pos.cell_size();
        for thin_box in thin_boxes {
            self.quads.push(boxes::side_of_box(thin_box, face, cell_size));
        }
        self.finish_range(start)
    }

    fn add_cell_faces(&mut self, cells: &FarCells, face: Face) {
        match face {
            Face::Top => {
                for layer in Layer::ALL {
                    self.add_rectangles(|x, z| boxes::solid_top(cells, x, z, layer));
                }
            }
            Face::Bottom => {
                for layer in Layer::ALL {
                    self.add_rectangles(|x, z| boxes::underside(cells.at(x, z), layer));
                }
            }
            _ => {
                let cell_size = cells.pos.cell_size();
                for line in self.cells_along(face.axis()) {
                    self.add_walls(cells, face, line, |cell, front, add| {
                        boxes::walls(cell, front, cell_size, add)
                    });
                }
            }
        }
    }

    /// Adds the skirts on one side of the tile, if this section is there, and returns their range.
    fn add_skirts(&mut self, face: Face) -> Range<u32> {
        let start = self.quads.len();
        let edge = if face.is_positive() { TILE_CELLS - 1 } else { 0 };
        if face.axis() != Y_AXIS && self.cells_along(face.axis()).contains(&edge) {
            if let Some(cells) = self.blocky_cells {
                self.add_walls(cells, face, edge, |cell, front, add| {
                    boxes::skirts(cell, front, add)
                });
            }
            if let Some(slopes) = self.slopes {
                for step in self.cells_along(axis_along_wall(face)) {
                    let [x, z] = cell_on_line(face, edge, step);
                    self.quads.extend(slopes.skirt(x, z, face));
                }
            }
        }
        self.finish_range(start)
    }

    fn add_slopes(&mut self) -> Range<u32> {
        let start = self.quads.len();
        if let Some(slopes) = self.slopes {
            self.add_rectangles(|x, z| slopes.slope(x, z));
        }
        self.finish_range(start)
    }

    fn add_liquids(&mut self) -> Range<u32> {
        let start = self.quads.len();
        if let Some(slopes) = self.slopes {
            self.add_rectangles(|x, z| slopes.level_sea(x, z).map(boxes::liquid_surface));
        }
        if let Some(cells) = self.blocky_cells {
            for layer in Layer::ALL {
                self.add_rectangles(|x, z| boxes::liquid_top(cells.at(x, z), layer));
            }
        }
        self.finish_range(start)
    }

    /// Sorts the quads from `start` on with the highest first, and returns their range.
    fn finish_range(&mut self, start: usize) -> Range<u32> {
        self.quads[start..].sort_unstable_by_key(|quad| Reverse(quad.max[Y_AXIS]));
        start as u32..self.quads.len() as u32
    }

    /// Adds a quad for each cell for which `quad_at` returns one, and greedily merges equal
    /// horizontal quads into rectangles.
    fn add_rectangles(&mut self, quad_at: impl Fn(i32, i32) -> Option<FarQuad>) {
        let [first_x, first_z] = self.first_cell;
        let mut unmerged = [[None; SECTION_WIDTH]; SECTION_WIDTH];
        for (z, row) in (first_z..).zip(&mut unmerged) {
            for (x, quad) in (first_x..).zip(row) {
                *quad = quad_at(x, z);
            }
        }
        for z in 0..SECTION_WIDTH {
            for x in 0..SECTION_WIDTH {
                let Some(quad) = unmerged[z][x] else { continue };
                let is_level = quad.drops == [0; 4];
                let can_merge = |other: &Option<FarQuad>| is_level && *other == Some(quad);
                let mut end_x = x + 1;
                while end_x < SECTION_WIDTH && can_merge(&unmerged[z][end_x]) {
                    end_x += 1;
                }
                let mut end_z = z + 1;
                while end_z < SECTION_WIDTH && unmerged[end_z][x..end_x].iter().all(can_merge) {
                    end_z += 1;
                }
                for row in &mut unmerged[z..end_z] {
                    row[x..end_x].fill(None);
                }
                let xs = first_x + x as i32..first_x + end_x as i32;
                let zs = first_z + z as i32..first_z + end_z as i32;
                self.quads.push(quad.over(xs, zs));
            }
        }
    }

    /// Adds the walls of one line of cells, and merges equal walls along the line.
    ///
    /// `line` is the cells' coordinate along the axis of `face`. `walls_of` is given a cell, the
    /// cell in front of it, and a function to call with each wall.
    fn add_walls(
        &mut self,
        cells: &FarCells,
        face: Face,
        line: i32,
        walls_of: impl Fn(&FarCell, &FarCell, &mut dyn FnMut(FarQuad)),
    ) {
        let [front_x, _, front_z] = face.offset();
        let along = axis_along_wall(face);
        // A wall that points along its axis stands at the far side of its cell.
        let plane = to_quarters(line + i32::from(face.is_positive()));
        // A quad is *open* if it ends at the previous cell, so that it can still be extended. No
        // open quad comes before this index.
        let mut first_open = self.quads.len();
        for step in self.cells_along(along) {
            let [x, z] = cell_on_line(face, line, step);
            let mut next_first_open = self.quads.len();
            let mut add_wall = |mut wall: FarQuad| {
                wall.min[face.axis()] = plane;
                wall.max[face.axis()] = plane;
                wall.min[along] = to_quarters(step);
                wall.max[along] = to_quarters(step + 1);
                let mut open = first_open..self.quads.len();
                match open.find(|&index| continues(&self.quads[index], &wall, along)) {
                    Some(index) => {
                        self.quads[index].max[along] = wall.max[along];
                        next_first_open = next_first_open.min(index);
                    }
                    None => self.quads.push(wall),
                }
            };
            walls_of(cells.at(x, z), cells.at(x + front_x, z + front_z), &mut add_wall);
            first_open = next_first_open;
        }
    }

    /// Returns the box around some quads, in blocks from the tile's corner.
    fn bounds_of(&self, quads: &[FarQuad]) -> Option<Aabb> {
        let first = quads.first()?;
        let mut min = first.min;
        let mut max = first.max;
        for quad in quads {
            min = from_fn(|axis| min[axis].min(quad.min[axis]));
            max = from_fn(|axis| max[axis].max(quad.max[axis]));
        }
        let scale = FarMesh::scale_of(self.cells.pos);
        let to_blocks = |corner: [u8; 3]| Vec3::from(corner.map(f32::from)).component_mul(&scale);
        Some(Aabb { min: to_blocks(min), max: to_blocks(max) })
    }

    fn occluder_heights(&self) -> [[u8; OCCLUDERS_PER_EDGE]; OCCLUDERS_PER_EDGE] {
        let [first_x, first_z] = self.first_cell;
        let offset = |index: usize| index as i32 * OCCLUDER_CELLS;
        let height_at = |x, z| self.occluder_height(first_x + offset(x), first_z + offset(z));
        from_fn(|z| from_fn(|x| height_at(x, z)))
    }

    /// Returns the height up to which the occluder that starts at the given cell is solid.
    fn occluder_height(&self, first_x: i32, first_z: i32) -> u8 {
        // The heights of slopes belong to the corners of cells, of which each row has one more.
        let samples = if self.slopes.is_some() { OCCLUDER_CELLS + 1 } else { OCCLUDER_CELLS };
        let mut lowest = u8::MAX;
        for z in first_z..first_z + samples {
            for x in first_x..first_x + samples {
                let height = match self.slopes {
                    Some(slopes) => slopes.corner_height(x, z),
                    None => self.cells.at(x, z).ground.grounded_height(),
                };
                lowest = lowest.min(height);
            }
        }
        lowest
    }

    /// Returns the section's cells along x or z.
    fn cells_along(&self, axis: usize) -> Range<i32> {
        let [first_x, first_z] = self.first_cell;
        let first = if axis == X_AXIS { first_x } else { first_z };
        first..first + SECTION_CELLS
    }
}

/// Returns the horizontal axis that runs along a wall that points in the direction `face`.
fn axis_along_wall(face: Face) -> usize {
    if face.axis() == X_AXIS { Z_AXIS } else { X_AXIS }
}

/// Returns the x and z of the cell that is at `line` along the axis of `face`, and at `step` along
/// the other horizontal axis.
fn cell_on_line(face: Face, line: i32, step: i32) -> [i32; 2] {
    if face.axis() == X_AXIS { [line, step] } else { [step, line] }
}

/// Returns whether `next` starts where `quad` ends along `axis`, and is otherwise equal to it.
fn continues(quad: &FarQuad, next: &FarQuad, axis: usize) -> bool {
    let mut continuation = *quad;
    continuation.min[axis] = quad.max[axis];
    continuation.max[axis] = next.max[axis];
    continuation == *next
}
