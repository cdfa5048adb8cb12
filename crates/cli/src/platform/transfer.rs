//! The terms in the time of one message on an idle network.

use anyhow::{Context, Result};
use smpi_input::units::format_bandwidth;
use smpi_platform::{HostId, LinkId, Platform, Route, Sharing};
use smpi_setup::{Network, Overhead};

/// What every message carries besides its data.
pub(super) const ENVELOPE_BYTES: f64 = 16.0;
/// The part of a flow's bandwidth that its acknowledgements take on the way back.
const ACKNOWLEDGEMENTS: f64 = 0.05;

/// The bandwidth that a flow gets when it is alone, and what sets it.
pub(super) struct Share {
    pub(super) bandwidth: f64,
    pub(super) reason: String,
}

/// There is none where nothing limits the flow.
pub(super) fn share(
    platform: &Platform,
    network: &Network,
    out: &Route,
    back: &Route,
) -> Option<Share> {
    let back = if network.crosstraffic { &back.links[..] } else { &[] };
    let crossings = |links: &[LinkId], id| links.iter().filter(|&&link| link == id).count() as f64;
    let by_link = out.links.iter().chain(back).map(|&id| {
        let link = platform.link(id);
        let (data, acknowledgements) = (crossings(&out.links, id), crossings(back, id));
        let usage = match link.sharing {
            Sharing::Shared => data + ACKNOWLEDGEMENTS * acknowledgements,
            Sharing::FatPipe => data.clamp(ACKNOWLEDGEMENTS, 1.0),
        };
        let name = platform.link_name(id);
        let whole = format_bandwidth(link.bandwidth);
        let reason = match (usage == 1.0, acknowledgements > 0.0) {
            (true, _) => format!("the bandwidth of {name}"),
            (false, true) => {
                format!("{whole} / {usage:.2}, as {name} carries acknowledgements too")
            }
            (false, false) => format!("{whole} / {usage}, as the route crosses {name} again"),
        };
        Share { bandwidth: link.bandwidth / usage, reason }
    });
    let latency = platform.latency(out);
    let window =
        (network.tcp_gamma > 0.0 && latency > 0.0 && !out.links.is_empty()).then(|| Share {
            bandwidth: network.tcp_gamma / (2.0 * latency),
            reason: "one TCP window (network/TCP-gamma) for each round trip".to_owned(),
        });
    by_link.chain(window).min_by(|a, b| a.bandwidth.total_cmp(&b.bandwidth))
}

/// The cost of the overhead `key` on a host, whose property of that name replaces `general`.
pub(super) fn overhead(
    platform: &Platform,
    host: HostId,
    key: &str,
    general: &Overhead,
    bytes: usize,
) -> Result<f64> {
    let Some(text) = platform.host(host).properties.get(key) else {
        return Ok(general.cost(bytes));
    };
    let own = text.parse::<Overhead>().map_err(anyhow::Error::msg);
    Ok(own.with_context(|| format!("{key} of host \"{}\"", platform.host_name(host)))?.cost(bytes))
}
