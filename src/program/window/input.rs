//! Turns the window's events into intents, which say what the player means by them.

use std::time::Instant;

use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{DeviceEvent, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::event_loop::ActiveEventLoop;
use winit::keyboard::{KeyCode, ModifiersState, PhysicalKey};
use winit::window::{Cursor, Window};

use super::mouse::{self, MouseLook, WindowPointer};
use super::{keys, x11};
use crate::game::rules::Action;
use crate::game::settings::{Button, Command, Settings, Trigger};
use crate::game::ui::{Click, Event, Key, Menus, Rect, Screen};

/// The angle by which one count of the mouse turns the view, at a sensitivity of 1. A count is the
/// smallest motion that a mouse reports.
const RADIANS_PER_COUNT: f64 = 0.0022;
/// The distance on a touchpad that counts as one notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 50.0;
const X11_WHEEL_UP_BUTTON: u32 = 4;
const X11_WHEEL_DOWN_BUTTON: u32 = 5;

/// The meaning of an input event, sorted by who is to handle it.
pub enum Intent {
    /// This action goes straight to the game.
    Act(Action),
    /// This event goes to the top screen.
    Menu(Event),
    /// The button that this command is bound to has gone down.
    Command(Command),
    Pause,
    /// The text on the system's clipboard is to be typed into the focused text field.
    PasteText,
    FocusChanged,
}

/// The state that decides what an event means.
#[derive(Clone, Copy)]
pub struct InputContext<'a> {
    pub window: &'a Window,
    pub menus: &'a Menus,
    pub settings: &'a Settings,
}

pub struct Input {
    mouse: MouseLook,
    transparent_cursor: Cursor,
    /// The centre of the window. It is kept here because asking X11 takes a round trip.
    window_centre: [f64; 2],
    /// Some X11 wheels, such as VNC's, are buttons, and winit scrolls for both press and release.
    wheel_is_buttons: bool,
    modifiers: ModifiersState,
    /// This is `None` until the window first gets the focus, which some systems never report.
    is_focused: Option<bool>,
    /// The fraction of a notch that has been scrolled, but has not yet changed the hotbar's slot.
    partial_notch: f64,
    /// The caret's position, as the input method was last told it.
    ime_caret: Option<Rect>,
}

impl Input {
    pub fn new(event_loop: &ActiveEventLoop, window: &Window) -> Self {
        Self {
            mouse: MouseLook::new(mouse::window_system(window)),
            transparent_cursor: mouse::transparent_cursor(event_loop),
            window_centre: mouse::centre_of(window.inner_size()),
            wheel_is_buttons: false,
            modifiers: ModifiersState::default(),
            is_focused: None,
            partial_notch: 0.0,
            ime_caret: None,
        }
    }

    pub fn window_resized(&mut self, size: PhysicalSize<u32>) {
        self.window_centre = mouse::centre_of(size);
        self.window_moved();
    }

    pub fn window_moved(&mut self) {
        self.mouse.window_changed(Instant::now());
    }

    pub fn has_focus(&self) -> bool {
        self.is_focused.unwrap_or(true)
    }

    pub fn is_ctrl_down(&self) -> bool {
        self.modifiers.control_key()
    }

