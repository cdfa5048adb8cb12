//! Crashes: which rank, at which line, and what such a signal usually means.

use std::cell::{Cell, OnceCell};
use std::ffi::{c_int, c_void};

use libc::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, sighandler_t, siginfo_t, ucontext_t};
use smpi_diagnosis::Report;
use smpi_process::{Replacement, original_address};

use super::program::{call_of, origin, trail};
use super::{print_last, signals};
use crate::adapter::{self, with_call_of};
use crate::local;
use crate::runtime::{self, RankThread};

const SIGNALS: [c_int; 5] = [SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT];
const MOST_FRAMES: usize = 128;
/// No memory is mapped below this.
const NULL_PAGES: usize = 1 << 16;
/// A fault further than this from the start of a buffer is not blamed on it.
const LONGEST_BUFFER: usize = 1 << 32;
const INTEGER_DIVISION: c_int = 1;

#[derive(Clone, Copy)]
struct Fault {
    signal: c_int,
    code: c_int,
    /// Unless the processor does not tell.
    address: Option<usize>,
    stack_pointer: usize,
}

/// Walking a damaged stack may fault again, so each step keeps what it has found.
struct Wreck {
    fault: OnceCell<Fault>,
    frames: [Cell<usize>; MOST_FRAMES],
    depth: Cell<usize>,
    is_reporting: Cell<bool>,
}

static WRECK: RankThread<Wreck> = RankThread(Wreck {
    fault: OnceCell::new(),
    frames: [const { Cell::new(0) }; MOST_FRAMES],
    depth: Cell::new(0),
    is_reporting: Cell::new(false),
});

pub(super) fn prepare() {
    let flags = libc::SA_ONSTACK | libc::SA_NODEFER;
    SIGNALS.into_iter().for_each(|signal| signals::handle(signal, on_crash, flags));
}

/// Fortran's runtime would take these signals, for a backtrace that knows nothing of ranks.
unsafe extern "C" fn signal(signal: c_int, handler: sighandler_t) -> sighandler_t {
    static FORTRANS: RankThread<Cell<Option<sighandler_t>>> = RankThread(Cell::new(None));
    let is_fortrans = || {
        FORTRANS.0.get() == Some(handler)
            || signals::exporter(handler).is_some_and(|(module, _)| module.contains("libgfortran"))
    };
    if SIGNALS.contains(&signal) && is_fortrans() {
        FORTRANS.0.set(Some(handler));
        return libc::SIG_DFL;
    }
    // SAFETY: the program's own call, passed on.
    unsafe { libc::signal(signal, handler) }
}

pub(crate) const REPLACEMENTS: &[Replacement] = smpi_process::replacements![signal];

extern "C" fn on_crash(signal: c_int, info: &siginfo_t, context: &ucontext_t) {
    let wreck = &WRECK.0;
    if signals::is_forked() || std::thread::panicking() || runtime::current_rank().is_none() {
        signals::die_of(signal);
    }
    let fault = Fault {
        signal,
        code: info.si_code,
        // SAFETY: these codes are those of a fault, which has an address.
        address: (1..libc::SI_KERNEL)
            .contains(&info.si_code)
            .then(|| unsafe { info.si_addr() } as usize),
        stack_pointer: signals::register(context, libc::REG_RSP),
    };
    if wreck.fault.set(fault).is_ok() {
        signals::give_up_running();
        wreck.walk_stack(fault, signals::register(context, libc::REG_RIP));
    }
    let fault = *wreck.fault.get().unwrap_or(&fault);
    if wreck.is_reporting.replace(true) {
        signals::die_of(fault.signal);
    }
    let frames: Vec<_> = wreck.frames[..wreck.depth.get()].iter().map(Cell::get).collect();
    print_last(&fault.explain(&frames));
    signals::finish_with(fault.signal)
}

