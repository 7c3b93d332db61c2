//! The selection, and the effect of each of the editor's commands.

use std::path::PathBuf;

use super::aim::{Aim, Gaze};
use super::clipboard::Clipboard;
use super::queue::{EditMessage, EditQueue, EditedWorld, Request};
use super::wireframe::{Line, top_wireframe};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, BlockPos, WORLD_HEIGHT};

/// Chunks are edited at a fixed rate, so that editing takes about the same fraction of a slow frame
/// as of a fast frame.
const CHUNKS_PER_SECOND: f64 = 60.0;
const MAX_CHUNKS_PER_FRAME: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub enum EditCommand {
    /// Starts a box where the player aims, or ends the box there.
    MarkCorner,
    /// Moves the top of the box up by this many blocks, or down if the number is negative.
    Raise(i32),
    Fill(Block),
    Copy,
    /// Loads a `.vox` file into the clipboard.
    Load(PathBuf),
    /// Turns the clipboard's contents by a quarter turn.
    Turn,
    Paste,
    /// Clears the selection and the clipboard.
    Deselect,
    Undo,
    Redo,
}

#[derive(Clone, Copy, Default)]
enum Selection {
    #[default]
    None,
    /// One corner is marked, and the opposite corner follows the player's aim.
    OneCorner(BlockPos),
    Complete(BlockBox),
}

/// The state of the editor: its selection, its clipboard, and the edits that are under way.
#[derive(Default)]
pub struct BoxTools {
    selection: Selection,
    queue: EditQueue,
    /// The fraction of a chunk that is left over from the budgets of earlier frames.
    unspent_budget: f64,
    /// The wireframe of the clipboard, which is cached because it is drawn in every frame.
    wireframe: Vec<Line>,
    /// The revision of the clipboard for which the wireframe was built.
    wireframe_revision: u64,
}

impl BoxTools {
    /// Handles a command. The selection changes at once, but the world and the clipboard change
    /// only in later calls to [`Self::advance`].
    pub fn handle(&mut self, command: EditCommand, gaze: Gaze, world: &World) {
        match command {
            EditCommand::MarkCorner => {
                let corner = Aim::of(gaze, world).corner();
                self.selection = match self.selection {
                    Selection::OneCorner(first) => {
                        Selection::Complete(BlockBox::between(first, corner))
                    }
                    Selection::None | Selection::Complete(_) => Selection::OneCorner(corner),
                };
            }
            EditCommand::Raise(blocks) => {
                if let Some(mut bounds) = self.complete_selection(gaze, world) {
                    bounds.max.y = (bounds.max.y + blocks).clamp(bounds.min.y, WORLD_HEIGHT - 1);
                    self.selection = Selection::Complete(bounds);
                }
            }
            EditCommand::Fill(block) => {
                if let Some(bounds) = self.complete_selection(gaze, world) {
                    self.queue.push(Request::Fill { bounds, block });
                }
            }
            EditCommand::Copy => {
                if let Some(bounds) = self.complete_selection(gaze, world) {
                    self.queue.push(Request::Copy(bounds));
                }
            }
            EditCommand::Load(path) => self.queue.push(Request::Load(path)),
            EditCommand::Turn => self.queue.push(Request::TurnClipboard),
            EditCommand::Paste => self.queue.push(Request::Paste(Aim::of(gaze, world))),
            EditCommand::Deselect => {
                self.selection = Selection::None;
                self.queue.push(Request::ClearClipboard);
            }
            EditCommand::Undo => self.queue.push(Request::Undo),
            EditCommand::Redo => self.queue.push(Request::Redo),
        }
    }

    /// Returns the selected box, and fixes its second corner if that was still following the aim.
    /// If nothing is selected, tells the player so.
    fn complete_selection(&mut self, gaze: Gaze, world: &World) -> Option<BlockBox> {
        let selected = self.selected(gaze, world);
        match selected {
            Some(bounds) => self.selection = Selection::Complete(bounds),
            None => self.queue.tell_player("Mark the corners of a box first"),
        }
        selected
    }

    /// Does as much of the queued work as a frame of `seconds` has time for. It never waits.
    pub fn advance(&mut self, edited: &mut EditedWorld, seconds: f64) {
        let budget = (self.unspent_budget + seconds * CHUNKS_PER_SECOND).min(MAX_CHUNKS_PER_FRAME);
        self.unspent_budget = budget.fract();
        self.queue.run(edited, budget as usize);
        if self.wireframe_revision != self.queue.clipboard_revision {
            self.wireframe_revision = self.queue.clipboard_revision;
            self.wireframe = self.queue.clipboard.as_ref().map(top_wireframe).unwrap_or_default();
        }
    }

    /// Completes every queued edit, so that no edit is saved half done.
    pub fn finish(&mut self, edited: &mut EditedWorld) {
        while self.progress().is_some() {
            self.queue.run(edited, usize::MAX);
            // The queue may be waiting for another thread to load a file.
            std::thread::yield_now();
        }
    }

    /// Returns the fraction of the current edit that is done, or `None` if no edit is under way.
    pub fn progress(&self) -> Option<f32> {
        self.queue.progress()
    }

    /// Returns the messages for the player that have arisen since the last call.
    pub fn take_messages(&mut self) -> Vec<EditMessage> {
        std::mem::take(&mut self.queue.messages)
    }

    /// Returns the selected box. While only one corner is marked, the other is where `gaze` points.
    pub fn selected(&self, gaze: Gaze, world: &World) -> Option<BlockBox> {
        match self.selection {
            Selection::None => None,
            Selection::OneCorner(first) => {
                Some(BlockBox::between(first, Aim::of(gaze, world).corner()))
            }
            Selection::Complete(bounds) => Some(bounds),
        }
    }

    /// Returns whether only one corner of the selection is marked.
    pub fn is_marking(&self) -> bool {
        matches!(self.selection, Selection::OneCorner(_))
    }

    pub fn clipboard_size(&self) -> Option<[i32; 3]> {
        self.queue.clipboard.as_ref().map(Clipboard::size)
    }

    /// Returns the box that a paste would fill, or `None` if the clipboard is empty.
    pub fn paste_bounds(&self, gaze: Gaze, world: &World) -> Option<BlockBox> {
        let size = self.clipboard_size()?;
        Some(Aim::of(gaze, world).place_box(size))
    }

    /// Returns the lines that trace the top of the clipboard's contents, relative to their lowest
    /// corner.
    pub fn clipboard_wireframe(&self) -> &[Line] {
        &self.wireframe
    }
}
