//! The behaviour that all controls share: pointing, keyboard focus and scrolling.
//!
//! The menus are an immediate-mode interface. A screen is a function that lays out its controls,
//! draws them and acts on them in one pass. It runs once for each event and once more for each
//! frame, so events are never reordered or merged, however slow the frames are. A control is
//! identified by its index, which counts the controls that were created before it in the pass.

use super::{Canvas, Click, Event, Key, Rect, theme};

/// The width of the strip in which the scrollbar can be clicked.
const SCROLLBAR_WIDTH: f32 = 14.0;
const SCROLLBAR_DRAWN_WIDTH: f32 = 6.0;
const MIN_THUMB_HEIGHT: f32 = 28.0;
const SCROLL_PER_NOTCH: f32 = 52.0;
const DOUBLE_CLICK_SECONDS: f64 = 0.4;
/// When an arrow key moves the focus, distance to the side counts this many times as much as
/// distance in the arrow's direction.
const SIDEWAYS_PENALTY: f32 = 4.0;
/// Neighbouring controls may overlap by this much because of rounding.
const OVERLAP_TOLERANCE: f32 = 0.5;

/// The state of the input devices, which outlives any one screen.
#[derive(Clone, Copy, Debug, Default)]
pub struct InputState {
    /// The pointer's position, in physical pixels.
    pub pointer: [f32; 2],
    pub is_shift_down: bool,
    /// This flag is set if the keyboard was used more recently than the mouse.
    pub is_using_keyboard: bool,
    /// The time in seconds, which is used for double clicks and the caret's blinking.
    pub clock: f64,
}

/// The thing that the primary mouse button went down on, for as long as the button stays down.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Held {
    Control(usize),
    /// The scrollbar's thumb is being held at this distance from its top.
    Thumb(f32),
}

#[derive(Clone, Copy, Debug)]
struct Press {
    control: usize,
    time: f64,
}

/// The state of one screen's controls that lasts from one pass to the next.
#[derive(Clone, Debug, Default)]
pub struct FormState {
    /// The index of the control that has the keyboard's focus.
    focus: usize,
    held: Option<Held>,
    last_press: Option<Press>,
    /// The distance by which the screen's list is scrolled down.
    scroll: f32,
    /// This flag is set when a key has moved the focus, so that the next pass scrolls it into view.
    should_reveal_focus: bool,
}

impl FormState {
    pub fn focused_on(focus: usize) -> Self {
        Self { focus, ..Self::default() }
    }
}

/// The way in which the player is interacting with one control in this pass.
#[derive(Clone, Copy, Debug)]
pub struct Response {
    pub hovered: bool,
    pub focused: bool,
    /// The primary mouse button went down on the control, and is still down.
    pub held: bool,
    pub clicked: bool,
    pub double_clicked: bool,
}

#[derive(Clone, Copy)]
struct PlacedControl {
    rect: Rect,
    /// The visible part of the scrolling list that the control is in, if it is in one.
    viewport: Option<Rect>,
}

/// One pass over a screen.
pub struct MenuForm<'a, 'f> {
    pub canvas: &'a mut Canvas<'f>,
    /// The event to act on. It is `None` in a pass that only draws, or once a control takes it.
    pub event: Option<Event>,
    pub input: InputState,
    /// The caret's position, if a text field has the focus.
    pub caret: Option<Rect>,
    state: &'a mut FormState,
    /// The controls that have been created so far in this pass.
    controls: Vec<PlacedControl>,
    /// The visible part of the scrolling list, while the list's contents are being laid out.
    viewport: Option<Rect>,
}

impl<'a, 'f> MenuForm<'a, 'f> {
    pub fn new(
        canvas: &'a mut Canvas<'f>,
        state: &'a mut FormState,
        input: InputState,
        event: Option<Event>,
    ) -> Self {
        Self { canvas, event, input, caret: None, state, controls: Vec::new(), viewport: None }
    }

    /// Returns the pointer's position, in layout units.
    pub fn pointer(&self) -> [f32; 2] {
        self.input.pointer.map(|pixels| pixels / self.canvas.scale())
    }

