//! The calls of a run by their place in the source, from the one that loses the most time down.

use std::path::PathBuf;

use rustc_hash::FxHashMap;
use serde::Serialize;
use smpi_input::Source;
use smpi_mpi::observer::{Locate, Place};

use crate::follower::Run;
use crate::path::Step;
use crate::sites::Site;
use crate::tally::CallTally;

const LONGEST_SOURCE_LINE: usize = 160;

#[derive(Default, Serialize)]
pub(crate) struct Call {
    name: &'static str,
    file: Option<String>,
    line: Option<u32>,
    function: Option<String>,
    source: Option<String>,
    #[serde(flatten)]
    tally: CallTally,
    critical_seconds: f64,
    critical_seconds_after: f64,
}

#[derive(Serialize)]
#[serde(transparent)]
pub(crate) struct Calls {
    list: Vec<Call>,
    /// Where each of [`crate::sites::Sites::calls`] is in the list. Several addresses may be one
    /// line: code is unrolled, inlined, or mapped once for each rank.
    #[serde(skip)]
    positions: Vec<usize>,
}

impl Calls {
    pub(crate) fn new(run: &Run, locate: Locate) -> Self {
        let (mut list, mut known, mut files) = (Vec::new(), FxHashMap::default(), Files::default());
        let mut positions = Vec::new();
        for (call, &tally) in run.sites.calls.iter().zip(&run.tally.calls) {
            let place = if call.site == 0 { Place::default() } else { locate(call.site) };
            let position = *known.entry((call.name, place.clone())).or_insert_with(|| {
                list.push(files.describe(call.name, place));
                list.len() - 1
            });
            list[position].tally += tally;
            positions.push(position);
        }
        for share in run.critical_path.iter().flat_map(Step::shares) {
            let call = &mut list[positions[share.site.call()]];
            match share.site.is_after() {
                true => call.critical_seconds_after += share.seconds,
                false => call.critical_seconds += share.seconds,
            }
        }

        let mut numbered: Vec<(usize, Call)> = list.into_iter().enumerate().collect();
        numbered.sort_by(|(_, a), (_, b)| b.tally.time.lost().total_cmp(&a.tally.time.lost()));
        let mut sorted = vec![0; numbered.len()];
        numbered.iter().enumerate().for_each(|(new, (old, _))| sorted[*old] = new);
        Calls {
            list: numbered.into_iter().map(|(_, call)| call).collect(),
            positions: positions.into_iter().map(|old| sorted[old]).collect(),
        }
    }

    pub(crate) fn position(&self, site: Site) -> usize {
        self.positions[site.call()]
    }
}

/// The source files read so far; `None` for those that cannot be.
#[derive(Default)]
struct Files(FxHashMap<PathBuf, Option<Source>>);

impl Files {
    fn describe(&mut self, name: &'static str, Place { line, function }: Place) -> Call {
        let Some((path, line)) = line else { return Call { name, function, ..Call::default() } };
        let file = Some(path.display().to_string());
        let read = |path: &PathBuf| path.is_file().then(|| smpi_input::read_text(path).ok())?;
        let source = self.0.entry(path).or_insert_with_key(read).as_ref().and_then(|source| {
            let text = source.text().lines().nth((line as usize).checked_sub(1)?)?;
            Some(text.trim().chars().take(LONGEST_SOURCE_LINE).collect())
        });
        Call { name, file, line: Some(line), function, source, ..Call::default() }
    }
}
