//! What effects, ambience and music all need in order to play a sound.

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
