//! The calls that open and close epochs (MPI 4.0, section 12.5).

use std::cell::RefCell;

use super::locks::Locks;
use super::{LockKind, Scope, Window};
use crate::{Error, ErrorClass, Group, Request, Result, Span, Team};

/// Active targets.
impl Window {
    pub async fn fence(&self, no_precede: bool, no_succeed: bool) -> Result<()> {
        self.epochs().fence(no_precede, no_succeed)?;
        self.comm().agree_on_call()?;
        self.settle_at_fence();
        // The first to come decides, so that members who disagree still send the same messages.
        if *self.comm().meet(|| no_precede) {
            self.comm().barrier().await?;
        } else {
            self.drain_between_barriers().await?;
        }
        self.settle(None, true);
        Ok(())
    }

    pub async fn post(&self, origins: &Group) -> Result<()> {
        let origins = self.members_in(origins)?;
        self.epochs().post(origins.clone())?;
        self.signal(&self.0.posts, &origins).await;
        Ok(())
    }

    pub async fn start(&self, targets: &Group) -> Result<()> {
        let targets = self.members_in(targets)?;
        self.epochs().start(targets.clone())?;
        self.0.posts.wait_all(&expect_signals(&self.0.posts, &targets)).await;
        Ok(())
    }

    pub async fn complete(&self) -> Result<()> {
        let targets = self.epochs().complete()?;
        self.settle(None, true);
        self.signal(&self.0.completions, &targets).await;
        self.drain(Scope::Incoming).await;
        Ok(())
    }

    pub async fn wait(&self) -> Result<()> {
        self.0.completions.wait_all(&self.take_awaited()?).await;
        self.drain(Scope::Incoming).await;
        self.epochs().end_exposure();
        Ok(())
    }

    /// Does what [`Self::wait`] does if every origin has completed.
    pub async fn test(&self) -> Result<bool> {
        let mut awaited = self.take_awaited()?;
        let all_done = self.owner().test_all(&mut awaited).await;
        self.0.awaited.set(awaited);
        if all_done {
            self.wait().await?;
        }
        Ok(all_done)
    }

    fn take_awaited(&self) -> Result<Vec<Request>> {
        let (origins, awaited) = (self.epochs().origins()?, self.0.awaited.take());
        Ok(if awaited.is_empty() { expect_signals(&self.0.completions, &origins) } else { awaited })
    }

    /// The same group, as ranks of the window.
    fn members_in(&self, group: &Group) -> Result<Group> {
        let member = |rank| {
            self.comm().group().rank_of(rank).ok_or_else(|| {
                let message = format!("the group holds rank {rank}, which is not in the window");
                Error::new(ErrorClass::Group, message)
            })
        };
        group.iter().map(member).collect()
    }

    async fn signal(&self, team: &Team, members: &Group) {
        for member in members.iter() {
            let request = team.isend(member, Span::EMPTY).await;
            self.owner().abandon(request);
        }
    }
}

fn expect_signals(team: &Team, members: &Group) -> Vec<Request> {
    members.iter().map(|member| team.irecv(member, Span::EMPTY)).collect()
}

/// Passive targets. With `no_check` the program vouches that no other lock is in the way.
impl Window {
    pub async fn lock(&self, target: usize, kind: LockKind, no_check: bool) -> Result<()> {
        self.epochs().lock(target, (!no_check).then_some(kind))?;
        if !no_check {
            self.acquire(&self.0.common.locks, target, kind).await;
        }
        self.drain(Scope::BothWays(Some(target))).await;
        Ok(())
    }

    pub async fn unlock(&self, target: usize) -> Result<()> {
        let held = self.epochs().unlock(target)?;
        self.settle(Some(target), true);
        self.drain(Scope::BothWays(Some(target))).await;
        if held.is_some() {
            self.release(&self.0.common.locks, target);
        }
        self.sync().await;
        Ok(())
    }

    pub async fn lock_all(&self, no_check: bool) -> Result<()> {
        self.epochs().lock_all((!no_check).then_some(LockKind::Shared))?;
        if !no_check {
            let ticket = self.owner().promise();
            self.0.common.locks.borrow_mut().lock_all(ticket, self.granter());
            self.owner().wait(ticket).await;
        }
        self.drain(Scope::BothWays(None)).await;
        Ok(())
    }

    pub async fn unlock_all(&self) -> Result<()> {
        let held = self.epochs().unlock_all()?;
        self.settle(None, true);
        self.drain(Scope::BothWays(None)).await;
        if held.is_some() {
            self.0.common.locks.borrow_mut().unlock_all(self.granter());
        }
        self.sync().await;
        Ok(())
    }

    /// Completes the calls to one target, or for `None` to all.
    pub async fn flush(&self, target: Option<usize>) -> Result<()> {
        self.flush_scope(target, Scope::BothWays(target)).await
    }

    /// Like [`Self::flush`], but only as far as this rank's buffers go.
    pub async fn flush_local(&self, target: Option<usize>) -> Result<()> {
        self.flush_scope(target, Scope::Gets(target)).await
    }

    async fn flush_scope(&self, target: Option<usize>, scope: Scope) -> Result<()> {
        self.epochs().check_passive(target)?;
        self.settle(target, matches!(scope, Scope::BothWays(_)));
        self.drain(scope).await;
        self.sync().await;
        Ok(())
    }

    /// Memory is always up to date, so this only keeps a polling loop from stopping the clock.
    pub async fn sync(&self) {
        let pause = self.0.polling.borrow_mut().pause(self.owner().now());
        self.owner().idle(pause).await;
    }

    pub(super) async fn acquire(
        &self,
        locks: &RefCell<Locks<Request>>,
        target: usize,
        kind: LockKind,
    ) {
        let ticket = self.owner().promise();
        locks.borrow_mut().lock(target, kind, ticket, self.granter());
        self.owner().wait(ticket).await;
    }

    pub(super) fn release(&self, locks: &RefCell<Locks<Request>>, target: usize) {
        locks.borrow_mut().unlock(target, self.granter());
    }

    fn granter(&self) -> impl FnMut(Request) {
        |ticket| self.owner().fulfil(ticket, Ok(0))
    }
}
