//! Clocks and sleeps. All clocks give the simulated date.
//!
//! Threads that a rank starts live in real time, as their timed waits must.

use std::ffi::{c_int, c_uint, c_void};
use std::time::Duration;

use libc::{
    clock_t, clockid_t, fd_set, nfds_t, pollfd, pthread_cond_t, pthread_mutex_t, time_t, timespec,
    timeval,
};
use smpi_process::{Replacement, replacements};

use crate::runtime::clock;

/// The date that the C library's clocks show, unless they show the real time.
fn date() -> Option<Duration> {
    clock::is_simulated().then(|| truncated(clock::read()))
}

fn truncated(seconds: f64) -> Duration {
    Duration::new(seconds as u64, (seconds.fract() * 1e9) as u32)
}

fn to_timespec(time: Duration) -> timespec {
    timespec { tv_sec: time.as_secs() as time_t, tv_nsec: time.subsec_nanos().into() }
}

fn to_timeval(time: Duration) -> timeval {
    timeval { tv_sec: time.as_secs() as time_t, tv_usec: time.subsec_micros().into() }
}

/// None for a value that the C library would refuse.
fn to_seconds(time: &timespec) -> Option<f64> {
    let is_valid = time.tv_sec >= 0 && (0..1_000_000_000).contains(&time.tv_nsec);
    is_valid.then_some(time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9)
}

extern "C" fn clock_gettime(clock: clockid_t, result: &mut timespec) -> c_int {
    // SAFETY: the program's own call, passed on.
    let Some(date) = date() else { return unsafe { libc::clock_gettime(clock, result) } };
    *result = to_timespec(date);
    0
}

extern "C" fn timespec_get(result: &mut timespec, base: c_int) -> c_int {
    const TIME_UTC: c_int = 1;
    if base == TIME_UTC && clock_gettime(libc::CLOCK_REALTIME, result) == 0 { base } else { 0 }
}

unsafe extern "C" fn gettimeofday(result: *mut timeval, zone: *mut c_void) -> c_int {
    let date = date();
    // SAFETY: the program's own call, passed on where the date alone does not answer it.
    unsafe {
        let status = if date.is_none() || !zone.is_null() {
            libc::gettimeofday(result, zone.cast())
        } else {
            0
        };
        if let Some((date, result)) = date.zip(result.as_mut()) {
            *result = to_timeval(date);
        }
        status
    }
}

extern "C" fn time(result: Option<&mut time_t>) -> time_t {
    let mut now = to_timespec(Duration::ZERO);
    clock_gettime(libc::CLOCK_REALTIME, &mut now);
    result.into_iter().for_each(|result| *result = now.tv_sec);
    now.tv_sec
}

/// An MPI process spins while it waits, so its processor time is its age.
fn processor_time() -> Duration {
    truncated(clock::read())
}

extern "C" fn clock() -> clock_t {
    processor_time().as_micros() as clock_t
}

extern "C" fn getrusage(who: c_int, usage: &mut libc::rusage) -> c_int {
    // SAFETY: the program's own call, passed on.
    let status = unsafe { libc::getrusage(who, usage) };
    if who != libc::RUSAGE_CHILDREN {
        (usage.ru_utime, usage.ru_stime) =
            (to_timeval(processor_time()), to_timeval(Duration::ZERO));
    }
    status
}

extern "C" fn times(result: Option<&mut libc::tms>) -> clock_t {
    const MILLISECONDS_PER_TICK: u128 = 10;
    let ticks = (processor_time().as_millis() / MILLISECONDS_PER_TICK) as clock_t;
    if let Some(result) = result {
        *result = libc::tms { tms_utime: ticks, tms_stime: 0, tms_cutime: 0, tms_cstime: 0 };
    }
    ticks
}

fn pass(seconds: f64) {
    if clock::can_sleep() {
        clock::sleep(seconds);
    } else {
        // Unlike the C library's, this sleep goes on after the signal that parks a thread.
        std::thread::sleep(truncated(seconds));
    }
}

#[unsafe(export_name = "smpi_sleep")]
extern "C" fn sleep(seconds: c_uint) -> c_uint {
    pass(seconds.into());
    0
}

#[unsafe(export_name = "smpi_usleep")]
extern "C" fn usleep(microseconds: c_uint) -> c_int {
    pass(f64::from(microseconds) / 1e6);
    0
}

