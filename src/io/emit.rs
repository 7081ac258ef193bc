//! Writing numbers, several times faster than `write!`.

use std::io::{self, Write};

/// Writes the line `PREFIX u SEPARATOR v`.
#[inline]
pub fn pair(out: &mut impl Write, prefix: &[u8], u: u64, separator: u8, v: u64) -> io::Result<()> {
    out.write_all(prefix)?;
    number(out, u, separator)?;
    number(out, v, b'\n')
}

/// Writes `value` and then the byte `after`.
#[inline]
pub fn number(out: &mut impl Write, mut value: u64, after: u8) -> io::Result<()> {
    let mut text = [after; 21];
    let mut start = text.len() - 1;
    loop {
        start -= 1;
        text[start] = b'0' + (value % 10) as u8;
        value /= 10;
        if value == 0 {
            return out.write_all(&text[start..]);
        }
    }
}
