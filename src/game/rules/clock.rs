//! The time of day, and the fixed ticks in which play advances.

use std::f64::consts::TAU;

use crate::voxels::day_cycle::{SUN_SPEED, sun_height};

/// The length of one tick.
pub const TICK_SECONDS: f64 = 1.0 / 60.0;
/// One tick in this many is a *slow tick*, which also updates things that change slowly, such as
/// crops, furnaces and goals.
const TICKS_PER_SLOW_TICK: u64 = 15;
/// The time from one slow tick to the next.
pub const SLOW_TICK_SECONDS: f32 = (TICK_SECONDS * TICKS_PER_SLOW_TICK as f64) as f32;
const DAY_SECONDS: f64 = TAU / SUN_SPEED;
/// The time of day just after sunrise. Time is counted from noon.
pub const MORNING: f64 = DAY_SECONDS * 0.77;
/// Night lasts while the sine of the sun's elevation is below this value.
const NIGHT_SUN_HEIGHT: f64 = 0.1;
/// The time for animations wraps round after this many seconds. The period is a multiple of 2π, so
/// that sine waves do not jump when it wraps.
const ANIMATION_PERIOD: f64 = TAU * 100.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Clock {
    /// The number of seconds since the first noon, which sets the position of the sun.
    pub time: f64,
    /// The number of ticks since the world was opened.
    ticks: u64,
    /// The seconds that have passed but have not yet been spent on a tick.
    unspent_seconds: f64,
}

impl Clock {
    /// Creates a clock that shows `time`, or noon if a damaged save gave no finite time.
    pub fn starting_at(time: f64) -> Self {
        let time = if time.is_finite() { time } else { 0.0 };
        Self { time, ..Self::default() }
    }

    /// Lets `seconds` pass. The time of day advances `day_speed` times as far.
    pub fn advance(&mut self, seconds: f64, day_speed: f64) {
        self.time += seconds * day_speed;
        self.unspent_seconds += seconds;
    }

    /// Starts the next tick if enough time has passed for one, and returns whether it has.
    pub fn take_tick(&mut self) -> bool {
        let is_due = self.unspent_seconds >= TICK_SECONDS;
        if is_due {
            self.unspent_seconds -= TICK_SECONDS;
            self.ticks += 1;
        }
        is_due
    }

    /// Returns whether the current tick is a slow tick. The very first tick is a slow tick.
    pub fn is_slow_tick(&self) -> bool {
        self.ticks % TICKS_PER_SLOW_TICK == 1
    }

    /// Returns whether it is night, which lasts from just before sunset until just after sunrise.
    pub fn is_night(&self) -> bool {
        sun_height(self.time) < NIGHT_SUN_HEIGHT
    }

    pub fn skip_to_morning(&mut self) {
        // The remainder is the wait until the next morning, which is less than one day.
        self.time += (MORNING - self.time).rem_euclid(DAY_SECONDS);
    }

    /// Returns the factor with which this frame blends the last two ticks. A factor of 0 shows the
    /// previous tick, and a factor of 1 shows the latest.
    pub fn blend(&self) -> f64 {
        self.unspent_seconds / TICK_SECONDS
    }

    /// Returns the seconds of play. The value wraps round, so that single precision keeps
    /// animations smooth however long the game runs.
    pub fn animation_time(&self) -> f32 {
        let seconds = (self.ticks as f64 + self.blend()) * TICK_SECONDS;
        (seconds % ANIMATION_PERIOD) as f32
    }
}
