//! The game's window. `App` owns one of each part below, and passes data between them.
//!
//! | Part | Job |
//! | --- | --- |
//! | `Input` | Tracks the keyboard, the mouse and the focus, and turns events into intents |
//! | `Worlds` | Finds, creates and lists the saves on disk |
//! | `PlaySession` | Holds the open world: its game, land and save. It is in `game/session` |
//! | `Graphics` | Holds the GL window, the renderer and the compiled shader packs |
//! | `Gui` | Runs and draws the menus, the HUD and the messages |
//! | `Audio` | Talks to the thread that mixes sound and feeds the device |
//! | `Preferences` | Holds the settings, and the choice of shader pack and texture pack |

mod app;
mod audio;
mod debug_tools;
mod dropped;
mod event_loop;
mod graphics;
mod gui;
mod input;
mod keys;
mod mouse;
mod pacer;
mod preferences;
mod screenshots;
mod shader_choice;
mod termination;
mod texture_choice;
mod video_memory;
mod window_system;
mod world_list;
mod worlds;
mod x11;

pub use audio::probe_sound;
pub use event_loop::{Rescue, play};
