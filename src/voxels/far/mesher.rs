//! Turns a tile's cells into quads, a section at a time, and merges those that are alike.

use std::array::from_fn;
use std::cmp::Reverse;
use std::ops::Range;

use nalgebra_glm::Vec3;

use super::mesh::{OCCLUDER_CELLS, SECTION_CELLS, TINT_NODES, quarters};
use super::slopes::Slopes;
use super::{FarBox, FarCell, FarCells, FarMesh, FarQuad, FarSection, TILE_CELLS, boxes};
use crate::voxels::math::{Aabb, Face};
use crate::voxels::world::ColumnSource;

const SIDE: usize = SECTION_CELLS as usize;

pub fn mesh(cells: &FarCells, source: &dyn ColumnSource) -> FarMesh {
    let (pos, mut quads) = (cells.pos, Vec::new());
    let slopes = (!pos.is_blocky()).then(|| Slopes::new(cells));
    let rest = slopes.as_ref().and_then(Slopes::rest);
    let (slopes, blocky) =
        (slopes.as_ref(), if pos.is_blocky() { Some(cells) } else { rest.as_ref() });
    let firsts = || (0..TILE_CELLS).step_by(SIDE);
    let firsts = firsts().flat_map(|z| firsts().map(move |x| [x, z]));
    let sections = firsts
        .map(|first| SectionMesher { cells, blocky, slopes, first, quads: &mut quads }.mesh())
        .collect();
    let node = |axis: usize, index| {
        pos.origin()[axis] + index as i32 * pos.size() / (TINT_NODES as i32 - 1)
    };
    let tints = from_fn(|z| from_fn(|x| source.foliage_tint(node(0, x), node(1, z))));
    // A copy, since shrinking would leave a hole in the heap behind each mesh.
    FarMesh { pos, quads: quads.to_vec(), sections, tints }
}

struct SectionMesher<'a> {
    cells: &'a FarCells,
    /// What of them is drawn as boxes, and what as slopes.
    blocky: Option<&'a FarCells>,
    slopes: Option<&'a Slopes<'a>>,
    first: [i32; 2],
    quads: &'a mut Vec<FarQuad>,
}