extern "C" fn nanosleep(time: &timespec, left: *mut timespec) -> c_int {
    // SAFETY: the program's own call, passed on to be refused.
    let Some(seconds) = to_seconds(time) else { return unsafe { libc::nanosleep(time, left) } };
    pass(seconds);
    0
}

extern "C" fn clock_nanosleep(
    clock: clockid_t,
    flags: c_int,
    time: &timespec,
    _: *mut timespec,
) -> c_int {
    let mut origin = to_timespec(Duration::ZERO);
    if flags & libc::TIMER_ABSTIME != 0 {
        clock_gettime(clock, &mut origin);
    }
    let Some((end, origin)) = to_seconds(time).zip(to_seconds(&origin)) else {
        return libc::EINVAL;
    };
    pass((end - origin).max(0.0));
    0
}

/// With no descriptor to watch, `select` is an old way to sleep.
unsafe extern "C" fn select(
    count: c_int,
    read: *mut fd_set,
    write: *mut fd_set,
    except: *mut fd_set,
    limit: *mut timeval,
) -> c_int {
    let is_sleep = count == 0 || [read, write, except].iter().all(|set| set.is_null());
    // SAFETY: the program vouches for its limit.
    match unsafe { limit.as_mut() } {
        Some(limit) if is_sleep && limit.tv_sec >= 0 && limit.tv_usec >= 0 => {
            pass(limit.tv_sec as f64 + limit.tv_usec as f64 / 1e6);
            *limit = to_timeval(Duration::ZERO);
            0
        }
        // SAFETY: the program's own call, passed on.
        _ => unsafe { libc::select(count, read, write, except, limit) },
    }
}

/// So is `poll`.
unsafe extern "C" fn poll(watched: *mut pollfd, count: nfds_t, milliseconds: c_int) -> c_int {
    if count > 0 || milliseconds < 0 {
        // SAFETY: the program's own call, passed on.
        return unsafe { libc::poll(watched, count, milliseconds) };
    }
    pass(f64::from(milliseconds) / 1e3);
    0
}

/// Turns a simulated deadline into a real one for `wait`, and charges a wait that reaches it.
fn wait_until(deadline: &timespec, wait: impl FnOnce(&timespec) -> c_int) -> Option<c_int> {
    let end = to_seconds(deadline).filter(|_| clock::is_simulated())?;
    let left = || (end - clock::now()).clamp(0.0, u32::MAX.into());
    let mut now = to_timespec(Duration::ZERO);
    // SAFETY: fills the local.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut now) };
    let status = wait(&to_timespec(truncated(to_seconds(&now)? + left())));
    if status == libc::ETIMEDOUT {
        pass(left());
    }
    Some(status)
}

unsafe extern "C" {
    #[link_name = "pthread_cond_clockwait"]
    fn real_clockwait(
        _: *mut pthread_cond_t,
        _: *mut pthread_mutex_t,
        _: clockid_t,
        _: &timespec,
    ) -> c_int;
}

unsafe extern "C" fn pthread_cond_clockwait(
    condition: *mut pthread_cond_t,
    mutex: *mut pthread_mutex_t,
    clock: clockid_t,
    deadline: &timespec,
) -> c_int {
    // SAFETY: the program's own call, passed on with its deadline or an equivalent.
    unsafe {
        wait_until(deadline, |real| real_clockwait(condition, mutex, libc::CLOCK_MONOTONIC, real))
            .unwrap_or_else(|| real_clockwait(condition, mutex, clock, deadline))
    }
}

unsafe extern "C" fn pthread_cond_timedwait(
    condition: *mut pthread_cond_t,
    mutex: *mut pthread_mutex_t,
    deadline: &timespec,
) -> c_int {
    // SAFETY: the program's own call, passed on with its deadline or an equivalent.
    unsafe {
        if clock::is_simulated() {
            pthread_cond_clockwait(condition, mutex, libc::CLOCK_REALTIME, deadline)
        } else {
            libc::pthread_cond_timedwait(condition, mutex, deadline)
        }
    }
}

pub(super) const REPLACEMENTS: &[Replacement] = replacements![
    clock_gettime,
    timespec_get,
    gettimeofday,
    time,
    clock,
    getrusage,
    times,
    sleep,
    usleep,
    nanosleep,
    clock_nanosleep,
    thrd_sleep => nanosleep,
    select,
    poll,
    pthread_cond_clockwait,
    pthread_cond_timedwait,
];
