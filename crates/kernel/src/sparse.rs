//! State for the few of a platform's many hosts or links that a run touches.

pub(crate) struct Sparse<T> {
    /// One more than the position in `values`, so that untouched pages stay zero and cost nothing.
    positions: Vec<u32>,
    values: Vec<T>,
}

impl<T> Sparse<T> {
    pub(crate) fn new(keys: usize) -> Self {
        Self { positions: vec![0; keys], values: Vec::new() }
    }

    #[inline]
    pub(crate) fn get(&self, key: u32) -> Option<&T> {
        self.values.get((self.positions[key as usize] as usize).wrapping_sub(1))
    }

    #[inline]
    pub(crate) fn get_or_insert_with(&mut self, key: u32, make: impl FnOnce() -> T) -> &mut T {
        let position = match self.positions[key as usize] {
            0 => self.insert(key, make),
            position => position,
        };
        &mut self.values[position as usize - 1]
    }

    #[cold]
    fn insert(&mut self, key: u32, make: impl FnOnce() -> T) -> u32 {
        self.values.push(make());
        self.positions[key as usize] = self.values.len() as u32;
        self.values.len() as u32
    }
}
