//! Which character parts the cells of a table.

use crate::io::numbers;
use crate::io::source::Sample;
use crate::io::words::{self, Words};

/// The rarer a character is inside cells, the earlier it is tried.
const CANDIDATES: [u8; 4] = *b"\t;,|";

/// More lines than this wouldn't change the vote.
const VOTERS: usize = 200;

/// The character of Excel's `sep=;` line.
pub fn declared(line: &[u8]) -> Option<u8> {
    match line {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', delimiter] => Some(*delimiter),
        _ => None,
    }
}

/// The delimiter that most lines have, or `None` for runs of blanks.
pub fn detect(sample: &Sample) -> Option<u8> {
    if let Some(delimiter) = sample.filled().next().and_then(declared) {
        return Some(delimiter);
    }
    let lines = rows(sample);
    CANDIDATES.into_iter().find(|&candidate| {
        let mut having = lines.iter().filter(|line| line.contains(&candidate));
        // Titles lack it, and in a tiny file they can be the majority. The last line is never a title.
        let last_has = lines.last().is_some_and(|line| line.contains(&candidate));
        2 * having.clone().count() + usize::from(last_has) > lines.len()
            && having.any(|line| !is_parted_by_blanks(line, candidate))
    })
}

/// Like [`detect`], for a graph: in an adjacency list, most lines may be a vertex alone.
pub fn detect_in_graph(sample: &Sample) -> Option<u8> {
    let lines = rows(sample);
    // The lists below a header such as `node,neighbours` may have a delimiter of their own.
    let is_under_header = |candidate: &u8| {
        let titles: Vec<_> =
            lines.first().into_iter().flat_map(|line| line.split(|byte| byte == candidate)).collect();
        matches!(titles[..], [_, second] if super::is_neighbors_title(&words::squeezed(second)))
    };
    let parts_the_rest = |&candidate: &u8| {
        let (having, others): (Vec<_>, Vec<_>) = lines.iter().partition(|line| line.contains(&candidate));
        let is_cell = |text: &[u8]| {
            having.iter().any(|line| line.split(|&byte| byte == candidate).any(|cell| cell == text))
        };
        let is_spaced = |line: &&Vec<u8>| Words(line).count() > 1;
        let titles = if having.len() > 1 {
            lines.iter().take(2).take_while(|line| !line.contains(&candidate)).count()
        } else {
            0
        };
        let mut spaced = others.iter().copied().filter(is_spaced);
        having.iter().any(|line| !is_parted_by_blanks(line, candidate))
            && (!others[titles..].iter().any(is_spaced) && candidate != b'\t'
                || spaced.any(|line| is_cell(line)))
    };
    let header = CANDIDATES.into_iter().find(is_under_header);
    header.or_else(|| detect(sample)).or_else(|| CANDIDATES.into_iter().find(parts_the_rest))
}

/// The first rows, each as one line though its quoted cells run over several, and with a letter for each of those.
pub fn rows(sample: &Sample) -> Vec<Vec<u8>> {
    let is_unbalanced = |line: &&[u8]| memchr::memchr_iter(b'"', line).count() % 2 == 1;
    let lines: Vec<_> = sample.filled().collect();
    let (mut rest, mut rows) = (&lines[..], Vec::new());
    while let Some((line, later)) = rest.split_first().filter(|_| rows.len() < VOTERS) {
        let mut length = 1;
        if !words::is_comment(line) {
            let closing = if is_unbalanced(line) { later.iter().position(is_unbalanced) } else { None };
            length += closing.map_or(0, |index| index + 1);
            let stray = is_unbalanced(line) && closing.is_none();
            rows.push(if stray { line.to_vec() } else { without_quoted(&rest[..length].concat()) });
        }
        rest = &rest[length..];
    }
    rows
}

/// The line with each quoted stretch as one letter.
fn without_quoted(line: &[u8]) -> Vec<u8> {
    let stretches = line.split(|&byte| byte == b'"').enumerate();
    stretches.flat_map(|(index, text)| if index % 2 == 0 { text } else { b"q" }).copied().collect()
}

/// Whether `candidate` more likely belongs to a cell, as in `1 2 0,5` or networkx's `a b {'x': 1, 'y': 2}`.
fn is_parted_by_blanks(line: &[u8], candidate: u8) -> bool {
    let before = line.split(|&byte| byte == candidate).next().unwrap_or_default();
    let is_number = |word: &[u8]| numbers::approximate(word).is_some() && !word.ends_with(b",");
    let words: Vec<_> = Words(line).collect();
    let leading = Words(before).count();
    match words[..] {
        [_, _, [b'{', ..], ..] if leading > 2 => true,
        // Names with a comma and a space, such as tuples.
        _ if candidate == b',' && line.ends_with(b"}") && line.starts_with(b"(") => true,
        [_, _, last] if candidate == b',' && leading == 3 => is_number(last),
        [_, _, ..] if candidate == b',' => words.iter().all(|word| is_number(word)),
        _ => candidate == b'\t' && leading > 1 && Words(before).all(is_number),
    }
}
