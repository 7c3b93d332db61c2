//! The screen that lists the `.vox` files that can be pasted.

use std::path::{Path, PathBuf};

use super::buttons::{MenuButton, back_on_escape, draw_buttons};
use super::screen::Transition;
use crate::game::ui::Request;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::SMALL;
use crate::game::ui::widgets::{ButtonStyle, GAP, ROW_HEIGHT, footer, next_row};

const WIDTH: f32 = 520.0;
const ROW_SPACING: f32 = ROW_HEIGHT + GAP;
const MAX_VISIBLE_ROWS: usize = 9;
/// The height below the list, for the paragraph of help and the button.
const FOOTER_HEIGHT: f32 = 124.0;

pub fn structures(form: &mut MenuForm, folder: &Path, files: &[PathBuf]) -> Option<Transition> {
    let visible_height = ROW_SPACING * files.len().min(MAX_VISIBLE_ROWS) as f32;
    let mut area = form.dialog("Structures", WIDTH, visible_height + FOOTER_HEIGHT);
    let [back_rect, _, _] = footer(&mut area).columns(GAP);
    let help = format!(
        "Drop a MagicaVoxel file (.vox) on the window, or keep it in {} to list it here.",
        folder.display()
    );
    form.canvas.paragraph(area.cut_bottom(64.0), &help, SMALL);

    let mut chosen = None;
    form.scroll(area, ROW_SPACING * files.len() as f32 - GAP, |form, mut list| {
        for file in files {
            let name = file.file_stem().unwrap_or_default().to_string_lossy();
            if form.button(next_row(&mut list), &name, ButtonStyle::Plain) {
                chosen = Some(Transition::BackAndRequest(Request::LoadStructure(file.clone())));
            }
        }
    });
    let back = draw_buttons(form, [back_rect], [MenuButton::back()]);
    back.or(chosen).or_else(|| back_on_escape(form))
}
