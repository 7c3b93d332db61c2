//! Turns the window's events into what the player means by them.

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{DeviceEvent, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{KeyCode, ModifiersState, PhysicalKey};
use winit::window::Window;

use super::keys;
use super::mouse::Mouse;
use crate::game::rules::Action;
use crate::game::settings::{Button, Command, Settings};
use crate::game::ui::{Click, Event, Key, Menus, Rect, Screen};

/// Radians for each count of the mouse, at a sensitivity of 1.
const LOOK_RATE: f64 = 0.0022;
/// What a touchpad scrolls for one notch of a wheel.
const PIXELS_A_NOTCH: f64 = 50.0;

pub enum Intent {
    /// For the game.
    Act(Action),
    /// For the screen on top.
    Menu(Event),
    /// A bound button that is not for the game has gone down.
    Command(Command),
    Pause,
    Paste,
    FocusChanged,
}

/// What decides the meaning of an event.
#[derive(Clone, Copy)]
pub struct InputContext<'a> {
    pub window: &'a Window,
    pub menus: &'a Menus,
    pub settings: &'a Settings,
}

#[derive(Debug, Default)]
pub struct Input {
    mouse: Mouse,
    modifiers: ModifiersState,
    /// `None` until the window first gets the focus, which it may never be told of.
    focused: Option<bool>,
    /// Scrolling that has not yet added up to a hotbar slot.
    wheel: f64,
    /// What the input method was last told.
    caret: Option<Rect>,
}

impl Input {
    pub fn has_focus(&self) -> bool {
        self.focused != Some(false)
    }

    pub fn window_event(&mut self, event: WindowEvent, context: InputContext) -> Vec<Intent> {
        let intent = match event {
            WindowEvent::Focused(focused) => {
                // A new window is told that it lacks the focus before it is given it.
                if focused || self.focused.is_some() {
                    self.focused = Some(focused);
                }
                Some(Intent::FocusChanged)
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                Some(Intent::Menu(Event::Shift(self.modifiers.shift_key())))
            }
            // On gaining the focus, keys that are already down are reported as if just pressed.
            WindowEvent::KeyboardInput { event, is_synthetic, .. }
                if !(is_synthetic && event.state.is_pressed()) =>
            {
                self.key(&event, context)
            }
            WindowEvent::MouseInput { state, button, .. } => {
                self.mouse_button(button, state.is_pressed(), context)
            }
            WindowEvent::CursorMoved { position, .. } => {
                let motion = self.mouse.cursor_moved(context.window, position.into());
                let look = motion.map(|motion| look(motion, context.settings));
                return look
                    .into_iter()
                    .chain([Intent::Menu(Event::Pointer(position.into()))])
                    .collect();
            }
            WindowEvent::MouseWheel { delta, .. } => Some(self.wheel(delta, context.menus)),
            WindowEvent::Ime(Ime::Commit(text)) => Some(Intent::Menu(Event::Text(text))),
            WindowEvent::Ime(Ime::Preedit(text, _)) => Some(Intent::Menu(Event::Preedit(text))),
            _ => None,
        };
        intent.into_iter().collect()
    }

    pub fn device_event(&mut self, event: &DeviceEvent, context: InputContext) -> Option<Intent> {
        let motion = self.mouse.raw_event(context.window, event)?;
        Some(look(motion, context.settings))
    }

    /// Brings the mouse and the input method into line with what is open.
    pub fn follow_menus(&mut self, window: &Window, menus: &Menus, is_new_screen: bool) {
        if is_new_screen && menus.top().is_some() && self.has_focus() {
            self.mouse.present(window);
        }
        self.mouse.capture(window, menus.top().is_none() && self.has_focus());

        let caret = menus.caret();
        let before = std::mem::replace(&mut self.caret, caret);
        if before.is_some() != caret.is_some() {
            window.set_ime_allowed(caret.is_some());
        }
        if let Some(Rect { x, y, width, height }) = caret.filter(|_| before != caret) {
            window
                .set_ime_cursor_area(PhysicalPosition::new(x, y), PhysicalSize::new(width, height));
        }
    }

