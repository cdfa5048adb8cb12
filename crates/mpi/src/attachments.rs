//! State that other layers keep with a world or a communicator, one value of each type.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Default)]
pub struct Attachments(RefCell<Vec<Rc<dyn Any>>>);

impl Attachments {
    pub fn get<T: Any>(&self) -> Option<Rc<T>> {
        let values = self.0.borrow();
        values.iter().find(|value| value.is::<T>())?.clone().downcast().ok()
    }

    pub fn get_or_insert_with<T: Any>(&self, make: impl FnOnce() -> T) -> Rc<T> {
        self.get().unwrap_or_else(|| {
            let value = Rc::new(make());
            self.0.borrow_mut().push(value.clone());
            value
        })
    }

    /// Replaces any other value of that type.
    pub fn insert<T: Any>(&self, value: Rc<T>) {
        let mut values = self.0.borrow_mut();
        values.retain(|other| !other.is::<T>());
        values.push(value);
    }

    pub(crate) fn clear(&self) {
        self.0.take();
    }
}
