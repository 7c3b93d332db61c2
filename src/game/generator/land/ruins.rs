//! Where the rare buildings stand.

use super::definition::Land;
use super::patch::{Ground, Patch};
use crate::game::generator::block_buffer::{BlockBuffer, BlockSink, Cell, cells_between};
use crate::game::generator::buildings::{BuildingSite, YARD};
use crate::game::generator::palette::Palette;
use crate::game::generator::random::Rng;

/// The share of columns that get a building, if their ground suits one.
const RARITY: f32 = 0.04;
/// Trees keep this far away. A building stands mid-column, so no other column sees the clearing.
const CLEARING: i32 = 11;

pub struct Ruin {
    /// The middle of its floor.
    pub middle: Cell,
    is_desert: bool,
    dice: Rng,
}

impl Ruin {
    /// The building of the column at `origin`. Places are counted from there.
    pub fn plan(
        land: &Land,
        origin: [i32; 2],
        ground_at: impl Fn(i32, i32) -> Ground,
    ) -> Option<Self> {
        let mut dice = dice_of(land, origin)?;
        let [x, z] = [(); 2].map(|()| dice.roll(19..=28));
        let floor = ground_at(x, z).height();
        let ruin =
            Self { middle: [x, floor, z], is_desert: ground_at(x, z).site.is_desert(), dice };
        let suits = ruin.spots_within(YARD).all(|[x, _, z]| {
            let ground = ground_at(x, z);
            !ground.is_bare && (floor - 2..=floor + 1).contains(&ground.height())
        });
        (suits && floor >= land.sea_level + 3).then_some(ruin)
    }

    fn spots_within(&self, reach: i32) -> impl Iterator<Item = Cell> + use<> {
        let [x, _, z] = self.middle;
        cells_between([x - reach, 0, z - reach], [x + reach, 0, z + reach])
    }

    /// Whether no tree grows at a spot because of it.
    pub fn clears(&self, [x, z]: [i32; 2]) -> bool {
        (x - self.middle[0]).abs().max((z - self.middle[2]).abs()) <= CLEARING
    }

    pub fn draw(mut self, ids: &Palette, buffer: &mut impl BlockSink) {
        let turns = self.dice.roll(0..=3);
        let mut builder = BuildingSite { buffer, ids, middle: self.middle, turns };
        if self.is_desert {
            builder.tower(&mut self.dice, [ids.sandstone; 2]);
        } else if self.dice.chance(0.5) {
            builder.tower(&mut self.dice, [ids.stone_bricks, ids.cobblestone]);
        } else {
            builder.hut();
        }
    }
}

/// The dice of the column at `origin`, if it is one of those that may get a building.
pub fn dice_of(land: &Land, origin: [i32; 2]) -> Option<Rng> {
    let mut dice = land.seed.branch("ruins").dice(origin[0], origin[1]);
    dice.chance(RARITY).then_some(dice)
}

pub fn build(land: &Land, patch: &mut Patch, buffer: &mut BlockBuffer) {
    if let Some(ruin) = Ruin::plan(land, patch.origin, |x, z| *patch.at(x, z)) {
        for [x, _, z] in ruin.spots_within(CLEARING) {
            patch.at_mut(x, z).is_bare = true;
        }
        ruin.draw(&land.palette, buffer);
    }
}
