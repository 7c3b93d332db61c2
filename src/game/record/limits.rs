//! The valid range of each number in a record.

use anyhow::{Result, bail};

use crate::voxels::math::MAX_COORDINATE;

/// Speeds are in blocks per second.
const MAX_SPEED: f64 = 1e4;
/// The world's time is in seconds, and this limit is about 30,000 years.
const MAX_TIME: f64 = 1e12;
/// Timers are in seconds.
const MAX_TIMER: f64 = 1e5;
/// Angles are in radians.
const MAX_ANGLE: f64 = 1e9;
/// The maximum of a player's health, hunger and oxygen.
pub const MAX_VITAL: f32 = 20.0;
const HOTBAR_SLOTS: u8 = 9;
/// The number of cells that water spreads sideways from an opening. Water does not get shallower as
/// it flows, so without a limit one hole in the sea bed would flood every cave that it reaches.
pub const MAX_SPREAD: u8 = 5;

/// A record whose numbers have ranges.
pub trait Bounded: Clone {
    /// Hands each number to `limiter`.
    fn limit(&mut self, limiter: &mut Limiter);

    /// Fails if any number is out of range. Records are checked as they are read.
    fn check(&self) -> Result<()> {
        let mut limiter = Limiter::default();
        self.clone().limit(&mut limiter);
        match limiter.faults.first() {
            Some(fault) => bail!("{fault}"),
            None => Ok(()),
        }
    }

    /// Returns a copy with every number moved into range. Records are written this way, so that one
    /// stray number can stop the world neither from saving nor from opening again.
    fn within_limits(&self) -> Self {
        let mut limited = self.clone();
        let mut limiter = Limiter::default();
        limited.limit(&mut limiter);
        for fault in limiter.faults {
            log::warn!("{fault}; saving it in range");
        }
        limited
    }
}

/// A visitor that moves numbers into their ranges, and notes each that was outside. NaN becomes 0.
#[derive(Default)]
pub struct Limiter {
    /// A message for each number that was out of range.
    faults: Vec<String>,
}

impl Limiter {
    pub fn time(&mut self, seconds: &mut f64) {
        *seconds = self.clamp("the time", *seconds, -MAX_TIME, MAX_TIME);
    }

    /// Limits the timer of a furnace or a crop.
    pub fn timer(&mut self, seconds: &mut f32) {
        *seconds = self.clamp("a block's timer", (*seconds).into(), 0.0, MAX_TIMER) as f32;
    }

    pub fn cell(&mut self, cell: &mut [i32; 3]) {
        *cell = cell.map(|at| {
            self.clamp("a coordinate", at.into(), -MAX_COORDINATE, MAX_COORDINATE) as i32
        });
    }

    pub fn angle(&mut self, angle: &mut f32) {
        *angle = self.clamp("an angle", (*angle).into(), -MAX_ANGLE, MAX_ANGLE) as f32;
    }

    pub fn vital(&mut self, level: &mut f32) {
        let name = "health, hunger or oxygen";
        *level = self.clamp(name, (*level).into(), 0.0, MAX_VITAL.into()) as f32;
    }

    pub fn motion(&mut self, position: &mut [f64; 3], velocity: &mut [f64; 3]) {
        *position =
            position.map(|at| self.clamp("a coordinate", at, -MAX_COORDINATE, MAX_COORDINATE));
        *velocity = velocity.map(|speed| self.clamp("a speed", speed, -MAX_SPEED, MAX_SPEED));
    }

    pub fn hotbar_slot(&mut self, slot: &mut u8) {
        if *slot >= HOTBAR_SLOTS {
            self.faults.push(format!("the hotbar has no slot {slot}"));
            *slot = HOTBAR_SLOTS - 1;
        }
    }

    pub fn spread(&mut self, cells: &mut u8) {
        *cells = self.clamp("a trickle's spread", (*cells).into(), 0.0, MAX_SPREAD.into()) as u8;
    }

    fn clamp(&mut self, name: &str, value: f64, low: f64, high: f64) -> f64 {
        if !(low..=high).contains(&value) {
            self.faults.push(format!("{name} is {value:e}, which is out of range"));
        }
        if value.is_nan() { 0.0 } else { value.clamp(low, high) }
    }
}
