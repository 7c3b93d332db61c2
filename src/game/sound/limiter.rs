//! Keeps the mix below full scale, however many sounds meet. kira's compressor reacts only after
//! a peak has begun, and so lets its start clip.

use kira::Frame;
use kira::effect::Effect;
use kira::info::Info;

/// −1 dB.
pub const CEILING: f32 = 0.89;
/// Frames by which the sound is delayed, so that the gain can come down smoothly before a peak.
const AHEAD: usize = 64;
const RELEASE_SECONDS: f64 = 0.15;

pub struct PeakLimiter {
    delayed: [Frame; AHEAD],
    /// The most gain that each delayed frame can bear.
    allowed: [f32; AHEAD],
    /// The last few values of `gain`. Each was low enough for the frame now leaving, so their mean is.
    recent: [f32; AHEAD],
    gain: f32,
    place: usize,
}

impl Default for PeakLimiter {
    fn default() -> Self {
        let (delayed, open) = ([Frame::ZERO; AHEAD], [1.0; AHEAD]);
        Self { delayed, allowed: open, recent: open, gain: 1.0, place: 0 }
    }
}

impl Effect for PeakLimiter {
    fn process(&mut self, frames: &mut [Frame], seconds_each: f64, _: &Info) {
        let release = (seconds_each / RELEASE_SECONDS) as f32;
        for frame in frames {
            self.delayed[self.place] = *frame;
            self.allowed[self.place] =
                CEILING / frame.left.abs().max(frame.right.abs()).max(CEILING);
            let recovered = self.gain + (1.0 - self.gain) * release;
            self.gain = self.allowed.iter().copied().fold(recovered, f32::min);
            self.recent[self.place] = self.gain;
            self.place = (self.place + 1) % AHEAD;
            *frame = self.delayed[self.place] * (self.recent.iter().sum::<f32>() / AHEAD as f32);
        }
    }
}
