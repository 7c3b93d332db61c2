//! The state of the menus, the HUD and the messages, and how it follows the game.

mod draw;
mod first_steps;

use anyhow::anyhow;

use self::first_steps::first_steps;
use super::graphics::Graphics;
use super::preferences::Preferences;
use super::screenshots::Screenshots;
use crate::assets::Font;
use crate::game::editor::EditMessage;
use crate::game::rules::GameEvent;
use crate::game::session::PlaySession;
use crate::game::settings::{Bindings, Settings};
use crate::game::ui::{Event, FrameTimes, Key, Menus, Screen, Toasts, WorldCard};
use crate::renderer::shader::PackSwitcher;

/// One frame ages the toasts by at most this much, so that a stall does not hide one unread.
const MAX_TOAST_SECONDS_PER_FRAME: f64 = 0.5;

pub struct Gui {
    pub menus: Menus,
    pub toasts: Toasts,
    pub hides_hud: bool,
    /// This flag is set when a shader reloads while another window has the focus, so that the
    /// shader's author can see the result.
    pub hides_pause_screen: bool,
    /// This flag asks the next frame to save a screenshot.
    pub wants_screenshot: bool,
    screenshots: Screenshots,
    font: Font,
    frame_times: FrameTimes,
    /// The help for a new player, which waits here until loading has ended.
    pending_hint: Option<String>,
    /// The compiler's errors, for as long as a changed shader does not compile.
    shader_errors: Option<String>,
    /// The name of the top screen at the last call of [`Self::take_new_screen`].
    last_screen: Option<&'static str>,
}

/// The other parts of the window that the screens show. Screens change nothing but the settings.
pub struct GuiContext<'a> {
    pub session: &'a PlaySession,
    pub graphics: &'a mut Graphics,
    pub preferences: &'a mut Preferences,
    pub worlds: &'a [WorldCard],
}

impl Gui {
    pub fn new(toasts: Toasts, screenshots: Screenshots) -> Self {
        Self {
            menus: Menus::default(),
            toasts,
            hides_hud: false,
            hides_pause_screen: false,
            wants_screenshot: false,
            screenshots,
            font: Font::new(),
            frame_times: FrameTimes::default(),
            pending_hint: None,
            shader_errors: None,
            last_screen: None,
        }
    }

    pub fn is_loading(&self) -> bool {
        self.menus.top() == Some(&Screen::Loading)
    }

    pub fn is_asking_about_save(&self) -> bool {
        matches!(self.menus.top(), Some(Screen::SaveFailed { .. }))
    }

    /// Returns whether `event` operated a control on `old_screen`, judging by whether the screen
    /// has changed. Typing does not count.
    pub fn has_clicked(&self, old_screen: &Screen, event: &Event) -> bool {
        let can_operate_control = matches!(
            event,
            Event::Release(_) | Event::Bind(_) | Event::Key(Key::Enter | Key::Escape)
        );
        // The inventory does not pause the game, and is left out here. Its state changes whenever
        // a drag ends, and the click has already been played for the slot by then.
        can_operate_control && old_screen.pauses_game() && self.menus.top() != Some(old_screen)
    }

    /// Returns the name of the top screen, or "play", if that has changed since the last call.
    pub fn take_new_screen(&mut self) -> Option<&'static str> {
        let name = self.menus.top().map_or("play", Screen::name);
        if self.last_screen == Some(name) {
            return None;
        }
        self.last_screen = Some(name);
        Some(name)
    }

    /// Shows the loading screen if the world is being played, and otherwise the title screen.
    pub fn begin_visit(&mut self, session: &PlaySession, keys: &Bindings) {
        self.menus.replace_all(if session.is_playing() { Screen::Loading } else { Screen::Title });
        let is_creative = session.game.is_creative();
        self.pending_hint = session.is_first_visit().then(|| first_steps(keys, is_creative));
    }

    /// Shows the game's messages, and makes the changes of screen that no click asks for.
    pub fn sync_with_game(
        &mut self,
        session: &mut PlaySession,
        settings: &Settings,
        has_focus: bool,
    ) {
        self.show_game_messages(session);
        if session.game.take_fell_off() {
            self.toasts.show("fell", "You fell off the world, and are back on firm ground");
            self.menus.open(Screen::Loading);
        }
        if self.is_loading() && session.is_ready_to_play(settings) {
            self.menus.back();
            if let Some(hint) = self.pending_hint.take() {
                self.toasts.show("hint", hint);
            }
        }
        match self.menus.top() {
            None | Some(Screen::Inventory(_)) if session.game.vitals().is_dead() => {
                self.menus.replace_all(Screen::Death);
            }
            // The player has opened a station: a chest, a furnace or a crafting table.
            None if session.game.is_at_station() => {
                self.menus.open(Screen::Inventory(Default::default()));
            }
            None if !has_focus => self.menus.open(Screen::Pause),
            _ => {}
        }
    }

    fn show_game_messages(&mut self, session: &mut PlaySession) {
        for message in session.tools.take_messages() {
            match message {
                EditMessage::Done(text) => {
                    log::debug!("edit: {text}");
                    self.toasts.show("edit", text);
                }
                EditMessage::Warning(warning) => self.toasts.warn(&warning),
            }
        }
        for message in session.game.take_events() {
            match message {
                GameEvent::Reached(goal) => self.toasts.show("goal", format!("✓ {}", goal.title)),
                GameEvent::AllReached => {
                    self.toasts.show("all goals", "That was the last goal. The land is yours.");
                }
                GameEvent::Remark(text) => self.toasts.show("remark", text),
            }
        }
    }

    /// Lets one frame's time pass, and reports any screenshots that have been written.
    pub fn advance(&mut self, seconds: f64) {
        self.frame_times.push(seconds);
        self.menus.advance_clock(seconds);
        if !self.is_loading() {
            self.toasts.advance(seconds.min(MAX_TOAST_SECONDS_PER_FRAME));
        }
        for result in self.screenshots.take_finished() {
            match result {
                Ok(path) => self.toasts.show("screenshot", format!("Saved {}", path.display())),
                Err(error) => self.toasts.warn(&error),
            }
        }
    }

    /// Recompiles the shaders whose files have changed, and reports how that went.
    pub fn reload_changed_shaders(&mut self, packs: &mut PackSwitcher, has_focus: bool) {
        let has_reloaded = packs.reload_changed();
        let errors = packs.errors();
        for warning in packs.take_warnings() {
            self.toasts.warn(&anyhow!(warning));
        }
        if has_reloaded && !has_focus {
            self.hides_pause_screen = true;
        }
        match &errors {
            // Errors are logged only when they change, and not in every frame.
            Some(text) if errors != self.shader_errors => log::warn!("{text}"),
            None if has_reloaded => self.toasts.show("pack", "Shaders reloaded"),
            _ => {}
        }
        self.shader_errors = errors;
    }
}
