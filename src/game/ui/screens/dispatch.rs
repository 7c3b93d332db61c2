//! Runs the function of whichever screen is open.

use super::screen::{Screen, Transition};
use super::{controls, goals, inventory, options, pause, structures, title, world_forms, worlds};
use crate::game::ui::MenuContext;
use crate::game::ui::form::MenuForm;

pub fn run_screen(
    screen: &mut Screen,
    form: &mut MenuForm,
    context: &mut MenuContext,
) -> Option<Transition> {
    match screen {
        Screen::Title => title::title(form, context),
        Screen::Worlds { selected } => worlds::list(form, context.worlds, selected),
        Screen::Create(new_world) => world_forms::create(form, new_world),
        Screen::Rename { path, name } => world_forms::rename(form, path, name),
        Screen::Delete { path, name } => world_forms::delete(form, path, name),
        Screen::Loading => title::loading(form, context.loading_progress),
        Screen::Pause => pause::pause(form, context.game),
        Screen::Goals => goals::goals(form, context.game, &context.settings.keys),
        Screen::Options => options::options(form, context),
        Screen::Controls { rebinding } => {
            controls::controls(form, &mut context.settings.keys, rebinding)
        }
        Screen::Inventory(state) => inventory::inventory(form, context.game, state),
        Screen::Structures { folder, files } => structures::structures(form, folder, files),
        Screen::Death => pause::death(form, context.game),
        Screen::SaveFailed { cause, retry } => pause::save_failed(form, cause, retry),
    }
}
