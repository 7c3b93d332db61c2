//! What each bound key does.

use clap::ValueEnum;
use winit::window::Fullscreen;

use super::{App, keys};
use crate::game::rules::Action;
use crate::game::settings::Command;
use crate::game::ui::Screen;
use crate::renderer::ViewMode;
use crate::renderer::shader::PackSwitcher;

impl App {
    /// A command's button has gone down or up during play.
    pub(super) fn command(&mut self, command: Command, down: bool) {
        if let Some(control) = keys::control(command) {
            return self.session.act(if down {
                Action::Hold(control)
            } else {
                Action::Release(control)
            });
        }
        match command {
            _ if !down => {}
            Command::Pick => self.session.act(Action::Pick),
            Command::Drop => {
                self.session.act(Action::Drop { whole_stack: self.input.modifiers.control_key() })
            }
            Command::Inventory => self.menus.open(Screen::Inventory(Default::default())),
            Command::SwitchMode => {
                self.session.act(Action::SwitchMode);
                let creative = self.session.game.is_creative();
                self.toasts.tell("mode", if creative { "Creative flight" } else { "Survival" });
            }
            Command::HideHud => self.picture.hides_hud ^= true,
            Command::Wireframe => {
                self.set_view(if self.picture.view == ViewMode::Wireframe {
                    ViewMode::Shaded
                } else {
                    ViewMode::Wireframe
                });
            }
            Command::FreezeCulling => {
                let freeze = !self.renderer.is_culling_frozen();
                self.renderer.freeze_culling(freeze.then(|| self.camera()));
                let news = if freeze {
                    "Culling frozen: fly out to see what it skips"
                } else {
                    "Culling follows the view"
                };
                self.toasts.tell("culling", news);
            }
            _ => self.window_command(command),
        }
    }

    /// The commands that work in the menus too.
    pub(super) fn window_command(&mut self, command: Command) {
        match command {
            Command::Screenshot => self.picture.wants_screenshot = true,
            Command::Statistics => self.picture.shows_statistics ^= true,
            Command::FullScreen => {
                let window = self.window.window();
                window.set_fullscreen(
                    window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
                );
            }
            Command::NextPack => self.change_packs(PackSwitcher::cycle),
            Command::SplitScreen => self.change_packs(PackSwitcher::toggle_split),
            Command::NextView => self.set_view(self.picture.view.next_debug_view()),
            _ => {}
        }
    }

    fn set_view(&mut self, view: ViewMode) {
        self.picture.view = view;
        self.toasts.tell("view", format!("View: {}", view_name(view)));
    }

    fn change_packs(&mut self, change: fn(&mut PackSwitcher) -> anyhow::Result<()>) {
        change(&mut self.packs).unwrap_or_else(|error| self.toasts.warn(&error));
        self.preferences.follow(&mut self.packs, &mut self.toasts);
        let pack = self.packs.current().pack();
        let news = format!("Shaders: {}\n{}", pack.name, pack.description());
        self.toasts.tell("pack", news.trim_end());
    }
}

/// As `--view` spells it.
pub fn view_name(view: ViewMode) -> String {
    view.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}
