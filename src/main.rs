mod allocator;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator::new();

fn main() -> std::process::ExitCode {
    let status = xfem::cli::main();
    // At an ordinary exit the allocator hands back its pages one by one, which takes a twentieth
    // of a short run. Debug builds keep their exit handlers, which coverage tools need.
    #[cfg(target_os = "linux")]
    if !cfg!(debug_assertions) {
        // SAFETY: `_exit` has no preconditions, and nothing is left to flush or remove.
        unsafe { libc::_exit(status.into()) }
    }
    status.into()
}
