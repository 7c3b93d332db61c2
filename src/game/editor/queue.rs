//! Carries out the editor's requests one after another, spreading the work over many frames.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use anyhow::{Result, anyhow};

use super::aim::Aim;
use super::clipboard::Clipboard;
use super::costly_blocks;
use super::history::EditHistory;
use super::job::{EditJob, Operation};
use crate::game::vox::{self, ImportedModel};
use crate::game::world::World;
use crate::voxels::block::Block;
use crate::voxels::math::{BlockBox, ChunkPos};
use crate::voxels::world::{BlockGrid, ColumnSource, Structure};

/// A command, together with the selection or the aim that it had when the player gave it.
pub enum Request {
    Fill {
        bounds: BlockBox,
        block: Block,
    },
    Copy(BlockBox),
    /// Loads a `.vox` file into the clipboard.
    Load(PathBuf),
    TurnClipboard,
    Paste(Aim),
    ClearClipboard,
    Undo,
    Redo,
}

/// A message for the player.
pub enum EditMessage {
    /// The result of a command, or the reason why the command did nothing.
    Done(String),
    Warning(anyhow::Error),
}

/// The world that is being edited, and the things that an edit needs besides.
pub struct EditedWorld<'a> {
    pub world: &'a mut World,
    /// The source of the columns that the world has not loaded.
    pub source: &'a dyn ColumnSource,
    /// This function is called for each chunk that has changed, with the chunk's old blocks.
    pub on_change: &'a mut dyn FnMut(&World, ChunkPos, &BlockGrid),
}

/// A request that has been started but is not finished.
enum Task {
    Job(Box<EditJob>),
    LoadModel(JoinHandle<Result<ImportedModel>>),
}

#[derive(Default)]
pub struct EditQueue {
    pub clipboard: Option<Clipboard>,
    /// This number changes whenever the clipboard does.
    pub clipboard_revision: u64,
    pub messages: Vec<EditMessage>,
    requests: VecDeque<Request>,
    current_task: Option<Task>,
    history: EditHistory,
}

impl EditQueue {
    pub fn push(&mut self, request: Request) {
        self.requests.push_back(request);
    }

    pub fn tell_player(&mut self, text: impl Into<String>) {
        self.messages.push(EditMessage::Done(text.into()));
    }

    /// Returns the fraction of the current request that is done, or `None` if the queue is idle.
    pub fn progress(&self) -> Option<f32> {
        match &self.current_task {
            Some(Task::Job(job)) => Some(job.progress()),
            Some(Task::LoadModel(_)) => Some(0.0),
            None if self.requests.is_empty() => None,
            None => Some(0.0),
        }
    }

    /// Works until it has processed `max_chunks` chunks, has nothing left to do, or would have to
    /// wait for a file to load.
    pub fn run(&mut self, edited: &mut EditedWorld, max_chunks: usize) {
        let mut chunks_left = max_chunks;
        loop {
            let result = match self.current_task.take() {
                None => {
                    let Some(request) = self.requests.pop_front() else { return };
                    self.start(request, edited.world)
                }
                Some(Task::Job(job)) if job.is_done() => {
                    self.finish_job(*job);
                    Ok(())
                }
                Some(Task::Job(job)) if chunks_left > 0 => {
                    chunks_left -= 1;
                    self.step_job(job, edited)
                }
                Some(Task::LoadModel(thread)) if thread.is_finished() => {
                    self.finish_loading(thread)
                }
                Some(unfinished) => {
                    self.current_task = Some(unfinished);
                    return;
                }
            };
            if let Err(error) = result {
                self.messages.push(EditMessage::Warning(error));
            }
        }
    }

