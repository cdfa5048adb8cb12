//! From a fitted ping-pong to a platform: links, factor tables, overheads and thresholds.

use super::piecewise::{ENVELOPE, Line, Piecewise, medians};
use super::read::{Measurements, Sample};
use crate::report::figure;
use crate::stats::{cheapest, largest, median};

/// The part of a one-way time that overheads may claim. On a real machine they overlap the
/// transfer, and can add up to more than the whole.
const MOST_OVERHEAD: f64 = 0.9;
const MOST_OVERHEAD_SEGMENTS: usize = 3;
/// What the simulator gives a host that has no loopback of its own.
const DEFAULT_LOOPBACK: Line = Line { delay: 0.0, per_byte: 1e-10 };

/// A flat cluster whose ping-pong follows a model exactly.
pub(crate) struct Cluster {
    /// From host to host.
    pub(crate) latency: f64,
    pub(crate) bandwidth: f64,
    pub(crate) loopback: Line,
    pub(crate) thresholds: Option<Thresholds>,
    bands: Vec<Band>,
    isend: Option<Piecewise>,
}

/// The least sizes that are no longer eager, and no longer detached.
#[derive(Clone, Copy)]
pub(crate) struct Thresholds {
    pub(crate) eager: f64,
    pub(crate) detached: f64,
}

/// How a one-way time divides, for sizes from `start`.
struct Band {
    start: f64,
    send: Line,
    network: Line,
    receive: Line,
}

pub(crate) struct Hosts {
    pub(crate) count: u32,
    pub(crate) cores: u32,
    pub(crate) speed: f64,
}

impl Cluster {
    pub(crate) fn new(ping_pong: &Piecewise, measured: &Measurements) -> Self {
        let thresholds = Thresholds::find(ping_pong, measured);
        let rates: Vec<_> = (measured.remote.iter())
            .map(|sample| (sample.size + ENVELOPE) / ping_pong.at(sample.size))
            .collect();
        let mut cluster = Self {
            latency: ping_pong.at(0.0),
            bandwidth: largest(&rates),
            loopback: DEFAULT_LOOPBACK,
            thresholds,
            bands: bands(ping_pong, measured, thresholds),
            isend: overhead(&measured.isend, f64::INFINITY),
        };
        if !measured.local.is_empty() {
            cluster.loopback = cluster.fit_loopback(medians(&measured.local));
        }
        cluster
    }

    /// Factors and overheads hold for all messages, which leaves two figures to fit.
    fn fit_loopback(&self, mut points: Vec<Sample>) -> Line {
        let band = |size| &self.bands[self.bands.partition_point(|band| band.start <= size) - 1];
        for Sample { size, time } in &mut points {
            let overheads = band(*size).send.at(*size) + band(*size).receive.at(*size);
            *time -= overheads.min(MOST_OVERHEAD * *time);
        }
        Line::fit_shape(&points, 0.0, |size| {
            let (latency, bandwidth) = self.factors(band(size));
            (latency, (size + ENVELOPE) / bandwidth)
        })
    }

    fn factors(&self, band: &Band) -> (f64, f64) {
        (band.network.delay / self.latency, 1.0 / (band.network.per_byte * self.bandwidth))
    }

    /// Under the names that SimGrid has known for longest.
    fn settings(&self, speed: f64) -> Vec<(&'static str, String)> {
        // A row holds for sizes strictly above its boundary.
        let factors = |pick: fn((f64, f64)) -> f64| {
            let rows = self.bands.iter().map(|band| {
                let boundary = if band.start == 0.0 { 0.0 } else { band.start + ENVELOPE - 1.0 };
                format!("{boundary}:{}", figure(pick(self.factors(band))))
            });
            rows.collect::<Vec<_>>().join(";")
        };
        let mut settings = vec![
            ("smpi/lat-factor", factors(|both| both.0)),
            ("smpi/bw-factor", factors(|both| both.1)),
            // The measurements include whatever limit a TCP window sets.
            ("network/TCP-gamma", "1e18".into()),
            ("smpi/host-speed", format!("{}f", figure(speed))),
        ];
        if let Some(Thresholds { eager, detached }) = self.thresholds {
            let bands = || self.bands.iter().skip(1);
            settings.extend([
                ("smpi/async-small-thresh", eager.to_string()),
                ("smpi/send-is-detached-thresh", detached.to_string()),
                ("smpi/os", overhead_rows(bands().map(|band| (band.start, band.send)))),
                ("smpi/or", overhead_rows(bands().map(|band| (band.start, band.receive)))),
            ]);
        }
        if let Some(Piecewise(segments)) = &self.isend {
            let rows = segments.iter().map(|segment| (segment.start, segment.line));
            settings.push(("smpi/ois", overhead_rows(rows)));
        }
        settings
    }

