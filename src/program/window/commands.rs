//! Key commands other than movement and actions in the game.

use anyhow::Result;
use winit::window::Fullscreen;

use super::editing;
use super::graphics::Graphics;
use super::gui::Gui;
use super::preferences::Preferences;
use super::session::PlaySession;
use crate::game::rules::Action;
use crate::game::settings::Command;
use crate::game::ui::{Screen, Toasts};
use crate::program::flag_values::spelling;
use crate::renderer::scene::ViewMode;
use crate::renderer::shader::PackSwitcher;

pub fn run(
    command: Command,
    session: &mut PlaySession,
    graphics: &mut Graphics,
    gui: &mut Gui,
    preferences: &mut Preferences,
) {
    let (view, toasts) = (graphics.options.view, &mut gui.toasts);
    match command {
        Command::Inventory => gui.menus.open(Screen::Inventory(Default::default())),
        Command::SwitchMode => {
            session.act(Action::SwitchMode);
            toasts.tell(
                "mode",
                if session.game.is_creative() { "Creative flight" } else { "Survival" },
            );
        }
        Command::HideHud => gui.hides_hud = !gui.hides_hud,
        Command::Statistics => {
            gui.shows_statistics = !gui.shows_statistics;
            graphics.workbench.times_passes = gui.shows_statistics;
        }
        Command::InspectPixel => {
            graphics.workbench.wants_pixel = graphics.workbench.pixel.take().is_none()
        }
        Command::NextTarget => {
            toasts.tell("view", format!("Target: {}", graphics.show_next_target()))
        }
        Command::Screenshot => gui.wants_screenshot = true,
        Command::FullScreen => {
            let window = graphics.window.window();
            window.set_fullscreen(
                window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)),
            );
        }
        Command::Wireframe if view == ViewMode::Wireframe => {
            set_view(ViewMode::Shaded, graphics, toasts)
        }
        Command::Wireframe => set_view(ViewMode::Wireframe, graphics, toasts),
        Command::NextView => set_view(view.next_debug_view(), graphics, toasts),
        Command::FreezeCulling if graphics.is_culling_frozen() => {
            graphics.freeze_culling(None);
            toasts.tell("culling", "Culling follows the view");
        }
        Command::FreezeCulling => {
            graphics.freeze_culling(Some(session.camera(&preferences.settings)));
            toasts.tell("culling", "Culling frozen: fly out to see what it skips");
        }
        Command::NextPack => {
            change_packs(PackSwitcher::cycle, &mut graphics.packs, preferences, toasts)
        }
        Command::SplitScreen => {
            change_packs(PackSwitcher::toggle_split, &mut graphics.packs, preferences, toasts)
        }
        other => {
            if let Err(error) = editing::run(other, session, gui) {
                gui.toasts.warn(&error);
            }
        }
    }
}

fn set_view(view: ViewMode, graphics: &mut Graphics, toasts: &mut Toasts) {
    graphics.options.view = view;
    toasts.tell("view", format!("View: {}", spelling(view)));
}

fn change_packs(
    change: fn(&mut PackSwitcher) -> Result<()>,
    packs: &mut PackSwitcher,
    preferences: &mut Preferences,
    toasts: &mut Toasts,
) {
    if let Err(error) = change(packs) {
        toasts.warn(&error);
    }
    preferences.follow(packs, toasts);
    let pack = packs.current().pack();
    toasts.tell("pack", format!("Shaders: {}\n{}", pack.name, pack.description()).trim_end());
}
