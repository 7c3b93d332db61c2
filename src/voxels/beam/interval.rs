//! Ranges of numbers that, unlike the standard ones, can be copied.

/// A range of slopes, heights or distances.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub low: f32,
    pub high: f32,
}

impl Interval {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.low >= self.high
    }

    /// Returns the range of all products of a number in this interval and a positive factor
    /// between `factor` and `other_factor`.
    #[inline]
    pub fn scaled(self, factor: f32, other_factor: f32) -> Self {
        Self {
            low: fast_min(self.low * factor, self.low * other_factor),
            high: fast_max(self.high * factor, self.high * other_factor),
        }
    }
}

/// A range of blocks or of pillars along one axis. Both ends are included.
#[derive(Clone, Copy)]
pub(super) struct IndexRange {
    pub first: i32,
    pub last: i32,
}

/// Returns the smaller number. `f32::min` also handles NaN, with four times the instructions.
#[inline]
pub(super) fn fast_min(first: f32, second: f32) -> f32 {
    if first < second { first } else { second }
}

/// Returns the larger number. Like [`fast_min`], it does not handle NaN.
#[inline]
pub(super) fn fast_max(first: f32, second: f32) -> f32 {
    if first > second { first } else { second }
}
