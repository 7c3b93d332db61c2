//! The rules of meshing, stated for one sub-voxel at a time.
//!
//! A *sub-face* is one side of one sub-voxel. Positions of cells are counted in blocks, and
//! positions of sub-voxels in sixteenths of a block. Both are relative to the chunk.

use std::array::from_fn;
use std::collections::BTreeMap;

use crate::voxels::block::{
    Appearance, Block, BlockColor, BlockShape, BlockState, Cuboids, RenderType, ShapeKind,
};
use crate::voxels::math::{BlockPos, ChunkPos, Face};
use crate::voxels::mesh::{BlockInstance, RenderQueue};
use crate::voxels::test_support::positions_between;
use crate::voxels::world::{ChunkMap, Light};

/// The number of sub-voxels along each edge of a block.
pub const UNIT: i32 = 16;
/// The number of cells along each edge of a chunk, together with its padding.
const PADDED: usize = 50;
/// A vertex can hold the ids below this limit.
const VERTEX_ID_LIMIT: u16 = 4096;
/// The steps to a rectangle's corners along its two [`tangents`], from the lowest to the highest.
pub const CORNERS: [[i32; 2]; 4] = [[0, 0], [1, 0], [0, 1], [1, 1]];

/// One side of a cell or of a sub-voxel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Side {
    pub position: [i32; 3],
    pub face: Face,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub ambient_occlusion: u8,
    pub light: Light,
}

/// The look of one whole face of a cube.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CubeFace {
    pub voxel_id: u16,
    pub queue: RenderQueue,
    pub color: BlockColor,
    /// This flag is set if the face is among the quads of shapes, which can turn their textures.
    pub is_turned: bool,
    pub is_wet: bool,
    /// This flag is set if the face is in a dark cluster.
    pub is_dark: bool,
    pub corners: [Corner; 4],
}

/// Everything that is visible of a chunk.
#[derive(Default)]
pub struct Surfaces {
    pub cube_faces: BTreeMap<Side, CubeFace>,
    /// For each cell that holds a block made of boxes, this lists the visible sub-faces, sorted.
    pub box_faces: BTreeMap<[i32; 3], Vec<Side>>,
}

/// Returns the two axes that run within a face.
pub fn tangents(face: Face) -> [usize; 2] {
    [(face.axis() + 1) % 3, (face.axis() + 2) % 3]
}

/// Moves a position within the plane of `face`, by one distance along each of its tangents.
pub fn moved(mut position: [i32; 3], face: Face, distances: [i32; 2]) -> [i32; 3] {
    for (axis, distance) in tangents(face).into_iter().zip(distances) {
        position[axis] += distance;
    }
    position
}

pub fn in_front(Side { position, face }: Side) -> [i32; 3] {
    BlockPos::from(position).neighbour(face).into()
}

/// Returns whether a solid face with these corners belongs in a dark cluster.
pub fn is_dark(corners: [Corner; 4], is_wet: bool) -> bool {
    !is_wet && corners.iter().all(|corner| corner.light.sun() == 0)
}

/// One cell of the chunk or of its padding.
pub struct Cell<'a> {
    block: Block,
    appearance: &'a Appearance,
    light: Light,
    /// The block's boxes. The list is empty for air and for models.
    cuboids: Cuboids,
}

impl<'a> Cell<'a> {
    fn new(world: &'a ChunkMap, chunk: ChunkPos, position: [i32; 3]) -> Self {
        let pos = chunk.origin().offset(position);
        // A mesh cannot depend on anything beyond the padding, so the neighbours there are unknown.
        let shape_beside = |face: Face| {
            let coordinate = in_front(Side { position, face })[face.axis()];
            if (-1..=48).contains(&coordinate) { world.shape(pos.neighbour(face)) } else { None }
        };
        let block = world.block(pos).unwrap();
        let appearance = world.registry().appearance(block.kind);
        let cuboids = match appearance.render {
            RenderType::None | RenderType::Model => Cuboids::default(),
            _ => BlockShape::new(appearance, block.state).cuboids(shape_beside),
        };
        Self { block, appearance, light: world.light(pos).unwrap(), cuboids }
    }

    pub fn is_cube(&self) -> bool {
        !self.cuboids.is_empty()
            && matches!(
                self.appearance.shape_kind,
                ShapeKind::Cube | ShapeKind::Log | ShapeKind::Facing
            )
    }

