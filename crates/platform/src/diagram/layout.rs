//! Places a diagram's nodes. Regular networks and stars keep their own picture, each as one rigid
//! body, and the bodies are then placed so that distances follow the edges between them.

use super::wiring::Drawn;
use super::{Diagram, Position, shapes, stress};

/// A node with fewer leaves than this leaves them free to find their own place.
const FEWEST_IN_A_STAR: usize = 4;

/// Nodes, with their offsets from the centre.
struct Body(Vec<(usize, Position)>);

impl Body {
    fn centred(first: usize, positions: &[Position]) -> Self {
        let [low, high] = bounds(positions.iter().copied());
        let centred = positions.iter().map(|at| [0, 1].map(|k| at[k] - low[k].midpoint(high[k])));
        Self((first..).zip(centred).collect())
    }

    fn radius(&self) -> f64 {
        self.0.iter().map(|(_, [x, y])| x.hypot(*y)).fold(0.0, f64::max)
    }
}

/// The corners of the box around `positions`.
pub(super) fn bounds(positions: impl Iterator<Item = Position>) -> [Position; 2] {
    positions.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], at| {
        [[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))]
    })
}

pub(super) fn arrange(diagram: &mut Diagram, clusters: &[Drawn]) {
    let regular: Vec<(&Drawn, Vec<Position>)> = clusters
        .iter()
        .filter_map(|drawn| Some((drawn, shapes::positions(drawn.shape)?)))
        .collect();
    let mut bodies: Vec<Body> =
        regular.iter().map(|(drawn, at)| Body::centred(drawn.first, at)).collect();
    add_stars_and_the_rest(diagram, &mut bodies);

    let mut body_of = vec![0; diagram.nodes.len()];
    for (index, Body(members)) in bodies.iter().enumerate() {
        members.iter().for_each(|&(node, _)| body_of[node] = index);
    }
    let ties = diagram.edges.iter().map(|edge| edge.ends.map(|node| body_of[node]));
    let radii: Vec<f64> = bodies.iter().map(Body::radius).collect();
    let centres = stress::place(&radii, ties.filter(|[a, b]| a != b));
    for (Body(members), centre) in bodies.iter().zip(&centres) {
        for &(node, [x, y]) in members {
            diagram.nodes[node].position = [centre[0] + x, centre[1] + y];
        }
    }

    for edge in &mut diagram.edges {
        let [body, other] = edge.ends.map(|node| body_of[node]);
        if let Some((drawn, _)) = regular.get(body).filter(|_| body == other) {
            let nodes = edge.ends.map(|node| (node - drawn.first) as u32);
            let ends = edge.ends.map(|node| diagram.nodes[node].position);
            edge.bend = shapes::bend(drawn.shape, nodes, ends, centres[body]);
        }
    }
}

fn add_stars_and_the_rest(diagram: &Diagram, bodies: &mut Vec<Body>) {
    let count = diagram.nodes.len();
    let mut is_free = vec![true; count];
    bodies.iter().flat_map(|body| &body.0).for_each(|&(node, _)| is_free[node] = false);
    let mut degrees = vec![0; count];
    diagram.edges.iter().flat_map(|edge| edge.ends).for_each(|node| degrees[node] += 1);

    let mut leaves = vec![Vec::new(); count];
    for [a, b] in diagram.edges.iter().map(|edge| edge.ends) {
        for (leaf, centre) in [(a, b), (b, a)] {
            if degrees[leaf] == 1 && is_free[leaf] && is_free[centre] {
                leaves[centre].push(leaf);
            }
        }
    }
    for (centre, leaves) in leaves.into_iter().enumerate() {
        if leaves.len() >= FEWEST_IN_A_STAR {
            let around = shapes::leaves(leaves.len());
            let members: Vec<_> =
                leaves.into_iter().zip(around).chain([(centre, [0.0; 2])]).collect();
            members.iter().for_each(|&(node, _)| is_free[node] = false);
            bodies.push(Body(members));
        }
    }
    bodies
        .extend((0..count).filter(|&node| is_free[node]).map(|node| Body(vec![(node, [0.0; 2])])));
}
