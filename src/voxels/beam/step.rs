//! Takes beams through one line of pillars.

use nalgebra_glm::Vec3;

use super::pillar::Pillar;
use super::reached::Reached;
use crate::voxels::math::WORLD_HEIGHT;

/// Blocks that a vertex shader may move a face by; `query_box.vert` has the same figure. Beams mark
/// this much more than they touch, and are stopped only by what is this deep inside a block.
pub const SLACK: f32 = 0.25;
/// The slope that stands for straight up.
pub(super) const STEEPEST: f32 = 1e6;
/// Up to here beams are thin enough to be stopped by a wall one block thick that runs beside them.
const THIN_WALL_DISTANCE: f32 = 16.0;
/// Past this many, a pillar no longer parts a beam in two. A lattice would multiply them without end.
const MAX_BEAMS: usize = 4096;

/// From low to high.
type Interval = [f32; 2];

/// Slopes are in blocks for each block along the sweep's axis.
#[derive(Clone, Copy)]
pub(super) struct Beam {
    pub across: Interval,
    pub up: Interval,
    pub is_unstoppable: bool,
}

/// A range of distances from the eye, along the sweep's axis.
#[derive(Clone, Copy)]
struct Stretch {
    ends: Interval,
    inverses: [f32; 2],
}

impl Stretch {
    fn new(near: f32, far: f32) -> Self {
        let ends = [near, far].map(|end| end.max(1.0 / STEEPEST));
        Self { ends, inverses: ends.map(f32::recip) }
    }

    /// What rays of these slopes from `start` pass through, and `SLACK` more.
    #[inline]
    fn covered(&self, start: f32, slopes: Interval) -> Interval {
        let [low, high] = products(slopes, self.ends);
        [start + low - SLACK, start + high + SLACK]
    }
}

/// `a` and `b` are positive.
#[inline]
fn products([low, high]: Interval, [a, b]: [f32; 2]) -> Interval {
    [lesser(low * a, low * b), greater(high * a, high * b)]
}

/// `f32::min` also looks for NaN, which takes four times the instructions.
#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

pub(super) struct Step {
    axis: usize,
    /// The line's first block along the axis.
    at: i32,
    detail: usize,
    /// Along the axis, upwards, and across.
    eye: Vec3,
    /// Of the grid, in blocks.
    width: f32,
    /// The line's thickness with `SLACK` added, and with it taken off.
    whole: Stretch,
    core: Stretch,
}

impl Step {
    /// `near` is the distance from the eye to the line.
    pub fn new(axis: usize, at: i32, detail: usize, near: f32, eye: Vec3, width: i32) -> Self {
        let far = near + (1 << detail) as f32;
        let whole = Stretch::new(near - SLACK, far + SLACK);
        let core = Stretch::new(near + SLACK, far - SLACK);
        Self { axis, at, detail, eye, width: width as f32, whole, core }
    }

    /// The first and the last pillar of the line that any of `beams` passes over.
    pub fn pillars_under(&self, beams: &[Beam]) -> [i32; 2] {
        let spread = beams.iter().fold([1.0, -1.0], |[left, right], beam| {
            [lesser(left, beam.across[0]), greater(right, beam.across[1])]
        });
        self.blocks_under(&self.whole, spread).map(|block| block >> self.detail)
    }

    /// Replaces `out` with what is left of `beams`. `line` is [`Self::pillars_under`] them, with
    /// the number of the first.
    pub fn advance(
        &self,
        beams: &[Beam],
        line: (i32, &[&Pillar]),
        reached: &mut Reached,
        out: &mut Vec<Beam>,
    ) {
        out.clear();
        let widest = (2 << self.detail) as f32 * self.whole.inverses[1];
        for &beam in beams.iter().filter(|beam| beam.up[0] < beam.up[1]) {
            let [left, right] = beam.across;
            let mut across = beam.across;
            if right - left > widest {
                let middle = (left + right) / 2.0;
                self.take(Beam { across: [left, middle], ..beam }, line, reached, out);
                across = [middle, right];
            }
            self.take(Beam { across, ..beam }, line, reached, out);
        }
    }

