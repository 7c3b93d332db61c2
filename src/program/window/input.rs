//! Turns the window's events into what the player means by them.

use std::time::Instant;

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{DeviceEvent, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{KeyCode, ModifiersState, PhysicalKey};
use winit::window::{Cursor, Window};

use super::mouse::{self, MouseLook, WindowPointer};
use super::{keys, x11};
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

pub struct Input {
    mouse: MouseLook,
    clear_cursor: Cursor,
    /// Of the window. Asking X11 at each move of the cursor would be a round trip.
    centre: [f64; 2],
    /// Some X11 wheels, such as VNC's, are buttons, and winit scrolls for both press and release.
    wheel_is_buttons: bool,
    modifiers: ModifiersState,
    /// `None` until the window first gets the focus, which it may never be told of.
    focused: Option<bool>,
    /// Scrolling that has not yet added up to a hotbar slot.
    wheel: f64,
    /// What the input method was last told.
    caret: Option<Rect>,
}

impl Input {
    pub fn new(event_loop: &ActiveEventLoop, window: &Window) -> Self {
        Self {
            mouse: MouseLook::new(mouse::window_system(window)),
            clear_cursor: mouse::clear_cursor(event_loop),
            centre: mouse::centre_of(window.inner_size()),
            wheel_is_buttons: false,
            modifiers: ModifiersState::default(),
            focused: None,
            wheel: 0.0,
            caret: None,
        }
    }

    pub fn window_resized(&mut self, size: PhysicalSize<u32>) {
        self.centre = mouse::centre_of(size);
        self.window_moved();
    }

    pub fn window_moved(&mut self) {
        self.mouse.window_changed(Instant::now());
    }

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
                self.mouse.window_changed(Instant::now());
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
                let mut pointer =
                    WindowPointer { window: context.window, clear: &self.clear_cursor };
                let motion = self.mouse.cursor_moved(&mut pointer, position.into(), self.centre);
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
        match *event {
            DeviceEvent::MouseMotion { delta } => {
                return Some(look(self.mouse.moved(delta.into())?, context.settings));
            }
            DeviceEvent::Button { button: 4 | 5, .. } => {
                self.wheel_is_buttons = x11::window_id(context.window).is_some()
            }
            DeviceEvent::MouseWheel { .. } => self.wheel_is_buttons = false,
            _ => {}
        }
        None
    }

    /// Brings the mouse and the input method into line with what is open.
    pub fn follow_menus(&mut self, window: &Window, menus: &Menus, is_new_screen: bool) {
        let mut pointer = WindowPointer { window, clear: &self.clear_cursor };
        if is_new_screen && menus.top().is_some() && self.has_focus() {
            self.mouse.present(&mut pointer);
        }
        let is_wanted = menus.top().is_none() && self.has_focus();
        self.mouse.capture(&mut pointer, is_wanted, Instant::now());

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
            MouseScrollDelta::LineDelta(_, lines) if self.wheel_is_buttons => {
                f64::from(lines) / 2.0
            }
            MouseScrollDelta::LineDelta(_, lines) => lines.into(),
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
