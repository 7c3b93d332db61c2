//! A pool of threads, with jobs that can be cancelled.

use std::fmt::Debug;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Receiver, Sender, unbounded};

/// Tells a job from earlier ones for the same place. Dropping it cancels the job.
pub struct Ticket(Arc<()>);

impl Ticket {
    pub fn is_for<P, T>(&self, job: &Job<P, T>) -> bool {
        Arc::as_ptr(&self.0) == job.ticket.as_ptr()
    }
}

pub struct Job<P, T> {
    pub pos: P,
    ticket: Weak<()>,
    pub work: T,
}

/// Tells a running job whether its ticket is still held.
pub type IsWanted<'a> = &'a dyn Fn() -> bool;

/// Turns tasks `T` for places `P` into outcomes `O`. Dropping it lets each thread end after its
/// current job.
pub struct Workers<P, T, O> {
    tasks: Sender<Job<P, T>>,
    outcomes: Receiver<Job<P, Result<O>>>,
    in_flight: usize,
    capacity: usize,
}

/// All cores but the frame's own.
pub fn usual_threads() -> usize {
    (thread::available_parallelism().map_or(2, NonZero::get) - 1).clamp(2, 8)
}

impl<P: Copy + Debug + Send + 'static, T: Send + 'static, O: Send + 'static> Workers<P, T, O> {
    /// Enough to keep a thread busy through a slow frame, and few enough to follow a moving eye.
    const JOBS_PER_THREAD: usize = 64;

    /// Each thread calls `new_worker` once, and gives its jobs to the result.
    pub fn start<W: FnMut(P, T, IsWanted) -> Result<O>>(
        name: &str,
        threads: usize,
        new_worker: impl Fn() -> W + Clone + Send + 'static,
    ) -> Result<Self> {
        let (tasks, task_queue) = unbounded::<Job<P, T>>();
        let (finished, outcomes) = unbounded();
        for _ in 0..threads {
            let (task_queue, finished) = (task_queue.clone(), finished.clone());
            let new_worker = new_worker.clone();
            let serve = move || {
                defer_to_the_frame();
                let mut worker = new_worker();
                for Job { pos, ticket, work } in task_queue {
                    // A job that never answered would leave its caller waiting for ever.
                    let is_wanted = || ticket.strong_count() > 0;
                    let work = catch_unwind(AssertUnwindSafe(|| worker(pos, work, &is_wanted)))
                        .unwrap_or_else(|_| Err(anyhow!("a worker thread panicked on {pos:?}")));
                    if finished.send(Job { pos, ticket, work }).is_err() {
                        break;
                    }
                }
            };
            thread::Builder::new()
                .name(name.into())
                .spawn(serve)
                .context("cannot start a thread")?;
        }
        Ok(Self { tasks, outcomes, in_flight: 0, capacity: threads * Self::JOBS_PER_THREAD })
    }

    pub fn has_room(&self) -> bool {
        self.in_flight < self.capacity
    }

    pub fn in_flight(&self) -> usize {
        self.in_flight
    }

    pub fn submit(&mut self, pos: P, work: T) -> Ticket {
        let ticket = Arc::default();
        let sent = self.tasks.send(Job { pos, ticket: Arc::downgrade(&ticket), work });
        self.in_flight += usize::from(sent.is_ok());
        Ticket(ticket)
    }

    pub fn poll(&mut self) -> Option<Job<P, Result<O>>> {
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
