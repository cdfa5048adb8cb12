//! Which calls are states, and under what names.

use std::borrow::Cow;

use super::file::Colour;

pub(super) static COMPUTING: State = State::new("computing", "0.55 0.75 0.45");
pub(super) static SLEEPING: State = State::new("sleeping", "0.8 0.8 0.8");
pub(super) static INIT: State = State::new("PMPI_Init", LIFE);
pub(super) static REPLAY_INIT: State = State::new("smpi_replay_run_init", LIFE);
pub(super) static REPLAY_FINALIZE: State = State::new("smpi_replay_run_finalize", LIFE);

const LIFE: Colour = "0.4 0.4 0.4";
const SEND: Colour = "0 0.45 0.7";
const RECEIVE: Colour = "0.84 0.37 0";
const WAIT: Colour = "0.9 0.62 0";
const COLLECTIVE: Colour = "0.6 0.4 0.7";
const ONE_SIDED: Colour = "0.34 0.71 0.91";
const FILE: Colour = "0.55 0.4 0.25";

/// A call or an action takes the colour of the first row that has a part of its name. With none, it
/// has no state.
#[rustfmt::skip]
const FAMILIES: [(&[&str], Option<Colour>); 8] = [
    (&["file_read", "file_iread", "file_write", "file_iwrite"], Some(FILE)),
    (&["waitsome", "request_", "session_", "file_", "win_create", "win_allocate", "win_free"], None),
    (&["mpi_finalize"], Some(LIFE)),
    (&["win_", "_put", "_rput", "_get", "_rget", "accumulate", "fetch_and", "compare_and"], Some(ONE_SIDED)),
    (&["barrier", "bcast", "gather", "scatter", "alltoall", "reduce", "scan"], Some(COLLECTIVE)),
    (&["send", "start", "pready"], Some(SEND)),
    (&["recv"], Some(RECEIVE)),
    (&["wait", "test", "parrived"], Some(WAIT)),
];

#[derive(Clone)]
pub(super) struct State {
    pub(super) name: Cow<'static, str>,
    pub(super) colour: Colour,
}

impl State {
    const fn new(name: &'static str, colour: Colour) -> State {
        State { name: Cow::Borrowed(name), colour }
    }

    /// That of an MPI function, or of a trace's action.
    pub(super) fn of(call: &'static str) -> Option<State> {
        let lower = call.to_lowercase();
        let family = FAMILIES.iter().find(|(parts, _)| parts.iter().any(|it| lower.contains(it)));
        let name = match call {
            _ if call.starts_with("MPI") => format!("P{call}").into(),
            "bcast" | "reduce" | "allreduce" | "reducescatter" | "alltoall" | "scatter"
            | "scatterv" | "scan" => format!("action_{call}").into(),
            "exscan" => "action_scan".into(),
            _ => call.into(),
        };
        Some(State { name, colour: family?.1? })
    }
}

#[cfg(test)]
mod tests {
    use super::State;

    #[test]
    fn calls_that_move_data_or_wait_for_it_have_states() {
        let name = |call| State::of(call).map(|state| state.name.into_owned());
        for call in ["MPI_Issend", "MPI_Startall", "MPI_Testsome", "MPI_Rget", "MPI_File_iread"] {
            assert_eq!(name(call), Some(format!("P{call}")));
        }
        for call in ["MPI_Iprobe", "MPI_Waitsome", "MPI_Comm_split", "MPI_Request_get_status"] {
            assert_eq!(name(call), None);
        }
        for action in ["init", "finalize", "compute", "sleep", "location", "comm_dup", "format"] {
            assert_eq!(name(action), None);
        }
    }
}
