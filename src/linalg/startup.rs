//! Keeps a statically linked OpenBLAS from slowing the start of the process.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};

unsafe extern "C" {
    fn setenv(name: *const c_char, value: *const c_char, overwrite: c_int) -> c_int;
}

/// OpenBLAS would start a spinning thread for each core before `main`. This way it starts them when asked.
extern "C" fn start_with_one_thread() {
    // SAFETY: both strings end in NUL, and no other thread exists yet.
    unsafe { setenv(c"OPENBLAS_NUM_THREADS".as_ptr(), c"1".as_ptr(), 1) };
}

// SAFETY: the section holds functions to call before `main`. OpenBLAS's own has a later priority.
#[used]
#[unsafe(link_section = ".init_array.00100")]
static BEFORE_OPENBLAS: extern "C" fn() = start_with_one_thread;

/// Fortran's `//`, which is all that our LAPACK calls need of its runtime. With it here, that isn't loaded.
///
/// # Safety
/// Each pointer is valid for the length before it, and `result` overlaps neither of the others.
#[unsafe(no_mangle)]
unsafe extern "C" fn _gfortran_concat_string(
    length: usize,
    result: *mut u8,
    left_length: usize,
    left: *const u8,
    right_length: usize,
    right: *const u8,
) {
    for i in 0..length {
        // SAFETY: each index is below the length of its string.
        unsafe {
            *result.add(i) = match i.checked_sub(left_length) {
                None => *left.add(i),
                Some(j) if j < right_length => *right.add(j),
                Some(_) => b' ',
            };
        }
    }
}
