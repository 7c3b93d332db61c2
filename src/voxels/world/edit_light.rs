//! Repairs the light around one changed block.

use std::collections::VecDeque;

use super::Light;
use super::caught_light::caught_light;
use super::light::after_step;
use crate::voxels::block::{BlockShape, LightProperties};
use crate::voxels::math::{BlockPos, Face};

/// The cells that a repair works on. The first three give `None` where nothing is loaded.
pub(super) trait LitCells {
    fn optics_at(&self, pos: BlockPos) -> Option<LightProperties>;
    fn shape_at(&self, pos: BlockPos) -> Option<BlockShape>;
    fn light_at(&self, pos: BlockPos) -> Option<Light>;
    fn change_light(&mut self, pos: BlockPos, change: impl FnOnce(Light) -> Light);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Channel {
    Sun,
    Glow,
}

/// Every column within light's reach of `pos` must be lit.
pub(super) fn relight(world: &mut impl LitCells, pos: BlockPos) {
    let mut catchers = vec![pos];
    for channel in [Channel::Sun, Channel::Glow] {
        let mut repair =
            Repair { world, channel, sources: VecDeque::new(), catchers: &mut catchers };
        repair.darken(pos);
        repair.spread();
    }
    catchers.into_iter().for_each(|pos| catch_light(world, pos));
}

/// Does nothing unless `pos` holds a slab or stairs.
fn catch_light(world: &mut impl LitCells, pos: BlockPos) {
    let catcher =
        |pos| world.optics_at(pos).filter(|light_properties| light_properties.catches_light);
    let Some((light_properties, shape)) = catcher(pos).zip(world.shape_at(pos)) else { return };
    let caught = caught_light(shape, light_properties.emission, |side| match pos.neighbour(side) {
        below if below.y < 0 => Light::default(),
        next => catcher(next)
            .map(|light_properties| Light::new(0, light_properties.emission))
            .or(world.light_at(next))
            .unwrap_or_default(),
    });
    world.change_light(pos, |_| caught);
}

struct Repair<'a, W> {
    world: &'a mut W,
    channel: Channel,
    /// Lit cells at the rim of the darkened volume.
    sources: VecDeque<BlockPos>,
    /// The slabs and stairs beside any cell that may have changed.
    catchers: &'a mut Vec<BlockPos>,
}

impl<W: LitCells> Repair<'_, W> {
    /// Puts out every cell whose light may have come through `start`.
    fn darken(&mut self, start: BlockPos) {
        let mut queue = VecDeque::from([(start, self.put_out(start))]);
        while let Some((pos, old)) = queue.pop_front() {
            for face in Face::ALL {
                let next = pos.neighbour(face);
                let level = self.level(next);
                if level == 0 {
                    continue;
                }
                let light_properties = self.world.optics_at(next);
                if light_properties.is_some_and(|light_properties| light_properties.catches_light) {
                    self.put_out(next);
                    self.catchers.push(next);
                } else if self.passed_on(old, face, light_properties) == level
                    && next.is_within_height()
                {
                    queue.push_back((next, self.put_out(next)));
                } else {
                    self.sources.push_back(next);
                }
            }
        }
    }

    fn spread(&mut self) {
        while let Some(pos) = self.sources.pop_front() {
            let level = self.level(pos);
            for face in Face::ALL {
                let next = pos.neighbour(face);
                let light_properties = self.world.optics_at(next);
                if light_properties.is_some_and(|light_properties| light_properties.catches_light) {
                    self.catchers.push(next);
                }
                let reached = self.passed_on(level, face, light_properties);
                if reached > self.level(next) && next.is_within_height() {
                    self.set_level(next, reached);
                    self.sources.push_back(next);
                }
            }
        }
    }

    /// Leaves a cell with only the light it emits, and returns the level it had.
    fn put_out(&mut self, pos: BlockPos) -> u8 {
        let old = self.level(pos);
        let own = match self.channel {
            Channel::Sun => 0,
            Channel::Glow => {
                self.world.optics_at(pos).map_or(0, |light_properties| light_properties.emission)
            }
        };
        self.set_level(pos, own);
        if own > 0 {
            self.sources.push_back(pos);
        }
        old
    }

    fn passed_on(&self, level: u8, towards: Face, next: Option<LightProperties>) -> u8 {
        let falling_sun = self.channel == Channel::Sun && towards == Face::Bottom;
        next.map_or(0, |light_properties| after_step(level, light_properties, falling_sun))
    }

    fn level(&self, pos: BlockPos) -> u8 {
        // The sky is above the world, not below it.
        let light = self.world.light_at(pos).filter(|_| pos.y >= 0).unwrap_or_default();
        match self.channel {
            Channel::Sun => light.sun(),
            Channel::Glow => light.block(),
        }
    }

    fn set_level(&mut self, pos: BlockPos, level: u8) {
        let channel = self.channel;
        self.world.change_light(pos, |light| match channel {
            Channel::Sun => Light::new(level, light.block()),
            Channel::Glow => Light::new(light.sun(), level),
        });
    }
}
