//! Water running into holes.

use std::collections::{BTreeSet, VecDeque};

use super::cells::{is_liquid, is_solid, needs_support};
use crate::game::record::{MAX_SPREAD, SavedColumns, SavedTrickle};
use crate::game::world::World;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, ColumnPos, Face};

const TICKS_A_STEP: u64 = 12;
/// Each one is relit on the frame's own thread.
const CELLS_A_TICK: usize = 2;
const SIDES: [Face; 4] = [Face::East, Face::West, Face::South, Face::North];

#[derive(Clone, Copy, Debug)]
struct Trickle {
    into: BlockPos,
    /// Cells that it may yet spread sideways.
    spread: u8,
    due: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Flood {
    trickles: VecDeque<Trickle>,
    now: u64,
    unsaved: BTreeSet<ColumnPos>,
}

impl Flood {
    pub fn restore(saved: &SavedColumns) -> Self {
        let trickle = |&SavedTrickle { into: [x, y, z], spread }| Trickle {
            into: BlockPos::new(x, y, z),
            spread,
            due: TICKS_A_STEP,
        };
        let trickles = saved.values().flat_map(|column| &column.trickles).map(trickle).collect();
        Self { trickles, ..Self::default() }
    }

    pub fn saved(&self, pos: ColumnPos) -> Vec<SavedTrickle> {
        let inside = self.trickles.iter().filter(|trickle| trickle.into.column() == pos);
        let save = |&Trickle { into: BlockPos { x, y, z }, spread, .. }| SavedTrickle {
            into: [x, y, z],
            spread,
        };
        inside.map(save).collect()
    }

    /// The columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    pub fn breach(&mut self, hole: BlockPos) {
        self.queue(hole, MAX_SPREAD);
    }

    fn queue(&mut self, into: BlockPos, spread: u8) {
        if into.is_within_height() {
            self.trickles.push_back(Trickle { into, spread, due: self.now + TICKS_A_STEP });
            self.unsaved.insert(into.column());
        }
    }

    /// Returns the cells that are to fill now, and with what. The caller washes out what is in them.
    pub fn tick(&mut self, world: &World) -> Vec<(BlockPos, Block)> {
        self.now += 1;
        let mut filling = Vec::new();
        while filling.len() < CELLS_A_TICK
            && let Some(trickle) = self.trickles.pop_front_if(|trickle| trickle.due <= self.now)
        {
            let Trickle { into, spread, .. } = trickle;
            if !world.can_edit(into) {
                // It waits for its land to be loaded again.
                self.trickles.push_back(Trickle { due: self.now + TICKS_A_STEP, ..trickle });
                continue;
            }
            self.unsaved.insert(into.column());
            let mut around = [Face::Top].into_iter().chain(SIDES).map(|face| into.neighbour(face));
            let liquid = around.find(|&pos| is_liquid(world, pos)).and_then(|pos| world.block(pos));
            let is_new = filling.iter().all(|&(pos, _)| pos != into);
            let Some(liquid) = liquid.filter(|_| is_new && lets_water_in(world, into)) else {
                continue;
            };
            filling.push((into, liquid));
            let below = into.neighbour(Face::Bottom);
            if !is_solid(world, below) && !is_liquid(world, below) {
                self.queue(below, spread);
            } else if spread > 0 {
                for side in SIDES {
                    self.queue(into.neighbour(side), spread - 1);
                }
            }
        }
        filling
    }
}

fn lets_water_in(world: &World, pos: BlockPos) -> bool {
    world.kind(pos).is_some_and(|kind| kind.id == KindId::AIR || needs_support(kind))
}
