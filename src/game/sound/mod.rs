//! Turns cues and the land around the player into samples. It knows of no device or thread of
//! the program's: whoever holds a [`Soundscape`] feeds it, and draws samples from its renderer.

mod ambience;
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
pub use soundscape::{Hearing, Soundscape};
pub use surroundings::Surroundings;
