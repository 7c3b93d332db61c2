//! The title screen and the loading screen.

use std::iter::repeat_with;

use super::buttons::{MenuButton, draw_buttons};
use super::screen::{NewWorldForm, Screen, Transition};
use crate::assets::Sprite;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::widgets::GAP;
use crate::game::ui::{Canvas, Key, MenuContext, Rect, Request};

const COLUMN_WIDTH: f32 = 290.0;
const LOGO_HEIGHT: f32 = 184.0;
const BUTTON_HEIGHT: f32 = 42.0;

pub fn title(form: &mut MenuForm, context: &MenuContext) -> Option<Transition> {
    let mut sidebar = form.canvas.screen().cut_left(COLUMN_WIDTH + 72.0);
    form.canvas.fill(sidebar, theme::faded(theme::PANEL, 0.88));
    form.canvas.fill(sidebar.cut_right(2.0), theme::ACCENT);
    let version = concat!("Version ", env!("CARGO_PKG_VERSION"));
    form.canvas.text(sidebar.cut_bottom(40.0), version, SMALL.centred());

    let mut column = sidebar.centred(COLUMN_WIDTH, 500.0);
    draw_logo(form.canvas, column.cut_top(LOGO_HEIGHT));
    column.cut_top(24.0);
    let start_label = match context.last_world {
        Some(name) => format!("Continue “{name}”"),
        None => "Play".to_owned(),
    };
    let buttons = [
        MenuButton::primary(&start_label, Transition::Request(Request::Start)),
        MenuButton::plain("New world", Transition::Open(Screen::Create(NewWorldForm::default()))),
        MenuButton::plain("Worlds", Transition::Request(Request::ListWorlds)),
        MenuButton::plain("Options", Transition::Open(Screen::Options)),
        MenuButton::plain("Controls", Transition::Open(Screen::Controls { rebinding: None })),
        MenuButton::plain("Quit", Transition::Request(Request::Quit)),
    ];
    // Each button cuts its height and a gap off the column, and fills the top of that piece.
    let rects = repeat_with(|| column.cut_top(BUTTON_HEIGHT + GAP).cut_top(BUTTON_HEIGHT));
    draw_buttons(form, rects, buttons)
}

/// Draws the loading screen, which lets more of the world show through as `progress` goes to 1.
pub fn loading(form: &mut MenuForm, progress: f32) -> Option<Transition> {
    let screen = form.canvas.screen();
    form.canvas.fill(screen, theme::faded(theme::SUNKEN, 1.0 - 0.4 * progress));
    let mut area = screen.centred(COLUMN_WIDTH, 274.0);
    draw_logo(form.canvas, area.cut_top(LOGO_HEIGHT));
    form.canvas.text(area.cut_top(50.0), "Loading the world", BODY.centred());
    let bar = area.cut_top(6.0);
    form.canvas.fill(bar, theme::CONTROL);
    form.canvas.fill(Rect { width: bar.width * progress, ..bar }, theme::ACCENT);
    form.canvas.text(area, &format!("{:.0}%", progress * 100.0), SMALL.centred());
    form.take_key(Key::Escape).then_some(Transition::Request(Request::Leave))
}

fn draw_logo(canvas: &mut Canvas, mut area: Rect) {
    let name_rect = area.cut_bottom(40.0).centred(244.0, 40.0);
    canvas.sprite(area.centred(128.0, 128.0), Sprite::Icon, Rect::UNIT, theme::WHITE);
    canvas.sprite(name_rect, Sprite::Logo, Rect::UNIT, theme::WHITE);
}
