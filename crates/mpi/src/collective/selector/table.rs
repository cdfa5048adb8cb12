//! Selectors that are tables of ranks and sizes. `ompi.txt` explains the notation.

use std::sync::LazyLock;

use crate::collective::catalogue::{Menu, menus};
use crate::collective::prelude::*;

static OMPI: LazyLock<Table> = LazyLock::new(|| Table::parse(include_str!("ompi.txt")));
static IMPI: LazyLock<Table> = LazyLock::new(|| Table::parse(include_str!("impi.txt")));

pub(crate) async fn ompi<C: Selectable>(crew: &Crew<'_>, call: &C) {
    crew.run(OMPI.pick(crew.size(), 1, call), call).await;
}

pub(crate) async fn impi<C: Selectable>(crew: &Crew<'_>, call: &C) {
    let mut algorithm = IMPI.pick(crew.size(), crew.hosts().await.width(), call);
    if !call.is_commutative() && algorithm.entry.name == reduce_scatter::HALVING.entry.name {
        let rows = C::ALGORITHMS.iter();
        algorithm = rows.rev().find(|row| row.entry.name == "mvapich2").unwrap_or(algorithm);
    }
    crew.run(algorithm, call).await;
}

/// The sections of each collective, by its [`Kind`].
#[derive(Default)]
struct Table([Vec<Section>; Kind::COUNT]);

#[derive(Default)]
struct Section {
    non_commutative: bool,
    /// Empty for any number of ranks on a host.
    widths: Vec<usize>,
    by_mean_block: bool,
    rows: Steps<Steps<usize>>,
}

/// Values that each hold from a threshold on.
type Steps<T> = Vec<(usize, T)>;

fn step_at<T>(steps: &Steps<T>, at: usize) -> &T {
    &steps[steps.partition_point(|step| step.0 <= at) - 1].1
}

impl Table {
    fn pick<C: Selectable>(&self, ranks: usize, width: usize, call: &C) -> &'static Algorithm<C> {
        let applies = |section: &&Section| {
            !(section.non_commutative && call.is_commutative())
                && (section.widths.is_empty() || section.widths.contains(&width))
        };
        let row = self.0[C::KIND as usize].iter().find(applies).map_or(0, |section| {
            let bytes = call.bytes().unwrap_or(0) / if section.by_mean_block { ranks } else { 1 };
            *step_at(step_at(&section.rows, ranks), bytes)
        });
        &C::ALGORITHMS[row]
    }

    /// The text is compiled in, so a fault in it is a bug.
    fn parse(text: &str) -> Self {
        let mut table = Self::default();
        for menu in menus() {
            let all = text.split("\n[").skip(1).filter_map(|section| section.split_once(']'));
            let own = all.filter(|(title, _)| title.split(' ').next() == Some(menu.kind.name()));
            table.0[menu.kind as usize]
                .extend(own.map(|(title, body)| Section::parse(&menu, title, body)));
        }
        table
    }
}

impl Section {
    fn parse(menu: &Menu, title: &str, body: &str) -> Self {
        let mut section = Self::default();
        for condition in title.split(' ').skip(1) {
            match (condition, condition.strip_prefix("per-host=")) {
                ("non-commutative", _) => section.non_commutative = true,
                ("mean-block", _) => section.by_mean_block = true,
                (_, Some(widths)) => section.widths = widths.split(',').map(number).collect(),
                _ => panic!("unknown condition {condition}"),
            }
        }
        let words: Vec<&str> = body.split_whitespace().collect();
        for [threshold, name] in words.as_chunks().0 {
            let algorithm = menu.position(name).unwrap_or_else(|error| panic!("{error}"));
            match (threshold.strip_suffix(':'), section.rows.last_mut()) {
                (Some(ranks), _) => section.rows.push((number(ranks), vec![(0, algorithm)])),
                (None, Some((_, row))) => row.push((number(threshold), algorithm)),
                (None, None) => panic!("[{title}] starts with a size"),
            }
        }
        section
    }
}

fn number(word: &str) -> usize {
    let scaled = |suffix, scale| Some(word.strip_suffix(suffix)?.parse::<usize>().ok()? * scale);
    let value = scaled("", 1).or(scaled("K", KIB)).or(scaled("M", KIB * KIB));
    value.unwrap_or_else(|| panic!("{word} is no number"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_cover_every_collective_with_ascending_thresholds() {
        for sections in
            menus().iter().flat_map(|menu| [&OMPI, &IMPI].map(|table| &table.0[menu.kind as usize]))
        {
            let last = sections.last().unwrap();
            assert!(!last.non_commutative && last.widths.is_empty());
            for Section { rows, .. } in sections {
                assert_eq!(rows[0].0, 1);
                assert!(rows.is_sorted_by(|a, b| a.0 < b.0));
                assert!(rows.iter().all(|(_, row)| row.is_sorted_by(|a, b| a.0 < b.0)));
            }
        }
    }
}
