//! The three forms of a collective call: blocking, non-blocking and persistent.

use std::cell::{Cell, OnceCell};
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use super::agreement::{Ledger, Terms};
use super::algorithm::bcast::Bcast;
use super::call::{Collective, Kind, Payload, Root};
use super::choices::Choices;
use super::crew::Crew;
use super::hosts::Layout;
use super::perform::perform;
use super::team::Team;
use crate::observer::Step;
use crate::{Buffer, Comm, Request, Result, Span};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Blocking,
    NonBlocking,
    Persistent,
    /// Not one of the collectives, but collective all the same, as `MPI_Comm_split` is.
    Other,
}

/// What the members of a communicator share.
struct Shared {
    choices: Rc<Choices>,
    layout: Layout,
    ledger: Ledger,
}

/// One rank's hold on that.
struct Member {
    shared: Rc<Shared>,
    calls: Cell<usize>,
}

/// One rank's part in one call.
pub(crate) struct Session {
    team: Team,
    aside: OnceCell<Box<Team>>,
    member: Rc<Member>,
    pub form: Form,
    pub terms: Terms,
    /// Set while a non-blocking call posts its burst, and until then keeps the program waiting.
    is_posting: Cell<bool>,
    posted: Cell<Vec<Request>>,
}

impl Session {
    fn new(comm: &Comm, form: Form) -> Self {
        let member = comm.attachments().get_or_insert_with(|| {
            let choices = Choices::of(comm.owner().world());
            let share = || Shared { choices, layout: Layout::default(), ledger: Ledger::default() };
            Member { shared: comm.meet(share), calls: Cell::new(0) }
        });
        let (aside, is_posting, posted) = Default::default();
        Self {
            team: Team::new(comm),
            aside,
            member,
            form,
            terms: Terms::default(),
            is_posting,
            posted,
        }
    }

    /// Fails if the call is not the one that the first rank to get here made.
    fn agree(comm: &Comm, call: &Collective, form: Form) -> Result<Self> {
        let mut session = Self::new(comm, form);
        let Member { shared, calls } = &*session.member;
        session.terms = shared.ledger.sign(calls.replace(calls.get() + 1), comm, call, form)?;
        Ok(session)
    }

    pub(crate) fn team(&self) -> &Team {
        &self.team
    }

    pub(crate) fn aside(&self) -> &Team {
        self.aside.get_or_init(|| Box::new(self.team.lane(1)))
    }

    pub(crate) fn layout(&self) -> &Layout {
        &self.member.shared.layout
    }

    pub(crate) fn choices(&self) -> &Choices {
        &self.member.shared.choices
    }

    /// Whether these are the burst of a non-blocking call, which the program's wait concludes.
    pub(crate) fn leave_to_program(&self, requests: &[Request]) -> bool {
        let is_posting = self.is_posting.take();
        if is_posting {
            self.posted.set(requests.to_vec());
        }
        is_posting
    }
}

/// A call that the ranks have agreed on, to be started any number of times.
#[derive(Clone)]
pub struct Plan(Rc<(Session, Collective)>);

impl Plan {
    /// Posts the call's messages, at the program's expense. The rest happens in the background.
    pub async fn start(&self) -> Request {
        let (request, comm) = (self.post().await, self.0.0.team.comm());
        comm.owner().tell(|| Step::Collective { comm, call: self.call(), request: Some(request) });
        request
    }

    async fn post(&self) -> Request {
        let (plan, (session, _)) = (self.0.clone(), &*self.0);
        let owner = session.team.owner();
        let mut work = Box::pin(async move { perform(&plan.0, &plan.1).await.map(|()| 0) });
        if session.team.comm().is_inter() {
            return owner.start(work);
        }
        session.is_posting.set(true);
        let until_posted = poll_fn(|context| match work.as_mut().poll(context) {
            Poll::Pending if !session.is_posting.get() => Poll::Ready(None),
            progress => progress.map(Some),
        });
        match until_posted.await {
            None => owner.start_after(session.posted.take(), work),
            Some(outcome) => owner.start(async { outcome }),
        }
    }

    pub fn call(&self) -> &Collective {
        &self.0.1
    }
}

impl Comm {
    /// Begins a collective call that has no [`Kind`]. Fails unless the others make it too.
    pub fn agree_on_call(&self) -> Result<()> {
        Session::agree(self, &Collective::barrier(), Form::Other).map(drop)
    }

    /// The blocking form.
    pub async fn collective(&self, call: &Collective) -> Result<()> {
        let session = Session::agree(self, call, Form::Blocking)?;
        self.owner().tell(|| Step::Collective { comm: self, call, request: None });
        let lets_ranks_go_early =
            call.root.is_some() || matches!(call.kind, Kind::Scan | Kind::Exscan);
        if lets_ranks_go_early && self.owner().world().settings().barrier_collectives {
            self.rendezvous().await;
        }
        perform(&session, call).await
    }

    /// The non-blocking form.
    pub async fn start_collective(&self, call: Collective) -> Result<Request> {
        let session = Session::agree(self, &call, Form::NonBlocking)?;
        Ok(Plan(Rc::new((session, call))).start().await)
    }

    /// The persistent form.
    pub fn plan_collective(&self, call: Collective) -> Result<Plan> {
        Ok(Plan(Rc::new((Session::agree(self, &call, Form::Persistent)?, call))))
    }

    pub async fn barrier(&self) -> Result<()> {
        self.collective(&Collective::barrier()).await
    }

    pub async fn bcast(&self, buffer: Buffer, root: usize) -> Result<()> {
        self.collective(&Collective::bcast(buffer, Root::Rank(root), self.rank() == root)).await
    }

    /// In place: `blocks` is the block of rank 0, and those of the others follow it.
    pub async fn allgather(&self, blocks: Buffer) -> Result<()> {
        self.collective(&Collective::new(Kind::Allgather, Payload::Absent, Payload::Each(blocks)))
            .await
    }

    /// The time that it takes to tell all ranks the context of a communicator.
    pub(crate) async fn broadcast_word(&self, root: usize) {
        let (session, data) = (Session::new(self, Form::Blocking), Span::void(4));
        Crew::new(&session).configured(&Bcast { data, root, unit: data.len() }).await;
    }
}