    pub fn is_slab_or_stairs(&self) -> bool {
        matches!(self.appearance.shape_kind, ShapeKind::Slab | ShapeKind::Stairs)
    }

    /// Returns whether the block hides what it touches, and darkens the corners beside it.
    fn occludes(&self) -> bool {
        self.appearance.render == RenderType::Opaque && (self.is_cube() || self.is_slab_or_stairs())
    }

    /// Returns whether the block fills a sub-voxel, which must be within this cell.
    fn fills(&self, sub_voxel: [i32; 3]) -> bool {
        let [x, y, z] = sub_voxel.map(|coordinate| coordinate.rem_euclid(UNIT) as u8);
        self.cuboids.iter().any(|cuboid| {
            (cuboid.min[0]..cuboid.max[0]).contains(&x)
                && (cuboid.min[1]..cuboid.max[1]).contains(&y)
                && (cuboid.min[2]..cuboid.max[2]).contains(&z)
        })
    }

    pub fn is_liquid(&self) -> bool {
        self.appearance.render == RenderType::Liquid
    }

    pub fn voxel_id(&self) -> u16 {
        let id = self.block.kind.0;
        if id < VERTEX_ID_LIMIT { id } else { self.appearance.fallback.0 }
    }

    pub fn queue(&self) -> RenderQueue {
        match self.appearance.render {
            RenderType::Cutout => RenderQueue::Cutout,
            RenderType::Translucent => RenderQueue::Translucent,
            RenderType::Liquid => RenderQueue::Liquid,
            _ if self.appearance.frames > 1 => RenderQueue::Animated,
            _ => RenderQueue::Opaque,
        }
    }
}

/// A chunk and its padding, as a plain list of cells.
pub struct Model<'a> {
    cells: Vec<Cell<'a>>,
}

impl<'a> Model<'a> {
    pub fn new(world: &'a ChunkMap, chunk: ChunkPos) -> Self {
        let positions = positions_between([-1; 3], [48; 3]).into_iter();
        let cells = positions.map(|position| Cell::new(world, chunk, position));
        Self { cells: cells.collect() }
    }

