//! The memory of one run. Its steps and engines reserve from one account before they allocate, and give back.

use std::fmt::Display;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::memory::{self, NEGLIGIBLE};
use crate::error::Result;

#[derive(Default)]
pub struct Account {
    /// The user's limit.
    pub limit: Option<u64>,
    /// What the system and the user allow. It is asked once, when the run first needs more than a little.
    allowed: OnceLock<u64>,
    reserved: AtomicU64,
}

/// Goes back to its account when it is dropped.
pub struct Reservation {
    account: Arc<Account>,
    bytes: u64,
}

impl Account {
    pub fn new(limit: Option<u64>) -> Arc<Self> {
        Arc::new(Self { limit, ..Self::default() })
    }

    /// Whether the run may hold so many `bytes` in all.
    pub fn allows(&self, bytes: u64) -> bool {
        bytes <= self.limit.unwrap_or(u64::MAX).min(NEGLIGIBLE) || bytes <= self.allowed()
    }

    fn allowed(&self) -> u64 {
        *self.allowed.get_or_init(|| memory::allowance(self.limit))
    }

    pub fn is_half_full(&self) -> bool {
        !self.allows(self.reserved.load(Relaxed).saturating_mul(2))
    }

    /// Sets `bytes` aside for `what`, if they are free.
    pub fn reserve(self: &Arc<Self>, bytes: u64, what: impl Display) -> Result<Reservation> {
        let mut reservation = Reservation { account: self.clone(), bytes: 0 };
        reservation.resize(bytes, what).map(|()| reservation)
    }

    /// Refuses `bytes` that aren't free, for a step that nothing runs beside.
    pub fn check(self: &Arc<Self>, bytes: u64, what: impl Display) -> Result<()> {
        self.reserve(bytes, what).map(drop)
    }
}

impl Reservation {
    /// Changes it to `bytes`, if those are free.
    pub fn resize(&mut self, bytes: u64, what: impl Display) -> Result<()> {
        let (account, own) = (&self.account, self.bytes);
        let changed = |all: u64| Some((all - own).saturating_add(bytes)).filter(|&all| account.allows(all));
        (account.reserved.fetch_update(Relaxed, Relaxed, changed))
            .map_err(|all| memory::refusal(what, bytes, account.allowed().saturating_sub(all - own)))?;
        self.bytes = bytes;
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.account.reserved.fetch_sub(self.bytes, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reservations_add_up_until_they_are_given_back() {
        let account = Account::new(Some(1000));
        let mut first = account.reserve(600, "one").unwrap();
        let refusal = account.check(500, "two").unwrap_err().to_string();
        assert!(refusal.contains("two needs 500") && refusal.contains("400") && account.is_half_full());
        assert!(first.resize(1001, "one").is_err() && first.resize(100, "one").is_ok());
        assert!(account.check(900, "two").is_ok() && account.check(901, "two").is_err());
        drop(first);
        assert!(account.check(1000, "two").is_ok());
    }
}
