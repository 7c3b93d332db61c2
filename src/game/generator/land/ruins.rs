//! Places the rare huts and ruined towers.

use super::definition::Land;
use super::heightmap::{Ground, Heightmap};
use crate::game::generator::area::SquareArea;
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell};
use crate::game::generator::buildings::{BuildingSite, YARD};
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Rng;

/// This share of columns gets a building, if the ground suits one.
const CHANCE: f32 = 0.04;
/// No tree grows within this many blocks of a building's middle. A building stands near the middle
/// of its column, so the clearing touches no other column.
const CLEARING: i32 = 11;

pub struct Ruin {
    /// The middle of the building's floor.
    pub middle: Cell,
    is_desert: bool,
    rng: Rng,
}

impl Ruin {
    /// Plans the building of the column at `origin`, if it has one. The building's position and the
    /// arguments of `ground_at` count from `origin`.
    pub fn plan(
        land: &Land,
        origin: [i32; 2],
        ground_at: impl Fn(i32, i32) -> Ground,
    ) -> Option<Self> {
        let mut rng = candidate_rng(land, origin)?;
        // The building stands within 5 blocks of the middle of its 48-block column.
        let x = rng.roll(19..=28);
        let z = rng.roll(19..=28);
        let middle_ground = ground_at(x, z);
        let floor = middle_ground.height();
        if floor < land.sea_level + 3 {
            return None;
        }
        let yard = SquareArea { centre: [x, z], reach: YARD };
        for [x, z] in yard.spots() {
            // The whole yard must be nearly level, and free of cave mouths.
            let ground = ground_at(x, z);
            if ground.is_bare || !(floor - 2..=floor + 1).contains(&ground.height()) {
                return None;
            }
        }
        Some(Self { middle: [x, floor, z], is_desert: middle_ground.sample.is_desert(), rng })
    }

    /// Returns the area in which no tree grows.
    pub fn clearing(&self) -> SquareArea {
        let [x, _, z] = self.middle;
        SquareArea { centre: [x, z], reach: CLEARING }
    }

    pub fn draw(mut self, ids: &Palette, buffer: &mut impl BlockSink) {
        let turns = self.rng.roll(0..=3);
        let mut builder = BuildingSite { buffer, ids, middle: self.middle, turns };
        if self.is_desert {
            builder.ruined_tower(&mut self.rng, ids.sandstone, ids.sandstone);
        } else if self.rng.chance(0.5) {
            builder.ruined_tower(&mut self.rng, ids.stone_bricks, ids.cobblestone);
        } else {
            builder.hut();
        }
    }
}

/// Returns the random numbers for the building of the column at `origin`, or `None` if the column
/// is not one of the few that may get a building.
pub fn candidate_rng(land: &Land, origin: [i32; 2]) -> Option<Rng> {
    let mut rng = land.seed.branch("ruins").rng_at(origin[0], origin[1]);
    rng.chance(CHANCE).then_some(rng)
}

pub fn build(land: &Land, heightmap: &mut Heightmap, buffer: &mut BlockBuffer) {
    if let Some(ruin) = Ruin::plan(land, heightmap.origin, |x, z| *heightmap.at(x, z)) {
        heightmap.mark_bare(ruin.clearing());
        ruin.draw(&land.palette, buffer);
    }
}
