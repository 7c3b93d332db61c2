//! A soundscape for tests, in which time passes only as samples are recorded.

use std::f64::consts::TAU;

use kira::backend::Renderer;
use nalgebra_glm::DVec3;
use tempfile::TempDir;

use crate::content::Blocks;
use crate::game::rules::{Sound, SoundEvent};
use crate::game::sound::{Listener, SoundInput, SoundLibrary, Soundscape, Surroundings, Volumes};
use crate::voxels::math::Camera;

const SAMPLE_RATE: u32 = 24_000;
/// The length of one frame of the game.
const FRAME_SECONDS: f64 = 0.02;
/// The number of steps from silence to full scale in a 24-bit sample.
const STEPS_OF_24_BITS: f32 = 8_388_608.0;

/// A file to put in the player's folder of sounds.
pub struct SoundFile {
    name: String,
    bytes: Vec<u8>,
}

pub fn file(name: &str, bytes: impl Into<Vec<u8>>) -> SoundFile {
    SoundFile { name: name.to_owned(), bytes: bytes.into() }
}

pub struct Rig {
    /// The rig gives this input to the soundscape in every frame.
    pub input: SoundInput,
    pub library: SoundLibrary,
    pub soundscape: Soundscape,
    pub folder: TempDir,
    renderer: Renderer,
}

/// A recording of the mixer's output.
#[derive(PartialEq)]
pub struct Tape {
    /// Each frame is a left sample and a right sample.
    frames: Vec<[f32; 2]>,
}

/// The root mean square of each channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Levels {
    pub left: f64,
    pub right: f64,
}

impl Rig {
    pub fn new() -> Self {
        Self::with_files(&[])
    }

    /// Creates a rig whose listener is at the origin and faces +X, in a place with no ambience.
    pub fn with_files(files: &[SoundFile]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for file in files {
            std::fs::write(folder.path().join(&file.name), &file.bytes).unwrap();
        }
        let (soundscape, renderer) =
            Soundscape::new(SAMPLE_RATE, fastrand::Rng::with_seed(1)).unwrap();
        // The names of this creature's calls start with `music_`, but they are not music.
        let mudlark = "[creatures.mudlark]\nlike = 'stilter'\nvoice = 'Music_Box'";
        let blocks = Blocks::parse(mudlark, "blocks.toml").unwrap();
        let camera = Camera::from_degrees(DVec3::zeros(), 0.0, 0.0);
        let input = SoundInput {
            listener: Listener { camera, is_under_water: false },
            surroundings: Surroundings::default(),
            volumes: Volumes { effects: 0.8, ambience: 0.8, music: 0.0 },
            has_focus: true,
            sounds: Vec::new(),
            has_click: false,
        };
        Self {
            input,
            library: SoundLibrary::load(folder.path(), &blocks),
            soundscape,
            folder,
            renderer,
        }
    }

    /// Queues a sound that has no position for the next frame.
    pub fn play(&mut self, sound: Sound) -> &mut Self {
        self.input.sounds.push(SoundEvent { sound, at: None });
        self
    }

    /// Queues a sound that comes from `position` for the next frame.
    pub fn play_at(&mut self, sound: Sound, position: [f64; 3]) -> &mut Self {
        self.input.sounds.push(SoundEvent { sound, at: Some(position.into()) });
        self
    }

    pub fn record(&mut self, seconds: f64) -> Tape {
        let channels = 2;
        let mut frames = vec![[0.0; 2]; (seconds * f64::from(SAMPLE_RATE)) as usize];
        for part in frames.chunks_mut((FRAME_SECONDS * f64::from(SAMPLE_RATE)) as usize) {
            self.soundscape.handle_input(self.input.clone(), &mut self.library);
            self.input.sounds = Vec::new();
            self.input.has_click = false;
            self.soundscape.advance(FRAME_SECONDS, &mut self.library);
            self.renderer.on_start_processing();
            self.renderer.process(part.as_flattened_mut(), channels);
        }
        for sample in frames.as_flattened_mut() {
            // The mixer's noise floor must keep out denormal numbers, which are very slow.
            assert!(!sample.is_subnormal());
            // Rounding to 24 bits, as a device would, removes the mixer's noise floor.
            *sample = (*sample * STEPS_OF_24_BITS).round() / STEPS_OF_24_BITS;
        }
        Tape { frames }
    }

