//! The screen that lists the saved worlds.

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::screen::{NewWorldForm, Screen, Transition};
use crate::assets::Sprite;
use crate::game::ui::form::MenuForm;
use crate::game::ui::text_field::TextField;
use crate::game::ui::theme::{self, BODY, SMALL};
use crate::game::ui::widgets::{GAP, footer};
use crate::game::ui::{Canvas, Key, Rect, Request, WorldCard};

const WIDTH: f32 = 680.0;
const CARD_SPACING: f32 = 90.0;
const CARD_GAP: f32 = 6.0;
const FOOTER_HEIGHT: f32 = 54.0;
const MIN_VISIBLE_CARDS: usize = 2;
const MAX_VISIBLE_CARDS: usize = 6;
const THUMBNAIL_WIDTH: f32 = 128.0;

pub fn list(form: &mut MenuForm, worlds: &[WorldCard], selected: &mut usize) -> Option<Transition> {
    let visible_cards = worlds.len().clamp(MIN_VISIBLE_CARDS, MAX_VISIBLE_CARDS);
    let height = CARD_SPACING * visible_cards as f32 + FOOTER_HEIGHT;
    let mut area = form.dialog("Worlds", WIDTH, height);
    let button_rects = footer(&mut area).columns::<5>(GAP);
    let create = Transition::Open(Screen::Create(NewWorldForm::default()));
    if worlds.is_empty() {
        form.canvas.text(area, "There are no worlds yet.", BODY.colored(theme::MUTED).centred());
        let [leftmost, .., rightmost] = button_rects;
        let buttons = [MenuButton::primary("New world", create), MenuButton::back()];
        return draw_buttons(form, [leftmost, rightmost], buttons).or_else(|| back_on_escape(form));
    }

    *selected = (*selected).min(worlds.len() - 1);
    let mut card_transition = None;
    form.scroll(area, CARD_SPACING * worlds.len() as f32 - CARD_GAP, |form, list| {
        card_transition = cards(form, list, worlds, selected);
    });

    let WorldCard { name, path, .. } = &worlds[*selected];
    let rename = Screen::Rename { path: path.clone(), name: TextField::new(name) };
    let delete = Screen::Delete { path: path.clone(), name: name.clone() };
    let buttons = [
        MenuButton::primary("Play", Transition::Request(Request::Play(path.clone()))),
        MenuButton::plain("New world", create),
        MenuButton::plain("Rename", Transition::Open(rename)),
        MenuButton::danger("Delete", Transition::Open(delete)),
        MenuButton::back(),
    ];
    let button_transition = draw_buttons(form, button_rects, buttons);
    button_transition.or(card_transition).or_else(|| back_on_escape(form))
}

/// Draws a card for each world. Focusing a card selects it, and Enter or a double click plays it.
fn cards(
    form: &mut MenuForm,
    mut list: Rect,
    worlds: &[WorldCard],
    selected: &mut usize,
) -> Option<Transition> {
    let mut transition = None;
    for (index, world) in worlds.iter().enumerate() {
        let rect = list.cut_top(CARD_SPACING).cut_top(CARD_SPACING - CARD_GAP);
        let response = form.control(rect);
        if response.focused {
            *selected = index;
            // Tab skips to the buttons, because passing over the other cards would select them.
            if !form.input.is_shift_down && form.take_key(Key::Tab) {
                // The cards are the first controls, so the first button's index is their count.
                let first_button = worlds.len();
                form.set_focus(first_button);
            }
        }
        if response.double_clicked || (response.focused && form.take_key(Key::Enter)) {
            transition = Some(Transition::Request(Request::Play(world.path.clone())));
        }
        if form.is_visible(rect) {
            form.control_background(rect, response);
            draw_card(form.canvas, rect, world, *selected == index);
        }
    }
    transition
}

fn draw_card(canvas: &mut Canvas, rect: Rect, world: &WorldCard, is_selected: bool) {
    if is_selected {
        canvas.fill(rect, theme::faded(theme::ACCENT, 0.1));
        canvas.fill(Rect { width: 4.0, ..rect }, theme::ACCENT);
    }
    let mut inside = rect.inset(10.0, 6.0);
    let thumbnail_rect = inside.cut_left(THUMBNAIL_WIDTH);
    canvas.fill(thumbnail_rect, theme::SUNKEN);
    if let Some(image) = &world.thumbnail {
        canvas.picture(thumbnail_rect, image);
    } else {
        let placeholder = thumbnail_rect.centred(44.0, 44.0);
        canvas.sprite(placeholder, Sprite::Icon, Rect::UNIT, theme::faded(theme::WHITE, 0.35));
    }

    inside.cut_left(14.0);
    let name_color = if is_selected { theme::ACCENT_BRIGHT } else { theme::TEXT };
    canvas.text(inside.cut_top(30.0), &world.name, BODY.colored(name_color));
    match &world.details {
        Ok(details) => {
            let lines: Vec<&str> = details.lines().collect();
            canvas.lines(inside, &lines, SMALL);
        }
        Err(problem) => canvas.paragraph(inside, problem, SMALL.colored(theme::DANGER)),
    }
}
