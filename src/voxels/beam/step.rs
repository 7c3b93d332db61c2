//! One step of a sweep, which takes its beams through one line of pillars.

use super::column_grid::ColumnGrid;
use super::interval::{IndexRange, Interval, fast_max, fast_min};
use super::pillar::Pillar;
use super::reached::Reached;
use crate::voxels::math::WORLD_HEIGHT;

/// The distance, in blocks, by which a vertex shader may move a face. `query_box.vert` has the same
/// number. A beam marks this much more than it touches, and it is stopped only by what lies this
/// deep inside a block.
pub const SLACK: f32 = 0.25;
/// The slope that stands for straight up.
pub(super) const STEEPEST: f32 = 1e6;
/// Up to this distance, in blocks, beams are narrow enough to be stopped by a thin wall that runs
/// beside them.
const THIN_WALL_DISTANCE: f32 = 16.0;
/// Once there are this many beams, a pillar no longer splits a beam in two. A lattice would
/// otherwise multiply them without end.
const MAX_BEAMS: usize = 4096;

/// A rectangular bundle of rays from the eye. A slope is the distance that a ray moves sideways or
/// upwards for each block that it moves along the sweep's axis.
#[derive(Clone, Copy)]
pub(super) struct Beam {
    pub sideways_slopes: Interval,
    pub upward_slopes: Interval,
    /// This flag is set once the beam has crossed a pillar that is [`Pillar::UNTRUSTED`].
    pub is_unstoppable: bool,
}

/// The pillars that a step passes through.
#[derive(Clone, Copy)]
pub(super) struct PillarLine<'a> {
    /// The coordinate of the first pillar, counted in pillars across the grid.
    pub first: i32,
    pub pillars: &'a [&'a Pillar],
}

/// A range of distances from the eye, along the sweep's axis.
#[derive(Clone, Copy)]
struct DepthRange {
    near: f32,
    far: f32,
    inverse_near: f32,
    inverse_far: f32,
}

impl DepthRange {
    /// Builds a range. Both ends are kept above 0, so that they can be inverted.
    fn new(near: f32, far: f32) -> Self {
        let near = near.max(1.0 / STEEPEST);
        let far = far.max(1.0 / STEEPEST);
        Self { near, far, inverse_near: near.recip(), inverse_far: far.recip() }
    }

    /// Returns the coordinates that rays of these slopes pass through within this range, widened by
    /// [`SLACK`]. The rays start at the coordinate `eye`.
    #[inline]
    fn covered_by(&self, eye: f32, slopes: Interval) -> Interval {
        let offsets = slopes.scaled(self.near, self.far);
        Interval { low: eye + offsets.low - SLACK, high: eye + offsets.high + SLACK }
    }

    /// Returns the slopes of the rays that meet these offsets from the eye within this range.
    #[inline]
    fn slopes_that_meet(&self, offsets: Interval) -> Interval {
        offsets.scaled(self.inverse_near, self.inverse_far)
    }
}

/// The geometry of one line of pillars, as seen from the eye.
pub(super) struct Step {
    axis: usize,
    /// The coordinate of the line's first block along the sweep's axis.
    along: i32,
    /// The level of detail. Each pillar of the line is `1 << detail` blocks wide.
    detail: usize,
    eye_height: f32,
    /// The eye's coordinate across the sweep's axis.
    eye_across: f32,
    /// The size of the grid across the sweep's axis, in blocks.
    grid_width: f32,
    /// The line's thickness, widened by [`SLACK`]. Beams mark what they touch within this range.
    outer: DepthRange,
    /// The line's thickness, narrowed by [`SLACK`]. Beams are stopped only within this range.
    inner: DepthRange,
}

impl Step {
    /// Describes the line at `along`, whose near side is at the distance `near` from the eye.
    pub fn new(grid: &ColumnGrid, axis: usize, along: i32, detail: usize, near: f32) -> Self {
        let far = near + (1 << detail) as f32;
        Self {
            axis,
            along,
            detail,
            eye_height: grid.eye.y,
            eye_across: grid.eye_along(1 - axis),
            grid_width: grid.size[1 - axis] as f32,
            outer: DepthRange::new(near - SLACK, far + SLACK),
            inner: DepthRange::new(near + SLACK, far - SLACK),
        }
    }

    /// Returns the range of the line's pillars that any of `beams` passes over.
    pub fn pillars_under(&self, beams: &[Beam]) -> IndexRange {
        // Sideways slopes lie between −1 and 1, so the first beam replaces both of these ends.
        let mut slopes = Interval { low: 1.0, high: -1.0 };
        for beam in beams {
            slopes.low = fast_min(slopes.low, beam.sideways_slopes.low);
            slopes.high = fast_max(slopes.high, beam.sideways_slopes.high);
        }
        let blocks = self.blocks_under(&self.outer, slopes);
        // Shifting by the level of detail converts blocks to pillars.
        IndexRange { first: blocks.first >> self.detail, last: blocks.last >> self.detail }
    }

    /// Takes `beams` through the line, and replaces the contents of `out` with what is left of
    /// them. `line` must cover the range that [`Self::pillars_under`] returns.
    pub fn advance(
        &self,
        beams: &[Beam],
        line: PillarLine,
        reached: &mut Reached,
        out: &mut Vec<Beam>,
    ) {
        out.clear();
        // A beam is halved when it grows wider than two pillars.
        let two_pillar_widths = (2 << self.detail) as f32;
        // The spread is the range of slopes that covers that width at the line's far side.
        let max_spread = two_pillar_widths * self.outer.inverse_far;
        for &beam in beams.iter().filter(|beam| !beam.upward_slopes.is_empty()) {
            let Interval { low, high } = beam.sideways_slopes;
            let mut rest = beam;
            if high - low > max_spread {
                let middle = (low + high) / 2.0;
                let first_half = Beam { sideways_slopes: Interval { low, high: middle }, ..beam };
                self.advance_beam(first_half, line, reached, out);
                rest.sideways_slopes.low = middle;
            }
            self.advance_beam(rest, line, reached, out);
        }
    }

