//! What takes assembly: the registers that a coroutine switch leaves alone, and valgrind's probe.

use std::arch::asm;

/// Rounding mode, traps and exception flags of the SSE and x87 units.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct FloatState {
    mxcsr: u32,
    x87_control: u16,
}

impl FloatState {
    /// What a process starts with.
    pub(crate) const INITIAL: Self = Self { mxcsr: 0x1f80, x87_control: 0x037f };
    const FLAGS: u32 = 0x3f;
    /// Nearly all arithmetic raises this flag, so keeping it apart would make every switch dear.
    const INEXACT: u32 = 0x20;

    #[inline]
    pub(crate) fn read() -> Self {
        let (mut mxcsr, mut x87_control) = (0u32, 0u16);
        // SAFETY: stores two registers in two locals of the right sizes.
        unsafe {
            asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) &raw mut mxcsr, in(reg) &raw mut x87_control,
                options(nostack, preserves_flags));
        }
        Self { mxcsr, x87_control }
    }

    /// Gives the simulator, which follows a rank in this state, the standard modes.
    #[inline]
    pub(crate) fn leave(self) {
        if self.differs(Self::INITIAL, Self::FLAGS) {
            Self::INITIAL.load();
        }
    }

    /// Gives a rank its state back.
    #[inline]
    pub(crate) fn enter(self) {
        if self.differs(Self::read(), Self::INEXACT) {
            self.load();
        }
    }

    #[inline]
    fn differs(self, other: Self, ignored: u32) -> bool {
        (self.mxcsr ^ other.mxcsr) & !ignored != 0 || self.x87_control != other.x87_control
    }

    #[cold]
    fn load(self) {
        // SAFETY: both values were read from these registers, or are their initial ones.
        unsafe {
            asm!("ldmxcsr [{}]", "fldcw [{}]", in(reg) &self.mxcsr, in(reg) &self.x87_control,
                options(nostack, readonly, preserves_flags));
        }
    }
}

/// A number that tells the calling thread from all others.
#[inline]
pub(crate) fn thread_pointer() -> usize {
    let pointer;
    // SAFETY: the ABI keeps the thread's control block's own address in its first word.
    unsafe { asm!("mov {}, fs:0", out(reg) pointer, options(nostack, readonly, preserves_flags)) };
    pointer
}

#[inline]
pub(crate) fn is_under_valgrind() -> bool {
    const RUNNING_ON_VALGRIND: usize = 0x1001;
    ask_valgrind(&[RUNNING_ON_VALGRIND, 0, 0, 0, 0, 0]) != 0
}

/// Runs `action` with valgrind's reports turned off.
pub(crate) fn unreported(action: impl FnOnce()) {
    const CHANGE_ERROR_DISABLEMENT: usize = 0x1801;
    ask_valgrind(&[CHANGE_ERROR_DISABLEMENT, 1, 0, 0, 0, 0]);
    action();
    ask_valgrind(&[CHANGE_ERROR_DISABLEMENT, -1isize as usize, 0, 0, 0, 0]);
}

/// Asks by a sequence of instructions that does nothing on a real processor.
#[inline]
fn ask_valgrind(request: &[usize; 6]) -> usize {
    let mut answer = 0usize;
    // SAFETY: the rotations add up to two full turns. valgrind reads the request and sets `rdx`.
    unsafe {
        asm!("rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") request, inout("rdx") answer, options(nostack, readonly));
    }
    answer
}

/// The cycle counter.
#[inline]
pub fn ticks() -> u64 {
    // SAFETY: every x86-64 processor has the instruction.
    unsafe { std::arch::x86_64::_rdtsc() }
}
