//! Turns events into what each rank was doing, and into what held it up.
//!
//! Time is accounted for in arrears: only when a rank goes on is it known which messages it was
//! waiting for, and so which part of the wait they were under way.

use smpi_kernel::Device;
use smpi_mpi::Event;
use smpi_mpi::observer::MessageId;

use crate::activity::{Activity, Span};
use crate::history::{History, Message};
use crate::links::Links;
use crate::path::{Chain, Chains, Step};
use crate::sites::{Purpose, Site, Sites};
use crate::tally::Tally;

#[derive(Clone, Default)]
struct Rank {
    /// The date up to which its time is accounted for, and at which `chain` ends.
    settled: f64,
    chain: Chain,
    site: Site,
    entered: f64,
    /// A computation or a sleep in progress.
    doing: Option<Activity>,
    /// When the messages that it has waited for since were under way: disjoint, and in order.
    transfers: Vec<(f64, f64)>,
    /// What led to the last of them.
    cause: Option<Chain>,
    has_ended: bool,
}

/// How a stretch of a rank's time ends.
#[derive(Clone, Copy, PartialEq)]
enum Release {
    /// Its own delay is over.
    Alone,
    /// A message or another rank lets it go on.
    ByOthers,
    /// The run is over.
    Never,
}

#[derive(Default)]
pub(crate) struct Follower {
    ranks: Vec<Rank>,
    /// By id, each with what led to the start of its transfer.
    messages: Vec<(Message, Chain)>,
    /// The rank that went on last.
    latest: usize,
    chains: Chains,
    run: Run,
}

/// All that is known of a run.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) duration: f64,
    pub(crate) sites: Sites,
    pub(crate) tally: Tally,
    pub(crate) links: Links,
    /// Kept for a report only.
    pub(crate) history: Option<History>,
    pub(crate) critical_path: Vec<Step>,
    pub(crate) failure: Option<String>,
    /// The ranks that did not end, and where they stood.
    pub(crate) unfinished: Vec<(usize, Site)>,
}

impl Run {
    fn note(&mut self, span: Span) {
        if span.end > span.start {
            self.tally.note_span(&span);
            self.history.iter_mut().for_each(|history| history.note_span(span));
        }
    }
}

impl Follower {
    pub(crate) fn new(ranks: usize, history: Option<History>) -> Self {
        let run = Run { tally: Tally::new(ranks), history, ..Run::default() };
        Follower { ranks: vec![Rank::default(); ranks], run, ..Follower::default() }
    }

    pub(crate) fn follow(&mut self, now: f64, event: &Event) {
        match *event {
            Event::CallEntered { rank, call, .. } => {
                let site = self.run.sites.within(call);
                self.run.tally.note_entry(site);
                let state = self.go_on(rank, now);
                (state.site, state.entered) = (site, now);
            }
            Event::CallLeft { rank } => {
                let state = self.go_on(rank, now);
                let (site, seconds) = (state.site, now - state.entered);
                state.site = site.after();
                self.run.tally.note_length(site, seconds);
            }
            Event::Step { rank, .. } => _ = self.go_on(rank, now),
            Event::ComputeStarted { rank, .. } => {
                self.go_on(rank, now).doing = Some(Activity::Computation);
            }
            Event::SleepStarted { rank, .. } => self.go_on(rank, now).doing = Some(Activity::Idle),
            Event::ComputeEnded { rank } | Event::SleepEnded { rank } => {
                self.go_on(rank, now).doing = None;
            }
            Event::DelayEnded { rank } => self.settle(rank, now, Release::Alone),
            Event::RankEnded { rank } => self.go_on(rank, now).has_ended = true,
            Event::MessageSent { id, from, to, bytes, tag, internal } => {
                let (site, ends) = (self.ranks[from].site, [from as u32, to as u32]);
                let (sent, started, arrived) = (now, now, now);
                self.send(id, Message { ends, sent, started, arrived, bytes, tag, internal, site });
            }
            Event::TransferStarted { id, by } => self.start_transfer(id, by, now),
            Event::MessageAwaited { id, rank } => {
                self.blame_transfer(id, rank, now);
                add_transfer(
                    &mut self.ranks[rank].transfers,
                    self.messages[id as usize].0.started,
                    now,
                );
            }
            Event::MessageArrived { id } => self.deliver(id, now),
            Event::Load(load) => {
                if let Device::Link(link) = load.device {
                    self.run.links.change(
                        link,
                        now,
                        load.rate / load.capacity,
                        &mut self.run.history,
                    );
                }
            }
            Event::Failed { cause } => self.run.failure = Some(cause.to_owned()),
            _ => {}
        }
        if self.chains.is_crowded() {
            self.collect_chains(now);
        }
    }

    fn purpose(&self, rank: usize) -> Purpose {
        self.run.sites.purpose(self.ranks[rank].site)
    }

    fn send(&mut self, id: MessageId, message: Message) {
        let [from, to] = message.ends.map(|rank| rank as usize);
        if self.purpose(to) == Purpose::Probe {
            self.ranks[to].cause = Some(self.chain_up_to(from, message.sent));
        }
        self.run.tally.note_message(&message);
        self.run.history.iter_mut().for_each(|history| history.note_sending(&message));
        let entry = (message, Chain::default());
        self.messages.resize(self.messages.len().max(id as usize + 1), entry);
        self.messages[id as usize] = entry;
    }

