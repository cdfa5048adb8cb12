//! One replayed rank: a future with no stack, over the same MPI logic as a live rank.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smpi_input::InputError;
use smpi_mpi::collective::Collective;
use smpi_mpi::{Buffer, Call, Comm, Datatype, ErrorClass, Group, Rank, Request, Status};
use smpi_setup::Stretch;
use tracing::{Level, debug};

use super::action::{Action, Extended, Parser};
use super::extension::Options;
use super::fields::{Fields, Parsed};
use super::job::Job;
use super::requests::Requests;
use super::trace::Lines;
use crate::format::Key;

type Played = Result<(), Box<dyn std::error::Error>>;

pub(super) struct Player {
    job: Rc<Job>,
    rank: Rank,
    /// The job's own `MPI_COMM_WORLD`.
    everyone: Comm,
    comms: FxHashMap<u32, Comm>,
    requests: Requests,
    /// Room for those of a `waitall`.
    awaited: Vec<Request>,
    default_datatype: Datatype,
    is_extended: bool,
    /// The date of its `init`.
    began: f64,
    /// Its last two locations, if they matter.
    stretch: Option<Box<Stretch>>,
}

impl Player {
    pub(super) fn new(job: Rc<Job>, everyone: Comm) -> Player {
        Player {
            job,
            rank: everyone.owner().clone(),
            everyone,
            comms: FxHashMap::default(),
            requests: Requests::default(),
            awaited: Vec::new(),
            default_datatype: Datatype::BYTE,
            is_extended: false,
            began: 0.0,
            stretch: None,
        }
    }

    pub(super) async fn play(mut self) {
        match self.play_lines().await {
            Ok(()) => self.job.end_rank(self.began, self.rank.now()),
            Err(error) => self.rank.world().stop(error.to_string()),
        }
    }

    async fn play_lines(&mut self) -> Result<(), InputError> {
        self.rank.idle(self.job.start + self.rank.world().settings().init_time).await;
        self.began = self.rank.now();
        let mut lines = self.job.trace.lines(self.everyone.rank())?;
        let is_verbose = tracing::enabled!(target: "smpi_replay", Level::DEBUG);
        while lines.advance()? {
            if super::is_interrupted() {
                self.rank.world().stop("interrupted".to_owned());
                // The rank stays where it stands, for the report.
                std::future::pending::<()>().await;
            }
            self.job.note_line(self.everyone.rank(), lines.number());
            let (name, comm, action) = self.parse(&lines).map_err(|cause| lines.error(cause))?;
            let entered =
                (is_verbose && !matches!(name, "init" | "finalize")).then(|| self.rank.now());
            self.rank.enter(Call { name, site: 0 }, || self.count(&action));
            self.perform(name, comm, action).await.map_err(|cause| lines.error(cause))?;
            self.rank.leave();
            if let Some(entered) = entered {
                let (rank, seconds) = (self.everyone.rank(), self.rank.now() - entered);
                debug!(target: "smpi_replay", "{rank} {} {seconds:.6}", lines.action());
            }
        }
        self.job.note_end_of_lines(self.everyone.rank());
        self.finish().await.map_err(|cause| {
            let cause = format!("at the end of rank {}'s lines: {cause}", self.everyone.rank());
            InputError::new(cause).in_file(self.job.trace.path(self.everyone.rank()))
        })
    }

    #[inline]
    fn parse(&self, lines: &Lines) -> Parsed<(&'static str, Comm, Action)> {
        let (line, options) = match self.is_extended {
            true => Options::split_off(lines.action())?,
            false => (lines.action(), Options::default()),
        };
        let comm = match options.comm {
            Some(id) => self.comms.get(&id).ok_or_else(|| format!("unknown communicator {id}"))?,
            None => &self.everyone,
        };
        let fields = Fields::new(line, comm.size(), &self.default_datatype);
        let (rank, is_extended, job) = (comm.rank(), self.is_extended, &*self.job);
        let reads_locations = !self.rank.world().settings().adjustments.is_empty();
        let (name, action) =
            Parser { fields, options, rank, is_extended, reads_locations, job }.parse()?;
        Ok((name, comm.clone(), action))
    }

    fn count(&self, action: &Action) -> Option<usize> {
        match action {
            Action::Send { buffer, .. }
            | Action::Receive { buffer: Some(buffer), .. }
            | Action::SendReceive { outgoing: buffer, .. } => Some(buffer.count),
            Action::WaitAll => Some(self.requests.len()),
            _ => None,
        }
    }

