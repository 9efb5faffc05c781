//! DEX files, read in place and on demand.

mod annotations;
mod class;
mod debug_info;
mod header;
mod pool;
mod text_cache;
mod values;

use std::fmt;
use std::sync::OnceLock;

pub use debug_info::DebugEvent;
use header::DexHeader;
use text_cache::TextCache;

use crate::Result;
use crate::bail;
use crate::code::{self, CodeItem};
use crate::cursor::{ByteCursor, u32_in};
use crate::ir::Code;
use crate::unit::{
    Annotated, Annotation, Bytes, CallSite, CallSiteIdx, ClassDef, ClassIdx, CodeId, FieldIdx,
    FieldSymbol, MethodHandleIdx, MethodHandleSymbol, MethodIdx, MethodSymbol, Origin, PoolSizes,
    ProtoIdx, StringIdx, TypeIdx, Unit, Visibility,
};

/// Stands for an absent index.
const NO_INDEX: u32 = u32::MAX;

/// A DEX file of version 035 to 041.
pub struct DexFile {
    name: Box<str>,
    bytes: Bytes,
    header: DexHeader,
    signatures: TextCache,
    /// The names that are not ASCII, as UTF-8.
    names: TextCache,
    /// For each type, one more than the index of the first class that defines it, or zero.
    definitions: OnceLock<Box<[u32]>>,
    member_indices: annotations::MemberIndices,
}

/// A file with its bytes at hand. The parsing methods are on this.
#[derive(Clone, Copy)]
struct DexReader<'a> {
    file: &'a DexFile,
    header: &'a DexHeader,
    data: &'a [u8],
}

impl<'a> DexReader<'a> {
    #[inline]
    fn at(self, offset: u32) -> ByteCursor<'a> {
        ByteCursor::new(self.data, offset as usize)
    }

    /// The table for [`DexFile::definitions`].
    fn index_definitions(self) -> Box<[u32]> {
        let mut table = vec![0; self.header.types.count as usize];
        let classes = self.header.classes.all(self.data);
        // Going backwards leaves the first definition of each type.
        for (index, record) in classes.iter().enumerate().rev() {
            let ty = u32_in(record, 0);
            if let Some(slot) = table.get_mut(ty as usize) {
                *slot = index as u32 + 1;
            }
        }
        table.into()
    }
}

impl DexFile {
    /// Reads the header, in constant time. Of a container, this is the first file. The checksum is
    /// not looked at.
    ///
    /// # Errors
    ///
    /// If the bytes are not DEX of a supported version, or are fewer than the header says.
    pub fn parse(bytes: Bytes) -> Result<DexFile> {
        Self::parse_at(bytes, 0)
    }

    fn parse_at(bytes: Bytes, start: usize) -> Result<DexFile> {
        let header = DexHeader::parse((*bytes).as_ref(), start)?;
        let signatures = TextCache::new(header.protos.count);
        let names = TextCache::new(header.strings.count);
        Ok(DexFile {
            name: "".into(),
            bytes,
            header,
            signatures,
            names,
            definitions: OnceLock::new(),
            member_indices: annotations::MemberIndices::default(),
        })
    }

    /// The file that follows this one in a version 041 container.
    ///
    /// # Errors
    ///
    /// If the container goes on, but not with a sound header.
    pub fn next_in_container(&self) -> Result<Option<DexFile>> {
        if self.header.end == self.header.limit {
            return Ok(None);
        }
        let next = Self::parse_at(self.bytes.clone(), self.header.end)?;
        if next.header.limit != self.header.limit {
            bail!("the DEX files of a container disagree about its size");
        }
        Ok(Some(next))
    }

    /// Gives the file a name for messages.
    #[must_use]
    pub fn named(self, name: &str) -> DexFile {
        DexFile {
            name: name.into(),
            ..self
        }
    }