    #[inline(always)]
    fn take(
        &self,
        mut beam: Beam,
        (first, line): (i32, &[&Pillar]),
        reached: &mut Reached,
        out: &mut Vec<Beam>,
    ) {
        let heights = self.whole.covered(self.eye.y, beam.up);
        let blocks = self.blocks_under(&self.whole, beam.across);
        let has_left = (heights[0] > WORLD_HEIGHT as f32 && beam.up[0] >= 0.0)
            || (heights[1] < 0.0 && beam.up[1] <= 0.0)
            || blocks[1] < 0
            || blocks[0] >= self.width as i32;
        if has_left {
            return;
        }
        reached.mark(self.axis, self.at, blocks, heights);

        let [left, right] =
            self.blocks_under(&self.core, beam.across).map(|block| (block >> self.detail) - first);
        let pillars = &line[left as usize..=right as usize];
        let joined = pillars[1..].iter().fold(*pillars[0], |all, &pillar| all & pillar);
        beam.is_unstoppable |= !joined.is_trusted();
        let index = out.len();
        out.push(beam);
        if beam.is_unstoppable || self.core.ends[0] >= self.core.ends[1] {
            return;
        }
        self.cut(out, index, &joined, &self.core);
        if left < right && self.core.ends[1] < THIN_WALL_DISTANCE {
            for (block, pillar) in (first + left..).zip(pillars) {
                if let Some(stretch) = self.wholly_over(block, beam.across) {
                    for index in index..out.len() {
                        self.cut(out, index, pillar, &stretch);
                    }
                }
            }
        }
    }

    /// Takes from one beam the slopes that meet `pillar`. If that parts it, the parts are added.
    #[inline(always)]
    fn cut(&self, beams: &mut Vec<Beam>, index: usize, pillar: &Pillar, stretch: &Stretch) {
        let [mut low, mut high] = beams[index].up;
        // A span is cut off where the search starts, so that must be well below the beam.
        let mut from = (stretch.covered(self.eye.y, [low, high])[0] - 1.0) as usize;
        while low < high
            && let Some(span) = pillar.span_from(from)
        {
            let [bottom, top] = [span.start, span.end].map(|y| y as i32 as f32 - self.eye.y);
            let stopped = products([bottom + SLACK, top - SLACK], stretch.inverses);
            if stopped[0] <= low {
                low = greater(low, stopped[1]);
            } else if stopped[1] >= high {
                high = lesser(high, stopped[0]);
                break;
            } else if beams.len() < MAX_BEAMS {
                beams.push(Beam { up: [low, stopped[0]], ..beams[index] });
                low = stopped[1];
            }
            from = span.end;
        }
        beams[index].up = [low, high];
    }

    /// The part of the core in which a beam is wholly over one block.
    fn wholly_over(&self, block: i32, [left, right]: Interval) -> Option<Stretch> {
        let [mut near, mut far] = self.core.ends;
        let side = block as f32 - self.eye.z;
        // Each edge of the beam must keep `slope * distance` at or above its limit.
        for (slope, limit) in [(left, side + SLACK), (-right, SLACK - side - 1.0)] {
            if slope > 0.0 {
                near = near.max(limit / slope);
            } else if slope < 0.0 {
                far = far.min(limit / slope);
            } else if limit > 0.0 {
                return None;
            }
        }
        (near < far).then(|| Stretch::new(near, far))
    }

    /// The first and last block across the line. All that is off the grid counts as one block.
    #[inline]
    fn blocks_under(&self, stretch: &Stretch, slopes: Interval) -> [i32; 2] {
        let on_grid = |at| lesser(greater(at, -1.0), self.width);
        stretch.covered(self.eye.z, slopes).map(|at| (on_grid(at) + 1.0) as i32 - 1)
    }
}
