//! The sounds of the land: loops that fade with the surroundings, and calls scattered among them.

use std::f64::consts::TAU;

use fastrand::Rng;
use kira::Decibels;
use kira::sound::static_sound::StaticSoundHandle;
use nalgebra_glm::DVec3;

use super::library::SoundLibrary;
use super::listener::{Earshot, Listener};
use super::mixer::{Bus, Mixer, Utterance, decibels, over};
use super::surroundings::Surroundings;

/// Each loop's name and bus, and the seconds in which it goes most of the way to a new level.
const LOOPS: [(&str, Bus, f64); 3] = [
    ("wind", Bus::Outdoors, 1.2),
    ("crickets", Bus::Outdoors, 1.2),
    ("underwater", Bus::Enclosed, 0.2),
];
/// Each scattered sound's name and bus, and the least and most seconds from one to the next.
const SCATTERED: [(&str, Bus, [f64; 2]); 3] = [
    ("wave", Bus::Outdoors, [2.2, 4.0]),
    ("bird", Bus::Outdoors, [1.5, 9.0]),
    ("drip", Bus::Enclosed, [1.5, 8.0]),
];
const EARSHOT: Earshot = Earshot { near: 12.0, far: 80.0 };

#[derive(Default)]
pub struct Ambience {
    /// Each one's gain, and its handle while that can be heard.
    loops: [(f32, Option<StaticSoundHandle>); 3],
    /// Seconds until each is next heard.
    waits: [f64; 3],
    seconds: f64,
}

impl Ambience {
    pub fn advance(
        &mut self,
        seconds: f64,
        (listener, around): (&Listener, &Surroundings),
        (mixer, library, rng): (&mut Mixer, &mut SoundLibrary, &mut Rng),
    ) {
        self.seconds += seconds;
        let wet = f32::from(listener.is_under_water);
        let outdoors = around.exposure * (1.0 - 0.8 * wet);
        // Two slow swells out of step with the loop hide that it is one.
        let gust = 0.8 + 0.1 * ((self.seconds * 0.27).sin() + (self.seconds * 0.11).sin()) as f32;
        let levels = [
            outdoors * gust * (0.14 + 0.86 * around.height),
            outdoors * around.night * around.greenery * (1.0 - around.height),
            wet,
        ];
        for (((name, bus, lag), level), (gain, playing)) in
            LOOPS.into_iter().zip(levels).zip(&mut self.loops)
        {
            *gain += (level - *gain) * (1.0 - (-seconds / lag).exp()) as f32;
            if decibels(*gain) == Decibels::SILENCE {
                if let Some(mut handle) = playing.take() {
                    handle.stop(over(0.05));
                }
            } else if let Some(handle) = playing {
                handle.set_volume(decibels(*gain), over(0.05));
            } else if let Some(sound) = library.effect(name, rng) {
                *playing = mixer.start(bus, sound.loop_region(..).volume(Decibels::SILENCE));
            }
        }

        // How often each is heard, how loudly, and from where.
        let calls = [
            (around.sea.ceil(), outdoors * around.sea, around.to_sea + somewhere(rng, 5.0, 0.0)),
            (around.day * around.greenery, outdoors, somewhere(rng, 22.0, 6.0)),
            (around.cave, around.cave * (1.0 - wet), somewhere(rng, 16.0, 0.0)),
        ];
        for (((name, bus, [least, most]), (pace, gain, offset)), wait) in
            SCATTERED.into_iter().zip(calls).zip(&mut self.waits)
        {
            *wait -= seconds * f64::from(pace);
            if *wait < 0.0 {
                *wait = least + (most - least) * rng.f64();
                let place = listener.camera.eye + offset;
                let pitch = 0.9 + 0.2 * rng.f64();
                let voice = Utterance { bus, place: Some((place, EARSHOT)), gain };
                if let Some(sound) = library.effect(name, rng) {
                    mixer.play(&sound.playback_rate(pitch), voice, listener);
                }
            }
        }
    }
}

fn somewhere(rng: &mut Rng, farthest: f64, height: f64) -> DVec3 {
    let (sine, cosine) = (TAU * rng.f64()).sin_cos();
    let distance = farthest * rng.f64().sqrt();
    DVec3::new(distance * cosine, height, distance * sine)
}
