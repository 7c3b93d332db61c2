//! Which screens there are, what each remembers, and the ways from one to another.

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
        selected: usize,
    },
    Create(Draft),
    Rename(PathBuf, TextField),
    Delete {
        path: PathBuf,
        name: String,
    },
    Loading,
    Pause,
    Goals,
    Options,
    /// `awaited` is the command that the next button pressed will be bound to.
    Controls {
        awaited: Option<Command>,
    },
    Inventory(InventoryState),
    /// The `.vox` files in that folder.
    Structures(PathBuf, Vec<PathBuf>),
    Death,
    /// `retry` is what was being done when the save failed.
    SaveFailed {
        cause: String,
        retry: Box<Request>,
    },
}

pub enum Transition {
    Open(Screen),
    Back,
    Ask(Request),
    /// Goes back, and asks.
    Finish(Request),
}

impl Screen {
    /// For the log.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Worlds { .. } => "worlds",
            Self::Create(_) => "create",
            Self::Rename(..) => "rename",
            Self::Delete { .. } => "delete",
            Self::Loading => "loading",
            Self::Pause => "pause",
            Self::Goals => "goals",
            Self::Options => "options",
            Self::Controls { .. } => "controls",
            Self::Inventory(_) => "inventory",
            Self::Structures(..) => "structures",
            Self::Death => "death",
            Self::SaveFailed { .. } => "save failed",
        }
    }

    /// Whether the game stands still behind it.
    pub fn pauses(&self) -> bool {
        !matches!(self, Self::Inventory(_) | Self::Death)
    }

    pub fn first_focus(&self) -> usize {
        // Enter alone must never delete a world, so that screen starts on its second button.
        usize::from(matches!(self, Self::Delete { .. }))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    pub(super) name: TextField,
    pub(super) seed: TextField,
    pub(super) mode: GameMode,
    pub(super) difficulty: Difficulty,
    pub(super) scene: Scene,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct InventoryState {
    pub(super) drag: Drag,
    /// In creative mode, the recipes show in place of the palette.
    pub(super) recipes: bool,
}

/// What a mouse button that is still down began.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Drag {
    #[default]
    None,
    /// A stack was lifted from here; letting go over another slot puts it down.
    From(Slot),
    /// One item has been put in each of these.
    Spreading(Vec<Slot>),
}
