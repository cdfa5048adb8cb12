//! The one test binary of the commands, with a module for each area. Their programs are in
//! `tests/programs`.

mod calibration;
mod command_line;
mod compilers;
mod files;
mod interface;
mod launching;
mod recording;
mod replay;
mod sweeps;
mod tuning;
mod windows;
