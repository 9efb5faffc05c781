//! A class file as a [`Unit`].

use dex_format::ir::Code;
use dex_format::unit::*;

use crate::desugar::Desugared;
use crate::pool::{Pool, tag};
use crate::reader::Reader;
use crate::{Error, Result, annotations, descriptors, translate};

const MAGIC: u32 = 0xcafe_babe;

/// One class file. Class 0 is the file's own; the others stand in for its `invokedynamic` call
/// sites.
pub struct ClassFile {
    pub(crate) pool: Pool,
    flags: u16,
    /// The pool index of the class itself.
    pub(crate) this: u16,
    superclass: u16,
    /// Where each table starts in the file.
    interfaces: usize,
    fields: Vec<u32>,
    methods: Vec<u32>,
    attributes: usize,
    pub(crate) enclosing_method: Option<MethodIdx>,
    pub(crate) desugared: Desugared,
}

/// A field or method, as the file declares it.
pub(crate) struct Member<'a> {
    pub flags: u32,
    pub name: &'a str,
    pub descriptor: &'a str,
    pub attributes: Reader<'a>,
}

fn member_offsets(reader: &mut Reader) -> Result<Vec<u32>> {
    reader.list(|reader| {
        let start = reader.position as u32;
        reader.bytes(6)?;
        reader.skip_attributes()?;
        Ok(start)
    })
}

impl ClassFile {
    /// Indexes a class file. Members and code are decoded when they are asked for.
    ///
    /// # Errors
    ///
    /// Fails if the bytes are not a class file, or its tables are damaged.
    pub fn parse(bytes: Bytes) -> Result<ClassFile> {
        let owner = bytes.clone();
        let data = (*owner).as_ref();
        if Reader::new(data, 0).u32().ok() != Some(MAGIC) {
            return Err(Error::new("not a class file"));
        }
        if u32::try_from(data.len()).is_err() {
            return Err(Error::new("class file is larger than 4 GiB"));
        }
        let (mut pool, end) = Pool::parse(bytes, 8)?;
        let mut reader = Reader::new(data, end);
        let (flags, this, superclass) = (reader.u16()?, reader.u16()?, reader.u16()?);
        if pool.class(this)?.starts_with('[') {
            return Err(Error::new("class file defines an array type"));
        }
        let interfaces = reader.position;
        let interface_count = reader.u16()?;
        reader.bytes(2 * usize::from(interface_count))?;
        let fields = member_offsets(&mut reader)?;
        let methods = member_offsets(&mut reader)?;
        let attributes = reader;
        reader.skip_attributes()?;

        let mut enclosing_method = None;
        if let Some(mut attribute) = pool.attribute(attributes, "EnclosingMethod")?
            && let (class, method @ 1..) = (attribute.u16()?, attribute.u16()?)
        {
            let (name, signature) = pool.name_and_type(method)?;
            let [class, name, signature] =
                [pool.class(class)?, name, descriptors::signature(signature)?].map(str::to_owned);
            enclosing_method = Some(pool.add_method(&class, &name, &signature));
        }
        let desugared = Desugared::build(&mut pool, this, attributes)?;
        let attributes = attributes.position;
        Ok(ClassFile {
            pool,
            flags,
            this,
            superclass,
            interfaces,
            fields,
            methods,
            attributes,
            enclosing_method,
            desugared,
        })
    }

    /// The classes that a `module-info` offers as providers of `service`. Names are in the form
    /// `a/b/C`.
    ///
    /// # Errors
    ///
    /// Fails if the module's description is damaged.
    pub fn providers(&self, service: &str) -> Result<Vec<&str>> {
        let Some(mut module) = self.attribute("Module")? else {
            return Ok(Vec::new());
        };
        module.bytes(6)?;
        module.list(|requires| requires.bytes(6))?;
        for _exports_then_opens in 0..2 {
            module.list(|package| package.bytes(4).and_then(|_| package.list(Reader::u16)))?;
        }
        module.list(Reader::u16)?;
        let name = |reader: &mut Reader| {
            self.pool
                .utf8(self.pool.data(reader.u16()?, tag::CLASS)?.u16()?)
        };
        let provides = module.list(|provides| Ok((name(provides)?, provides.list(name)?)))?;
        Ok(provides
            .into_iter()
            .filter(|&(name, _)| name == service)
            .flat_map(|(_, classes)| classes)
            .collect())
    }

