//! Panels, buttons, switches, sliders and tooltips.

use super::form::{MenuForm, Response};
use super::theme::{self, ACCENT, BODY, MUTED, SMALL};
use super::{Canvas, Key, Rect};

pub const ROW_HEIGHT: f32 = 38.0;
/// The space between two controls.
pub const GAP: f32 = 8.0;
const DIALOG_PADDING: f32 = 22.0;
/// The least space between a dialog and the edges of the screen, on both sides together.
const DIALOG_MARGINS: f32 = 24.0;
const HEADING_HEIGHT: f32 = 48.0;
/// The width at the right of a labelled row that shows the row's value.
const VALUE_WIDTH: f32 = 280.0;
/// A slider follows the pointer only while the pointer is within this range, where 0 and 1 are the
/// ends of its track. A click on the label or on the value therefore only takes the focus.
const SLIDER_REACH: std::ops::Range<f32> = -0.2..1.2;
const MAX_TOOLTIP_TEXT_WIDTH: f32 = 360.0;
const TOOLTIP_PADDING_X: f32 = 10.0;
const TOOLTIP_PADDING_Y: f32 = 6.0;
/// A tooltip is this much wider than its text, which leaves one unit to spare for rounding.
const TOOLTIP_EXTRA_WIDTH: f32 = 2.0 * TOOLTIP_PADDING_X + 1.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ButtonStyle {
    Plain,
    /// This style marks the button that most players came to the screen to press.
    Primary,
    Danger,
    Disabled,
}

/// The range of a slider, and the step that it moves by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SliderRange {
    pub min: f64,
    pub max: f64,
    pub step: f64,
}

impl SliderRange {
    /// Returns the step in the range that is nearest to `value`.
    fn snap(self, value: f64) -> f64 {
        let stepped = self.min + ((value - self.min) / self.step).round() * self.step;
        // Rounding to nine places keeps numbers like 0.30000000000000004 out of the settings file.
        let tidied = (stepped * 1e9).round() / 1e9;
        tidied.max(self.min).min(self.max)
    }
}

/// A control with a label at its left.
struct LabelledRow {
    response: Response,
    /// The space at the right of the label, in which the control draws its value.
    value_area: Rect,
}

/// Takes the next row, and the gap below it, off the top of `area`.
pub fn next_row(area: &mut Rect) -> Rect {
    area.cut_top(ROW_HEIGHT + GAP).cut_top(ROW_HEIGHT)
}

/// Takes a row for buttons off the bottom of `area`.
pub fn footer(area: &mut Rect) -> Rect {
    area.cut_bottom(ROW_HEIGHT + 2.0 * GAP).cut_bottom(ROW_HEIGHT)
}

/// Draws the background of a dialog, with its drop shadow and its border.
pub fn panel(canvas: &mut Canvas, rect: Rect) {
    // Two faint rectangles, each larger than the panel by `spread`, overlap to make a soft shadow.
    for spread in [3.0, 7.0] {
        let shadow = rect.inset(-spread, -spread).moved(0.0, 3.0);
        canvas.fill(shadow, theme::faded(theme::SHADOW, 0.16));
    }
    canvas.fill(rect, theme::PANEL);
    canvas.outline(rect, 1.0, theme::BORDER);
    canvas.fill(Rect { height: 2.0, ..rect }, ACCENT);
}

impl MenuForm<'_, '_> {
    /// Dims the screen, and draws a titled panel in the middle of it. Returns the inside of the
    /// panel, which has the given size unless the screen is too short for that.
    pub fn dialog(&mut self, title: &str, width: f32, height: f32) -> Rect {
        let screen = self.canvas.screen();
        self.canvas.fill(screen, theme::BACKDROP);
        self.dialog_in(screen, title, width, height)
    }

    /// Draws a titled panel at the left of the screen, and leaves the world in plain view beside
    /// it. Returns the inside of the panel.
    pub fn side_dialog(&mut self, title: &str, width: f32, height: f32) -> Rect {
        let side = self.canvas.screen().cut_left(width + 2.0 * DIALOG_PADDING + DIALOG_MARGINS);
        self.dialog_in(side, title, width, height)
    }

