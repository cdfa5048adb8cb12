//! The plain allocations that hold the most memory.

use std::collections::BTreeMap;
use std::sync::{LazyLock, Mutex, MutexGuard};

use rustc_hash::FxHashMap;

use super::{Places, SHOWN, UNKNOWN};

/// Each allocation that is followed costs a backtrace, and smaller ones are not worth folding.
pub(crate) const SMALLEST: usize = 4096;

/// The allocations made with one backtrace, by all ranks.
#[derive(Clone, Copy, Default)]
struct Usage {
    count: usize,
    live: usize,
    peak: usize,
    largest: usize,
}

#[derive(Default)]
struct Census {
    index_by_backtrace: FxHashMap<Vec<usize>, usize>,
    usages: Vec<Usage>,
    /// The index and size of each live allocation.
    by_address: FxHashMap<usize, (usize, usize)>,
}

fn census() -> MutexGuard<'static, Census> {
    static CENSUS: LazyLock<Mutex<Census>> = LazyLock::new(Mutex::default);
    CENSUS.lock().expect("panics abort")
}

pub(crate) fn allocated(address: usize, size: usize) {
    let backtrace = smpi_process::callers();
    let census = &mut *census();
    let index = *census.index_by_backtrace.entry(backtrace).or_insert_with(|| {
        census.usages.push(Usage::default());
        census.usages.len() - 1
    });
    census.by_address.insert(address, (index, size));
    let usage = &mut census.usages[index];
    usage.count += 1;
    usage.live += size;
    usage.peak = usage.peak.max(usage.live);
    usage.largest = usage.largest.max(size);
}

pub(crate) fn freed(address: usize) {
    let mut census = census();
    if let Some((index, size)) = census.by_address.remove(&address) {
        census.usages[index].live -= size;
    }
}

pub(super) fn report(places: &mut Places) -> String {
    let census = census();
    let mut by_place = BTreeMap::<String, Usage>::new();
    for (backtrace, &index) in &census.index_by_backtrace {
        let (sum, usage) =
            (by_place.entry(places.name(backtrace)).or_default(), census.usages[index]);
        sum.count += usage.count;
        sum.peak += usage.peak;
        sum.largest = sum.largest.max(usage.largest);
    }
    // The runtimes' own buffers are nothing that the user could change.
    by_place.remove(UNKNOWN);
    let mut lines = Vec::from_iter(by_place);
    lines.sort_by_key(|(_, usage)| std::cmp::Reverse(usage.peak));
    if lines.is_empty() {
        return format!("Memory: no plain allocation has {} or more.\n", in_units(SMALLEST));
    }
    let mut text =
        "Memory: the allocations that hold the most at once, over all ranks\n".to_owned();
    for (place, Usage { count, peak, largest, .. }) in lines.iter().take(SHOWN) {
        text += &format!(
            "{:>12}  {place}: {count} of up to {}\n\
             {:14}If its values steer nothing: SMPI_SHARED_MALLOC, or --cfg=smpi/auto-shared-malloc-thresh:{largest}\n",
            in_units(*peak),
            in_units(*largest),
            ""
        );
    }
    text
}

fn in_units(bytes: usize) -> String {
    let power = (bytes.max(1).ilog2() / 10).clamp(1, 4);
    let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
    format!("{:.1} {unit}", bytes as f64 / (1u64 << (10 * power)) as f64)
}
