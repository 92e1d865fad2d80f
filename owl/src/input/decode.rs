//! Bytes to UTF-8: compression, byte-order marks and declared encodings.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

/// Compressed input may grow to this size whatever its own.
const FREE_INFLATION: u64 = 64 << 20;
/// Beyond [`FREE_INFLATION`], it may grow by this factor. Ontologies reach about 60.
const MAX_INFLATION_RATIO: u64 = 200;

/// Enough for the mark of a tar archive.
const HEAD: usize = 512;
const TAR_MARK: usize = 257;

/// Where a format has its mark, the mark, and what to say.
const FOREIGN_FORMATS: [(usize, &[u8], &str); 21] = [
    (0, b"PK\x03\x04", "a zip archive; unpack it first"),
    (0, b"PK\x05\x06", "an empty zip archive"),
    (0, b"PK\x07\x08", "part of a zip archive; unpack it first"),
    (TAR_MARK, b"ustar\0", "a tar archive; unpack it first"),
    (TAR_MARK, b"ustar  \0", "a tar archive; unpack it first"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive; unpack it first"),
    (0, b"Rar!\x1a\x07", "a RAR archive; unpack it first"),
    (0, b"MSCF\0", "a cabinet archive; unpack it first"),
    (0, b"!<arch>\n", "an ar archive; unpack it first"),
    (0, b"07070", "a cpio archive; unpack it first"),
    (4, b"1AY&SY", "compressed with bzip2; unpack it first"),
    (0, b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (0, b"\x5d\0\0", "compressed with lzma; unpack it first"),
    (0, b"LZIP", "compressed with lzip; unpack it first"),
    (0, b"\x04\x22\x4d\x18", "compressed with lz4; unpack it first"),
    (0, b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (0, b"\x1f\x9d", "compressed with compress; unpack it first"),
    (0, b"\x1f\x8b", "compressed with gzip twice; unpack it first"),
    (0, b"%PDF-", "a PDF document, not an ontology"),
    (0, b"\xff\xfe\0\0", "in UTF-32; save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "in UTF-32; save it as UTF-8"),
];

pub(crate) type Bytes<'a> = Box<dyn Read + 'a>;

/// The text of `source`. It is UTF-8 if the source is what it claims to be.
pub(super) fn decoded(mut source: Bytes<'_>) -> io::Result<Bytes<'_>> {
    let mut head = read_head(&mut source)?;
    if head.starts_with(b"\x1f\x8b") {
        let compressed = Cursor::new(head).chain(source).take(u64::MAX);
        source = Box::new(Inflater { decoder: MultiGzDecoder::new(compressed), produced: 0 });
        head = read_head(&mut source)?;
    }
    // A text may quote the mark of a tar archive, but not after the padding of its header.
    let is_binary = |at: usize| at != TAR_MARK || head[..at].ends_with(&[0; 8]);
    let has_mark =
        |at: usize, mark| head.get(at..).is_some_and(|rest| rest.starts_with(mark) && is_binary(at));
    if let Some((.., name)) = FOREIGN_FORMATS.iter().find(|&&(at, mark, _)| has_mark(at, mark)) {
        return Err(io::Error::other(format!("it is {name}")));
    }
    let (encoding, mark) = match Encoding::for_bom(&head) {
        Some(marked) => marked,
        None => (unmarked_encoding(&head)?, 0),
    };
    head.drain(..mark);
    let text = Cursor::new(head).chain(source);
    Ok(if encoding == UTF_8 {
        Box::new(text)
    } else {
        Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text))
    })
}

fn read_head(source: &mut Bytes<'_>) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD);
    source.take(HEAD as u64).read_to_end(&mut head)?;
    Ok(head)
}

fn unmarked_encoding(head: &[u8]) -> io::Result<&'static Encoding> {
    match head {
        [1..=127, 0, 1..=127, 0, ..] => return Ok(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    let head = String::from_utf8_lossy(head);
    let declared = head.trim_start().strip_prefix("<?xml").and_then(|declaration| {
        let (_, value) = declaration.split("?>").next()?.split_once("encoding")?;
        value.split(['"', '\'']).nth(1)
    });
    let Some(label) = declared else { return Ok(UTF_8) };
    // The declaration was readable as ASCII, so a claim of UTF-16 is left over from an earlier encoding.
    Encoding::for_label_no_replacement(label.as_bytes())
        .map(Encoding::output_encoding)
        .ok_or_else(|| io::Error::other(format!("its encoding {label:?} is unknown; save it as UTF-8")))
}

struct Inflater<R> {
    decoder: MultiGzDecoder<io::Take<R>>,
    produced: u64,
}

impl<R: Read> Read for Inflater<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("its gzip data is damaged or cut off ({error})"))
        })?;
        self.produced += count as u64;
        let consumed = u64::MAX - self.decoder.get_ref().limit();
        if self.produced > FREE_INFLATION.max(consumed.saturating_mul(MAX_INFLATION_RATIO)) {
            return Err(io::Error::other(format!(
                "it decompresses to more than {MAX_INFLATION_RATIO} times its size, which is the limit; \
                 if you trust it, unpack it first"
            )));
        }
        Ok(count)
    }
}
