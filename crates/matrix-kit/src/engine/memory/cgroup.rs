//! The memory limit of a Linux control group, as Slurm and Docker set it.
//!
//! The allocator grants memory beyond that limit, and the kernel kills the process once it is touched.

use std::fs::read_to_string;
use std::path::Path;

/// What the first version of control groups gives as the limit of a group without one is above this.
const UNLIMITED: u64 = 1 << 62;

/// The names that a version of control groups has for its figures.
struct Version {
    /// The first version has a tree for each controller.
    tree: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that count what the kernel frees before it kills a process.
    reclaimable: &'static [&'static str],
}

const FIRST: Version = Version {
    tree: "memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    reclaimable: &["total_active_file", "total_inactive_file"],
};

const SECOND: Version = Version {
    tree: "",
    limit: "memory.max",
    usage: "memory.current",
    reclaimable: &["active_file", "inactive_file", "slab_reclaimable"],
};

impl Version {
    /// What is left of the limit of one group. All its processes count, and those of the groups below.
    fn room(&self, group: &Path) -> Option<u64> {
        let read = |name: &str| read_to_string(group.join(name)).unwrap_or_default();
        let number = |text: &str| text.trim().parse::<u64>().ok();
        // In the second version, a group with no limit says "max".
        let limit = number(&read(self.limit)).filter(|&limit| limit < UNLIMITED)?;
        let usage = number(&read(self.usage)).unwrap_or(0);
        let reclaimable: u64 = read("memory.stat")
            .lines()
            .filter_map(|line| line.split_once(' '))
            .filter(|(name, _)| self.reclaimable.contains(name))
            .filter_map(|(_, bytes)| number(bytes))
            .sum();
        Some(limit.saturating_sub(usage.saturating_sub(reclaimable)))
    }
}

/// The bytes that this process may still touch, if a control group limits that.
pub(crate) fn room_in_cgroup() -> Option<u64> {
    least_room(&read_to_string("/proc/self/cgroup").ok()?, Path::new("/sys/fs/cgroup"))
}

/// The least room in the groups that a process is in, or above them.
fn least_room(memberships: &str, mount: &Path) -> Option<u64> {
    let mut rooms = Vec::new();
    for line in memberships.lines() {
        let (version, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (SECOND, group),
            [_, controllers, group] if controllers.split(',').any(|name| name == "memory") => {
                (FIRST, group)
            }
            _ => continue,
        };
        for level in Path::new(group.trim_start_matches('/')).ancestors() {
            rooms.extend(version.room(&mount.join(version.tree).join(level)));
        }
    }
    rooms.into_iter().min()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn room(memberships: &str, files: &[(&str, &str)]) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        least_room(memberships, mount.path())
    }

    #[test]
    fn the_least_limit_on_the_way_up_counts() {
        let files = [
            ("slurm/memory.max", "8000\n"),
            ("slurm/job/memory.max", "5000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/old/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!(room("0::/slurm/job/step\n", &files), Some(5000));
        assert_eq!(room("3:cpu:/slurm\n2:memory:/old\n", &files), Some(700));
        assert_eq!(room("0::/\n2:memory:/\n", &files), None);
    }

    #[test]
    fn a_group_is_charged_for_all_that_cannot_be_reclaimed() {
        // The group with the larger limit has the less room. Shared memory is in "file", and stays.
        let files = [
            ("slurm/memory.max", "8000\n"),
            ("slurm/memory.current", "7900\n"),
            ("slurm/memory.stat", "file 900\nshmem 600\nactive_file 100\ninactive_file 200\n"),
            ("slurm/job/memory.max", "5000\n"),
            ("slurm/job/memory.current", "1000\n"),
            ("full/memory.max", "5000\n"),
            ("full/memory.current", "5001\n"),
        ];
        assert_eq!(room("0::/slurm/job\n", &files), Some(8000 - (7900 - 100 - 200)));
        assert_eq!(room("0::/full\n", &files), Some(0));
    }

    #[test]
    fn the_controllers_are_a_list() {
        let files = [
            ("memory/job/memory.limit_in_bytes", "700\n"),
            ("memory/job/memory.usage_in_bytes", "650\n"),
            ("memory/job/memory.stat", "inactive_file 5\ntotal_inactive_file 30\n"),
        ];
        assert_eq!(room("4:cpu,memory:/job\n", &files), Some(700 - (650 - 30)));
        assert_eq!(room("4:cpu,name=memory:/job\n", &files), None);
    }
}
