//! Measures the time and memory of loading platforms, and the time of finding a route.
//!
//!     cargo run --release -p smpi-platform --example measure
//!
//! Each platform is loaded from a file by a process of its own. Its memory is the growth of that
//! process's peak resident size, so it includes the text of the file. Times are CPU time.

use std::error::Error;
use std::hint::black_box;
use std::process::Command;
use std::{env, fs};

use rand_mt::Mt;
use smpi_platform::{BUILT_IN, Design, HostId, Platform, Route};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The best of so many tries is kept.
const TRIES: usize = 7;

fn main() -> Result<()> {
    if let Some(path) = env::args().nth(1) {
        return measure(&path);
    }
    let mut platforms = Vec::new();
    for name in BUILT_IN.into_iter().filter(|&name| name != "infiniband") {
        let design = Design::named(name).ok_or("not built in")?;
        platforms.extend([(name, design.to_xml(1 << 10)?), (name, design.to_xml(1 << 20)?)]);
    }
    platforms.extend([1000, 10_000, 100_000].map(|hosts| ("one by one", written_out(hosts))));

    println!(
        "platform       hosts  load (ms)  memory (KiB)  bytes a host  route (ns)  links a route"
    );
    let file = tempfile::NamedTempFile::new()?;
    for (name, text) in platforms {
        fs::write(&file, text)?;
        let child = Command::new(env::current_exe()?).arg(file.path()).output()?;
        if !child.status.success() {
            return Err(String::from_utf8_lossy(&child.stderr).into());
        }
        print!("{name:<10}{}", String::from_utf8_lossy(&child.stdout));
    }
    Ok(())
}

/// A `Floyd` zone: 50 hosts to a switch, and the switches around one more.
fn written_out(hosts: usize) -> String {
    let attach = |element: &str, name: String, parent: String| {
        format!(
            "<{element} id=\"{name}\"/>\n<link id=\"{name}\" bandwidth=\"10Gbps\" latency=\"1us\"/>\n\
             <route src=\"{name}\" dst=\"{parent}\"><link_ctn id=\"{name}\"/></route>\n"
        )
    };
    let mut text =
        String::from(r#"<platform version="4.1"><zone id="z" routing="Floyd"><router id="core"/>"#);
    text.extend((0..hosts.div_ceil(50)).map(|n| attach("router", format!("s{n}"), "core".into())));
    text.extend(
        (0..hosts).map(|n| attach("host speed=\"1Gf\"", format!("h{n}"), format!("s{}", n / 50))),
    );
    text + "</zone></platform>"
}

fn measure(path: &str) -> Result<()> {
    // Brings the loader's code into memory, where it would otherwise count as the platform's.
    Design::default().build(1)?;
    let before = peak_kib()?;
    let platform = Platform::load(path, &[])?;
    let memory = peak_kib()? - before;
    let load = best_time(|| drop(black_box(Platform::load(path, &[]))))?;

    let hosts = platform.host_count();
    let mut random = Mt::default();
    let pairs: Vec<_> =
        (0..20_000).map(|_| [(); 2].map(|()| HostId(random.next_u32() % hosts as u32))).collect();
    let (mut route, mut links) = (Route::default(), 0);
    let routing = best_time(|| {
        for &[from, to] in &pairs {
            platform.find_route(from, to, &mut route);
            links += route.links.len();
        }
    })?;
    println!(
        "{hosts:>10} {:>10.2} {memory:>13} {:>13.1} {:>11.0} {:>14.1}",
        load * 1e3,
        (memory * 1024) as f64 / hosts as f64,
        routing * 1e9 / pairs.len() as f64,
        links as f64 / (TRIES * pairs.len()) as f64,
    );
    Ok(())
}

fn best_time(mut work: impl FnMut()) -> Result<f64> {
    (0..TRIES).try_fold(f64::INFINITY, |best, _| {
        let start = cpu_seconds()?;
        work();
        Ok(best.min(cpu_seconds()? - start))
    })
}

fn cpu_seconds() -> Result<f64> {
    // The kernel brings the figure up to date when the thread yields.
    std::thread::yield_now();
    let figures = fs::read_to_string("/proc/thread-self/schedstat")?;
    Ok(figures.split(' ').next().unwrap_or_default().parse::<f64>()? * 1e-9)
}

fn peak_kib() -> Result<usize> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse()?)
}
