//! Block, chunk, column and in-chunk positions, as types that cannot be mixed up.

use nalgebra_glm::DVec3;

use super::{CHUNK_SIZE, COLUMN_CHUNKS, Face, WORLD_HEIGHT};

const SIZE: i32 = CHUNK_SIZE as i32;

/// A block of the world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockPos {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

/// A chunk of the world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ChunkPos {
    pub x: i32,
    pub y: i32,
    pub z: i32,
}

/// A stack of chunks from the bottom of the world to its top.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ColumnPos {
    pub x: i32,
    pub z: i32,
}

/// A block within its chunk; each coordinate is below [`CHUNK_SIZE`].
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
        ChunkPos::new(self.x.div_euclid(SIZE), self.y.div_euclid(SIZE), self.z.div_euclid(SIZE))
    }

    pub fn column(self) -> ColumnPos {
        self.chunk().column()
    }

    pub fn local(self) -> LocalPos {
        let [x, y, z] = [self.x, self.y, self.z].map(|value| value.rem_euclid(SIZE) as usize);
        LocalPos { x, y, z }
    }

    pub fn is_within_height(self) -> bool {
        (0..WORLD_HEIGHT).contains(&self.y)
    }

    /// The block's lowest corner.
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

    pub fn origin(self) -> BlockPos {
        BlockPos::new(self.x * SIZE, self.y * SIZE, self.z * SIZE)
    }

    pub fn column(self) -> ColumnPos {
        ColumnPos::new(self.x, self.z)
    }

    /// The chunk's index in its column, or `None` above and below the world.
    pub fn level(self) -> Option<usize> {
        usize::try_from(self.y).ok().filter(|&level| level < COLUMN_CHUNKS)
    }
}

impl ColumnPos {
    pub const fn new(x: i32, z: i32) -> Self {
        Self { x, z }
    }

    pub fn chunk(self, level: usize) -> ChunkPos {
        ChunkPos::new(self.x, level as i32, self.z)
    }

    pub fn chunks(self) -> impl Iterator<Item = ChunkPos> {
        (0..COLUMN_CHUNKS).map(move |level| self.chunk(level))
    }

    /// This column and the eight around it, x varying fastest.
    pub fn three_by_three(self) -> [ColumnPos; 9] {
        std::array::from_fn(|i| Self::new(self.x + i as i32 % 3 - 1, self.z + i as i32 / 3 - 1))
    }

    /// The columns up to `reach` from this one along x and z.
    pub fn square(self, reach: u32) -> impl Iterator<Item = ColumnPos> {
        let steps = move || -(reach as i32)..=reach as i32;
        steps().flat_map(move |z| steps().map(move |x| Self::new(self.x + x, self.z + z)))
    }

    /// The horizontal distance from `point` to the nearest part of the column, in blocks.
    pub fn distance_to(self, point: DVec3) -> f64 {
        let gap = |chunk: i32, at: f64| {
            let low = f64::from(chunk) * CHUNK_SIZE as f64;
            (low - at).max(at - low - CHUNK_SIZE as f64).max(0.0)
        };
        (gap(self.x, point.x).powi(2) + gap(self.z, point.z).powi(2)).sqrt()
    }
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
        for (x, chunk, local) in [(0, 0, 0), (47, 0, 47), (-1, -1, 47), (-48, -1, 0), (-49, -2, 47)]
        {
            let pos = BlockPos::new(x, 0, x);
            assert_eq!(pos.chunk(), ChunkPos::new(chunk, 0, chunk));
            assert_eq!(pos.local(), LocalPos::new(local, 0, local));
        }
        assert_eq!(BlockPos::containing(DVec3::new(-0.1, 0.9, -48.5)), BlockPos::new(-1, 0, -49));
    }

    #[test]
    fn column_distance_is_to_the_nearest_edge() {
        let point = DVec3::new(-3.0, 500.0, 52.0);
        assert_eq!(ColumnPos::new(0, 0).distance_to(point), 5.0);
        assert_eq!(ColumnPos::new(-1, 1).distance_to(point), 0.0);
    }
}
