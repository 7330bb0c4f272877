//! Lists of indices, stored end to end as the rows of a sparse pattern are.

#[derive(Clone)]
pub(crate) struct Adjacency {
    /// Where each list starts, and last the number of items.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Default for Adjacency {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<List: IntoIterator<Item = usize>> FromIterator<List> for Adjacency {
    fn from_iter<Lists: IntoIterator<Item = List>>(lists: Lists) -> Self {
        let mut adjacency = Self::default();
        for list in lists {
            adjacency.push(list);
        }
        adjacency
    }
}

impl Adjacency {
    pub fn push(&mut self, list: impl IntoIterator<Item = usize>) {
        self.items.extend(list.into_iter().map(|item| item as u32));
        self.starts.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The lists as the columns of a square pattern.
    pub(super) fn as_pattern(&self) -> faer::sparse::SymbolicSparseColMatRef<'_, u32> {
        let size = self.len();
        faer::sparse::SymbolicSparseColMatRef::new_unsorted_checked(
            size,
            size,
            &self.starts,
            None,
            &self.items,
        )
    }

    /// For each item below `count`, the lists that hold it, in rising order.
    pub fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0u32; count + 1];
        for &item in &self.items {
            starts[item as usize + 1] += 1;
        }
        for item in 0..count {
            starts[item + 1] += starts[item];
        }
        let mut next = starts.clone();
        let mut items = vec![0; self.items.len()];
        for (index, list) in self.iter().enumerate() {
            for &item in list {
                items[next[item as usize] as usize] = index as u32;
                next[item as usize] += 1;
            }
        }
        Self { starts, items }
    }

    /// For each item below `count`, the items that share a list with it, itself included. Only
    /// those are kept for which `is_wanted(item, neighbour)` holds.
    pub(super) fn neighbours(&self, count: usize, is_wanted: impl Fn(u32, u32) -> bool) -> Self {
        let mut found = Self::default();
        let mut last_seen_from = vec![u32::MAX; count];
        for (item, lists) in (0..).zip(self.transposed(count).iter()) {
            for &list in lists {
                for &neighbour in self.get(list as usize) {
                    if is_wanted(item, neighbour) && last_seen_from[neighbour as usize] != item {
                        last_seen_from[neighbour as usize] = item;
                        found.items.push(neighbour);
                    }
                }
            }
            found.starts.push(found.items.len() as u32);
        }
        found
    }
}
