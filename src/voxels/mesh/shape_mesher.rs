//! Meshes shaped blocks, and corrects the faces of the cubes beside them. A chunk with none skips it all.

use std::array::from_fn;

use super::ShapeQuad;
use super::classify::{Classified, ROWS};
use super::faces::Faces;
use super::merge_key::{AMBIENT_OCCLUSION, KindKeys, STOP_U, STOP_V};
use super::padded::{CAPACITY, PADDED, PaddedChunk, STRIDES, boxed};
use super::plane::{self, Place};
use super::shade::OPAQUE_SAMPLE;
use super::shape_shade::{FineShading, octants_of};
use crate::voxels::block::{
    BlockColor, BlockRegistry, BlockShape, BlockState, Cuboid, Cuboids, KindId, ShapeKind,
    TileFrame,
};
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos};

pub(super) struct ShapeMesher {
    /// Each kind in its usual state; last, one that is not defined.
    shapes: Vec<BlockShape>,
    /// The blocks that are made of boxes, padding included, by ascending index in the padded chunk.
    cells: Vec<(usize, Cuboids)>,
    /// For each cell, the eighths that a slab or stairs fill.
    octants: Box<[u8; CAPACITY]>,
    /// What is left of the face at hand, and room for the next step's.
    pieces: [Vec<Cuboid>; 2],
}

/// The chunk being meshed.
#[derive(Clone, Copy)]
pub(super) struct ShapeInput<'a> {
    pub chunk: &'a PaddedChunk,
    pub classified: &'a Classified,
    pub kinds: &'a KindKeys,
}

impl ShapeMesher {
    pub fn new(blocks: &BlockRegistry) -> Self {
        let shape = |id| BlockShape::new(blocks.appearance(KindId(id)), BlockState::default());
        Self {
            shapes: (0..=blocks.highest_kind().0).chain([u16::MAX - 1]).map(shape).collect(),
            cells: Vec::new(),
            octants: boxed(0),
            pieces: Default::default(),
        }
    }

    /// Finds the shaped blocks. Returns whether the other steps have anything to do.
    pub fn find(&mut self, ShapeInput { chunk, classified, .. }: ShapeInput) -> bool {
        self.cells.drain(..).for_each(|(index, _)| self.octants[index] = 0);
        // Any log may be lying down.
        let mut has_turned = chunk.states.is_some();
        for row in 0..ROWS {
            let mut rest = classified.rows[row].instanced;
            while rest != 0 {
                let index = row * PADDED + rest.trailing_zeros() as usize;
                let shape = self.shape_at(chunk, index);
                has_turned |= shape.shape_kind == ShapeKind::Facing;
                if shape.is_partial() {
                    let cuboids =
                        shape.cuboids(|side| Some(self.shape_at(chunk, neighbour(index, side)?)));
                    if shape.is_massive() {
                        self.octants[index] = octants_of(&cuboids);
                    }
                    self.cells.push((index, cuboids));
                }
                rest &= rest - 1;
            }
        }
        has_turned || !self.cells.is_empty()
    }

    /// Takes from the listed faces of cubes those that a slab or stairs cover, and moves those of turned
    /// cubes to `out`.
    pub fn sift(&self, input: ShapeInput, face: Face, faces: &mut Faces, out: &mut Vec<ShapeQuad>) {
        let against = octants_of(&[Cuboid::along(face.opposite(), Cuboid::HALF)]);
        let mut kept = 0;
        for listed in 0..faces.count {
            let index = index_of(faces.places[listed], face);
            if self.octants[ahead(index, face)] & against == against {
                continue;
            }
            let shape = self.shape_at(input.chunk, index);
            if shape.is_turned_cube() && !has_color(input.chunk, index) {
                out.push(self.quad(input, (index, shape), Cuboid::CELL.side(face), face));
            } else {
                faces.places[kept] = faces.places[listed];
                kept += 1;
            }
        }
        faces.count = kept;
    }

    /// Shades again those of the cubes' faces that have a slab or stairs at a corner.
    pub fn reshade(&self, input: ShapeInput, face: Face, faces: &mut Faces) {
        let [u, v, _] = plane::strides(face);
        for listed in 0..if self.cells.is_empty() { 0 } else { faces.count } {
            let index = index_of(faces.places[listed], face);
            let first = ahead(index, face) - u - v;
            if (0..9).any(|near| self.octants[first + near % 3 * u + near / 3 * v] != 0) {
                let corners = self.shading(input).on_grid(index, Cuboid::CELL.side(face), face);
                faces.lights[listed] = corners.light;
                faces.keys[listed] = faces.keys[listed] & !AMBIENT_OCCLUSION
                    | corners.ambient_occlusion
                    | (u32::from(corners.changes_along_u()) * STOP_U)
                    | (u32::from(corners.changes_along_v()) * STOP_V);
            }
        }
    }