    pub fn translate_window_event(
        &mut self,
        event: WindowEvent,
        context: InputContext,
    ) -> Vec<Intent> {
        let mut intents = Vec::new();
        match event {
            WindowEvent::Focused(is_focused) => {
                // A new window is told that it lacks the focus before it is given it.
                if is_focused || self.is_focused.is_some() {
                    self.is_focused = Some(is_focused);
                }
                self.mouse.window_changed(Instant::now());
                intents.push(Intent::FocusChanged);
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                intents.push(Intent::Menu(Event::Shift(self.modifiers.shift_key())));
            }
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                // When the window gains the focus, winit makes up presses for keys that are down.
                let is_made_up_press = is_synthetic && event.state.is_pressed();
                if !is_made_up_press {
                    intents.extend(self.translate_key(&event, context));
                }
            }
            WindowEvent::MouseInput { state, button, .. } => {
                intents.extend(translate_mouse_button(button, state.is_pressed(), context));
            }
            WindowEvent::CursorMoved { position, .. } => {
                let mut pointer = WindowPointer::new(context.window, &self.transparent_cursor);
                let motion =
                    self.mouse.cursor_moved(&mut pointer, position.into(), self.window_centre);
                if let Some(motion) = motion {
                    intents.push(turn_view(motion, context.settings));
                }
                intents.push(Intent::Menu(Event::Pointer(position.into())));
            }
            WindowEvent::MouseWheel { delta, .. } => {
                intents.push(self.translate_wheel(delta, context.menus));
            }
            WindowEvent::Ime(Ime::Commit(text)) => intents.push(Intent::Menu(Event::Text(text))),
            WindowEvent::Ime(Ime::Preedit(text, _)) => {
                intents.push(Intent::Menu(Event::Preedit(text)));
            }
            _ => {}
        }
        intents
    }

    pub fn translate_device_event(
        &mut self,
        event: &DeviceEvent,
        context: InputContext,
    ) -> Option<Intent> {
        match *event {
            DeviceEvent::MouseMotion { delta } => {
                let motion = self.mouse.raw_motion(delta.into())?;
                return Some(turn_view(motion, context.settings));
            }
            DeviceEvent::Button { button: X11_WHEEL_UP_BUTTON | X11_WHEEL_DOWN_BUTTON, .. } => {
                self.wheel_is_buttons = x11::window_id(context.window).is_some();
            }
            DeviceEvent::MouseWheel { .. } => self.wheel_is_buttons = false,
            _ => {}
        }
        None
    }

    /// Captures or frees the mouse, and enables the input method, to suit the screen that is open.
    pub fn sync_with_menus(&mut self, window: &Window, menus: &Menus, is_new_screen: bool) {
        let mut pointer = WindowPointer::new(window, &self.transparent_cursor);
        if is_new_screen && menus.is_open() && self.has_focus() {
            self.mouse.centre_for_menu(&mut pointer);
        }
        let should_capture = !menus.is_open() && self.has_focus();
        self.mouse.update_capture(&mut pointer, should_capture, Instant::now());

        let caret = menus.caret();
        if caret.is_some() != self.ime_caret.is_some() {
            window.set_ime_allowed(caret.is_some());
        }
        if caret != self.ime_caret
            && let Some(rect) = caret
        {
            let position = PhysicalPosition::new(rect.x, rect.y);
            window.set_ime_cursor_area(position, PhysicalSize::new(rect.width, rect.height));
        }
        self.ime_caret = caret;
    }

    fn translate_key(&self, event: &KeyEvent, context: InputContext) -> Option<Intent> {
        if context.menus.is_open() {
            self.translate_key_in_menu(event, context)
        } else {
            translate_key_in_play(event, context.settings)
        }
    }

    fn translate_key_in_menu(&self, event: &KeyEvent, context: InputContext) -> Option<Intent> {
        if !event.state.is_pressed() {
            return None;
        }
        let menus = context.menus;
        let button = key_code(event).map(Button::Key);
        if let Some(button) = button
            && is_rebinding(menus)
        {
            // A key that repeats is ignored, since it may be the Enter that began the rebinding.
            return (!event.repeat).then_some(Intent::Menu(Event::Bind(button)));
        }

        let is_typing = menus.caret().is_some();
        if is_typing && keys::is_paste(event, self.modifiers) {
            return Some(Intent::PasteText);
        }
        let command = button.and_then(|button| context.settings.keys.command(button));
        if !event.repeat && closes_inventory(command, menus) {
            return Some(Intent::Menu(Event::Key(Key::Escape)));
        }
        if let Some(menu_event) = keys::menu_event(event, self.modifiers, is_typing) {
            return Some(Intent::Menu(menu_event));
        }
        let command = command?;
        let works_in_menus = command.info().trigger == Trigger::PressEvenInMenus;
        (works_in_menus && !event.repeat).then_some(Intent::Command(command))
    }

    fn translate_wheel(&mut self, delta: MouseScrollDelta, menus: &Menus) -> Intent {
        let notches = match delta {
            MouseScrollDelta::LineDelta(_, lines) if self.wheel_is_buttons => {
                // Such a wheel reports each notch twice.
                f64::from(lines) / 2.0
            }
            MouseScrollDelta::LineDelta(_, lines) => f64::from(lines),
            MouseScrollDelta::PixelDelta(pixels) => pixels.y / PIXELS_PER_NOTCH,
        };
        if menus.is_open() {
            return Intent::Menu(Event::Wheel(notches as f32));
        }
        let total_notches = self.partial_notch + notches;
        self.partial_notch = total_notches.fract();
        // Scrolling down is negative, and moves the hotbar's selection to the right.
        Intent::Act(Action::Scroll(-total_notches as i32))
    }
}

