//! The list of saved worlds.

use super::{Draft, Screen, Transition, buttons, escape};
use crate::assets::Sprite;
use crate::game::ui::form::MenuForm;
use crate::game::ui::text_field::TextField;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::widgets::{GAP, Tone, footer};
use crate::game::ui::{Canvas, Key, Rect, Request, WorldCard};

const PITCH: f32 = 90.0;

pub fn list(form: &mut MenuForm, worlds: &[WorldCard], selected: &mut usize) -> Option<Transition> {
    let mut area = form.dialog("Worlds", [680.0, PITCH * worlds.len().clamp(2, 6) as f32 + 54.0]);
    let places = footer(&mut area).columns::<5>(GAP);
    let new = ("New world", Transition::Open(Screen::Create(Draft::default())));
    if worlds.is_empty() {
        form.canvas.text(area, "There are no worlds yet.", BODY.colored(theme::MUTED).centred());
        let choices = [(new.0, Tone::Primary, new.1), ("Back", Tone::Plain, Transition::Back)];
        return buttons(form, [places[0], places[4]], choices).or_else(|| escape(form));
    }

    *selected = (*selected).min(worlds.len() - 1);
    let mut step = None;
    form.scroll(area, PITCH * worlds.len() as f32 - 6.0, |form, mut list| {
        for (index, world) in worlds.iter().enumerate() {
            let rect = list.cut_top(PITCH).cut_top(PITCH - 6.0);
            let response = form.control(rect);
            if response.focused {
                *selected = index;
                // Straight to the buttons, since passing over other worlds would select them.
                if !form.devices.shift && form.take_key(Key::Tab) {
                    form.focus(worlds.len());
                }
            }
            if response.double_clicked || response.focused && form.take_key(Key::Enter) {
                step = Some(Transition::Ask(Request::Play(world.path.clone())));
            }
            if form.is_visible(rect) {
                form.plate(rect, response);
                card(form.canvas, rect, world, *selected == index);
            }
        }
    });
    let WorldCard { name, path, .. } = worlds[*selected].clone();
    let choices = [
        ("Play", Tone::Primary, Transition::Ask(Request::Play(path.clone()))),
        (new.0, Tone::Plain, new.1),
        (
            "Rename",
            Tone::Plain,
            Transition::Open(Screen::Rename(path.clone(), TextField::new(&name))),
        ),
        ("Delete", Tone::Danger, Transition::Open(Screen::Delete { path, name })),
        ("Back", Tone::Plain, Transition::Back),
    ];
    buttons(form, places, choices).or(step).or_else(|| escape(form))
}

fn card(canvas: &mut Canvas, rect: Rect, world: &WorldCard, selected: bool) {
    if selected {
        canvas.fill(rect, theme::faded(theme::BRASS, 0.1));
        canvas.fill(Rect { width: 4.0, ..rect }, theme::BRASS);
    }
    let mut inside = rect.inset(10.0, 6.0);
    let frame = inside.cut_left(128.0);
    canvas.fill(frame, theme::WELL);
    match &world.thumbnail {
        Some(image) => canvas.picture(frame, image),
        None => canvas.sprite(
            frame.centred(44.0, 44.0),
            Sprite::Icon,
            Rect::UNIT,
            theme::faded(theme::WHITE, 0.35),
        ),
    }
    inside.cut_left(14.0);
    let name = BODY.colored(if selected { theme::BRASS_LIT } else { theme::INK });
    canvas.text(inside.cut_top(30.0), &world.name, name);
    match &world.details {
        Ok(details) => canvas.lines(inside, &details.lines().collect::<Vec<_>>(), SMALL),
        Err(problem) => canvas.paragraph(inside, problem, SMALL.colored(theme::DANGER)),
    }
}