    /// Turns the music on, waits until it can be heard, and then records. The wait is needed
    /// because another thread decodes the music, which takes no fixed time.
    pub fn record_music(&mut self, seconds: f64) -> Tape {
        self.record(0.1);
        self.input.volumes.music = 0.8;
        for _ in 0..20_000 {
            std::thread::sleep(std::time::Duration::from_millis(5));
            if self.record(FRAME_SECONDS).peak() > 0.0 {
                return self.record(seconds);
            }
        }
        panic!("the music never started");
    }

    pub fn problems(&mut self) -> Vec<String> {
        self.library.take_problems().iter().map(|problem| format!("{problem:#}")).collect()
    }
}

impl Tape {
    pub fn peak(&self) -> f32 {
        self.frames.as_flattened().iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    pub fn levels(&self) -> Levels {
        Levels {
            left: root_mean_square(&self.channel(0)),
            right: root_mean_square(&self.channel(1)),
        }
    }

    /// Returns the root mean square of both channels together.
    pub fn level(&self) -> f64 {
        let Levels { left, right } = self.levels();
        left.hypot(right) / 2.0_f64.sqrt()
    }

    /// Estimates the frequency of the left channel, in hertz.
    ///
    /// If a sine wave advances by the angle θ with each sample, then the differences between its
    /// samples are 2·sin(θ/2) times as large as the wave itself.
    pub fn pitch(&self) -> f64 {
        let samples = self.channel(0);
        let differences = Vec::from_iter(samples.windows(2).map(|pair| pair[1] - pair[0]));
        let ratio = root_mean_square(&differences) / root_mean_square(&samples);
        let angle = (ratio / 2.0).asin() * 2.0;
        angle * f64::from(SAMPLE_RATE) / TAU
    }

    fn channel(&self, index: usize) -> Vec<f32> {
        self.frames.iter().map(|frame| frame[index]).collect()
    }
}

fn root_mean_square(samples: &[f32]) -> f64 {
    let sum_of_squares: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    (sum_of_squares / samples.len() as f64).sqrt()
}

pub struct WavHeader {
    /// The encoding is 1 for integers and 3 for floats.
    pub encoding: u16,
    pub channels: u16,
    pub sample_rate: u32,
    pub bits_per_sample: u16,
    /// The number of bytes of samples that the header claims.
    pub data_length: u32,
}

impl WavHeader {
    pub fn to_bytes(&self) -> Vec<u8> {
        let bytes_per_frame = self.channels * self.bits_per_sample / 8;
        let format_length: u32 = 16;
        let rest_of_header = 36;
        let mut bytes = b"RIFF".to_vec();
        bytes.extend(self.data_length.saturating_add(rest_of_header).to_le_bytes());
        bytes.extend(b"WAVEfmt ");
        bytes.extend(format_length.to_le_bytes());
        bytes.extend(self.encoding.to_le_bytes());
        bytes.extend(self.channels.to_le_bytes());
        bytes.extend(self.sample_rate.to_le_bytes());
        bytes.extend((self.sample_rate * u32::from(bytes_per_frame)).to_le_bytes());
        bytes.extend(bytes_per_frame.to_le_bytes());
        bytes.extend(self.bits_per_sample.to_le_bytes());
        bytes.extend(b"data");
        bytes.extend(self.data_length.to_le_bytes());
        bytes
    }
}

/// Builds a WAV file of 32-bit floats.
pub fn wav(sample_rate: u32, channels: u16, samples: &[f32]) -> Vec<u8> {
    let data_length = size_of_val(samples) as u32;
    // An encoding of 3 stands for floats.
    let header = WavHeader { encoding: 3, channels, sample_rate, bits_per_sample: 32, data_length };
    let mut bytes = header.to_bytes();
    bytes.extend(samples.iter().flat_map(|sample| sample.to_le_bytes()));
    bytes
}

/// Builds a WAV file that holds a sine wave.
pub fn tone(hertz: f64, amplitude: f64, seconds: f64) -> Vec<u8> {
    const RATE: u32 = 48_000;
    let mut samples = Vec::new();
    for index in 0..(seconds * f64::from(RATE)) as u32 {
        let phase = TAU * hertz * f64::from(index) / f64::from(RATE);
        samples.push((amplitude * phase.sin()) as f32);
    }
    wav(RATE, 1, &samples)
}

/// Checks that `value` differs from `expected` by no more than the fraction `tolerance`.
#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value / expected - 1.0).abs() <= tolerance, "{value} is not about {expected}");
}
