//! Gives every run the same standard input, and reads ours only as far as a run asks.

use std::io::{self, Read, Write};
use std::process::ChildStdin;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

#[derive(Default)]
struct Tape {
    bytes: Vec<u8>,
    is_whole: bool,
    is_being_read: bool,
    /// The number of the run that is being fed.
    run: u64,
}

#[derive(Clone, Default)]
pub(super) struct Input(Arc<(Mutex<Tape>, Condvar)>);

impl Input {
    fn tape(&self) -> MutexGuard<'_, Tape> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn feed(&self, mut pipe: ChildStdin) {
        let (input, mut tape) = (self.clone(), self.tape());
        tape.run += 1;
        let run = tape.run;
        self.0.1.notify_all();
        thread::spawn(move || {
            let mut sent = 0;
            // A run may well end without reading it all.
            while let Some(bytes) =
                input.after(sent, run).filter(|bytes| pipe.write_all(bytes).is_ok())
            {
                sent += bytes.len();
            }
        });
    }

    /// The next bytes, unless the input or the run has ended.
    fn after(&self, sent: usize, run: u64) -> Option<Vec<u8>> {
        const CHUNK: usize = 64 << 10;
        let mut tape = self.tape();
        while tape.bytes.len() == sent && !tape.is_whole && tape.run == run {
            if std::mem::replace(&mut tape.is_being_read, true) {
                tape = self.0.1.wait(tape).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            drop(tape);
            let mut chunk = vec![0; CHUNK];
            let length = io::stdin().read(&mut chunk).unwrap_or(0);
            tape = self.tape();
            tape.bytes.extend(&chunk[..length]);
            (tape.is_whole, tape.is_being_read) = (length == 0, false);
            self.0.1.notify_all();
        }
        let rest = &tape.bytes[sent..];
        (!rest.is_empty() && tape.run == run).then(|| rest[..rest.len().min(CHUNK)].to_vec())
    }
}
