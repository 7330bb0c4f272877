//! The `xfem` command.
#![forbid(unsafe_code)]

fn main() -> std::process::ExitCode {
    xfem::cli::main().into()
}
