//! Keeps the mix below full scale, however many sounds play at once.
//!
//! This limiter looks ahead. kira's own compressor reacts only after a peak has begun, and so lets
//! the start of the peak clip.

use kira::Frame;
use kira::effect::Effect;
use kira::info::Info;

/// The greatest amplitude that the limiter lets through, which is −1 dB.
pub const CEILING: f32 = 0.89;
/// The number of frames by which the sound is delayed, so that the gain can fall smoothly before a
/// peak.
const LOOKAHEAD: usize = 64;
/// The time constant with which the gain recovers after a peak.
const RELEASE_SECONDS: f64 = 0.15;
/// The gain recovers towards this value. If it aimed for exactly 1, it would never get there.
const RELEASE_TARGET: f32 = 1.01;

/// A look-ahead limiter. Its three arrays are ring buffers, which share `cursor`.
pub struct PeakLimiter {
    delayed_frames: [Frame; LOOKAHEAD],
    /// The highest gain that keeps each delayed frame under the ceiling.
    max_gains: [f32; LOOKAHEAD],
    /// The latest values of `gain`, whose mean is applied. Each of them was low enough for the
    /// frame that is now leaving, so the mean is low enough too.
    recent_gains: [f32; LOOKAHEAD],
    gain: f32,
    cursor: usize,
    /// The number of frames since any limiting was needed. It stops just past [`LOOKAHEAD`].
    idle_frames: usize,
}

impl Default for PeakLimiter {
    fn default() -> Self {
        Self {
            delayed_frames: [Frame::ZERO; LOOKAHEAD],
            max_gains: [1.0; LOOKAHEAD],
            recent_gains: [1.0; LOOKAHEAD],
            gain: 1.0,
            cursor: 0,
            idle_frames: 0,
        }
    }
}

impl PeakLimiter {
    /// Records the highest gain for the frame that enters, and returns the gain for the frame that
    /// leaves.
    fn next_gain(&mut self, max_gain: f32, release_rate: f32) -> f32 {
        self.max_gains[self.cursor] = max_gain;
        let recovered = (self.gain + (RELEASE_TARGET - self.gain) * release_rate).min(1.0);
        // The gain must be low enough for every frame that is still in the delay.
        self.gain = self.max_gains.iter().copied().fold(recovered, f32::min);
        self.recent_gains[self.cursor] = self.gain;
        self.recent_gains.iter().sum::<f32>() / LOOKAHEAD as f32
    }
}

impl Effect for PeakLimiter {
    fn process(&mut self, frames: &mut [Frame], seconds_per_frame: f64, _: &Info) {
        let release_rate = (seconds_per_frame / RELEASE_SECONDS) as f32;
        for frame in frames {
            self.delayed_frames[self.cursor] = *frame;
            let peak = frame.left.abs().max(frame.right.abs());
            // This gain is 1 for a frame that is already under the ceiling.
            let max_gain = CEILING / peak.max(CEILING);
            let is_limiting = max_gain < 1.0 || self.gain < 1.0;
            self.idle_frames = if is_limiting { 0 } else { self.idle_frames.min(LOOKAHEAD) + 1 };
            // After enough idle frames every recorded gain is 1, and the work can be skipped.
            let gain = if self.idle_frames > LOOKAHEAD {
                1.0
            } else {
                self.next_gain(max_gain, release_rate)
            };
            self.cursor = (self.cursor + 1) % LOOKAHEAD;
            // The cursor now points at the oldest frame, which is the one that leaves.
            *frame = self.delayed_frames[self.cursor] * gain;
        }
    }
}
