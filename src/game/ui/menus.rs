//! The stack of open screens.

use super::form::{FormState, InputState, MenuForm};
use super::screens::{Screen, Transition, run_screen};
use super::{Canvas, Event, MenuContext, Rect, Request};

struct OpenScreen {
    screen: Screen,
    form_state: FormState,
}

/// The open screens. Only the top one is drawn and gets events.
#[derive(Default)]
pub struct Menus {
    stack: Vec<OpenScreen>,
    input: InputState,
    caret: Option<Rect>,
}

impl Menus {
    /// Returns the top screen, or `None` during play.
    pub fn top(&self) -> Option<&Screen> {
        self.stack.last().map(|open| &open.screen)
    }

    /// Returns whether any screen is open.
    pub fn is_open(&self) -> bool {
        !self.stack.is_empty()
    }

    pub fn open(&mut self, screen: Screen) {
        let form_state = FormState::focused_on(screen.first_focus());
        self.stack.push(OpenScreen { screen, form_state });
    }

    /// Closes the top screen.
    pub fn back(&mut self) {
        self.stack.pop();
    }

    /// Closes every screen, and opens `screen`.
    pub fn replace_all(&mut self, screen: Screen) {
        self.stack.clear();
        self.open(screen);
    }

    /// Returns the caret's position in physical pixels, if text is being typed. An input method
    /// puts its pop-up there.
    pub fn caret(&self) -> Option<Rect> {
        self.caret
    }

    pub fn advance_clock(&mut self, seconds: f64) {
        self.input.clock += seconds;
    }

    /// Records the state of the input devices. It must be called for every event, whether a screen
    /// is open or not, and before [`Self::run`].
    pub fn track_input(&mut self, event: &Event) {
        match *event {
            Event::Pointer(position) => {
                self.input.pointer = position;
                self.input.is_using_keyboard = false;
            }
            Event::Press(_) => self.input.is_using_keyboard = false,
            Event::Shift(is_down) => self.input.is_shift_down = is_down,
            Event::Key(key) if key.moves_focus() => self.input.is_using_keyboard = true,
            _ => {}
        }
    }

    /// Draws the top screen, and lets it act on `event`. What is drawn in a pass with an event may
    /// not show the event's effect yet, so it should be thrown away.
    pub fn run(
        &mut self,
        canvas: &mut Canvas,
        context: &mut MenuContext,
        event: Option<Event>,
    ) -> Option<Request> {
        self.caret = None;
        let top = self.stack.last_mut()?;
        let mut form = MenuForm::new(canvas, &mut top.form_state, self.input, event);
        let transition = run_screen(&mut top.screen, &mut form, context);
        self.caret = form.caret.map(|caret| form.canvas.to_pixels(caret));
        form.finish();
        match transition? {
            Transition::Open(screen) => {
                self.open(screen);
                None
            }
            Transition::Back => {
                self.back();
                None
            }
            Transition::Request(request) => Some(request),
            Transition::BackAndRequest(request) => {
                self.back();
                Some(request)
            }
        }
    }
}
