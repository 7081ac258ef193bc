//! In tests, counts the list entries that this thread touches, whether or not a budget is charged for them.
//!
//! That shows a loop which ignores its budget, or grows faster than its graph, without a clock.

#[cfg(test)]
thread_local! {
    pub static TOUCHED: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

#[inline(always)]
pub fn count(_entries: usize) {
    #[cfg(test)]
    TOUCHED.set(TOUCHED.get() + _entries as u64);
}