    /// Adds all that shows of the blocks that are made of boxes.
    pub fn add_boxes(&mut self, input: ShapeInput, out: &mut Vec<ShapeQuad>) {
        let [mut pieces, mut left] = std::mem::take(&mut self.pieces);
        let is_inside = |index| padded_place(index).iter().all(|at| (1..=CHUNK_SIZE).contains(at));
        for &(index, cuboids) in self.cells.iter().filter(|(index, _)| is_inside(*index)) {
            let shape = self.shape_at(input.chunk, index);
            for (cuboid, face) in cuboids.iter().flat_map(|it| Face::ALL.map(|face| (it, face))) {
                let mut plane = cuboid.plane(face);
                let covers = if plane == Cuboid::CELL.plane(face) {
                    plane = Cuboid::UNIT - plane;
                    self.covers(input, index, face)
                } else {
                    cuboids
                };
                pieces.clear();
                pieces.push(cuboid.side(face));
                for &cover in covers.iter().filter(|it| it.plane(face.opposite()) == plane) {
                    pieces.drain(..).for_each(|it| it.subtract(cover, face.axis(), &mut left));
                    std::mem::swap(&mut pieces, &mut left);
                }
                out.extend(pieces.iter().map(|&it| self.quad(input, (index, shape), it, face)));
            }
        }
        self.pieces = [pieces, left];
    }

    /// What the next cell has that hides faces of this one: all of an opaque cube, a slab or stairs, and
    /// a block of the same kind.
    fn covers(&self, input: ShapeInput, index: usize, face: Face) -> Cuboids {
        let (chunk, next) = (input.chunk, ahead(index, face));
        if input.classified.samples[next] == OPAQUE_SAMPLE {
            return Cuboid::CELL.into();
        }
        let hides = self.octants[next] != 0 || chunk.kind(next) == chunk.kind(index);
        let found = self.cells.binary_search_by_key(&next, |cell| cell.0).ok().filter(|_| hides);
        found.map_or(Cuboids::default(), |found| self.cells[found].1)
    }

    fn quad(
        &self,
        input: ShapeInput,
        (index, shape): (usize, BlockShape),
        rectangle: Cuboid,
        face: Face,
    ) -> ShapeQuad {
        let ShapeInput { chunk, kinds, .. } = input;
        let key_index = |index| usize::from(chunk.kind(index).0) % KindId::LIMIT;
        let key = kinds.own[key_index(index)] | kinds.in_front[key_index(ahead(index, face))];
        let corners = if matches!(shape.shape_kind, ShapeKind::Slab | ShapeKind::Stairs)
            || !shape.is_partial()
        {
            self.shading(input).on_grid(index, rectangle, face)
        } else {
            self.shading(input).interpolated(index, rectangle, face)
        };
        let cell = padded_place(index).map(|at| at as u8 - 1);
        let look = (chunk.kind(index), key, TileFrame::of(shape, face));
        ShapeQuad::new((cell, rectangle, face), look, corners)
    }

    fn shading<'a>(&'a self, input: ShapeInput<'a>) -> FineShading<'a> {
        FineShading {
            chunk: input.chunk,
            samples: &input.classified.samples,
            octants: &self.octants,
        }
    }

    fn shape_at(&self, chunk: &PaddedChunk, index: usize) -> BlockShape {
        let kind = usize::from(chunk.kind(index).0).min(self.shapes.len() - 1);
        self.shapes[kind].in_state(chunk.state(index))
    }
}

/// A colour takes the place of tiles, so there are none to turn.
fn has_color(chunk: &PaddedChunk, index: usize) -> bool {
    let [x, y, z] = padded_place(index).map(|at| at - 1);
    let color = chunk.colored.as_ref().map(|grid| grid.get(LocalPos::new(x, y, z)).color);
    color.is_some_and(|color| color != BlockColor::NONE)
}

fn padded_place(index: usize) -> [usize; 3] {
    from_fn(|axis| index / STRIDES[axis] % PADDED)
}

fn index_of(place: Place, face: Face) -> usize {
    let steps = plane::coordinates(place).into_iter().zip(plane::strides(face));
    steps.map(|(at, stride)| (at as usize + 1) * stride).sum()
}

/// `index` is not in the padding.
fn ahead(index: usize, face: Face) -> usize {
    if face.is_positive() { index + STRIDES[face.axis()] } else { index - STRIDES[face.axis()] }
}

/// `None` beyond the padding.
fn neighbour(index: usize, side: Face) -> Option<usize> {
    let edge = if side.is_positive() { PADDED - 1 } else { 0 };
    (padded_place(index)[side.axis()] != edge).then(|| ahead(index, side))
}