    fn dialog_in(&mut self, space: Rect, title: &str, width: f32, height: f32) -> Rect {
        let wanted_height = height + HEADING_HEIGHT + 2.0 * DIALOG_PADDING;
        let outer_height = wanted_height.min(space.height - DIALOG_MARGINS);
        let outside = space.centred(width + 2.0 * DIALOG_PADDING, outer_height);
        panel(self.canvas, outside);
        let mut inside = outside.inset(DIALOG_PADDING, DIALOG_PADDING);
        let title_line = inside.cut_top(HEADING_HEIGHT).cut_top(30.0);
        self.canvas.text(title_line, title, theme::HEADING);
        inside
    }

    /// Draws a control's background, which is lighter under the pointer and outlined while the
    /// control has the focus.
    pub fn control_background(&mut self, rect: Rect, response: Response) {
        let is_lit = response.hovered || response.held;
        self.canvas.fill(rect, if is_lit { theme::CONTROL_HOVERED } else { theme::CONTROL });
        if response.focused {
            self.canvas.outline(rect, 1.5, ACCENT);
        }
    }

    /// Draws a button, and returns whether it was pressed.
    pub fn button(&mut self, rect: Rect, label: &str, style: ButtonStyle) -> bool {
        let response = self.control(rect);
        let is_enabled = style != ButtonStyle::Disabled;
        let hovered = response.hovered && is_enabled;
        self.control_background(rect, Response { hovered, ..response });
        if style == ButtonStyle::Primary {
            // The face shrinks so that the focus outline, which has the same colour, can be seen.
            let face = if response.focused { rect.inset(3.5, 3.5) } else { rect };
            self.canvas.fill(face, if hovered { theme::ACCENT_BRIGHT } else { ACCENT });
        }
        let text_color = match style {
            ButtonStyle::Plain => theme::TEXT,
            ButtonStyle::Primary => theme::SUNKEN,
            ButtonStyle::Danger => theme::DANGER,
            ButtonStyle::Disabled => theme::faded(MUTED, 0.5),
        };
        self.canvas.text(rect.inset(10.0, 0.0), label, BODY.colored(text_color).centred());
        self.activated(response) && is_enabled
    }

    fn labelled_row(&mut self, rect: Rect, label: &str) -> LabelledRow {
        let response = self.control(rect);
        self.control_background(rect, response);
        let mut inside = rect.inset(14.0, 0.0);
        let value_area = inside.cut_right(VALUE_WIDTH);
        self.canvas.text(inside, label, BODY);
        LabelledRow { response, value_area }
    }

    /// Takes an arrow key for a focused control. Returns 1 for Right, −1 for Left, and otherwise 0.
    fn take_arrow_step(&mut self, response: Response) -> i8 {
        if response.focused && self.take_key(Key::Right) {
            1
        } else if response.focused && self.take_key(Key::Left) {
            -1
        } else {
            0
        }
    }

    /// Draws an on/off switch, and toggles `is_on` if the player uses it.
    pub fn switch(&mut self, rect: Rect, label: &str, is_on: &mut bool) {
        let LabelledRow { response, mut value_area } = self.labelled_row(rect, label);
        if self.activated(response) || self.take_arrow_step(response) != 0 {
            *is_on = !*is_on;
        }
        let track = value_area.cut_right(40.0).centred(40.0, 20.0);
        let knob = track.centred(14.0, 14.0);
        let text_area = value_area.inset(12.0, 0.0);
        if *is_on {
            self.canvas.fill(track, ACCENT);
            self.canvas.fill(knob.moved(10.0, 0.0), theme::SUNKEN);
            self.canvas.text(text_area, "On", BODY.colored(ACCENT).right_aligned());
        } else {
            self.canvas.fill(track, theme::SUNKEN);
            self.canvas.fill(knob.moved(-10.0, 0.0), MUTED);
            self.canvas.text(text_area, "Off", BODY.colored(MUTED).right_aligned());
        }
    }

