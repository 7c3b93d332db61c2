//! Turns a tile's cells into quads: merged tops and bottoms, and a wall at each step.
//!
//! A step between coarse cells stands for many steps of one block. So it takes the colour and the
//! shade that those would have on average, and a hillside looks the same at every level.

use std::array::from_fn;
use std::ops::Range;

use nalgebra_glm::Vec3;

use super::mesh::{OCCLUDER_CELLS, SECTION_CELLS, TINT_NODES};
use super::{FarBox, FarCell, FarCells, FarMesh, FarQuad, FarSection, QUARTERS, Span, TILE_CELLS};
use crate::voxels::math::{Aabb, Face};
use crate::voxels::world::ColumnSource;

/// Shades, out of 15.
const OPEN: u8 = 15;
const UNDER_COVER: u8 = 5;
/// At the foot and the head of a wall that stands for single steps, and of a cliff.
const STEPS: [u8; 2] = [8, 12];
const CLIFF: [u8; 2] = [9, 14];

const WALLS: [Face; 4] = [Face::East, Face::West, Face::South, Face::North];
const SIDE: usize = SECTION_CELLS as usize;

pub fn mesh(cells: &FarCells, source: &dyn ColumnSource) -> FarMesh {
    let (pos, mut quads) = (cells.pos, Vec::new());
    let firsts = || (0..TILE_CELLS).step_by(SIDE);
    let firsts = firsts().flat_map(|z| firsts().map(move |x| [x, z]));
    let sections =
        firsts.map(|first| SectionMesher { cells, first, quads: &mut quads }.mesh()).collect();
    let node = |axis: usize, index| {
        pos.origin()[axis] + index as i32 * pos.size() / (TINT_NODES as i32 - 1)
    };
    let tints = from_fn(|z| from_fn(|x| source.foliage_tint(node(0, x), node(1, z))));
    // A copy, since shrinking would leave a hole in the heap behind each mesh.
    let mut mesh = FarMesh { pos, quads: quads.to_vec(), sections, tints };
    let scale = mesh.scale();
    for section in &mut mesh.sections {
        section.bounds = section.bounds.map(|Aabb { min, max }| Aabb {
            min: min.component_mul(&scale),
            max: max.component_mul(&scale),
        });
    }
    mesh
}

struct SectionMesher<'a> {
    cells: &'a FarCells,
    first: [i32; 2],
    quads: &'a mut Vec<FarQuad>,
}

