//! Finds routes over the land with the A* algorithm.
//!
//! Each search has a limit on the cells that it visits, and all searches share a budget for each
//! tick.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::navigation::{Navigator, PathNode};
use crate::voxels::math::BlockPos;

/// The number of cells that all searches together may visit in a tick, on average.
const CELLS_PER_TICK: i32 = 120;
/// The most cells in a route. The rest of a longer path is found again when the route ends.
const MAX_ROUTE_LENGTH: usize = 20;

/// The cost of a move along x or z. A diagonal move costs about √2 times as much.
const STRAIGHT_COST: u32 = 10;
const DIAGONAL_COST: u32 = 14;
/// The extra cost of each block that a move goes up or down.
const VERTICAL_COST: u32 = 5;
/// The x and z of the four straight moves. They go round the compass in order, so each one and the
/// next add up to a diagonal move.
const STRAIGHT_MOVES: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// The cells that a creature has yet to pass through.
#[derive(Clone, Copy, Debug, Default)]
pub struct Route {
    /// The first `length` cells form a stack, so the next cell to visit is the last of them.
    cells: [BlockPos; MAX_ROUTE_LENGTH],
    length: usize,
}

impl Route {
    pub fn next_cell(&self) -> Option<BlockPos> {
        self.cells[..self.length].last().copied()
    }

    /// Removes the next cell, which the creature has reached.
    pub fn advance(&mut self) {
        self.length = self.length.saturating_sub(1);
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }
}

/// The cheapest known way to reach a cell.
#[derive(Clone, Copy, Debug)]
struct Visit {
    previous: BlockPos,
    cost_from_start: u32,
    is_in_liquid: bool,
}

/// A cell that is waiting to be visited. Candidates are compared field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// The cost from the start to this cell, plus `estimate_to_goal`.
    total_estimate: u32,
    estimate_to_goal: u32,
    cell: BlockPos,
}

impl Candidate {
    /// Returns whether this cell is nearer to the goal than `other`. Their positions break a tie.
    fn is_nearer_goal_than(self, other: Self) -> bool {
        self.estimate_to_goal.cmp(&other.estimate_to_goal).then(self.cell.cmp(&other.cell)).is_lt()
    }
}

/// The working memory of a search. It is reused, so that searches seldom allocate.
#[derive(Clone, Debug, Default)]
pub struct Pathfinder {
    visits: FxHashMap<BlockPos, Visit>,
    /// The open set of A*, which yields its cheapest candidate first.
    frontier: BinaryHeap<Reverse<Candidate>>,
    /// The number of cells that may still be visited in this tick. A search that has started always
    /// finishes, so the budget can go negative. Later ticks then pay off the debt.
    budget: i32,
}

impl Pathfinder {
    pub fn begin_tick(&mut self) {
        self.budget = (self.budget + CELLS_PER_TICK).min(CELLS_PER_TICK);
    }

    pub fn has_budget(&self) -> bool {
        self.budget > 0
    }

    /// Returns a route to `goal`, or to the nearest cell that is found within `search_limit`
    /// visits. Returns `None` if this tick's budget is spent.
    ///
    /// A route never enters liquid. A route that starts in liquid ends at the first dry cell.
    pub fn find(
        &mut self,
        navigator: Navigator,
        start: PathNode,
        goal: BlockPos,
        search_limit: usize,
    ) -> Option<Route> {
        if !self.has_budget() {
            return None;
        }
        self.visits.clear();
        self.frontier.clear();
        self.offer(start, start.cell, 0, goal);

        let mut nearest: Option<Candidate> = None;
        for _ in 0..search_limit {
            let Some(Reverse(candidate)) = self.frontier.pop() else { break };
            let visit = self.visits[&candidate.cell];
            // A candidate is stale if a cheaper way to its cell was found after it was queued.
            let is_stale =
                candidate.total_estimate != visit.cost_from_start + candidate.estimate_to_goal;
            if is_stale {
                continue;
            }
            self.budget -= 1;
            let has_come_ashore = start.is_in_liquid && !visit.is_in_liquid;
            if candidate.cell == goal || has_come_ashore {
                return Some(self.route_to(candidate.cell));
            }
            if nearest.is_none_or(|nearest| candidate.is_nearer_goal_than(nearest)) {
                nearest = Some(candidate);
            }
            self.offer_neighbours(navigator, candidate.cell, visit, goal);
        }
        Some(self.route_to(nearest.map_or(start.cell, |nearest| nearest.cell)))
    }

