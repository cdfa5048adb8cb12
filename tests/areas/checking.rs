//! `smpirun --check`: how many runs it makes, that they are the right ones, and that correct
//! programs raise nothing.

use std::collections::{BTreeSet, HashSet};

use smpi_tests::{Outcome, Sandbox};

use crate::mistakes::sources;

#[track_caller]
fn assert_runs(outcome: Outcome, each_mode: usize) {
    let runs = format!("({each_mode} with buffering, {each_mode} without); that is all of them");
    outcome.succeeds().says(&runs).prints_lines(&["done"]);
}

fn orders() -> impl Fn(usize, &str) -> Outcome {
    let sandbox = sources();
    sandbox.compile("orders.c");
    move |ranks, scene| {
        sandbox.run(&format!("smpirun --check-runs 500 -np {ranks} ./orders {scene}"))
    }
}

#[test]
fn a_program_without_a_choice_takes_one_run_in_each_mode() {
    let check = orders();
    for (ranks, scene) in [(4, "nothing"), (4, "test"), (4, "ring"), (2, "spin"), (2, "let-go")] {
        assert_runs(check(ranks, scene), 1);
    }
}

#[test]
fn n_senders_take_n_factorial_runs() {
    let check = orders();
    for (senders, runs) in [(1, 1), (2, 2), (3, 6), (4, 24)] {
        assert_runs(check(senders + 1, "receive"), runs);
    }
    for scene in ["probe", "waitany", "testany"] {
        assert_runs(check(4, scene), 6);
    }
    // The ways to cut three requests into a sequence of sets.
    assert_runs(check(4, "waitsome"), 13);
}

#[test]
fn independent_groups_take_the_product() {
    let check = orders();
    assert_runs(check(7, "teams"), 6 * 2);
    assert_runs(check(4, "teams-then-all"), 6);
}

#[test]
fn every_run_reads_the_same_input() {
    let sandbox = sources();
    sandbox.compile("orders.c");
    assert_runs(sandbox.run("echo 42 | smpirun --cfg=model-check:yes -np 3 ./orders input"), 2);
    assert_runs(sandbox.run("yes 42 | smpirun --check -np 3 ./orders input"), 2);
}

#[test]
fn a_budget_bounds_the_search() {
    let sandbox = sources();
    sandbox.compile("orders.c");
    let check =
        |budget| sandbox.run(&format!("smpirun {budget} -np 12 ./orders receive")).succeeds();
    check("--check-runs 5").says("in 5 runs").says("not all of them").prints_lines(&["done"]);
    check("--check-time 0").says("in 2 runs").says("not all of them");
}

#[test]
fn what_an_earlier_run_left_is_no_mistake() {
    orders()(2, "once").succeeds().says("when it is run a second time").never_says("error");
}

#[test]
fn a_failure_comes_with_the_command_that_repeats_it() {
    let sandbox = sources();
    sandbox.compile("assumes_order.c");
    sandbox.run("smpirun -np 3 ./assumes_order").succeeds();
    let found = sandbox.run("smpirun --check -np 3 ./assumes_order \"it's unused\"").fails();
    let replay = found.stderr.lines().last().unwrap();
    sandbox.run(replay).exits_with(134).says("assertion failed").says("matched rank 2");
    let under_gdb =
        format!("printf 'run\\nbacktrace\\n' | {}", replay.replace("smpirun", "smpirun -gdb"));
    sandbox.run(&under_gdb).prints("SIGABRT").prints("assumes_order.c:16");
}

#[test]
fn what_cannot_be_checked_is_refused() {
    let sandbox = sources();
    sandbox.compile("orders.c").write("t.txt", "0 init\n");
    sandbox.run("smpirun --check -replay t.txt").fails().says("needs a program");
    sandbox.run("smpirun --check -gdb ./orders").fails().says("many runs");
    sandbox.run("smpirun --check-replay 3:1 ./orders").fails().says("unbuffered,3:1");
    sandbox.run("smpirun --check -platform t.txt ./orders").fails().never_says("--check-replay");
}

#[test]
fn correct_programs_raise_nothing() {
    let sandbox = sources();
    let programs = [
        (2, "safe_swaps"),
        (2, "handles_codes"),
        (2, "same_signature"),
        (2, "interleaved"),
        (4, "any_order"),
        (4, "two_teams"),
    ];
    for (ranks, program) in programs {
        sandbox.compile(&format!("{program}.c"));
        let plain = sandbox.run(&format!("smpirun -np {ranks} ./{program}")).succeeds();
        let checked = sandbox.run(&format!("smpirun --check -np {ranks} ./{program}")).succeeds();
        checked.never_says("warning").prints_lines(&Vec::from_iter(plain.stdout.lines()));
    }
}

