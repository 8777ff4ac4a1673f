//! A process has one kernel, so these tests start the test program again for each.

use std::{env, process::Command};

use super::{VARIABLE, kernel};
use crate::Error;

/// The kernels that this processor can run and that this build has, narrowest first.
fn available() -> Vec<&'static str> {
    #[cfg(target_arch = "x86_64")]
    let (avx2, avx512) = {
        use std::is_x86_feature_detected as has;
        let avx2 = has!("avx2") && has!("bmi2") && has!("popcnt");
        (avx2, avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512vl"))
    };
    #[cfg(not(target_arch = "x86_64"))]
    let (avx2, avx512) = (false, false);
    let kernels = [
        ("portable", !cfg!(target_feature = "avx2")),
        ("avx2", avx2 && !cfg!(target_feature = "avx512bw")),
        ("avx512", avx512),
    ];
    kernels.into_iter().filter_map(|(name, is_available)| is_available.then_some(name)).collect()
}

fn pass_under(name: &str, tests: &[&str]) {
    let mut command = Command::new(env::current_exe().unwrap());
    let output = command.env(VARIABLE, name).arg("--exact").args(tests).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains(&format!("ok. {} passed", tests.len())), "under {name}: {printed}");
}

const CHOICE: &str = "kernel::tests::the_kernel_is_the_one_named_or_else_the_widest";

#[test]
fn the_kernel_is_the_one_named_or_else_the_widest() {
    let expected = match env::var(VARIABLE).ok().filter(|name| !name.is_empty()) {
        Some(name) => available()
            .into_iter()
            .find(|&known| known == name)
            .ok_or(Error::UnavailableKernel(name)),
        None => Ok(available().pop().unwrap()),
    };
    assert_eq!(kernel(), expected);
}

#[test]
fn every_kernel_of_this_processor_agrees_with_a_scan() {
    let tests = [
        CHOICE,
        "wavelet::tests::both_kernels_agree_with_a_scan",
        "wavelet::quantile::tests::quantiles_agree_with_sorting",
    ];
    available().into_iter().for_each(|name| pass_under(name, &tests));
}

#[test]
fn an_unknown_kernel_is_a_typed_error() {
    pass_under("abacus", &[CHOICE]);
}
