//! Makes liquid flow into the holes that are opened beside or below it.

use std::collections::{BTreeSet, VecDeque};

use super::cells::{BlockChange, is_liquid, is_solid, needs_support};
use crate::game::record::{MAX_SPREAD, SavedColumns, SavedTrickle};
use crate::game::world::World;
use crate::voxels::block::{Block, KindId};
use crate::voxels::math::{BlockPos, ColumnPos, Face};

/// The number of ticks that liquid takes to flow from one cell to the next.
const TICKS_PER_CELL: u64 = 12;
/// Few cells are filled in a tick, because each one is relit on the main thread.
const MAX_CELLS_PER_TICK: usize = 2;
const HORIZONTAL_FACES: [Face; 4] = [Face::East, Face::West, Face::South, Face::North];

/// A cell that will fill if there is liquid beside or above it when its time comes.
#[derive(Clone, Copy, Debug)]
struct PendingFlow {
    cell: BlockPos,
    /// The number of cells by which the liquid may still spread sideways.
    spread: u8,
    due_tick: u64,
}

/// All flows of liquid that are still under way.
#[derive(Clone, Debug, Default)]
pub struct FluidFlow {
    /// The pending flows, in the order in which they are due.
    pending: VecDeque<PendingFlow>,
    current_tick: u64,
    /// The columns whose pending flows have changed since they were last saved.
    unsaved: BTreeSet<ColumnPos>,
}

impl FluidFlow {
    pub fn restore(saved: &SavedColumns) -> Self {
        let mut pending = VecDeque::new();
        // A save calls each pending flow a trickle, and does not record when it is due.
        for flow in saved.values().flat_map(|column| &column.trickles) {
            let cell = BlockPos::from(flow.into);
            pending.push_back(PendingFlow { cell, spread: flow.spread, due_tick: TICKS_PER_CELL });
        }
        Self { pending, ..Self::default() }
    }

    /// Returns the pending flows of one column, in the form that a save holds.
    pub fn saved(&self, column: ColumnPos) -> Vec<SavedTrickle> {
        self.pending
            .iter()
            .filter(|flow| flow.cell.column() == column)
            .map(|flow| SavedTrickle { into: flow.cell.into(), spread: flow.spread })
            .collect()
    }

    /// Returns the columns that have changed since the last call.
    pub fn take_unsaved(&mut self) -> BTreeSet<ColumnPos> {
        std::mem::take(&mut self.unsaved)
    }

    /// Lets any neighbouring liquid flow into a cell that has just been emptied.
    pub fn open_hole(&mut self, cell: BlockPos) {
        self.schedule(cell, MAX_SPREAD);
    }

    fn schedule(&mut self, cell: BlockPos, spread: u8) {
        if cell.is_within_height() {
            let due_tick = self.current_tick + TICKS_PER_CELL;
            self.pending.push_back(PendingFlow { cell, spread, due_tick });
            self.unsaved.insert(cell.column());
        }
    }

    /// Returns the cells that fill in this tick, each with its liquid. The caller changes the
    /// world, and washes out any plant or torch in those cells.
    pub fn tick(&mut self, world: &World) -> Vec<BlockChange> {
        self.current_tick += 1;
        let mut fills: Vec<BlockChange> = Vec::new();
        while fills.len() < MAX_CELLS_PER_TICK
            && let Some(flow) = self.pending.pop_front_if(|flow| flow.due_tick <= self.current_tick)
        {
            if !world.can_edit(flow.cell) {
                // The flow waits until its part of the world is loaded again.
                let due_tick = self.current_tick + TICKS_PER_CELL;
                self.pending.push_back(PendingFlow { due_tick, ..flow });
                continue;
            }
            self.unsaved.insert(flow.cell.column());
            let is_already_filling = fills.iter().any(|fill| fill.pos == flow.cell);
            if !is_already_filling
                && can_fill(world, flow.cell)
                && let Some(liquid) = liquid_above_or_beside(world, flow.cell)
            {
                fills.push(BlockChange { pos: flow.cell, block: liquid });
                self.spread_from(flow, world);
            }
        }
        fills
    }

    /// Schedules the next cells of a flow. Liquid falls if it can, and otherwise spreads sideways.
    fn spread_from(&mut self, flow: PendingFlow, world: &World) {
        let below = flow.cell.neighbour(Face::Bottom);
        if !is_solid(world, below) && !is_liquid(world, below) {
            self.schedule(below, flow.spread);
        } else if flow.spread > 0 {
            for side in HORIZONTAL_FACES {
                self.schedule(flow.cell.neighbour(side), flow.spread - 1);
            }
        }
    }
}

fn can_fill(world: &World, cell: BlockPos) -> bool {
    world.kind(cell).is_some_and(|kind| kind.id == KindId::AIR || needs_support(kind))
}

fn liquid_above_or_beside(world: &World, cell: BlockPos) -> Option<Block> {
    let faces = [Face::Top].into_iter().chain(HORIZONTAL_FACES);
    let source = faces.map(|face| cell.neighbour(face)).find(|&pos| is_liquid(world, pos))?;
    world.block(source)
}
