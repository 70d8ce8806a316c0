//! Checks that there is memory for a file before it is read or written. Rust would abort the process instead.
//!
//! The sizes are generous, since a check takes address space for a moment and touches none of it.

use anyhow::Result;
use boxpack_optim::base::memory::ensure_room;

use super::spec::Spec;

/// What the shortest rows, such as `1,1`, take once they are boxes.
const PARSED_PER_BYTE: usize = 352;
/// What the most rows, boxes and pairs take, apart from their cells.
const MOST_PARSED: usize = 128 << 20;
/// What short cells take beside their text, and what the most cells take.
const CELLS_PER_BYTE: usize = 8;
const MOST_CELLS: usize = 64 << 20;
/// What the reader's own lists of words take, which it makes when it first needs them.
const VOCABULARY: usize = 2 << 20;
/// A letter of a name may be escaped in six, in a buffer that grows by doubling.
pub const WRITTEN_PER_NAME_BYTE: usize = 12;

/// For a text that is decoded, and then copied with other line ends.
pub fn to_decode(bytes: usize) -> Result<()> {
    Ok(ensure_room(bytes.saturating_mul(4), "the file's text")?)
}

/// For what a text of this length may state, as a table or as JSON.
pub fn to_parse(bytes: usize) -> Result<()> {
    Ok(ensure_room(parsed(bytes), "reading the file")?)
}

fn parsed(bytes: usize) -> usize {
    let (boxes, cells) = (bytes.saturating_mul(PARSED_PER_BYTE), bytes.saturating_mul(CELLS_PER_BYTE));
    bytes.saturating_mul(2).saturating_add(boxes.min(MOST_PARSED) + cells.min(MOST_CELLS) + VOCABULARY)
}

/// For a workbook with so much text, whose reader holds every cell between the corners of each sheet, in copies.
pub fn to_unpack(bytes: usize, cells: usize) -> Result<()> {
    let grids = cells.saturating_mul(3 * size_of::<calamine::Data>());
    Ok(ensure_room(grids.saturating_add(parsed(bytes.saturating_add(cells))), "the workbook's cells")?)
}

/// For JSON of this length that is held as a tree.
pub fn to_hold_json(bytes: usize) -> Result<()> {
    Ok(ensure_room(bytes.saturating_mul(PARSED_PER_BYTE), "reading the JSON")?)
}

/// For a copy of a problem, or its text.
pub fn to_copy(spec: &Spec) -> Result<()> {
    Ok(ensure_room(8 * spec.bytes(), "a copy of the problem")?)
}

/// For a text that gives each box its name and so many bytes.
pub fn to_write(spec: &Spec, bytes_per_box: usize, purpose: &str) -> Result<()> {
    let names: usize = spec.boxes().flat_map(|item| &item.name).map(String::len).sum();
    Ok(ensure_room(spec.count() * bytes_per_box + names * WRITTEN_PER_NAME_BYTE, purpose)?)
}
