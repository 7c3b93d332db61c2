//! The stack of open screens.

use super::form::{Devices, Memory, MenuForm};
use super::screens::{Screen, Transition, run_screen};
use super::{Canvas, Event, MenuContext, Rect, Request};

#[derive(Default)]
pub struct Menus {
    stack: Vec<(Screen, Memory)>,
    devices: Devices,
    caret: Option<Rect>,
}

impl Menus {
    /// `None` during play.
    pub fn top(&self) -> Option<&Screen> {
        self.stack.last().map(|(screen, _)| screen)
    }

    pub fn open(&mut self, screen: Screen) {
        let memory = Memory::focused_on(screen.first_focus());
        self.stack.push((screen, memory));
    }

    pub fn back(&mut self) {
        self.stack.pop();
    }

    /// Closes every screen, and opens `screen` if there is one.
    pub fn reset(&mut self, screen: Option<Screen>) {
        self.stack.clear();
        if let Some(screen) = screen {
            self.open(screen);
        }
    }

    /// Where text is being typed, in physical pixels, for the input method's pop-up.
    pub fn caret(&self) -> Option<Rect> {
        self.caret
    }

    pub fn pass_time(&mut self, seconds: f64) {
        self.devices.clock += seconds;
    }

    /// Call for every event, whether a screen is open or not, and before [`Self::run`].
    pub fn track(&mut self, event: &Event) {
        match *event {
            Event::Pointer(at) => (self.devices.pointer, self.devices.keyboard) = (at, false),
            Event::Press(_) => self.devices.keyboard = false,
            Event::Shift(down) => self.devices.shift = down,
            Event::Key(key) if key.moves_focus() => self.devices.keyboard = true,
            _ => {}
        }
    }

    /// Draws the top screen, and lets it act on `event`. After an event the drawing is out of date.
    pub fn run(
        &mut self,
        canvas: &mut Canvas,
        context: &mut MenuContext,
        event: Option<Event>,
    ) -> Option<Request> {
        self.caret = None;
        let (screen, memory) = self.stack.last_mut()?;
        let mut form = MenuForm::new(canvas, memory, self.devices, event);
        let step = run_screen(screen, &mut form, context);
        self.caret = form.caret.map(|caret| form.canvas.to_pixels(caret));
        form.finish();
        match step? {
            Transition::Open(screen) => self.open(screen),
            Transition::Back => self.back(),
            Transition::Ask(request) => return Some(request),
            Transition::Finish(request) => {
                self.back();
                return Some(request);
            }
        }
        None
    }
}
