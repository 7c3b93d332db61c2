//! How the scripted player gets about: by the cheapest way, digging where it must.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::*;
use crate::game::rules::cells::{is_liquid, is_solid};

const DIGGING_COST: usize = 3;

/// From one cell for the feet to the next.
#[derive(Clone, Copy)]
pub struct Step {
    from: BlockPos,
    pub to: BlockPos,
}

impl Step {
    /// The cells that must be empty, in the order in which they can be seen.
    pub fn room(self) -> Vec<BlockPos> {
        let headroom = match self.to.y - self.from.y {
            0 => None,
            1 => Some(self.from.offset([0, 2, 0])),
            _ => Some(self.to.offset([0, 2, 0])),
        };
        headroom.into_iter().chain([self.to.neighbour(Face::Top), self.to]).collect()
    }

    fn cost(self, world: &World) -> Option<usize> {
        let is_safe = |&pos: &BlockPos| {
            world.can_edit(pos)
                && world.kind(pos).is_some_and(|it| it.hardness.is_finite() && it.station.is_none())
                && !Face::ALL.iter().any(|&face| is_liquid(world, pos.neighbour(face)))
        };
        let (room, floor) = (self.room(), self.to.neighbour(Face::Bottom));
        let digs = room.iter().filter(|&&pos| is_solid(world, pos)).count();
        (is_solid(world, floor) && room.iter().all(is_safe)).then_some(1 + DIGGING_COST * digs)
    }
}

/// The cheapest steps from `start` that end in one that `is_last`.
fn plan(world: &World, start: BlockPos, is_last: impl Fn(&World, Step) -> bool) -> Vec<Step> {
    let mut came_by = HashMap::new();
    let mut waiting = BinaryHeap::from([Reverse((0, start, start))]);
    while let Some(Reverse((spent, at, from))) = waiting.pop() {
        if came_by.contains_key(&at) {
            continue;
        }
        let step = Step { from, to: at };
        came_by.insert(at, step);
        if at != start && is_last(world, step) {
            let back = |step: &Step| (step.from != start).then(|| came_by[&step.from]);
            let mut steps = Vec::from_iter(std::iter::successors(Some(step), back));
            steps.reverse();
            return steps;
        }
        // Straight back and up or down would need a floor that has just been dug.
        let sides = [[1, 0], [-1, 0], [0, 1], [0, -1]].into_iter();
        let sides = sides.filter(|[x, z]| (at.x + x, at.z + z) != (from.x, from.z));
        for to in sides.flat_map(|[x, z]| [0, 1, -1].map(|y| at.offset([x, y, z]))) {
            let cost = Step { from: at, to }.cost(world).filter(|_| !came_by.contains_key(&to));
            waiting.extend(cost.map(|cost| Reverse((spent + cost, to, at))));
        }
    }
    panic!("there is no way from {start:?}");
}

impl Rig {
    pub(super) fn cell(&self) -> BlockPos {
        BlockPos::containing(self.feet() + DVec3::y() * 0.1)
    }

    pub(super) fn travel(&mut self, is_last: impl Fn(&World, Step) -> bool) {
        for _ in 0..20 {
            let steps = plan(&self.world, self.cell(), &is_last);
            if steps.into_iter().all(|step| self.take_step(step)) {
                return;
            }
        }
        panic!("stuck at {:?}", self.cell());
    }

    /// Returns whether it arrived.
    fn take_step(&mut self, step: Step) -> bool {
        if step.cost(&self.world).is_none() {
            return false;
        }
        step.room().into_iter().for_each(|pos| self.clear(pos));
        for _ in 0..120 {
            if (step.to.centre() - self.feet()).xz().norm() < 0.3 {
                break;
            }
            self.face_point(step.to.centre());
            let climbs = self.feet().y < step.to.y.into() && self.game.player.movement.on_ground;
            let keys = [Control::Forward, Control::Jump];
            self.hold(&keys[..1 + usize::from(climbs)], TICK);
        }
        self.wait(if step.to.y == step.from.y { 0.05 } else { 0.35 });
        self.cell() == step.to
    }
}