impl SectionMesher<'_> {
    /// Its bounds are in the quads' own units.
    fn mesh(mut self) -> FarSection {
        let (start, size) = (self.quads.len(), self.cells.pos.cell_size());
        let is_own = |thin: &&FarBox| {
            thin.min.map(|at| at / size / SECTION_CELLS * SECTION_CELLS) == self.first
        };
        let boxes: Vec<_> = self.cells.boxes.iter().filter(is_own).collect();
        let faces = Face::ALL.map(|face| {
            self.range(|mesher| {
                match face {
                    Face::Top => mesher.add_tops(false),
                    Face::Bottom => mesher.add_bottoms(),
                    _ => mesher.add_walls(face, false),
                }
                mesher.quads.extend(boxes.iter().map(|thin| side_of_box(thin, face, size)));
            })
        });
        let skirts = Face::ALL.map(|face| match face {
            Face::Top | Face::Bottom => 0..0,
            _ => self.range(|mesher| mesher.add_walls(face, true)),
        });
        let liquid = self.range(|mesher| mesher.add_tops(true));
        let corners = self.quads[start..].iter().map(|quad| [quad.min, quad.max]);
        let corners = corners.reduce(|[min, max], [low, high]| {
            [from_fn(|axis| min[axis].min(low[axis])), from_fn(|axis| max[axis].max(high[axis]))]
        });
        let bounds = corners.map(|corners| corners.map(|corner| Vec3::from(corner.map(f32::from))));
        FarSection {
            bounds: bounds.map(|[min, max]| Aabb { min, max }),
            faces,
            skirts,
            liquid,
            occluders: from_fn(|z| from_fn(|x| self.solid_height([x, z]))),
            first_cell: self.first,
        }
    }

    fn range(&mut self, add: impl FnOnce(&mut Self)) -> Range<u32> {
        let start = self.quads.len() as u32;
        add(self);
        start..self.quads.len() as u32
    }

    fn solid_height(&self, square: [usize; 2]) -> u8 {
        let [x, z] = [0, 1].map(|axis| self.first[axis] + square[axis] as i32 * OCCLUDER_CELLS);
        let height = |index: i32| {
            let ground =
                self.cells.at(x + index % OCCLUDER_CELLS, z + index / OCCLUDER_CELLS).ground;
            if ground.bottom == 0 { ground.top } else { 0 }
        };
        (0..OCCLUDER_CELLS.pow(2)).map(height).min().unwrap_or(0)
    }

    fn add_tops(&mut self, of_liquids: bool) {
        let cells = self.cells;
        let top = |span: &Span, shade: u8| {
            let share = if of_liquids { span.paint.depth } else { u8::MAX };
            let under = if of_liquids { span.paint.under } else { span.paint.top };
            FarQuad { under, share, ..blank(span, [span.top; 2], [shade; 2]) }
        };
        let is_wanted = |span: &Span| !span.is_empty() && (span.paint.depth > 0) == of_liquids;
        self.add_level_faces(|x, z| {
            let FarCell { ground, above } = cells.at(x, z);
            let is_bare = above.is_empty() || above.bottom > ground.top;
            (is_wanted(ground) && is_bare)
                .then(|| top(ground, if of_liquids { OPEN } else { shade_of_ground(cells, x, z) }))
        });
        self.add_level_faces(|x, z| {
            Some(&cells.at(x, z).above).filter(|span| is_wanted(span)).map(|span| top(span, OPEN))
        });
    }

    fn add_bottoms(&mut self) {
        let cells = self.cells;
        let bottom = |span: &Span, floor: u8| {
            let quad = || FarQuad { share: 0, ..blank(span, [span.bottom; 2], [UNDER_COVER; 2]) };
            (!span.is_empty() && span.bottom > floor).then(quad)
        };
        self.add_level_faces(|x, z| bottom(&cells.at(x, z).ground, 0));
        self.add_level_faces(|x, z| bottom(&cells.at(x, z).above, cells.at(x, z).ground.top));
    }

    /// Merges equal faces into rectangles. `face_at` gives all of a cell's quad but its place.
    fn add_level_faces(&mut self, face_at: impl Fn(i32, i32) -> Option<FarQuad>) {
        let [first_x, first_z] = self.first;
        let mut faces: [[_; SIDE]; SIDE] =
            from_fn(|z| from_fn(|x| face_at(first_x + x as i32, first_z + z as i32)));
        for (x, z) in (0..SIDE).flat_map(|z| (0..SIDE).map(move |x| (x, z))) {
            let Some(mut quad) = faces[z][x] else { continue };
            let is_alike = |face: &Option<FarQuad>| *face == Some(quad);
            let xs = x..x + faces[z][x..].iter().take_while(|face| is_alike(face)).count();
            let rows = faces[z..].iter().take_while(|row| row[xs.clone()].iter().all(is_alike));
            let zs = z..z + rows.count();
            for row in &mut faces[zs.clone()] {
                row[xs.clone()].fill(None);
            }
            [quad.min[0], quad.max[0]] = [xs.start, xs.end].map(|x| quarters(first_x + x as i32));
            [quad.min[2], quad.max[2]] = [zs.start, zs.end].map(|z| quarters(first_z + z as i32));
            self.quads.push(quad);
        }
    }

    /// The parts of walls that the cell in front leaves bare; or for a skirt, the other parts.
    fn add_walls(&mut self, face: Face, is_skirt: bool) {
        let ([step_x, _, step_z], size) = (face.offset(), self.cells.pos.cell_size());
        let (out, along) = (face.axis(), 2 - face.axis());
        let edge = if face.is_positive() { TILE_CELLS - 1 } else { 0 };
        let run_of = |axis: usize| self.first[axis / 2]..self.first[axis / 2] + SECTION_CELLS;
        for line in run_of(out).filter(|&line| !is_skirt || line == edge) {
            // The quads that end at the last cell, and so may be stretched, are among these.
            let mut open = self.quads.len();
            for at in run_of(along) {
                let (x, z) = if out == 0 { (line, at) } else { (at, line) };
                let (cell, front) = (self.cells.at(x, z), self.cells.at(x + step_x, z + step_z));
                let mut next_open = self.quads.len();
                let mut add = |mut quad: FarQuad| {
                    quad.min[out] = quarters(line + i32::from(face.is_positive()));
                    quad.max[out] = quad.min[out];
                    (quad.min[along], quad.max[along]) = (quarters(at), quarters(at + 1));
                    match self.quads[open..].iter().position(|last| continues(last, &quad, along)) {
                        Some(index) => {
                            self.quads[open + index].max[along] = quad.max[along];
                            next_open = next_open.min(open + index);
                        }
                        None => self.quads.push(quad),
                    }
                };
                for span in [&cell.ground, &cell.above].into_iter().filter(|span| !span.is_empty())
                {
                    if !is_skirt {
                        bare_parts(span, front, |heights| add(wall(span, heights, size)));
                    } else if span.paint.depth == 0 {
                        // A liquid is level with its neighbour, so a skirt would only draw a line on it.
                        covered_parts(span, front)
                            .for_each(|heights| add(blank(span, heights, [STEPS[1]; 2])));
                    }
                }
                open = next_open;
            }
        }
    }
}