    /// Draws a slider, and returns its new value. `format` turns a value into the text to show.
    pub fn slider(
        &mut self,
        rect: Rect,
        label: &str,
        mut value: f64,
        range: SliderRange,
        format: impl Fn(f64) -> String,
    ) -> f64 {
        let LabelledRow { response, mut value_area } = self.labelled_row(rect, label);
        let text_area = value_area.cut_right(100.0);
        let track = value_area.centred(value_area.width - 10.0, 4.0);
        // The span is kept above zero, so that dividing by it is safe.
        let span = (range.max - range.min).max(f64::MIN_POSITIVE);

        let [pointer_x, _] = self.pointer();
        let pointer_fraction = (pointer_x - track.x) / track.width;
        let arrow_step = self.take_arrow_step(response);
        if arrow_step != 0 {
            value = range.snap(value + f64::from(arrow_step) * range.step);
        } else if response.held && SLIDER_REACH.contains(&pointer_fraction) {
            value = range.snap(range.min + f64::from(pointer_fraction) * span);
        }

        let filled_fraction = ((value - range.min) / span).clamp(0.0, 1.0) as f32;
        let filled_width = track.width * filled_fraction;
        self.canvas.fill(track, theme::SUNKEN);
        self.canvas.fill(Rect { width: filled_width, ..track }, ACCENT);
        let knob = Rect { x: track.x + filled_width, width: 0.0, ..track }.centred(10.0, 18.0);
        self.canvas.fill(knob, theme::ACCENT_BRIGHT);
        self.canvas.text(text_area, &format(value), BODY.colored(ACCENT).right_aligned());
        value
    }

    /// Draws a control that steps through `count` alternatives and wraps round at the ends. The
    /// current one is at `index`, and reads as `text`. Returns the new index if the player steps.
    pub fn stepper(
        &mut self,
        rect: Rect,
        label: &str,
        text: &str,
        index: usize,
        count: usize,
    ) -> Option<usize> {
        let LabelledRow { response, mut value_area } = self.labelled_row(rect, label);
        let left_arrow = value_area.cut_left(24.0);
        let right_arrow = value_area.cut_right(24.0);
        self.canvas.text(left_arrow, "◂", BODY.colored(MUTED));
        self.canvas.text(right_arrow, "▸", BODY.colored(MUTED).right_aligned());
        self.canvas.text(value_area, text, BODY.colored(ACCENT).centred());

        // The left arrow is widened to make it easy to hit. A click anywhere else steps forwards.
        let is_on_left_arrow = left_arrow.inset(-16.0, 0.0).contains(self.pointer());
        let arrow_step = self.take_arrow_step(response);
        let steps_back = arrow_step < 0 || (response.clicked && is_on_left_arrow);
        if !steps_back && arrow_step == 0 && !self.activated(response) {
            return None;
        }
        if count == 0 {
            None
        } else if steps_back {
            Some((index + count - 1) % count)
        } else {
            Some((index + 1) % count)
        }
    }

    /// Draws a [`Self::stepper`] through `values`, and returns the value that the player steps to.
    /// If `current` is not among them, stepping starts from the first.
    pub fn choice<'v, T: PartialEq>(
        &mut self,
        rect: Rect,
        label: &str,
        current: &T,
        values: &'v [T],
        text: &str,
    ) -> Option<&'v T> {
        let index = values.iter().position(|value| value == current).unwrap_or(0);
        let new_index = self.stepper(rect, label, text, index, values.len())?;
        Some(&values[new_index])
    }
}

/// Draws a box of text beside `anchor`, and keeps it on the screen. The first line is its title.
pub fn tooltip(canvas: &mut Canvas, anchor: [f32; 2], lines: &[String]) {
    let Some((title, details)) = lines.split_first() else { return };
    let title_width = canvas.text_width(title, BODY.size);
    let text_width = title_width.max(canvas.max_text_width(details, SMALL.size));
    let width = text_width.min(MAX_TOOLTIP_TEXT_WIDTH) + TOOLTIP_EXTRA_WIDTH;
    let text_height = BODY.line_height() + SMALL.line_height() * details.len() as f32;
    let height = text_height + 2.0 * TOOLTIP_PADDING_Y;

    // The box goes to the right of the anchor, unless it would then run off the screen.
    let screen = canvas.screen();
    let [anchor_x, anchor_y] = anchor;
    let mut x = anchor_x + 16.0;
    if x + width > screen.width {
        x = anchor_x - 12.0 - width;
    }
    let y = (anchor_y + 10.0).min(screen.height - height);
    let rect = Rect::new(x.max(0.0), y, width, height);

    canvas.fill(rect, theme::SUNKEN);
    canvas.outline(rect, 1.0, theme::faded(ACCENT, 0.7));
    let mut inside = rect.inset(TOOLTIP_PADDING_X, TOOLTIP_PADDING_Y);
    canvas.text(inside.cut_top(BODY.line_height()), title, BODY);
    canvas.lines(inside, details, SMALL);
}
