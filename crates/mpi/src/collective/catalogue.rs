//! Named algorithms and their preconditions.

use std::pin::Pin;

use super::pattern::mesh;
use super::prelude::*;
use crate::{Datatype, Op};

/// What algorithms and selectors ask about a call. The answers are the same on all ranks.
pub(crate) trait Operands {
    /// The size that selectors go by, if the ranks share one.
    fn bytes(&self) -> Option<usize> {
        None
    }

    fn unit(&self) -> usize {
        1
    }

    /// The operation, and where its result goes.
    fn reduction(&self) -> Option<(&Reduction, Span)> {
        None
    }

    fn has_equal_blocks(&self) -> bool {
        true
    }

    fn is_commutative(&self) -> bool {
        self.reduction().is_none_or(|(reduction, _)| reduction.is_commutative())
    }
}

/// The operands of a collective that has a table of algorithms.
pub(crate) trait Selectable: Operands + Sized + 'static {
    const KIND: Kind;
    /// The default comes first.
    const ALGORITHMS: &'static [Algorithm<Self>];
}

pub(crate) type Task<'a> = Pin<Box<dyn Future<Output = ()> + 'a>>;

pub(crate) struct Algorithm<C: 'static> {
    pub entry: Entry,
    /// What a selector runs instead when a precondition fails, if not the default.
    pub substitute: Option<&'static Algorithm<C>>,
    pub run: for<'a> fn(&'a Crew<'a>, &'a C) -> Task<'a>,
}

/// An algorithm as users see it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub about: &'static str,
    pub needs: &'static [Need],
}

/// Declares a collective's table. A row is a constant, a name, a description, any preconditions and
/// substitute, and the future to run. The rows of the selectors are added.
macro_rules! algorithms {
    ($operands:ident, $name:ident, |$crew:ident, $call:ident| $($rows:tt)*) => {
        algorithms! { @rows $operands, $crew, $call,
            $($rows)*
            MPICH "mpich" "MPICH's choice" => selector::mpich::$name($crew, $call);
            OMPI "ompi" "Open MPI's choice" => selector::table::ompi($crew, $call);
            MVAPICH2 "mvapich2" "MVAPICH2's choice" => selector::mvapich2::$name($crew, $call);
            IMPI "impi" "Intel MPI's choice" => selector::table::impi($crew, $call);
            AUTOMATIC "automatic" "runs all the others, and logs the quickest"
                => selector::automatic($crew, $call);
        }
    };
    (@rows $operands:ident, $crew:ident, $call:ident, $(
        $row:ident $word:literal $about:literal $(needs [$($need:ident),*] $(else $other:ident)?)?
            => $run:expr;
    )*) => {
        $(pub(crate) const $row: Algorithm<$operands> = Algorithm {
            entry: Entry { name: $word, about: $about, needs: &[$($(Need::$need),*)?] },
            substitute: algorithms!(@some $($($other)?)?),
            run: |$crew, $call| Box::pin($run),
        };)*

        impl Selectable for $operands {
            const KIND: Kind = Kind::$operands;
            const ALGORITHMS: &'static [Algorithm<Self>] = &[$($row),*];
        }
    };
    (@some) => { None };
    (@some $other:ident) => { Some(&$other) };
}
pub(crate) use algorithms;

/// A collective and its algorithms: the default, the named ones, then the selectors.
pub struct Menu {
    pub kind: Kind,
    pub entries: Vec<Entry>,
}

/// Every collective whose algorithm can be chosen.
pub fn menus() -> [Menu; 11] {
    [
        Menu::of::<Barrier>(),
        Menu::of::<Bcast>(),
        Menu::of::<Gather>(),
        Menu::of::<Scatter>(),
        Menu::of::<Allgather>(),
        Menu::of::<Allgatherv>(),
        Menu::of::<Alltoall>(),
        Menu::of::<Alltoallv>(),
        Menu::of::<Reduce>(),
        Menu::of::<Allreduce>(),
        Menu::of::<ReduceScatter>(),
    ]
}

impl Menu {
    fn of<C: Selectable>() -> Self {
        Self { kind: C::KIND, entries: C::ALGORITHMS.iter().map(|row| row.entry).collect() }
    }

