//! Passes commands to the box tools, which select, fill, copy and paste blocks in creative mode.

use std::path::{Path, PathBuf};

use super::App;
use crate::game::editor::EditCommand;
use crate::game::settings::Folders;
use crate::game::ui::Screen;
use crate::game::vox::is_vox;

// In this file, "edit" is the topic of each notice. A notice replaces any older one on its topic.
impl App {
    pub(super) fn edit(&mut self, command: EditCommand) {
        if self.check_creative_mode() {
            self.session.edit(command);
        }
    }

    pub(super) fn fill_box_with_held_block(&mut self) {
        if !self.check_creative_mode() {
            return;
        }
        match self.session.held_block() {
            Some(block) => self.session.edit(EditCommand::Fill(block)),
            None => self.gui.toasts.show("edit", "Take a block in hand to fill the box with"),
        }
    }

    /// Opens the screen that lists the player's structures.
    pub(super) fn list_structures(&mut self) {
        if !self.check_creative_mode() {
            return;
        }
        match Folders::find() {
            Ok(folders) => {
                let files = vox_files_in(&folders.structures);
                self.gui.menus.open(Screen::Structures { folder: folders.structures, files });
            }
            Err(error) => self.gui.toasts.warn(&error),
        }
    }

    /// Loads a `.vox` file into the clipboard, ready to paste.
    pub(super) fn load_structure(&mut self, file: PathBuf) {
        if self.check_creative_mode() {
            let name = file.file_name().unwrap_or_default().display();
            self.gui.toasts.show("edit", format!("Taking {name}, to paste where you aim"));
            self.session.edit(EditCommand::Load(file));
        }
    }

    /// Returns whether the game is in creative mode. If not, it tells the player that it must be.
    fn check_creative_mode(&mut self) -> bool {
        let is_creative = self.session.game.is_creative();
        if !is_creative {
            self.gui.toasts.show("edit", "Boxes and structures are for creative mode");
        }
        is_creative
    }
}

/// Lists the `.vox` files in `folder`, in alphabetical order. The folder need not exist.
fn vox_files_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let mut files: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|path| is_vox(path));
    files.sort_by_cached_key(|path| path.as_os_str().to_ascii_lowercase());
    files
}
