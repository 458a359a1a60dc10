//! The `glasstty` command.

fn main() -> std::process::ExitCode {
    // With a heap for each thread, the engine's compiler could not use what reading a netlist has left free.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes two numbers, and no other thread has started.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    glasstty::command_line("glasstty", &[])
}