    pub(crate) fn attribute_table(&self) -> Reader<'_> {
        self.pool.reader(self.attributes)
    }

    pub(crate) fn attribute(&self, name: &str) -> Result<Option<Reader<'_>>> {
        self.pool.attribute(self.attribute_table(), name)
    }

    fn member(&self, table: &[u32], index: u32) -> Result<Member<'_>> {
        let offset = table
            .get(index as usize)
            .ok_or_else(|| Error::new(format!("there is no member {index}")))?;
        let mut reader = self.pool.reader(*offset as usize);
        let flags = reader.u16()?.into();
        let (name, descriptor) = (
            self.pool.utf8(reader.u16()?)?,
            self.pool.utf8(reader.u16()?)?,
        );
        Ok(Member {
            flags,
            name,
            descriptor,
            attributes: reader,
        })
    }

    pub(crate) fn declared_field(&self, index: u32) -> Result<Member<'_>> {
        self.member(&self.fields, index)
    }

    pub(crate) fn declared_method(&self, index: u32) -> Result<Member<'_>> {
        self.member(&self.methods, index)
    }

    pub(crate) fn method_count(&self) -> u32 {
        self.methods.len() as u32
    }

    fn field_def(&self, index: u32) -> Result<FieldDef<'_>> {
        let Member {
            flags,
            name,
            descriptor,
            attributes,
        } = self.declared_field(index)?;
        let mut initial = None;
        if flags & flags::STATIC != 0
            && let Some(mut attribute) = self.pool.attribute(attributes, "ConstantValue")?
        {
            initial = Some(match (descriptor, self.pool.constant(attribute.u16()?)?) {
                ("Z", Constant::Int(value)) => Constant::Boolean(value & 1 != 0),
                ("B", Constant::Int(value)) => Constant::Byte(value as i8),
                ("C", Constant::Int(value)) => Constant::Char(value as u16),
                ("S", Constant::Int(value)) => Constant::Short(value as i16),
                ("I", value @ Constant::Int(_))
                | ("J", value @ Constant::Long(_))
                | ("F", value @ Constant::Float(_))
                | ("D", value @ Constant::Double(_))
                | (descriptors::STRING, value @ Constant::String(_)) => value,
                _ => {
                    return Err(Error::new(format!(
                        "the value of field {name} does not fit its type"
                    )));
                }
            });
        }
        Ok(FieldDef {
            name,
            descriptor: descriptors::field(descriptor)?,
            flags,
            initial,
        })
    }

    fn method_def(&self, index: u32) -> Result<MethodDef<'_>> {
        let Member {
            mut flags,
            name,
            descriptor,
            ..
        } = self.declared_method(index)?;
        let has_code = flags & (flags::NATIVE | flags::ABSTRACT) == 0;
        if flags & flags::SYNCHRONIZED != 0 && has_code {
            flags ^= flags::SYNCHRONIZED | flags::DECLARED_SYNCHRONIZED;
        }
        if name.starts_with('<') {
            flags |= flags::CONSTRUCTOR;
        }
        let signature = descriptors::signature(descriptor)?;
        Ok(MethodDef {
            name,
            signature,
            flags,
            code: has_code.then_some(CodeId(index)),
        })
    }

    fn nest_host(&self) -> Result<&str> {
        self.pool.class(
            self.attribute("NestHost")?
                .map_or(Ok(self.this), |mut host| host.u16())?,
        )
    }

    fn find_line(&self, code: CodeId, offset: u32) -> Result<Option<u32>> {
        let method = self.declared_method(code.0)?;
        let Some(mut reader) = self.pool.attribute(method.attributes, "Code")? else {
            return Ok(None);
        };
        reader.bytes(4)?;
        let length = reader.u32()?;
        reader.bytes(length as usize)?;
        reader.list(|handler| handler.bytes(8).map(drop))?;
        let mut best: Option<(u16, u16)> = None;
        for _ in 0..reader.u16()? {
            let (name, mut table) = reader.attribute()?;
            if self.pool.utf8(name)? == "LineNumberTable" {
                for _ in 0..table.u16()? {
                    let (start, line) = (table.u16()?, table.u16()?);
                    if u32::from(start) <= offset && best.is_none_or(|(other, _)| other <= start) {
                        best = Some((start, line));
                    }
                }
            }
        }
        Ok(best.map(|(_, line)| line.into()))
    }
}

