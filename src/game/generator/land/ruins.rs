//! Where the rare buildings stand.

use super::definition::Land;
use super::patch::Patch;
use crate::game::generator::block_buffer::{BlockBuffer, cells_between};
use crate::game::generator::buildings::{BuildingSite, YARD};

/// The share of columns that get a building, if their ground suits one.
const RARITY: f32 = 0.04;
/// Trees keep this far away. A building stands mid-column, so no other column sees the clearing.
const CLEARING: i32 = 11;

pub fn build(land: &Land, patch: &mut Patch, buffer: &mut BlockBuffer) {
    let mut dice = land.seed.branch("ruins").dice(patch.origin[0], patch.origin[1]);
    if !dice.chance(RARITY) {
        return;
    }
    let [x, z] = [(); 2].map(|()| dice.roll(19..=28));
    let around = |reach: i32| cells_between([x - reach, 0, z - reach], [x + reach, 0, z + reach]);
    let floor = patch.at(x, z).height();
    let suits = around(YARD).all(|[x, _, z]| {
        let ground = patch.at(x, z);
        !ground.is_bare && (floor - 2..=floor + 1).contains(&ground.height())
    });
    if !suits || floor < land.sea_level + 3 {
        return;
    }
    for [x, _, z] in around(CLEARING) {
        patch.at_mut(x, z).is_bare = true;
    }

    let is_desert = patch.at(x, z).site.is_desert();
    let (ids, turns) = (&land.palette, dice.roll(0..=3));
    let mut builder = BuildingSite { buffer, ids, middle: [x, floor, z], turns };
    if is_desert {
        builder.tower(&mut dice, [ids.sandstone; 2]);
    } else if dice.chance(0.5) {
        builder.tower(&mut dice, [ids.stone_bricks, ids.cobblestone]);
    } else {
        builder.hut();
    }
}
