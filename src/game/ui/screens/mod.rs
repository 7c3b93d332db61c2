//! Every screen, one kind to a file.

mod controls;
mod inventory;
mod options;
mod pause;
mod recipes;
mod slots;
mod title;
mod world_forms;
mod worlds;

use std::path::PathBuf;

pub use world_forms::{describe_mode, describe_scene};
pub use worlds::WorldCard;

use super::form::Form;
use super::text_field::TextField;
use super::widgets::Tone;
use super::{Context, Key, Rect, Request};
use crate::game::settings::Command;

#[derive(Clone, Debug, PartialEq)]
pub enum Screen {
    Title,
    Worlds {
        selected: usize,
    },
    Create(world_forms::Draft),
    Rename(PathBuf, TextField),
    Delete {
        path: PathBuf,
        name: String,
    },
    Loading,
    Pause,
    Options,
    /// `awaited` is the command that the next button pressed will be bound to.
    Controls {
        awaited: Option<Command>,
    },
    Inventory(inventory::InventoryState),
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
            Self::Options => "options",
            Self::Controls { .. } => "controls",
            Self::Inventory(_) => "inventory",
            Self::Death => "death",
            Self::SaveFailed { .. } => "save failed",
        }
    }

    /// Whether the game stands still behind it.
    pub fn pauses(&self) -> bool {
        !matches!(self, Self::Inventory(_) | Self::Death)
    }

    pub(super) fn first_focus(&self) -> usize {
        // Enter alone must never delete a world, so that screen starts on its second button.
        usize::from(matches!(self, Self::Delete { .. }))
    }

    pub(super) fn run(&mut self, form: &mut Form, context: &mut Context) -> Option<Transition> {
        match self {
            Self::Title => title::title(form, context),
            Self::Worlds { selected } => worlds::list(form, context.worlds, selected),
            Self::Create(draft) => world_forms::create(form, draft),
            Self::Rename(path, name) => world_forms::rename(form, path, name),
            Self::Delete { path, name } => world_forms::delete(form, path, name),
            Self::Loading => title::loading(form, context.progress),
            Self::Pause => pause::pause(form),
            Self::Options => options::options(form, context),
            Self::Controls { awaited } => {
                controls::controls(form, &mut context.settings.keys, awaited)
            }
            Self::Inventory(state) => inventory::inventory(form, context.game, state),
            Self::Death => pause::death(form, context.game),
            Self::SaveFailed { cause, retry } => pause::save_failed(form, cause, retry),
        }
    }
}

/// A button, its look and what it does.
type Choice<'a> = (&'a str, Tone, Transition);

/// Draws buttons in `places`, and returns the step of the one that was pressed.
fn buttons<'a>(
    form: &mut Form,
    places: impl IntoIterator<Item = Rect>,
    choices: impl IntoIterator<Item = Choice<'a>>,
) -> Option<Transition> {
    let pressed = |((label, tone, step), rect)| form.button(rect, label, tone).then_some(step);
    choices.into_iter().zip(places).map(pressed).fold(None, Option::or)
}

fn escape(form: &mut Form) -> Option<Transition> {
    form.take_key(Key::Escape).then_some(Transition::Back)
}