    fn start(&mut self, request: Request, world: &World) -> Result<()> {
        match request {
            Request::Fill { bounds, block } => {
                let costly_count = costly_blocks::count_in_fill(bounds, block, world.blocks());
                costly_blocks::check_limit(costly_count)?;
                self.start_job(Operation::Fill { bounds, block })?;
            }
            Request::Copy(bounds) => {
                self.start_job(Operation::Copy(Structure { bounds, chunks: Default::default() }))?;
            }
            Request::Paste(aim) => match self.clipboard.clone() {
                Some(clipboard) => {
                    let bounds = aim.place_box(clipboard.size());
                    self.start_job(Operation::Paste { bounds, clipboard })?;
                }
                None => self.tell_player("Copy a box, or choose a structure, first"),
            },
            Request::Undo => match self.history.undo() {
                Some(edit) => self.start_job(Operation::Undo(edit))?,
                None => self.tell_player("There is nothing to undo"),
            },
            Request::Redo => match self.history.redo() {
                Some(edit) => self.start_job(Operation::Redo(edit))?,
                None => self.tell_player("There is nothing to redo"),
            },
            Request::Load(path) => {
                let blocks = Arc::clone(world.blocks());
                let thread = thread::Builder::new()
                    .name("structure".into())
                    .spawn(move || vox::import(&path, &blocks))?;
                self.current_task = Some(Task::LoadModel(thread));
            }
            Request::TurnClipboard => {
                if let Some(clipboard) = &mut self.clipboard {
                    clipboard.turn();
                    self.clipboard_revision += 1;
                }
            }
            Request::ClearClipboard => self.set_clipboard(None),
        }
        Ok(())
    }

    fn start_job(&mut self, operation: Operation) -> Result<()> {
        self.current_task = Some(Task::Job(Box::new(EditJob::new(operation)?)));
        Ok(())
    }

    /// Processes one chunk of `job`. A copy that meets too many costly blocks is abandoned, but a
    /// job that fails to read one chunk goes on.
    fn step_job(&mut self, mut job: Box<EditJob>, edited: &mut EditedWorld) -> Result<()> {
        let step_result = job.step(edited.world, edited.source);
        if let Err(error) = costly_blocks::check_limit(job.costly_blocks_copied) {
            self.cancel_pastes();
            return Err(error);
        }
        self.current_task = Some(Task::Job(job));
        if let Some(replaced) = step_result? {
            (edited.on_change)(edited.world, replaced.pos, &replaced.old);
        }
        Ok(())
    }

    fn finish_job(&mut self, job: EditJob) {
        match job.operation {
            Operation::Copy(structure) => {
                let [x, y, z] = structure.bounds.size();
                self.tell_player(format!("Copied {x} × {y} × {z}"));
                self.set_clipboard(Some(Clipboard::of_copy(structure)));
            }
            Operation::Fill { .. } | Operation::Paste { .. } => {
                if !job.edit.is_empty() {
                    self.history.record(job.edit);
                }
                self.report_changes("Done", job.blocks_changed);
            }
            Operation::Undo(_) => self.report_changes("Undone", job.blocks_changed),
            Operation::Redo(_) => self.report_changes("Redone", job.blocks_changed),
        }
    }

    fn report_changes(&mut self, outcome: &str, count: u64) {
        let noun = if count == 1 { "block" } else { "blocks" };
        self.tell_player(format!("{outcome}: {count} {noun} changed"));
    }

    fn finish_loading(&mut self, thread: JoinHandle<Result<ImportedModel>>) -> Result<()> {
        let result = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        if result.is_err() {
            self.cancel_pastes();
        }
        let model = result?;
        for warning in model.warnings {
            self.messages.push(EditMessage::Warning(anyhow!(warning)));
        }
        self.set_clipboard(Some(Clipboard::of_model(model.structure)));
        Ok(())
    }

    /// Drops the queued pastes and turns after the clipboard could not be filled. Otherwise they
    /// would act on the clipboard's old contents.
    fn cancel_pastes(&mut self) {
        self.requests
            .retain(|request| !matches!(request, Request::Paste(_) | Request::TurnClipboard));
    }

    fn set_clipboard(&mut self, clipboard: Option<Clipboard>) {
        self.clipboard = clipboard;
        self.clipboard_revision += 1;
    }
}
