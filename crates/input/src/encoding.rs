//! Guesses how a text was saved: UTF-8, UTF-16 in either byte order, or else Latin-1.

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How to read a UTF-16 unit, if a file that starts so is UTF-16.
pub(crate) fn utf16_order(start: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match start {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// A whole file as text, with no byte-order mark and with `\n` ending its lines.
pub(crate) fn decode(mut bytes: Vec<u8>) -> String {
    let text = if let Some(unit) = utf16_order(&bytes) {
        let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
        char::decode_utf16(units)
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .skip_while(|&c| c == '\u{FEFF}')
            .collect()
    } else {
        while bytes.starts_with(UTF8_MARK) {
            bytes.drain(..UTF8_MARK.len());
        }
        String::from_utf8(bytes).unwrap_or_else(|error| latin1(error.as_bytes()))
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Latin-1 as Windows writes it, with punctuation in place of the upper control codes.
pub(crate) fn latin1(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let punctuation = |byte: u8| FROM_0X80.chars().nth(byte.checked_sub(0x80)?.into());
    bytes.iter().map(|&byte| punctuation(byte).unwrap_or(byte.into())).collect()
}
