//! Passes the player's input to the game or the menus, and acts on what the menus change.

use anyhow::anyhow;

use super::App;
use crate::game::rules::{Action, SlotAction};
use crate::game::ui::{Event, Request, Screen};
use crate::program::window::gui::GuiContext;
use crate::program::window::input::Intent;

impl App {
    pub(super) fn handle_intent(&mut self, intent: Intent) {
        match intent {
            Intent::Act(action) => self.session.act(action),
            Intent::Menu(event) => self.handle_menu_event(event),
            Intent::Command(command) => self.run_command(command),
            Intent::Pause => self.gui.menus.open(Screen::Pause),
            Intent::PasteText => self.paste_text(),
            Intent::FocusChanged => self.handle_focus_change(),
        }
    }

    /// Types the text on the system's clipboard into the focused text field.
    fn paste_text(&mut self) {
        match arboard::Clipboard::new().and_then(|mut clipboard| clipboard.get_text()) {
            Ok(text) => self.handle_menu_event(Event::Text(text.replace(['\n', '\t'], " "))),
            Err(arboard::Error::ContentNotAvailable) => {}
            Err(error) => self.gui.toasts.warn(&anyhow!("Cannot paste: {error}")),
        }
    }

    /// Pauses the game when the window loses the focus.
    fn handle_focus_change(&mut self) {
        let has_focus = self.input.has_focus();
        self.gui.hides_pause_screen = false;
        // The sound is told at once, because a window that has been minimised has no next frame.
        self.audio.sync_with_game(&mut self.session, &self.preferences.settings, has_focus);
        if has_focus {
            return;
        }
        if let Some(Screen::Inventory(_)) = self.gui.menus.top() {
            self.session.act(Action::Inventory(SlotAction::Close));
            self.gui.menus.back();
        }
        if !self.gui.menus.is_open() {
            self.gui.menus.open(Screen::Pause);
        }
    }

    fn handle_menu_event(&mut self, event: Event) {
        self.gui.menus.track_input(&event);
        let Some(old_screen) = self.gui.menus.top().cloned() else { return };
        let old_settings = self.preferences.settings.clone();
        let request = self.run_menus(Some(event.clone()));

        let settings = &self.preferences.settings;
        let has_effect = request.is_some() || *settings != old_settings;
        if has_effect || self.gui.has_clicked(&old_screen, &event) {
            self.audio.click();
        }
        if settings.vsync != old_settings.vsync {
            self.graphics.window.set_vsync(settings.vsync);
        }
        let toasts = &mut self.gui.toasts;
        self.preferences.apply_shader_changes(&old_settings, &mut self.graphics.packs, toasts);
        self.sync_textures();
        if let Some(request) = request {
            self.handle_request(request);
        }

        // The next event may come before the next frame, and its meaning depends on whether a text
        // field has the focus. Another pass over the screen finds that out.
        let may_have_moved_focus = !matches!(event, Event::Pointer(_));
        if may_have_moved_focus {
            self.run_menus(None);
        }
    }

    fn run_menus(&mut self, event: Option<Event>) -> Option<Request> {
        let mut context = GuiContext {
            session: &self.session,
            graphics: &mut self.graphics,
            preferences: &mut self.preferences,
            worlds: &self.worlds.cards,
        };
        self.gui.run_menus(&mut context, event).request
    }

    /// Brings the held controls, the save, the settings file and the mouse into line with the
    /// screen that is open.
    pub(super) fn sync_with_menus(&mut self) {
        let new_screen = self.gui.take_new_screen();
        if new_screen.is_some() {
            self.session.act(Action::ReleaseAll);
            // Each change of screen saves the world, with no new thumbnail.
            self.session.start_save(None);
            self.preferences.textures.refresh_offered();
            let is_editing_settings =
                matches!(self.gui.menus.top(), Some(Screen::Options | Screen::Controls { .. }));
            if !is_editing_settings {
                self.preferences.save(&mut self.gui.toasts);
            }
        }
        let window = self.graphics.window.window();
        self.input.sync_with_menus(window, &self.gui.menus, new_screen.is_some());
        if let Some(name) = new_screen {
            log::debug!("screen: {name}");
        }
    }
}
