//! The data that the screens show, and the requests that they make of the program.

use std::path::PathBuf;
use std::sync::Arc;

use image::RgbaImage;

use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::rules::{Action, Game};
use crate::game::settings::{Quality, Settings};
use crate::renderer::scene::PackOption;

/// The data that the screens show. They change the settings in place, and make a [`Request`] for
/// any other change.
pub struct MenuContext<'a> {
    pub settings: &'a mut Settings,
    pub game: &'a Game,
    /// The name of the saved world that is shown behind the title screen.
    pub last_world: Option<&'a str>,
    pub worlds: &'a [WorldCard],
    /// The shader packs to choose from, named as in the settings.
    pub shader_packs: &'a [String],
    /// The texture packs to choose from, named as in the settings.
    pub texture_packs: &'a [String],
    /// The qualities to choose from, in order from the fastest to the finest.
    pub qualities: &'a [Quality],
    /// This flag is set if the shader pack in use can draw far terrain.
    pub has_far_terrain: bool,
    /// The options of the shader pack in use.
    pub pack_options: &'a [PackOption],
    /// The fraction of the land around the player that has loaded, from 0 to 1.
    pub loading_progress: f32,
}

/// Something that a screen asks the program to do.
#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// The player wants to play in the world behind the title screen.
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
    Rename {
        path: PathBuf,
        name: String,
    },
    Delete(PathBuf),
    /// The action is to be passed to the game.
    Act(Action),
    /// This `.vox` file is to be loaded into the clipboard, ready to paste.
    LoadStructure(PathBuf),
    /// The world is to be saved, and the title screen shown.
    Leave,
    /// The world is to be saved, and the window closed.
    Quit,
    /// The window is to be closed, even though saving has failed.
    QuitWithoutSaving,
}

/// One world's entry in the list of worlds.
#[derive(Clone, Debug)]
pub struct WorldCard {
    pub name: String,
    pub path: PathBuf,
    /// Up to two lines about the world, or the reason why it cannot be played.
    pub details: Result<String, String>,
    pub thumbnail: Option<Arc<RgbaImage>>,
}
