//! The meshing of shaped blocks, and the corrections to the faces of the cubes beside them.
//!
//! There are two sorts of shaped block. A *boxed* block, such as a slab or a fence, is made of a
//! few boxes. A *turned* cube, such as a lying log, is a whole cube whose textures are rotated. A
//! chunk that has neither sort skips all of this work.

use super::ShapeQuad;
use super::classify::Classified;
use super::faces::Faces;
use super::merge_key::{self, AMBIENT_OCCLUSION, KindKeys};
use super::padded::{
    CAPACITY, FIRST_INNER_CELL, PADDED, PaddedChunk, STRIDES, boxed_array, position_of,
};
use super::plane::{self, FacePos};
use super::shade::OPAQUE_SAMPLE;
use super::shape_mesh::ShapeFace;
use super::shape_shade::{OctantShader, filled_octants};
use crate::voxels::block::{
    BlockColor, BlockRegistry, BlockShape, BlockState, Cuboid, Cuboids, KindId, ShapeKind,
    TileFrame,
};
use crate::voxels::math::{CHUNK_SIZE, Face, LocalPos, set_bits};

/// An id that no kind or item can have.
const UNDEFINED_KIND: u16 = u16::MAX - 1;

/// The chunk that is being meshed, and what the earlier steps know about it.
#[derive(Clone, Copy)]
pub(super) struct ShapeInput<'a> {
    pub chunk: &'a PaddedChunk,
    pub classified: &'a Classified,
    pub kind_keys: &'a KindKeys,
}

struct BoxedBlock {
    /// The index of the block's cell in the padded chunk.
    cell: usize,
    cuboids: Cuboids,
}

pub(super) struct ShapeMesher {
    /// The shape of each kind in its default state. The last entry is for any undefined kind.
    shapes_by_kind: Vec<BlockShape>,
    /// The boxed blocks of the chunk and its padding, in ascending order of cell.
    boxed_blocks: Vec<BoxedBlock>,
    /// The octants, or eighths, of each cell that an opaque slab or stairs fills. See
    /// [`filled_octants`].
    octants: Box<[u8; CAPACITY]>,
    visible_pieces: Pieces,
}

impl ShapeMesher {
    pub fn new(registry: &BlockRegistry) -> Self {
        let ids = (0..=registry.highest_kind().0).chain([UNDEFINED_KIND]);
        let shape_of = |id| BlockShape::new(registry.appearance(KindId(id)), BlockState::default());
        Self {
            shapes_by_kind: ids.map(shape_of).collect(),
            boxed_blocks: Vec::new(),
            octants: boxed_array(0),
            visible_pieces: Pieces::default(),
        }
    }

    /// Finds the boxed blocks of a new chunk. Returns whether the chunk may have any shaped block,
    /// and so whether the other methods need to be called.
    pub fn find_shapes(&mut self, input: ShapeInput) -> bool {
        for old_block in self.boxed_blocks.drain(..) {
            self.octants[old_block.cell] = 0;
        }
        let chunk = input.chunk;
        // Classification ignores states, so it does not flag a log that is lying down. Any chunk
        // that has states may therefore hold one.
        let mut may_have_turned_cubes = chunk.states.is_some();
        for (row, masks) in input.classified.rows.iter().enumerate() {
            for x in set_bits(masks.special) {
                let cell = row * PADDED + x;
                let shape = self.shape_at(chunk, cell);
                may_have_turned_cubes |= shape.shape_kind == ShapeKind::Facing;
                if !shape.is_partial() {
                    continue;
                }
                let cuboids = shape.cuboids(|side| self.shape_beside(chunk, cell, side));
                if shape.is_opaque_slab_or_stairs() {
                    self.octants[cell] = filled_octants(&cuboids);
                }
                self.boxed_blocks.push(BoxedBlock { cell, cuboids });
            }
        }
        may_have_turned_cubes || !self.boxed_blocks.is_empty()
    }

