//! One collective call under random conditions, made twice by ranks whose memory is scratch.

use std::cell::RefCell;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::select;
use smpi_mpi::collective::{Collective, Kind, Payload, Root};
use smpi_mpi::datatype::Constructor;
use smpi_mpi::{Buffer, Comm, Datatype, Op, PredefinedOp, Rank, Scratch, UserOp, World};
use smpi_platform::HostId;
use smpi_setup::Scenario;

use crate::reference::{Block, gathers, has_root, is_uneven, reduces, scatters};

const WORD: usize = size_of::<u32>();
/// Keeps a trial quick.
const WORDS_IN_ALL: usize = 50_000;
const UNTOUCHED: u32 = 0xdead_beef;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Blocking,
    NonBlocking,
    Persistent,
}

impl Form {
    pub(crate) async fn make(self, comm: &Comm, call: Collective) -> smpi_mpi::Result<()> {
        let request = match self {
            Self::Blocking => return comm.collective(&call).await,
            Self::NonBlocking => comm.start_collective(call).await?,
            Self::Persistent => comm.plan_collective(call)?.start().await,
        };
        comm.owner().wait(request).await.into_result().map(drop)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arithmetic {
    Sum,
    UserSum,
    /// Does not commute.
    Compose,
}

#[derive(Clone, Copy, Debug)]
enum Placement {
    Even(usize),
    Scattered(usize),
    Uneven,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Trial {
    pub kind: Kind,
    pub ranks: usize,
    pub root: usize,
    pub count: usize,
    pub arithmetic: Arithmetic,
    form: Form,
    placement: Placement,
    in_place: bool,
    /// A word of padding follows each element.
    padded: bool,
    /// The ranks are part of a larger world, in reverse order.
    subset: bool,
    /// Ranks enter at different dates.
    staggered: bool,
    /// No send returns before it is received.
    rendezvous: bool,
}

impl Trial {
    pub(crate) fn any(kind: Kind, form: Form) -> impl Strategy<Value = Self> {
        let ranks = prop_oneof![1..=33_usize, select(vec![2, 4, 8, 12, 16])];
        let count = prop_oneof![1 => Just(0_usize), 4 => 1..40_usize, 4 => 40..20_000_usize];
        let arithmetic = select(vec![
            Arithmetic::Sum,
            Arithmetic::Sum,
            Arithmetic::UserSum,
            Arithmetic::Compose,
        ]);
        let placement = prop_oneof![
            (1..=4_usize).prop_map(Placement::Even),
            (1..=4_usize).prop_map(Placement::Scattered),
            Just(Placement::Uneven),
        ];
        let flags = [(); 5].map(|()| proptest::bool::weighted(0.3));
        (ranks, 0..33_usize, count, arithmetic, placement, flags).prop_map(move |drawn| {
            let (ranks, root, count, arithmetic, placement, flags) = drawn;
            let [in_place, padded, subset, staggered, rendezvous] = flags;
            let blocks = if has_root(kind) { ranks } else { ranks * ranks };
            let (root, count) = (root % ranks, count % (WORDS_IN_ALL / blocks));
            Self {
                kind,
                ranks,
                root,
                count,
                arithmetic,
                form,
                placement,
                in_place,
                padded,
                subset,
                staggered,
                rendezvous,
            }
        })
    }

    pub(crate) fn run(self, setting: &str) -> Result<(), TestCaseError> {
        let threshold = if self.rendezvous { 0 } else { 65536 };
        let settings = format!("{setting} smpi/send-is-detached-thresh:{threshold}");
        let mut scenario =
            Scenario::built_in(self.ranks + 2 * usize::from(self.subset), &settings)?;
        for (rank, host) in scenario.placement.iter_mut().enumerate() {
            *host = HostId(match self.placement {
                Placement::Even(width) => rank / width,
                Placement::Scattered(hosts) => rank % hosts,
                Placement::Uneven => rank.isqrt(),
            } as u32);
        }
        let dates = Rc::new(RefCell::new(Vec::new()));
        World::new(scenario)?.run(|rank| self.take_part(rank, dates.clone()))?;
        let dates = dates.take();
        prop_assert_eq!(dates.len(), 2 * self.ranks);
        if self.kind == Kind::Barrier {
            prop_assert!(dates.iter().all(|a| dates.iter().all(|b| a.0 != b.0 || a.1 <= b.2)));
        }
        Ok(())
    }

    /// Notes each round with the dates of entering and leaving it.
    async fn take_part(self, rank: Rank, dates: Rc<RefCell<Vec<(usize, f64, f64)>>>) {
        let mut comm = rank.world_comm();
        if self.subset {
            let colour = (1..=self.ranks).contains(&rank.id()).then_some(0);
            let Some(part) = comm.split(colour, -(rank.id() as i32)).await else { return };
            comm = part;
        }
        for round in 0..2 {
            if self.staggered {
                rank.sleep(((rank.id() + round) * 7 % 5) as f64 * 1e-3).await;
            }
            let entered = rank.now();
            self.call(&comm, round).await;
            dates.borrow_mut().push((round, entered, rank.now()));
        }
    }

    async fn call(&self, comm: &Comm, round: usize) {
        let (owner, rank, kind) = (comm.owner(), comm.rank(), self.kind);
        let (sent, expected) = (self.sent(round, rank), self.received(round, rank));
        let input = sent.as_ref().map(|blocks| Memory::new(self, owner, blocks, scatters(kind)));
        let output =
            expected.as_ref().map(|blocks| Memory::new(self, owner, blocks, gathers(kind)));
        let payload =
            |memory: &Option<Memory>| memory.as_ref().map_or(Payload::Absent, Memory::payload);
        let mut call = Collective::new(kind, payload(&input), payload(&output));
        call.root = has_root(kind).then_some(Root::Rank(self.root));
        call.op = reduces(kind).then(|| self.op());

        let images = [&input, &output].map(|memory| memory.as_ref().map(Memory::bytes));
        output.iter().for_each(Memory::clear);
        let shared = input.as_ref().zip(output.as_ref()).filter(|_| self.in_place);
        let overwritten =
            shared.is_some_and(|(input, output)| self.put_in_place(&mut call, rank, input, output));
        self.form.make(comm, call).await.unwrap();
        if let Some((input, output)) =
            shared.filter(|_| overwritten || matches!(kind, Kind::Scatter | Kind::Scatterv))
        {
            let first = &input.blocks[if overwritten { 0 } else { rank }];
            let result = first.at(0, output.blocks[0].count, first.datatype.clone());
            owner.copy_buffer(&result, &output.blocks[0]);
        }
        assert!(output.as_ref().map(Memory::bytes) == images[1], "rank {rank} received wrong data");
        assert!(
            overwritten || input.as_ref().map(Memory::bytes) == images[0],
            "rank {rank} lost its input"
        );
    }

    /// Makes a call that of `MPI_IN_PLACE`, and says whether its result replaces the input.
    fn put_in_place(
        &self,
        call: &mut Collective,
        rank: usize,
        input: &Memory,
        output: &Memory,
    ) -> bool {
        if reduces(self.kind) {
            let first = &input.blocks[0];
            call.recv = Payload::One(first.at(0, output.blocks[0].count, first.datatype.clone()));
        } else if gathers(self.kind) {
            let places = &output.blocks[if scatters(self.kind) { 0 } else { rank }..];
            input
                .blocks
                .iter()
                .zip(places)
                .for_each(|(from, to)| input.owner.copy_buffer(from, to));
            call.send = Payload::Absent;
        } else {
            call.recv = Payload::Absent;
        }
        reduces(self.kind)
    }

    fn stride(&self) -> usize {
        if self.padded { 2 } else { 1 }
    }

    fn op(&self) -> Op {
        let (arithmetic, stride) = (self.arithmetic, self.stride());
        let function = move |input: usize, inout: usize, count: usize, _: &Datatype| {
            for offset in (0..count * stride).step_by(stride) {
                let [left, right] =
                    [input, inout].map(|base| (base as *mut u32).wrapping_add(offset));
                #[expect(unsafe_code, reason = "a user's operation is given addresses")]
                // SAFETY: each address is that of `count` elements.
                unsafe {
                    right.write_unaligned(
                        arithmetic.apply(left.read_unaligned(), right.read_unaligned()),
                    );
                }
            }
        };
        match arithmetic {
            Arithmetic::Sum => Op::Predefined(PredefinedOp::Sum),
            _ => Op::User(Rc::new(UserOp {
                commutative: arithmetic == Arithmetic::UserSum,
                function: Box::new(function),
            })),
        }
    }
}

/// Blocks as a program would lay them out. Those of the v forms are in reverse order, with gaps.
struct Memory {
    owner: Rank,
    scratch: Scratch,
    blocks: Vec<Buffer>,
    describe: fn(Vec<Buffer>) -> Payload,
}

impl Memory {
    fn new(trial: &Trial, owner: &Rank, blocks: &[Block], per_peer: bool) -> Self {
        let loose =
            is_uneven(trial.kind) && trial.kind != Kind::ReduceScatter && trial.root % 2 == 1;
        let (mut end, mut starts) = (0, vec![0; blocks.len()]);
        for turn in 0..blocks.len() {
            let index = if loose { blocks.len() - 1 - turn } else { turn };
            starts[index] = end + usize::from(loose);
            end = starts[index] + blocks[index].len() * trial.stride();
        }
        let mut words = vec![UNTOUCHED.to_ne_bytes(); end + 1];
        for (block, start) in blocks.iter().zip(&starts) {
            for (index, word) in block.iter().enumerate() {
                words[start + index * trial.stride()] = word.to_ne_bytes();
            }
        }
        let scratch = owner.scratch(words.len() * WORD);
        owner.write(scratch.span(), |room| room.copy_from_slice(words.as_flattened()));

        let padded =
            Constructor::Resized { lb: 0, extent: 2 * WORD as isize, element: Datatype::UNSIGNED };
        let datatype =
            if trial.padded { Datatype::new(padded).unwrap() } else { Datatype::UNSIGNED };
        let whole = Buffer::in_span(scratch.span(), 0, Datatype::BYTE);
        let place = |(block, start): (&Block, usize)| {
            whole.at((start * WORD) as isize, block.len(), datatype.clone())
        };
        let describe: fn(Vec<Buffer>) -> Payload = match (per_peer, is_uneven(trial.kind)) {
            (false, _) => |blocks| Payload::One(blocks[0].clone()),
            (true, false) => |blocks| Payload::Each(blocks[0].clone()),
            (true, true) => Payload::Varied,
        };
        Self {
            owner: owner.clone(),
            scratch,
            blocks: blocks.iter().zip(starts).map(place).collect(),
            describe,
        }
    }

    fn payload(&self) -> Payload {
        (self.describe)(self.blocks.clone())
    }

    fn clear(&self) {
        self.owner.write(self.scratch.span(), |bytes| {
            bytes.as_chunks_mut().0.fill(UNTOUCHED.to_ne_bytes())
        });
    }

    fn bytes(&self) -> Vec<u8> {
        self.owner.read(self.scratch.span(), <[u8]>::to_vec).unwrap()
    }
}
