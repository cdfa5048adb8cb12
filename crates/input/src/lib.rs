//! Text as users save it, units, and errors with file and line.
