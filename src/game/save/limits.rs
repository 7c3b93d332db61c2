//! The range of each number in a saved state.

use anyhow::{Context, Result, ensure};

use super::SavedState;
use super::chunks::check_ids;
use crate::voxels::math::MAX_COORDINATE;

const MAX_SPEED: f64 = 1e4;
/// Seconds; some 30,000 years.
const MAX_TIME: f64 = 1e12;
const MAX_ANGLE: f64 = 1e9;
pub const MAX_VITAL: f32 = 20.0;
const HOTBAR_SLOTS: u8 = 9;

impl SavedState {
    /// Fails on a value that the game could not have had.
    pub(super) fn check(&self) -> Result<()> {
        let mut fault = None;
        self.clone().limit_numbers(|name, value| fault = Some(format!("{name} is {value:e}")));
        ensure!(fault.is_none(), "{}, which is out of range", fault.unwrap_or_default());

        let held = self.player.iter().flat_map(|player| player.inventory.iter().flatten());
        let stacks = held.chain(self.items.iter().map(|item| &item.stack));
        check_ids(&stacks.map(|stack| stack.id).collect::<Vec<_>>())
            .context("a stack is damaged")?;
        let slot = self.player.as_ref().map_or(0, |player| player.hotbar_index);
        ensure!(slot < HOTBAR_SLOTS, "the hotbar has no slot {slot}");
        Ok(())
    }

    /// Moves every number into its range, and reports each that was outside. NaN becomes 0.
    pub(super) fn limit_numbers(&mut self, mut report: impl FnMut(&str, f64)) {
        let mut limit = |name: &str, value: f64, low: f64, high: f64| {
            if !(low..=high).contains(&value) {
                report(name, value);
            }
            if value.is_nan() { 0.0 } else { value.clamp(low, high) }
        };
        self.time = limit("the time", self.time, -MAX_TIME, MAX_TIME);
        let mut motions: Vec<_> =
            self.items.iter_mut().map(|item| (&mut item.position, &mut item.velocity)).collect();
        if let Some(player) = &mut self.player {
            for angle in [&mut player.yaw, &mut player.pitch] {
                *angle = limit("a view angle", (*angle).into(), -MAX_ANGLE, MAX_ANGLE) as f32;
            }
            for vital in [&mut player.health, &mut player.hunger, &mut player.oxygen] {
                let name = "health, hunger or oxygen";
                *vital = limit(name, (*vital).into(), 0.0, MAX_VITAL.into()) as f32;
            }
            motions.push((&mut player.eye, &mut player.velocity));
        }
        for (position, velocity) in motions {
            *position = position.map(|v| limit("a coordinate", v, -MAX_COORDINATE, MAX_COORDINATE));
            *velocity = velocity.map(|v| limit("a speed", v, -MAX_SPEED, MAX_SPEED));
        }
    }
}
