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
    /// Frames since it last had anything to do.
    calm: usize,
}

impl Default for PeakLimiter {
    fn default() -> Self {
        let delayed = [Frame::ZERO; AHEAD];
        let open = [1.0; AHEAD];
        Self { delayed, allowed: open, recent: open, gain: 1.0, place: 0, calm: 0 }
    }
}

impl PeakLimiter {
    fn next_gain(&mut self, allowed: f32, release: f32) -> f32 {
        self.allowed[self.place] = allowed;
        // It aims a little past 1, so as to get there.
        let recovered = (self.gain + (1.01 - self.gain) * release).min(1.0);
        self.gain = self.allowed.iter().copied().fold(recovered, f32::min);
        self.recent[self.place] = self.gain;
        self.recent.iter().sum::<f32>() / AHEAD as f32
    }
}

impl Effect for PeakLimiter {
    fn process(&mut self, frames: &mut [Frame], seconds_each: f64, _: &Info) {
        let release = (seconds_each / RELEASE_SECONDS) as f32;
        for frame in frames {
            self.delayed[self.place] = *frame;
            let allowed = CEILING / frame.left.abs().max(frame.right.abs()).max(CEILING);
            self.calm = if allowed < 1.0 || self.gain < 1.0 { 0 } else { self.calm.min(AHEAD) + 1 };
            let gain = if self.calm > AHEAD { 1.0 } else { self.next_gain(allowed, release) };
            self.place = (self.place + 1) % AHEAD;
            *frame = self.delayed[self.place] * gain;
        }
    }
}
