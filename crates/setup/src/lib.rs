//! The settings of a run, and the scenario that they describe.
