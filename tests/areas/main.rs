//! The one test binary of the commands, with a module for each area. Their programs are in
//! `tests/programs`.

mod build_systems;
mod calibration;
mod checking;
mod collectives;
mod command_line;
mod compilers;
mod course;
mod dynamics;
mod files;
mod fortran;
mod installing;
mod interface;
mod launching;
mod mistakes;
mod paje;
mod perfetto;
mod platforms;
mod processes;
mod recording;
mod replay;
mod reports;
mod scaling_up;
mod sweeps;
mod tuning;
mod windows;
