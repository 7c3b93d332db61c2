//! Passes what the player does to the game or the menus, and follows what the menus change.

use anyhow::anyhow;

use super::App;
use crate::game::rules::{Action, SlotAction};
use crate::game::ui::{Event, Request, Screen};
use crate::program::window::commands;
use crate::program::window::input::Intent;

impl App {
    pub(super) fn obey(&mut self, intent: Intent) {
        let Self { session, graphics, gui, audio, preferences, .. } = self;
        match intent {
            Intent::Act(action) => session.act(action),
            Intent::Menu(event) => self.menu_event(event),
            Intent::Command(command) => commands::run(command, session, graphics, gui, preferences),
            Intent::Pause => gui.menus.open(Screen::Pause),
            Intent::Paste => {
                match arboard::Clipboard::new().and_then(|mut clipboard| clipboard.get_text()) {
                    Ok(text) => self.menu_event(Event::Text(text.replace(['\n', '\t'], " "))),
                    Err(arboard::Error::ContentNotAvailable) => {}
                    Err(error) => gui.toasts.warn(&anyhow!("Cannot paste: {error}")),
                }
            }
            Intent::FocusChanged => {
                gui.hides_pause = false;
                // A minimised window has no next frame.
                audio.follow_game(session, &preferences.settings, self.input.has_focus());
                if !self.input.has_focus() {
                    if let Some(Screen::Inventory(_)) = gui.menus.top() {
                        session.act(Action::Inventory(SlotAction::Close));
                        gui.menus.back();
                    }
                    if gui.menus.top().is_none() {
                        gui.menus.open(Screen::Pause);
                    }
                }
            }
        }
    }

    fn menu_event(&mut self, event: Event) {
        self.gui.menus.track(&event);
        if self.gui.menus.top().is_none() {
            return;
        }
        let may_move_focus = !matches!(event, Event::Pointer(_));
        let before = self.preferences.settings.clone();
        let screen = self.gui.menus.top().cloned();
        let request = self.run_menus(Some(event.clone()));
        if request.is_some()
            || self.preferences.settings != before
            || screen.is_some_and(|screen| self.gui.has_clicked(&screen, &event))
        {
            self.audio.click();
        }
        if self.preferences.settings.vsync != before.vsync {
            self.graphics.window.set_vsync(self.preferences.settings.vsync);
        }
        self.preferences.apply_changes(&before, &mut self.graphics.packs, &mut self.gui.toasts);
        self.follow_textures(None);
        if let Some(request) = request {
            self.request(request);
        }
        // The next event may come before the next frame, and needs to know if text is being typed.
        if may_move_focus {
            self.run_menus(None);
        }
    }

    fn run_menus(&mut self, event: Option<Event>) -> Option<Request> {
        let (gui, mut context) = self.gui_parts();
        gui.run_menus(&mut context, event).1
    }

    /// Brings the controls, the save and the settings file into line with what is open.
    pub(super) fn follow_menus(&mut self) {
        let new_screen = self.gui.take_new_screen();
        if new_screen.is_some() {
            self.session.act(Action::ReleaseAll);
            self.session.submit(None);
            self.preferences.textures.list();
            if !matches!(self.gui.menus.top(), Some(Screen::Options | Screen::Controls { .. })) {
                self.preferences.save(&mut self.gui.toasts);
            }
        }
        self.input.follow_menus(
            self.graphics.window.window(),
            &self.gui.menus,
            new_screen.is_some(),
        );
        if let Some(name) = new_screen {
            log::debug!("screen: {name}");
        }
    }
}