    /// Passes each node that is one move away from `cell` to [`Self::offer`].
    fn offer_neighbours(
        &mut self,
        navigator: Navigator,
        cell: BlockPos,
        visit: Visit,
        goal: BlockPos,
    ) {
        let try_move = |offset| {
            let node = navigator.neighbour(cell, offset)?;
            let enters_liquid = node.is_in_liquid && !visit.is_in_liquid;
            if enters_liquid { None } else { Some(node) }
        };
        let is_level = |node: PathNode| node.cell.y == cell.y;

        let straight_nodes = STRAIGHT_MOVES.map(try_move);
        for (side, node) in straight_nodes.into_iter().enumerate() {
            let Some(node) = node else { continue };
            let vertical_cost = node.cell.y.abs_diff(cell.y) * VERTICAL_COST;
            self.offer(node, cell, visit.cost_from_start + STRAIGHT_COST + vertical_cost, goal);

            // A body is nearly a cell wide, so a diagonal move needs level ground on both sides.
            let next_side = (side + 1) % STRAIGHT_MOVES.len();
            let [x, z] = STRAIGHT_MOVES[side];
            let [next_x, next_z] = STRAIGHT_MOVES[next_side];
            if is_level(node)
                && straight_nodes[next_side].is_some_and(is_level)
                && let Some(diagonal) = try_move([x + next_x, z + next_z])
                && is_level(diagonal)
            {
                self.offer(diagonal, cell, visit.cost_from_start + DIAGONAL_COST, goal);
            }
        }
    }

    /// Records a way to `node` and queues the node, unless a way that is as cheap is already known.
    fn offer(&mut self, node: PathNode, previous: BlockPos, cost_from_start: u32, goal: BlockPos) {
        let PathNode { cell, is_in_liquid } = node;
        if self.visits.get(&cell).is_some_and(|known| known.cost_from_start <= cost_from_start) {
            return;
        }
        self.visits.insert(cell, Visit { previous, cost_from_start, is_in_liquid });
        let estimate_to_goal = estimate_cost(cell, goal);
        let total_estimate = cost_from_start + estimate_to_goal;
        self.frontier.push(Reverse(Candidate { total_estimate, estimate_to_goal, cell }));
    }

    /// Returns the first [`MAX_ROUTE_LENGTH`] cells of the path to `end`.
    fn route_to(&self, end: BlockPos) -> Route {
        let cells_beyond_limit = self.path_back_from(end).count().saturating_sub(MAX_ROUTE_LENGTH);
        let mut route = Route::default();
        for cell in self.path_back_from(end).skip(cells_beyond_limit) {
            route.cells[route.length] = cell;
            route.length += 1;
        }
        route
    }

    /// Returns the cells of the path to `end` in reverse order, without the starting cell.
    fn path_back_from(&self, end: BlockPos) -> impl Iterator<Item = BlockPos> {
        let cells = std::iter::successors(Some(end), |cell| Some(self.visits[cell].previous));
        // Only the starting cell has a cost of 0.
        cells.take_while(|cell| self.visits[cell].cost_from_start > 0)
    }
}

/// Returns the cost of a path between two cells with nothing in the way, which is the heuristic
/// of A*.
fn estimate_cost(from: BlockPos, to: BlockPos) -> u32 {
    let distance_x = from.x.abs_diff(to.x);
    let distance_z = from.z.abs_diff(to.z);
    let diagonal_moves = distance_x.min(distance_z);
    let straight_moves = distance_x.max(distance_z) - diagonal_moves;
    STRAIGHT_COST * straight_moves
        + DIAGONAL_COST * diagonal_moves
        + VERTICAL_COST * from.y.abs_diff(to.y)
}
