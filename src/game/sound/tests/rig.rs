//! A soundscape whose time passes only as its samples are drawn.

use std::f64::consts::TAU;

use kira::backend::Renderer;
use nalgebra_glm::DVec3;
use tempfile::TempDir;

use crate::content::Blocks;
use crate::game::rules::{Sound, SoundEvent};
use crate::game::sound::{Hearing, Listener, SoundLibrary, Soundscape, Surroundings, Volumes};
use crate::voxels::math::Camera;

pub const RATE: u32 = 24_000;
const FRAME_SECONDS: f64 = 0.02;

pub struct Rig {
    pub hearing: Hearing,
    pub library: SoundLibrary,
    pub soundscape: Soundscape,
    pub folder: TempDir,
    renderer: Renderer,
}

/// Left and right.
pub struct Tape(pub Vec<[f32; 2]>);

impl Rig {
    pub fn new() -> Self {
        Self::with_files(&[])
    }

    /// At the origin, facing +X, in a place with no ambience.
    pub fn with_files(files: &[(&str, Vec<u8>)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        let (soundscape, renderer) = Soundscape::new(RATE, fastrand::Rng::with_seed(1)).unwrap();
        // Its calls must not be taken for music.
        let mudlark = "[creatures.mudlark]\nlike = 'stilter'\nvoice = 'Music_Box'";
        let blocks = Blocks::parse(mudlark, "blocks.toml").unwrap();
        let camera = Camera::from_degrees(DVec3::zeros(), 0.0, 0.0);
        let hearing = Hearing {
            listener: Listener { camera, is_under_water: false },
            surroundings: Surroundings::default(),
            volumes: Volumes { effects: 0.8, ambience: 0.8, music: 0.0 },
            has_focus: true,
            sounds: Vec::new(),
            has_click: false,
        };
        Self {
            hearing,
            library: SoundLibrary::load(folder.path(), &blocks),
            soundscape,
            folder,
            renderer,
        }
    }

    pub fn sound(&mut self, sound: Sound, at: Option<[f64; 3]>) -> &mut Self {
        self.hearing.sounds.push(SoundEvent { sound, at: at.map(DVec3::from) });
        self
    }

    pub fn record(&mut self, seconds: f64) -> Tape {
        let mut samples = vec![[0.0; 2]; (seconds * f64::from(RATE)) as usize];
        for part in samples.chunks_mut((FRAME_SECONDS * f64::from(RATE)) as usize) {
            self.soundscape.hear(self.hearing.clone(), &mut self.library);
            self.hearing.sounds = Vec::new();
            self.hearing.has_click = false;
            self.soundscape.advance(FRAME_SECONDS, &mut self.library);
            self.renderer.on_start_processing();
            self.renderer.process(part.as_flattened_mut(), 2);
        }
        for sample in samples.as_flattened_mut() {
            assert!(!sample.is_subnormal());
            // As a 24-bit device would, this loses the mixer's noise floor.
            *sample = (*sample * 8_388_608.0).round() / 8_388_608.0;
        }
        Tape(samples)
    }

    /// From the first sound on. Music is decoded on another thread, in no set time.
    pub fn record_music(&mut self, seconds: f64) -> Tape {
        self.record(0.1);
        self.hearing.volumes.music = 0.8;
        let starts = (0..20_000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(5));
            self.record(FRAME_SECONDS).peak() > 0.0
        });
        assert!(starts);
        self.record(seconds)
    }

    pub fn problems(&mut self) -> Vec<String> {
        self.library.take_problems().iter().map(|problem| format!("{problem:#}")).collect()
    }
}

impl Tape {
    pub fn peak(&self) -> f32 {
        self.0.as_flattened().iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    /// The root mean square of each channel.
    pub fn levels(&self) -> [f64; 2] {
        let power = |side: usize| self.0.iter().map(|it| f64::from(it[side]).powi(2)).sum::<f64>();
        [0, 1].map(|side| (power(side) / self.0.len() as f64).sqrt())
    }

    pub fn level(&self) -> f64 {
        let [left, right] = self.levels();
        left.hypot(right) / 2.0_f64.sqrt()
    }

    /// The frequency about which the left channel's energy lies, from how steeply it changes.
    pub fn pitch(&self) -> f64 {
        let changes = self.0.windows(2).map(|it| [it[1][0] - it[0][0]; 2]);
        let steepness = Self(changes.collect()).level() / self.levels()[0];
        (steepness / 2.0).asin() * 2.0 * f64::from(RATE) / TAU
    }
}

/// A WAV file of 32-bit floats.
pub fn wav(rate: u32, channels: u16, samples: &[f32]) -> Vec<u8> {
    let length = 4 * samples.len() as u32;
    let frame = 4 * u32::from(channels);
    let format = [16, 3 | u32::from(channels) << 16, rate, rate * frame, frame | 32 << 16];
    let mut file = [*b"RIFF", (36 + length).to_le_bytes(), *b"WAVE", *b"fmt "].concat();
    file.extend(format.map(u32::to_le_bytes).concat());
    file.extend([*b"data", length.to_le_bytes()].concat());
    file.extend(samples.iter().flat_map(|sample| sample.to_le_bytes()));
    file
}

pub fn tone(hertz: f64, amplitude: f64, seconds: f64) -> Vec<u8> {
    let sample = |index| (amplitude * (TAU * hertz * f64::from(index) / 48_000.0).sin()) as f32;
    wav(48_000, 1, &Vec::from_iter((0..(seconds * 48_000.0) as u32).map(sample)))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, share: f64) {
    assert!((value / expected - 1.0).abs() <= share, "{value} is not about {expected}");
}
