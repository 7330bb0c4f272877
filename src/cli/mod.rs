//! The command line: options in, library calls, printing.

/// Runs the `xfem` command.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::FAILURE
}