    /// Where the file came from, such as `app.apk!classes2.dex`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether the header's Adler-32 checksum is that of the contents. This reads the whole file.
    pub fn checksum_matches(&self) -> bool {
        // The sum covers all that follows the magic and the checksum itself.
        let summed = &self.reader().data[self.header.start + 12..self.header.end];
        zlib_rs::adler32::adler32(1, summed) == self.header.checksum
    }

    /// How many bytes follow the end that the header gives.
    pub fn trailing_bytes(&self) -> usize {
        (*self.bytes).as_ref().len() - self.header.limit
    }

    /// Visits the debug information of a method, with the offset from which each event holds.
    ///
    /// # Errors
    ///
    /// If the method or its debug information is damaged.
    pub fn debug_events(&self, code: CodeId, mut visit: impl FnMut(u32, DebugEvent)) -> Result<()> {
        let debug_info = self.code_item(code)?.debug_info;
        self.reader().debug_events(debug_info, |offset, event| {
            visit(offset, event);
            true
        })
    }

    pub(crate) fn code_item(&self, code: CodeId) -> Result<CodeItem<'_>> {
        if !code.0.is_multiple_of(4) {
            bail!("the code at offset {:#x} is not 4-byte aligned", code.0);
        }
        CodeItem::read(self.reader().at(code.0))
    }

    #[inline]
    fn reader(&self) -> DexReader<'_> {
        DexReader {
            file: self,
            header: &self.header,
            data: &(*self.bytes).as_ref()[..self.header.limit],
        }
    }
}

impl fmt::Debug for DexFile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("DexFile")
            .field("name", &self.name)
            .field("sizes", &self.sizes())
            .finish_non_exhaustive()
    }
}

impl Unit for DexFile {
    fn origin(&self) -> Origin {
        Origin::Dex(self.header.version)
    }

    fn sizes(&self) -> PoolSizes {
        let header = &self.header;
        PoolSizes {
            strings: header.strings.count,
            types: header.types.count,
            protos: header.protos.count,
            fields: header.fields.count,
            methods: header.methods.count,
            method_handles: header.method_handles.count,
            call_sites: header.call_sites.count,
            classes: header.classes.count,
        }
    }

    fn string(&self, index: StringIdx) -> Result<Vec<u16>> {
        self.reader().string(index.0)
    }

    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        self.reader().descriptor(index.0)
    }

    fn signature(&self, index: ProtoIdx) -> Result<&str> {
        self.reader().signature(index.0)
    }

    fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>> {
        self.reader().field(index.0)
    }

    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        self.reader().method(index.0)
    }

    fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        self.reader().method_handle(index.0)
    }

    fn call_site(&self, index: CallSiteIdx) -> Result<CallSite<'_>> {
        self.reader().call_site(index.0)
    }

    fn find_class(&self, descriptor: &str) -> Option<ClassIdx> {
        let reader = self.reader();
        let ty = reader.find_type(descriptor)?;
        let definitions = self.definitions.get_or_init(|| reader.index_definitions());
        definitions[ty.index()].checked_sub(1).map(ClassIdx)
    }

    fn class_descriptor(&self, index: ClassIdx) -> Result<&str> {
        let reader = self.reader();
        reader.class_name(reader.class_record(index)?.ty)
    }

    fn class(&self, index: ClassIdx) -> Result<ClassDef<'_>> {
        self.reader().class(index)
    }

    fn annotations(
        &self,
        class: ClassIdx,
        on: Annotated,
    ) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        self.reader().annotations(class, on)
    }

    fn annotated_parameters(&self, class: ClassIdx, method: u32) -> Result<usize> {
        self.reader().annotated_parameters(class, method)
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        code::decode(&self.code_item(code)?)
    }

    fn line(&self, code: CodeId, offset: u32) -> Option<u32> {
        let debug_info = self.code_item(code).ok()?.debug_info;
        self.reader().line(debug_info, offset)
    }
}
