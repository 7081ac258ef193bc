//! Splitting lines into words.

use super::fault::{Parsed, quoted, reject};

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

    /// Like [`Self::whole`], but the line may end, or go on with a comment.
    #[inline]
    pub fn optional(&mut self, what: &str) -> Parsed<Option<u64>> {
        let Some(word) = self.next() else { return Ok(None) };
        match whole(word) {
            None if is_comment(word) => self.0 = &[],
            None => reject!("{} is not {what}", quoted(word)),
            number => return Ok(number),
        }
        Ok(None)
    }

    /// Refuses anything further but a comment.
    pub fn end(mut self) -> Parsed<()> {
        match self.next() {
            Some(word) if !is_comment(word) && !word.eq_ignore_ascii_case(b"c") => {
                reject!("unexpected {} at the end of the line", quoted(word))
            }
            _ => Ok(()),
        }
    }
}

/// `text` without the spaces around it.
#[inline]
pub fn trim(mut text: &[u8]) -> &[u8] {
    loop {
        text = text.trim_ascii();
        match text {
            [0xc2, 0xa0, rest @ ..] | [rest @ .., 0xc2, 0xa0] => text = rest,
            _ => return text,
        }
    }
}

/// The start of a line in lower case and without spaces, to compare with a keyword.
pub fn squeezed(line: &[u8]) -> String {
    Words(line).flatten().take(200).map(|&byte| char::from(byte.to_ascii_lowercase())).collect()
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

/// Whether a line is blank or a comment.
pub fn is_idle(line: &[u8]) -> bool {
    Words(line).next().is_none_or(is_comment)
}

/// Whether a line is a title or a remark, rather than damaged data such as `e 3 four` or `edge 3 4`.
pub fn is_prose(line: &[u8]) -> bool {
    let is_word = |word: &[u8]| word.len() > 1 && word[..2].iter().all(|&byte| byte > b'@');
    let numbers = Words(line).filter(|word| word[0].is_ascii_digit()).count();
    let mut words = Words(line);
    words.clone().any(is_word)
        && (numbers == 0 || words.clone().count() > 3 || words.next().is_some_and(is_word) && numbers < 2)
}

/// The value of a number that has no leading zeros, and so prints as it was written.
#[inline]
pub fn canonical(word: &[u8]) -> Option<u64> {
    whole(word).filter(|_| word.len() == 1 || word[0] != b'0')
}
