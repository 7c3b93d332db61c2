//! The selection, and what each command does with it.

use std::path::PathBuf;

use nalgebra_glm::DVec3;

use super::aim::{Aim, Gaze};
use super::guides::{self, SELECTED, TO_PASTE};
use super::queue::{EditNews, EditQueue, EditedWorld, Order};
use crate::game::world::World;
use crate::renderer::scene::Guide;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, BlockPos, WORLD_HEIGHT};

/// As a rate, so that an edit takes about the same share of a slow frame as of a quick one.
const CHUNKS_PER_SECOND: f64 = 60.0;
const MAX_CHUNKS_PER_FRAME: f64 = 6.0;

#[derive(Clone, Debug, PartialEq)]
pub enum EditCommand {
    /// Starts a box where the player aims, or ends it there.
    MarkCorner,
    /// Moves the top of the box.
    Raise(i32),
    Fill(Block),
    Copy,
    Load(PathBuf),
    Turn,
    Paste,
    /// Lets go of the box and the clipboard.
    Deselect,
    Undo,
    Redo,
}

#[derive(Clone, Copy, Default)]
enum Selection {
    #[default]
    None,
    /// Its other corner follows the aim.
    From(BlockPos),
    Whole(BlockBox),
}

#[derive(Default)]
pub struct BoxTools {
    selection: Selection,
    queue: EditQueue,
    /// The part of a chunk that earlier frames have earned.
    credit: f64,
    /// Over the clipboard as it was at that revision.
    net: (u64, Vec<[DVec3; 2]>),
}

impl BoxTools {
    /// Changes to the world follow in [`Self::work`].
    pub fn obey(&mut self, command: EditCommand, gaze: Gaze, world: &World) {
        let (aim, selected) = (Aim::of(gaze, world), self.selected(gaze, world));
        let order = match (command, selected) {
            (EditCommand::MarkCorner, _) => {
                self.selection = match (self.selection, selected) {
                    (Selection::From(_), Some(bounds)) => Selection::Whole(bounds),
                    _ => Selection::From(aim.corner()),
                };
                return;
            }
            (EditCommand::Raise(blocks), Some(mut bounds)) => {
                bounds.max.y = (bounds.max.y + blocks).clamp(bounds.min.y, WORLD_HEIGHT - 1);
                self.selection = Selection::Whole(bounds);
                return;
            }
            (EditCommand::Fill(block), Some(bounds)) => Order::Fill(bounds, block),
            (EditCommand::Copy, Some(bounds)) => Order::Copy(bounds),
            (EditCommand::Raise(_) | EditCommand::Fill(_) | EditCommand::Copy, None) => {
                return self
                    .queue
                    .news
                    .push(EditNews::Done("Mark the corners of a box first".into()));
            }
            (EditCommand::Load(path), _) => Order::Load(path),
            (EditCommand::Turn, _) => Order::Turn,
            (EditCommand::Paste, _) => Order::Paste(aim),
            (EditCommand::Deselect, _) => {
                self.selection = Selection::None;
                Order::Forget
            }
            (EditCommand::Undo, _) => Order::Undo,
            (EditCommand::Redo, _) => Order::Redo,
        };
        if let Order::Fill(bounds, _) | Order::Copy(bounds) = order {
            self.selection = Selection::Whole(bounds);
        }
        self.queue.push(order);
    }

    /// The share of the edits underway that a frame of `seconds` has room for. It never waits.
    pub fn work(&mut self, edited: &mut EditedWorld, seconds: f64) {
        let chunks = (self.credit + seconds * CHUNKS_PER_SECOND).min(MAX_CHUNKS_PER_FRAME);
        self.credit = chunks.fract();
        self.queue.work(edited, chunks as usize);
        if self.net.0 != self.queue.revision {
            self.net = (
                self.queue.revision,
                self.queue.clipboard.iter().flat_map(guides::net_over).collect(),
            );
        }
    }

    /// Makes every edit that has been asked for, so that none is saved half done.
    pub fn finish(&mut self, edited: &mut EditedWorld) {
        while self.progress().is_some() {
            self.queue.work(edited, usize::MAX);
            std::thread::yield_now();
        }
    }

    /// Of the edit that is underway, from 0 to 1.
    pub fn progress(&self) -> Option<f32> {
        self.queue.progress()
    }

    pub fn take_news(&mut self) -> Vec<EditNews> {
        std::mem::take(&mut self.queue.news)
    }

    pub fn selected(&self, gaze: Gaze, world: &World) -> Option<BlockBox> {
        match self.selection {
            Selection::None => None,
            Selection::From(corner) => {
                Some(BlockBox::between(corner, Aim::of(gaze, world).corner()))
            }
            Selection::Whole(bounds) => Some(bounds),
        }
    }

    pub fn is_marking(&self) -> bool {
        matches!(self.selection, Selection::From(_))
    }

    pub fn clipboard_size(&self) -> Option<[i32; 3]> {
        self.queue.clipboard.as_ref().map(|clipboard| clipboard.size())
    }

    pub fn guides(&self, gaze: Gaze, world: &World) -> Vec<Guide> {
        let selected = self.selected(gaze, world).into_iter();
        let mut lines =
            Vec::from_iter(selected.flat_map(|bounds| guides::outline(bounds, SELECTED)));
        if let Some(size) = self.clipboard_size().filter(|_| !self.is_marking()) {
            let room = Aim::of(gaze, world).room_for(size);
            let place = |ends: &[DVec3; 2]| Guide {
                ends: ends.map(|end| end + room.min.corner()),
                color: TO_PASTE,
            };
            lines.extend(guides::outline(room, TO_PASTE).chain(self.net.1.iter().map(place)));
        }
        lines
    }
}
