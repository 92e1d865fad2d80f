//! Finding the ends of names, blanks and values, many bytes at a time.

const ENDS_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0);
    while byte < 256 {
        table[byte] = matches!(byte as u8, 0..=b' ' | b'>' | b'/' | b'=' | b'<' | b'"' | b'\'');
        byte += 1;
    }
    table
};

/// A word with `byte` in each of its bytes.
const fn repeated(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// The first place from `at` on whose byte `is_found`. `suspects` gives a word whose lowest set bit lies in or before
/// the first such byte of eight.
#[inline(always)]
fn find(
    bytes: &[u8],
    mut at: usize,
    suspects: impl Fn(u64) -> u64,
    is_found: impl Fn(u8) -> bool,
) -> Option<usize> {
    while !is_found(*bytes.get(at)?) {
        at += 1;
        while let Some(&word) = bytes[at..].first_chunk() {
            let skipped = suspects(u64::from_le_bytes(word)).trailing_zeros() as usize / 8;
            at += skipped;
            if skipped < 8 {
                break;
            }
        }
    }
    Some(at)
}

#[inline(always)]
pub(super) fn name_end(bytes: &[u8], from: usize) -> Option<usize> {
    let below_letters = |word: u64| word.wrapping_sub(repeated(b'?')) & !word & repeated(0x80);
    find(bytes, from, below_letters, |byte| ENDS_NAME[usize::from(byte)])
}

#[inline(always)]
pub(super) fn blanks_end(bytes: &[u8], from: usize) -> Option<usize> {
    find(bytes, from, |word| word ^ repeated(b' '), |byte| byte > b' ')
}

/// The distance to the closing `quote`, and whether the text before it cannot be used as it stands.
#[inline]
pub(super) fn value_length(bytes: &[u8], quote: u8) -> Option<(usize, bool)> {
    let length = memchr::memchr(quote, bytes)?;
    let value = &bytes[..length];
    // Blocks of one size compile to vector instructions; the last one overlaps the others.
    let needs_decoding = match value.last_chunk::<16>() {
        Some(last) => {
            value.as_chunks::<16>().0.iter().fold(has_markup(last), |found, block| found | has_markup(block))
        }
        None => has_markup(value),
    };
    Some((length, needs_decoding))
}

#[inline(always)]
fn has_markup(bytes: &[u8]) -> bool {
    bytes.iter().fold(false, |found, &byte| found | (byte == b'&') | (byte == b'<') | (byte < b' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_at_every_place_is_judged_as_it_would_be_alone() {
        for (byte, place) in (0..=255).flat_map(|byte| (0..20).map(move |place| (byte, place))) {
            let text =
                |filler| std::array::from_fn::<u8, 20, _>(|at| if at == place { byte } else { filler });
            for filler in [b'a', b':', 0xC3] {
                assert_eq!(name_end(&text(filler), 0), ENDS_NAME[usize::from(byte)].then_some(place));
            }
            for filler in [b' ', b'\t'] {
                assert_eq!(blanks_end(&text(filler), 0), (byte > b' ').then_some(place));
            }
        }
    }
}
