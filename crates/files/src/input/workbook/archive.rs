//! The zipped XML parts of an `.xlsx` or `.ods` file.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Cursor, Read};

use anyhow::{Context, Result, ensure};
use encoding_rs::UTF_8;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use zip::ZipArchive;
use zip::result::ZipError;

use super::super::text::MAX_PROBLEM_MIB;
use super::sheet::MAX_BYTES;
use super::{ENCRYPTED, UNREADABLE};

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The number of each part, by its name in small letters.
    parts: HashMap<String, usize>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).context(UNREADABLE)?;
        // The sizes that an archive states need not be true.
        let (mut room, mut parts) = (MAX_BYTES as u64, HashMap::new());
        for at in 0..zip.len() {
            let part = zip.by_index(at);
            ensure!(!matches!(part, Err(ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED))), ENCRYPTED);
            let part = part.context(UNREADABLE)?;
            parts.insert(plain_name(&String::from_utf8_lossy(part.name_raw())), at);
            let size = io::copy(&mut part.take(room + 1), &mut io::sink()).context(UNREADABLE)?;
            ensure!(size <= room, "unzipped, it is larger than the limit of {MAX_PROBLEM_MIB} MiB");
            room -= size;
        }
        super::super::room::to_parse(MAX_BYTES - room as usize)?;
        Ok(Self { zip, parts })
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&plain_name(name))
    }

    /// Empty if there is no such part.
    pub fn text(&mut self, name: &str) -> Result<String> {
        let mut bytes = Vec::new();
        if let Some(&at) = self.parts.get(&plain_name(name)) {
            self.zip.by_index(at).context(UNREADABLE)?.read_to_end(&mut bytes).context(UNREADABLE)?;
        }
        Ok(String::from_utf8(bytes).unwrap_or_else(|error| UTF_8.decode(error.as_bytes()).0.into_owned()))
    }
}

fn plain_name(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

/// A step through an XML text. Names are without their prefixes.
pub enum Node<'a> {
    Open(&'a str, Tag<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).flatten().find(|found| found.key.local_name().into_inner() == name)?;
        found.normalized_value(XmlVersion::Explicit1_0).ok()
    }

    pub fn number(&self, name: &str) -> Option<usize> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        self.get(name).is_some_and(|value| value == "1" || value == "true")
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }
}

pub fn walk(xml: &str, mut visit: impl FnMut(Node) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_str(xml);
    let config = reader.config_mut();
    (config.check_end_names, config.expand_empty_elements) = (false, true);
    loop {
        match reader.read_event().context(UNREADABLE)? {
            Event::Start(tag) => visit(Node::Open(tag.local_name().into_inner(), Tag(&tag)))?,
            Event::End(tag) => visit(Node::Close(tag.local_name().into_inner()))?,
            Event::Text(text) => visit(Node::Text(&text))?,
            Event::CData(text) => visit(Node::Text(&text))?,
            Event::GeneralRef(name) => match name.resolve_char_ref() {
                Ok(Some(mark)) => visit(Node::Text(mark.encode_utf8(&mut [0; 4])))?,
                _ => visit(Node::Text(resolve_predefined_entity(&name).unwrap_or("?")))?,
            },
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
