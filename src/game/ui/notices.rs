//! Messages drawn over everything else.

use super::theme::{self, BODY, SMALL};
use super::{Canvas, Rect};

const MOST_TOASTS: usize = 4;
const FADE_SECONDS: f64 = 0.4;

/// Something that stays on the screen for as long as it is wrong.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub title: &'a str,
    pub details: &'a str,
}

#[derive(Clone, Debug)]
struct Toast {
    /// A new toast replaces the one with the same topic.
    topic: &'static str,
    text: String,
    is_error: bool,
    /// Seconds left.
    life: f64,
}

/// Messages that fade by themselves.
#[derive(Clone, Debug, Default)]
pub struct Toasts(Vec<Toast>);

impl Toasts {
    pub fn tell(&mut self, topic: &'static str, text: impl Into<String>) {
        self.0.retain(|toast| toast.topic != topic);
        self.add(topic, text.into(), false);
    }

    /// Also logs it.
    pub fn warn(&mut self, error: &anyhow::Error) {
        let text = format!("{error:#}");
        log::warn!("{text}");
        self.0.retain(|toast| toast.text != text);
        self.add("", text, true);
    }

    fn add(&mut self, topic: &'static str, text: String, is_error: bool) {
        let reading_time = text.chars().count() as f64 * 0.05;
        let life = reading_time.min(15.0) + if is_error { 7.0 } else { 1.8 };
        self.0.push(Toast { topic, text, is_error, life });
        self.0.drain(..self.0.len().saturating_sub(MOST_TOASTS));
    }

    pub fn age(&mut self, seconds: f64) {
        self.0.retain_mut(|toast| {
            toast.life -= seconds;
            toast.life > 0.0
        });
    }

    /// Draws `problems`, a line on `work` in the background, then the toasts, down the right of the screen.
    pub fn draw(&self, canvas: &mut Canvas, problems: &[Problem], work: Option<&str>) {
        let mut area = canvas.screen().inset(8.0, 8.0);
        for problem in problems {
            let lines = canvas.wrap(problem.details, SMALL.size, 720.0);
            let room = (area.height * 0.5 / SMALL.line_height()) as usize;
            let mut shown: Vec<_> =
                lines.iter().take(room).map(|line| line.replace('\t', "  ")).collect();
            if lines.len() > room {
                shown.push(format!("… and {} more lines, in the log", lines.len() - room));
            }
            card(canvas, &mut area, Some(problem.title), &shown, true, 1.0);
        }
        if let Some(work) = work {
            card(canvas, &mut area, None, &[work], false, 1.0);
        }
        for toast in &self.0 {
            let mut lines = canvas.wrap(&toast.text, SMALL.size, 440.0);
            lines.truncate(12);
            let opacity = (toast.life / FADE_SECONDS).min(1.0) as f32;
            card(canvas, &mut area, None, &lines, toast.is_error, opacity);
        }
    }
}

fn card(
    canvas: &mut Canvas,
    area: &mut Rect,
    title: Option<&str>,
    lines: &[impl AsRef<str>],
    is_error: bool,
    opacity: f32,
) {
    let accent = theme::faded(if is_error { theme::DANGER } else { theme::BRASS }, opacity);
    let title_size = title.map_or([0.0; 2], |title| [canvas.text_width(title, BODY.size), 28.0]);
    let widths = lines.iter().map(|line| canvas.text_width(line.as_ref(), SMALL.size));
    let width = (widths.fold(title_size[0], f32::max) + 31.0).min(area.width);
    let height = title_size[1] + SMALL.line_height() * lines.len() as f32 + 18.0;
    let mut rect = area.cut_top(height + 6.0).cut_top(height).cut_right(width);
    canvas.fill(rect, theme::faded(theme::PANEL, opacity));
    canvas.fill(rect.cut_left(3.0), accent);
    let mut inside = rect.inset(13.0, 9.0);
    canvas.text(inside.cut_top(title_size[1]), title.unwrap_or_default(), BODY.colored(accent));
    canvas.lines(inside, lines, SMALL.colored(theme::faded(theme::INK, opacity)));
}
