//! Network models. A model is only a set of defaults.

use super::{Factor, Settings};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Model {
    Smpi,
    Lv08,
    Cm02,
    Raw,
    Ib,
    /// No flows: every message takes the latency factor, in seconds.
    Constant,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Network {
    pub model: Model,
    pub latency_factor: Factor,
    pub bandwidth_factor: Factor,
    pub weight_s: f64,
    pub tcp_gamma: f64,
    pub crosstraffic: bool,
    pub loopback_bandwidth: f64,
    pub loopback_latency: f64,
}

/// The piece-wise linear model that SimGrid's authors fitted on gigabit Ethernet:
/// size above which a row applies, latency factor, bandwidth factor.
const SMPI_FACTORS: [(f64, f64, f64); 9] = [
    (0.0, 2.01467, 0.812084),
    (257.0, 1.95341, 0.338112),
    (732.0, 1.9503, 0.341987),
    (1426.0, 1.61075, 0.608902),
    (3484.0, 1.88101, 0.77493),
    (5776.0, 2.18796, 1.08739),
    (9376.0, 2.59299, 0.58729),
    (15424.0, 3.48845, 0.697866),
    (65472.0, 11.6436, 0.940694),
];

impl Network {
    pub fn of_model(model: Model) -> Network {
        let (latency_factor, bandwidth_factor) = match model {
            Model::Smpi => (
                Factor::from_rows(SMPI_FACTORS.map(|(above, latency, _)| (above, latency))),
                Factor::from_rows(SMPI_FACTORS.map(|(above, _, bandwidth)| (above, bandwidth))),
            ),
            Model::Lv08 => (Factor::from(13.01), Factor::from(0.97)),
            _ => (Factor::from(1.0), Factor::from(1.0)),
        };
        Network {
            model,
            latency_factor,
            bandwidth_factor,
            weight_s: match model {
                Model::Smpi | Model::Ib => 8775.0,
                Model::Lv08 => 20537.0,
                Model::Cm02 | Model::Raw | Model::Constant => 0.0,
            },
            tcp_gamma: if model == Model::Raw { 0.0 } else { 4194304.0 },
            crosstraffic: model != Model::Raw,
            loopback_bandwidth: 1e10,
            loopback_latency: 0.0,
        }
    }
}

impl Settings {
    /// Takes the model's defaults for the keys that the user has not set.
    pub(super) fn choose_model(&mut self, model: Model) {
        let defaults = Network::of_model(model);
        let is_unset = |key| !self.given.contains(key);
        self.network.model = model;
        if is_unset("network/latency-factor") {
            self.network.latency_factor = defaults.latency_factor;
        }
        if is_unset("network/bandwidth-factor") {
            self.network.bandwidth_factor = defaults.bandwidth_factor;
        }
        if is_unset("network/weight-S") {
            self.network.weight_s = defaults.weight_s;
        }
        if is_unset("network/TCP-gamma") {
            self.network.tcp_gamma = defaults.tcp_gamma;
        }
        if is_unset("network/crosstraffic") {
            self.network.crosstraffic = defaults.crosstraffic;
        }
    }
}