    pub fn position(&self, name: &str) -> Result<usize, UnknownAlgorithm> {
        let names = self.entries.iter().map(|entry| entry.name);
        names.clone().position(|known| known == name).ok_or_else(|| UnknownAlgorithm {
            collective: self.kind.name(),
            name: name.to_owned(),
            valid: names.collect(),
        })
    }
}

/// A line on each algorithm and its preconditions.
pub fn help() -> String {
    let mut text = String::from(
        "--cfg=smpi/COLLECTIVE:NAME chooses an algorithm. Where it lacks what it needs, the default runs.\n\
         --cfg=smpi/coll-selector:NAME chooses default, mpich, ompi, mvapich2, impi or automatic for all.\n",
    );
    for Menu { kind, entries } in menus() {
        text += &format!("\n{}\n", kind.name());
        for Entry { name, about, needs } in entries {
            let needs: Vec<_> = needs.iter().map(|need| need.description()).collect();
            let lead = if needs.is_empty() { "" } else { "; needs " };
            text += &format!("  {name:<29}{about}{lead}{}\n", needs.join(" and "));
        }
    }
    text
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("{collective} has no algorithm called '{name}'; it has: {}", valid.join(", "))]
pub struct UnknownAlgorithm {
    pub collective: &'static str,
    pub name: String,
    pub valid: Vec<&'static str>,
}

/// A precondition of an algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    TwoRanks,
    PowerOfTwo,
    PowerOfTwoHosts,
    RegularHosts,
    Rectangle,
    Cuboid,
    ElementPerRank,
    EqualCounts,
    Commutative,
    PlainArithmetic,
}

impl Need {
    pub fn description(self) -> &'static str {
        match self {
            Self::TwoRanks => "exactly two ranks",
            Self::PowerOfTwo => "a power of two of ranks",
            Self::PowerOfTwoHosts => "a power of two of hosts",
            Self::RegularHosts => "as many ranks on each host, and consecutive ones",
            Self::Rectangle => "ranks that make a 2D mesh",
            Self::Cuboid => "ranks that make a 3D mesh with square planes",
            Self::ElementPerRank => "at least as many elements as ranks",
            Self::EqualCounts => "equal counts",
            Self::Commutative => "a commutative operation",
            Self::PlainArithmetic => {
                "a predefined operation on short, int, long, float, double or byte"
            }
        }
    }

    async fn holds(self, crew: &Crew<'_>, call: &dyn Operands) -> bool {
        let size = crew.size();
        match self {
            Self::TwoRanks => size == 2,
            Self::PowerOfTwo => size.is_power_of_two(),
            Self::PowerOfTwoHosts => (size / crew.hosts().await.width()).is_power_of_two(),
            Self::RegularHosts => {
                let hosts = crew.hosts().await;
                hosts.are_uniform() && hosts.are_contiguous()
            }
            Self::Rectangle => mesh::rectangle(size).is_some(),
            Self::Cuboid => mesh::cuboid(size).is_some(),
            Self::ElementPerRank => call.bytes() >= Some(size * call.unit()),
            Self::EqualCounts => call.has_equal_blocks(),
            Self::Commutative => call.is_commutative(),
            Self::PlainArithmetic => {
                call.reduction().is_some_and(|(reduction, _)| is_plain(reduction))
            }
        }
    }
}

fn is_plain(reduction: &Reduction) -> bool {
    const NUMBERS: &[Datatype] = &[
        Datatype::SHORT,
        Datatype::INT,
        Datatype::LONG,
        Datatype::UNSIGNED_SHORT,
        Datatype::UNSIGNED,
        Datatype::UNSIGNED_LONG,
        Datatype::UNSIGNED_LONG_LONG,
        Datatype::FLOAT,
        Datatype::DOUBLE,
        Datatype::BYTE,
    ];
    matches!(reduction.op, Op::Predefined(_)) && NUMBERS.contains(&reduction.datatype)
}

impl Entry {
    /// The first precondition that fails.
    pub(crate) async fn unmet(&self, crew: &Crew<'_>, call: &dyn Operands) -> Option<Need> {
        for need in self.needs {
            if !need.holds(crew, call).await {
                return Some(*need);
            }
        }
        None
    }
}
