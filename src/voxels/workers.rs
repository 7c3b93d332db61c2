//! A pool of worker threads, whose jobs can be cancelled.

use std::fmt::Debug;
use std::num::NonZero;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow};
use crossbeam_channel::{Receiver, Sender, unbounded};

/// The number of jobs that may be in flight for each thread. It is large enough to keep a thread
/// busy through a slow frame, and small enough that the queue keeps up with a moving eye.
const JOBS_PER_THREAD: usize = 64;

/// A handle to a submitted job. Dropping the ticket cancels the job.
pub struct Ticket(Arc<()>);

impl Ticket {
    /// Returns whether this ticket was issued for `job`, and not for another at the same position.
    pub fn is_for<Pos, Payload>(&self, job: &Job<Pos, Payload>) -> bool {
        Arc::as_ptr(&self.0) == job.ticket.as_ptr()
    }
}

/// A job for one position in the world.
pub struct Job<Pos, Payload> {
    pub pos: Pos,
    ticket: Weak<()>,
    /// The payload is the task on the way to a worker, and the result on the way back.
    pub payload: Payload,
}

/// A function that tells a running job whether its ticket is still held.
pub type IsWanted<'a> = &'a dyn Fn() -> bool;

/// A pool of threads that turn tasks into outcomes. When the pool is dropped, each thread ends
/// after its current job.
pub struct Workers<Pos, Task, Outcome> {
    tasks: Sender<Job<Pos, Task>>,
    outcomes: Receiver<Job<Pos, Result<Outcome>>>,
    /// The number of jobs that have been submitted and not yet returned by [`Self::poll`].
    in_flight: usize,
    capacity: usize,
}

/// Returns how many threads a pool should have. One core is left free for the main thread.
pub fn default_thread_count() -> usize {
    const MIN_THREADS: usize = 2;
    const MAX_THREADS: usize = 8;
    let cores = thread::available_parallelism().map_or(MIN_THREADS, NonZero::get);
    (cores - 1).clamp(MIN_THREADS, MAX_THREADS)
}

impl<Pos, Task, Outcome> Workers<Pos, Task, Outcome>
where
    Pos: Copy + Debug + Send + 'static,
    Task: Send + 'static,
    Outcome: Send + 'static,
{
    /// Starts the threads. Each thread calls `new_worker` once, and then passes all of its jobs to
    /// the function that was returned, which can therefore own scratch memory.
    pub fn start<Worker: FnMut(Pos, Task, IsWanted) -> Result<Outcome>>(
        name: &str,
        threads: usize,
        new_worker: impl Fn() -> Worker + Clone + Send + 'static,
    ) -> Result<Self> {
        let (task_sender, task_receiver) = unbounded();
        let (outcome_sender, outcome_receiver) = unbounded();
        for _ in 0..threads {
            let tasks = task_receiver.clone();
            let outcomes = outcome_sender.clone();
            let new_worker = new_worker.clone();
            let run_thread = move || {
                use_batch_scheduling();
                Self::run_jobs(new_worker(), tasks, outcomes);
            };
            thread::Builder::new()
                .name(name.into())
                .spawn(run_thread)
                .context("cannot start a thread")?;
        }
        Ok(Self {
            tasks: task_sender,
            outcomes: outcome_receiver,
            in_flight: 0,
            capacity: threads * JOBS_PER_THREAD,
        })
    }

    /// Runs jobs on the current thread until the pool is dropped.
    fn run_jobs(
        mut worker: impl FnMut(Pos, Task, IsWanted) -> Result<Outcome>,
        tasks: Receiver<Job<Pos, Task>>,
        outcomes: Sender<Job<Pos, Result<Outcome>>>,
    ) {
        for Job { pos, ticket, payload: task } in tasks {
            let is_wanted = || ticket.strong_count() > 0;
            // A panic becomes an error, because the caller would wait for ever for a lost job.
            let outcome = catch_unwind(AssertUnwindSafe(|| worker(pos, task, &is_wanted)))
                .unwrap_or_else(|_| Err(anyhow!("a worker thread panicked on {pos:?}")));
            if outcomes.send(Job { pos, ticket, payload: outcome }).is_err() {
                break;
            }
        }
    }

    /// Returns whether the caller should submit more jobs.
    pub fn has_room(&self) -> bool {
        self.in_flight < self.capacity
    }

    pub fn in_flight(&self) -> usize {
        self.in_flight
    }

    pub fn submit(&mut self, pos: Pos, task: Task) -> Ticket {
        let ticket = Arc::default();
        let job = Job { pos, ticket: Arc::downgrade(&ticket), payload: task };
        if self.tasks.send(job).is_ok() {
            self.in_flight += 1;
        }
        Ticket(ticket)
    }

    /// Returns a finished job, if there is one. Jobs that were cancelled are returned too.
    pub fn poll(&mut self) -> Option<Job<Pos, Result<Outcome>>> {
        let job = self.outcomes.try_recv().ok()?;
        self.in_flight -= 1;
        Some(job)
    }

    /// Blocks until [`Self::poll`] has a job to return. Returns at once if no job is in flight.
    pub fn wait(&self) {
        // Waking this thread for every job of a long queue would slow the workers by a few percent.
        // A short sleep lets several results pile up instead.
        if self.in_flight > self.capacity / 2 && self.outcomes.is_empty() {
            thread::sleep(Duration::from_millis(2));
        }
        if self.in_flight > 0 {
            // A `Select` waits until the channel has a message, without taking that message.
            let mut select = crossbeam_channel::Select::new();
            select.recv(&self.outcomes);
            select.ready();
        }
    }
}

/// Stops the current thread from pre-empting the main thread.
///
/// Linux lets a thread that wakes up take the core of the thread that woke it. A whole job would
/// then run inside the frame that submitted it. A batch thread waits its turn instead, and still
/// gets its full share of processor time.
fn use_batch_scheduling() {
    #[cfg(target_os = "linux")]
    {
        use thread_priority::{
            NormalThreadSchedulePolicy, ThreadPriority, ThreadSchedulePolicy,
            set_thread_priority_and_policy, thread_native_id,
        };

        /// On the `thread_priority` crate's scale from 0 to 99, this gives a niceness of 1, which
        /// is one step below the normal priority.
        const PRIORITY: u8 = 45;

        let policy = ThreadSchedulePolicy::Normal(NormalThreadSchedulePolicy::Batch);
        let priority =
            PRIORITY.try_into().map_or(ThreadPriority::Min, ThreadPriority::Crossplatform);
        if let Err(error) = set_thread_priority_and_policy(thread_native_id(), priority, policy) {
            log::debug!("a worker keeps its scheduling policy: {error}");
        }
    }
}
