//! The memory limit of a Linux control group, as Slurm and Docker set it.
//!
//! The allocator grants memory beyond that limit, and the kernel kills the process once it is touched.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::OnceLock;

/// The bytes that this process may still touch, if a control group limits that.
pub(crate) fn room_in_cgroup() -> Option<u64> {
    static LIMIT: OnceLock<Option<u64>> = OnceLock::new();
    let find = || limit(&read_to_string("/proc/self/cgroup").ok()?, Path::new("/sys/fs/cgroup"));
    let limit = (*LIMIT.get_or_init(find))?;
    let status = read_to_string("/proc/self/status").unwrap_or_default();
    Some(limit.saturating_sub(anonymous_bytes(&status).unwrap_or(0)))
}

/// The least limit on the groups that a process is in, or above them.
fn limit(memberships: &str, mount: &Path) -> Option<u64> {
    let mut limits = Vec::new();
    for line in memberships.lines() {
        let (folder, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => (mount.to_owned(), "memory.max", group),
            // The first version of control groups has a tree for each controller.
            [_, "memory", group] => (mount.join("memory"), "memory.limit_in_bytes", group),
            _ => continue,
        };
        for level in Path::new(group.trim_start_matches('/')).ancestors() {
            // A group with no limit says "max".
            let text = read_to_string(folder.join(level).join(file)).unwrap_or_default();
            limits.extend(text.trim().parse::<u64>());
        }
    }
    limits.into_iter().min()
}

/// The resident memory that the kernel cannot reclaim.
fn anonymous_bytes(status: &str) -> Option<u64> {
    let size = status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?;
    Some(1024 * size.trim().strip_suffix(" kB")?.parse::<u64>().ok()?)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_least_limit_on_the_way_up_counts() {
        let mount = tempfile::tempdir().unwrap();
        let files = [
            ("slurm/memory.max", "8000\n"),
            ("slurm/job/memory.max", "5000\n"),
            ("slurm/job/step/memory.max", "max\n"),
            ("memory/old/memory.limit_in_bytes", "700\n"),
        ];
        for (name, text) in files {
            let path = mount.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        assert_eq!(limit("0::/slurm/job/step\n", mount.path()), Some(5000));
        assert_eq!(limit("3:cpu:/slurm\n2:memory:/old\n", mount.path()), Some(700));
        assert_eq!(limit("0::/\n", mount.path()), None);
        assert_eq!(anonymous_bytes("VmRSS:\t 9 kB\nRssAnon:\t    3 kB\n"), Some(3072));
    }
}
