//! Lists, counts and sets of ranks as English has them.

use std::fmt::{self, Display};

/// `a`, `a and b`, `a, b and c`.
pub fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
        None => String::new(),
    }
}

/// `1 byte`, `2 bytes`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A set of ranks, shown in a few words however large it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ranks(Vec<usize>);

impl FromIterator<usize> for Ranks {
    fn from_iter<Source: IntoIterator<Item = usize>>(ranks: Source) -> Self {
        let mut ranks = Vec::from_iter(ranks);
        ranks.sort_unstable();
        ranks.dedup();
        Self(ranks)
    }
}

impl Ranks {
    /// Ascending.
    pub fn all(&self) -> &[usize] {
        &self.0
    }

    /// The ranks, and the form of a verb that agrees with them: `rank 1 waits`.
    pub fn with_verb(&self, singular: &str, plural: &str) -> String {
        format!("{self} {}", if self.0.len() == 1 { singular } else { plural })
    }
}

impl Display for Ranks {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        const LONGEST_SPELT_OUT: usize = 4;
        const MOST_ITEMS: usize = 6;
        let spell = |run: &[usize]| match run {
            [first, .., last] if run.len() > LONGEST_SPELT_OUT => vec![format!("{first}-{last}")],
            _ => run.iter().map(usize::to_string).collect(),
        };
        let runs = self.0.chunk_by(|a, b| a + 1 == *b);
        let items: Vec<_> = runs.flat_map(spell).take(MOST_ITEMS + 1).collect();
        match self.0.as_slice() {
            [] => write!(formatter, "no rank"),
            [only] => write!(formatter, "rank {only}"),
            [.., last] if items.len() > MOST_ITEMS => {
                write!(
                    formatter,
                    "ranks {} … {last} ({} in all)",
                    items[..3].join(", "),
                    self.0.len()
                )
            }
            _ => write!(formatter, "ranks {}", listed(items)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(ranks: impl IntoIterator<Item = usize>) -> String {
        Ranks::from_iter(ranks).to_string()
    }

    #[test]
    fn any_set_of_ranks_takes_a_few_words() {
        assert_eq!(shown([2]), "rank 2");
        assert_eq!(shown([3, 0, 1, 3]), "ranks 0, 1 and 3");
        assert_eq!(shown(0..100_000), "ranks 0-99999");
        assert_eq!(shown((0..1000).filter(|&rank| rank != 1)), "ranks 0 and 2-999");
        assert_eq!(shown((0..1000).step_by(2)), "ranks 0, 2, 4 … 998 (500 in all)");
    }
}
