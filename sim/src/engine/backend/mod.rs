//! How a routine becomes code. A back end reads [`super::plan::routine`], and nothing else of the engine.

mod lives;
#[cfg(test)]
mod tests;
pub mod wasm;

cfg_select! {
    all(target_arch = "x86_64", not(feature = "cranelift")) => {
        mod x86;
        pub use x86::MachineCode;
    }
    _ => {
        mod cranelift;
        pub use cranelift::MachineCode;
    }
}

/// The netlist is not well formed, or the system gives no room for code.
#[derive(Debug, thiserror::Error)]
#[error("cannot compile the netlist: {0}")]
pub struct Error(pub(in crate::engine) String);

fn failed(error: impl std::fmt::Display) -> Error {
    Error(error.to_string())
}