impl Wreck {
    fn walk_stack(&self, fault: Fault, instruction: usize) {
        unsafe extern "C" {
            fn _Unwind_Backtrace(
                visit: extern "C" fn(*mut c_void, usize) -> c_int,
                _: usize,
            ) -> c_int;
            fn _Unwind_GetIPInfo(frame: *mut c_void, is_exact: &mut c_int) -> usize;
        }
        extern "C" fn visit(frame: *mut c_void, _: usize) -> c_int {
            let mut is_exact = 0;
            // SAFETY: the unwinder has just given us the frame.
            let address = unsafe { _Unwind_GetIPInfo(frame, &mut is_exact) };
            // Frames are kept as return addresses, which lie just past their instruction.
            let is_of_handler = WRECK.0.depth.get() == 0 && is_exact == 0;
            c_int::from(!is_of_handler && !WRECK.0.push(address + is_exact as usize))
        }
        if fault.signal == SIGSEGV && fault.address == Some(instruction) {
            // SAFETY: a call through a bad pointer has just pushed it. If not, we fault and go on.
            self.push(unsafe { (fault.stack_pointer as *const usize).read_unaligned() });
        } else {
            // SAFETY: `visit` has the right type. Unlike `backtrace`, this allocates nothing.
            unsafe { _Unwind_Backtrace(visit, 0) };
        }
    }

    fn push(&self, address: usize) -> bool {
        let Some(frame) = self.frames.get(self.depth.get()) else { return false };
        frame.set(original_address(address));
        self.depth.update(|depth| depth + 1);
        true
    }
}

impl Fault {
    fn explain(self, frames: &[usize]) -> Report {
        let (rank, trail) = (runtime::rank().id(), trail(frames));
        let is_memory = matches!(self.signal, SIGSEGV | SIGBUS);
        let is_off_stack =
            smpi_process::is_in_rank() && smpi_process::is_below_stack(rank, self.stack_pointer);
        if is_memory
            && (self.address.and_then(smpi_process::overflowed_stack) == Some(rank) || is_off_stack)
        {
            return stack_overflow(rank, trail);
        }
        if is_memory
            && is_in_simulator(frames)
            && let Some(report) = self.bad_buffer()
        {
            return report;
        }
        let (what, label, help) = match self.signal {
            SIGSEGV => self.bad_access(),
            SIGBUS => (
                "bus error (SIGBUS)",
                "this memory cannot be reached",
                "is it part of a mapped file that has shrunk?",
            ),
            SIGFPE if self.code == INTEGER_DIVISION => (
                "integer division by zero (SIGFPE)",
                "a divisor is 0 here",
                "with more ranks than items, some ranks get none",
            ),
            SIGFPE => (
                "arithmetic exception (SIGFPE)",
                "this operation was trapped",
                "the program asked to stop at invalid operations, overflows or divisions by zero",
            ),
            SIGILL => (
                "illegal instruction (SIGILL)",
                "the processor cannot run this",
                "check -march, and that each function returns the value it promises",
            ),
            _ => cause_of_abort(frames),
        };
        let mut report = Report::error(format!("{what} on rank {rank}"));
        report.mark(trail, "", label);
        if let Some(address) = self.address.filter(|&address| is_memory && address < NULL_PAGES) {
            report.note(format!("the address is {address:#x}"));
        }
        report.help(help);
        report
    }

    fn bad_access(self) -> Cause {
        const WHAT: &str = "segmentation fault (SIGSEGV)";
        if self.address.is_some_and(|address| address < NULL_PAGES) {
            (
                WHAT,
                "a null pointer is used here",
                "each rank has its own memory: was this allocated on this rank?",
            )
        } else {
            (
                WHAT,
                "invalid memory is used here",
                "look for an index out of bounds, or a pointer that is unset, \
                 freed or from another rank; -fsanitize=address finds most",
            )
        }
    }

