//! The ranks in a Paje trace: their containers, states and links.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::file::{Alias, Colour, Container, File, ROOT, Size};
use super::states::State;
use crate::arrows::{Arrow, Tip};
use crate::lines::SourceLine;

const CATEGORY_COLOURS: [Colour; 5] =
    ["0.35 0.6 0.8", "0.95 0.65 0.3", "0.45 0.7 0.45", "0.85 0.45 0.45", "0.65 0.55 0.8"];

/// The types of the ranks whose holders are of one type.
#[derive(Clone, Copy)]
struct Types {
    container: Alias,
    state: Alias,
    category: Option<Alias>,
}

struct Rank {
    types: Types,
    holder: Alias,
    life: Life,
    /// Whether each call, computation or sleep in progress has a state.
    stack: SmallVec<[bool; 8]>,
    has_category: bool,
    /// Of its last call.
    line: Option<Rc<SourceLine>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Life {
    Unborn,
    Open,
    Ended,
}

/// Rank r is container r + 1.
pub(super) struct Ranks {
    ranks: Vec<Rank>,
    /// By the types of the two ends.
    link_types: FxHashMap<(Alias, Alias), Alias>,
    /// By type of state and name.
    values: FxHashMap<(Alias, Cow<'static, str>), Alias>,
    categories: usize,
}

impl Ranks {
    /// `holders` gives the container of each rank.
    pub(super) fn define(
        file: &mut File,
        holders: impl Iterator<Item = Container>,
        has_categories: bool,
    ) -> Ranks {
        let (mut known, mut link_types) = (Vec::<(Alias, Types)>::new(), FxHashMap::default());
        let mut types_within = |holder: Alias| {
            if let Some(&(_, types)) = known.iter().find(|(kind, _)| *kind == holder) {
                return types;
            }
            let container = file.container_type(holder, "MPI");
            let state = file.state_type(container, "MPI_STATE");
            let others = known.iter().map(|(_, types)| types.container);
            let pairs = others.flat_map(|other| [(container, other), (other, container)]);
            for (from, to) in [(container, container)].into_iter().chain(pairs) {
                link_types.insert((from, to), file.link_type(from, to, "MPI_LINK"));
            }
            file.link_type(container, container, "MIGRATE_LINK");
            file.state_type(container, "MIGRATE_STATE");
            let category = has_categories.then(|| file.state_type(container, "MPI_CATEGORY"));
            let types = Types { container, state, category };
            known.push((holder, types));
            types
        };
        let rank = |holder: Container| Rank {
            types: types_within(holder.kind),
            holder: holder.alias,
            life: Life::Unborn,
            stack: SmallVec::new(),
            has_category: false,
            line: None,
        };
        let ranks = holders.map(rank).collect();
        Ranks { ranks, link_types, values: FxHashMap::default(), categories: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.ranks.len()
    }

    pub(super) fn is_unborn(&self, rank: usize) -> bool {
        self.ranks[rank].life == Life::Unborn
    }

    /// The rank's container, which is made when first needed.
    fn container(&mut self, file: &mut File, id: usize) -> Container {
        let rank = &mut self.ranks[id];
        let container = Container { kind: rank.types.container, alias: ROOT + 1 + id as Alias };
        if rank.life == Life::Unborn {
            rank.life = Life::Open;
            file.open(container, rank.holder, &format!("rank-{id}"));
        }
        container
    }

    pub(super) fn locate(&mut self, rank: usize, line: Option<Rc<SourceLine>>) {
        self.ranks[rank].line = line;
    }

    /// Starts a call, a computation or a sleep.
    pub(super) fn enter(
        &mut self,
        file: &mut File,
        rank: usize,
        state: Option<&State>,
        size: Size,
    ) {
        self.ranks[rank].stack.push(state.is_some());
        if let Some(state) = state {
            self.push(file, rank, self.ranks[rank].types.state, state, size);
        }
    }

    pub(super) fn leave(&mut self, file: &mut File, rank: usize) {
        if self.ranks[rank].stack.pop() == Some(true) {
            let container = self.container(file, rank);
            file.pop(self.ranks[rank].types.state, container.alias);
        }
    }

    /// A state that takes no time.
    pub(super) fn mark(&mut self, file: &mut File, rank: usize, state: &State) {
        self.enter(file, rank, Some(state), Size::Unknown);
        self.leave(file, rank);
    }

    fn push(&mut self, file: &mut File, rank: usize, kind: Alias, state: &State, size: Size) {
        let container = self.container(file, rank);
        let define = || file.value(kind, &state.name, state.colour);
        let value = *self.values.entry((kind, state.name.clone())).or_insert_with(define);
        file.push(kind, container.alias, value, size, self.ranks[rank].line.as_deref());
    }

    pub(super) fn set_category(&mut self, file: &mut File, rank: usize, name: Option<&str>) {
        let Some(kind) = self.ranks[rank].types.category else { return };
        if std::mem::replace(&mut self.ranks[rank].has_category, name.is_some()) {
            let container = self.container(file, rank);
            file.pop(kind, container.alias);
        }
        if let Some(name) = name {
            let colour = CATEGORY_COLOURS[self.categories % CATEGORY_COLOURS.len()];
            let (state, known) =
                (State { name: name.to_owned().into(), colour }, self.values.len());
            self.push(file, rank, kind, &state, Size::Unknown);
            self.categories += self.values.len() - known;
        }
    }

    pub(super) fn draw(&mut self, file: &mut File, tip: Tip, arrow: Arrow) {
        let Arrow { number, from, to, bytes, tag } = arrow;
        let kind =
            self.link_types[&(self.ranks[from].types.container, self.ranks[to].types.container)];
        let container = self.container(file, if tip == Tip::Sent { from } else { to }).alias;
        let key = format_args!("{}_{}_{tag}_{number}", from + 1, to + 1);
        match tip {
            Tip::Sent => file.start_link(kind, container, key, bytes),
            _ => file.end_link(kind, container, key),
        }
    }

    /// Ends all that the rank is in, and then the rank.
    pub(super) fn end(&mut self, file: &mut File, rank: usize) {
        if self.ranks[rank].life != Life::Ended {
            (0..self.ranks[rank].stack.len()).for_each(|_| self.leave(file, rank));
            self.set_category(file, rank, None);
            let container = self.container(file, rank);
            file.close(container);
            self.ranks[rank].life = Life::Ended;
        }
    }
}
