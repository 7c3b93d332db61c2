//! The window. `App` owns one of each part, and passes things between them:
//!
//! | Part | Owns |
//! | --- | --- |
//! | `Input` | The keyboard, the mouse and the focus. It turns events into intents |
//! | `Worlds` | The saves on disk |
//! | `PlaySession` | The world that is open: its game, its land and its save |
//! | `Graphics` | The GL window, the renderer and the shader packs |
//! | `Gui` | The menus, the HUD and the messages |
//! | `Audio` | The thread that mixes sound and feeds the device |
//! | `Preferences` | The settings, and the choice of packs |

mod app;
mod audio;
mod commands;
mod dropped;
mod editing;
mod event_loop;
mod graphics;
mod gui;
mod input;
mod keys;
mod mouse;
mod pacer;
mod preferences;
mod screenshots;
mod session;
mod termination;
mod texture_choice;
mod video_memory;
mod window_system;
mod workbench;
mod world_list;
mod worlds;
mod x11;

pub use audio::probe_sound;
pub use event_loop::{Rescue, play};
