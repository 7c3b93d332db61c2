//! The scripted player's way of getting about. It takes the cheapest route, and digs where it must.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::*;
use crate::game::rules::cells::{is_liquid, is_solid};

/// The cost of digging out one block. A step itself costs 1.
const DIGGING_COST: usize = 3;

/// A move of the player's feet to a neighbouring cell, which may be one block higher or lower.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step {
    pub to: BlockPos,
    from: BlockPos,
}

impl Step {
    /// Returns the cells that must be empty, in the order in which the player can see them.
    pub fn cells_to_clear(self) -> Vec<BlockPos> {
        let mut cells = Vec::new();
        if self.to.y > self.from.y {
            // A jump needs room above the head.
            cells.push(self.from.offset([0, 2, 0]));
        } else if self.to.y < self.from.y {
            // The head enters the next column before the player drops.
            cells.push(self.to.offset([0, 2, 0]));
        }
        cells.extend([self.to.neighbour(Face::Top), self.to]);
        cells
    }

    /// Returns `None` if the step ends without a floor, or needs a cell that must not be dug.
    fn cost(self, world: &World) -> Option<usize> {
        let cells = self.cells_to_clear();
        let has_floor = is_solid(world, self.to.neighbour(Face::Bottom));
        if !has_floor || !cells.iter().all(|&pos| is_safe_to_clear(world, pos)) {
            return None;
        }
        let blocks_to_dig = cells.iter().filter(|&&pos| is_solid(world, pos)).count();
        Some(1 + DIGGING_COST * blocks_to_dig)
    }

    /// Returns the steps that may follow this one.
    fn next_steps(self) -> Vec<Step> {
        let mut steps = Vec::new();
        for [x, z] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
            // Going straight back and up or down would need a floor that has just been dug away.
            let goes_back = self.to.x + x == self.from.x && self.to.z + z == self.from.z;
            if goes_back {
                continue;
            }
            for y in [0, 1, -1] {
                steps.push(Step { from: self.to, to: self.to.offset([x, y, z]) });
            }
        }
        steps
    }
}

fn is_safe_to_clear(world: &World, pos: BlockPos) -> bool {
    let Some(kind) = world.kind(pos) else { return false };
    let touches_liquid = || Face::ALL.iter().any(|&face| is_liquid(world, pos.neighbour(face)));
    world.can_edit(pos) && kind.hardness.is_finite() && kind.station.is_none() && !touches_liquid()
}

/// A step in the queue of Dijkstra's algorithm. Candidates are compared field by field.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    total_cost: usize,
    step: Step,
}

/// Returns the cheapest route from `start` whose last step satisfies `is_goal`.
fn plan_route(world: &World, start: BlockPos, is_goal: impl Fn(&World, Step) -> bool) -> Vec<Step> {
    // For each cell that has been reached, this map holds the last step of the cheapest way there.
    let mut step_into = HashMap::new();
    let standing_still = Step { from: start, to: start };
    let mut queue = BinaryHeap::from([Reverse(Candidate { total_cost: 0, step: standing_still })]);
    while let Some(Reverse(Candidate { total_cost, step })) = queue.pop() {
        if step_into.contains_key(&step.to) {
            continue;
        }
        step_into.insert(step.to, step);
        if step.to != start && is_goal(world, step) {
            return trace_route(&step_into, start, step.to);
        }
        for next in step.next_steps() {
            if !step_into.contains_key(&next.to)
                && let Some(cost) = next.cost(world)
            {
                queue.push(Reverse(Candidate { total_cost: total_cost + cost, step: next }));
            }
        }
    }
    panic!("there is no way from {start:?}");
}

/// Follows `step_into` back from `end` to `start`, and returns the steps in forward order.
fn trace_route(step_into: &HashMap<BlockPos, Step>, start: BlockPos, end: BlockPos) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut current = end;
    while current != start {
        let step = step_into[&current];
        steps.push(step);
        current = step.from;
    }
    steps.reverse();
    steps
}

impl Rig {
    pub(super) fn cell_of_feet(&self) -> BlockPos {
        self.game.player.movement.body.cell_above_feet(0.1)
    }

    /// Walks and digs until the player has taken a step that satisfies `is_goal`. The route is
    /// planned again whenever a step fails.
    pub(super) fn travel_until(&mut self, is_goal: impl Fn(&World, Step) -> bool) {
        for _ in 0..20 {
            let steps = plan_route(&self.world, self.cell_of_feet(), &is_goal);
            let has_arrived = steps.into_iter().all(|step| self.take_step(step));
            if has_arrived {
                return;
            }
        }
        panic!("stuck at {:?}", self.cell_of_feet());
    }

    /// Takes one step, and returns whether the player has ended up in the right cell.
    fn take_step(&mut self, step: Step) -> bool {
        if step.cost(&self.world).is_none() {
            return false;
        }
        for pos in step.cells_to_clear() {
            self.dig_out(pos);
        }
        for _ in 0..ticks_in(2.0) {
            if (step.to.centre() - self.feet()).xz().norm() < 0.3 {
                break;
            }
            self.aim_at(step.to.centre());
            let must_jump = self.feet().y < f64::from(step.to.y) && self.is_on_ground();
            if must_jump {
                self.hold(&[Control::Forward, Control::Jump], TICK_SECONDS);
            } else {
                self.hold(&[Control::Forward], TICK_SECONDS);
            }
        }
        // A jump or a drop takes a moment to end.
        self.wait(if step.to.y == step.from.y { 0.05 } else { 0.35 });
        self.cell_of_feet() == step.to
    }
}