fn key_code(event: &KeyEvent) -> Option<KeyCode> {
    match event.physical_key {
        PhysicalKey::Code(code) => Some(code),
        PhysicalKey::Unidentified(_) => None,
    }
}

fn translate_key_in_play(event: &KeyEvent, settings: &Settings) -> Option<Intent> {
    let code = key_code(event)?;
    let is_down = event.state.is_pressed();
    if is_down && !event.repeat {
        if code == KeyCode::Escape {
            return Some(Intent::Pause);
        }
        if let Some(slot) = keys::hotbar_slot(code) {
            return Some(Intent::Act(Action::Select(slot)));
        }
    }
    let command = settings.keys.command(Button::Key(code))?;
    if event.repeat && command.info().trigger != Trigger::PressOrRepeat {
        return None;
    }
    translate_command(command, is_down)
}

fn translate_mouse_button(
    button: MouseButton,
    is_down: bool,
    context: InputContext,
) -> Option<Intent> {
    let menus = context.menus;
    let command = context.settings.keys.command(Button::Mouse(button));
    if !menus.is_open() {
        return translate_command(command?, is_down);
    }
    if is_down && is_rebinding(menus) {
        return Some(Intent::Menu(Event::Bind(Button::Mouse(button))));
    }
    let click = match button {
        MouseButton::Left => Click::Primary,
        MouseButton::Right => Click::Secondary,
        _ if is_down && closes_inventory(command, menus) => {
            return Some(Intent::Menu(Event::Key(Key::Escape)));
        }
        _ => return None,
    };
    Some(Intent::Menu(if is_down { Event::Press(click) } else { Event::Release(click) }))
}

/// Returns the intent for a command's button that has gone down or up during play. Letting go of a
/// button matters only if its command holds a control.
fn translate_command(command: Command, is_down: bool) -> Option<Intent> {
    if is_down {
        Some(Intent::Command(command))
    } else if let Command::Hold(control) = command {
        Some(Intent::Act(Action::Release(control)))
    } else {
        None
    }
}

/// Returns the intent that turns the view for a `motion` of the mouse, which is given in counts.
fn turn_view(motion: [f64; 2], settings: &Settings) -> Intent {
    let [right, down] =
        motion.map(|counts| (counts * RADIANS_PER_COUNT * settings.sensitivity) as f32);
    let pitch = if settings.invert_mouse { down } else { -down };
    Intent::Act(Action::Look { yaw: right, pitch })
}

/// Returns whether the controls screen is waiting for a button to bind.
fn is_rebinding(menus: &Menus) -> bool {
    matches!(menus.top(), Some(Screen::Controls { rebinding: Some(_) }))
}

/// Returns whether `command` closes the inventory, which the button that opens it also does.
fn closes_inventory(command: Option<Command>, menus: &Menus) -> bool {
    command == Some(Command::Inventory) && matches!(menus.top(), Some(Screen::Inventory(_)))
}
