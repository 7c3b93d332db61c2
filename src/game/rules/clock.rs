//! The time of day, and the fixed ticks that play advances in.

use std::f64::consts::TAU;

use crate::voxels::day_cycle::{SUN_SPEED, sun_height};

/// Seconds.
pub const TICK: f64 = 1.0 / 60.0;
/// What changes slowly, such as a crop, is looked at once in this many ticks.
const TICKS_A_BEAT: u64 = 15;
pub const BEAT: f32 = (TICK * TICKS_A_BEAT as f64) as f32;
const DAY: f64 = TAU / SUN_SPEED;
/// The time of day just after sunrise. The day starts at noon.
pub const MORNING: f64 = DAY * 0.77;
/// The sine of the sun's height, below which it is time to find shelter.
const DUSK: f64 = 0.1;

#[derive(Clone, Copy, Debug, Default)]
pub struct Clock {
    /// Seconds; it sets the sun.
    pub time: f64,
    ticks: u64,
    /// Seconds that have passed, but are too few for a tick.
    unspent: f64,
}

impl Clock {
    pub fn at(time: f64) -> Self {
        Self { time: if time.is_finite() { time } else { 0.0 }, ..Self::default() }
    }

    /// Lets `seconds` pass, in which the day moves on `day_speed` times as far.
    pub fn pass(&mut self, seconds: f64, day_speed: f64) {
        self.time += seconds * day_speed;
        self.unspent += seconds;
    }

    /// Spends the time for one tick, if that much has passed.
    pub fn take_tick(&mut self) -> bool {
        let is_due = self.unspent >= TICK;
        if is_due {
            self.unspent -= TICK;
            self.ticks += 1;
        }
        is_due
    }

    /// The very first tick is one.
    pub fn is_on_beat(&self) -> bool {
        self.ticks % TICKS_A_BEAT == 1
    }

    /// From just before sunset until just after sunrise.
    pub fn is_night(&self) -> bool {
        sun_height(self.time) < DUSK
    }

    pub fn skip_to_morning(&mut self) {
        self.time += (MORNING - self.time).rem_euclid(DAY);
    }

    /// For interpolating: 0 at the previous tick, and 1 at the latest.
    pub fn blend(&self) -> f64 {
        self.unspent / TICK
    }

    /// Seconds of play, wrapped so that single precision keeps spins smooth however long it runs.
    pub fn animation_time(&self) -> f32 {
        (((self.ticks as f64 + self.blend()) * TICK) % (TAU * 100.0)) as f32
    }
}