    /// Adds a quad to `out` for every visible part of the chunk's boxed blocks.
    pub fn mesh_boxes(&mut self, input: ShapeInput, out: &mut Vec<ShapeQuad>) {
        let mut pieces = std::mem::take(&mut self.visible_pieces);
        for block in self.boxed_blocks.iter().filter(|block| !is_padding(block.cell)) {
            let shape = self.shape_at(input.chunk, block.cell);
            for &cuboid in block.cuboids.iter() {
                for face in Face::ALL {
                    self.find_visible_pieces(input, block, cuboid, face, &mut pieces);
                    for &rectangle in &pieces.current {
                        out.push(self.quad(input, block.cell, shape, rectangle, face));
                    }
                }
            }
        }
        self.visible_pieces = pieces;
    }

    /// Removes two sorts of face from the list of the faces of cubes. Those that a slab or stairs
    /// covers completely are dropped. Those of turned cubes become quads in `out`.
    pub fn filter_cube_faces(
        &self,
        input: ShapeInput,
        face: Face,
        faces: &mut Faces,
        out: &mut Vec<ShapeQuad>,
    ) {
        // These are the four octants of the cell in front that touch the face.
        let touching = filled_octants(&[Cuboid::along(face.opposite(), Cuboid::HALF)]);
        let mut kept = 0;
        for index in 0..faces.count {
            let cell = cell_of(faces.positions[index], face);
            let is_covered = self.octants[cell_in_front(cell, face)] & touching == touching;
            if is_covered {
                continue;
            }
            let shape = self.shape_at(input.chunk, cell);
            // A colour replaces the textures, so a coloured cube has nothing to turn.
            if shape.is_turned_cube() && !has_color(input.chunk, cell) {
                out.push(self.quad(input, cell, shape, Cuboid::CELL.side(face), face));
            } else {
                faces.positions[kept] = faces.positions[index];
                kept += 1;
            }
        }
        faces.count = kept;
    }

    /// Corrects the shading of the faces of cubes that have a slab or stairs at a corner.
    pub fn reshade_cube_faces(&self, input: ShapeInput, face: Face, faces: &mut Faces) {
        if self.boxed_blocks.is_empty() {
            return;
        }
        for index in 0..faces.count {
            let cell = cell_of(faces.positions[index], face);
            if self.has_octants_in_front(cell, face) {
                let shading = self.shader(input).shade_aligned(cell, Cuboid::CELL.side(face), face);
                faces.lights[index] = shading.light;
                faces.keys[index] &= !AMBIENT_OCCLUSION;
                faces.keys[index] |= merge_key::shading_bits(shading);
            }
        }
    }

    /// Returns whether any of the 3×3 cells in front of a face holds an opaque slab or stairs.
    #[inline(always)]
    fn has_octants_in_front(&self, cell: usize, face: Face) -> bool {
        let [u_stride, v_stride, _] = plane::strides(face);
        let first = cell_in_front(cell, face) - u_stride - v_stride;
        for v in 0..3 {
            for u in 0..3 {
                if self.octants[first + u * u_stride + v * v_stride] != 0 {
                    return true;
                }
            }
        }
        false
    }

    /// Leaves in `pieces` the parts of one side of `cuboid` that no other box hides.
    fn find_visible_pieces(
        &self,
        input: ShapeInput,
        block: &BoxedBlock,
        cuboid: Cuboid,
        face: Face,
        pieces: &mut Pieces,
    ) {
        // A side inside the cell can be hidden only by the block's own boxes. A side on the border
        // can be hidden only by the next cell, where the same plane has the opposite coordinate.
        let mut plane = cuboid.plane(face);
        let mut occluders = block.cuboids;
        if plane == Cuboid::CELL.plane(face) {
            plane = Cuboid::UNIT - plane;
            occluders = self.occluders_in_front(input, block.cell, face);
        }
        pieces.reset(cuboid.side(face));
        for &occluder in occluders.iter() {
            if occluder.plane(face.opposite()) == plane {
                pieces.subtract(occluder, face.axis());
            }
        }
    }

    /// Returns the boxes in the next cell that can hide the faces of a boxed block. Those are the
    /// boxes of an opaque cube, of an opaque slab or stairs, or of a block of the same kind.
    fn occluders_in_front(&self, input: ShapeInput, cell: usize, face: Face) -> Cuboids {
        let front = cell_in_front(cell, face);
        if input.classified.samples[front] == OPAQUE_SAMPLE {
            return Cuboid::CELL.into();
        }
        let is_same_kind = input.chunk.kind(front) == input.chunk.kind(cell);
        if (self.octants[front] != 0 || is_same_kind)
            && let Ok(found) = self.boxed_blocks.binary_search_by_key(&front, |block| block.cell)
        {
            return self.boxed_blocks[found].cuboids;
        }
        Cuboids::default()
    }

