//! What the screens are shown, and what they ask for.

use std::path::PathBuf;
use std::sync::Arc;

use image::RgbaImage;

use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::rules::{Action, Game};
use crate::game::settings::{Quality, Settings};
use crate::renderer::scene::PackOption;

/// What the screens show. They change the settings in place, and ask for everything else.
pub struct MenuContext<'a> {
    pub settings: &'a mut Settings,
    pub game: &'a Game,
    /// The saved world that the title screen has behind it.
    pub last_world: Option<&'a str>,
    pub worlds: &'a [WorldCard],
    /// Shader packs, as the settings name them.
    pub packs: &'a [String],
    /// Likewise.
    pub texture_packs: &'a [String],
    /// From the fastest to the finest.
    pub qualities: &'a [Quality],
    /// Whether the pack in use draws any.
    pub has_far_terrain: bool,
    pub pack_options: &'a [PackOption],
    /// How much of the world around the player is ready, from 0 to 1.
    pub progress: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Play in the world behind the title screen.
    Start,
    ListWorlds,
    Play(PathBuf),
    Create {
        name: String,
        seed: String,
        mode: GameMode,
        difficulty: Difficulty,
        scene: Scene,
    },
    Rename(PathBuf, String),
    Delete(PathBuf),
    Act(Action),
    /// Take this `.vox` file, ready to paste.
    HoldStructure(PathBuf),
    /// Save, and go to the title screen.
    Leave,
    /// Save, and close the window.
    Quit,
    /// Close the window although the save has failed.
    Abandon,
}

#[derive(Clone, Debug)]
pub struct WorldCard {
    pub name: String,
    pub path: PathBuf,
    /// Up to two lines about the world, or what is wrong with it.
    pub details: Result<String, String>,
    pub thumbnail: Option<Arc<RgbaImage>>,
}
