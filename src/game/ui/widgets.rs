//! Panels, buttons, switches and sliders.

use super::form::{MenuForm, Response};
use super::theme::{self, BODY, BRASS, MUTED};
use super::{Canvas, Key, Rect};
use crate::game::settings::Limits;

/// The height of a control, and the distance from one to the next.
pub const ROW: f32 = 38.0;
pub const GAP: f32 = 8.0;
pub const MARGIN: f32 = 22.0;
const HEADING_HEIGHT: f32 = 48.0;
/// The part of a labelled row that its control takes.
const VALUE_WIDTH: f32 = 280.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tone {
    Plain,
    /// What most players came to the screen to do.
    Primary,
    Danger,
    Disabled,
}

/// Takes the next row off the top of `area`.
pub fn next_row(area: &mut Rect) -> Rect {
    area.cut_top(ROW + GAP).cut_top(ROW)
}

/// Takes a row for buttons off the bottom of `area`.
pub fn footer(area: &mut Rect) -> Rect {
    area.cut_bottom(ROW + 2.0 * GAP).cut_bottom(ROW)
}

pub fn panel(canvas: &mut Canvas, rect: Rect) {
    for spread in [3.0, 7.0] {
        canvas
            .fill(rect.inset(-spread, -spread).moved(0.0, 3.0), theme::faded(theme::SHADOW, 0.16));
    }
    canvas.fill(rect, theme::PANEL);
    canvas.outline(rect, 1.0, theme::EDGE);
    canvas.fill(Rect { height: 2.0, ..rect }, BRASS);
}

impl MenuForm<'_, '_> {
    /// A titled panel in the middle of a dimmed screen. Returns its inside, as near `size` as fits.
    pub fn dialog(&mut self, title: &str, size: [f32; 2]) -> Rect {
        self.canvas.fill(self.canvas.screen(), theme::VEIL);
        self.dialog_in(self.canvas.screen(), title, size)
    }

    /// The same at the left of the screen, with the world in plain view beside it.
    pub fn side_dialog(&mut self, title: &str, size: [f32; 2]) -> Rect {
        self.dialog_in(self.canvas.screen().cut_left(size[0] + 2.0 * MARGIN + 24.0), title, size)
    }

    fn dialog_in(&mut self, screen: Rect, title: &str, [width, height]: [f32; 2]) -> Rect {
        let height = (height + HEADING_HEIGHT + 2.0 * MARGIN).min(screen.height - 24.0);
        let outside = screen.centred(width + 2.0 * MARGIN, height);
        panel(self.canvas, outside);
        let mut inside = outside.inset(MARGIN, MARGIN);
        self.canvas.text(inside.cut_top(HEADING_HEIGHT).cut_top(30.0), title, theme::HEADING);
        inside
    }

    /// The background of a control, lit under the pointer and ringed when it has the focus.
    pub fn plate(&mut self, rect: Rect, response: Response) {
        let lit = response.hovered || response.gripped;
        self.canvas.fill(rect, if lit { theme::CONTROL_LIT } else { theme::CONTROL });
        if response.focused {
            self.canvas.outline(rect, 1.5, BRASS);
        }
    }

    pub fn button(&mut self, rect: Rect, label: &str, tone: Tone) -> bool {
        let response = self.control(rect);
        let enabled = tone != Tone::Disabled;
        self.plate(rect, Response { hovered: response.hovered && enabled, ..response });
        if tone == Tone::Primary {
            let face = if response.focused { rect.inset(3.5, 3.5) } else { rect };
            self.canvas.fill(face, if response.hovered { theme::BRASS_LIT } else { BRASS });
        }
        let color = match tone {
            Tone::Plain => theme::INK,
            Tone::Primary => theme::WELL,
            Tone::Danger => theme::DANGER,
            Tone::Disabled => theme::faded(MUTED, 0.5),
        };
        self.canvas.text(rect.inset(10.0, 0.0), label, BODY.colored(color).centred());
        self.activated(response) && enabled
    }

    /// A control with its name at the left. Returns the space for its value.
    pub fn labelled(&mut self, rect: Rect, label: &str) -> (Response, Rect) {
        let response = self.control(rect);
        self.plate(rect, response);
        let mut inside = rect.inset(14.0, 0.0);
        let value = inside.cut_right(VALUE_WIDTH);
        self.canvas.text(inside, label, BODY);
        (response, value)
    }

    /// −1 or 1 for the left and right arrow keys.
    fn nudge(&mut self, response: Response) -> i8 {
        let mut pressed = |key| i8::from(response.focused && self.take_key(key));
        pressed(Key::Right) - pressed(Key::Left)
    }

