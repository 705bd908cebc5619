//! Another Rust library, with its own copy of the runtime.

/// Unwinding needs the parts of the runtime that two copies would share or clash on.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_a_panic() -> bool {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(vec![0_u8; 100]))).is_err()
}
