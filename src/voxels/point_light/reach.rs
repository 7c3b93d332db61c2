//! Which cells a point light shines on.

use std::array::from_fn;

use crate::voxels::block::KindId;
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::ChunkMap;

/// Cells along each edge of a light's volume. The light is in the cell at half of that along each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ReachSize {
    /// All that shaders know of, unless they ask for the size.
    #[default]
    Small = 32,
    Large = 64,
}

impl ReachSize {
    pub fn for_range(range: f32) -> Self {
        if range <= Self::Small.max_range() { Self::Small } else { Self::Large }
    }

    /// The farthest that a light can shine, with unlit cells left at the volume's rim.
    pub fn max_range(self) -> f32 {
        match self {
            Self::Small => 14.0,
            // Its last block is dark whatever it sees.
            Self::Large => 32.0,
        }
    }
}

/// How much of the light each cell sees, from 0 to 255; x varies fastest, then y.
///
/// A cell takes a weighted mean of its three neighbours towards the light, which casts soft shadows
/// in one sweep. Light only ever steps from a cell to one that shares a face, so none enters a
/// sealed room.
pub fn reach(world: &ChunkMap, light: BlockPos, range: f32, size: ReachSize) -> Vec<u8> {
    let (side, centre) = (size as i32, size as i32 / 2);
    let index =
        |[x, y, z]: [i32; 3]| (((z + centre) * side + y + centre) * side + x + centre) as usize;
    let radius = (range.ceil() as i32 + 1).min(centre - 1);
    let outwards = || (0..=radius).chain((-radius..0).rev());
    let mut seen = vec![0; (size as usize).pow(3)];
    // For cells just off an axis, a wall beside the light must not count as shadow.
    let mut is_open = vec![false; (size as usize).pow(3)];
    let mut catchers = Vec::new();
    (seen[index([0; 3])], is_open[index([0; 3])]) = (u8::MAX, true);
    for offset in outwards()
        .flat_map(|z| outwards().flat_map(move |y| outwards().map(move |x| [x, y, z])))
        .skip(1)
    {
        let is_near = offset.iter().map(|step| step * step).sum::<i32>() <= radius * radius;
        let kind = is_near.then(|| world.kind_id(light.offset(offset))).flatten();
        // An id that is not defined has the placeholder's id, which is that of air, so it casts no shadow.
        let kind = kind.map(|kind| KindId(world.registry().kind_appearance(kind).id.0));
        let light_properties = kind.map(|kind| world.registry().light_properties(kind));
        let Some(light_properties) =
            light_properties.filter(|light_properties| !light_properties.is_opaque())
        else {
            continue;
        };
        let (mut sum, mut weights) = (0, 0);
        for axis in 0..3 {
            let mut nearer = offset;
            nearer[axis] -= offset[axis].signum();
            if offset[axis].abs() > 1 || is_open[index(nearer)] {
                sum += i32::from(seen[index(nearer)]) * offset[axis].abs();
                weights += offset[axis].abs();
            }
        }
        if light_properties.catches_light {
            catchers.push(offset);
        } else {
            (seen[index(offset)], is_open[index(offset)]) = ((sum / weights.max(1)) as u8, true);
        }
    }
    // Slabs and stairs pass no light on, but are lit as brightly as any side that they leave open.
    let caught = |offset: [i32; 3]| {
        let shape = world.shape(light.offset(offset));
        let open = Face::ALL.into_iter().filter(|&side| shape.is_some_and(|it| !it.is_wall(side)));
        let beside = open.map(|side| from_fn(|axis| offset[axis] + side.offset()[axis]));
        let within = beside.filter(|at: &[i32; 3]| at.iter().all(|step| step.abs() <= radius));
        (index(offset), within.map(|at| seen[index(at)]).max().unwrap_or(0))
    };
    for (cell, share) in Vec::from_iter(catchers.into_iter().map(caught)) {
        seen[cell] = share;
    }
    seen
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::voxels::block::Block;

    #[test]
    fn light_fills_open_air_and_never_enters_a_sealed_room() {
        let is_wall =
            |pos: BlockPos| (pos.x - 4).abs().max((pos.y - 20).abs()).max(pos.z.abs()) == 2;
        let world =
            ChunkMap::around_origin(|pos| if is_wall(pos) { Block::STONE } else { Block::AIR });
        let seen = reach(&world, BlockPos::new(1, 20, 0), 9.0, ReachSize::Small);
        let at = |x: usize, y: usize, z: usize| seen[(z * 32 + y) * 32 + x];
        assert_eq!([at(10, 16, 16), at(12, 19, 13), at(16, 17, 17)], [255; 3]);
        for cell in 0..27 {
            assert_eq!(at(18 + cell % 3, 15 + cell / 3 % 3, 15 + cell / 9), 0);
        }
        assert_eq!(at(23, 16, 16), 0, "the room casts a shadow");
    }
}
