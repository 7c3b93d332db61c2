//! Positions of blocks, chunks and columns, as separate types that cannot be mixed up.

use nalgebra_glm::DVec3;

use super::{CHUNK_SIZE, COLUMN_CHUNKS, Face, WORLD_HEIGHT};

const CHUNK_SIZE_I32: i32 = CHUNK_SIZE as i32;

/// The position of a block in the world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockPos {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

/// The position of a chunk in the world, counted in chunks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChunkPos {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

/// The position of a column, counted in chunks. A column is the stack of chunks from the bottom of
/// the world to its top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ColumnPos {
    pub x: i32,
    pub z: i32,
}

/// The position of a block within its chunk. Each coordinate is below [`CHUNK_SIZE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalPos {
    pub x: usize,
    pub y: usize,
    pub z: usize,
}

impl BlockPos {
    pub const fn new(x: i32, y: i32, z: i32) -> Self {
        Self { x, y, z }
    }

    pub fn containing(point: DVec3) -> Self {
        Self::new(point.x.floor() as i32, point.y.floor() as i32, point.z.floor() as i32)
    }

    pub fn offset(self, [x, y, z]: [i32; 3]) -> Self {
        Self::new(self.x + x, self.y + y, self.z + z)
    }

    pub fn neighbour(self, face: Face) -> Self {
        self.offset(face.offset())
    }

    pub fn chunk(self) -> ChunkPos {
        ChunkPos {
            x: self.x.div_euclid(CHUNK_SIZE_I32),
            y: self.y.div_euclid(CHUNK_SIZE_I32),
            z: self.z.div_euclid(CHUNK_SIZE_I32),
        }
    }

    pub fn column(self) -> ColumnPos {
        self.chunk().column()
    }

    pub fn local(self) -> LocalPos {
        LocalPos {
            x: self.x.rem_euclid(CHUNK_SIZE_I32) as usize,
            y: self.y.rem_euclid(CHUNK_SIZE_I32) as usize,
            z: self.z.rem_euclid(CHUNK_SIZE_I32) as usize,
        }
    }

    /// Returns whether the block is between the bottom and the top of the world.
    pub fn is_within_height(self) -> bool {
        (0..WORLD_HEIGHT).contains(&self.y)
    }

    /// Returns the block's lowest corner.
    pub fn corner(self) -> DVec3 {
        DVec3::new(self.x.into(), self.y.into(), self.z.into())
    }

    pub fn centre(self) -> DVec3 {
        self.corner().add_scalar(0.5)
    }
}

impl From<[i32; 3]> for BlockPos {
    fn from([x, y, z]: [i32; 3]) -> Self {
        Self { x, y, z }
    }
}

impl From<BlockPos> for [i32; 3] {
    fn from(BlockPos { x, y, z }: BlockPos) -> Self {
        [x, y, z]
    }
}

impl ChunkPos {
    pub const fn new(x: i32, y: i32, z: i32) -> Self {
        Self { x, y, z }
    }

    /// Returns the block at the chunk's lowest corner.
    pub fn origin(self) -> BlockPos {
        BlockPos::new(self.x * CHUNK_SIZE_I32, self.y * CHUNK_SIZE_I32, self.z * CHUNK_SIZE_I32)
    }

    pub fn column(self) -> ColumnPos {
        ColumnPos::new(self.x, self.z)
    }

    /// Returns the chunk's index in its column, or `None` if it is above or below the world.
    pub fn level(self) -> Option<usize> {
        let level = usize::try_from(self.y).ok()?;
        (level < COLUMN_CHUNKS).then_some(level)
    }
}

impl ColumnPos {
    pub const fn new(x: i32, z: i32) -> Self {
        Self { x, z }
    }

    /// Returns the chunk that has index `level` in this column.
    pub fn chunk(self, level: usize) -> ChunkPos {
        ChunkPos::new(self.x, level as i32, self.z)
    }

    /// Lists the column's chunks from the bottom up.
    pub fn chunks(self) -> impl Iterator<Item = ChunkPos> {
        (0..COLUMN_CHUNKS).map(move |level| self.chunk(level))
    }

    /// Returns this column and the eight around it, with x varying fastest.
    pub fn three_by_three(self) -> [ColumnPos; 9] {
        std::array::from_fn(|index| {
            let step_x = index as i32 % 3 - 1;
            let step_z = index as i32 / 3 - 1;
            Self::new(self.x + step_x, self.z + step_z)
        })
    }

    /// Lists the columns that are at most `radius` from this one along both x and z.
    pub fn square(self, radius: u32) -> impl Iterator<Item = ColumnPos> {
        let radius = radius as i32;
        let row = move |z| (-radius..=radius).map(move |x| Self::new(self.x + x, self.z + z));
        (-radius..=radius).flat_map(row)
    }

    /// Returns the horizontal distance from `point` to the nearest part of the column, in blocks.
    pub fn distance_to(self, point: DVec3) -> f64 {
        let gap_x = gap_along_axis(self.x, point.x);
        let gap_z = gap_along_axis(self.z, point.z);
        (gap_x.powi(2) + gap_z.powi(2)).sqrt()
    }
}

/// Returns how far `coordinate` is outside a chunk along one axis, or 0 if it is inside.
#[inline]
fn gap_along_axis(chunk: i32, coordinate: f64) -> f64 {
    let chunk_start = f64::from(chunk) * CHUNK_SIZE as f64;
    let gap_before = chunk_start - coordinate;
    let gap_after = coordinate - chunk_start - CHUNK_SIZE as f64;
    gap_before.max(gap_after).max(0.0)
}

impl LocalPos {
    pub const fn new(x: usize, y: usize, z: usize) -> Self {
        Self { x, y, z }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn negative_coordinates_round_down() {
        let blocks = [0, 47, -1, -48, -49].map(|x| BlockPos::new(x, 0, x));
        let chunks = [0, 0, -1, -1, -2].map(|x| ChunkPos::new(x, 0, x));
        let locals = [0, 47, 47, 0, 47].map(|x| LocalPos::new(x, 0, x));
        assert_eq!(blocks.map(BlockPos::chunk), chunks);
        assert_eq!(blocks.map(BlockPos::local), locals);
        assert_eq!(BlockPos::containing(DVec3::new(-0.1, 0.9, -48.5)), BlockPos::new(-1, 0, -49));
    }

    #[test]
    fn column_distance_is_to_the_nearest_edge() {
        let point = DVec3::new(-3.0, 500.0, 52.0);
        assert_eq!(ColumnPos::new(0, 0).distance_to(point), 5.0);
        assert_eq!(ColumnPos::new(-1, 1).distance_to(point), 0.0);
    }
}
