//! Sends each of the window's events to the game or to the menus.

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{DeviceEvent, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{KeyCode, ModifiersState, PhysicalKey};

use super::mouse::Mouse;
use super::{App, keys};
use crate::game::rules::{Action, SlotAction};
use crate::game::settings::{Button, Command};
use crate::game::ui::{Click, Event, Key, Rect, Request, Screen};

/// Radians for each count of the mouse, at a sensitivity of 1.
const LOOK_RATE: f64 = 0.0022;
/// What a touchpad scrolls for one notch of a wheel.
const PIXELS_A_NOTCH: f64 = 50.0;

#[derive(Debug, Default)]
pub struct Input {
    mouse: Mouse,
    pub modifiers: ModifiersState,
    /// `None` until the window first gets the focus, which it may never be told of.
    focused: Option<bool>,
    occluded: bool,
    /// Scrolling that has not yet added up to a hotbar slot.
    wheel: f64,
    /// What the input method was last told.
    caret: Option<Rect>,
    /// The screen that was on top when the menus were last looked at.
    screen: Option<&'static str>,
}

impl Input {
    pub fn has_focus(&self) -> bool {
        self.focused != Some(false)
    }
}

impl App {
    pub(super) fn is_visible(&self) -> bool {
        !self.input.occluded && self.window.size().is_some()
    }

    pub(super) fn window_event(&mut self, event: WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => {
                if let Err(error) = self.frame() {
                    self.outcome = Some(Err(error));
                }
            }
            WindowEvent::CloseRequested => self.request(Request::Quit),
            WindowEvent::Resized(size) => self.window.resize_surface(size.into()),
            WindowEvent::Occluded(occluded) => self.input.occluded = occluded,
            WindowEvent::Focused(focused) => self.focus_changed(focused),
            WindowEvent::ModifiersChanged(modifiers) => {
                self.input.modifiers = modifiers.state();
                self.menu_event(Event::Shift(modifiers.state().shift_key()));
            }
            // On gaining the focus, keys that are already down are reported as if just pressed.
            WindowEvent::KeyboardInput { event, is_synthetic, .. }
                if !(is_synthetic && event.state.is_pressed()) =>
            {
                self.key(&event);
            }
            WindowEvent::MouseInput { state, button, .. } => {
                self.mouse_button(button, state.is_pressed())
            }
            WindowEvent::CursorMoved { position, .. } => {
                let motion = self.input.mouse.cursor_moved(self.window.window(), position.into());
                self.look(motion);
                self.menu_event(Event::Pointer(position.into()));
            }
            WindowEvent::MouseWheel { delta, .. } => self.wheel(match delta {
                MouseScrollDelta::LineDelta(_, lines) => self.input.mouse.notches(lines),
                MouseScrollDelta::PixelDelta(pixels) => pixels.y / PIXELS_A_NOTCH,
            }),
            WindowEvent::Ime(Ime::Commit(text)) => self.menu_event(Event::Text(text)),
            WindowEvent::Ime(Ime::Preedit(text, _)) => self.menu_event(Event::Preedit(text)),
            _ => {}
        }
        self.follow_menus();
    }

    pub(super) fn device_event(&mut self, event: &DeviceEvent) {
        let motion = self.input.mouse.raw_event(self.window.window(), event);
        self.look(motion);
    }

    fn look(&mut self, motion: Option<[f64; 2]>) {
        let settings = &self.preferences.settings;
        if let Some([x, y]) = motion
            .map(|motion| motion.map(|counts| (counts * LOOK_RATE * settings.sensitivity) as f32))
        {
            self.session
                .act(Action::Look { yaw: x, pitch: if settings.invert_mouse { y } else { -y } });
        }
    }

    fn focus_changed(&mut self, focused: bool) {
        // A new window is told that it lacks the focus before it is given it.
        if focused || self.input.focused.is_some() {
            self.input.focused = Some(focused);
        }
        self.picture.hides_pause = false;
        if !self.input.has_focus() {
            if let Some(Screen::Inventory(_)) = self.menus.top() {
                self.session.act(Action::Handle(SlotAction::Close));
                self.menus.back();
            }
            if self.menus.top().is_none() {
                self.menus.open(Screen::Pause);
            }
        }
    }

    fn awaits_binding(&self) -> bool {
        matches!(self.menus.top(), Some(Screen::Controls { awaited: Some(_) }))
    }

    fn key(&mut self, event: &KeyEvent) {
        let code = match event.physical_key {
            PhysicalKey::Code(code) => Some(code),
            PhysicalKey::Unidentified(_) => None,
        };
        let (down, is_new) = (event.state.is_pressed(), event.state.is_pressed() && !event.repeat);
        let command =
            code.and_then(|code| self.preferences.settings.keys.command(Button::Key(code)));
        if self.menus.top().is_none() {
            match (code.and_then(keys::hotbar_slot), command) {
                _ if is_new && code == Some(KeyCode::Escape) => self.menus.open(Screen::Pause),
                (Some(slot), _) if is_new => self.session.act(Action::Select(slot)),
                (_, Some(command)) if !event.repeat || keys::repeats(command) => {
                    self.command(command, down)
                }
                _ => {}
            }
        } else if let Some(code) = code.filter(|_| self.awaits_binding()) {
            is_new.then(|| self.menu_event(Event::Bind(Button::Key(code))));
        } else if down {
            let typing = self.menus.caret().is_some();
            match keys::menu_event(event, self.input.modifiers, typing) {
                _ if typing && keys::is_paste(event, self.input.modifiers) => self.paste(),
                _ if is_new && self.closes_inventory(command) => {
                    self.menu_event(Event::Key(Key::Escape))
                }
                Some(event) => self.menu_event(event),
                None => command
                    .filter(|_| is_new)
                    .into_iter()
                    .for_each(|command| self.window_command(command)),
            }
        }
    }

    fn paste(&mut self) {
        match arboard::Clipboard::new().and_then(|mut clipboard| clipboard.get_text()) {
            Ok(text) => self.menu_event(Event::Text(text.replace(['\n', '\t'], " "))),
            Err(arboard::Error::ContentNotAvailable) => {}
            Err(error) => self.toasts.warn(&anyhow::anyhow!("Cannot paste: {error}")),
        }
    }

    fn closes_inventory(&self, command: Option<Command>) -> bool {
        command == Some(Command::Inventory)
            && matches!(self.menus.top(), Some(Screen::Inventory(_)))
    }

    fn mouse_button(&mut self, button: MouseButton, down: bool) {
        let command = self.preferences.settings.keys.command(Button::Mouse(button));
        let click = if down { Event::Press } else { Event::Release };
        match button {
            _ if self.menus.top().is_none() => {
                command.into_iter().for_each(|command| self.command(command, down))
            }
            _ if down && self.awaits_binding() => {
                self.menu_event(Event::Bind(Button::Mouse(button)))
            }
            MouseButton::Left => self.menu_event(click(Click::Primary)),
            MouseButton::Right => self.menu_event(click(Click::Secondary)),
            _ if down && self.closes_inventory(command) => self.menu_event(Event::Key(Key::Escape)),
            _ => {}
        }
    }

    fn wheel(&mut self, notches: f64) {
        if self.menus.top().is_some() {
            return self.menu_event(Event::Wheel(notches as f32));
        }
        let total = self.input.wheel + notches;
        self.input.wheel = total.fract();
        self.session.act(Action::Scroll(-total as i32));
    }

    fn menu_event(&mut self, event: Event) {
        self.menus.track(&event);
        if self.menus.top().is_none() {
            return;
        }
        let may_move_focus = !matches!(event, Event::Pointer(_));
        let before = self.preferences.settings.clone();
        let (_, request) = self.run_menus(Some(event));
        self.apply_settings(&before);
        request.into_iter().for_each(|request| self.request(request));
        // The next event may come before the next frame, and needs to know if text is being typed.
        if may_move_focus {
            self.run_menus(None);
        }
    }

    /// Brings the mouse, the input method and the settings file into line with what is open.
    fn follow_menus(&mut self) {
        let (window, top) = (self.window.window(), self.menus.top());
        let screen = top.map_or("play", Screen::name);
        let changed = self.input.screen.replace(screen) != Some(screen);
        if changed {
            self.session.act(Action::ReleaseAll);
            self.session.submit(None);
            if top.is_some() && self.input.has_focus() {
                self.input.mouse.present(window);
            }
            if !matches!(top, Some(Screen::Options | Screen::Controls { .. })) {
                self.preferences.save(&mut self.toasts);
            }
        }
        self.input.mouse.capture(window, top.is_none() && self.input.has_focus());
        if changed {
            log::debug!("screen: {screen}");
        }

        let caret = self.menus.caret();
        let before = std::mem::replace(&mut self.input.caret, caret);
        if before.is_some() != caret.is_some() {
            window.set_ime_allowed(caret.is_some());
        }
        if let Some(Rect { x, y, width, height }) = caret.filter(|_| before != caret) {
            window
                .set_ime_cursor_area(PhysicalPosition::new(x, y), PhysicalSize::new(width, height));
        }
    }
}
