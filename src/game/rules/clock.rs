//! The time of day, and the fixed ticks that play advances in.

use std::f64::consts::TAU;

/// Seconds.
pub const TICK: f64 = 1.0 / 60.0;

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

    /// For interpolating: 0 at the previous tick, and 1 at the latest.
    pub fn blend(&self) -> f64 {
        self.unspent / TICK
    }

    /// Seconds of play, wrapped so that single precision keeps spins smooth however long it runs.
    pub fn animation_time(&self) -> f32 {
        (((self.ticks as f64 + self.blend()) * TICK) % (TAU * 100.0)) as f32
    }
}