fn quarters(cell: i32) -> u8 {
    (cell * QUARTERS) as u8
}

/// A quad of `span` between two heights, with no place yet along x or z.
fn blank(span: &Span, [low, high]: [u8; 2], [foot, head]: [u8; 2]) -> FarQuad {
    let (top, under) = (span.paint.top, span.paint.under);
    FarQuad {
        min: [0, low, 0],
        max: [0, high, 0],
        top,
        under,
        share: u8::MAX,
        shade: head << 4 | foot,
    }
}

fn wall(span: &Span, heights @ [low, high]: [u8; 2], cell_size: i32) -> FarQuad {
    let rise = i32::from(span.top - low);
    // Across a cell there is room for only so many steps, each with one block of the top on its face.
    let share = if high < span.top { 0 } else { 255 * cell_size.min(rise) / rise };
    let share =
        if span.paint.top == span.paint.under || span.paint.depth > 0 { 255 } else { share };
    FarQuad {
        share: share as u8,
        ..blank(span, heights, if rise > 2 * cell_size { CLIFF } else { STEPS })
    }
}

fn continues(last: &FarQuad, next: &FarQuad, along: usize) -> bool {
    let mut moved = *last;
    (moved.min[along], moved.max[along]) = (last.max[along], next.max[along]);
    moved == *next
}

#[inline]
fn bare_parts(span: &Span, front: &FarCell, mut add: impl FnMut([u8; 2])) {
    let mut low = span.bottom;
    for [from, to] in covered_parts(span, front) {
        if low < from {
            add([low, from]);
        }
        low = to;
    }
    if low < span.top {
        add([low, span.top]);
    }
}

/// From the bottom up.
#[inline]
fn covered_parts(span: &Span, front: &FarCell) -> impl Iterator<Item = [u8; 2]> {
    let parts = [front.ground, front.above]
        .map(|cover| [cover.bottom.max(span.bottom), cover.top.min(span.top)]);
    parts.into_iter().filter(|[low, high]| low < high)
}

/// Each step up from here darkens one block's width of ground at its foot.
fn shade_of_ground(cells: &FarCells, x: i32, z: i32) -> u8 {
    let (cell, size) = (cells.at(x, z), cells.pos.cell_size());
    if !cell.above.is_empty() {
        return UNDER_COVER;
    }
    let rise = |face: Face| {
        let [step_x, _, step_z] = face.offset();
        i32::from(cells.at(x + step_x, z + step_z).ground.top.saturating_sub(cell.ground.top))
            .min(size)
    };
    // Few levels, so that more faces merge.
    let thirds = (3 * WALLS.map(rise).iter().sum::<i32>() + size / 2) / size;
    OPEN - 2 * thirds.min(3) as u8
}

/// It is at least a quarter of a cell wide, so that it never gets too thin to see.
fn side_of_box(thin: &FarBox, face: Face, cell_size: i32) -> FarQuad {
    let shade = match face {
        Face::Top => [OPEN; 2],
        Face::Bottom => [UNDER_COVER; 2],
        _ => CLIFF,
    };
    let mut quad = blank(&thin.span, [thin.span.bottom, thin.span.top], shade);
    for axis in 0..2 {
        let [min, max] = [thin.min, thin.max]
            .map(|at| ((at[axis] * QUARTERS + cell_size / 2) / cell_size) as u8);
        let cell = thin.min[axis] / cell_size;
        quad.min[2 * axis] = min.min(quarters(cell + 1) - 1);
        quad.max[2 * axis] = max.max(quad.min[2 * axis] + 1);
    }
    let axis = face.axis();
    if face.is_positive() {
        quad.min[axis] = quad.max[axis];
    } else {
        quad.max[axis] = quad.min[axis];
    }
    quad
}
