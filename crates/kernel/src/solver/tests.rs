//! The incremental solver against plain progressive filling.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;

const RESOURCES: usize = 8;
const SHARES: usize = 24;

#[derive(Clone, Debug)]
struct Demand {
    weight: f64,
    bound: f64,
    amounts: std::collections::BTreeMap<usize, f64>,
}

/// Raises one level from 0, freezing the demands that reach their bound or fill a resource.
fn progressive_filling(resources: &[(f64, bool)], demands: &[&Demand]) -> Vec<f64> {
    let mut rates: Vec<Option<f64>> = vec![None; demands.len()];
    let stops_at = |demand: &Demand, rates: &[Option<f64>]| {
        let fills_at = |(&resource, &amount): (&usize, &f64)| {
            let (mut spare, shared) = resources[resource];
            if !shared {
                return spare / amount * demand.weight;
            }
            let mut slope = 0.0;
            for (other, rate) in demands.iter().zip(rates) {
                let amount = other.amounts.get(&resource).copied().unwrap_or(0.0);
                match rate {
                    Some(rate) => spare -= amount * rate,
                    None => slope += amount / other.weight,
                }
            }
            spare / slope
        };
        demand.amounts.iter().map(fills_at).fold(demand.bound * demand.weight, f64::min)
    };
    while let Some((index, level)) = (0..demands.len())
        .filter(|&index| rates[index].is_none())
        .map(|index| (index, stops_at(demands[index], &rates)))
        .min_by(|a, b| a.1.total_cmp(&b.1))
    {
        rates[index] = Some(level / demands[index].weight);
    }
    rates.into_iter().flatten().collect()
}

/// Round figures make the ties that real platforms have.
fn figure(round: &'static [f64]) -> impl Strategy<Value = f64> {
    prop_oneof![3 => select(round), 1 => 0.1..100.0]
}

fn demand() -> impl Strategy<Value = Demand> {
    let amount = select(&[1.0, 1.0, 0.05, 1.05, 2.0][..]);
    let amounts = prop::collection::btree_map(0..RESOURCES, amount, 1..5);
    // Most use one resource, so that crowds form on it.
    let amounts = (amounts, prop::bool::weighted(0.8)).prop_map(|(mut amounts, crosses)| {
        amounts.extend(crosses.then_some((0, 1.0)));
        amounts
    });
    (figure(&[1.0, 2.0]), figure(&[10.0, 100.0, f64::INFINITY]), amounts)
        .prop_map(|(weight, bound, amounts)| Demand { weight, bound, amounts })
}

proptest! {
    #![proptest_config(crate::seeded(128))]
    #[test]
    fn every_change_leaves_the_max_min_solution(
        resources in prop::collection::vec(
            (figure(&[10.0, 100.0, 1000.0]), prop::bool::weighted(0.9)), RESOURCES),
        steps in prop::collection::vec((0..SHARES, demand(), any::<bool>()), 1..80),
    ) {
        let mut solver = Solver::default();
        for &(capacity, shared) in &resources {
            solver.add_resource(capacity, shared);
        }
        let ids: Vec<ShareId> = (0..SHARES).map(|_| solver.add_share()).collect();
        let mut attached: Vec<Option<Demand>> = vec![None; SHARES];
        let mut announced = [f64::NAN; 2 * SHARES];
        for (slot, demand, solves) in steps {
            if attached[slot].take().is_some() {
                solver.detach(ids[slot]);
            } else {
                let usages: Vec<_> =
                    demand.amounts.iter().map(|(&id, &amount)| Usage::new(id as u32, amount)).collect();
                solver.set_usages(ids[slot], &usages);
                solver.attach(ids[slot], demand.weight, demand.bound);
                attached[slot] = Some(demand);
            }
            if !solves {
                continue;
            }
            let mut changed = Vec::new();
            solver.solve(&mut changed);
            for id in changed {
                announced[id as usize] = solver.crowd_of(id).map_or(solver.rate(id), |_| f64::NAN);
            }
            let demands: Vec<_> = attached.iter().flatten().collect();
            let found = (0..SHARES).filter(|&slot| attached[slot].is_some());
            for (slot, expected) in found.zip(progressive_filling(&resources, &demands)) {
                let member_rate = |crowd| solver.crowd_level(crowd) / attached[slot].as_ref().unwrap().weight;
                let rate = solver.crowd_of(ids[slot]).map_or(announced[slot], member_rate);
                prop_assert!((rate - expected).abs() <= 1e-7 * expected, "{rate} for {expected}");
            }
        }
    }
}
