//! Many copies of a program inside one process.
