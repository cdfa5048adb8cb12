//! Rank 0 serves the other ranks in the order they arrive, a line of them at a time.
//!
//! Patarasuk and Yuan, "Efficient MPI Bcast across Different Process Arrival Patterns", 2008.

use super::tree::Node;
use crate::Span;
use crate::collective::crew::Crew;

/// How rank 0 looks for the ranks that have announced themselves.
#[derive(Clone, Copy)]
pub(crate) enum Polling {
    /// Probes every rank. If none is new, the lowest that is left is served unannounced.
    Impatient,
    /// Probes each rank that is left, with a pause after each.
    Pausing,
    /// Scans the ranks that are left this many times, going back to `restart` after a hit.
    Scans { count: usize, restart: usize },
}

/// Rank 0's record of who has come.
pub(crate) struct Doorman<'a> {
    crew: Crew<'a>,
    polling: Polling,
    served: Vec<bool>,
    unannounced: Vec<usize>,
}

impl<'a> Doorman<'a> {
    pub(crate) fn new(crew: &Crew<'a>, polling: Polling) -> Self {
        let served = (0..crew.size()).map(|rank| rank == 0).collect();
        Self { crew: crew.aside(), polling, served, unannounced: Vec::new() }
    }

    /// The next ranks to serve, in rank order, until none is left.
    pub(crate) async fn next_line(&mut self) -> Option<Vec<usize>> {
        while let Some(lowest) = self.served.iter().position(|served| !served) {
            let mut line = match self.polling {
                Polling::Scans { count, restart } => self.scan(count, restart).await,
                Polling::Impatient | Polling::Pausing => self.probe_each().await,
            };
            if line.is_empty() && matches!(self.polling, Polling::Impatient) {
                self.served[lowest] = true;
                self.unannounced.push(lowest);
                line.push(lowest);
            }
            if !line.is_empty() {
                return Some(line);
            }
        }
        for rank in std::mem::take(&mut self.unannounced) {
            self.admit(rank).await;
        }
        None
    }

    async fn probe_each(&mut self) -> Vec<usize> {
        let pausing = matches!(self.polling, Polling::Pausing);
        let mut line = Vec::new();
        for rank in (1..self.crew.size()).filter(|&rank| !(pausing && self.served[rank])) {
            if self.crew.iprobe(rank).await && !self.served[rank] {
                line.push(rank);
            }
            if pausing {
                self.crew.owner().idle(1e-4).await;
            }
        }
        for &rank in &line {
            self.admit(rank).await;
        }
        line
    }

    async fn scan(&mut self, count: usize, restart: usize) -> Vec<usize> {
        let mut line = Vec::new();
        for _ in 0..count {
            let mut rank = 1;
            while rank < self.crew.size() {
                if !self.served[rank] && self.crew.iprobe(rank).await {
                    self.admit(rank).await;
                    line.push(rank);
                    rank = restart;
                } else {
                    rank += 1;
                }
            }
        }
        line.sort_unstable();
        line
    }

    async fn admit(&mut self, rank: usize) {
        self.served[rank] = true;
        self.crew.recv(rank, Span::void(1)).await;
    }
}

/// Sends the list of a line's ranks, in a message of `bytes` unless it needs more.
pub(crate) async fn send_list(crew: &Crew<'_>, to: usize, line: &[usize], bytes: usize) {
    let words = line.iter().chain([&0]).flat_map(|&rank| (rank as u32).to_ne_bytes());
    let mut list: Vec<u8> = words.collect();
    list.resize(list.len().max(bytes), 0);
    crew.aside().send(to, crew.scratch_with(&list).span()).await;
}

/// Announces this rank to rank 0, and waits to be told its line and its place there.
pub(crate) async fn join(crew: &Crew<'_>, bytes: usize) -> (Vec<usize>, usize) {
    let mut list = vec![0; bytes.max(4 * crew.size())];
    let inbox = crew.scratch_with(&list);
    crew.aside().send(0, Span::void(1)).await;
    crew.aside().recv_any(inbox.span()).await;
    crew.read(inbox.span(), &mut list);
    let ranks = list.as_chunks().0.iter().map(|&word| u32::from_ne_bytes(word) as usize);
    let line: Vec<usize> = ranks.take_while(|&rank| rank != 0).collect();
    let place = line.partition_point(|&rank| rank < crew.rank());
    (line, place)
}

pub(crate) fn link(parent: Option<usize>, child: Option<usize>) -> Node {
    Node { parent, children: child.into_iter().collect() }
}