    /// Data moves when the second of two calls is made, so the buffer at fault may be either's.
    fn bad_buffer(self) -> Option<Report> {
        let running = smpi_process::running().filter(|&rank| call_of(rank).is_some());
        let distance = |rank| {
            let address = self.address?;
            let after = |start| address.checked_sub(start).filter(|&bytes| bytes < LONGEST_BUFFER);
            let nearest =
                with_call_of(local::of(rank), |call| call.buffers().filter_map(after).min())??;
            Some((nearest, Some(rank) != running, rank))
        };
        let nearest =
            (0..runtime::world()?.size()).filter_map(distance).min().map(|(.., rank)| rank);
        let suspect = nearest.unwrap_or(runtime::rank().id());
        let title =
            format!("segmentation fault (SIGSEGV) in {} on rank {suspect}", call_of(suspect)?.name);
        let mut report = Report::error(title);
        for rank in [Some(suspect), running].into_iter().flatten() {
            let call = call_of(rank)?;
            report.mark(origin(call), call.name, format!("rank {rank} calls {}", call.name));
            report.note(format!(
                "rank {rank} called {}",
                with_call_of(local::of(rank), adapter::Call::to_string)?
            ));
        }
        report.note(
            "MPI followed a pointer from this call, or from the one it matches, \
             into invalid memory",
        );
        report.help(
            "check that each buffer is allocated on its rank, \
             and as long as its count and datatype say",
        );
        Some(report)
    }
}

/// What happened, what to say of the line, and advice.
type Cause = (&'static str, &'static str, &'static str);

/// Whether the innermost frame, those of the C library apart, is ours.
fn is_in_simulator(frames: &[usize]) -> bool {
    let module = |address| signals::exporter(address).map_or("", |(module, _)| module);
    let mut modules = frames.iter().map(|&frame| module(frame));
    modules.find(|module| !module.contains("/libc.so"))
        == Some(module(prepare as *const () as usize))
}

fn stack_overflow(rank: usize, trail: smpi_diagnosis::Trail) -> Report {
    const SHALLOWEST_RUNAWAY: usize = MOST_FRAMES / 2;
    let (kib, is_recursion) = (smpi_process::stack_size() >> 10, trail.len() > SHALLOWEST_RUNAWAY);
    let mut report = Report::error(format!(
        "stack overflow: rank {rank} needs more than its {kib} KiB of stack"
    ));
    if is_recursion {
        // Which instruction happens to cross the limit says nothing; the repeated call does.
        report.mark(trail[1..].to_vec(), "", "the calls go deeper and deeper");
        report.help("check that the recursion always reaches its base case");
    } else {
        report.mark(trail, "", "the local variables of this function do not fit");
        report.help("allocate large arrays on the heap, or make them static");
    }
    report.help("if it really needs that much, give it with --cfg=contexts/stack-size:KIB");
    report
}

fn cause_of_abort(frames: &[usize]) -> Cause {
    const DEEPEST_CAUSE: usize = 16;
    let symbols =
        frames.iter().take(DEEPEST_CAUSE).filter_map(|&frame| signals::exporter(frame - 1));
    let cause = |(_, symbol): (_, &str)| match symbol
        .trim_start_matches('_')
        .trim_start_matches("libc_")
    {
        "assert_fail" => Some((
            "assertion failed (SIGABRT)",
            "this does not hold",
            "variables are each rank's own: does it hold on all of them, in any order of messages?",
        )),
        "cxa_throw" | "cxa_rethrow" | "ZSt9terminatev" => Some((
            "uncaught exception (SIGABRT)",
            "it is thrown from here",
            "catch it, and call MPI_Abort if the rank cannot go on",
        )),
        "stack_chk_fail" | "chk_fail" => Some((
            "buffer overflow (SIGABRT)",
            "it is noticed here",
            "something wrote past the end of an array: check the counts of receives; \
             -fsanitize=address finds the write",
        )),
        "free" | "cfree" | "malloc" | "calloc" | "realloc" => Some((
            "corrupted heap (SIGABRT)",
            "it is noticed here",
            "a block was freed twice, or overrun earlier, perhaps by a receive; \
             -fsanitize=address finds where",
        )),
        _ => None,
    };
    let plain = (
        "the program aborted (SIGABRT)",
        "abort is called from here",
        "MPI_Abort ends a run with a status of your choice",
    );
    { symbols }.find_map(cause).unwrap_or(plain)
}