    fn key(
        &self,
        event: &KeyEvent,
        InputContext { menus, settings, .. }: InputContext,
    ) -> Option<Intent> {
        let code = match event.physical_key {
            PhysicalKey::Code(code) => Some(code),
            PhysicalKey::Unidentified(_) => None,
        };
        let down = event.state.is_pressed();
        let is_new = down && !event.repeat;
        let command = code.and_then(|code| settings.keys.command(Button::Key(code)));
        if menus.top().is_none() {
            return match (code.and_then(keys::hotbar_slot), command) {
                _ if is_new && code == Some(KeyCode::Escape) => Some(Intent::Pause),
                (Some(slot), _) if is_new => Some(Intent::Act(Action::Select(slot))),
                (_, Some(command)) if !event.repeat || keys::repeats(command) => {
                    self.during_play(command, down)
                }
                _ => None,
            };
        }
        if let Some(code) = code.filter(|_| awaits_binding(menus)) {
            return is_new.then_some(Intent::Menu(Event::Bind(Button::Key(code))));
        }
        let is_typing = menus.caret().is_some();
        if !down {
            None
        } else if is_typing && keys::is_paste(event, self.modifiers) {
            Some(Intent::Paste)
        } else if is_new && closes_inventory(command, menus) {
            Some(Intent::Menu(Event::Key(Key::Escape)))
        } else if let Some(event) = keys::menu_event(event, self.modifiers, is_typing) {
            Some(Intent::Menu(event))
        } else {
            command.filter(|&command| is_new && keys::works_in_menus(command)).map(Intent::Command)
        }
    }

    fn mouse_button(
        &self,
        button: MouseButton,
        down: bool,
        context: InputContext,
    ) -> Option<Intent> {
        let command = context.settings.keys.command(Button::Mouse(button));
        if context.menus.top().is_none() {
            return self.during_play(command?, down);
        }
        let click = if down { Event::Press } else { Event::Release };
        Some(Intent::Menu(match button {
            _ if down && awaits_binding(context.menus) => Event::Bind(Button::Mouse(button)),
            MouseButton::Left => click(Click::Primary),
            MouseButton::Right => click(Click::Secondary),
            _ if down && closes_inventory(command, context.menus) => Event::Key(Key::Escape),
            _ => return None,
        }))
    }

    /// A command's button has gone down or up with no screen open.
    fn during_play(&self, command: Command, down: bool) -> Option<Intent> {
        if let Some(control) = keys::control(command) {
            return Some(Intent::Act(if down {
                Action::Hold(control)
            } else {
                Action::Release(control)
            }));
        }
        down.then(|| match command {
            Command::Pick => Intent::Act(Action::Pick),
            Command::Drop => {
                Intent::Act(Action::Drop { whole_stack: self.modifiers.control_key() })
            }
            _ => Intent::Command(command),
        })
    }

    fn wheel(&mut self, delta: MouseScrollDelta, menus: &Menus) -> Intent {
        let notches = match delta {
            MouseScrollDelta::LineDelta(_, lines) => self.mouse.notches(lines),
            MouseScrollDelta::PixelDelta(pixels) => pixels.y / PIXELS_A_NOTCH,
        };
        if menus.top().is_some() {
            return Intent::Menu(Event::Wheel(notches as f32));
        }
        let total = self.wheel + notches;
        self.wheel = total.fract();
        Intent::Act(Action::Scroll(-total as i32))
    }
}

fn look(motion: [f64; 2], settings: &Settings) -> Intent {
    let [right, down] = motion.map(|counts| (counts * LOOK_RATE * settings.sensitivity) as f32);
    Intent::Act(Action::Look {
        yaw: right,
        pitch: if settings.invert_mouse { down } else { -down },
    })
}

fn awaits_binding(menus: &Menus) -> bool {
    matches!(menus.top(), Some(Screen::Controls { awaited: Some(_) }))
}

fn closes_inventory(command: Option<Command>, menus: &Menus) -> bool {
    command == Some(Command::Inventory) && matches!(menus.top(), Some(Screen::Inventory(_)))
}
