//! The calls that read and write a window (MPI 4.0, section 12.3).

use super::races::Manner;
use super::{Flavor, LockKind, Scope, Target, Window};
use crate::datatype::Content;
use crate::{Buffer, Op, Request, Result, Span, ensure};

impl Window {
    pub async fn put(&self, origin: &Buffer, target: &Target) -> Result<()> {
        let Some((rank, remote)) = self.reach(target, true)? else { return Ok(()) };
        self.check_fit(origin, &remote)?;
        self.owner().copy_buffer(origin, &remote);
        self.watch(rank, &remote, &[Some(origin)], Manner { writes: true, is_atomic: false });
        self.send_unless_local(rank, origin.bytes()).await;
        Ok(())
    }

    pub async fn get(&self, origin: &Buffer, target: &Target) -> Result<()> {
        if let Some((rank, bytes)) = self.read(origin, target)? {
            self.record_transfer(rank, self.comm().rank(), bytes).await;
        }
        Ok(())
    }

    /// A get that its request waits for, rather than the end of the epoch.
    pub async fn get_with_request(&self, origin: &Buffer, target: &Target) -> Result<Request> {
        Ok(match self.read(origin, target)? {
            Some((rank, bytes)) => self.transfer(rank, self.comm().rank(), bytes).await,
            None => self.finished_request(),
        })
    }

    /// The request of a put or accumulate, whose buffers are free as soon as it returns.
    pub fn finished_request(&self) -> Request {
        let request = self.owner().promise();
        self.owner().fulfil(request, Ok(0));
        request
    }

    pub async fn accumulate(&self, origin: &Buffer, target: &Target, op: &Op) -> Result<()> {
        let Some((rank, remote)) = self.reach(target, true)? else { return Ok(()) };
        self.check_accumulate(origin, &remote, op)?;
        self.owner().reduce_buffer(op, origin, &remote);
        self.watch(rank, &remote, &[Some(origin)], Manner { writes: true, is_atomic: true });
        self.send_and_flush(rank, origin.bytes()).await;
        Ok(())
    }

    /// Reads the target into `result` and then combines `origin` into it, if there is one.
    pub async fn get_accumulate(
        &self,
        origin: Option<&Buffer>,
        result: &Buffer,
        target: &Target,
        op: &Op,
    ) -> Result<()> {
        let Some((rank, remote)) = self.reach(target, origin.is_some())? else { return Ok(()) };
        self.check_fit(&remote, result)?;
        origin.map_or(Ok(()), |origin| self.check_accumulate(origin, &remote, op))?;
        self.acquire(&self.0.common.atomics, rank, LockKind::Exclusive).await;
        let old = self.owner().packed_copy(&remote);
        if let Some(origin) = origin {
            self.owner().reduce_buffer(op, origin, &remote);
        }
        self.owner().unpack(old.span(), result);
        self.watch(
            rank,
            &remote,
            &[origin, Some(result)],
            Manner { writes: origin.is_some(), is_atomic: true },
        );
        self.await_reply(rank, remote.bytes()).await;
        if let Some(origin) = origin {
            self.send_and_flush(rank, origin.bytes()).await;
        }
        self.end_atomic(rank).await;
        Ok(())
    }

    /// All four hold one element of the target's datatype.
    pub async fn compare_and_swap(
        &self,
        origin: &Buffer,
        expected: &Buffer,
        result: &Buffer,
        target: &Target,
    ) -> Result<()> {
        let datatype = &target.datatype;
        let content = datatype.as_predefined().map(|datatype| datatype.content());
        ensure!(
            matches!(content, Some(Content::Integer(_) | Content::Logical(_) | Content::Byte)),
            Type,
            "only integers, truth values and bytes can be compared and swapped, not {datatype}"
        );
        let Some((rank, remote)) = self.reach(target, false)? else { return Ok(()) };
        self.acquire(&self.0.common.atomics, rank, LockKind::Exclusive).await;
        let old = self.owner().packed_copy(&remote);
        let swaps = self.word(old.span()) == self.word(self.owner().packed_copy(expected).span());
        if swaps {
            self.owner().copy_buffer(origin, &remote);
        }
        self.owner().unpack(old.span(), result);
        self.watch(
            rank,
            &remote,
            &[Some(origin), Some(result)],
            Manner { writes: true, is_atomic: true },
        );
        self.await_reply(rank, remote.bytes()).await;
        if swaps {
            self.send_unless_local(rank, remote.bytes()).await;
        }
        self.end_atomic(rank).await;
        Ok(())
    }

    /// The target's rank and data, if this rank may touch them now. `None` for `MPI_PROC_NULL`.
    fn reach(&self, target: &Target, writes: bool) -> Result<Option<(usize, Buffer)>> {
        self.epochs().access(target.rank)?;
        let Some(rank) = target.rank else { return Ok(None) };
        let address = match self.flavor() {
            Flavor::Dynamic => self.member(rank).attachments.borrow().resolve(rank, target)?,
            _ => self.region(rank).resolve(rank, target)?,
        };
        let owner = self.owner().world().rank(self.comm().group().world_rank(rank));
        let remote = owner.buffer(address, target.count, target.datatype.clone());
        self.0.polling.borrow_mut().note_access(address, remote.bytes(), writes);
        Ok(Some((rank, remote)))
    }

    /// Copies the data of a get, and gives the source and size of its transfer, if it needs one.
    fn read(&self, origin: &Buffer, target: &Target) -> Result<Option<(usize, usize)>> {
        let Some((rank, remote)) = self.reach(target, false)? else { return Ok(None) };
        self.check_fit(&remote, origin)?;
        self.owner().copy_buffer(&remote, origin);
        self.watch(rank, &remote, &[Some(origin)], Manner { writes: false, is_atomic: false });
        Ok((rank != self.comm().rank()).then_some((rank, remote.bytes())))
    }

    fn word(&self, span: Span) -> Option<u64> {
        self.owner()
            .read(span, |bytes| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)))
    }

    async fn send_unless_local(&self, rank: usize, bytes: usize) {
        if rank != self.comm().rank() {
            self.record_transfer(self.comm().rank(), rank, bytes).await;
        }
    }

    async fn send_and_flush(&self, rank: usize, bytes: usize) {
        self.record_transfer(self.comm().rank(), rank, bytes).await;
        self.drain(Scope::BothWays(Some(rank))).await;
    }

    async fn await_reply(&self, rank: usize, bytes: usize) {
        if rank != self.comm().rank() {
            let reply = self.transfer(rank, self.comm().rank(), bytes).await;
            self.owner().wait(reply).await;
        }
    }

    async fn end_atomic(&self, rank: usize) {
        self.release(&self.0.common.atomics, rank);
        self.sync().await;
    }
}
