//! The fast path, for lines that are just two numbers.

use super::source::Source;

/// Holds a prefix, two numbers of eight digits, and the look-ahead past them.
const WINDOW: usize = 32;

/// Takes buffered lines of the form `PREFIX u SEPARATOR v` for as long as `accept` does.
///
/// It stops before any other line, which the caller's general path then reads or rejects. Numbers have up to
/// eight digits and no leading zero.
#[inline(always)]
pub fn take<const PREFIX: usize>(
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
                assert_eq!(crate::io::words::whole(text.as_bytes()), Some(number.into()));
            }
        }
    }
}
