//! Water running into holes.

use std::collections::VecDeque;

use super::body::{is_liquid, is_solid};
use crate::voxels::block::Block;
use crate::voxels::math::{BlockPos, Face};
use crate::voxels::world::World;

/// Cells that water spreads sideways from a breach. Water has no levels, so without a limit one
/// hole in the sea bed would drown every cave that it reaches.
const SPREAD: u8 = 5;
const TICKS_A_STEP: u64 = 12;
/// Each one is relit on the frame's own thread.
const CELLS_A_TICK: usize = 2;
const SIDES: [Face; 4] = [Face::East, Face::West, Face::South, Face::North];

#[derive(Clone, Copy, Debug)]
struct Trickle {
    into: BlockPos,
    spread: u8,
    due: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Flood {
    trickles: VecDeque<Trickle>,
    now: u64,
}

impl Flood {
    pub fn breach(&mut self, hole: BlockPos) {
        self.queue(hole, SPREAD);
    }

    fn queue(&mut self, into: BlockPos, spread: u8) {
        self.trickles.push_back(Trickle { into, spread, due: self.now + TICKS_A_STEP });
    }

    pub fn tick(&mut self, world: &mut World) {
        self.now += 1;
        let mut filled = 0;
        while filled < CELLS_A_TICK
            && let Some(Trickle { into, spread, .. }) =
                self.trickles.pop_front_if(|trickle| trickle.due <= self.now)
        {
            let mut around = [Face::Top].into_iter().chain(SIDES).map(|face| into.neighbour(face));
            let liquid = around.find(|&pos| is_liquid(world, pos)).and_then(|pos| world.block(pos));
            let Some(liquid) = liquid.filter(|_| world.block(into) == Some(Block::AIR)) else {
                continue;
            };
            if world.set_block(into, liquid).is_none() {
                continue;
            }
            filled += 1;
            let below = into.neighbour(Face::Bottom);
            if !is_solid(world, below) && !is_liquid(world, below) {
                self.queue(below, spread);
            } else if spread > 0 {
                for side in SIDES {
                    self.queue(into.neighbour(side), spread - 1);
                }
            }
        }
    }
}
