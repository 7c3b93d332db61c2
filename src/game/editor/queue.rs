//! Carries out orders one after another, a share of one in each frame.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use anyhow::{Result, anyhow};

use super::aim::Aim;
use super::clipboard::Clipboard;
use super::history::EditHistory;
use super::intricacy::{check_intricacy, intricate_in_fill};
use super::job::{EditJob, Work};
use crate::game::vox::{self, ImportedModel};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, ChunkPos};
use crate::voxels::world::{BlockGrid, ColumnSource, Structure};

pub enum Order {
    Fill(BlockBox, Block),
    Copy(BlockBox),
    /// Takes a `.vox` file as the clipboard.
    Load(PathBuf),
    Turn,
    Paste(Aim),
    Forget,
    Undo,
    Redo,
}

/// What to tell the player.
pub enum EditNews {
    Done(String),
    Warning(anyhow::Error),
}

pub struct EditedWorld<'a> {
    pub world: &'a mut World,
    /// For columns that it has not loaded.
    pub source: &'a dyn ColumnSource,
    /// Is given each chunk that has changed, and what that held before.
    pub on_change: &'a mut dyn FnMut(&World, ChunkPos, &BlockGrid),
}

enum Underway {
    Job(Box<EditJob>),
    Loading(JoinHandle<Result<ImportedModel>>),
}

#[derive(Default)]
pub struct EditQueue {
    pub clipboard: Option<Clipboard>,
    /// Changes whenever the clipboard does.
    pub revision: u64,
    pub news: Vec<EditNews>,
    orders: VecDeque<Order>,
    underway: Option<Underway>,
    history: EditHistory,
}

impl EditQueue {
    pub fn push(&mut self, order: Order) {
        self.orders.push_back(order);
    }

    /// Of what is underway, from 0 to 1.
    pub fn progress(&self) -> Option<f32> {
        match &self.underway {
            Some(Underway::Job(job)) => Some(job.progress()),
            Some(Underway::Loading(_)) => Some(0.0),
            None => self.orders.front().map(|_| 0.0),
        }
    }

    /// Goes on until it has done `chunks` chunks, or all that it can without waiting.
    pub fn work(&mut self, edited: &mut EditedWorld, mut chunks: usize) {
        loop {
            let result = match self.underway.take() {
                None => match self.orders.pop_front() {
                    Some(order) => self.begin(order, edited.world),
                    None => return,
                },
                Some(Underway::Job(job)) if job.is_done() => {
                    self.finish(*job);
                    continue;
                }
                Some(Underway::Job(job)) if chunks > 0 => {
                    chunks -= 1;
                    self.step(job, edited)
                }
                Some(Underway::Loading(thread)) if thread.is_finished() => self.take_model(thread),
                unfinished => {
                    self.underway = unfinished;
                    return;
                }
            };
            self.news.extend(result.err().map(EditNews::Warning));
        }
    }

    fn begin(&mut self, order: Order, world: &World) -> Result<()> {
        let work = match order {
            Order::Fill(bounds, block) => {
                check_intricacy(intricate_in_fill(bounds, block, world.blocks()))?;
                Ok(Work::Fill(bounds, block))
            }
            Order::Copy(bounds) => Ok(Work::Copy(Structure { bounds, chunks: Default::default() })),
            Order::Paste(aim) => {
                let clipboard =
                    self.clipboard.clone().ok_or("Copy a box, or choose a structure, first");
                clipboard.map(|it| Work::Paste(aim.room_for(it.size()), it))
            }
            Order::Undo => self.history.undo().map(Work::Undo).ok_or("There is nothing to undo"),
            Order::Redo => self.history.redo().map(Work::Redo).ok_or("There is nothing to redo"),
            Order::Load(path) => {
                let blocks = Arc::clone(world.blocks());
                let thread = thread::Builder::new()
                    .name("structure".into())
                    .spawn(move || vox::import(&path, &blocks))?;
                self.underway = Some(Underway::Loading(thread));
                return Ok(());
            }
            Order::Turn | Order::Forget => {
                let mut kept = self.clipboard.take().filter(|_| matches!(order, Order::Turn));
                if let Some(clipboard) = &mut kept {
                    clipboard.turn();
                }
                self.hold(kept);
                return Ok(());
            }
        };
        match work {
            Ok(work) => self.underway = Some(Underway::Job(EditJob::new(work)?.into())),
            Err(why_not) => self.news.push(EditNews::Done(why_not.to_owned())),
        }
        Ok(())
    }

    fn step(&mut self, mut job: Box<EditJob>, edited: &mut EditedWorld) -> Result<()> {
        let changed = job.step(edited.world, edited.source);
        check_intricacy(job.intricate).inspect_err(|_| self.forget_pastes())?;
        self.underway = Some(Underway::Job(job));
        if let Some((pos, old)) = changed? {
            (edited.on_change)(edited.world, pos, &old);
        }
        Ok(())
    }

    fn finish(&mut self, EditJob { work, edit, blocks_changed, .. }: EditJob) {
        let verb = match work {
            Work::Copy(structure) => {
                let [x, y, z] = structure.bounds.size();
                self.news.push(EditNews::Done(format!("Copied {x} × {y} × {z}")));
                return self.hold(Some(Clipboard::of_copy(structure)));
            }
            Work::Undo(_) => "Undone",
            Work::Redo(_) => "Redone",
            Work::Fill(..) | Work::Paste(..) => {
                if !edit.is_empty() {
                    self.history.record(edit);
                }
                "Done"
            }
        };
        let blocks = if blocks_changed == 1 { "block" } else { "blocks" };
        self.news.push(EditNews::Done(format!("{verb}: {blocks_changed} {blocks} changed")));
    }

    /// When the clipboard could not be filled, so that they do not put down something else instead.
    fn forget_pastes(&mut self) {
        self.orders.retain(|it| !matches!(it, Order::Paste(_) | Order::Turn));
    }

    fn take_model(&mut self, thread: JoinHandle<Result<ImportedModel>>) -> Result<()> {
        let model = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        let model = model.inspect_err(|_| self.forget_pastes())?;
        self.news.extend(model.warnings.into_iter().map(|text| EditNews::Warning(anyhow!(text))));
        self.hold(Some(Clipboard::of_model(model.structure)));
        Ok(())
    }

    fn hold(&mut self, clipboard: Option<Clipboard>) {
        self.clipboard = clipboard;
        self.revision += 1;
    }
}
