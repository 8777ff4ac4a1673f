//! The allocator under a small budget, and under a limit on address space.

/// A thread keeps no freed block larger than this part of its share of the budget.
const KEPT_SHARE: u64 = 64;

/// Smaller blocks are too many to get fresh pages each.
const LEAST_RETURNED_BYTES: u64 = 256 << 10;

/// Keeps what each thread's arena holds for later small beside the `budget`, which cannot count it.
pub(crate) fn fit(budget: u64) {
    let share = budget / rayon::current_num_threads() as u64;
    store::return_blocks_from((share / KEPT_SHARE).max(LEAST_RETURNED_BYTES));
}

/// Under a limit on address space, starts the program again with one arena for all threads.
///
/// glibc reserves 64 MiB of addresses for each thread's arena, which can leave none for the work.
/// Safe code can change that only through the environment, which is read at the start. So `main`
/// calls this first, before anything is read or written.
pub(crate) fn share() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::env;
        use std::os::unix::process::CommandExt;

        use rustix::process::{Resource, getrlimit};

        const SETTING: &str = "MALLOC_ARENA_MAX";
        let mut arguments = env::args_os();
        if getrlimit(Resource::As).current.is_some()
            && env::var_os(SETTING).is_none()
            && let (Ok(program), Some(name)) = (env::current_exe(), arguments.next())
        {
            // If this fails, the run goes on as it is.
            _ = std::process::Command::new(program)
                .arg0(name)
                .args(arguments)
                .env(SETTING, "1")
                .exec();
        }
    }
}
