//! The title and loading screens.

use super::{Screen, Transition, buttons};
use crate::assets::Sprite;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::widgets::{GAP, Tone};
use crate::game::ui::{Key, MenuContext, Rect, Request};

const COLUMN: f32 = 290.0;
const LOGO_HEIGHT: f32 = 184.0;

pub fn title(form: &mut MenuForm, context: &MenuContext) -> Option<Transition> {
    let mut screen = form.canvas.screen();
    let mut side = screen.cut_left(COLUMN + 72.0);
    form.canvas.fill(side, theme::faded(theme::PANEL, 0.88));
    form.canvas.fill(side.cut_right(2.0), theme::BRASS);
    let version = concat!("Version ", env!("CARGO_PKG_VERSION"));
    form.canvas.text(side.cut_bottom(40.0), version, SMALL.centred());

    let mut column = side.centred(COLUMN, 500.0);
    logo(form, column.cut_top(LOGO_HEIGHT));
    column.cut_top(24.0);
    let start = context.last_world.map_or("Play".into(), |name| format!("Continue “{name}”"));
    let choices = [
        (start.as_str(), Tone::Primary, Transition::Ask(Request::Start)),
        ("New world", Tone::Plain, Transition::Open(Screen::Create(Default::default()))),
        ("Worlds", Tone::Plain, Transition::Ask(Request::ListWorlds)),
        ("Options", Tone::Plain, Transition::Open(Screen::Options)),
        ("Controls", Tone::Plain, Transition::Open(Screen::Controls { awaited: None })),
        ("Quit", Tone::Plain, Transition::Ask(Request::Quit)),
    ];
    buttons(form, std::iter::repeat_with(|| column.cut_top(42.0 + GAP).cut_top(42.0)), choices)
}

fn logo(form: &mut MenuForm, mut area: Rect) {
    let name = area.cut_bottom(40.0).centred(244.0, 40.0);
    form.canvas.sprite(area.centred(128.0, 128.0), Sprite::Icon, Rect::UNIT, theme::WHITE);
    form.canvas.sprite(name, Sprite::Logo, Rect::UNIT, theme::WHITE);
}

pub fn loading(form: &mut MenuForm, progress: f32) -> Option<Transition> {
    let screen = form.canvas.screen();
    form.canvas.fill(screen, theme::faded(theme::WELL, 1.0 - 0.4 * progress));
    let mut area = screen.centred(COLUMN, 274.0);
    logo(form, area.cut_top(LOGO_HEIGHT));
    form.canvas.text(area.cut_top(50.0), "Loading the world", BODY.centred());
    let bar = area.cut_top(6.0);
    form.canvas.fill(bar, theme::CONTROL);
    form.canvas.fill(Rect { width: bar.width * progress, ..bar }, theme::BRASS);
    form.canvas.text(area, &format!("{:.0}%", progress * 100.0), SMALL.centred());
    form.take_key(Key::Escape).then_some(Transition::Ask(Request::Leave))
}
