use std::ops::Range;

/// The hosts named prefix + number + suffix, for each number of a radical in the order written.
#[derive(Debug)]
pub(crate) struct Series {
    pub(crate) prefix: String,
    pub(crate) suffix: String,
    /// Each range of numbers, after the index of its first host.
    ranges: Vec<(u32, Range<u64>)>,
    len: u32,
}

impl Series {
    /// The first `len` numbers of `ranges`, which must hold that many.
    pub(crate) fn new(prefix: &str, suffix: &str, ranges: &[Range<u64>], len: u32) -> Self {
        let mut kept = Vec::new();
        let mut index = 0;
        for range in ranges {
            let count = (range.end - range.start).min((len - index).into());
            if count > 0 {
                kept.push((index, range.start..range.start + count));
                index += count as u32;
            }
        }
        Self { prefix: prefix.to_owned(), suffix: suffix.to_owned(), ranges: kept, len }
    }

    pub(crate) fn len(&self) -> u32 {
        self.len
    }

    pub(crate) fn ranges(&self) -> &[(u32, Range<u64>)] {
        &self.ranges
    }

    pub(crate) fn number(&self, index: u32) -> u64 {
        let (first, range) = &self.ranges[self.ranges.partition_point(|r| r.0 <= index) - 1];
        range.start + u64::from(index - first)
    }

    pub(crate) fn name(&self, index: u32) -> String {
        self.name_of_number(self.number(index))
    }

    pub(crate) fn name_of_number(&self, number: u64) -> String {
        format!("{}{number}{}", self.prefix, self.suffix)
    }
}
