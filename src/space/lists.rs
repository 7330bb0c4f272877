//! Lists of indices, stored end to end.

pub(crate) struct Lists {
    /// Where each list starts, and last the number of items.
    starts: Vec<u32>,
    items: Vec<u32>,
}

impl Default for Lists {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<List: IntoIterator<Item = usize>> FromIterator<List> for Lists {
    fn from_iter<All: IntoIterator<Item = List>>(all: All) -> Self {
        let mut lists = Self::default();
        all.into_iter().for_each(|list| lists.push(list));
        lists
    }
}

impl Lists {
    pub fn push(&mut self, list: impl IntoIterator<Item = usize>) {
        list.into_iter().for_each(|item| self.items.push(item as u32));
        self.starts.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, index: usize) -> &[u32] {
        &self.items[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The starts and the items, as a sparse matrix's pattern has them.
    pub fn parts(&self) -> (&[u32], &[u32]) {
        (&self.starts, &self.items)
    }

    /// For each item below `count`, the lists that hold it, in rising order.
    pub fn inverted(&self, count: usize) -> Self {
        let mut starts = vec![0u32; count + 1];
        self.items.iter().for_each(|&item| starts[item as usize + 1] += 1);
        starts[1..].iter_mut().fold(0, |start, next| start + std::mem::replace(next, start));
        let mut items = vec![0; self.items.len()];
        for (index, list) in self.iter().enumerate() {
            for &item in list {
                let next = &mut starts[item as usize + 1];
                items[*next as usize] = index as u32;
                *next += 1;
            }
        }
        Self { starts, items }
    }

    /// For each item below `count`, the items that share a list with it, itself included.
    pub fn neighbours(&self, count: usize) -> Self {
        self.neighbours_where(count, |_, _| true)
    }

    /// As [`Self::neighbours`], but only those that pass a test of the item and its neighbour.
    pub fn neighbours_where(&self, count: usize, is_wanted: impl Fn(u32, u32) -> bool) -> Self {
        let (mut found, mut last_seen_by) = (Self::default(), vec![u32::MAX; count]);
        for (item, lists) in (0..).zip(self.inverted(count).iter()) {
            for &other in lists.iter().flat_map(|&list| self.get(list as usize)) {
                if is_wanted(item, other)
                    && std::mem::replace(&mut last_seen_by[other as usize], item) != item
                {
                    found.items.push(other);
                }
            }
            found.starts.push(found.items.len() as u32);
        }
        found
    }
}