    /// Takes the event if it is a press of `key`, and returns whether it was.
    pub fn take_key(&mut self, key: Key) -> bool {
        self.event.take_if(|event| *event == Event::Key(key)).is_some()
    }

    pub fn is_primary_press(&self) -> bool {
        self.event == Some(Event::Press(Click::Primary))
    }

    fn is_primary_release(&self) -> bool {
        self.event == Some(Event::Release(Click::Primary))
    }

    pub fn set_focus(&mut self, control: usize) {
        self.state.focus = control;
    }

    /// Returns whether any of `rect` is in view, as opposed to scrolled out of sight.
    pub fn is_visible(&self, rect: Rect) -> bool {
        is_in_view(rect, self.viewport)
    }

    /// Makes `rect` a control, which can be clicked and can take the focus. It draws nothing.
    pub fn control(&mut self, rect: Rect) -> Response {
        let index = self.controls.len();
        self.controls.push(PlacedControl { rect, viewport: self.viewport });
        let pointer = self.pointer();
        let is_under_pointer =
            rect.contains(pointer) && self.viewport.is_none_or(|view| view.contains(pointer));

        let mut double_clicked = false;
        if is_under_pointer && self.is_primary_press() {
            let now = self.input.clock;
            if let Some(last) = self.state.last_press {
                double_clicked = last.control == index && now - last.time < DOUBLE_CLICK_SECONDS;
            }
            self.state.last_press = Some(Press { control: index, time: now });
            self.state.focus = index;
            self.state.held = Some(Held::Control(index));
        }

        let focused = self.state.focus == index;
        if focused && self.state.should_reveal_focus {
            self.scroll_into_view(rect);
        }
        let held = self.state.held == Some(Held::Control(index));
        Response {
            hovered: is_under_pointer && !self.input.is_using_keyboard,
            focused,
            held,
            clicked: held && is_under_pointer && self.is_primary_release(),
            double_clicked,
        }
    }

    fn scroll_into_view(&mut self, rect: Rect) {
        let Some(view) = self.viewport else { return };
        let below_view = (rect.bottom() - view.bottom()).max(0.0);
        let above_view = (view.y - rect.y).max(0.0);
        self.state.scroll += below_view - above_view;
    }

    /// Returns whether a control was clicked, or had the focus when Enter or Space was pressed.
    pub fn activated(&mut self, response: Response) -> bool {
        if response.clicked {
            return true;
        }
        response.focused && (self.take_key(Key::Enter) || self.take_key(Key::Space))
    }

    /// Shows a scrolling list in `area`. `contents` is given a rectangle of the list's whole
    /// `height` to lay itself out in. A screen can have only one scrolling list.
    pub fn scroll(&mut self, mut area: Rect, height: f32, contents: impl FnOnce(&mut Self, Rect)) {
        let max_scroll = (height - area.height).max(0.0);
        if let Some(Event::Wheel(notches)) = self.event {
            self.state.scroll -= notches * SCROLL_PER_NOTCH;
        }
        if max_scroll > 0.0 {
            self.scrollbar(area.cut_right(SCROLLBAR_WIDTH), max_scroll);
        }
        self.state.scroll = self.state.scroll.clamp(0.0, max_scroll);

        self.viewport = Some(area);
        self.canvas.clip(self.viewport);
        let list = Rect { y: area.y - self.state.scroll.round(), height, ..area };
        contents(self, list);
        self.viewport = None;
        self.canvas.clip(None);
    }

