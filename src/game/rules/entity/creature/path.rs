//! Finds ways over the land, by A* with a limit on each search and a budget for each tick.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::footing::{Foothold, Walker};
use crate::voxels::math::BlockPos;

/// Cells that all searches together look at in a tick, on average.
const BUDGET: i32 = 120;
/// The rest of a longer way is found again on arrival.
const MAX_STEPS: usize = 20;
/// The costs of steps.
const STRAIGHT: u32 = 10;
const DIAGONAL: u32 = 14;
const A_BLOCK_UP_OR_DOWN: u32 = 5;
/// In order round the compass, so that each and the next have a diagonal between them.
const SIDES: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// The cells that a creature has yet to pass through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    /// The next is last.
    steps: [BlockPos; MAX_STEPS],
    count: usize,
}

impl Route {
    pub fn next(&self) -> Option<BlockPos> {
        self.steps[..self.count].last().copied()
    }

    pub fn pass_one(&mut self) {
        self.count = self.count.saturating_sub(1);
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    from: BlockPos,
    cost: u32,
    is_wet: bool,
}

/// It keeps its memory from one search to the next.
#[derive(Clone, Debug, Default)]
pub struct Pathfinder {
    visits: FxHashMap<BlockPos, Visit>,
    /// By the estimate for the whole way, and then for what is left of it.
    frontier: BinaryHeap<Reverse<(u32, u32, BlockPos)>>,
    /// A search is never cut short, so this can go below 0, and later ticks pay for it.
    allowance: i32,
}

impl Pathfinder {
    pub fn begin_tick(&mut self) {
        self.allowance = (self.allowance + BUDGET).min(BUDGET);
    }

    pub fn is_spent(&self) -> bool {
        self.allowance <= 0
    }

    /// The way to `goal`, or as near as it gets by looking at `limit` cells. It never enters water,
    /// and from water it leads only to the shore. `None` if the tick's budget is spent.
    pub fn find(
        &mut self,
        walker: Walker,
        start: Foothold,
        goal: BlockPos,
        limit: usize,
    ) -> Option<Route> {
        if self.is_spent() {
            return None;
        }
        self.visits.clear();
        self.frontier.clear();
        self.reach(start, start.cell, 0, goal);
        let mut nearest = (u32::MAX, start.cell);
        for _ in 0..limit {
            let Some(Reverse((whole, left, cell))) = self.frontier.pop() else { break };
            let visit = self.visits[&cell];
            if whole != visit.cost + left {
                continue;
            }
            self.allowance -= 1;
            if left == 0 || start.is_wet && !visit.is_wet {
                return Some(self.route_to(cell));
            }
            nearest = nearest.min((left, cell));
            self.look_around(walker, cell, visit, goal);
        }
        Some(self.route_to(nearest.1))
    }

    fn look_around(&mut self, walker: Walker, cell: BlockPos, visit: Visit, goal: BlockPos) {
        let step = |way| walker.step(cell, way).filter(|next| visit.is_wet || !next.is_wet);
        let is_level = |next: &Foothold| next.cell.y == cell.y;
        let beside = SIDES.map(step);
        for (side, next) in beside.into_iter().enumerate() {
            let Some(next) = next else { continue };
            let climb = next.cell.y.abs_diff(cell.y) * A_BLOCK_UP_OR_DOWN;
            self.reach(next, cell, visit.cost + STRAIGHT + climb, goal);
            // A body is nearly a cell wide, so it cuts no corners.
            let other = (side + 1) % SIDES.len();
            if is_level(&next) && beside[other].as_ref().is_some_and(is_level) {
                let way = [0, 1].map(|axis| SIDES[side][axis] + SIDES[other][axis]);
                if let Some(next) = step(way).filter(is_level) {
                    self.reach(next, cell, visit.cost + DIAGONAL, goal);
                }
            }
        }
    }

    fn reach(&mut self, to: Foothold, from: BlockPos, cost: u32, goal: BlockPos) {
        if self.visits.get(&to.cell).is_none_or(|known| cost < known.cost) {
            self.visits.insert(to.cell, Visit { from, cost, is_wet: to.is_wet });
            let left = least_cost(to.cell, goal);
            self.frontier.push(Reverse((cost + left, left, to.cell)));
        }
    }

    fn route_to(&self, end: BlockPos) -> Route {
        let backwards = || {
            let cells = std::iter::successors(Some(end), |cell| Some(self.visits[cell].from));
            cells.take_while(|cell| self.visits[cell].cost > 0)
        };
        let mut route = Route::default();
        for cell in backwards().skip(backwards().count().saturating_sub(MAX_STEPS)) {
            route.steps[route.count] = cell;
            route.count += 1;
        }
        route
    }
}

fn least_cost(from: BlockPos, to: BlockPos) -> u32 {
    let (x, z) = (from.x.abs_diff(to.x), from.z.abs_diff(to.z));
    let level = STRAIGHT * x.max(z) + (DIAGONAL - STRAIGHT) * x.min(z);
    level + A_BLOCK_UP_OR_DOWN * from.y.abs_diff(to.y)
}
