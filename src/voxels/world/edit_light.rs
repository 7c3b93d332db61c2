//! The repair of light around one changed block.
//!
//! The repair is the usual pair of flood fills. The first removes all light that may have passed
//! through the changed block. The second spreads light back in from the edge of the darkened area.

use std::collections::VecDeque;

use super::Light;
use super::caught_light::caught_light;
use super::light::after_step;
use crate::voxels::block::{BlockShape, LightProperties};
use crate::voxels::math::{BlockPos, Face};

/// The cells that a repair works on. The methods that read return `None` where nothing is loaded.
pub(super) trait LitCells {
    fn light_properties_at(&self, pos: BlockPos) -> Option<LightProperties>;
    fn shape_at(&self, pos: BlockPos) -> Option<BlockShape>;
    fn light_at(&self, pos: BlockPos) -> Option<Light>;
    fn change_light(&mut self, pos: BlockPos, change: impl FnOnce(Light) -> Light);
}

/// One of the two kinds of light in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Channel {
    Sun,
    Block,
}

/// Repairs the light after the block at `pos` has changed. Every column that light can reach from
/// `pos` must already be lit.
pub(super) fn relight(world: &mut impl LitCells, pos: BlockPos) {
    // A *catcher* is a slab or stairs, whose cell is lit but passes no light on. The changed block
    // may itself be one.
    let mut catchers = vec![pos];
    for channel in [Channel::Sun, Channel::Block] {
        let mut repair =
            Repair { world, channel, sources: VecDeque::new(), catchers: &mut catchers };
        repair.darken(pos);
        repair.spread();
    }
    for catcher in catchers {
        update_caught_light(world, catcher);
    }
}

/// Computes the light of a slab or stairs from its neighbours. Any other block is left alone.
fn update_caught_light(world: &mut impl LitCells, pos: BlockPos) {
    let Some(properties) = world.light_properties_at(pos) else { return };
    if !properties.catches_light {
        return;
    }
    let Some(shape) = world.shape_at(pos) else { return };
    let light_from = |side| outgoing_light(world, pos.neighbour(side));
    let light = caught_light(shape, properties.emission, light_from);
    world.change_light(pos, |_| light);
}

/// Returns the light that the cell at `pos` passes on to its neighbours.
fn outgoing_light(world: &impl LitCells, pos: BlockPos) -> Light {
    // The map reports open sky below the world, but no light must come from there.
    if pos.y < 0 {
        return Light::default();
    }
    match world.light_properties_at(pos) {
        // A slab or stairs passes on only the light that it emits itself.
        Some(properties) if properties.catches_light => Light::new(0, properties.emission),
        _ => world.light_at(pos).unwrap_or_default(),
    }
}

/// The repair of one channel of light.
struct Repair<'a, World> {
    world: &'a mut World,
    channel: Channel,
    /// The lit cells from which light will spread back into the darkened area.
    sources: VecDeque<BlockPos>,
    /// The slabs and stairs that are beside a cell whose light may have changed.
    catchers: &'a mut Vec<BlockPos>,
}

/// A cell whose light has just been removed.
struct DarkenedCell {
    pos: BlockPos,
    old_level: u8,
}

impl<World: LitCells> Repair<'_, World> {
    /// Removes the light of every cell whose light may have come through `start`.
    fn darken(&mut self, start: BlockPos) {
        let mut queue = VecDeque::from([self.remove_light(start)]);
        while let Some(DarkenedCell { pos, old_level }) = queue.pop_front() {
            for face in Face::ALL {
                let neighbour = pos.neighbour(face);
                let level = self.level(neighbour);
                if level == 0 {
                    continue;
                }
                let properties = self.world.light_properties_at(neighbour);
                let may_be_lit_from_here = self.level_after(old_level, face, properties) == level;
                if properties.is_some_and(|properties| properties.catches_light) {
                    self.remove_light(neighbour);
                    self.catchers.push(neighbour);
                } else if may_be_lit_from_here && neighbour.is_within_height() {
                    queue.push_back(self.remove_light(neighbour));
                } else {
                    self.sources.push_back(neighbour);
                }
            }
        }
    }

    /// Spreads light from the sources until no cell gets any brighter.
    fn spread(&mut self) {
        while let Some(pos) = self.sources.pop_front() {
            let level = self.level(pos);
            for face in Face::ALL {
                let neighbour = pos.neighbour(face);
                let properties = self.world.light_properties_at(neighbour);
                if properties.is_some_and(|properties| properties.catches_light) {
                    self.catchers.push(neighbour);
                }
                let new_level = self.level_after(level, face, properties);
                if new_level > self.level(neighbour) && neighbour.is_within_height() {
                    self.set_level(neighbour, new_level);
                    self.sources.push_back(neighbour);
                }
            }
        }
    }

    /// Leaves a cell with only the light that its own block emits.
    fn remove_light(&mut self, pos: BlockPos) -> DarkenedCell {
        let old_level = self.level(pos);
        let emission = match self.channel {
            Channel::Sun => 0,
            Channel::Block => {
                self.world.light_properties_at(pos).map_or(0, |properties| properties.emission)
            }
        };
        self.set_level(pos, emission);
        if emission > 0 {
            self.sources.push_back(pos);
        }
        DarkenedCell { pos, old_level }
    }

    /// Returns what is left of `level` after one step in `direction`, into a block that has the
    /// properties `target`. No light enters a block that is not loaded.
    fn level_after(&self, level: u8, direction: Face, target: Option<LightProperties>) -> u8 {
        let is_falling_sun = self.channel == Channel::Sun && direction == Face::Bottom;
        target.map_or(0, |properties| after_step(level, properties, is_falling_sun))
    }

    fn level(&self, pos: BlockPos) -> u8 {
        // The map reports open sky below the world, but no sunlight must come from there.
        if pos.y < 0 {
            return 0;
        }
        let light = self.world.light_at(pos).unwrap_or_default();
        match self.channel {
            Channel::Sun => light.sun(),
            Channel::Block => light.block(),
        }
    }

    fn set_level(&mut self, pos: BlockPos, level: u8) {
        let channel = self.channel;
        self.world.change_light(pos, |light| match channel {
            Channel::Sun => Light::new(level, light.block()),
            Channel::Block => Light::new(light.sun(), level),
        });
    }
}
