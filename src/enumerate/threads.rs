//! Searches blocks on several threads, and passes their cliques on in the order of one thread.
//!
//! Each task has a short queue, and the caller reads one queue after the other. A thread that gets too far ahead waits.

use std::ops::{ControlFlow, Range as Span};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::block::{Blocks, MATRIX_COPIES};
use super::bron_kerbosch::{BronKerbosch, Sink};
use super::range::Range;
use crate::kernels::BitMatrix;
use crate::run::{Cancel, Control, locked};

/// A task takes blocks until they have this many pairs of vertices, which repays its queue.
const TASK_PAIRS: usize = 30_000;
/// For each thread, so many tasks may wait for their turn with the caller.
const TASKS_AHEAD: usize = 8;
/// A task's queue holds so many parcels, of about so many numbers.
const PARCELS: (usize, usize) = (16, 8192);
/// A parcel that isn't full leaves after this time.
const DELAY: Duration = Duration::from_millis(10);

/// Cliques end to end, each after its size. An empty parcel marks the end of a whole task.
type Parcel = Vec<usize>;

/// Gives `sink` every wanted clique of `blocks`. It breaks if the sink does, or if the run is stopped.
pub fn list(blocks: &dyn Blocks, range: &Range, control: &Control, sink: &mut dyn Sink) -> ControlFlow<()> {
    let each =
        MATRIX_COPIES * BitMatrix::bytes(blocks.width()) + (8 * TASKS_AHEAD * PARCELS.0 * PARCELS.1) as u64;
    let fits = |&threads: &usize| control.memory.check(threads as u64 * each, "threads").is_ok();
    let most = tasks(blocks).take(control.threads).count();
    let (threads, tasks) = ((2..=most).rev().find(fits).unwrap_or(0), Mutex::new(tasks(blocks)));
    thread::scope(|scope| {
        let _stop = StopOnDrop(&control.finished);
        let (turns, queues) = sync_channel(TASKS_AHEAD * threads);
        let start = |_: &usize| {
            let (turns, tasks) = (turns.clone(), &tasks);
            thread::Builder::new()
                .spawn_scoped(scope, move || work(blocks, range, control, tasks, &turns))
                .is_ok()
        };
        if (0..threads).take_while(start).count() == 0 {
            return BronKerbosch::new(range, control).run(blocks, 0..blocks.count(), sink);
        }
        drop(turns);
        queues.into_iter().try_for_each(|queue| deliver(&queue, control, sink))
    })
}

fn tasks(blocks: &dyn Blocks) -> impl Iterator<Item = Span<usize>> + Send {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (first, mut pairs) = (next, 0);
        while next < blocks.count() && pairs < TASK_PAIRS {
            (pairs, next) = (pairs + (2 + blocks.size(next)).pow(2), next + 1);
        }
        (first < next).then_some(first..next)
    })
}

fn work(
    blocks: &dyn Blocks,
    range: &Range,
    control: &Control,
    tasks: &Mutex<impl Iterator<Item = Span<usize>>>,
    turns: &SyncSender<Receiver<Parcel>>,
) -> ControlFlow<()> {
    let mut search = BronKerbosch::new(range, control);
    loop {
        let (queue, receiver) = sync_channel(PARCELS.0);
        // The lock is held until the queue has its turn, which keeps the queues in the tasks' order.
        let mut waiting = locked(tasks);
        let Some(task) = waiting.next().filter(|_| turns.send(receiver).is_ok()) else {
            return ControlFlow::Continue(());
        };
        drop(waiting);
        let mut outbox = Outbox { queue, parcel: Parcel::new(), sent: Instant::now() };
        search.run(blocks, task, &mut outbox)?;
        if !outbox.parcel.is_empty() {
            outbox.send()?;
        }
        outbox.send()?;
    }
}

/// Passes on one task's cliques, and breaks unless they were all.
fn deliver(queue: &Receiver<Parcel>, control: &Control, sink: &mut dyn Sink) -> ControlFlow<()> {
    for parcel in queue.iter().take_while(|_| !control.stopped()) {
        if parcel.is_empty() {
            return ControlFlow::Continue(());
        }
        let mut rest = &parcel[..];
        while let Some((&size, after)) = rest.split_first() {
            sink.take(&after[..size])?;
            rest = &after[size..];
        }
    }
    ControlFlow::Break(())
}

struct Outbox {
    queue: SyncSender<Parcel>,
    parcel: Parcel,
    sent: Instant,
}

impl Outbox {
    fn send(&mut self) -> ControlFlow<()> {
        let result = self.queue.send(std::mem::take(&mut self.parcel));
        self.sent = Instant::now();
        if result.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

impl Sink for Outbox {
    fn take(&mut self, clique: &[usize]) -> ControlFlow<()> {
        self.parcel.push(clique.len());
        self.parcel.extend_from_slice(clique);
        if self.parcel.len() >= PARCELS.1 { self.send() } else { ControlFlow::Continue(()) }
    }

    fn tick(&mut self) -> ControlFlow<()> {
        let is_due = !self.parcel.is_empty() && self.sent.elapsed() >= DELAY;
        if is_due { self.send() } else { ControlFlow::Continue(()) }
    }
}

/// Ends the threads' searches when the caller leaves, by a panic too.
struct StopOnDrop<'a>(&'a Cancel);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
