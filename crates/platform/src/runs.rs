use std::ops::Range;

/// A table over dense ids in which each run of consecutive ids shares one value.
///
/// A bitmap marks where runs start, so a look-up takes constant time and an id takes two bits.
#[derive(Clone, Debug)]
pub(crate) struct Runs<T> {
    /// Each run's first id, and its value.
    runs: Vec<(u32, T)>,
    words: Vec<Word>,
    len: u32,
}

#[derive(Clone, Copy, Debug)]
struct Word {
    starts: u64,
    runs_before: u32,
}

impl<T> Runs<T> {
    pub(crate) fn new() -> Self {
        Self { runs: Vec::new(), words: Vec::new(), len: 0 }
    }

    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    /// Gives `value` to the next `count` ids, and returns the first of them.
    pub(crate) fn push(&mut self, count: u32, value: T) -> u32 {
        let first = self.len;
        if count > 0 {
            self.cover(first + 1);
            self.words[first as usize / 64].starts |= 1 << (first % 64);
            self.runs.push((first, value));
            self.cover(first + count);
        }
        first
    }

    fn cover(&mut self, len: u32) {
        let blank = Word { starts: 0, runs_before: self.runs.len() as u32 };
        self.words.resize(len.div_ceil(64) as usize, blank);
        self.len = len;
    }

    #[inline]
    fn run_of(&self, id: u32) -> usize {
        assert!(id < self.len, "an id from another platform");
        let word = self.words[id as usize / 64];
        (word.runs_before + (word.starts << (63 - id % 64)).count_ones() - 1) as usize
    }

    /// The value of `id`, and the place of `id` in its run.
    #[inline]
    pub(crate) fn get(&self, id: u32) -> (&T, u32) {
        let (first, value) = &self.runs[self.run_of(id)];
        (value, id - first)
    }

    pub(crate) fn get_mut(&mut self, id: u32) -> &mut T {
        let run = self.run_of(id);
        &mut self.runs[run].1
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Range<u32>, &T)> {
        let ends = self.runs.iter().skip(1).map(|run| run.0).chain([self.len]);
        self.runs.iter().zip(ends).map(|((first, value), end)| (*first..end, value))
    }
}

#[cfg(test)]
mod tests {
    use super::Runs;

    #[test]
    fn every_id_finds_its_run() {
        let mut runs = Runs::new();
        let mut expected = Vec::new();
        for (run, count) in [1, 62, 1, 0, 64, 200, 1, 1, 55, 0, 129].into_iter().enumerate() {
            assert_eq!(runs.push(count, run) as usize, expected.len());
            expected.extend((0..count).map(|place| (run, place)));
        }
        for (id, (run, place)) in (0..).zip(expected) {
            assert_eq!(runs.get(id), (&run, place));
        }
    }
}
