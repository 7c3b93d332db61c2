//! The stack of open screens.

use std::path::PathBuf;

use super::form::{Devices, Form, Memory};
use super::screens::{Screen, Transition, WorldCard};
use super::{Canvas, Event, Rect};
use crate::game::generator::Scene;
use crate::game::rules::{Action, Game};
use crate::game::save::GameMode;
use crate::game::settings::Settings;

/// A number that the shader pack lets players change.
#[derive(Clone, Debug, PartialEq)]
pub struct PackSlider {
    pub name: String,
    pub label: String,
    pub min: f32,
    pub max: f32,
    pub value: f32,
    /// It is only ever 0 or 1.
    pub is_switch: bool,
}

/// What the screens show. They change the settings in place, and ask for everything else.
pub struct Context<'a> {
    pub settings: &'a mut Settings,
    pub game: &'a Game,
    /// The saved world that the title screen has behind it.
    pub last_world: Option<&'a str>,
    pub worlds: &'a [WorldCard],
    /// Shader packs, as the settings name them.
    pub packs: &'a [String],
    pub pack_sliders: &'a [PackSlider],
    /// How much of the world around the player is ready, from 0 to 1.
    pub progress: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Request {
    /// Play in the world behind the title screen.
    Start,
    ListWorlds,
    Play(PathBuf),
    Create {
        name: String,
        seed: String,
        mode: GameMode,
        scene: Scene,
    },
    Rename(PathBuf, String),
    Delete(PathBuf),
    Act(Action),
    /// Save, and go to the title screen.
    Leave,
    /// Save, and close the window.
    Quit,
    /// Close the window although the save has failed.
    Abandon,
}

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
        screen.into_iter().for_each(|screen| self.open(screen));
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
        context: &mut Context,
        event: Option<Event>,
    ) -> Option<Request> {
        self.caret = None;
        let (screen, memory) = self.stack.last_mut()?;
        let mut form = Form::new(canvas, memory, self.devices, event);
        let step = screen.run(&mut form, context);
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
