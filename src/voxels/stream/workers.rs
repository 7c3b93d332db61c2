//! The threads that generate, light and mesh.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Receiver, Sender, unbounded};
use tracing::trace_span;

use super::{ColumnBuilder, MeshedChunk};
use crate::voxels::block::Blocks;
use crate::voxels::math::ColumnPos;
use crate::voxels::world::{ColumnBlocks, ColumnLight, ColumnSource, Neighbourhood};

/// Tells a job from earlier ones for the same column. Dropping it cancels the job.
pub(super) struct Ticket(Arc<()>);

impl Ticket {
    pub fn is_for<T>(&self, job: &Job<T>) -> bool {
        Arc::as_ptr(&self.0) == job.ticket.as_ptr()
    }
}

pub(super) enum Task {
    Load,
    Build { around: Box<Neighbourhood>, wants_light: bool, wants_meshes: bool, is_baked: bool },
}

pub(super) enum Outcome {
    Loaded(ColumnBlocks),
    Built { light: Option<ColumnLight>, meshes: Option<Vec<MeshedChunk>> },
    Cancelled,
}

pub(super) struct Job<T> {
    pub pos: ColumnPos,
    ticket: Weak<()>,
    pub work: T,
}

/// Dropping it lets each thread end after its current job.
pub(super) struct Workers {
    tasks: Sender<Job<Task>>,
    outcomes: Receiver<Job<Result<Outcome>>>,
    in_flight: usize,
    capacity: usize,
}

impl Workers {
    /// Enough to keep a thread busy through a slow frame, and few enough to follow a moving eye.
    const JOBS_PER_THREAD: usize = 64;

    pub fn start(
        source: &Arc<dyn ColumnSource>,
        blocks: &Arc<Blocks>,
        threads: usize,
    ) -> Result<Self> {
        let (tasks, task_queue) = unbounded::<Job<Task>>();
        let (finished, outcomes) = unbounded();
        for _ in 0..threads {
            let (source, blocks) = (source.clone(), blocks.clone());
            let (task_queue, finished) = (task_queue.clone(), finished.clone());
            let serve = move || {
                defer_to_the_frame();
                let mut builder = ColumnBuilder::new(blocks);
                for Job { pos, ticket, work } in task_queue {
                    // A job that never answered would leave the streamer waiting for ever.
                    let is_wanted = || ticket.strong_count() > 0;
                    let work = catch_unwind(AssertUnwindSafe(|| {
                        run(pos, work, &*source, &mut builder, is_wanted)
                    }))
                    .unwrap_or_else(|_| Err(anyhow!("a worker thread panicked on column {pos:?}")));
                    if finished.send(Job { pos, ticket, work }).is_err() {
                        break;
                    }
                }
            };
            thread::Builder::new()
                .name("stream".into())
                .spawn(serve)
                .context("cannot start a thread")?;
        }
        Ok(Self { tasks, outcomes, in_flight: 0, capacity: threads * Self::JOBS_PER_THREAD })
    }

    pub fn has_room(&self) -> bool {
        self.in_flight < self.capacity
    }

    pub fn submit(&mut self, pos: ColumnPos, work: Task) -> Ticket {
        let ticket = Arc::default();
        let sent = self.tasks.send(Job { pos, ticket: Arc::downgrade(&ticket), work });
        self.in_flight += usize::from(sent.is_ok());
        Ticket(ticket)
    }

    pub fn poll(&mut self) -> Option<Job<Result<Outcome>>> {
        self.outcomes.try_recv().ok().inspect(|_| self.in_flight -= 1)
    }

    /// Blocks until [`Self::poll`] has something to give, if any job is under way.
    pub fn wait(&self) {
        // Being woken for every job of a long queue would cost the workers a few percent.
        if self.in_flight > self.capacity / 2 && self.outcomes.is_empty() {
            thread::sleep(Duration::from_millis(2));
        }
        if self.in_flight > 0 {
            let mut select = crossbeam_channel::Select::new();
            select.recv(&self.outcomes);
            select.ready();
        }
    }
}

/// Linux lets a thread that wakes take the waker's core, which would put a whole job into the frame
/// that submitted it. A batch thread waits its turn, and still gets its full share.
fn defer_to_the_frame() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::{NormalThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy};
        let policy = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
        // Out of 99; this is a niceness of 1.
        let usual = 45u8.try_into().map_or(ThreadPriority::Min, ThreadPriority::Crossplatform);
        let thread = thread_priority::thread_native_id();
        if let Err(error) = thread_priority::set_thread_priority_and_policy(thread, usual, policy) {
            log::debug!("a worker keeps its scheduling policy: {error}");
        }
    }
}

fn run(
    pos: ColumnPos,
    task: Task,
    source: &dyn ColumnSource,
    builder: &mut ColumnBuilder,
    is_wanted: impl Fn() -> bool,
) -> Result<Outcome> {
    if !is_wanted() {
        return Ok(Outcome::Cancelled);
    }
    let Task::Build { around, wants_light, wants_meshes, is_baked } = task else {
        return trace_span!("load column").in_scope(|| source.column(pos)).map(Outcome::Loaded);
    };
    let light = trace_span!("light column").in_scope(|| {
        builder.work_out_light(&around);
        wants_light.then(|| builder.fresh_light())
    });
    let meshes = wants_meshes.then(|| {
        let _span = trace_span!("mesh column").entered();
        builder.set_baked(is_baked);
        // Baking is slow enough to be worth giving up half way. Nothing reads a cancelled result.
        builder.fresh_meshes(pos, &around).take_while(|_| is_wanted()).collect()
    });
    Ok(Outcome::Built { light, meshes })
}
