//! The panel of creative mode's box tools, which shows what is selected and which keys act on it.

use super::Canvas;
use super::theme::{self, LIST, SMALL};
use crate::game::settings::{Bindings, Command};
use crate::voxels::math::BlockBox;

const WIDTH: f32 = 262.0;
const PADDING: f32 = 10.0;
const KEY_COLUMN_WIDTH: f32 = 88.0;
/// This margin keeps the panel above the hotbar, which runs beneath it in a narrow window.
const BOTTOM_MARGIN: f32 = 76.0;

/// The state of the box tools.
pub struct ToolStatus {
    pub selection: Option<BlockBox>,
    /// This flag is set after the first corner of a box is marked, until the second one is.
    pub is_marking: bool,
    /// The size of what is ready to be pasted, in blocks.
    pub clipboard_size: Option<[i32; 3]>,
}

/// Draws the panel if a box is selected or there is something to paste.
pub fn tool_panel(canvas: &mut Canvas, keys: &Bindings, status: &ToolStatus) {
    let mut headings = Vec::new();
    let mut commands = Vec::new();
    if let Some(bounds) = status.selection {
        headings.push(format!("Box: {}", format_size(bounds.size())));
        headings.push(bounds.to_string());
        if status.is_marking {
            commands.push(Command::MarkCorner);
        } else {
            commands.extend([Command::RaiseBox, Command::LowerBox]);
            commands.extend([Command::FillBox, Command::ClearBox, Command::CopyBox]);
        }
    }
    if let Some(size) = status.clipboard_size
        && !status.is_marking
    {
        headings.push(format!("To paste: {}", format_size(size)));
        commands.extend([Command::Paste, Command::Turn]);
    }
    if headings.is_empty() {
        return;
    }
    commands.extend([Command::Undo, Command::Redo, Command::Deselect]);

    let headings_height = LIST.line_height() * headings.len() as f32;
    let commands_height = SMALL.line_height() * commands.len() as f32;
    let height = headings_height + commands_height + 2.0 * PADDING;
    let panel = canvas.screen().inset(8.0, BOTTOM_MARGIN).cut_bottom(height).cut_left(WIDTH);
    canvas.fill(panel, theme::HUD_PANEL);

    let mut area = panel.inset(PADDING, PADDING);
    for heading in &headings {
        canvas.text(area.cut_top(LIST.line_height()), heading, LIST);
    }
    for command in commands {
        let mut row = area.cut_top(SMALL.line_height());
        let key = keys.button(command).label();
        canvas.text(row.cut_left(KEY_COLUMN_WIDTH), &key, SMALL.colored(theme::ACCENT));
        canvas.text(row, command.info().label, SMALL.colored(theme::TEXT));
    }
}

fn format_size(size: [i32; 3]) -> String {
    let [x, y, z] = size;
    format!("{x} × {y} × {z}")
}
