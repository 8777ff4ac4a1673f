//! The choice of vector instructions for the scans.

use std::{
    env,
    sync::{
        LazyLock,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use multiversion::target::match_target;

use crate::Error;

const VARIABLE: &str = "IDM_KERNEL";

/// What the environment asks for, read once.
static REQUEST: LazyLock<Option<String>> = LazyLock::new(|| {
    let name = env::var_os(VARIABLE).filter(|name| !name.is_empty())?;
    Some(name.to_string_lossy().into_owned())
});

/// The widest kernel that the process may use.
#[derive(Clone, Copy)]
pub(crate) enum Cap {
    Portable,
    Avx2,
    Widest,
}

/// Set once the cap is known to be [`Cap::Widest`]. It is all that a query then reads of this.
static IS_UNCAPPED: AtomicBool = AtomicBool::new(false);

#[inline(always)]
pub(crate) fn is_uncapped() -> bool {
    IS_UNCAPPED.load(Relaxed)
}

pub(crate) fn cap() -> Cap {
    static CAP: LazyLock<Cap> = LazyLock::new(|| match REQUEST.as_deref() {
        Some("portable") => Cap::Portable,
        Some("avx2") => Cap::Avx2,
        _ => {
            IS_UNCAPPED.store(true, Relaxed);
            Cap::Widest
        }
    });
    *CAP
}

/// Defines a function in one version for each vector width, chosen when it is first called.
/// Whatever it calls must be `#[inline(always)]`, or stays portable code.
macro_rules! dispatched {
    (
        $(#[$doc:meta])*
        $visibility:vis fn $name:ident $(<const $flag:ident: bool>)?
        ($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block
    ) => {
        $(#[$doc])*
        #[inline(always)]
        $visibility fn $name $(<const $flag: bool>)? ($($argument: $type),*) $(-> $output)? {
            use $crate::kernel::{Cap, cap, is_uncapped};

            #[multiversion::multiversion(targets(
                "x86_64+avx512f+avx512bw+avx512vl+bmi2+popcnt",
                "x86_64+avx2+bmi2+popcnt"
            ))]
            fn widest $(<const $flag: bool>)? ($($argument: $type),*) $(-> $output)? $body

            #[multiversion::multiversion(targets("x86_64+avx2+bmi2+popcnt"))]
            fn avx2 $(<const $flag: bool>)? ($($argument: $type),*) $(-> $output)? $body

            #[multiversion::multiversion(targets())]
            fn portable $(<const $flag: bool>)? ($($argument: $type),*) $(-> $output)? $body

            #[inline(never)]
            fn capped $(<const $flag: bool>)? ($($argument: $type),*) $(-> $output)? {
                match cap() {
                    Cap::Portable => portable $(::<$flag>)? ($($argument),*),
                    Cap::Avx2 => avx2 $(::<$flag>)? ($($argument),*),
                    Cap::Widest => widest $(::<$flag>)? ($($argument),*),
                }
            }

            if is_uncapped() {
                widest $(::<$flag>)? ($($argument),*)
            } else {
                capped $(::<$flag>)? ($($argument),*)
            }
        }
    };
}
pub(crate) use dispatched;

dispatched! {
    /// Goes the way of every scan, and tells where it arrived.
    fn running() -> &'static str {
        match_target! {
            "x86_64+avx512bw" => "avx512",
            "x86_64+avx2" => "avx2",
            _ => "portable",
        }
    }
}

/// The kernel that the scans of this process run on: `"avx512"`, `"avx2"` or `"portable"`.
///
/// It is the widest that the processor has, unless the environment variable `IDM_KERNEL` names a
/// narrower one. That is read once, and is meant for tests and benchmarks: no answer depends on it.
///
/// # Errors
///
/// If the variable names no kernel that the processor has, or one narrower than the compiler was
/// told to assume. Queries still work.
pub fn kernel() -> Result<&'static str, Error> {
    match &*REQUEST {
        Some(name) if name != running() => Err(Error::UnavailableKernel(name.clone())),
        _ => Ok(running()),
    }
}

#[cfg(test)]
mod tests;