impl SectionMesher<'_> {
    fn mesh(mut self) -> FarSection {
        let (start, size) = (self.quads.len(), self.cells.pos.cell_size());
        let is_own = |thin: &&FarBox| {
            thin.min.map(|at| at / size / SECTION_CELLS * SECTION_CELLS) == self.first
        };
        let thin: Vec<_> = self.cells.boxes.iter().filter(is_own).collect();
        let faces = Face::ALL.map(|face| {
            self.range(|mesher| {
                mesher.add_faces(face);
                mesher.quads.extend(thin.iter().map(|thin| boxes::side_of_box(thin, face, size)));
            })
        });
        FarSection {
            faces,
            skirts: Face::ALL.map(|face| self.range(|mesher| mesher.add_skirts(face))),
            slopes: self.range(|mesher| {
                if let Some(slopes) = mesher.slopes {
                    mesher.add_rectangles(|x, z| slopes.slope(x, z));
                }
            }),
            liquid: self.range(Self::add_liquids),
            bounds: self.bounds_from(start),
            occluders: from_fn(|z| from_fn(|x| self.solid_height([x, z]))),
            first_cell: self.first,
        }
    }

    fn range(&mut self, add: impl FnOnce(&mut Self)) -> Range<u32> {
        let start = self.quads.len() as u32;
        add(self);
        self.quads[start as usize..].sort_unstable_by_key(|quad| Reverse(quad.max[1]));
        start..self.quads.len() as u32
    }

    fn bounds_from(&self, start: usize) -> Option<Aabb> {
        let corners = self.quads[start..].iter().map(|quad| [quad.min, quad.max]);
        let corners = corners.reduce(|[min, max], [low, high]| {
            [from_fn(|axis| min[axis].min(low[axis])), from_fn(|axis| max[axis].max(high[axis]))]
        })?;
        let scale = FarMesh::scale_of(self.cells.pos);
        let [min, max] =
            corners.map(|corner| Vec3::from(corner.map(f32::from)).component_mul(&scale));
        Some(Aabb { min, max })
    }

    fn solid_height(&self, square: [usize; 2]) -> u8 {
        let [x, z] = [0, 1].map(|axis| self.first[axis] + square[axis] as i32 * OCCLUDER_CELLS);
        let across = OCCLUDER_CELLS + i32::from(self.slopes.is_some());
        let height = |(x, z)| match (self.slopes, self.cells.at(x, z).ground) {
            (Some(slopes), _) => slopes.height(x, z),
            (None, ground) => ground.top * u8::from(ground.is_grounded()),
        };
        (z..z + across)
            .flat_map(|z| (x..x + across).map(move |x| (x, z)))
            .map(height)
            .min()
            .unwrap_or(0)
    }

    fn add_faces(&mut self, face: Face) {
        let Some(cells) = self.blocky else { return };
        for layer in 0..2 {
            match face {
                Face::Top => self.add_rectangles(|x, z| boxes::top(cells, [x, z], layer)),
                Face::Bottom => self.add_rectangles(|x, z| boxes::bottom(cells.at(x, z), layer)),
                _ => {}
            }
        }
        for line in self.cells_along(face.axis()).filter(|_| face.axis() != 1) {
            self.add_strip(cells, face, line, |cell, front, add| {
                boxes::walls(cell, front, cells.pos.cell_size(), add)
            });
        }
    }

    fn add_skirts(&mut self, face: Face) {
        let (out, edge) = (face.axis(), if face.is_positive() { TILE_CELLS - 1 } else { 0 });
        if out == 1 || !self.cells_along(out).contains(&edge) {
            return;
        }
        if let Some(cells) = self.blocky {
            self.add_strip(cells, face, edge, |cell, front, add| boxes::skirts(cell, front, add));
        }
        if let Some(slopes) = self.slopes {
            let cells =
                self.cells_along(2 - out).map(|at| if out == 0 { (edge, at) } else { (at, edge) });
            self.quads.extend(cells.filter_map(|(x, z)| slopes.skirt(x, z, face)));
        }
    }

    fn add_liquids(&mut self) {
        if let Some(slopes) = self.slopes {
            self.add_rectangles(|x, z| slopes.sea(x, z).map(boxes::surface));
        }
        let Some(cells) = self.blocky else { return };
        for layer in 0..2 {
            self.add_rectangles(|x, z| {
                boxes::bare_top(cells.at(x, z), layer)
                    .filter(|span| span.paint.depth > 0)
                    .map(boxes::surface)
            });
        }
    }

    /// `axis` is 0 for x, or 2 for z.
    fn cells_along(&self, axis: usize) -> Range<i32> {
        self.first[axis / 2]..self.first[axis / 2] + SECTION_CELLS
    }

    /// Merges equal level faces. `face_at` gives all of a cell's quad but its place.
    fn add_rectangles(&mut self, face_at: impl Fn(i32, i32) -> Option<FarQuad>) {
        let [first_x, first_z] = self.first;
        let cell = |x: usize, z: usize| [first_x + x as i32, first_z + z as i32];
        let mut faces = [[None; SIDE]; SIDE];
        for (z, row) in (first_z..).zip(&mut faces) {
            for (x, face) in (first_x..).zip(row) {
                *face = face_at(x, z);
            }
        }
        for (x, z) in (0..SIDE * SIDE).map(|index| (index % SIDE, index / SIDE)) {
            let Some(quad) = faces[z][x] else { continue };
            let is_alike = |face: &Option<FarQuad>| quad.drops == [0; 4] && *face == Some(quad);
            let xs = x..x + 1 + faces[z][x + 1..].iter().take_while(|face| is_alike(face)).count();
            let rows = faces[z + 1..].iter().take_while(|row| row[xs.clone()].iter().all(is_alike));
            let zs = z..z + 1 + rows.count();
            for row in &mut faces[zs.clone()] {
                row[xs.clone()].fill(None);
            }
            self.quads.push(quad.over(cell(x, z), cell(xs.end, zs.end)));
        }
    }

    /// Merges equal walls along one line of cells. `walls` is given a cell and the one in front of it.
    fn add_strip(
        &mut self,
        cells: &FarCells,
        face: Face,
        line: i32,
        walls: impl Fn(&FarCell, &FarCell, &mut dyn FnMut(FarQuad)),
    ) {
        let ([step_x, _, step_z], out, along) = (face.offset(), face.axis(), 2 - face.axis());
        // The quads that end at the last cell, and so may be stretched, are among those from here.
        let mut open = self.quads.len();
        for at in self.cells_along(along) {
            let (x, z) = if out == 0 { (line, at) } else { (at, line) };
            let mut next_open = self.quads.len();
            walls(cells.at(x, z), cells.at(x + step_x, z + step_z), &mut |mut quad| {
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
            });
            open = next_open;
        }
    }
}

fn continues(last: &FarQuad, next: &FarQuad, along: usize) -> bool {
    let mut moved = *last;
    (moved.min[along], moved.max[along]) = (last.max[along], next.max[along]);
    moved == *next
}
