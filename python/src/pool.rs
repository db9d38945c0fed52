//! The threads that measure, while Python goes on without us.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// With the process that started it, since a forked one has none of its threads. It is locked only
/// under the GIL, so never during a fork.
static POOL: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

/// Dask and Spark tell their workers how many threads to use as they would tell OpenMP.
fn thread_count() -> usize {
    let stated = |name| std::env::var(name).ok()?.parse::<NonZero<usize>>().ok();
    stated("RAYON_NUM_THREADS").or_else(|| stated("OMP_NUM_THREADS")).map_or(0, NonZero::get)
}

/// Forgets the pool. One from before a fork must not even be told to end, as that takes its locks.
fn retire(current: &mut Option<(u32, Arc<ThreadPool>)>) {
    std::mem::forget(current.take().filter(|&(process, _)| process != std::process::id()));
}

fn pool(_: Python) -> PyResult<Arc<ThreadPool>> {
    let mut current = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((process, pool)) = &*current
        && *process == std::process::id()
    {
        return Ok(Arc::clone(pool));
    }
    retire(&mut current);
    let pool = ThreadPoolBuilder::new().num_threads(thread_count()).build();
    let pool = Arc::new(pool.map_err(|error| PyOSError::new_err(error.to_string()))?);
    *current = Some((std::process::id(), Arc::clone(&pool)));
    Ok(pool)
}

/// One call's work, which another thread can stop.
#[pyclass(frozen)]
#[derive(Default)]
pub struct Work {
    is_stopped: AtomicBool,
}

#[pymethods]
impl Work {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// The geometry under way may be finished first, so later calls get threads of their own.
    fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
        retire(&mut POOL.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

impl Work {
    pub fn goes_on(&self) -> bool {
        !self.is_stopped.load(Ordering::Relaxed)
    }
}

/// Runs `task` in the pool, without the GIL.
pub fn run<R: Send>(py: Python, task: impl FnOnce() -> R + Send) -> PyResult<R> {
    let pool = pool(py)?;
    Ok(py.detach(|| pool.install(task)))
}
