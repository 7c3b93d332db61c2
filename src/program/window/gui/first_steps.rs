//! The help that is shown when a player first enters a world.

use crate::game::rules::Control;
use crate::game::settings::{Bindings, Command};

/// Lists the most important controls, with the player's own keys.
pub fn first_steps(keys: &Bindings, is_creative: bool) -> String {
    let command_key = |command| keys.button(command).label();
    let control_key = |control| command_key(Command::Hold(control));

    let directions = [Control::Forward, Control::Left, Control::Back, Control::Right];
    let movement = directions.map(control_key).join(" ");
    let jump = control_key(Control::Jump);
    let inventory = command_key(Command::Inventory);
    let switch_mode = command_key(Command::SwitchMode);
    if !is_creative {
        return format!(
            "{movement} to walk, {jump} to jump\n\
             {inventory} to craft, {switch_mode} to fly\n\
             Esc for the goals and all the controls"
        );
    }

    let sneak = control_key(Control::Sneak);
    let sprint = control_key(Control::Sprint);
    let mark_corner = command_key(Command::MarkCorner);
    let structures = command_key(Command::Structures);
    format!(
        "{movement} to fly; hold {sprint} to speed up\n\
         {jump} to rise, {sneak} to sink\n\
         {inventory} for every block, {switch_mode} to walk\n\
         {mark_corner} to select a box, {structures} for structures\n\
         Esc for the menu and all the controls"
    )
}
