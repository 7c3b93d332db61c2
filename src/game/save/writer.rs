//! The thread that writes a world while it is played.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::chunks::pack;
use super::database::reword_error;
use super::format::Editor;
use crate::game::record::{SavedColumns, SavedState};
use crate::voxels::math::ChunkPos;
use crate::voxels::world::BlockGrid;

const RETRY_AFTER: Duration = Duration::from_secs(1);
const STOPPED: &str = "cannot save: the thread that writes has stopped";

/// The game at one moment.
pub struct Snapshot {
    /// The chunks that have been edited since the last snapshot.
    pub chunks: Vec<(ChunkPos, Arc<BlockGrid>)>,
    /// The columns whose records have changed since the last snapshot.
    pub columns: SavedColumns,
    pub state: SavedState,
    /// The bytes of a PNG picture. `None` keeps the world's present thumbnail.
    pub thumbnail: Option<Vec<u8>>,
}

enum WriterRequest {
    Save(Box<Snapshot>),
    /// The thread answers once it has tried every earlier request. It sends the error message if
    /// writing failed.
    Flush(Sender<Option<String>>),
    Stop,
}

/// The error message of the latest write, if that failed.
type SharedProblem = Arc<Mutex<Option<String>>>;

pub struct Writer {
    requests: Sender<WriterRequest>,
    problem: SharedProblem,
    thread: Option<JoinHandle<()>>,
}

impl Writer {
    pub fn start(editor: Editor, path: PathBuf) -> Result<Self> {
        let (requests, inbox) = crossbeam_channel::unbounded();
        let problem = SharedProblem::default();
        let writer =
            WriterThread { editor, path, backlog: Backlog::default(), problem: problem.clone() };
        let thread =
            thread::Builder::new().name("save".into()).spawn(move || writer.run(&inbox))?;
        Ok(Self { requests, problem, thread: Some(thread) })
    }

    pub fn submit(&self, snapshot: Snapshot) {
        self.send(WriterRequest::Save(snapshot.into()));
    }

    pub fn problem(&self) -> Option<String> {
        if self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            return Some(STOPPED.into());
        }
        self.problem.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn flush(&self) -> Result<()> {
        let (done, waiting) = crossbeam_channel::bounded(1);
        self.send(WriterRequest::Flush(done));
        match waiting.recv() {
            Ok(None) => Ok(()),
            Ok(Some(problem)) => Err(anyhow!(problem)),
            // A thread that is panicking drops its channels well before it counts as finished.
            Err(_) => Err(anyhow!(STOPPED)),
        }
    }

    fn send(&self, request: WriterRequest) {
        // This fails only if the thread has stopped, which `problem` reports.
        self.requests.send(request).ok();
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if let Err(error) = self.flush() {
            log::error!("{error}; the latest changes are lost");
        }
        self.send(WriterRequest::Stop);
        if let Some(thread) = self.thread.take() {
            thread.join().ok();
        }
    }
}

/// Every snapshot that is not yet on disk, merged into one.
#[derive(Default)]
struct Backlog {
    chunks: BTreeMap<ChunkPos, Arc<BlockGrid>>,
    columns: SavedColumns,
    /// The state is `None` when there is nothing to write.
    state: Option<SavedState>,
    thumbnail: Option<Vec<u8>>,
}

impl Backlog {
    fn merge(&mut self, snapshot: Snapshot) {
        self.chunks.extend(snapshot.chunks);
        self.columns.extend(snapshot.columns);
        self.state = Some(snapshot.state);
        if snapshot.thumbnail.is_some() {
            self.thumbnail = snapshot.thumbnail;
        }
    }
}

/// The state that the writing thread owns.
struct WriterThread {
    editor: Editor,
    path: PathBuf,
    backlog: Backlog,
    problem: SharedProblem,
}

impl WriterThread {
    fn run(mut self, inbox: &Receiver<WriterRequest>) {
        loop {
            let first = match inbox.recv_timeout(RETRY_AFTER) {
                Ok(request) => Some(request),
                // After a timeout, any backlog from a failed write is tried again.
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => return,
            };
            // Only requests that are already waiting are taken, so that a steady stream of them
            // cannot put off the write.
            let waiting = inbox.try_iter().take(inbox.len());
            let mut flushes = Vec::new();
            for request in first.into_iter().chain(waiting) {
                match request {
                    WriterRequest::Save(snapshot) => self.backlog.merge(*snapshot),
                    WriterRequest::Flush(done) => flushes.push(done),
                    WriterRequest::Stop => return,
                }
            }
            let written = self.write_backlog().map_err(reword_error);
            let problem = written.with_context(|| format!("cannot save {}", self.path.display()));
            let problem = problem.err().map(|error| format!("{error:#}"));
            self.problem.lock().unwrap_or_else(PoisonError::into_inner).clone_from(&problem);
            for done in flushes {
                done.send(problem.clone()).ok();
            }
        }
    }

    /// Writes everything in one transaction, so that the world and the inventory are always in
    /// step.
    fn write_backlog(&mut self) -> Result<()> {
        // Every snapshot has a state, so a backlog without one is empty.
        let Backlog { chunks, columns, state: Some(state), thumbnail } = &self.backlog else {
            return Ok(());
        };
        // Chunks are compressed before the transaction begins, to keep it short.
        let mut packed = Vec::new();
        for (&pos, grid) in chunks {
            packed.push((pos, pack(grid)?));
        }
        self.editor.change(|changes| {
            for (pos, bytes) in &packed {
                changes.set_chunk(*pos, bytes)?;
            }
            for (&pos, column) in columns {
                changes.set_column(pos, column)?;
            }
            if let Some(png) = thumbnail {
                changes.set_thumbnail(png)?;
            }
            changes.set_state(state)
        })?;
        self.backlog = Backlog::default();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flush_fails_if_the_thread_hangs_up_while_it_still_runs() {
        let (requests, inbox) = crossbeam_channel::unbounded();
        let drop_each_flush = move || while let Ok(WriterRequest::Flush(_)) = inbox.recv() {};
        let thread = Some(thread::spawn(drop_each_flush));
        let writer = Writer { requests, problem: SharedProblem::default(), thread };
        assert_eq!(writer.flush().unwrap_err().to_string(), STOPPED);
    }
}
