//! Splitting lines into words, and the fast path for lines that are just two numbers.

use super::fault::{Parsed, quoted, reject};
use super::source::Source;

/// The words of a line. Spaces, tabs and no-break spaces part them.
#[derive(Clone)]
pub struct Words<'a>(pub &'a [u8]);

#[inline]
fn space_length(text: &[u8]) -> usize {
    match text {
        [b' ' | b'\t' | b'\n' | b'\r' | 0x0b | 0x0c, ..] => 1,
        [0xc2, 0xa0, ..] => 2,
        _ => 0,
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        while let length @ 1.. = space_length(self.0) {
            self.0 = &self.0[length..];
        }
        let length = (0..self.0.len()).find(|&at| space_length(&self.0[at..]) > 0).unwrap_or(self.0.len());
        let word;
        (word, self.0) = self.0.split_at(length);
        (length > 0).then_some(word)
    }
}

impl Words<'_> {
    /// The next word as a whole number, which messages call `what`.
    pub fn whole(&mut self, what: &str) -> Parsed<u64> {
        let Some(word) = self.next() else { reject!("the line ends where {what} should be") };
        match whole(word) {
            Some(number) => Ok(number),
            None => reject!("{} is not {what}", quoted(word)),
        }
    }
}

/// The value of a word of digits alone.
#[inline]
pub fn whole(word: &[u8]) -> Option<u64> {
    let append = |value: u64, &byte: &u8| {
        byte.is_ascii_digit().then_some(())?;
        value.checked_mul(10)?.checked_add(u64::from(byte - b'0'))
    };
    word.iter().try_fold(0, append).filter(|_| !word.is_empty())
}

/// Whether a line or a word opens a comment, in the style that most formats share.
pub fn is_comment(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'#' | b'%', ..] | [b'/', b'/', ..])
}

/// Holds a prefix, two numbers of eight digits, and the look-ahead past them.
const WINDOW: usize = 32;

/// Takes buffered lines of the form `PREFIX u SEPARATOR v` for as long as `accept` does.
///
/// It stops before any other line, which the caller's general path then reads or rejects. Numbers have up to
/// eight digits and no leading zero.
#[inline(always)]
pub fn take_pairs<const PREFIX: usize>(
    source: &mut Source,
    prefix: &[u8; PREFIX],
    separator: impl Fn(u8) -> bool,
    mut accept: impl FnMut(u32, u32) -> bool,
) {
    let text = source.buffered();
    let (mut taken, mut lines) = (0, 0);
    while let Some(window) = text[taken..].first_chunk::<WINDOW>() {
        let Some((u, gap)) = leading_number(window, PREFIX) else { break };
        let Some((v, end)) = leading_number(window, gap + 1) else { break };
        let end = end + usize::from(window[end] == b' ');
        let end = end + usize::from(window[end] == b'\r');
        if !(window.starts_with(prefix) && separator(window[gap]) && window[end] == b'\n' && accept(u, v)) {
            break;
        }
        taken += end + 1;
        lines += 1;
    }
    source.consume(taken);
    source.line += lines;
}

/// The value of the digits at `at`, and where they end. All eight bytes are handled at once, in one word.
#[inline(always)]
fn leading_number(window: &[u8; WINDOW], at: usize) -> Option<(u32, usize)> {
    const EACH: u64 = u64::MAX / 255;
    let digits = u64::from_le_bytes(*window[at..].first_chunk()?) ^ (EACH * b'0' as u64);
    let above_nine = (digits.wrapping_add(EACH * 0x76) | digits) & (EACH * 0x80);
    let length = above_nine.trailing_zeros() as usize / 8;
    if length == 0 || (digits as u8 == 0 && length > 1) {
        return None;
    }
    let digits = digits << (64 - 8 * length);
    let twos = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some(((fours * 10_000 + (fours >> 32)) as u32, at + length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_word_at_a_time_parser_equals_the_plain_one() {
        for number in [0, 7, 10, 99, 305, 4096, 99_999, 123_456, 9_000_001, 99_999_999_u32] {
            for after in (0..=255).filter(|byte: &u8| !byte.is_ascii_digit()) {
                let text = number.to_string();
                let mut window = [b'9'; WINDOW];
                window[..text.len()].copy_from_slice(text.as_bytes());
                window[text.len()] = after;
                assert_eq!(leading_number(&window, 0), Some((number, text.len())));
                assert_eq!(leading_number(&window, text.len()), None);
                assert_eq!(whole(text.as_bytes()), Some(number.into()));
            }
        }
    }
}
