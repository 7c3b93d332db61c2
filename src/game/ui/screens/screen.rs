//! The list of screens, the state that each one keeps, and the transitions between them.

use std::path::PathBuf;

use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::rules::Slot;
use crate::game::settings::Command;
use crate::game::ui::Request;
use crate::game::ui::text_field::TextField;

#[derive(Clone, Debug, PartialEq)]
pub enum Screen {
    Title,
    Worlds {
        /// The index of the selected world in the list.
        selected: usize,
    },
    Create(NewWorldForm),
    Rename {
        path: PathBuf,
        name: TextField,
    },
    Delete {
        path: PathBuf,
        name: String,
    },
    Loading,
    Pause,
    Goals,
    Options,
    Controls {
        /// The command that the next key or mouse button to be pressed will be bound to.
        rebinding: Option<Command>,
    },
    Inventory(InventoryState),
    Structures {
        folder: PathBuf,
        /// The `.vox` files in the folder.
        files: Vec<PathBuf>,
    },
    Death,
    SaveFailed {
        cause: String,
        /// The request that was being carried out when saving failed.
        retry: Box<Request>,
    },
}

/// The outcome of a pass over a screen, if anything is to happen.
pub enum Transition {
    /// Another screen opens on top of this one.
    Open(Screen),
    /// This screen closes.
    Back,
    /// This screen stays open, and makes a request of the program.
    Request(Request),
    /// This screen closes, and makes a request of the program.
    BackAndRequest(Request),
}

impl Screen {
    /// Returns the screen's name in the log.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Worlds { .. } => "worlds",
            Self::Create(_) => "create",
            Self::Rename { .. } => "rename",
            Self::Delete { .. } => "delete",
            Self::Loading => "loading",
            Self::Pause => "pause",
            Self::Goals => "goals",
            Self::Options => "options",
            Self::Controls { .. } => "controls",
            Self::Inventory(_) => "inventory",
            Self::Structures { .. } => "structures",
            Self::Death => "death",
            Self::SaveFailed { .. } => "save failed",
        }
    }

    /// Returns whether the game stands still while this screen is open.
    pub fn pauses_game(&self) -> bool {
        !matches!(self, Self::Inventory(_) | Self::Death)
    }

    /// Returns the index of the control that has the focus when the screen opens.
    pub fn first_focus(&self) -> usize {
        match self {
            // Enter alone must never delete a world, so this screen starts on its Cancel button.
            Self::Delete { .. } => 1,
            _ => 0,
        }
    }
}

/// The choices that the player has made so far on the screen that creates a world.
#[derive(Clone, Debug, PartialEq)]
pub struct NewWorldForm {
    pub(super) name: TextField,
    pub(super) seed: TextField,
    pub(super) mode: GameMode,
    pub(super) difficulty: Difficulty,
    pub(super) scene: Scene,
}

impl Default for NewWorldForm {
    fn default() -> Self {
        Self {
            name: TextField::default(),
            seed: TextField::default(),
            mode: GameMode::Survival,
            difficulty: Difficulty::Normal,
            scene: Scene::Terrain,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct InventoryState {
    pub(super) drag: Drag,
    /// In creative mode, this flag shows the recipes in place of the palette of blocks.
    pub(super) shows_recipes: bool,
}

/// The drag that is under way on the inventory screen while a mouse button is down.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Drag {
    #[default]
    None,
    /// A stack was lifted from this slot. Letting go over another slot puts the stack down there.
    From(Slot),
    /// The carried stack is being spread out, and one item has been put in each of these slots.
    Spreading(Vec<Slot>),
}
