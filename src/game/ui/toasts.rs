//! The messages that are drawn over everything else, down the right of the screen.

use super::theme::{self, BODY, SMALL};
use super::{Canvas, Color, Rect};

const MAX_TOASTS: usize = 4;
const MAX_TOAST_LINES: usize = 12;
const TOAST_TEXT_WIDTH: f32 = 440.0;
const PROBLEM_TEXT_WIDTH: f32 = 720.0;
const TITLE_HEIGHT: f32 = 28.0;
/// The width of the coloured stripe down the left of a card.
const STRIPE_WIDTH: f32 = 3.0;
const CARD_PADDING_X: f32 = 13.0;
const CARD_PADDING_Y: f32 = 9.0;
/// A card is this much wider than its text, which leaves two units to spare for rounding.
const CARD_EXTRA_WIDTH: f32 = STRIPE_WIDTH + 2.0 * CARD_PADDING_X + 2.0;
const CARD_GAP: f32 = 6.0;

// A toast stays for a base time, and then for as long as it takes to read.
const NOTICE_BASE_SECONDS: f64 = 1.8;
const WARNING_BASE_SECONDS: f64 = 7.0;
const READING_SECONDS_PER_CHARACTER: f64 = 0.05;
const MAX_READING_SECONDS: f64 = 15.0;
const FADE_SECONDS: f64 = 0.4;

/// A message that stays on the screen for as long as something is wrong.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub title: &'a str,
    pub details: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum ToastKind {
    /// A new notice replaces any older one with the same topic.
    Notice {
        topic: &'static str,
    },
    Warning,
}

#[derive(Clone, Debug)]
struct Toast {
    kind: ToastKind,
    text: String,
    seconds_left: f64,
}

/// The short messages that fade away by themselves.
#[derive(Clone, Debug, Default)]
pub struct Toasts {
    toasts: Vec<Toast>,
}

impl Toasts {
    /// Shows a notice, in place of any older one with the same `topic`.
    pub fn show(&mut self, topic: &'static str, text: impl Into<String>) {
        let kind = ToastKind::Notice { topic };
        self.toasts.retain(|toast| toast.kind != kind);
        self.add(kind, text.into());
    }

    /// Shows an error as a warning, and logs it.
    pub fn warn(&mut self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        log::warn!("{text}");
        self.toasts.retain(|toast| toast.text != text);
        self.add(ToastKind::Warning, text);
    }

    fn add(&mut self, kind: ToastKind, text: String) {
        let base_seconds = match kind {
            ToastKind::Notice { .. } => NOTICE_BASE_SECONDS,
            ToastKind::Warning => WARNING_BASE_SECONDS,
        };
        let reading_seconds = text.chars().count() as f64 * READING_SECONDS_PER_CHARACTER;
        let seconds_left = reading_seconds.min(MAX_READING_SECONDS) + base_seconds;
        self.toasts.push(Toast { kind, text, seconds_left });
        if self.toasts.len() > MAX_TOASTS {
            self.toasts.remove(0);
        }
    }

    /// Lets time pass, and removes the toasts that have expired.
    pub fn advance(&mut self, seconds: f64) {
        for toast in &mut self.toasts {
            toast.seconds_left -= seconds;
        }
        self.toasts.retain(|toast| toast.seconds_left > 0.0);
    }

    /// Draws the `problems`, then a line about any `background_work`, and then the toasts.
    pub fn draw(&self, canvas: &mut Canvas, problems: &[Problem], background_work: Option<&str>) {
        let mut area = canvas.screen().inset(8.0, 8.0);
        for problem in problems {
            draw_problem(canvas, &mut area, problem);
        }
        if let Some(text) = background_work {
            let opacity = 1.0;
            draw_card(canvas, &mut area, None, &[text], theme::ACCENT, opacity);
        }
        for toast in &self.toasts {
            let mut lines = canvas.wrap(&toast.text, SMALL.size, TOAST_TEXT_WIDTH);
            lines.truncate(MAX_TOAST_LINES);
            let accent = match toast.kind {
                ToastKind::Notice { .. } => theme::ACCENT,
                ToastKind::Warning => theme::DANGER,
            };
            let opacity = (toast.seconds_left / FADE_SECONDS).min(1.0) as f32;
            draw_card(canvas, &mut area, None, &lines, accent, opacity);
        }
    }
}

/// Draws a problem, whose details may fill up to half of what is left of `area`.
fn draw_problem(canvas: &mut Canvas, area: &mut Rect, problem: &Problem) {
    let all_lines = canvas.wrap(problem.details, SMALL.size, PROBLEM_TEXT_WIDTH);
    let max_lines = (area.height * 0.5 / SMALL.line_height()) as usize;
    let mut lines: Vec<String> =
        all_lines.iter().take(max_lines).map(|line| line.replace('\t', "  ")).collect();
    if all_lines.len() > max_lines {
        lines.push(format!("… and {} more lines, in the log", all_lines.len() - max_lines));
    }
    let opacity = 1.0;
    draw_card(canvas, area, Some(problem.title), &lines, theme::DANGER, opacity);
}

/// Draws a box of text at the top right of `area`, and takes its height off `area`.
fn draw_card(
    canvas: &mut Canvas,
    area: &mut Rect,
    title: Option<&str>,
    lines: &[impl AsRef<str>],
    accent: Color,
    opacity: f32,
) {
    let title_height = if title.is_some() { TITLE_HEIGHT } else { 0.0 };
    let title = title.unwrap_or_default();
    let title_width = canvas.text_width(title, BODY.size);
    let text_width = title_width.max(canvas.max_text_width(lines, SMALL.size));
    let width = (text_width + CARD_EXTRA_WIDTH).min(area.width);
    let height = title_height + SMALL.line_height() * lines.len() as f32 + 2.0 * CARD_PADDING_Y;
    // The card and the gap below it are cut off `area`, and the card keeps to the right.
    let mut card = area.cut_top(height + CARD_GAP).cut_top(height).cut_right(width);

    let accent = theme::faded(accent, opacity);
    canvas.fill(card, theme::faded(theme::PANEL, opacity));
    canvas.fill(card.cut_left(STRIPE_WIDTH), accent);
    let mut inside = card.inset(CARD_PADDING_X, CARD_PADDING_Y);
    canvas.text(inside.cut_top(title_height), title, BODY.colored(accent));
    canvas.lines(inside, lines, SMALL.colored(theme::faded(theme::TEXT, opacity)));
}
