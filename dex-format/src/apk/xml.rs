//! Android's binary XML, in which a manifest is written.
//!
//! As on a device, the kind of the outermost chunk is not looked at, unknown chunks are skipped, a
//! string that cannot be read counts as absent, and nothing after the root element matters.

use std::collections::HashMap;

use super::TypedValue;
use super::chunk::{Chunk, STRING_POOL};
use super::strings::StringPool;
use crate::cursor::ByteCursor;
use crate::{Result, bail, limits};

const START_ELEMENT: u16 = 0x0102;
const END_ELEMENT: u16 = 0x0103;
const TEXT: u16 = 0x0104;
const RESOURCE_MAP: u16 = 0x0180;
const ATTRIBUTE_BYTES: usize = 20;

/// A position in [`XmlDocument::strings`].
type Text = Option<u32>;

/// A document, as the events of a pull parser.
#[derive(Default)]
pub struct XmlDocument {
    /// The strings that the events use.
    pub strings: Vec<Vec<u16>>,
    /// The first is the start of the root element, and the last its end. They nest properly.
    pub events: Vec<XmlEvent>,
}

/// A step through a document.
#[allow(missing_docs)]
pub enum XmlEvent {
    Start {
        line: u32,
        namespace: Text,
        name: Text,
        attributes: Vec<Attribute>,
    },
    Text(Text),
    End,
}

/// An attribute of an element.
#[allow(missing_docs)]
pub struct Attribute {
    pub namespace: Text,
    pub name: Text,
    /// The resource that defines it, or 0. Android goes by this, and obfuscators change the name.
    pub id: u32,
    /// The value as it was written, if that was kept.
    pub raw: Text,
    /// The data of a string is a position in [`XmlDocument::strings`].
    pub value: TypedValue,
}

impl XmlDocument {
    /// # Errors
    ///
    /// If it is not binary XML, is damaged, or has more text than [`limits::XML_TEXT_UNITS`].
    pub fn parse(data: &[u8]) -> Result<XmlDocument> {
        if data.starts_with(b"<") {
            bail!("it is text, as in an .aar, and only the compiled XML of an APK is read");
        }
        let mut reader = Reader {
            data,
            pool: None,
            ids: &[],
            kept: HashMap::new(),
            units: 0,
            document: XmlDocument::default(),
        };
        let mut depth = 0;
        for chunk in Chunk::at(data, 0)?.children(data) {
            let chunk = chunk?;
            match chunk.kind {
                STRING_POOL if depth == 0 => reader.pool = Some(StringPool::parse(data, chunk)?),
                RESOURCE_MAP if depth == 0 => {
                    reader.ids = data[chunk.body..chunk.end].as_chunks().0
                }
                START_ELEMENT => {
                    let start = reader.start(chunk)?;
                    reader.document.events.push(start);
                    depth += 1;
                }
                TEXT if depth > 0 => {
                    let text = reader.text(chunk.cursor(data, chunk.body).u32()?)?;
                    reader.document.events.push(XmlEvent::Text(text));
                }
                END_ELEMENT if depth > 0 => {
                    reader.document.events.push(XmlEvent::End);
                    depth -= 1;
                    if depth == 0 {
                        break;
                    }
                }
                _ => {}
            }
        }
        let mut document = reader.document;
        if document.events.is_empty() {
            bail!("the XML has no element");
        }
        for _ in 0..depth {
            document.events.push(XmlEvent::End);
        }
        Ok(document)
    }

    /// The text of an attribute of the root element that is in no namespace.
    pub(super) fn root_attribute(&self, name: &str) -> Option<String> {
        let text = |text: Text| Some(String::from_utf16_lossy(&self.strings[text? as usize]));
        let XmlEvent::Start { attributes, .. } = self.events.first()? else {
            return None;
        };
        let is_wanted = |attribute: &&Attribute| {
            let units = attribute.name.map(|at| &self.strings[at as usize]);
            let has_name = units.is_some_and(|units| name.encode_utf16().eq(units.iter().copied()));
            has_name && attribute.namespace.is_none()
        };
        text(attributes.iter().find(is_wanted)?.raw)
    }
}

struct Reader<'a> {
    data: &'a [u8],
    pool: Option<StringPool>,
    /// The resource of each of the first strings, when it is the name of an attribute.
    ids: &'a [[u8; 4]],
    /// What has become of each string of the pool that was used.
    kept: HashMap<u32, Text>,
    units: usize,
    document: XmlDocument,
}

impl Reader<'_> {
    fn start(&mut self, chunk: Chunk) -> Result<XmlEvent> {
        let line = chunk.fields(self.data).u32()?;
        let mut cursor = chunk.cursor(self.data, chunk.body);
        let namespace = self.text(cursor.u32()?)?;
        let name = self.text(cursor.u32()?)?;
        let first = chunk.body + usize::from(cursor.u16()?);
        let stride = usize::from(cursor.u16()?);
        let count = usize::from(cursor.u16()?);
        if count > 1 && stride < ATTRIBUTE_BYTES {
            bail!("the attributes at offset {first:#x} overlap");
        }
        let mut attributes = Vec::new();
        for index in 0..count {
            attributes.push(self.attribute(chunk.cursor(self.data, first + index * stride))?);
        }
        Ok(XmlEvent::Start {
            line,
            namespace,
            name,
            attributes,
        })
    }

    fn attribute(&mut self, mut cursor: ByteCursor) -> Result<Attribute> {
        let namespace = self.text(cursor.u32()?)?;
        let name_index = cursor.u32()?;
        let mut raw = self.text(cursor.u32()?)?;
        let mut value = TypedValue::read(&mut cursor)?;
        if value.kind == TypedValue::STRING {
            let text = self.text(value.data)?;
            raw = raw.or(text);
            match text {
                Some(position) => value.data = position,
                None => value = TypedValue::NULL,
            }
        }
        let id = self.ids.get(name_index as usize);
        Ok(Attribute {
            namespace,
            name: self.text(name_index)?,
            id: id.map_or(0, |&id| u32::from_le_bytes(id)),
            raw,
            value,
        })
    }

    fn text(&mut self, index: u32) -> Result<Text> {
        if let Some(&known) = self.kept.get(&index) {
            return Ok(known);
        }
        let Some(pool) = &self.pool else {
            bail!("the XML has no pool of strings");
        };
        let mut position = None;
        if let Ok(units) = pool.get(self.data, index) {
            self.units += units.len();
            if self.units > limits::XML_TEXT_UNITS {
                bail!(
                    "the XML passes the limit of {} characters",
                    limits::XML_TEXT_UNITS
                );
            }
            position = Some(self.document.strings.len() as u32);
            self.document.strings.push(units);
        }
        self.kept.insert(index, position);
        Ok(position)
    }
}
