//! `cargo xtask layers`: keeps each crate ignorant of what it must never know.

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::workspace;

/// Each published package, lowest first, with the workspace packages that it may depend on.
const LAYERS: &[(&str, &[&str])] = &[
    ("idm-store", &[]),
    ("idm-strutil", &["idm-store"]),
    ("idm-trees", &["idm-store", "idm-strutil"]),
    ("idm-geom", &["idm-store"]),
    ("idm-core", &["idm-store", "idm-strutil", "idm-trees", "idm-geom"]),
    ("idm-dynamic", &["idm-store", "idm-strutil", "idm-trees", "idm-geom", "idm-core"]),
    (COMMAND, &["idm-store", "idm-strutil", "idm-trees", "idm-geom", "idm-core", "idm-dynamic"]),
];

/// The one published package that is not a library.
const COMMAND: &str = "idm-cli";

/// The unpublished package that any crate's tests may use.
const TEST_HELPER: &str = "idm-testkit";

/// Crates for arguments, terminals and file formats, each with its family (`clap_complete`).
const COMMAND_LINE_CRATES: &[&str] = &[
    "anyhow",
    "clap",
    "console",
    "encoding_rs",
    "flate2",
    "indicatif",
    "needletail",
    "noodles",
    "plotters",
    "unicode",
    "xshell",
];

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    /// The registries that may take it: none for `publish = false`, absent for any.
    publish: Option<Vec<String>>,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    kind: Option<String>,
}

pub(crate) fn run() -> Result<()> {
    let arguments = ["metadata", "--no-deps", "--format-version", "1"];
    let metadata = workspace::output_of(workspace::cargo().args(arguments))?;
    let Metadata { packages } = serde_json::from_str(&metadata)?;
    let faults = faults(&packages);
    ensure!(faults.is_empty(), "the layers are broken:\n  {}", faults.join("\n  "));
    println!("The layers hold in {} packages.", packages.len());
    Ok(())
}

fn faults(packages: &[Package]) -> Vec<String> {
    let mut faults = Vec::new();
    for Package { name, publish, dependencies } in packages {
        if publish.as_ref().is_some_and(Vec::is_empty) {
            continue;
        }
        let Some((_, allowed)) = LAYERS.iter().find(|(layer, _)| layer == name) else {
            faults.push(format!("{name} has no layer: add it to xtask/src/layers.rs"));
            continue;
        };
        for Dependency { name: used, kind } in dependencies {
            let reaches_users = kind.as_deref() != Some("dev");
            let is_ours = packages.iter().any(|package| package.name == *used);
            let is_test_helper = used == TEST_HELPER && !reaches_users;
            if is_ours && !is_test_helper && used != name && !allowed.contains(&used.as_str()) {
                faults.push(format!("{name} must not depend on {used}"));
            } else if name != COMMAND && reaches_users && is_command_line_crate(used) {
                faults.push(format!("{name} is a library, but depends on {used}"));
            }
        }
    }
    faults
}

fn is_command_line_crate(name: &str) -> bool {
    let mut endings = COMMAND_LINE_CRATES.iter().filter_map(|family| name.strip_prefix(family));
    endings.any(|ending| ending.is_empty() || ending.starts_with(['-', '_']))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The faults of a workspace in which `user` has the only dependency.
    fn faults_when(user: &str, used: &str, kind: Option<&str>) -> Vec<String> {
        let package =
            |name: &str| Package { name: name.into(), publish: None, dependencies: vec![] };
        let others = LAYERS.iter().filter(|(name, _)| *name != user);
        let mut packages: Vec<_> = others.map(|(name, _)| package(name)).collect();
        packages.push(Package { publish: Some(vec![]), ..package(TEST_HELPER) });
        let dependencies = vec![Dependency { name: used.into(), kind: kind.map(Into::into) }];
        packages.push(Package { dependencies, ..package(user) });
        faults(&packages)
    }

    #[test]
    fn only_downward_dependencies_pass() {
        assert!(faults_when("idm-core", "idm-geom", None).is_empty());
        for (user, used) in [("idm-geom", "idm-core"), ("idm-geom", "idm-strutil")] {
            let fault = format!("{user} must not depend on {used}");
            assert_eq!(faults_when(user, used, None), [fault.as_str()]);
            assert_eq!(faults_when(user, used, Some("dev")), [fault]);
        }
    }

    #[test]
    fn only_the_command_ships_command_line_crates() {
        let fault = "idm-core is a library, but depends on clap_complete";
        assert_eq!(faults_when("idm-core", "clap_complete", None), [fault]);
        assert!(faults_when("idm-core", "anyhow", Some("dev")).is_empty());
        assert!(faults_when("idm-cli", "clap", None).is_empty());
    }

    #[test]
    fn only_tests_use_the_test_helper() {
        assert!(faults_when("idm-geom", TEST_HELPER, Some("dev")).is_empty());
        assert_eq!(faults_when("idm-geom", TEST_HELPER, None).len(), 1);
    }

    #[test]
    fn a_new_crate_needs_a_layer() {
        assert!(faults_when("idm-new", "rayon", None)[0].starts_with("idm-new has no layer"));
    }
}
