//! The thread that writes a world while it is played.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};

use super::SavedState;
use super::chunks::pack;
use super::database::explain;
use super::format::Editor;
use crate::voxels::math::ChunkPos;
use crate::voxels::world::Grid;

const RETRY_AFTER: Duration = Duration::from_secs(1);

/// The game at one moment.
pub struct Snapshot {
    /// The chunks edited since the last snapshot.
    pub chunks: Vec<(ChunkPos, Arc<Grid>)>,
    pub state: SavedState,
    /// A PNG; `None` keeps the one that the world has.
    pub thumbnail: Option<Vec<u8>>,
}

enum Request {
    Save(Snapshot),
    /// Answered, by hanging up, once everything before it has been tried.
    Flush(Sender<()>),
    Stop,
}

type Problem = Arc<Mutex<Option<String>>>;

pub struct Writer {
    requests: Sender<Request>,
    problem: Problem,
    thread: Option<JoinHandle<()>>,
}

impl Writer {
    pub fn start(editor: Editor, path: PathBuf) -> Result<Self> {
        let (requests, inbox) = crossbeam_channel::unbounded();
        let problem = Problem::default();
        let desk =
            WriterThread { editor, path, backlog: Backlog::default(), problem: problem.clone() };
        let thread = thread::Builder::new().name("save".into()).spawn(move || desk.run(&inbox))?;
        Ok(Self { requests, problem, thread: Some(thread) })
    }

    pub fn submit(&self, snapshot: Snapshot) {
        self.send(Request::Save(snapshot));
    }

    pub fn problem(&self) -> Option<String> {
        if self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            return Some("cannot save: the thread that writes has stopped".into());
        }
        self.problem.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn flush(&self) -> Result<()> {
        let (done, waiting) = crossbeam_channel::bounded(0);
        self.send(Request::Flush(done));
        waiting.recv().ok();
        self.problem().map_or(Ok(()), |problem| Err(anyhow!(problem)))
    }

    fn send(&self, request: Request) {
        // This fails only if the thread has stopped, which `problem` reports.
        self.requests.send(request).ok();
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        if let Err(error) = self.flush() {
            log::error!("{error}; the latest changes are lost");
        }
        self.send(Request::Stop);
        self.thread.take().map(JoinHandle::join);
    }
}

/// Every snapshot not yet on disk, merged into one.
#[derive(Default)]
struct Backlog {
    chunks: BTreeMap<ChunkPos, Arc<Grid>>,
    /// `None` when there is nothing to write.
    state: Option<SavedState>,
    thumbnail: Option<Vec<u8>>,
}

/// What the thread owns.
struct WriterThread {
    editor: Editor,
    path: PathBuf,
    backlog: Backlog,
    problem: Problem,
}

impl WriterThread {
    fn run(mut self, inbox: &Receiver<Request>) {
        loop {
            let first = match inbox.recv_timeout(RETRY_AFTER) {
                Err(RecvTimeoutError::Disconnected) => return,
                received => received.ok(),
            };
            let mut flushes = Vec::new();
            for request in first.into_iter().chain(inbox.try_iter().take(inbox.len())) {
                match request {
                    Request::Save(Snapshot { chunks, state, thumbnail }) => {
                        self.backlog.chunks.extend(chunks);
                        self.backlog.state = Some(state);
                        self.backlog.thumbnail = thumbnail.or(self.backlog.thumbnail.take());
                    }
                    Request::Flush(done) => flushes.push(done),
                    Request::Stop => return,
                }
            }
            let written = self.write_backlog().map_err(explain);
            let problem = written.with_context(|| format!("cannot save {}", self.path.display()));
            *self.problem.lock().unwrap_or_else(PoisonError::into_inner) =
                problem.err().map(|error| format!("{error:#}"));
            drop(flushes);
        }
    }

    /// Chunks and state go in one transaction, so the world and the inventory are always in step.
    fn write_backlog(&mut self) -> Result<()> {
        let Backlog { chunks, state: Some(state), thumbnail } = &self.backlog else {
            return Ok(());
        };
        let packed = chunks.iter().map(|(&pos, grid)| Ok((pos, pack(grid)?)));
        let packed = packed.collect::<Result<Vec<_>>>()?;
        self.editor.change(|changes| {
            packed.iter().try_for_each(|(pos, bytes)| changes.set_chunk(*pos, bytes))?;
            thumbnail.iter().try_for_each(|png| changes.set_thumbnail(png))?;
            changes.set_state(state)
        })?;
        self.backlog = Backlog::default();
        Ok(())
    }
}
