//! Tables that are computed once for the whole process.

use std::collections::BTreeMap;
use std::sync::{PoisonError, RwLock};

/// Values live for ever, so the keys must come from a small set.
pub(crate) struct Cache<K, V: 'static>(RwLock<BTreeMap<K, &'static V>>);

impl<K: Ord, V> Cache<K, V> {
    pub const fn new() -> Self {
        Self(RwLock::new(BTreeMap::new()))
    }

    pub fn get(&self, key: K, make: impl FnOnce() -> V) -> &'static V {
        if let Some(value) = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return value;
        }
        let value = make();
        let mut map = self.0.write().unwrap_or_else(PoisonError::into_inner);
        map.entry(key).or_insert_with(|| Box::leak(Box::new(value)))
    }
}
