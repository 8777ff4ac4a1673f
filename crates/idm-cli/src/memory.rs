//! How much memory this process can still take.

use std::fs;
use std::path::Path;

/// The least of the system's available memory, the room in the process's control groups, and the
/// room under its resource limits. `None` where the system has no `/proc` to ask.
pub(crate) fn available() -> Option<u64> {
    available_on(&|path| fs::read_to_string(path).ok())
}

type ReadFile<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn available_on(read: ReadFile<'_>) -> Option<u64> {
    let number = |file: &str, label| number_after(&read(Path::new(file))?, label);
    let room_under = |limit, used| {
        let used = number("/proc/self/status", used)? * 1024;
        Some(number("/proc/self/limits", limit)?.saturating_sub(used))
    };
    [
        number("/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes * 1024),
        room_under("Max address space", "VmSize:"),
        room_under("Max data size", "VmData:"),
        room_in_control_groups(read),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Where one version of control groups keeps its memory figures.
struct Hierarchy {
    controller: &'static str,
    mount: &'static str,
    limit_file: &'static str,
    /// The row of `memory.stat` that leaves out the page cache, which the kernel gives back.
    usage_label: &'static str,
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "/sys/fs/cgroup",
        limit_file: "memory.max",
        usage_label: "anon ",
    },
    Hierarchy {
        controller: "memory",
        mount: "/sys/fs/cgroup/memory",
        limit_file: "memory.limit_in_bytes",
        usage_label: "total_rss ",
    },
];

/// A group is bound by its own limit and by that of every group above it.
fn room_in_control_groups(read: ReadFile<'_>) -> Option<u64> {
    let memberships = read(Path::new("/proc/self/cgroup"))?;
    let rooms = memberships.lines().filter_map(|membership| {
        let (controllers, group) = membership.split_once(':')?.1.split_once(":/")?;
        let hierarchy = HIERARCHIES
            .iter()
            .find(|hierarchy| controllers.split(',').any(|name| name == hierarchy.controller))?;
        let room_in = |group: &Path| {
            let folder = Path::new(hierarchy.mount).join(group);
            let limit = number_after(&read(&folder.join(hierarchy.limit_file))?, "")?;
            let used = read(&folder.join("memory.stat"))
                .and_then(|statistics| number_after(&statistics, hierarchy.usage_label));
            Some(limit.saturating_sub(used.unwrap_or(0)))
        };
        Path::new(group).ancestors().filter_map(room_in).min()
    });
    rooms.min()
}

/// The first word after `label` at the start of a line; `None` for `max` and `unlimited`.
fn number_after(table: &str, label: &str) -> Option<u64> {
    let row = table.lines().find_map(|row| row.strip_prefix(label))?;
    row.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let system = [("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable:   100 kB\n")];
        available_on(&|path| {
            let file = files.iter().chain(&system).find(|(name, _)| Path::new(name) == path)?;
            Some(file.1.to_owned())
        })
    }

    #[test]
    fn resource_limits_count_what_is_already_mapped() {
        let status = ("/proc/self/status", "VmSize:\t 2 kB\nVmData:\t 1 kB\n");
        let limits = |table| available_with(&[status, ("/proc/self/limits", table)]);
        assert_eq!(limits("Max address space  unlimited  unlimited  bytes\n"), Some(102_400));
        assert_eq!(limits("Max address space  3048  unlimited  bytes\n"), Some(1000));
    }

    #[test]
    fn the_tightest_enclosing_group_binds() {
        let unified = [
            ("/proc/self/cgroup", "0::/job/step\n"),
            ("/sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("/sys/fs/cgroup/job/memory.max", "5000\n"),
            ("/sys/fs/cgroup/job/memory.stat", "anon 1000\nfile 3000\n"),
        ];
        assert_eq!(available_with(&unified), Some(4000));
        let legacy = [
            ("/proc/self/cgroup", "5:cpu:/\n4:memory:/seen/from/the/host\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
        ];
        assert_eq!(available_with(&legacy), Some(7000));
    }
}
