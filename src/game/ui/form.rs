//! What controls share: the pointer, the keyboard's focus and scrolling.
//!
//! A screen is a function that lays its controls out, draws them and acts on them in one go. It
//! runs once for each event and once more for the picture, so events are never reordered or merged,
//! however slow the frames. Controls are known by the order in which they are made.

use super::{Canvas, Click, Event, Key, Rect, theme};

const SCROLLBAR: f32 = 14.0;
const WHEEL_STEP: f32 = 52.0;
const DOUBLE_CLICK_SECONDS: f64 = 0.4;

/// The state of the input devices, which outlives any one screen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Devices {
    /// In physical pixels.
    pub pointer: [f32; 2],
    pub shift: bool,
    /// The keyboard was used more recently than the mouse.
    pub keyboard: bool,
    /// Seconds.
    pub clock: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Grip {
    Control(usize),
    /// How far down the thumb it was taken.
    Scrollbar(f32),
}

/// What a screen remembers about its controls.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    focus: usize,
    grip: Option<Grip>,
    last_press: Option<(usize, f64)>,
    scroll: f32,
    /// The focus has moved by keyboard, and may be scrolled out of sight.
    reveal: bool,
}

impl Memory {
    pub fn focused_on(focus: usize) -> Self {
        Self { focus, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub hovered: bool,
    pub focused: bool,
    /// The primary button went down on it, and is still down.
    pub gripped: bool,
    pub clicked: bool,
    pub double_clicked: bool,
}

pub struct MenuForm<'a, 'f> {
    pub canvas: &'a mut Canvas<'f>,
    /// `None` when only drawing, and once a control has used the event up.
    pub event: Option<Event>,
    pub devices: Devices,
    /// Where a text field has its caret, if one has the focus.
    pub caret: Option<Rect>,
    memory: &'a mut Memory,
    /// Each control so far, with the scrolling area it is in.
    controls: Vec<(Rect, Option<Rect>)>,
    viewport: Option<Rect>,
}

impl<'a, 'f> MenuForm<'a, 'f> {
    pub fn new(
        canvas: &'a mut Canvas<'f>,
        memory: &'a mut Memory,
        devices: Devices,
        event: Option<Event>,
    ) -> Self {
        Self { canvas, event, devices, caret: None, memory, controls: Vec::new(), viewport: None }
    }

    /// In layout units.
    pub fn pointer(&self) -> [f32; 2] {
        self.devices.pointer.map(|at| at / self.canvas.scale())
    }

    pub fn take_key(&mut self, key: Key) -> bool {
        self.event.take_if(|event| *event == Event::Key(key)).is_some()
    }

    pub fn focus(&mut self, control: usize) {
        self.memory.focus = control;
    }

    pub fn is_visible(&self, rect: Rect) -> bool {
        overlaps(rect, self.viewport)
    }

    pub fn control(&mut self, rect: Rect) -> Response {
        let index = self.controls.len();
        self.controls.push((rect, self.viewport));
        let (pointer, now) = (self.pointer(), self.devices.clock);
        let under =
            rect.contains(pointer) && self.viewport.is_none_or(|view| view.contains(pointer));
        let memory = &mut *self.memory;
        let mut double_clicked = false;
        if under && self.event == Some(Event::Press(Click::Primary)) {
            (memory.focus, memory.grip) = (index, Some(Grip::Control(index)));
            let before = memory.last_press.replace((index, now));
            double_clicked =
                before.is_some_and(|(on, at)| on == index && now - at < DOUBLE_CLICK_SECONDS);
        }
        let (focused, gripped) = (memory.focus == index, memory.grip == Some(Grip::Control(index)));
        if let Some(view) = self.viewport.filter(|_| focused && memory.reveal) {
            memory.scroll += (rect.bottom() - view.bottom()).max(0.0) - (view.y - rect.y).max(0.0);
        }
        let clicked = gripped && under && self.event == Some(Event::Release(Click::Primary));
        Response {
            hovered: under && !self.devices.keyboard,
            focused,
            gripped,
            clicked,
            double_clicked,
        }
    }

    /// Whether the control was clicked, or has the focus as Enter or Space is pressed.
    pub fn activated(&mut self, response: Response) -> bool {
        response.clicked
            || response.focused && (self.take_key(Key::Enter) || self.take_key(Key::Space))
    }

    /// Shows part of something `height` tall in `area`. A screen can have one of these.
    pub fn scroll(&mut self, mut area: Rect, height: f32, contents: impl FnOnce(&mut Self, Rect)) {
        let hidden = (height - area.height).max(0.0);
        if let Some(Event::Wheel(notches)) = self.event {
            self.memory.scroll -= notches * WHEEL_STEP;
        }
        if hidden > 0.0 {
            self.scrollbar(area.cut_right(SCROLLBAR), hidden);
        }
        self.memory.scroll = self.memory.scroll.clamp(0.0, hidden);
        self.viewport = Some(area);
        self.canvas.clip(self.viewport);
        contents(self, Rect { y: area.y - self.memory.scroll.round(), height, ..area });
        self.viewport = None;
        self.canvas.clip(None);
    }

    fn scrollbar(&mut self, mut track: Rect, hidden: f32) {
        let length = (track.height * track.height / (track.height + hidden)).max(28.0);
        let travel = track.height - length;
        let thumb_at = |scroll: f32| travel * (scroll / hidden).clamp(0.0, 1.0);
        let along = self.pointer()[1] - track.y;
        if self.event == Some(Event::Press(Click::Primary)) && track.contains(self.pointer()) {
            let on_thumb =
                Some(along - thumb_at(self.memory.scroll)).filter(|at| (0.0..length).contains(at));
            self.memory.grip = Some(Grip::Scrollbar(on_thumb.unwrap_or(length / 2.0)));
        }
        if let Some(Grip::Scrollbar(offset)) = self.memory.grip {
            self.memory.scroll = (along - offset) / travel * hidden;
        }
        let track = track.cut_right(6.0);
        self.canvas.fill(track, theme::WELL);
        let thumb = Rect { y: track.y + thumb_at(self.memory.scroll), height: length, ..track };
        self.canvas.fill(thumb, theme::faded(theme::BRASS, 0.6));
    }

    /// Moves the focus for any key that no control has used.
    pub fn finish(self) {
        let (count, focus) = (self.controls.len().max(1), self.memory.focus);
        let next = match self.event {
            Some(Event::Key(Key::Tab)) if self.devices.shift => Some((focus + count - 1) % count),
            Some(Event::Key(Key::Tab)) => Some((focus + 1) % count),
            Some(Event::Key(Key::Up)) => self.nearest([0.0, -1.0]),
            Some(Event::Key(Key::Down)) => self.nearest([0.0, 1.0]),
            Some(Event::Key(Key::Left)) => self.nearest([-1.0, 0.0]),
            Some(Event::Key(Key::Right)) => self.nearest([1.0, 0.0]),
            _ => None,
        };
        self.memory.reveal = next.is_some();
        self.memory.focus = next.unwrap_or(focus).min(count - 1);
        if self.event == Some(Event::Release(Click::Primary)) {
            self.memory.grip = None;
        }
    }

    /// The next control in a direction. A list is left only from its end, and entered where it shows.
    fn nearest(&self, [right, down]: [f32; 2]) -> Option<usize> {
        let &(from, list) = self.controls.get(self.memory.focus)?;
        let gaps = |to: Rect| {
            let across = (to.x - from.right()).max(from.x - to.right());
            (across, (to.y - from.bottom()).max(from.y - to.bottom()))
        };
        let scored = self.controls.iter().enumerate().filter_map(|(index, &(to, its_list))| {
            let (along, aside) = if down == 0.0 { gaps(to) } else { (gaps(to).1, gaps(to).0) };
            let ahead = along > -0.5 && (to.x - from.x) * right + (to.y - from.y) * down > 0.0;
            let in_line = down != 0.0 || aside < 0.0;
            let reachable = its_list == list || overlaps(to, its_list);
            let score = (u8::from(its_list != list), (along + 4.0 * aside.max(0.0)) as i32);
            (ahead && in_line && reachable).then_some((score, index))
        });
        scored.min().map(|(_, index)| index)
    }
}

fn overlaps(rect: Rect, viewport: Option<Rect>) -> bool {
    viewport.is_none_or(|view| rect.bottom() > view.y && rect.y < view.bottom())
}
