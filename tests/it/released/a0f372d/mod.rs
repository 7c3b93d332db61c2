//! Tests of what release a0f372d stored, and of what it added to the commands and the library.

mod commands;
mod content;
mod library;
mod packs;
mod worlds;

/// The world that was played in the release's window. Its name is "Hamlet".
pub const PLAYED_WORLD: &str = "worlds/hamlet-1.marcasite";

/// The arguments that show everything that was built in the played world.
const FROM_THE_SOUTH: &str = "--world Hamlet --camera 119.5,72.5,198.5,-90,-40 --fov 65";
