//! The simulated clock and the models of networks, processors and disks.
