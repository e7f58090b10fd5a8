//! Asking for memory before it is needed, since a failed allocation aborts the process.

use std::{fs, hint::black_box, path::Path};

use anyhow::{Result, ensure};

/// A need of up to so many bytes is taken to be met, without asking the system.
pub const SURELY_AT_HAND: u64 = 8 << 20;
/// A stream's memory is looked at once in this many items.
const ITEMS_A_LOOK: u64 = 1 << 16;

/// Whether this many more bytes can be had, within the limits of the process and of the machine.
pub fn can_hold(bytes: u64) -> bool {
    free().is_none_or(|free| bytes <= free) && can_reserve(bytes)
}

/// The pages are never touched, so this costs two system calls.
fn can_reserve(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = probe.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX)).is_ok();
    black_box(probe);
    is_granted
}

/// Linux grants more than it has, and kills the process later. But it tells what it has.
fn free() -> Option<u64> {
    let of_machine =
        stated("/proc/meminfo", "MemAvailable:")? + stated("/proc/meminfo", "SwapFree:")?;
    Some(of_container(Path::new("/sys/fs/cgroup")).map_or(of_machine, |free| free.min(of_machine)))
}

/// What is left of a container's limit, by the files of its control group in version 2 or 1. The
/// use counts the cache of files, whose idle part the system takes back when it must.
fn of_container(group: &Path) -> Option<u64> {
    let number = |file: &str, label: &str| stated(group.join(file), label);
    let left = |[limit, used, details, idle]: [&str; 4]| {
        let used = number(used, "")?.saturating_sub(number(details, idle).unwrap_or(0));
        Some(number(limit, "")?.saturating_sub(used))
    };
    left(["memory.max", "memory.current", "memory.stat", "inactive_file "]).or_else(|| {
        let [limit, used] = ["memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes"];
        left([limit, used, "memory/memory.stat", "total_inactive_file "])
    })
}

/// The bytes in the first line with this label, such as `SwapFree:  12 kB` or `file 4096`.
fn stated(file: impl AsRef<Path>, label: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(label))?;
    let (number, shift) = value.strip_suffix("kB").map_or((value, 0), |number| (number, 10));
    Some(number.trim().parse::<u64>().ok()? << shift)
}

/// Watches a packer whose open bins may grow without end.
#[derive(Default)]
pub struct Growth {
    last_look: u64,
    granted: u64,
}

impl Growth {
    /// Refuses to go on once the stores could not double again. `work` counts the items of this run,
    /// and whatever else takes memory as so many items. `items` is for the message.
    #[inline]
    pub fn check(&mut self, work: u64, items: impl FnOnce() -> u64) -> Result<()> {
        if work < self.last_look + ITEMS_A_LOOK { Ok(()) } else { self.look(work, items) }
    }

    #[cold]
    fn look(&mut self, work: u64, items: impl FnOnce() -> u64) -> Result<()> {
        self.last_look = work;
        let used = stated("/proc/self/status", "VmData:").unwrap_or(0);
        if used > self.granted.max(SURELY_AT_HAND) {
            self.granted = used + used / 8;
            ensure!(
                free().is_none_or(|free| used / 4 <= free) && can_reserve(self.granted),
                "after {} items the open bins take {} MB, and no more memory is at hand",
                items(),
                used / 1_000_000
            );
        }
        Ok(())
    }
}

#[test]
fn a_container_has_its_limit_less_what_it_uses() {
    let group = tempfile::tempdir().unwrap();
    let free_with = |file: &str, text: &str| {
        fs::write(group.path().join(file), text).unwrap();
        of_container(group.path())
    };
    free_with("memory.current", "900\n");
    assert_eq!(free_with("memory.max", "max\n"), None);
    assert_eq!(free_with("memory.max", "1000\n"), Some(100));
    assert_eq!(
        free_with("memory.stat", "anon 600\nactive_file 50\ninactive_file 250\n"),
        Some(350)
    );
}