impl Unit for ClassFile {
    fn origin(&self) -> Origin {
        Origin::ClassFile
    }

    fn sizes(&self) -> PoolSizes {
        PoolSizes {
            classes: 1 + self.desugared.classes.len() as u32,
            ..self.pool.sizes()
        }
    }

    fn string(&self, index: StringIdx) -> Result<Vec<u16>> {
        self.pool.string(index)
    }

    fn type_descriptor(&self, index: TypeIdx) -> Result<&str> {
        self.pool.type_descriptor(index)
    }

    fn signature(&self, index: ProtoIdx) -> Result<&str> {
        self.pool.signature(index)
    }

    fn field(&self, index: FieldIdx) -> Result<FieldRef<'_>> {
        self.pool.field(index)
    }

    fn method(&self, index: MethodIdx) -> Result<MethodRef<'_>> {
        self.pool.method(index)
    }

    fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleRef> {
        self.pool.method_handle(index)
    }

    fn call_site(&self, index: CallSiteIdx) -> Result<CallSite<'_>> {
        let (bootstrap, name, _) = self.pool.call_site(index)?;
        let bootstrap = self.desugared.bootstrap(bootstrap)?;
        Ok(CallSite {
            bootstrap: self.pool.method_handle_index(bootstrap.handle)?,
            name,
            proto: self.pool.call_site_proto(index),
            arguments: bootstrap
                .arguments
                .iter()
                .map(|&entry| self.pool.constant(entry))
                .collect::<Result<_>>()?,
        })
    }

    fn find_class(&self, descriptor: &str) -> Option<ClassIdx> {
        let own = self.pool.class(self.this).ok()?;
        if own == descriptor {
            return Some(ClassIdx(0));
        }
        self.desugared
            .find_class(own, descriptor)
            .map(|index| ClassIdx(index as u32 + 1))
    }

    fn class_descriptor(&self, index: ClassIdx) -> Result<&str> {
        match index.index().checked_sub(1) {
            None => self.pool.class(self.this),
            Some(index) => Ok(&self.desugared.class(index)?.descriptor),
        }
    }

    fn class(&self, index: ClassIdx) -> Result<ClassDef<'_>> {
        let nest_host = Some(self.nest_host()?);
        if let Some(index) = index.index().checked_sub(1) {
            return Ok(self
                .desugared
                .class(index)?
                .definition(nest_host, self.method_count()));
        }
        let mut fields = Vec::with_capacity(self.fields.len());
        for index in 0..self.fields.len() as u32 {
            fields.push(self.field_def(index)?);
        }
        let mut methods = Vec::with_capacity(self.methods.len());
        for index in 0..self.method_count() {
            methods.push(self.method_def(index)?);
        }
        // In a class's flags, the bit of SYNCHRONIZED is ACC_SUPER. Old compilers leave ABSTRACT
        // off interfaces.
        let mut flags = u32::from(self.flags) & !flags::SYNCHRONIZED;
        if flags & flags::INTERFACE != 0 {
            flags |= flags::ABSTRACT;
        }
        Ok(ClassDef {
            descriptor: self.pool.class(self.this)?,
            flags,
            superclass: (self.superclass != 0)
                .then(|| self.pool.class(self.superclass))
                .transpose()?,
            interfaces: self
                .pool
                .reader(self.interfaces)
                .list(|reader| self.pool.class(reader.u16()?))?,
            source_file: self
                .attribute("SourceFile")?
                .map(|mut name| self.pool.utf8(name.u16()?))
                .transpose()?,
            nest_host,
            fields,
            methods,
        })
    }

    fn annotated_parameters(&self, class: ClassIdx, method: u32) -> Result<usize> {
        if class.index() == 0 {
            annotations::listed_parameters(self, method)
        } else {
            Ok(0)
        }
    }

    fn annotations(
        &self,
        class: ClassIdx,
        on: Annotated,
    ) -> Result<Vec<(Visibility, Annotation<'_>)>> {
        match class.index().checked_sub(1) {
            None => annotations::read(self, on),
            Some(index) => self.desugared.class(index).map(|_| Vec::new()),
        }
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        match code.0.checked_sub(self.method_count()) {
            None => translate::method(self, &self.declared_method(code.0)?),
            Some(index) => self.desugared.body(index as usize).cloned(),
        }
    }

    fn line(&self, code: CodeId, offset: u32) -> Option<u32> {
        self.find_line(code, offset).ok().flatten()
    }
}