    pub fn switch(&mut self, rect: Rect, label: &str, on: &mut bool) {
        let (response, mut area) = self.labelled(rect, label);
        *on ^= self.activated(response) || self.nudge(response) != 0;
        let track = area.cut_right(40.0).centred(40.0, 20.0);
        self.canvas.fill(track, if *on { BRASS } else { theme::WELL });
        let knob = track.centred(14.0, 14.0).moved(if *on { 10.0 } else { -10.0 }, 0.0);
        self.canvas.fill(knob, if *on { theme::WELL } else { MUTED });
        let style = BODY.colored(if *on { BRASS } else { MUTED }).right();
        self.canvas.text(area.inset(12.0, 0.0), if *on { "On" } else { "Off" }, style);
    }

    pub fn slider(
        &mut self,
        rect: Rect,
        label: &str,
        value: f64,
        limits: Limits,
        show: impl Fn(f64) -> String,
    ) -> f64 {
        let (response, mut area) = self.labelled(rect, label);
        let reading = area.cut_right(100.0);
        let track = area.centred(area.width - 10.0, 4.0);
        let span = (limits.max - limits.min).max(f64::MIN_POSITIVE);
        let along = (self.pointer()[0] - track.x) / track.width;
        let value = match self.nudge(response) {
            // A click on the name or the reading only takes the focus.
            0 if response.gripped && (-0.2..1.2).contains(&along) => {
                limits.snap(limits.min + f64::from(along) * span)
            }
            0 => value,
            steps => limits.snap(value + f64::from(steps) * limits.step),
        };
        let filled = track.width * ((value - limits.min) / span).clamp(0.0, 1.0) as f32;
        self.canvas.fill(track, theme::WELL);
        self.canvas.fill(Rect { width: filled, ..track }, BRASS);
        let knob = Rect { x: track.x + filled, width: 0.0, ..track }.centred(10.0, 18.0);
        self.canvas.fill(knob, theme::BRASS_LIT);
        self.canvas.text(reading, &show(value), BODY.colored(BRASS).right());
        value
    }

    /// Steps through `count` alternatives. Returns the index of a newly chosen one.
    pub fn choice(
        &mut self,
        rect: Rect,
        label: &str,
        shown: &str,
        index: usize,
        count: usize,
    ) -> Option<usize> {
        let (response, mut area) = self.labelled(rect, label);
        let (back, forth) = (area.cut_left(24.0), area.cut_right(24.0));
        self.canvas.text(back, "◂", BODY.colored(MUTED));
        self.canvas.text(forth, "▸", BODY.colored(MUTED).right());
        self.canvas.text(area, shown, BODY.colored(BRASS).centred());
        let backwards = response.clicked && back.inset(-16.0, 0.0).contains(self.pointer());
        match self.nudge(response) {
            steps if steps < 0 || backwards => (index + count).saturating_sub(1).checked_rem(count),
            steps if steps > 0 || self.activated(response) => (index + 1).checked_rem(count),
            _ => None,
        }
    }

    /// A [`Self::choice`] among fixed values.
    pub fn pick<T: Copy + PartialEq>(
        &mut self,
        rect: Rect,
        label: &str,
        value: &mut T,
        values: &[T],
        name: impl Fn(T) -> String,
    ) {
        let index = values.iter().position(|other| other == value).unwrap_or(0);
        if let Some(index) = self.choice(rect, label, &name(*value), index, values.len()) {
            *value = values[index];
        }
    }
}

/// A box of text beside `anchor`, kept on the screen. The first line is its title.
pub fn tooltip(canvas: &mut Canvas, [x, y]: [f32; 2], lines: &[String]) {
    let Some((title, details)) = lines.split_first() else { return };
    let widths = details.iter().map(|line| canvas.text_width(line, theme::SMALL.size));
    let width = widths.fold(canvas.text_width(title, BODY.size), f32::max).min(360.0) + 21.0;
    let height = BODY.line_height() + theme::SMALL.line_height() * details.len() as f32 + 12.0;
    let screen = canvas.screen();
    let x = if x + 16.0 + width > screen.width { x - 12.0 - width } else { x + 16.0 };
    let rect = Rect::new(x.max(0.0), (y + 10.0).min(screen.height - height), width, height);
    canvas.fill(rect, theme::WELL);
    canvas.outline(rect, 1.0, theme::faded(BRASS, 0.7));
    let mut inside = rect.inset(10.0, 6.0);
    canvas.text(inside.cut_top(BODY.line_height()), title, BODY);
    canvas.lines(inside, details, theme::SMALL);
}
