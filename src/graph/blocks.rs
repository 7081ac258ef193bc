//! Turns the pairs of a large sparse graph into neighbour lists without a cache miss for each.
//!
//! Both ends of each edge are dealt into blocks of consecutive vertices, and each block is sorted while it is in
//! the cache. One word holds an entry: the vertex within its block above, and the neighbour below.

use super::Lists;

/// Below this many vertices, the lists are about as small as the cache anyway.
const LARGE: usize = 1 << 16;

/// A block of 2¹¹ vertices of a usual degree fits in the second-level cache.
const BLOCK_BITS: u32 = 11;

/// The graph of `pairs`, whose ends are below `n`. Loops and repeats are dropped.
pub fn lists(n: usize, pairs: Vec<[u32; 2]>) -> Lists {
    if n < LARGE {
        return Lists::from_pairs(n, &pairs);
    }
    let neighbor_bits = (n - 1).ilog2() + 1;
    let block_bits = BLOCK_BITS.min(u32::BITS - neighbor_bits);
    let within = (1 << block_bits) - 1;
    let edges = || pairs.iter().filter(|[u, v]| u != v);

    let mut starts = vec![0; (n >> block_bits) + 2];
    edges().flatten().for_each(|&v| starts[(v >> block_bits) as usize] += 1);
    (1..starts.len()).for_each(|block| starts[block] += starts[block - 1]);
    let mut entries = vec![0; starts[starts.len() - 1]];
    for &[u, v] in edges() {
        for (from, to) in [(u, v), (v, u)] {
            let start = &mut starts[(from >> block_bits) as usize];
            *start -= 1;
            entries[*start] = (from & within) << neighbor_bits | to;
        }
    }
    drop(pairs);
    let mut spare = Vec::new();
    starts.windows(2).for_each(|block| sort(&mut entries[block[0]..block[1]], &mut spare));

    // The entries become the lists where they lie.
    let (mut rows, mut next, mut kept) = (Vec::with_capacity(n + 1), 0, 0);
    for v in 0..n {
        rows.push(kept);
        while next < starts[(v >> block_bits) + 1] && entries[next] >> neighbor_bits == v as u32 & within {
            let neighbor = entries[next] & ((1 << neighbor_bits) - 1);
            if kept == rows[v] || entries[kept - 1] != neighbor {
                entries[kept] = neighbor;
                kept += 1;
            }
            next += 1;
        }
    }
    rows.push(kept);
    Lists::from_parts(rows, entries)
}

/// A radix sort in three passes, for the sizes at which it beats comparing.
fn sort(block: &mut [u32], spare: &mut Vec<u32>) {
    const DIGIT_BITS: u32 = 11;
    const DIGITS: usize = 1 << DIGIT_BITS;
    if !(DIGITS / 2..1 << 20).contains(&block.len()) {
        return block.sort_unstable();
    }
    let digit = |entry: u32, pass: usize| (entry >> (pass as u32 * DIGIT_BITS)) as usize % DIGITS;
    let mut places = [[0_u32; DIGITS]; 3];
    block.iter().for_each(|&entry| (0..3).for_each(|pass| places[pass][digit(entry, pass)] += 1));
    spare.clear();
    spare.extend_from_slice(block);
    let (mut from, mut to) = (&mut spare[..], block);
    for (pass, places) in places.iter_mut().enumerate() {
        places.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        for &entry in &*from {
            let place = &mut places[digit(entry, pass)];
            to[*place as usize] = entry;
            *place += 1;
        }
        (from, to) = (to, from);
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn blocks_give_the_same_lists_as_the_plain_way() {
        let mut rng = crate::testing::rng(1);
        for n in [LARGE, LARGE + 1, (1 << 21) + 5] {
            // Few ends, so that loops and repeats occur.
            let mut ends: Vec<u32> = (0..300).map(|_| rng.random_range(0..n as u32)).collect();
            ends.extend([0, 2047, 2048, n as u32 - 1]);
            let pairs: Vec<_> =
                (0..20_000).map(|_| [0; 2].map(|_| ends[rng.random_range(0..ends.len())])).collect();
            assert!(Lists::from_pairs(n, &pairs) == lists(n, pairs));
        }
    }
}
