use proptest::prelude::*;

use super::*;

/// When each ends, of flows that cross a narrow backbone and two of many wide links.
fn ends(flows: &[(f64, f64, f64, u32, u32)], with_crowds: bool) -> Vec<f64> {
    let mut activities = Activities::new(0.0);
    activities.solver.forbids_crowds = !with_crowds;
    let backbone = activities.solver.add_resource(1.0, true);
    for link in 0..2 * LINKS {
        activities.solver.add_resource(0.1 + f64::from(link), true);
    }
    for (token, &(delay, amount, weight, from, to)) in (0..).zip(flows) {
        let usages = [backbone, 1 + from, 1 + LINKS + to].map(|resource| Usage::new(resource, 1.0));
        activities.start(delay, amount, &usages, Terms { weight, ..Terms::EQUAL }, token);
    }
    let (mut dates, mut ended) = (vec![f64::NAN; flows.len()], Vec::new());
    while activities.in_progress > 0 {
        activities.settle();
        assert!(activities.fire_next(f64::INFINITY, &mut ended));
        ended.drain(..).for_each(|token| dates[token as usize] = activities.now);
    }
    assert_eq!(activities.processions.is_empty(), !with_crowds);
    dates
}

const LINKS: u32 = 12;

#[test]
fn the_loads_of_a_crowd_add_up_to_what_each_link_carried() {
    const FLOWS: u32 = 200;
    let mut activities = Activities::new(0.0);
    activities.watch_loads();
    let backbone = activities.solver.add_resource(1.0, true);
    for flow in 1..=FLOWS {
        let own = activities.solver.add_resource(10.0, true);
        let usages = [backbone, own].map(|resource| Usage::new(resource, 1.0));
        activities.start(f64::from(flow) / 7.0, f64::from(flow), &usages, Terms::EQUAL, 0);
    }
    let mut links = vec![(0.0, 0.0); FLOWS as usize + 1];
    while activities.in_progress > 0 {
        activities.settle();
        for link in activities.moved.replace(Vec::new()).unwrap() {
            links[link as usize].0 = activities.solver.load(link);
        }
        let before = activities.now;
        activities.fire_next(f64::INFINITY, &mut Vec::new());
        links.iter_mut().for_each(|(load, sum)| *sum += *load * (activities.now - before));
    }
    assert!(!activities.processions.is_empty());
    for (flow, &(_, carried)) in (1..).zip(&links[1..]) {
        assert!((carried / f64::from(flow) - 1.0).abs() < 0.05, "{carried} for {flow}");
    }
}

proptest! {
    #![proptest_config(crate::seeded(48))]
    #[test]
    fn crowds_change_no_date(
        flows in prop::collection::vec((0.0..60.0, 0.1..3.0, 1.0..2.0, 0..LINKS, 0..LINKS), 60..120),
    ) {
        for (date, expected) in ends(&flows, true).into_iter().zip(ends(&flows, false)) {
            prop_assert!((date - expected).abs() < 1e-7 * expected, "{date} for {expected}");
        }
    }
}
