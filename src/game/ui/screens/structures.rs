//! The list of `.vox` files that can be pasted.

use std::path::{Path, PathBuf};

use super::{Transition, buttons, escape};
use crate::game::ui::Request;
use crate::game::ui::form::MenuForm;
use crate::game::ui::theme::SMALL;
use crate::game::ui::widgets::{GAP, ROW, Tone, footer, next_row};

pub fn structures(form: &mut MenuForm, folder: &Path, files: &[PathBuf]) -> Option<Transition> {
    let pitch = ROW + GAP;
    let mut area = form.dialog("Structures", [520.0, pitch * files.len().min(9) as f32 + 124.0]);
    let [back, _, _] = footer(&mut area).columns(GAP);
    let help = format!(
        "Drop a MagicaVoxel file (.vox) on the window, or keep it in {} to list it here.",
        folder.display()
    );
    form.canvas.paragraph(area.cut_bottom(64.0), &help, SMALL);
    let mut chosen = None;
    form.scroll(area, pitch * files.len() as f32 - GAP, |form, mut list| {
        for file in files {
            let (row, name) =
                (next_row(&mut list), file.file_stem().unwrap_or_default().to_string_lossy());
            if form.button(row, &name, Tone::Plain) {
                chosen = Some(Transition::Finish(Request::HoldStructure(file.clone())));
            }
        }
    });
    buttons(form, [back], [("Back", Tone::Plain, Transition::Back)])
        .or(chosen)
        .or_else(|| escape(form))
}