    fn scrollbar(&mut self, mut track: Rect, max_scroll: f32) {
        let list_height = track.height + max_scroll;
        // The thumb covers the same fraction of the track as the view does of the whole list.
        let thumb_height = (track.height * track.height / list_height).max(MIN_THUMB_HEIGHT);
        let thumb_travel = track.height - thumb_height;
        let thumb_top = |scroll: f32| thumb_travel * (scroll / max_scroll).clamp(0.0, 1.0);

        let [_, pointer_y] = self.pointer();
        let pointer_on_track = pointer_y - track.y;
        if self.is_primary_press() && track.contains(self.pointer()) {
            let pointer_on_thumb = pointer_on_track - thumb_top(self.state.scroll);
            // A press that misses the thumb makes the thumb's middle jump to the pointer.
            let is_on_thumb = (0.0..thumb_height).contains(&pointer_on_thumb);
            let offset = if is_on_thumb { pointer_on_thumb } else { thumb_height / 2.0 };
            self.state.held = Some(Held::Thumb(offset));
        }
        if let Some(Held::Thumb(offset)) = self.state.held {
            self.state.scroll = (pointer_on_track - offset) / thumb_travel * max_scroll;
        }

        let bar = track.cut_right(SCROLLBAR_DRAWN_WIDTH);
        self.canvas.fill(bar, theme::SUNKEN);
        let thumb = Rect { y: bar.y + thumb_top(self.state.scroll), height: thumb_height, ..bar };
        self.canvas.fill(thumb, theme::faded(theme::ACCENT, 0.6));
    }

    /// Ends the pass. If no control took the event, Tab or an arrow key now moves the focus.
    pub fn finish(self) {
        let count = self.controls.len().max(1);
        let focus = self.state.focus;
        let new_focus = match self.event {
            Some(Event::Key(Key::Tab)) if self.input.is_shift_down => {
                Some((focus + count - 1) % count)
            }
            Some(Event::Key(Key::Tab)) => Some((focus + 1) % count),
            Some(Event::Key(Key::Up)) => self.next_control(Direction::Up),
            Some(Event::Key(Key::Down)) => self.next_control(Direction::Down),
            Some(Event::Key(Key::Left)) => self.next_control(Direction::Left),
            Some(Event::Key(Key::Right)) => self.next_control(Direction::Right),
            _ => None,
        };
        self.state.should_reveal_focus = new_focus.is_some();
        self.state.focus = new_focus.unwrap_or(focus).min(count - 1);
        if self.is_primary_release() {
            self.state.held = None;
        }
    }

    /// Returns the control that an arrow key moves the focus to. The focus leaves a scrolling list
    /// only from the list's end, and enters one only at a control that is in view.
    fn next_control(&self, direction: Direction) -> Option<usize> {
        let focused = self.controls.get(self.state.focus)?;
        let mut candidates = Vec::new();
        for (index, control) in self.controls.iter().enumerate() {
            // This is true if the move would enter or leave the scrolling list.
            let changes_list = control.viewport != focused.viewport;
            if changes_list && !is_in_view(control.rect, control.viewport) {
                continue;
            }
            if let Some(distance) = direction.distance(focused.rect, control.rect) {
                candidates.push(FocusCandidate { changes_list, distance, index });
            }
        }
        candidates.into_iter().min().map(|best| best.index)
    }
}

/// A control that the focus could move to. The fields are compared in order, and the least wins.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FocusCandidate {
    changes_list: bool,
    distance: i32,
    index: usize,
}

#[derive(Clone, Copy)]
enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    /// Returns the weighted distance between two controls, or `None` if `to` does not lie in this
    /// direction. The focus moves left or right only within a row.
    fn distance(self, from: Rect, to: Rect) -> Option<i32> {
        // A gap is negative if the two rectangles overlap along that axis.
        let horizontal_gap = (to.x - from.right()).max(from.x - to.right());
        let vertical_gap = (to.y - from.bottom()).max(from.y - to.bottom());
        let is_vertical = matches!(self, Self::Up | Self::Down);
        let forward_gap = if is_vertical { vertical_gap } else { horizontal_gap };
        let sideways_gap = if is_vertical { horizontal_gap } else { vertical_gap };

        let is_same_row = vertical_gap < 0.0;
        let is_ahead = match self {
            Self::Up => to.y < from.y,
            Self::Down => to.y > from.y,
            Self::Left => to.x < from.x && is_same_row,
            Self::Right => to.x > from.x && is_same_row,
        };
        if is_ahead && forward_gap > -OVERLAP_TOLERANCE {
            Some((forward_gap + SIDEWAYS_PENALTY * sideways_gap.max(0.0)) as i32)
        } else {
            None
        }
    }
}

fn is_in_view(rect: Rect, viewport: Option<Rect>) -> bool {
    viewport.is_none_or(|view| rect.bottom() > view.y && rect.y < view.bottom())
}