    #[inline]
    async fn perform(&mut self, name: &str, comm: Comm, action: Action) -> Played {
        match action {
            Action::Init { default_datatype } => {
                (self.default_datatype, self.began) = (default_datatype, self.rank.now());
            }
            Action::Remark => {}
            Action::Location(site) => {
                let [previous, last] = &mut **self.stretch.get_or_insert_default();
                *previous = std::mem::replace(last, site);
            }
            Action::Compute { flops } if self.rank.world().settings().simulate_computation => {
                self.rank.compute(flops / self.speed_up()).await;
            }
            Action::Compute { .. } => {}
            Action::Sleep { seconds } => self.rank.sleep(seconds / self.speed_up()).await,
            Action::Send { to, tag, buffer, mode, persistent, key } => match key {
                None => comm.send(&buffer, to, tag, mode).await?,
                Some(key) if persistent => {
                    self.requests.file(key, comm.start_send(&buffer, to, tag, mode).await?);
                }
                Some(key) => self.requests.file(key, comm.isend(&buffer, to, tag, mode).await?),
            },
            Action::Receive { from, tag, buffer, key } => {
                let buffer = match buffer {
                    Some(buffer) => buffer,
                    None => Buffer::void(
                        Box::pin(comm.probe(from, tag)).await?.status.bytes,
                        Datatype::BYTE,
                    ),
                };
                match key {
                    None => check(comm.recv(&buffer, from, tag).await?)?,
                    Some(key) => self.requests.file(key, comm.irecv(&buffer, from, tag)?),
                }
            }
            Action::SendReceive { to, outgoing, from, incoming } => {
                check(comm.sendrecv((&outgoing, to, 0), (&incoming, from, 0)).await?)?;
            }
            Action::Wait(key) => {
                if let Some(request) = self.requests.take(key, name)? {
                    check(self.rank.wait(request).await)?;
                }
            }
            Action::Test(key) => self.test(key).await?,
            Action::WaitAll => self.wait_all().await?,
            // Boxed, so that a rank between collectives stays small.
            Action::Collective { call, flops, key } => {
                Box::pin(self.collective(&comm, *call, flops, key)).await?;
            }
            Action::Extended(action) => {
                Box::pin(self.perform_extended(name, &comm, action)).await?
            }
        }
        Ok(())
    }

    #[inline]
    fn speed_up(&self) -> f64 {
        let adjustments = &self.rank.world().settings().adjustments;
        self.stretch.as_ref().map_or(1.0, |stretch| adjustments.speed_up(stretch))
    }

    async fn test(&mut self, key: Key) -> Played {
        if let Some(request) = self.requests.take(key, "test")? {
            match self.rank.test(request).await {
                Some(status) => check(status)?,
                None => self.requests.file(key, request),
            }
        }
        Ok(())
    }

    #[inline]
    async fn wait_all(&mut self) -> Played {
        self.requests.take_all(&mut self.awaited);
        let mut error = None;
        self.rank.wait_all(&self.awaited, |_, status| error = error.take().or(status.error)).await;
        error.map_or(Ok(()), |error| Err(error.into()))
    }

    async fn collective(
        &mut self,
        comm: &Comm,
        call: Collective,
        flops: f64,
        key: Option<Key>,
    ) -> Played {
        match key {
            None => match comm.collective(&call).await {
                // The call was carried out, and a message has its sender's size.
                Err(error)
                    if error.class() == ErrorClass::Truncate && error.counterparts().is_empty() => {
                }
                outcome => outcome?,
            },
            Some(key) => self.requests.file(key, comm.start_collective(call).await?),
        }
        if flops > 0.0 {
            self.rank.compute(flops).await;
        }
        Ok(())
    }

    async fn perform_extended(&mut self, name: &str, comm: &Comm, action: Extended) -> Played {
        match action {
            Extended::Format => self.is_extended = true,
            Extended::Cancel(key) => {
                if let Some(mut request) = self.requests.take(key, name)? {
                    self.rank.cancel(&mut request);
                    self.requests.file(key, request);
                }
            }
            Extended::FreeRequest(key) => {
                self.requests.take(key, name)?.into_iter().for_each(|it| self.rank.abandon(it));
            }
            Extended::DefineComm { id, members } => self.define_comm(id, members)?,
            Extended::Announce => comm.clone().confirm().await,
            // Only the cost counts: a communicator is defined where it is first used.
            Extended::Split { colour, key, silent: true } => {
                drop(comm.split_freely(colour, key).await)
            }
            Extended::Split { colour, key, silent: false } => drop(comm.split(colour, key).await),
        }
        Ok(())
    }

    fn define_comm(&mut self, id: u32, members: Group) -> Parsed<()> {
        self.comms.insert(id, self.job.communicator(&self.rank, id, members)?);
        Ok(())
    }

    async fn finish(&mut self) -> Played {
        self.wait_all().await?;
        if self.rank.world().settings().barrier_finalization {
            self.rank.enter(Call { name: "finalize", site: 0 }, || None);
            Box::pin(self.everyone.collective(&Collective::barrier())).await?;
            self.rank.leave();
        }
        Ok(())
    }
}

/// A receive that is too small is an error of the trace.
#[inline]
fn check(status: Status) -> smpi_mpi::Result<()> {
    status.error.map_or(Ok(()), Err)
}
