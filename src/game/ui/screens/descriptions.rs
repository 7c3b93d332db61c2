//! The words in which the menus describe game modes, difficulties and scenes.

use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};

pub struct Description {
    pub name: &'static str,
    /// One sentence on what the choice means for the player.
    pub caption: &'static str,
}

pub fn describe_mode(mode: GameMode) -> Description {
    match mode {
        GameMode::Survival => Description {
            name: "Survival",
            caption: "Gather what you build with, eat, and work towards the daystar.",
        },
        GameMode::Creative => {
            Description { name: "Creative", caption: "Fly, and build with every block." }
        }
    }
}

pub fn describe_difficulty(difficulty: Difficulty) -> Description {
    match difficulty {
        Difficulty::Peaceful => Description { name: "Peaceful", caption: "Nothing hunts you." },
        Difficulty::Normal => {
            Description { name: "Normal", caption: "Hostile creatures come out in the dark." }
        }
        Difficulty::Hard => {
            Description { name: "Hard", caption: "More of them come, and they hit harder." }
        }
    }
}

pub fn describe_scene(scene: Scene) -> Description {
    match scene {
        Scene::Terrain => Description {
            name: "Terrain",
            caption: "Endless seas, forests, deserts, mountains and caves.",
        },
        Scene::FloatingRock => Description {
            name: "Floating rock",
            caption: "One bare island in the sky, with no trees and no goals.",
        },
        Scene::Showcase => Description {
            name: "Showcase",
            caption: "Every kind of block and light, laid out to inspect.",
        },
    }
}
