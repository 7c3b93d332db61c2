//! Turns sound events and the land around the player into samples.
//!
//! This module knows nothing of audio devices or of the program's audio thread. The owner of a
//! [`Soundscape`] tells it about each frame, and pulls samples from its renderer.

mod ambience;
mod context;
mod decode;
mod effects;
mod library;
mod limiter;
mod listener;
mod mixer;
mod music;
mod soundscape;
mod surroundings;
#[cfg(test)]
mod tests;

pub use library::SoundLibrary;
pub use listener::Listener;
pub use mixer::Volumes;
pub use soundscape::{SoundInput, Soundscape};
pub use surroundings::Surroundings;