    fn start_transfer(&mut self, id: MessageId, by: usize, now: f64) {
        let chain = self.chain_up_to(by, now);
        let (message, cause) = &mut self.messages[id as usize];
        (message.started, *cause) = (now, chain);
        // The sender of a `Get` takes no part in it.
        if message.internal {
            message.site = self.ranks[by].site;
        }
    }

    fn blame_transfer(&mut self, id: MessageId, rank: usize, now: f64) {
        let span = self.unsettled(rank, now, Activity::Communication);
        self.ranks[rank].cause = Some(self.chains.extend(self.messages[id as usize].1, span));
    }

    fn deliver(&mut self, id: MessageId, now: f64) {
        let message = Message { arrived: now, ..self.messages[id as usize].0 };
        let to = message.ends[1] as usize;
        if self.purpose(to) == Purpose::Test {
            self.blame_transfer(id, to, now);
        }
        self.messages[id as usize].1 = Chain::default();
        self.run.history.iter_mut().for_each(|history| history.note_arrival(message));
    }

    fn unsettled(&self, rank: usize, now: f64, activity: Activity) -> Span {
        let Rank { settled, site, .. } = self.ranks[rank];
        Span { rank: rank as u32, start: settled, end: now, activity, site }
    }

    /// What the rank does, if it is not at the mercy of others.
    fn own_activity(&self, rank: usize) -> Option<Activity> {
        let Rank { doing, site, .. } = self.ranks[rank];
        doing.or(site.is_after().then_some(Activity::Idle))
    }

    /// What led to a deed of the rank, or of a collective in its background.
    fn chain_up_to(&mut self, rank: usize, now: f64) -> Chain {
        let Rank { chain, cause, .. } = self.ranks[rank];
        let own = self.own_activity(rank);
        let cause = cause.filter(|&cause| own.is_none() || self.chains.end(cause) == now);
        let span = self.unsettled(rank, now, own.unwrap_or(Activity::Waiting));
        self.chains.extend(cause.unwrap_or(chain), span)
    }

    fn go_on(&mut self, rank: usize, now: f64) -> &mut Rank {
        self.settle(rank, now, Release::ByOthers);
        self.latest = rank;
        &mut self.ranks[rank]
    }

    /// Accounts for the rank's time up to `now`.
    fn settle(&mut self, rank: usize, now: f64, release: Release) {
        let own = self.own_activity(rank);
        let activity = own.unwrap_or_else(|| match release {
            Release::Alone => self.purpose(rank).activity(),
            Release::ByOthers | Release::Never => Activity::Waiting,
        });
        let mut rest = self.unsettled(rank, now, activity);
        // With no message to blame, it was let go by whoever has just gone on: a lock, a meeting.
        let latest = &self.ranks[self.latest];
        let liberator =
            (release == Release::ByOthers && latest.settled == now).then_some(latest.chain);

        let state = &mut self.ranks[rank];
        let cause = state.cause.take().or(liberator).filter(|_| own.is_none());
        let transfers = state.transfers.drain(..).filter(|_| own.is_none());
        if now == rest.start {
            return;
        }
        for (start, end) in transfers {
            let start = start.max(rest.start);
            self.run.note(Span { end: start, activity: Activity::Waiting, ..rest });
            self.run.note(Span { start, end, activity: Activity::Communication, ..rest });
            rest.start = end;
        }
        self.run.note(rest);
        state.chain = self.chains.extend(cause.unwrap_or(state.chain), rest);
        state.settled = now;
    }

    #[cold]
    fn collect_chains(&mut self, now: f64) {
        let of_ranks =
            self.ranks.iter_mut().flat_map(|rank| rank.cause.iter_mut().chain([&mut rank.chain]));
        let held = of_ranks.chain(self.messages.iter_mut().map(|(_, chain)| chain));
        let exact_until = self.run.history.as_ref().map_or(0.0, |history| history.detail.horizon);
        self.chains.collect(held.collect(), now, exact_until);
    }

    pub(crate) fn close(mut self, now: f64) -> Run {
        for rank in 0..self.ranks.len() {
            let Rank { has_ended, site, entered, .. } = self.ranks[rank];
            if has_ended {
                self.run.tally.ranks[rank][Activity::Idle] += now - self.ranks[rank].settled;
                continue;
            }
            self.settle(rank, now, Release::Never);
            self.run.unfinished.push((rank, site));
            if !site.is_after() {
                self.run.tally.note_length(site, now - entered);
            }
        }
        let last = self.chain_up_to(self.latest, now);
        self.run.links.close(now, &mut self.run.history);
        Run { duration: now, critical_path: self.chains.into_steps(last), ..self.run }
    }
}

/// Transfers come in the order of their ends.
fn add_transfer(transfers: &mut Vec<(f64, f64)>, mut start: f64, end: f64) {
    while let Some((earlier, _)) = transfers.pop_if(|(_, earlier_end)| *earlier_end >= start) {
        start = start.min(earlier);
    }
    transfers.push((start, end));
}