    pub(crate) fn to_xml(&self, hosts: &Hosts) -> String {
        let property = |(key, value)| format!("    <prop id=\"{key}\" value=\"{value}\"/>\n");
        let config: String = self.settings(hosts.speed).into_iter().map(property).collect();
        let (last, cores) = (hosts.count - 1, hosts.cores);
        let [speed, bandwidth, latency, inner_bandwidth, inner_latency] = [
            hosts.speed,
            self.bandwidth,
            self.latency / 2.0,
            1.0 / self.loopback.per_byte,
            self.loopback.delay,
        ]
        .map(figure);
        format!(
            r#"<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<!-- Fitted by smpi calibrate. A ping-pong shows no backbone and no topology: add them here.
     Unless smpi/host-speed is set to auto, the machine that simulates counts as one of these. -->
<platform version="4.1">
  <config>
{config}  </config>
  <cluster id="calibrated" prefix="node" suffix="" radical="0-{last}" core="{cores}" speed="{speed}f"
           bw="{bandwidth}Bps" lat="{latency}s"
           loopback_bw="{inner_bandwidth}Bps" loopback_lat="{inner_latency}s"/>
</platform>
"#
        )
    }
}

impl Thresholds {
    fn find(ping_pong: &Piecewise, measured: &Measurements) -> Option<Self> {
        if measured.thresholds.is_empty() {
            return None;
        }
        let detached = median(&mut measured.thresholds.clone()).round();
        let send = overhead(&measured.send, detached);
        // An eager message has travelled before its receive, which then takes less than the trip.
        let is_eager = |late: &Sample| {
            let sending = send.as_ref().map_or(0.0, |send| send.at(late.size));
            late.time < MOST_OVERHEAD * (ping_pong.at(late.size) - sending)
        };
        let receives = medians(&measured.receive);
        let mistakes = |&limit: &f64| {
            receives.iter().filter(|late| is_eager(late) != (late.size < limit)).count() as f64
        };
        let limits = receives.iter().map(|late| late.size).filter(|&size| size < detached);
        Some(Self { eager: cheapest(limits.chain([detached]), mistakes), detached })
    }
}

/// A model of the calls for sizes below `limit`. The simulator charges none for empty messages.
fn overhead(samples: &[Sample], limit: f64) -> Option<Piecewise> {
    let mut points = medians(samples);
    points.retain(|point| (1.0..limit).contains(&point.size));
    (points.len() >= 2).then(|| Piecewise::cross_validated(&points, MOST_OVERHEAD_SEGMENTS))
}

fn bands(ping_pong: &Piecewise, measured: &Measurements, limits: Option<Thresholds>) -> Vec<Band> {
    let Thresholds { eager, detached } = limits.unwrap_or(Thresholds { eager: 0.0, detached: 0.0 });
    let send = overhead(&measured.send, detached);
    // Above the eager threshold a late receive times the transfer too.
    let receive = overhead(&measured.receive, eager);
    let models = [Some(ping_pong), send.as_ref(), receive.as_ref()].into_iter().flatten();
    let mut starts: Vec<_> = models.flat_map(|model| &model.0).map(|part| part.start).collect();
    starts.extend(limits.map(|_| [1.0, eager, detached]).into_iter().flatten());
    starts.sort_by(f64::total_cmp);
    starts.dedup();
    let band = |start| {
        let line = |model: &Option<Piecewise>, limit| match model {
            Some(model) if (1.0..limit).contains(&start) => model.line_at(start),
            _ => Line::default(),
        };
        Band::divide(start, ping_pong.line_at(start), line(&send, detached), line(&receive, eager))
    };
    starts.into_iter().map(band).collect()
}

impl Band {
    /// The network takes what the overheads leave of `whole`.
    fn divide(start: f64, whole: Line, send: Line, receive: Line) -> Self {
        let share = |whole: f64, send: f64, receive: f64| {
            let scale = (MOST_OVERHEAD * whole / (send + receive)).min(1.0);
            [scale * send, whole - scale * (send + receive), scale * receive]
        };
        let delays = share(whole.delay, send.delay, receive.delay);
        let slopes = share(whole.per_byte, send.per_byte, receive.per_byte);
        let [send, network, receive] =
            [0, 1, 2].map(|part| Line { delay: delays[part], per_byte: slopes[part] });
        Self { start, send, network, receive }
    }
}

fn overhead_rows(lines: impl Iterator<Item = (f64, Line)>) -> String {
    let mut lines: Vec<_> = lines.collect();
    lines.dedup_by_key(|(_, line)| *line);
    let rows = lines.into_iter().map(|(start, line)| {
        format!("{}:{}:{}", (start - 1.0).max(0.0), figure(line.at(0.0)), figure(line.per_byte))
    });
    rows.collect::<Vec<_>>().join(";")
}
