//! The flow model: what a route makes of a message's delay, weight and bound.

use smpi_platform::{HostId, LinkId, Platform, Route, Sharing};
use smpi_setup::{Model, Network as Parameters};

use crate::activities::Terms;
use crate::paths::{Path, Paths};
use crate::solver::ResourceId;
use crate::sparse::Sparse;
use crate::{Device, Engine, Failure, Token};

/// What acknowledgements take of each link on the way back.
const CROSS_TRAFFIC: f64 = 0.05;

#[derive(Clone, Copy)]
pub(crate) struct LinkState {
    pub(crate) resource: ResourceId,
    pub(crate) bandwidth: f64,
    latency: f64,
    pub(crate) on: bool,
}

type Links = Sparse<(LinkState, Sharing)>;

pub(crate) struct Network {
    parameters: Parameters,
    links: Links,
    paths: Paths,
    route: Route,
}

#[inline]
fn link_entry<'a>(
    links: &'a mut Links,
    engine: &mut Engine,
    id: LinkId,
) -> &'a mut (LinkState, Sharing) {
    links.get_or_insert_with(id.0, || {
        let link = engine.platform.link(id);
        let (bandwidth, latency, sharing) = (link.bandwidth, link.latency, link.sharing);
        let resource = engine.add_resource(Device::Link(id), bandwidth, sharing == Sharing::Shared);
        (LinkState { resource, bandwidth, latency, on: true }, sharing)
    })
}

/// The bound of a flow: its narrowest link, and the TCP window over the round trip.
fn bound(terms: &Terms, tcp_gamma: f64) -> f64 {
    let has_window = tcp_gamma > 0.0 && terms.latency > 0.0;
    let window = if has_window { tcp_gamma / (2.0 * terms.latency) } else { f64::INFINITY };
    terms.fixed_bound.min(window)
}

fn link_off(engine: &Engine, link: LinkId) -> Failure {
    Failure::LinkOff { link: engine.platform.link_name(link).into(), date: engine.activities.now }
}

#[inline(never)]
fn trace(
    parameters: &Parameters,
    links: &mut Links,
    route: &mut Route,
    engine: &mut Engine,
    (from, to): (HostId, HostId),
    path: &mut Path,
) -> Result<(), Failure> {
    engine.platform.route(from, to, route).map_err(|cause| Failure::NoRoute(cause.to_string()))?;
    path.usages.clear();
    let mut terms = Terms { latency: route.extra_latency, weight: 0.0, ..Terms::EQUAL };
    for &id in &route.links {
        let (link, sharing) = *link_entry(links, engine, id);
        if !link.on {
            return Err(link_off(engine, id));
        }
        path.add(link.resource, 1.0, sharing);
        terms.latency += link.latency;
        terms.fixed_bound = terms.fixed_bound.min(link.bandwidth);
        if link.bandwidth > 0.0 {
            terms.weight += parameters.weight_s / link.bandwidth;
        }
    }
    terms.weight = if terms.latency > 0.0 { terms.latency + terms.weight } else { 1.0 };
    terms.bound = bound(&terms, parameters.tcp_gamma);
    path.terms = terms;
    // A one-way route simply has no cross-traffic.
    if parameters.crosstraffic && engine.platform.find_route(to, from, route) {
        for &id in &route.links {
            let (link, sharing) = *link_entry(links, engine, id);
            path.add(link.resource, CROSS_TRAFFIC, sharing);
        }
    }
    Ok(())
}

impl Network {
    pub(crate) fn new(platform: &Platform, parameters: Parameters, ranks: usize) -> Self {
        let hosts = ranks.clamp(1, platform.host_count().max(1));
        let links = Sparse::new(platform.link_count());
        Self { parameters, links, paths: Paths::new(hosts), route: Route::default() }
    }

    pub(crate) fn link(&mut self, engine: &mut Engine, id: LinkId) -> &mut LinkState {
        &mut link_entry(&mut self.links, engine, id).0
    }

    #[inline]
    pub(crate) fn start_flow(
        &mut self,
        engine: &mut Engine,
        ends: (HostId, HostId),
        bytes: f64,
        token: Token,
    ) -> Result<(), Failure> {
        if self.parameters.model == Model::Constant {
            let duration = self.parameters.latency_factor.constant().unwrap_or(1.0);
            engine.activities.wake_after(duration, token);
            return Ok(());
        }
        let Self { parameters, links, paths, route } = self;
        let path = paths.get(ends, |path| trace(parameters, links, route, engine, ends, path))?;
        let delay = path.terms.latency * parameters.latency_factor.at(bytes);
        if path.terms.fixed_bound.is_infinite() {
            engine.activities.wake_after(delay, token);
        } else {
            let terms = Terms { efficiency: parameters.bandwidth_factor.at(bytes), ..path.terms };
            engine.activities.start(delay, bytes, &path.usages, terms, token);
        }
        Ok(())
    }

    pub(crate) fn set_bandwidth(&mut self, engine: &mut Engine, id: LinkId, bandwidth: f64) {
        let old = std::mem::replace(&mut self.link(engine, id).bandwidth, bandwidth);
        let term = |bandwidth: f64| {
            if bandwidth > 0.0 { self.parameters.weight_s / bandwidth } else { 0.0 }
        };
        let rise = term(bandwidth) - term(old);
        self.revise_flows(engine, id, |terms| terms.weight = reweigh(terms.weight, rise));
    }

    pub(crate) fn set_latency(&mut self, engine: &mut Engine, id: LinkId, latency: f64) {
        let rise = latency - std::mem::replace(&mut self.link(engine, id).latency, latency);
        let tcp_gamma = self.parameters.tcp_gamma;
        self.revise_flows(engine, id, |terms| {
            terms.latency += rise;
            terms.weight = reweigh(terms.weight, rise);
            terms.bound = bound(terms, tcp_gamma);
        });
    }

    pub(crate) fn set_state(
        &mut self,
        engine: &mut Engine,
        id: LinkId,
        on: bool,
    ) -> Result<(), Failure> {
        let link = self.link(engine, id);
        link.on = on;
        let resource = link.resource;
        let (running, activities) = (engine.activities.solver.users(resource), &engine.activities);
        let carries = |flow| {
            let usages = activities.solver.usages(flow);
            usages.iter().any(|usage| usage.resource == resource && usage.amount >= 1.0)
        };
        if !on && running.into_iter().chain(activities.delayed_users(resource)).any(carries) {
            return Err(link_off(engine, id));
        }
        self.revise_flows(engine, id, |_| ());
        Ok(())
    }

    fn revise_flows(&mut self, engine: &mut Engine, id: LinkId, amend: impl Fn(&mut Terms)) {
        let link = *self.link(engine, id);
        self.paths.clear();
        let activities = &mut engine.activities;
        for flow in activities.delayed_users(link.resource).collect::<Vec<_>>() {
            amend(activities.terms_mut(flow));
        }
        activities.revise(link.resource, link.bandwidth, amend);
    }
}

/// A link on the way back never counted in the weight, so its change could make that negative.
fn reweigh(weight: f64, rise: f64) -> f64 {
    if weight + rise > 0.0 { weight + rise } else { weight }
}