#[test]
fn the_examples_raise_nothing() {
    let sandbox = Sandbox::new();
    let listing = sandbox.run("cd \"$REPO\"/examples && find * -name '*.c' -o -name '*.f90'");
    assert!(listing.stdout.contains("pi.c"));
    for source in listing.stdout.lines() {
        let (ranks, arguments) = match source {
            // By default it shows a mistake.
            "course/ring.c" => (4, "ordered 1000"),
            "summit/p2p.c" => (6, "stencil 1024 1024 0 0 0"),
            _ => (4, ""),
        };
        let line =
            format!("smpirun --check-runs 4 -np {ranks} \"$REPO\"/examples/{source} {arguments}");
        sandbox.run(&line).succeeds().says("no mistake").never_says("warning");
    }
}

/// A step of `script.c`. A receive from any rank has no peer.
#[derive(Clone, Copy)]
struct Step {
    sends: bool,
    blocks: bool,
    peer: Option<usize>,
}

/// The peer that each step of each rank has met, for the steps that have been started.
type Matches = Vec<Vec<Option<usize>>>;

/// Every outcome that MPI allows, by trying every order of every match. `None` is a failure.
fn outcomes(scripts: &[Vec<Step>], is_buffered: bool) -> BTreeSet<Option<String>> {
    let (mut found, mut seen) = (BTreeSet::new(), HashSet::new());
    let mut states: Vec<Matches> = vec![vec![Vec::new(); scripts.len()]];
    while let Some(mut state) = states.pop() {
        for (script, met) in scripts.iter().zip(&mut state) {
            let holds_up = |step: Step| step.blocks && !(step.sends && is_buffered);
            while met.len() < script.len()
                && !(met.last() == Some(&None) && holds_up(script[met.len() - 1]))
            {
                met.push(None);
            }
        }
        if !seen.insert(state.clone()) {
            continue;
        }
        let oldest = |rank: usize, sends, peer| {
            let fits = |step: Step| step.sends == sends && step.peer.is_none_or(|own| own == peer);
            (0..state[rank].len()).find(|&at| state[rank][at].is_none() && fits(scripts[rank][at]))
        };
        let before = states.len();
        for (from, to) in
            (0..scripts.len()).flat_map(|from| (0..scripts.len()).map(move |to| (from, to)))
        {
            if let Some((send, receive)) = oldest(from, true, to).zip(oldest(to, false, from)) {
                let next = states.push_mut(state.clone());
                (next[from][send], next[to][receive]) = (Some(to), Some(from));
            }
        }
        if states.len() == before {
            let senders = |(script, met): (&Vec<Step>, &Vec<Option<usize>>)| -> Option<String> {
                let peers: Vec<_> = met.iter().copied().collect::<Option<_>>()?;
                Some(
                    script
                        .iter()
                        .zip(peers)
                        .filter(|(step, _)| !step.sends)
                        .map(|(_, peer)| peer.to_string())
                        .collect(),
                )
            };
            found.insert(
                scripts
                    .iter()
                    .zip(&state)
                    .map(senders)
                    .collect::<Option<Vec<_>>>()
                    .map(|ranks| ranks.join(" ")),
            );
        }
    }
    found
}

fn random_scripts(seed: u64) -> Vec<Vec<Step>> {
    const RANKS: usize = 4;
    let mut state = seed;
    let mut draw = |below: usize| {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    let mut scripts = vec![Vec::new(); RANKS];
    for _ in 0..4 + draw(4) {
        let to = draw(3);
        let from = (to + 1 + draw(RANKS - 1)) % RANKS;
        scripts[from].push(Step { sends: true, blocks: draw(2) == 0, peer: Some(to) });
        scripts[to].push(Step {
            sends: false,
            blocks: draw(3) > 0,
            peer: (draw(6) == 0).then_some(from),
        });
    }
    scripts
}

fn spelt(script: &[Step]) -> String {
    let spell = |step: &Step| {
        let letter = ["R", "r", "S", "s"][2 * usize::from(step.sends) + usize::from(step.blocks)];
        format!("{letter}{}", step.peer.map_or("*".to_owned(), |peer| peer.to_string()))
    };
    format!("'{}'", String::from_iter(script.iter().map(spell)))
}

#[test]
fn each_outcome_that_mpi_allows_is_run_exactly_once() {
    let sandbox = sources();
    sandbox.compile("script.c");
    let seeds = std::env::var("SMPI_CHECK_SEEDS").map_or(40, |seeds| seeds.parse().unwrap());
    for scripts in (0..seeds).map(random_scripts) {
        let words = Vec::from_iter(scripts.iter().map(|script| spelt(script))).join(" ");
        sandbox.write("outcomes", "");
        let outcome = sandbox
            .run(&format!("smpirun --check-runs 9999 -np {} ./script {words}", scripts.len()));
        let allowed =
            [true, false].into_iter().flat_map(|is_buffered| outcomes(&scripts, is_buffered));
        let Some(mut allowed) = allowed.collect::<Option<Vec<_>>>() else {
            outcome.fails().says("deadlock");
            continue;
        };
        outcome.succeeds();
        let text = sandbox.read("outcomes");
        let mut found = Vec::from_iter(text.lines());
        found.sort_unstable();
        allowed.sort_unstable();
        assert_eq!(found, allowed, "for {words}");
    }
}
