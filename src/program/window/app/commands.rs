//! Runs the commands that keys and mouse buttons are bound to.

use anyhow::Result;
use winit::window::Fullscreen;

use super::App;
use crate::game::editor::EditCommand;
use crate::game::rules::Action;
use crate::game::settings::Command;
use crate::game::ui::Screen;
use crate::program::flag_values::spelling;
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::PackSwitcher;
use crate::voxels::block::Block;

impl App {
    /// Runs a command whose button has just gone down.
    ///
    /// This `match` has no catch-all arm, so that a new command fails to compile until it is
    /// handled here.
    #[deny(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]
    pub(super) fn run_command(&mut self, command: Command) {
        match command {
            Command::Hold(control) => self.session.act(Action::Hold(control)),
            Command::Pick => self.session.act(Action::Pick),
            Command::Drop => {
                self.session.act(Action::Drop { whole_stack: self.input.is_ctrl_down() });
            }
            Command::Inventory => self.gui.menus.open(Screen::Inventory(Default::default())),
            Command::SwitchMode => self.switch_mode(),

            Command::HideHud => self.gui.hides_hud = !self.gui.hides_hud,
            Command::Screenshot => self.gui.wants_screenshot = true,
            Command::FullScreen => self.toggle_full_screen(),

            Command::Statistics => self.graphics.debug_tools.toggle_statistics(),
            Command::Wireframe => self.toggle_wireframe(),
            Command::FreezeCulling => self.toggle_frozen_culling(),
            Command::NextPack => self.change_packs(PackSwitcher::cycle),
            Command::SplitScreen => self.change_packs(PackSwitcher::toggle_split),
            Command::NextView => self.set_view(self.graphics.options.view.next_debug_view()),
            Command::NextTarget => self.show_next_target(),
            Command::InspectPixel => self.graphics.debug_tools.toggle_pixel_report(),

            Command::MarkCorner => self.edit(EditCommand::MarkCorner),
            Command::RaiseBox => self.edit(EditCommand::Raise(1)),
            Command::LowerBox => self.edit(EditCommand::Raise(-1)),
            Command::FillBox => self.fill_box_with_held_block(),
            Command::ClearBox => self.edit(EditCommand::Fill(Block::AIR)),
            Command::CopyBox => self.edit(EditCommand::Copy),
            Command::Turn => self.edit(EditCommand::Turn),
            Command::Paste => self.edit(EditCommand::Paste),
            Command::Structures => self.list_structures(),
            Command::Deselect => self.edit(EditCommand::Deselect),
            Command::Undo => self.edit(EditCommand::Undo),
            Command::Redo => self.edit(EditCommand::Redo),
        }
    }

    fn switch_mode(&mut self) {
        self.session.act(Action::SwitchMode);
        let mode = if self.session.game.is_creative() { "Creative flight" } else { "Survival" };
        self.gui.toasts.show("mode", mode);
    }

    fn toggle_full_screen(&self) {
        let window = self.graphics.window.window();
        if window.fullscreen().is_some() {
            window.set_fullscreen(None);
        } else {
            // `None` stands for the monitor that the window is on.
            window.set_fullscreen(Some(Fullscreen::Borderless(None)));
        }
    }

    fn toggle_wireframe(&mut self) {
        let is_wireframe = self.graphics.options.view == ViewMode::Wireframe;
        self.set_view(if is_wireframe { ViewMode::Shaded } else { ViewMode::Wireframe });
    }

    fn set_view(&mut self, view: ViewMode) {
        self.graphics.options.view = view;
        self.gui.toasts.show("view", format!("View: {}", spelling(view)));
    }

    fn show_next_target(&mut self) {
        let name = self.graphics.show_next_target();
        self.gui.toasts.show("view", format!("Target: {name}"));
    }

    fn toggle_frozen_culling(&mut self) {
        if self.graphics.is_culling_frozen() {
            self.graphics.unfreeze_culling();
            self.gui.toasts.show("culling", "Culling follows the view");
        } else {
            self.graphics.freeze_culling(&self.session.camera(&self.preferences.settings));
            self.gui.toasts.show("culling", "Culling frozen: fly out to see what it skips");
        }
    }

    /// Changes which shader packs are shown, for this run only, and names the current one.
    fn change_packs(&mut self, change: fn(&mut PackSwitcher) -> Result<()>) {
        let packs = &mut self.graphics.packs;
        let toasts = &mut self.gui.toasts;
        if let Err(error) = change(packs) {
            toasts.warn(&error);
        }
        self.preferences.sync_with_current_pack(packs, toasts);
        let pack = packs.current().pack();
        let message = format!("Shaders: {}\n{}", pack.name, pack.description());
        toasts.show("pack", message.trim_end());
    }
}
