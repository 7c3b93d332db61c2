//! What the box tools hold, and the keys that act on it.

use super::Canvas;
use super::theme::{self, LIST, SMALL};
use crate::game::settings::{Bindings, Command};
use crate::voxels::math::BlockBox;

const PADDING: f32 = 10.0;
const KEY_WIDTH: f32 = 88.0;
const WIDTH: f32 = 262.0;

/// It shows only while there is a box or a clipboard.
pub fn tool_panel(
    canvas: &mut Canvas,
    keys: &Bindings,
    selected: Option<BlockBox>,
    is_marking: bool,
    clipboard: Option<[i32; 3]>,
) {
    use Command::*;
    let sides = |[x, y, z]: [i32; 3]| format!("{x} × {y} × {z}");
    let (mut headings, mut commands) = (Vec::new(), Vec::new());
    if let Some(bounds) = selected {
        headings.extend([format!("Box: {}", sides(bounds.size())), bounds.to_string()]);
        commands.extend(if is_marking {
            &[MarkCorner][..]
        } else {
            &[RaiseBox, LowerBox, FillBox, ClearBox, CopyBox]
        });
    }
    if let Some(size) = clipboard.filter(|_| !is_marking) {
        headings.push(format!("To paste: {}", sides(size)));
        commands.extend([Paste, Turn]);
    }
    if headings.is_empty() {
        return;
    }
    commands.extend([Undo, Redo, Deselect]);
    let height =
        LIST.line_height() * headings.len() as f32 + SMALL.line_height() * commands.len() as f32;
    // Above the hotbar, which a narrow window brings this far left.
    let mut screen = canvas.screen().inset(8.0, 76.0);
    let panel = screen.cut_bottom(height + 2.0 * PADDING).cut_left(WIDTH);
    canvas.fill(panel, theme::faded(theme::PANEL, 0.72));
    let mut area = panel.inset(PADDING, PADDING);
    for heading in &headings {
        canvas.text(area.cut_top(LIST.line_height()), heading, LIST);
    }
    for command in commands {
        let mut row = area.cut_top(SMALL.line_height());
        canvas.text(
            row.cut_left(KEY_WIDTH),
            &keys.button(command).label(),
            SMALL.colored(theme::BRASS),
        );
        canvas.text(row, command.label(), SMALL.colored(theme::INK));
    }
}
