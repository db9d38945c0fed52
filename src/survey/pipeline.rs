//! Work on the pool whose results come back in order.

use std::sync::{Mutex, PoisonError};

/// A value on its way to a [`Mailbox`]. Code that only passes it on is compiled once for all types.
pub(super) type Parcel<'a> = Box<dyn FnOnce() + Send + 'a>;

pub(super) struct Mailbox<T>(Mutex<Option<T>>);

impl<T: Send> Mailbox<T> {
    pub fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn pack(&self, value: T) -> Parcel<'_> {
        Box::new(move || *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(value))
    }

    /// For a parcel that this one has packed.
    pub fn unpack(&self, parcel: Parcel) -> T {
        parcel();
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
            .expect("the parcel is for this mailbox")
    }
}

type Task<'a> = Box<dyn FnOnce() -> Parcel<'a> + Send + 'a>;

/// Runs `work` on the pool for each item that `next` gives, and hands `finish` the results in order.
///
/// Few items are under way at once, so memory stays bounded. `next` also says whether its following
/// call may block. All results are handed over before such a call, and before an error.
pub(super) fn run<I: Send, R: Send, E>(
    mut next: impl FnMut() -> Result<Option<(I, bool)>, E>,
    work: impl Fn(I) -> R + Sync,
    mut finish: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let (work, mailbox) = (&work, &Mailbox::new());
    let task = |item| -> Task { Box::new(move || mailbox.pack(work(item))) };
    run_tasks(&mut || Ok(next()?.map(|(item, may_block)| (task(item), may_block))), &mut |parcel| {
        finish(mailbox.unpack(parcel))
    })
}

fn run_tasks<'a, E>(
    next: &mut dyn FnMut() -> Result<Option<(Task<'a>, bool)>, E>,
    finish: &mut dyn FnMut(Parcel<'a>) -> Result<(), E>,
) -> Result<(), E> {
    #[cfg(feature = "multithreading")]
    if rayon::current_num_threads() > 1 {
        use std::sync::mpsc;

        let most_under_way = (4 * rayon::current_num_threads()).min(32);
        return rayon::in_place_scope_fifo(|scope| {
            let mut under_way = std::collections::VecDeque::new();
            loop {
                let (mut allowed, mut end) = (0, None);
                match next() {
                    Ok(Some((task, may_block))) => {
                        let (sender, receiver) = mpsc::sync_channel(1);
                        scope.spawn_fifo(move |_| drop(sender.send(task())));
                        under_way.push_back(receiver);
                        allowed = if may_block { 0 } else { most_under_way };
                    }
                    other => end = Some(other.map(drop)),
                }
                while under_way.len() > allowed
                    && let Some(receiver) = under_way.pop_front()
                {
                    // A caller inside the pool works rather than waits, or all its threads might wait.
                    let mut result = receiver.try_recv().ok();
                    while result.is_none() && rayon::yield_now() == Some(rayon::Yield::Executed) {
                        result = receiver.try_recv().ok();
                    }
                    // There is no result only after a panic, which the scope passes on.
                    result.or_else(|| receiver.recv().ok()).map_or(Ok(()), &mut *finish)?;
                }
                if let Some(end) = end {
                    return end;
                }
            }
        });
    }
    while let Some((task, _)) = next()? {
        finish(task())?;
    }
    Ok(())
}
