use anyhow::Result;
use smpi_input::units::{self, format_bandwidth, format_size, format_time};
use smpi_platform::{HostId, Platform, Route};
use smpi_setup::{Model, Settings};

use super::show::link_figures;
use super::transfer::{self, ENVELOPE_BYTES, Share};
use super::{Choice, counted};
use crate::output;
use crate::output::table;

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    choice: Choice,
    /// The sender's host
    from: String,
    /// The receiver's host
    to: String,
    /// The size of the message, such as 8, 64KiB or 1MB; several may be given
    #[arg(long, short, default_value = "1MB", value_delimiter = ',', value_parser = units::size)]
    size: Vec<f64>,
}

/// A route between two hosts, with all that the time of a message depends on.
struct Path<'a> {
    platform: &'a Platform,
    settings: &'a Settings,
    ends: [HostId; 2],
    latency: f64,
    share: Option<Share>,
}

/// A part of a message's time: its name, its seconds and where they come from.
type Term = (&'static str, f64, String);

pub(super) fn run(args: Args) -> Result<()> {
    let (platform, settings) = &args.choice.load()?;
    let ends @ [from, to] = [platform.require_host(&args.from)?, platform.require_host(&args.to)?];
    let (mut out, mut back) = (Route::default(), Route::default());
    if settings.network.model != Model::Constant {
        platform.route(from, to, &mut out)?;
        platform.find_route(to, from, &mut back);
    }
    let share = transfer::share(platform, &settings.network, &out, &back);
    let path = Path { platform, settings, ends, latency: platform.latency(&out), share };

    let mut text =
        format!("From {} to {}: {}\n", args.from, args.to, counted(out.links.len(), "link"));
    text += &table(&links(platform, &out));
    text += &format!("\nLatency: {}, the sum along the route.\n", format_time(path.latency));
    if let Some(Share { bandwidth, reason }) = &path.share {
        text += &format!("Bandwidth: {}, {reason}.\n", format_bandwidth(*bandwidth));
    }
    if platform.profile_count() > 0 {
        text += "These are the declared figures, which the platform's profiles may change.\n";
    }
    for size in args.size {
        text += &path.explain(size.ceil())?;
    }
    output::print(&text)
}

fn links(platform: &Platform, route: &Route) -> Vec<Vec<String>> {
    let row = |&id| [vec![platform.link_name(id).into()], link_figures(platform.link(id))].concat();
    let distance = (route.extra_latency > 0.0)
        .then(|| vec!["(coordinates)".into(), String::new(), format_time(route.extra_latency)]);
    route.links.iter().map(row).chain(distance).collect()
}

impl Path<'_> {
    fn explain(&self, bytes: f64) -> Result<String> {
        let [send, receive] = self.overheads(bytes as usize)?;
        let terms = [send].into_iter().chain(self.network_terms(bytes)).chain([receive]);
        let terms: Vec<Term> = terms.filter(|term| term.1 > 0.0).collect();
        let total: f64 = terms.iter().map(|term| term.1).sum();
        let row = |(name, seconds, formula): Term| {
            let part = format!("{:3.0}%", 100.0 * seconds / total);
            vec![name.to_owned(), format_time(seconds), part, formula]
        };
        Ok(format!(
            "\nAlone on the network, a message of {} takes {} ({total:.6e} s):\n{}",
            format_size(bytes),
            format_time(total),
            table(&terms.into_iter().map(row).collect::<Vec<_>>())
        ))
    }

    fn network_terms(&self, bytes: f64) -> Vec<Term> {
        let (network, flow) = (&self.settings.network, bytes + ENVELOPE_BYTES);
        if network.model == Model::Constant {
            let seconds = network.latency_factor.constant().unwrap_or(1.0);
            return vec![("latency", seconds, "network/latency-factor, under Constant".into())];
        }
        let factor = network.latency_factor.at(flow);
        let formula = format!("{} × {factor} (network/latency-factor)", format_time(self.latency));
        let mut terms = vec![("latency", self.latency * factor, formula)];
        if let Some(Share { bandwidth, .. }) = self.share {
            let (factor, whole) = (network.bandwidth_factor.at(flow), format_bandwidth(bandwidth));
            let formula = format!(
                "({bytes} + {ENVELOPE_BYTES}) B / ({whole} × {factor} (network/bandwidth-factor))"
            );
            terms.push(("bandwidth", flow / (bandwidth * factor), formula));
        }
        terms
    }

    /// Those of `MPI_Send` and `MPI_Recv`, which only a message below the threshold pays.
    fn overheads(&self, bytes: usize) -> Result<[Term; 2]> {
        let Self { platform, settings, ends: [from, to], .. } = *self;
        let term = |name, host, key: &str, general| -> Result<Term> {
            let seconds = transfer::overhead(platform, host, key, general, bytes)?;
            Ok((
                name,
                if bytes < settings.detached_threshold { seconds } else { 0.0 },
                key.to_owned(),
            ))
        };
        Ok([
            term("sending", from, "smpi/os", &settings.send_overhead)?,
            term("receiving", to, "smpi/or", &settings.receive_overhead)?,
        ])
    }
}
