//! The game: generators, rules of play, saves, settings, screens and sound. No module here uses GL.

pub mod editor;
pub mod generator;
pub mod glb;
pub mod panics;
pub mod record;
pub mod rules;
pub mod save;
pub mod scene;
pub mod session;
pub mod settings;
pub mod sound;
pub mod ui;
pub mod vox;
pub mod world;