    pub fn cell(&self, position: [i32; 3]) -> &Cell<'a> {
        let [x, y, z] = position.map(|coordinate| (coordinate + 1) as usize);
        &self.cells[(y * PADDED + z) * PADDED + x]
    }

    fn cell_around(&self, sub_voxel: [i32; 3]) -> &Cell<'a> {
        self.cell(sub_voxel.map(|coordinate| coordinate.div_euclid(UNIT)))
    }

    /// Returns everything that the chunk's mesh must show.
    pub fn surfaces(&self) -> Surfaces {
        let mut surfaces = Surfaces::default();
        for position in positions_between([0; 3], [47; 3]) {
            let cell = self.cell(position);
            if cell.is_cube() {
                for side in Face::ALL.map(|face| Side { position, face }) {
                    if let Some(cube_face) = self.cube_face(side) {
                        surfaces.cube_faces.insert(side, cube_face);
                    }
                }
            } else if !cell.cuboids.is_empty() {
                let sub_faces = self.visible_sub_faces(position);
                if !sub_faces.is_empty() {
                    surfaces.box_faces.insert(position, sub_faces);
                }
            }
        }
        surfaces
    }

    /// Returns whether a sub-face of `owner` is hidden. It is hidden if the sub-voxel in front of
    /// it is filled, either by a block that occludes or by a block of the owner's kind.
    fn is_hidden(&self, owner: &Cell, sub_face: Side) -> bool {
        let sub_voxel = in_front(sub_face);
        let other = self.cell_around(sub_voxel);
        (other.block.kind == owner.block.kind || other.occludes()) && other.fills(sub_voxel)
    }

    /// Lists the visible sub-faces of a block that is made of boxes, sorted.
    fn visible_sub_faces(&self, position: [i32; 3]) -> Vec<Side> {
        let cell = self.cell(position);
        let first = position.map(|coordinate| coordinate * UNIT);
        let last = first.map(|coordinate| coordinate + UNIT - 1);
        let mut visible = Vec::new();
        for sub_voxel in positions_between(first, last) {
            if !cell.fills(sub_voxel) {
                continue;
            }
            for face in Face::ALL {
                let sub_face = Side { position: sub_voxel, face };
                if !self.is_hidden(cell, sub_face) {
                    visible.push(sub_face);
                }
            }
        }
        visible.sort_unstable();
        visible
    }

    /// Returns the look of one side of a cube. The side is drawn whole if any of it is visible.
    fn cube_face(&self, side: Side) -> Option<CubeFace> {
        let Side { position, face } = side;
        let cell = self.cell(position);
        let mut first = position.map(|coordinate| coordinate * UNIT);
        if face.is_positive() {
            first[face.axis()] += UNIT - 1;
        }
        let mut sub_voxels =
            (0..UNIT * UNIT).map(|index| moved(first, face, [index % UNIT, index / UNIT]));
        if sub_voxels.all(|position| self.is_hidden(cell, Side { position, face })) {
            return None;
        }

        let queue = cell.queue();
        let is_solid = RenderQueue::SOLID.contains(&queue);
        let color = match cell.block.color.rgba() {
            Some([red, green, blue, _]) if is_solid => BlockColor::new([red, green, blue], 255),
            _ => cell.block.color,
        };
        let is_lying = BlockState::from(cell.block.state).has(BlockState::TILTED);
        let has_turned_textures = match cell.appearance.shape_kind {
            ShapeKind::Facing => true,
            ShapeKind::Log => is_lying,
            _ => false,
        };
        let is_wet = self.cell(in_front(side)).is_liquid();
        let corners = self.corners(Side { position: first, face }, [UNIT, UNIT]);
        Some(CubeFace {
            voxel_id: cell.voxel_id(),
            queue,
            color,
            is_turned: has_turned_textures && color == BlockColor::NONE,
            is_wet,
            is_dark: is_solid && is_dark(corners, is_wet),
            corners,
        })
    }

    /// Shades the corners of a rectangle of sub-faces, which starts at `first` and has `size`.
    pub fn corners(&self, first: Side, size: [i32; 2]) -> [Corner; 4] {
        CORNERS.map(|steps| {
            let to_corner = from_fn(|tangent| steps[tangent] * (size[tangent] - 1));
            let position = moved(first.position, first.face, to_corner);
            let outwards = steps.map(|step| if step == 0 { -1 } else { 1 });
            self.corner(Side { position, ..first }, outwards)
        })
    }

    /// Shades a corner from the sub-voxel in front of `sub_face`, and from the three beside that one
    /// in the direction `outwards`. A sub-voxel that occludes takes the light of the one in front.
    fn corner(&self, sub_face: Side, outwards: [i32; 2]) -> Corner {
        let front = in_front(sub_face);
        let front_light = self.cell_around(front).light;
        let mut lights = vec![front_light];
        // This counts the sub-voxels that do not occlude, so 3 is the brightest.
        let mut ambient_occlusion = 0;
        for steps in [[outwards[0], 0], [0, outwards[1]], outwards] {
            let sub_voxel = moved(front, sub_face.face, steps);
            let cell = self.cell_around(sub_voxel);
            if cell.occludes() && cell.fills(sub_voxel) {
                lights.push(front_light);
            } else {
                lights.push(cell.light);
                ambient_occlusion += 1;
            }
        }
        let sun_sum: u8 = lights.iter().map(|light| light.sun()).sum();
        let block_light_sum: u8 = lights.iter().map(|light| light.block()).sum();
        Corner { ambient_occlusion, light: Light::new(sun_sum / 4, block_light_sum / 4) }
    }

    /// Lists the blocks that have a model or a point light.
    pub fn instances(&self) -> Vec<BlockInstance> {
        let mut instances = Vec::new();
        for position in positions_between([0; 3], [47; 3]) {
            let Cell { block, appearance, light, .. } = self.cell(position);
            if appearance.render == RenderType::Model || appearance.point_light.is_some() {
                let pos = BlockPos::from(position).local();
                let state = block.state.into();
                instances.push(BlockInstance { pos, kind: block.kind, state, light: *light });
            }
        }
        instances
    }

    /// Returns the mask of the opaque cubes in one row.
    pub fn opaque_row(&self, y: usize, z: usize) -> u64 {
        let mut row = 0;
        for x in 0..48 {
            let cell = self.cell([x, y as i32, z as i32]);
            row |= u64::from(cell.is_cube() && cell.occludes()) << x;
        }
        row
    }
}
