//! The mixer, library and random numbers that effects, ambience and music share.

use std::ops::Range;

use fastrand::Rng;

use super::library::SoundLibrary;
use super::mixer::Mixer;

pub struct SoundContext<'a> {
    pub mixer: &'a mut Mixer,
    pub library: &'a mut SoundLibrary,
    pub rng: &'a mut Rng,
}

impl SoundContext<'_> {
    pub fn random_in(&mut self, range: &Range<f64>) -> f64 {
        range.start + (range.end - range.start) * self.rng.f64()
    }
}