    /// Shades one rectangle of the block in `cell`, and builds its quad.
    fn quad(
        &self,
        input: ShapeInput,
        cell: usize,
        shape: BlockShape,
        rectangle: Cuboid,
        face: Face,
    ) -> ShapeQuad {
        let kind = input.chunk.kind(cell);
        let kind_in_front = input.chunk.kind(cell_in_front(cell, face));
        // The remainders change no valid id. They only save bounds checks.
        let key = input.kind_keys.own[usize::from(kind.0) % KindId::LIMIT]
            | input.kind_keys.in_front[usize::from(kind_in_front.0) % KindId::LIMIT];

        let is_made_of_octants =
            matches!(shape.shape_kind, ShapeKind::Slab | ShapeKind::Stairs) || !shape.is_partial();
        let shading = if is_made_of_octants {
            self.shader(input).shade_aligned(cell, rectangle, face)
        } else {
            self.shader(input).shade_interpolated(cell, rectangle, face)
        };

        let position = position_of(cell).map(|coordinate| coordinate as u8);
        let frame = TileFrame::of(shape, face);
        ShapeQuad::new(ShapeFace { cell: position, rectangle, face, kind, frame }, key, shading)
    }

    fn shader<'a>(&'a self, input: ShapeInput<'a>) -> OctantShader<'a> {
        OctantShader {
            chunk: input.chunk,
            samples: &input.classified.samples,
            octants: &self.octants,
        }
    }

    fn shape_at(&self, chunk: &PaddedChunk, cell: usize) -> BlockShape {
        let undefined = self.shapes_by_kind.len() - 1;
        let kind = usize::from(chunk.kind(cell).0).min(undefined);
        self.shapes_by_kind[kind].in_state(chunk.state(cell))
    }

    /// Returns the shape on one side of `cell`, or `None` if that lies beyond the padding.
    fn shape_beside(&self, chunk: &PaddedChunk, cell: usize, side: Face) -> Option<BlockShape> {
        let last_coordinate = if side.is_positive() { CHUNK_SIZE as i32 } else { -1 };
        if position_of(cell)[side.axis()] == last_coordinate {
            return None;
        }
        Some(self.shape_at(chunk, cell_in_front(cell, side)))
    }
}

/// The rectangles that are left of a face while the hidden parts are cut away.
#[derive(Default)]
struct Pieces {
    current: Vec<Cuboid>,
    /// Each cut writes its results here, and the two lists are then swapped.
    spare: Vec<Cuboid>,
}

impl Pieces {
    fn reset(&mut self, rectangle: Cuboid) {
        self.current.clear();
        self.current.push(rectangle);
    }

    /// Cuts away everything that `occluder` covers, as seen along `axis`.
    fn subtract(&mut self, occluder: Cuboid, axis: usize) {
        for piece in self.current.drain(..) {
            piece.subtract(occluder, axis, &mut self.spare);
        }
        std::mem::swap(&mut self.current, &mut self.spare);
    }
}

fn has_color(chunk: &PaddedChunk, cell: usize) -> bool {
    let Some(grid) = &chunk.colored_blocks else { return false };
    let [x, y, z] = position_of(cell).map(|coordinate| coordinate as usize);
    grid.get(LocalPos::new(x, y, z)).color != BlockColor::NONE
}

fn is_padding(cell: usize) -> bool {
    position_of(cell).iter().any(|coordinate| !(0..CHUNK_SIZE as i32).contains(coordinate))
}

/// Returns the index in the padded chunk of the cell that a face belongs to.
fn cell_of(position: FacePos, face: Face) -> usize {
    let [u, v, depth] = plane::coordinates(position).map(|coordinate| coordinate as usize);
    let [u_stride, v_stride, depth_stride] = plane::strides(face);
    FIRST_INNER_CELL + u * u_stride + v * v_stride + depth * depth_stride
}

/// Returns the index of the next cell in the direction `face`, which must be in the padded chunk.
fn cell_in_front(cell: usize, face: Face) -> usize {
    if face.is_positive() { cell + STRIDES[face.axis()] } else { cell - STRIDES[face.axis()] }
}
