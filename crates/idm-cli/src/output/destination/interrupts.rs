//! Keeps an interrupt from cutting short the last step of writing a file.

/// Runs `action` to its end. An interrupt that comes meanwhile takes effect after it.
#[cfg(unix)]
pub(super) fn deferred<T>(action: impl FnOnce() -> T) -> T {
    use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
    use std::sync::{Arc, LazyLock};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::{flag, low_level};

    /// Whether an interrupt may end the process at once, and the last one that could not.
    static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
        let (is_open, pending) = (Arc::new(AtomicBool::new(true)), Arc::default());
        for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM] {
            if !is_ignored(signal) {
                // Without a handler, the file is still written.
                _ = flag::register_conditional_default(signal, Arc::clone(&is_open)).and_then(
                    |_| flag::register_usize(signal, Arc::clone(&pending), signal as usize),
                );
            }
        }
        (is_open, pending)
    });

    let (is_open, pending) = &*STATE;
    is_open.store(false, Ordering::SeqCst);
    let outcome = action();
    is_open.store(true, Ordering::SeqCst);
    if let signal @ 1.. = pending.swap(0, Ordering::SeqCst) {
        _ = low_level::emulate_default_handler(signal as i32);
    }
    outcome
}

#[cfg(not(unix))]
pub(super) fn deferred<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// A signal that the caller had this process ignore, as `nohup` does, must stay ignored.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
