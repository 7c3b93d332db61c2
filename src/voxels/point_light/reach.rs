//! The *reach* of a point light: how much of its light gets to each cell of a cube around it.

use crate::voxels::block::{KindId, LightProperties};
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::ChunkMap;

/// The number of cells along each edge of a light's cube. The light is in the cell whose
/// coordinates are all half of that number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReachSize {
    /// A shader assumes this size unless it reads the size from a uniform.
    #[default]
    Small = 32,
    Large = 64,
}

impl ReachSize {
    /// Returns the smallest size that suits a light of the given range, in blocks.
    pub fn for_range(range: f32) -> Self {
        if range <= Self::Small.max_range() { Self::Small } else { Self::Large }
    }

    /// Returns the longest range that a light can have and still be dark at the edge of its cube.
    pub fn max_range(self) -> f32 {
        match self {
            Self::Small => 14.0,
            // The last block of this range lies outside the cube, but the light is dark there.
            Self::Large => 32.0,
        }
    }
}

/// Returns the share of the light at `source` that reaches each cell of its cube, from 0 to 255.
/// In the result x varies fastest, then y, and then z.
///
/// Each cell takes a weighted mean of its three neighbours on the sides towards the light, which
/// casts soft shadows in a single pass. Light only steps between cells that share a face, so none
/// gets into a sealed room.
pub fn compute_reach(world: &ChunkMap, source: BlockPos, range: f32, size: ReachSize) -> Vec<u8> {
    let mut volume = Volume::new(range, size);
    let radius = volume.radius;
    // In this order, a cell comes after all of its neighbours that are nearer to the light.
    // The offsets run 0, 1, 2 and so on, and then −1, −2 and so on.
    let outwards: Vec<i32> = (0..=radius).chain((-radius..0).rev()).collect();
    // Slabs and stairs are *catchers*: their cells are lit, but pass no light on.
    let mut catchers = Vec::new();
    for &z in &outwards {
        for &y in &outwards {
            for &x in &outwards {
                let offset = [x, y, z];
                if offset == [0; 3] || x * x + y * y + z * z > radius * radius {
                    continue;
                }
                let Some(properties) = properties_at(world, source.offset(offset)) else {
                    continue;
                };
                if properties.catches_light {
                    catchers.push(offset);
                } else if !properties.is_opaque() {
                    volume.open_cell(offset, volume.share_from_nearer_cells(offset));
                }
            }
        }
    }

    // Slabs and stairs pass no light on, so all their shares are computed before any is written.
    let caught_shares: Vec<u8> =
        catchers.iter().map(|&offset| volume.caught_share(world, source, offset)).collect();
    for (offset, share) in catchers.into_iter().zip(caught_shares) {
        let index = volume.index(offset);
        volume.shares[index] = share;
    }
    volume.shares
}

/// Returns the light properties of the block at `pos`, or `None` if it is not loaded.
#[inline]
fn properties_at(world: &ChunkMap, pos: BlockPos) -> Option<LightProperties> {
    let registry = world.registry();
    // An undefined kind has the placeholder's appearance, whose id is that of air. So such a block
    // casts no shadow.
    let appearance = registry.kind_appearance(world.kind_id(pos)?);
    Some(registry.light_properties(KindId(appearance.id.0)))
}

/// The cube around a light. Its cells are addressed by their offset from the light's cell.
struct Volume {
    side: i32,
    /// Cells that are farther from the light than this stay dark.
    radius: i32,
    shares: Vec<u8>,
    /// This flag is set for each cell that light can pass through.
    is_open: Vec<bool>,
}

impl Volume {
    /// Creates a volume in which only the light's own cell is lit.
    fn new(range: f32, size: ReachSize) -> Self {
        let side = size as i32;
        let cells = (size as usize).pow(3);
        // The radius is one cell more than the range, but it must stay inside the cube.
        let radius = (range.ceil() as i32 + 1).min(side / 2 - 1);
        let mut volume = Self { side, radius, shares: vec![0; cells], is_open: vec![false; cells] };
        volume.open_cell([0; 3], u8::MAX);
        volume
    }

    #[inline]
    fn index(&self, offset: [i32; 3]) -> usize {
        let [x, y, z] = offset.map(|coordinate| coordinate + self.side / 2);
        ((z * self.side + y) * self.side + x) as usize
    }

    #[inline]
    fn open_cell(&mut self, offset: [i32; 3], share: u8) {
        let index = self.index(offset);
        self.shares[index] = share;
        self.is_open[index] = true;
    }

    /// Returns the mean share of a cell's neighbours on the sides towards the light. Each is
    /// weighted by the cell's distance from the light along that neighbour's axis.
    #[inline]
    fn share_from_nearer_cells(&self, offset: [i32; 3]) -> u8 {
        let mut weighted_sum = 0;
        let mut total_weight = 0;
        for axis in 0..3 {
            let weight = offset[axis].abs();
            let mut nearer = offset;
            nearer[axis] -= offset[axis].signum();
            let nearer = self.index(nearer);
            // A wall that is level with the light must not shade the cells that run alongside it.
            // So a closed neighbour is left out if it is level with the light along this axis,
            // which is when the weight is 1.
            if weight > 1 || self.is_open[nearer] {
                weighted_sum += i32::from(self.shares[nearer]) * weight;
                total_weight += weight;
            }
        }
        (weighted_sum / total_weight.max(1)) as u8
    }

    /// Returns the share of a slab or stairs, which is that of its brightest neighbour on a side
    /// that it leaves open.
    fn caught_share(&self, world: &ChunkMap, source: BlockPos, offset: [i32; 3]) -> u8 {
        let Some(shape) = world.shape(source.offset(offset)) else { return 0 };
        let mut brightest = 0;
        for side in Face::ALL {
            let neighbour: [i32; 3] = BlockPos::from(offset).neighbour(side).into();
            let is_in_volume = neighbour.iter().all(|coordinate| coordinate.abs() <= self.radius);
            if is_in_volume && !shape.has_full_face(side) {
                brightest = brightest.max(self.shares[self.index(neighbour)]);
            }
        }
        brightest
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::Block;
    use crate::voxels::test_support::positions_between;

    #[test]
    fn light_fills_open_air_and_never_enters_a_sealed_room() {
        let world = ChunkMap::around_origin(|BlockPos { x, y, z }| {
            let distance_from_room_centre = (x - 4).abs().max((y - 20).abs()).max(z.abs());
            if distance_from_room_centre == 2 { Block::STONE } else { Block::AIR }
        });
        let reach = compute_reach(&world, BlockPos::new(1, 20, 0), 9.0, ReachSize::Small);
        // The light is in the cell at 16, 16, 16.
        let share_at = |[x, y, z]: [i32; 3]| reach[((z * 32 + y) * 32 + x) as usize];
        for in_open_air in [[10, 16, 16], [12, 19, 13], [16, 17, 17]] {
            assert_eq!(share_at(in_open_air), 255);
        }
        for in_room in positions_between([18, 15, 15], [20, 17, 17]) {
            assert_eq!(share_at(in_room), 0);
        }
        assert_eq!(share_at([23, 16, 16]), 0, "the room casts a shadow");
    }
}
