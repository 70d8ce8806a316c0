//! Office Open XML workbooks (ECMA-376).

use std::collections::HashMap;
use std::io::Cursor;

use anyhow::{Context, Result};
use calamine::{Reader, Xlsx};

use super::archive::{Archive, Node, walk};
use super::number_format::Shown;
use super::sheet::{Markup, Place, Room, Sheet};
use super::{UNREADABLE, Workbook};

pub struct Book<'a> {
    values: Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    /// The part of each sheet.
    parts: Vec<String>,
    /// The unit that each style shows.
    units: Vec<Option<Shown>>,
    /// The file asks to be calculated when it is opened.
    is_stale: bool,
    /// For the XML of the sheets, many of which may name one part.
    room: Room,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Self> {
        let values = Xlsx::new(Cursor::new(bytes)).context(UNREADABLE)?;
        let main = relations(&mut archive, "")?.remove("officeDocument").unwrap_or("xl/workbook.xml".to_owned());
        let related = relations(&mut archive, &main)?;
        let (mut parts, mut is_stale) = (Vec::new(), false);
        walk(&archive.text(&main)?, |node| {
            match node {
                Node::Open("sheet", tag) => parts.push(tag.get("id").and_then(|id| related.get(&*id))),
                Node::Open("calcPr", tag) => is_stale = tag.is_set("fullCalcOnLoad") || tag.is_set("forceFullCalc"),
                _ => {}
            }
            Ok(())
        })?;
        let parts =
            parts.into_iter().map(|part| part.filter(|name| archive.has(name)).cloned().unwrap_or_default()).collect();
        let units = units(&archive.text(related.get("styles").map_or("xl/styles.xml", String::as_str))?)?;
        Ok(Self { values, archive, parts, units, is_stale, room: Room::new() })
    }

    fn markup(&self, xml: &str) -> Result<Markup> {
        let (mut markup, mut place) = (Markup::default(), (0, 0));
        let (mut is_formula, mut is_text, mut is_in_value, mut value) = (false, false, false, String::new());
        walk(xml, |node| {
            match node {
                Node::Open("row", tag) => {
                    place = (tag.number("r").map_or(place.0, |number| number.saturating_sub(1)), 0);
                    if tag.is_set("hidden") || tag.number("ht") == Some(0) {
                        markup.hidden.push(place.0..place.0.saturating_add(1));
                    }
                }
                Node::Close("row") => place.0 = place.0.saturating_add(1),
                Node::Open("c", tag) => {
                    place = tag.get("r").and_then(|name| place_of(&name)).unwrap_or(place);
                    let unit = tag.number("s").and_then(|style| *self.units.get(style)?);
                    markup.units.extend(unit.map(|unit| (place, unit)));
                    (is_formula, is_text) =
                        (false, tag.get("t").is_some_and(|kind| kind == "str" || kind == "inlineStr"));
                    value.clear();
                }
                Node::Open("f", _) => is_formula = true,
                Node::Open("v" | "t", _) => is_in_value = true,
                Node::Close("v" | "t") => is_in_value = false,
                Node::Text(text) if is_in_value => value.push_str(text.trim()),
                Node::Close("c") => {
                    match value.is_empty() {
                        _ if !is_formula => {}
                        true if !is_text => markup.uncalculated.push(place),
                        is_empty => markup.add_result(place, is_empty || value.parse() == Ok(0.0)),
                    }
                    place.1 = place.1.saturating_add(1);
                }
                Node::Open("mergeCell", tag) => {
                    let corners = |range: &str| range.split_once(':').and_then(|(a, b)| place_of(a).zip(place_of(b)));
                    if let Some((first, last)) = tag.get("ref").and_then(|range| corners(&range)) {
                        markup.merge(first, last.0);
                    }
                }
                _ => {}
            }
            Ok(())
        })?;
        if self.is_stale {
            markup.distrust_zeros();
        }
        Ok(markup)
    }
}

impl Workbook for Book<'_> {
    fn sheets(&self) -> &[calamine::Sheet] {
        self.values.sheets_metadata()
    }

    fn read(&mut self, at: usize, room: &mut Room) -> Result<Sheet> {
        let xml = self.archive.text(self.parts.get(at).context(UNREADABLE)?)?;
        self.room.take_text(xml.len())?;
        let (markup, name) = (self.markup(&xml)?, self.sheets()[at].name.clone());
        drop(xml);
        // Cell by cell, since a range would fill the space between two cells that are far apart.
        let mut reader = self.values.worksheet_cells_reader(&name).context(UNREADABLE)?;
        let cells = std::iter::from_fn(|| reader.next_cell().context(UNREADABLE).transpose()).map(|cell| {
            let cell = cell?;
            let (row, column) = cell.get_position();
            Ok(((row as usize, column as usize), cell.get_value().clone().into()))
        });
        Sheet::new(markup, cells, room)
    }
}

/// The parts to which `part` refers, each by its id and by its type.
fn relations(archive: &mut Archive, part: &str) -> Result<HashMap<String, String>> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |last| last + 1));
    let mut related = HashMap::new();
    walk(&archive.text(&format!("{folder}_rels/{name}.rels"))?, |node| {
        if let Node::Open("Relationship", tag) = node
            && let Some(target) = tag.get("Target")
        {
            let is_whole = target.starts_with('/') || target.starts_with(folder);
            let path = if is_whole { target.into_owned() } else { format!("{folder}{target}") };
            for key in [tag.get("Id"), tag.get("Type")].into_iter().flatten() {
                related.insert(key.rsplit('/').next().unwrap_or_default().to_owned(), path.clone());
            }
        }
        Ok(())
    })?;
    Ok(related)
}

fn units(styles: &str) -> Result<Vec<Option<Shown>>> {
    let (mut formats, mut units, mut list) = (HashMap::new(), Vec::new(), "");
    walk(styles, |node| {
        match node {
            Node::Open("numFmts", _) => list = "formats",
            Node::Open("cellXfs", _) => list = "styles",
            Node::Close("numFmts" | "cellXfs") => list = "",
            Node::Open("numFmt", tag) if list == "formats" => {
                formats
                    .extend(tag.number("numFmtId").zip(tag.get("formatCode").and_then(|code| Shown::of_code(&code))));
            }
            Node::Open("xf", tag) if list == "styles" => {
                units.push(tag.number("numFmtId").and_then(|id| formats.get(&id).copied()));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(units)
}

/// The place of `B7`.
fn place_of(name: &str) -> Option<Place> {
    let (letters, digits) = name.split_at(name.find(|mark: char| !mark.is_ascii_alphabetic())?);
    let column = letters.bytes().try_fold(0_usize, |column, letter| {
        column.checked_mul(26)?.checked_add(usize::from(letter.to_ascii_uppercase() - b'A') + 1)
    })?;
    Some((digits.parse::<usize>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}
