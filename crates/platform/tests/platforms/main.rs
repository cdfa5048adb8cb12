mod chains;
mod clusters;
mod diagrams;
mod errors;
mod files;
mod profiles;
mod zones;

use proptest::test_runner::{Config, RngSeed};
use smpi_input::{InputError, Source};
use smpi_platform::{Platform, Route};

/// Every element of the format, for tests that vary or damage a whole file.
const EVERYTHING: &str = include_str!("everything.xml");

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

fn parse(text: &str) -> Result<Platform, InputError> {
    Platform::parse(&Source::new("test.xml", text), &[])
}

/// A platform of one zone, whose contents start on line 2.
fn try_zone(routing: &str, contents: &str) -> Result<Platform, InputError> {
    parse(&format!(
        "<platform version='4.1'><zone id='world' routing='{routing}'>\n{contents}</zone></platform>"
    ))
}

#[track_caller]
fn zone(routing: &str, contents: &str) -> Platform {
    try_zone(routing, contents).unwrap_or_else(|error| panic!("{error}"))
}

/// A cluster `c` of the hosts `n0`, `n1` and so on.
fn cluster(radical: &str, attributes: &str) -> String {
    format!(
        "<cluster id='c' prefix='n' suffix='' radical='{radical}' speed='1Gf' bw='1GBps' lat='1us' \
         {attributes}/>"
    )
}

fn hosts(names: &str) -> String {
    names.split(' ').map(|name| format!("<host id='{name}' speed='1Gf'/>")).collect()
}

fn links(names: &str) -> String {
    names.split_whitespace().map(|name| format!("<link id='{name}' bandwidth='1GBps'/>")).collect()
}

/// An element such as `route`, with its attributes, through the links named.
fn through(element: &str, attributes: &str, links: &str) -> String {
    let links: String = links.split(' ').map(|name| format!("<link_ctn id='{name}'/>")).collect();
    format!("<{element} {attributes}>{links}</{element}>")
}

#[track_caller]
fn find_route(platform: &Platform, from: &str, to: &str) -> Option<Route> {
    let [from, to] = [from, to].map(|name| platform.require_host(name).unwrap());
    let mut route = Route::default();
    platform.route(from, to, &mut route).ok().map(|()| route)
}

/// The names of the links on a route, or `none`.
#[track_caller]
fn route(platform: &Platform, from: &str, to: &str) -> String {
    find_route(platform, from, to).map_or("none".to_owned(), |route| {
        route.links.iter().map(|&link| platform.link_name(link)).collect::<Vec<_>>().join(" ")
    })
}