    /// Marks what one beam reaches in the line, and adds the parts of it that get through to `out`.
    #[inline(always)]
    fn advance_beam(
        &self,
        mut beam: Beam,
        line: PillarLine,
        reached: &mut Reached,
        out: &mut Vec<Beam>,
    ) {
        let heights = self.outer.covered_by(self.eye_height, beam.upward_slopes);
        let blocks = self.blocks_under(&self.outer, beam.sideways_slopes);
        let has_left_world = (heights.low > WORLD_HEIGHT as f32 && beam.upward_slopes.low >= 0.0)
            || (heights.high < 0.0 && beam.upward_slopes.high <= 0.0)
            || blocks.last < 0
            || blocks.first >= self.grid_width as i32;
        if has_left_world {
            return;
        }
        reached.mark(self.axis, self.along, blocks, heights);

        // The beam is stopped only at heights where all the pillars under it are opaque.
        let inner_blocks = self.blocks_under(&self.inner, beam.sideways_slopes);
        let first = (inner_blocks.first >> self.detail) - line.first;
        let last = (inner_blocks.last >> self.detail) - line.first;
        let pillars = &line.pillars[first as usize..=last as usize];
        let joined = pillars[1..].iter().fold(*pillars[0], |joined, &pillar| joined & pillar);
        beam.is_unstoppable |= !joined.is_trusted();
        let beam_index = out.len();
        out.push(beam);
        // The inner range is empty if the line is almost entirely behind the eye.
        if beam.is_unstoppable || self.inner.near >= self.inner.far {
            return;
        }
        self.cut(out, beam_index, &joined, &self.inner);

        // Near the eye, where a pillar is one block, a beam may cross from one pillar to the next
        // within the line. Either pillar alone then stops it, where the beam is wholly over it.
        if first < last && self.inner.far < THIN_WALL_DISTANCE {
            for (block, pillar) in (line.first + first..).zip(pillars) {
                if let Some(depths) = self.depths_wholly_over(block, beam.sideways_slopes) {
                    for part_index in beam_index..out.len() {
                        self.cut(out, part_index, pillar, &depths);
                    }
                }
            }
        }
    }

    /// Removes from the beam at `index` the slopes that meet `pillar` within `depths`. If that
    /// splits the beam, its lower parts are added to `beams`.
    #[inline(always)]
    fn cut(&self, beams: &mut Vec<Beam>, index: usize, pillar: &Pillar, depths: &DepthRange) {
        let mut slopes = beams[index].upward_slopes;
        // `span_from` drops the part of a span that is below the start of the search, so the search
        // starts a block below the beam.
        let mut search_from = (depths.covered_by(self.eye_height, slopes).low - 1.0) as usize;
        while !slopes.is_empty()
            && let Some(span) = pillar.span_from(search_from)
        {
            // The detour through `i32` makes the conversion a single instruction.
            let bottom = span.start as i32 as f32 - self.eye_height;
            let top = span.end as i32 as f32 - self.eye_height;
            let stopped =
                depths.slopes_that_meet(Interval { low: bottom + SLACK, high: top - SLACK });
            // The span stops the bottom of the beam, or its top, or else a band in its middle.
            if stopped.low <= slopes.low {
                slopes.low = fast_max(slopes.low, stopped.high);
            } else if stopped.high >= slopes.high {
                slopes.high = fast_min(slopes.high, stopped.low);
                break;
            } else if beams.len() < MAX_BEAMS {
                let under_span = Interval { low: slopes.low, high: stopped.low };
                beams.push(Beam { upward_slopes: under_span, ..beams[index] });
                slopes.low = stopped.high;
            }
            search_from = span.end;
        }
        beams[index].upward_slopes = slopes;
    }

    /// Returns the part of the inner range in which a beam lies wholly over one block, if any.
    fn depths_wholly_over(&self, block: i32, sideways_slopes: Interval) -> Option<DepthRange> {
        /// The condition `slope * distance >= offset`.
        struct Constraint {
            slope: f32,
            offset: f32,
        }

        let block_start = block as f32 - self.eye_across;
        let low_edge = Constraint { slope: sideways_slopes.low, offset: block_start + SLACK };
        // The high edge must stay below the block's end. Negating both sides gives the same form.
        let high_edge =
            Constraint { slope: -sideways_slopes.high, offset: SLACK - block_start - 1.0 };

        let mut near = self.inner.near;
        let mut far = self.inner.far;
        for Constraint { slope, offset } in [low_edge, high_edge] {
            if slope > 0.0 {
                near = near.max(offset / slope);
            } else if slope < 0.0 {
                far = far.min(offset / slope);
            } else if offset > 0.0 {
                return None;
            }
        }
        (near < far).then(|| DepthRange::new(near, far))
    }

    /// Returns the blocks across the line that rays of these slopes pass over within `depths`.
    /// Everything to one side of the grid counts as a single block.
    #[inline]
    fn blocks_under(&self, depths: &DepthRange, sideways_slopes: Interval) -> IndexRange {
        let block_at = |coordinate: f32| {
            let clamped = fast_min(fast_max(coordinate, -1.0), self.grid_width);
            // The cast rounds towards zero, so the value is made non-negative for it.
            (clamped + 1.0) as i32 - 1
        };
        let covered = depths.covered_by(self.eye_across, sideways_slopes);
        IndexRange { first: block_at(covered.low), last: block_at(covered.high) }
    }
}
