//! Creating, renaming and deleting a world.

use std::path::Path;

use super::{Draft, Transition, buttons, escape};
use crate::game::generator::Scene;
use crate::game::record::{Difficulty, GameMode};
use crate::game::ui::form::MenuForm;
use crate::game::ui::text_field::TextField;
use crate::game::ui::theme::{BODY, SMALL};
use crate::game::ui::widgets::{GAP, Tone, footer, next_row};
use crate::game::ui::{Rect, Request};

const WIDTH: f32 = 480.0;
const CAPTION: f32 = 22.0;

impl Default for Draft {
    fn default() -> Self {
        let (name, seed) = Default::default();
        Self {
            name,
            seed,
            mode: GameMode::Survival,
            difficulty: Difficulty::Normal,
            scene: Scene::Terrain,
        }
    }
}

/// A mode's name, and what it is like.
pub fn describe_mode(mode: GameMode) -> [&'static str; 2] {
    match mode {
        GameMode::Survival => {
            ["Survival", "Gather what you build with, eat, and work towards the daystar."]
        }
        GameMode::Creative => ["Creative", "Fly, and build with every block."],
    }
}

fn describe_difficulty(difficulty: Difficulty) -> [&'static str; 2] {
    match difficulty {
        Difficulty::Peaceful => ["Peaceful", "Nothing hunts you."],
        Difficulty::Normal => ["Normal", "Hostile creatures come out in the dark."],
        Difficulty::Hard => ["Hard", "More of them come, and they hit harder."],
    }
}

pub fn pick_difficulty(form: &mut MenuForm, row: Rect, difficulty: &mut Difficulty) {
    let all = [Difficulty::Peaceful, Difficulty::Normal, Difficulty::Hard];
    form.pick(row, "Difficulty", difficulty, &all, |it| describe_difficulty(it)[0].into());
}

pub fn describe_scene(scene: Scene) -> [&'static str; 2] {
    match scene {
        Scene::Terrain => ["Terrain", "Endless seas, forests, deserts, mountains and caves."],
        Scene::FloatingRock => {
            ["Floating rock", "One bare island in the sky, with no trees and no goals."]
        }
        Scene::Showcase => ["Showcase", "Every kind of block and light, laid out to inspect."],
    }
}

fn captioned(
    form: &mut MenuForm,
    area: &mut Rect,
    caption: &str,
    field: &mut TextField,
    hint: &str,
) -> bool {
    form.canvas.text(area.cut_top(CAPTION), caption, SMALL);
    form.text_field(next_row(area), field, hint)
}

/// The row of two buttons that ends each of these forms. `entered` presses the first.
fn confirm(
    form: &mut MenuForm,
    row: Rect,
    (label, tone): (&str, Tone),
    request: Request,
    entered: bool,
) -> Option<Transition> {
    let choices = [
        (label, tone, Transition::Ask(request.clone())),
        ("Cancel", Tone::Plain, Transition::Back),
    ];
    let entered = (entered && tone != Tone::Disabled).then_some(Transition::Ask(request));
    buttons(form, row.columns::<2>(GAP), choices).or(entered).or_else(|| escape(form))
}

pub fn create(form: &mut MenuForm, draft: &mut Draft) -> Option<Transition> {
    let mut area = form.dialog("New world", [WIDTH, 402.0]);
    let row = footer(&mut area);
    let entered = captioned(form, &mut area, "Name", &mut draft.name, "New world")
        | captioned(
            form,
            &mut area,
            "Seed",
            &mut draft.seed,
            "Any text; leave it empty for a surprise",
        );
    area.cut_top(GAP);
    let modes = [GameMode::Survival, GameMode::Creative];
    form.pick(next_row(&mut area), "Mode", &mut draft.mode, &modes, |mode| {
        describe_mode(mode)[0].into()
    });
    form.canvas.text(area.cut_top(CAPTION).moved(0.0, -7.0), describe_mode(draft.mode)[1], SMALL);
    let scenes = [Scene::Terrain, Scene::FloatingRock, Scene::Showcase];
    form.pick(next_row(&mut area), "Scene", &mut draft.scene, &scenes, |scene| {
        describe_scene(scene)[0].into()
    });
    form.canvas.text(area.cut_top(CAPTION).moved(0.0, -7.0), describe_scene(draft.scene)[1], SMALL);
    pick_difficulty(form, next_row(&mut area), &mut draft.difficulty);
    let caption = describe_difficulty(draft.difficulty)[1];
    form.canvas.text(area.cut_top(CAPTION).moved(0.0, -7.0), caption, SMALL);

    let [name, seed] = [&draft.name, &draft.seed].map(|field| field.value().to_owned());
    let request = Request::Create {
        name,
        seed,
        mode: draft.mode,
        difficulty: draft.difficulty,
        scene: draft.scene,
    };
    confirm(form, row, ("Create", Tone::Primary), request, entered)
}

pub fn rename(form: &mut MenuForm, path: &Path, name: &mut TextField) -> Option<Transition> {
    let mut area = form.dialog("Rename world", [WIDTH, 122.0]);
    let row = footer(&mut area);
    let entered = captioned(form, &mut area, "Name", name, "");
    let tone = if name.value().is_empty() { Tone::Disabled } else { Tone::Primary };
    confirm(form, row, ("Rename", tone), Request::Rename(path.into(), name.value().into()), entered)
}

pub fn delete(form: &mut MenuForm, path: &Path, name: &str) -> Option<Transition> {
    let mut area = form.dialog("Delete this world?", [WIDTH, 122.0]);
    let row = footer(&mut area);
    form.canvas.text(area.cut_top(28.0), &format!("“{name}”"), BODY);
    form.canvas.text(area.cut_top(CAPTION), "Everything built in it will be gone for good.", SMALL);
    confirm(form, row, ("Delete", Tone::Danger), Request::Delete(path.into()), false)
}
