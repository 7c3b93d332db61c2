//! The keys of creative mode's box tools.

use std::path::PathBuf;

use anyhow::Result;

use super::gui::Gui;
use super::session::PlaySession;
use crate::game::editor::EditCommand;
use crate::game::settings::{Command, Folders};
use crate::game::ui::Screen;
use crate::game::vox::is_vox;
use crate::voxels::block::Block;

/// Does nothing for a command that is not one of theirs.
pub fn run(command: Command, session: &mut PlaySession, gui: &mut Gui) -> Result<()> {
    let edit = match command {
        Command::MarkCorner => EditCommand::MarkCorner,
        Command::RaiseBox => EditCommand::Raise(1),
        Command::LowerBox => EditCommand::Raise(-1),
        Command::ClearBox => EditCommand::Fill(Block::AIR),
        Command::CopyBox => EditCommand::Copy,
        Command::Turn => EditCommand::Turn,
        Command::Paste => EditCommand::Paste,
        Command::Deselect => EditCommand::Deselect,
        Command::Undo => EditCommand::Undo,
        Command::Redo => EditCommand::Redo,
        Command::FillBox | Command::Structures if !is_allowed(session, gui) => return Ok(()),
        Command::FillBox => {
            let (game, held) = (&session.game, session.game.inventory().held());
            let Some(kind) = held.and_then(|stack| game.blocks().item(stack.id).places) else {
                gui.toasts.tell("edit", "Take a block in hand to fill the box with");
                return Ok(());
            };
            EditCommand::Fill(kind.into())
        }
        Command::Structures => {
            let folder = Folders::find()?.structures;
            // There may be no such folder yet.
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut files =
                Vec::from_iter(entries.map(|entry| entry.path()).filter(|path| is_vox(path)));
            files.sort_by_cached_key(|path| path.as_os_str().to_ascii_lowercase());
            gui.menus.open(Screen::Structures(folder, files));
            return Ok(());
        }
        _ => return Ok(()),
    };
    if is_allowed(session, gui) {
        session.edit(edit);
    }
    Ok(())
}

pub fn hold_structure(file: PathBuf, session: &mut PlaySession, gui: &mut Gui) {
    if is_allowed(session, gui) {
        let name = file.file_name().unwrap_or_default().display();
        gui.toasts.tell("edit", format!("Taking {name}, to paste where you aim"));
        session.edit(EditCommand::Load(file));
    }
}

/// If not, the player is told why.
fn is_allowed(session: &PlaySession, gui: &mut Gui) -> bool {
    if !session.game.is_creative() {
        gui.toasts.tell("edit", "Boxes and structures are for creative mode");
    }
    session.game.is_creative()
}
