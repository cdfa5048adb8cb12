//! MPI as asynchronous code over the simulation kernel.
