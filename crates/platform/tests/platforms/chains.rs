//! `Floyd` and `Dijkstra` zones against the textbook algorithms, on graphs full of ties and leaves.

use std::collections::BTreeMap;

use proptest::collection::btree_map;
use proptest::prelude::*;

use crate::{hosts, links, route, seeded, through, zone};

const MEMBERS: usize = 9;

/// The length of the one-way route between each pair that has one.
type Graph = BTreeMap<(usize, usize), usize>;
/// From one source: for each member, its distance and the stop before it.
type Tree = [Option<(usize, usize)>; MEMBERS];

fn graphs() -> impl Strategy<Value = Graph> {
    btree_map((0..MEMBERS, 0..MEMBERS), (1..3usize, 0..4), 4..18).prop_map(|routes| {
        let mut graph = Graph::new();
        for ((a, b), (length, one_way)) in routes.into_iter().filter(|((a, b), _)| a != b) {
            graph.insert((a, b), length);
            graph.extend((one_way != 0).then_some(((b, a), length)));
        }
        graph
    })
}

fn floyd_warshall(graph: &Graph) -> [Tree; MEMBERS] {
    let mut trees = [[None; MEMBERS]; MEMBERS];
    for (&(a, b), &length) in graph {
        trees[a][b] = Some((length, a));
    }
    for stop in 0..MEMBERS {
        for (a, b) in (0..MEMBERS).flat_map(|a| (0..MEMBERS).map(move |b| (a, b))) {
            if let (Some((first, _)), Some((second, before))) = (trees[a][stop], trees[stop][b])
                && trees[a][b].is_none_or(|(known, _)| first + second < known)
            {
                trees[a][b] = Some((first + second, before));
            }
        }
    }
    trees
}

/// Of the stops on a shortest chain, the nearest to the source, then the first mentioned.
fn dijkstra(graph: &Graph) -> [Tree; MEMBERS] {
    let mention = |member| graph.keys().flat_map(|&(a, b)| [a, b]).position(|m| m == member);
    let shortest = floyd_warshall(graph);
    std::array::from_fn(|source| {
        let distance = |m: usize| if m == source { Some(0) } else { Some(shortest[source][m]?.0) };
        std::array::from_fn(|target| {
            let stops = (0..MEMBERS).filter_map(|stop| {
                let before = distance(stop)?;
                Some((before + graph.get(&(stop, target))?, before, mention(stop), stop))
            });
            stops.min().map(|(length, _, _, stop)| (length, stop))
        })
    })
}

fn names(graph: &Graph, a: usize, b: usize) -> String {
    (0..graph[&(a, b)]).map(|index| format!("{a}{b}.{index}")).collect::<Vec<_>>().join(" ")
}

fn chain(graph: &Graph, tree: &Tree, source: usize, target: usize) -> String {
    match tree[target] {
        _ if source == target => "__loopback__".to_owned(),
        None => "none".to_owned(),
        Some((_, stop)) if stop == source => names(graph, stop, target),
        Some((_, stop)) => chain(graph, tree, source, stop) + " " + &names(graph, stop, target),
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn chains_are_those_of_the_plain_algorithms(graph in graphs()) {
        let mut contents = hosts("0 1 2 3 4 5 6 7 8");
        for &(a, b) in graph.keys() {
            let (ends, names) = (format!("src='{a}' dst='{b}' symmetrical='NO'"), names(&graph, a, b));
            contents += &(links(&names) + &through("route", &ends, &names));
        }
        for (routing, trees) in [("Floyd", floyd_warshall(&graph)), ("Dijkstra", dijkstra(&graph))] {
            let platform = zone(routing, &contents);
            for (a, b) in (0..MEMBERS).flat_map(|a| (0..MEMBERS).map(move |b| (a, b))) {
                let found = route(&platform, &a.to_string(), &b.to_string());
                prop_assert_eq!(found, chain(&graph, &trees[a], a, b), "{} {}>{}", routing, a, b);
            }
        }
    }
}
