//! As much of the encoding of protocol buffers as a trace needs. It allocates nothing.

const VARINT: u64 = 0;
const FIXED_64: u64 = 1;
const DELIMITED: u64 = 2;

/// A message being written. Each method appends the field of that number.
#[derive(Default)]
pub(super) struct Message(pub(super) Vec<u8>);

impl Message {
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    pub(super) fn integer(&mut self, field: u64, value: u64) {
        self.varint(field << 3 | VARINT);
        self.varint(value);
    }

    pub(super) fn fixed(&mut self, field: u64, value: u64) {
        self.varint(field << 3 | FIXED_64);
        self.0.extend(value.to_le_bytes());
    }

    pub(super) fn text(&mut self, field: u64, text: &str) {
        self.nested(field, |bytes| bytes.0.extend(text.as_bytes()));
    }

    pub(super) fn nested(&mut self, field: u64, fill: impl FnOnce(&mut Self)) {
        self.varint(field << 3 | DELIMITED);
        let start = self.0.len();
        fill(self);
        let end = self.0.len();
        self.varint((end - start) as u64);
        let length_bytes = self.0.len() - end;
        self.0[start..].rotate_right(length_bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::Message;

    #[test]
    fn a_length_of_two_bytes_goes_before_its_field() {
        let mut message = Message::default();
        message.nested(3, |inner| {
            inner.integer(1, 150);
            inner.text(2, &"x".repeat(200));
        });
        assert_eq!(message.0[..10], [0x1a, 0xce, 0x01, 0x08, 0x96, 0x01, 0x12, 0xc8, 0x01, b'x']);
        assert_eq!(message.0.len(), 209);
    }
}
