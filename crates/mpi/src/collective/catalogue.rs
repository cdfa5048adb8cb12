//! Named algorithms, their preconditions, and the user's choice among them.

use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;

use smpi_setup::Settings;

use super::algorithm::{
    allgather, allreduce, alltoall, barrier, bcast, gather, reduce, reduce_scatter, scatter,
};
use super::crew::{Crew, Reduction};
use super::pattern::mesh;
use crate::{Datatype, Op, Span, World};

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
    const NAME: &'static str;
    const SLOT: Slot;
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
        algorithms! { @rows $operands, $name, $crew, $call,
            $($rows)*
            MPICH "mpich" "MPICH's choice" => selector::mpich::$name($crew, $call);
            OMPI "ompi" "Open MPI's choice" => selector::table::ompi($crew, $call);
            MVAPICH2 "mvapich2" "MVAPICH2's choice" => selector::mvapich2::$name($crew, $call);
            IMPI "impi" "Intel MPI's choice" => selector::table::impi($crew, $call);
            AUTOMATIC "automatic" "runs all the others, and logs the quickest"
                => selector::automatic($crew, $call);
        }
    };
    (@rows $operands:ident, $name:ident, $crew:ident, $call:ident, $(
        $row:ident $word:literal $about:literal $(needs [$($need:ident),*] $(else $other:ident)?)?
            => $run:expr;
    )*) => {
        $(pub(crate) const $row: Algorithm<$operands> = Algorithm {
            entry: Entry { name: $word, about: $about, needs: &[$($(Need::$need),*)?] },
            substitute: algorithms!(@some $($($other)?)?),
            run: |$crew, $call| Box::pin($run),
        };)*

        impl Selectable for $operands {
            const NAME: &'static str = stringify!($name);
            const SLOT: Slot = Slot::$operands;
            const ALGORITHMS: &'static [Algorithm<Self>] = &[$($row),*];
        }
    };
    (@some) => { None };
    (@some $other:ident) => { Some(&$other) };
}
pub(crate) use algorithms;

/// A collective and its algorithms: the default, the named ones, then the selectors.
pub struct Menu {
    pub collective: &'static str,
    pub entries: Vec<Entry>,
}

macro_rules! selectable {
    ($($($module:ident)::+ => $operands:ident,)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(crate) enum Slot {
            $($operands,)*
        }

        /// Every collective whose algorithm can be chosen.
        pub fn menus() -> Vec<Menu> {
            vec![$(Menu::of::<$($module)::+::$operands>(),)*]
        }
    };
}

selectable! {
    barrier => Barrier,
    bcast => Bcast,
    gather => Gather,
    scatter => Scatter,
    allgather => Allgather,
    allgather::v => Allgatherv,
    alltoall => Alltoall,
    alltoall::v => Alltoallv,
    reduce => Reduce,
    allreduce => Allreduce,
    reduce_scatter => ReduceScatter,
}

impl Menu {
    fn of<C: Selectable>() -> Self {
        Self { collective: C::NAME, entries: C::ALGORITHMS.iter().map(|row| row.entry).collect() }
    }

    pub(crate) fn position(&self, name: &str) -> Result<usize, UnknownAlgorithm> {
        let names = self.entries.iter().map(|entry| entry.name);
        names.clone().position(|known| known == name).ok_or_else(|| UnknownAlgorithm {
            collective: self.collective,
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
    for Menu { collective, entries } in menus() {
        text += &format!("\n{collective}\n");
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

/// The algorithm that the settings name for each collective.
pub struct Choices(Vec<Choice>);

struct Choice {
    row: usize,
    fell_back: Cell<Option<Need>>,
}

impl Choices {
    pub fn new(settings: &Settings) -> Result<Self, UnknownAlgorithm> {
        let choose = |menu: &Menu| {
            let name = settings.collective_algorithms.get(menu.collective);
            let row = menu.position(name.unwrap_or(&settings.collective_selector))?;
            Ok(Choice { row, fell_back: Cell::new(None) })
        };
        menus().iter().map(choose).collect::<Result<_, _>>().map(Self)
    }

    pub fn of(world: &World) -> Rc<Self> {
        world.attachments().get().expect("a world has its choices until it finishes")
    }

    pub(crate) fn is_default(&self, slot: Slot) -> bool {
        self.0[slot as usize].row == 0
    }

    /// The precondition for which a chosen algorithm first gave way to the default, if one has.
    pub fn fallback(&self) -> Option<Need> {
        self.0.iter().find_map(|choice| choice.fell_back.get())
    }
}

impl<'a> Crew<'a> {
    /// Runs the algorithm that the user chose for this collective.
    pub(crate) fn configured<C: Selectable>(&'a self, call: &'a C) -> Task<'a> {
        let choice = &self.choices().0[C::SLOT as usize];
        let algorithm = &C::ALGORITHMS[choice.row];
        if choice.row > 0 && call.bytes() == Some(0) {
            return Box::pin(async {});
        }
        if algorithm.entry.needs.is_empty() {
            return (algorithm.run)(self, call);
        }
        Box::pin(async move {
            let Some(need) = algorithm.entry.unmet(self, call).await else {
                return (algorithm.run)(self, call).await;
            };
            if choice.fell_back.get().is_none() {
                choice.fell_back.set(Some(need));
                let (name, need) = (algorithm.entry.name, need.description());
                tracing::warn!(target: "smpi_coll", "the {} algorithm {name} needs {need}, so it falls back to the default", C::NAME);
            }
            (C::ALGORITHMS[0].run)(self, call).await;
        })
    }

    /// Runs an algorithm that a rule picked, or without a word its substitute.
    pub(crate) fn run<C: Selectable>(
        &'a self,
        algorithm: &'a Algorithm<C>,
        call: &'a C,
    ) -> Task<'a> {
        if algorithm.entry.needs.is_empty() {
            return (algorithm.run)(self, call);
        }
        Box::pin(async move {
            match algorithm.entry.unmet(self, call).await {
                None => (algorithm.run)(self, call).await,
                Some(_) => self.run(algorithm.substitute.unwrap_or(&C::ALGORITHMS[0]), call).await,
            }
        })
    }
}
