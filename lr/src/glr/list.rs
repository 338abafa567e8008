//! Linked lists that share one vector, so that a vertex of the stack graph allocates nothing.

/// The cells of many lists.
pub(super) struct Lists<T>(pub(super) Vec<(T, List)>);

/// One of those lists: the number of its first cell counting from 1, or 0 if it is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct List(u32);

impl List {
    pub(super) fn push<T>(&mut self, item: T, lists: &mut Lists<T>) {
        lists.0.push((item, *self));
        self.0 = lists.0.len() as u32;
    }

    /// Newest first.
    pub(super) fn items<T: Copy>(mut self, lists: &Lists<T>) -> impl Iterator<Item = T> {
        std::iter::from_fn(move || {
            let item;
            (item, self) = lists.0[self.0.checked_sub(1)? as usize];
            Some(item)
        })
    }
}
