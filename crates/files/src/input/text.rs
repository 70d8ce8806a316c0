//! From a file to text: the limit on size, and encodings.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// Holds the most boxes and the most pair gaps together.
pub const MAX_PROBLEM_MIB: u64 = 64;
/// The bytes from which an unmarked encoding is guessed.
const SAMPLE_BYTES: usize = 1 << 16;

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path == Path::new("-")
}

/// Reads a file or standard input, but never more than the limit.
pub fn read(path: &Path, limit_mib: u64) -> Result<Vec<u8>> {
    let limit = limit_mib << 20;
    let (source, known_size): (Box<dyn Read>, u64) = if is_dash(path) {
        (Box::new(io::stdin()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    let mut bytes = Vec::new();
    if known_size <= limit {
        bytes.try_reserve_exact(known_size as usize).context("out of memory")?;
        source.take(limit + 1).read_to_end(&mut bytes)?;
    }
    ensure!(known_size.max(bytes.len() as u64) <= limit, "it is larger than the limit of {limit_mib} MiB");
    Ok(bytes)
}

/// Decodes by the byte-order mark, else as `stated`, else by a guess. Every line then ends in `\n`.
pub fn decode<'a>(bytes: &'a [u8], stated: Option<&'static Encoding>, notes: &mut Vec<String>) -> Result<Cow<'a, str>> {
    super::room::to_decode(bytes.len())?;
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (stated.unwrap_or_else(|| guess(bytes, notes)), 0));
    let (decoded, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    // DOS programs end a file with Ctrl-Z, and a file that was converted twice has two marks.
    let text = decoded.trim_end_matches(['\x1a', '\0']).trim_start_matches('\u{feff}');
    ensure!(!text.contains('\0'), "it is not text in UTF-8, UTF-16 or a code page; save it as CSV in UTF-8");
    if is_malformed {
        let line = 1 + text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count();
        bail!("line {line} is not valid {}; save the file as UTF-8, or name its --encoding", encoding.name());
    }
    if text.len() == decoded.len() && !text.contains('\r') {
        return Ok(decoded);
    }
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into())
}

fn guess(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
    // Digits and separators have a zero byte in UTF-16, and its place gives the byte order.
    let start = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let [even, odd] = [0, 1].map(|first| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count());
    if 8 * even.max(odd) > start.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // UTF-8 with a stray byte is still UTF-8: a code page would garble all of its names.
    let chunks = bytes.utf8_chunks();
    let strays = chunks.clone().filter(|chunk| !chunk.invalid().is_empty()).count();
    if strays == 0 || strays < chunks.flat_map(|chunk| chunk.valid().chars()).filter(|mark| !mark.is_ascii()).count() {
        return UTF_8;
    }
    let telling = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(64)..];
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&telling[..telling.len().min(SAMPLE_BYTES)], telling.len() <= SAMPLE_BYTES);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    notes.push(format!("read as {}; if the names look wrong, name its --encoding", encoding.name()));
    encoding
}
