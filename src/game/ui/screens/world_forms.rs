//! The screens that create, rename and delete a world.

use std::path::Path;

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::descriptions::{describe_difficulty, describe_mode, describe_scene};
use super::screen::{NewWorldForm, Transition};
use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::ui::form::MenuForm;
use crate::game::ui::text_field::TextField;
use crate::game::ui::theme::{BODY, SMALL};
use crate::game::ui::widgets::{ButtonStyle, GAP, footer, next_row};
use crate::game::ui::{Rect, Request};

const WIDTH: f32 = 480.0;
const CAPTION_HEIGHT: f32 = 22.0;
const MODES: &[GameMode] = &[GameMode::Survival, GameMode::Creative];
const SCENES: &[Scene] = &[Scene::Terrain, Scene::FloatingRock, Scene::Showcase];
const DIFFICULTIES: &[Difficulty] = &[Difficulty::Peaceful, Difficulty::Normal, Difficulty::Hard];

pub fn create(form: &mut MenuForm, world: &mut NewWorldForm) -> Option<Transition> {
    let mut area = form.dialog("New world", WIDTH, 402.0);
    let button_row = footer(&mut area);
    let seed_hint = "Any text; leave it empty for a surprise";
    let name_entered = titled_field(form, &mut area, "Name", &mut world.name, "New world");
    let seed_entered = titled_field(form, &mut area, "Seed", &mut world.seed, seed_hint);
    area.cut_top(GAP);

    let mode_name = describe_mode(world.mode).name;
    if let Some(&mode) = form.choice(next_row(&mut area), "Mode", &world.mode, MODES, mode_name) {
        world.mode = mode;
    }
    caption_below_row(form, &mut area, describe_mode(world.mode).caption);

    let scene_name = describe_scene(world.scene).name;
    let scene_row = next_row(&mut area);
    if let Some(&scene) = form.choice(scene_row, "Scene", &world.scene, SCENES, scene_name) {
        world.scene = scene;
    }
    caption_below_row(form, &mut area, describe_scene(world.scene).caption);

    if let Some(difficulty) = difficulty_row(form, next_row(&mut area), world.difficulty) {
        world.difficulty = difficulty;
    }
    caption_below_row(form, &mut area, describe_difficulty(world.difficulty).caption);

    let confirmation = Confirmation {
        label: "Create",
        style: ButtonStyle::Primary,
        request: Request::Create {
            name: world.name.value().to_owned(),
            seed: world.seed.value().to_owned(),
            mode: world.mode,
            difficulty: world.difficulty,
            scene: world.scene,
        },
        is_entered: name_entered || seed_entered,
    };
    confirm_or_cancel(form, button_row, confirmation)
}

pub fn rename(form: &mut MenuForm, path: &Path, name: &mut TextField) -> Option<Transition> {
    let mut area = form.dialog("Rename world", WIDTH, 122.0);
    let button_row = footer(&mut area);
    let is_entered = titled_field(form, &mut area, "Name", name, "");
    let confirmation = Confirmation {
        label: "Rename",
        style: if name.value().is_empty() { ButtonStyle::Disabled } else { ButtonStyle::Primary },
        request: Request::Rename { path: path.to_owned(), name: name.value().to_owned() },
        is_entered,
    };
    confirm_or_cancel(form, button_row, confirmation)
}

pub fn delete(form: &mut MenuForm, path: &Path, name: &str) -> Option<Transition> {
    let mut area = form.dialog("Delete this world?", WIDTH, 122.0);
    let button_row = footer(&mut area);
    form.canvas.text(area.cut_top(28.0), &format!("“{name}”"), BODY);
    let warning = "Everything built in it will be gone for good.";
    form.canvas.text(area.cut_top(CAPTION_HEIGHT), warning, SMALL);
    let confirmation = Confirmation {
        label: "Delete",
        style: ButtonStyle::Danger,
        request: Request::Delete(path.to_owned()),
        is_entered: false,
    };
    confirm_or_cancel(form, button_row, confirmation)
}

/// Draws the row that chooses the difficulty, and returns the new one if the player changes it.
pub fn difficulty_row(form: &mut MenuForm, row: Rect, current: Difficulty) -> Option<Difficulty> {
    let name = describe_difficulty(current).name;
    form.choice(row, "Difficulty", &current, DIFFICULTIES, name).copied()
}

/// Draws a text field with a title above it. Returns whether Enter was pressed in the field.
fn titled_field(
    form: &mut MenuForm,
    area: &mut Rect,
    title: &str,
    field: &mut TextField,
    hint: &str,
) -> bool {
    form.canvas.text(area.cut_top(CAPTION_HEIGHT), title, SMALL);
    form.text_field(next_row(area), field, hint)
}

/// Draws a caption, moved up into the gap so that it clearly belongs to the row above it.
fn caption_below_row(form: &mut MenuForm, area: &mut Rect, caption: &str) {
    form.canvas.text(area.cut_top(CAPTION_HEIGHT).moved(0.0, -7.0), caption, SMALL);
}

/// The button that submits a form.
struct Confirmation {
    label: &'static str,
    style: ButtonStyle,
    request: Request,
    /// This flag is set if Enter was pressed in a text field, which counts as pressing the button.
    is_entered: bool,
}

fn confirm_or_cancel(form: &mut MenuForm, row: Rect, confirm: Confirmation) -> Option<Transition> {
    let Confirmation { label, style, request, is_entered } = confirm;
    let buttons = [
        MenuButton { label, style, transition: Transition::Request(request.clone()) },
        MenuButton::plain("Cancel", Transition::Back),
    ];
    if let Some(transition) = draw_buttons(form, row.columns::<2>(GAP), buttons) {
        Some(transition)
    } else if is_entered && style != ButtonStyle::Disabled {
        Some(Transition::Request(request))
    } else {
        back_on_escape(form)
    }
}
