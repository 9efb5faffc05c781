//! A class file as a [`Unit`].

use dex_format::bail;
use dex_format::ir::Code;
use dex_format::unit::*;

use crate::desugar::Desugared;
use crate::pool::{ConstantPool, tag};
use crate::reader::ClassReader;
use crate::{Result, annotations, descriptors, translate};

const MAGIC: u32 = 0xcafe_babe;
/// The constant pool follows the magic and the version.
const POOL_OFFSET: usize = 8;

/// One class file. Class 0 is the file's own; the others stand in for its `invokedynamic` call
/// sites.
pub struct ClassFile {
    pub(crate) pool: ConstantPool,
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
pub(crate) struct DeclaredMember<'a> {
    pub flags: u32,
    pub name: &'a str,
    pub descriptor: &'a str,
    pub attributes: ClassReader<'a>,
}

fn member_offsets(reader: &mut ClassReader) -> Result<Vec<u32>> {
    reader.list(|reader| {
        let start = reader.position as u32;
        let _flags_name_and_descriptor = reader.bytes(6)?;
        reader.skip_attributes()?;
        Ok(start)
    })
}

/// The method that an `EnclosingMethod` attribute names. The file has no reference to it, so one is
/// added.
fn add_enclosing_method(
    pool: &mut ConstantPool,
    attributes: ClassReader,
) -> Result<Option<MethodIdx>> {
    let Some(mut attribute) = pool.attribute(attributes, "EnclosingMethod")? else {
        return Ok(None);
    };
    let class = attribute.u16()?;
    let method = attribute.u16()?;
    if method == 0 {
        return Ok(None);
    }
    let (name, signature) = pool.name_and_type(method)?;
    let class = pool.class(class)?.to_owned();
    let name = name.to_owned();
    let signature = descriptors::signature(signature)?.to_owned();
    Ok(Some(pool.add_method(&class, &name, &signature)))
}

/// A `ConstantValue` as a field of this type holds it, if it fits.
fn initial_value<'a>(descriptor: &str, constant: Constant<'a>) -> Option<Constant<'a>> {
    Some(match (descriptor, constant) {
        ("Z", Constant::Int(value)) => Constant::Boolean(value & 1 != 0),
        ("B", Constant::Int(value)) => Constant::Byte(value as i8),
        ("C", Constant::Int(value)) => Constant::Char(value as u16),
        ("S", Constant::Int(value)) => Constant::Short(value as i16),
        ("I", value @ Constant::Int(_))
        | ("J", value @ Constant::Long(_))
        | ("F", value @ Constant::Float(_))
        | ("D", value @ Constant::Double(_))
        | (descriptors::STRING, value @ Constant::String(_)) => value,
        _ => return None,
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
        if ClassReader::new(data, 0).u32().ok() != Some(MAGIC) {
            bail!("not a class file");
        }
        if u32::try_from(data.len()).is_err() {
            bail!("class file is larger than 4 GiB");
        }
        let (mut pool, end) = ConstantPool::parse(bytes, POOL_OFFSET)?;
        let mut reader = ClassReader::new(data, end);
        let flags = reader.u16()?;
        let this = reader.u16()?;
        let superclass = reader.u16()?;
        if pool.class(this)?.starts_with('[') {
            bail!("class file defines an array type");
        }
        let interfaces = reader.position;
        let interface_count = reader.u16()?;
        reader.bytes(2 * usize::from(interface_count))?;
        let fields = member_offsets(&mut reader)?;
        let methods = member_offsets(&mut reader)?;
        let attributes = reader;
        reader.skip_attributes()?;

        let enclosing_method = add_enclosing_method(&mut pool, attributes)?;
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
        let _name_flags_and_version = module.bytes(6)?;
        let _requires = module.list(|entry| entry.bytes(6))?;
        let package_entry = |entry: &mut ClassReader| {
            let _name_and_flags = entry.bytes(4)?;
            entry.list(ClassReader::u16)
        };
        let _exports = module.list(package_entry)?;
        let _opens = module.list(package_entry)?;
        let _uses = module.list(ClassReader::u16)?;

        let class_name = |reader: &mut ClassReader| {
            let mut entry = self.pool.data(reader.u16()?, tag::CLASS)?;
            self.pool.utf8(entry.u16()?)
        };
        let mut providers = Vec::new();
        for _ in 0..module.u16()? {
            let provided = class_name(&mut module)?;
            let classes = module.list(class_name)?;
            if provided == service {
                providers.extend(classes);
            }
        }
        Ok(providers)
    }

    pub(crate) fn attribute_table(&self) -> ClassReader<'_> {
        self.pool.reader(self.attributes)
    }

    pub(crate) fn attribute(&self, name: &str) -> Result<Option<ClassReader<'_>>> {
        self.pool.attribute(self.attribute_table(), name)
    }

    fn member(&self, table: &[u32], index: u32) -> Result<DeclaredMember<'_>> {
        let Some(&offset) = table.get(index as usize) else {
            bail!("there is no member {index}");
        };
        let mut reader = self.pool.reader(offset as usize);
        let flags = reader.u16()?.into();
        let name = self.pool.utf8(reader.u16()?)?;
        let descriptor = self.pool.utf8(reader.u16()?)?;
        Ok(DeclaredMember {
            flags,
            name,
            descriptor,
            attributes: reader,
        })
    }

    pub(crate) fn declared_field(&self, index: u32) -> Result<DeclaredMember<'_>> {
        self.member(&self.fields, index)
    }

    pub(crate) fn declared_method(&self, index: u32) -> Result<DeclaredMember<'_>> {
        self.member(&self.methods, index)
    }

    pub(crate) fn method_count(&self) -> u32 {
        self.methods.len() as u32
    }

    fn field_def(&self, index: u32) -> Result<FieldDef<'_>> {
        let DeclaredMember {
            flags,
            name,
            descriptor,
            attributes,
        } = self.declared_field(index)?;
        let mut initial = None;
        if flags & flags::STATIC != 0
            && let Some(mut attribute) = self.pool.attribute(attributes, "ConstantValue")?
        {
            let constant = self.pool.constant(attribute.u16()?)?;
            let Some(value) = initial_value(descriptor, constant) else {
                bail!("the value of field {name} does not fit its type");
            };
            initial = Some(value);
        }
        Ok(FieldDef {
            name,
            descriptor: descriptors::field(descriptor)?,
            flags,
            initial,
        })
    }

    fn method_def(&self, index: u32) -> Result<MethodDef<'_>> {
        let DeclaredMember {
            mut flags,
            name,
            descriptor,
            ..
        } = self.declared_method(index)?;
        let has_code = flags & (flags::NATIVE | flags::ABSTRACT) == 0;
        // The translated body does the locking, as a DEX method's does.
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
        let host = match self.attribute("NestHost")? {
            Some(mut attribute) => attribute.u16()?,
            None => self.this,
        };
        self.pool.class(host)
    }

    fn source_file(&self) -> Result<Option<&str>> {
        let Some(mut attribute) = self.attribute("SourceFile")? else {
            return Ok(None);
        };
        self.pool.utf8(attribute.u16()?).map(Some)
    }

    fn find_line(&self, code: CodeId, offset: u32) -> Result<Option<u32>> {
        let method = self.declared_method(code.0)?;
        let Some(mut reader) = self.pool.attribute(method.attributes, "Code")? else {
            return Ok(None);
        };
        let _max_stack_and_locals = reader.bytes(4)?;
        let length = reader.u32()?;
        let _bytecode = reader.bytes(length as usize)?;
        let handler_count = usize::from(reader.u16()?);
        let _handlers = reader.bytes(8 * handler_count)?;

        // The entries are in no order, and there may be several tables.
        let mut nearest_start = 0;
        let mut nearest_line = None;
        for _ in 0..reader.u16()? {
            let (name, mut table) = reader.attribute()?;
            if self.pool.utf8(name)? != "LineNumberTable" {
                continue;
            }
            for _ in 0..table.u16()? {
                let start = u32::from(table.u16()?);
                let line = u32::from(table.u16()?);
                if (nearest_start..=offset).contains(&start) {
                    nearest_start = start;
                    nearest_line = Some(line);
                }
            }
        }
        Ok(nearest_line)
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

    fn field(&self, index: FieldIdx) -> Result<FieldSymbol<'_>> {
        self.pool.field(index)
    }

    fn method(&self, index: MethodIdx) -> Result<MethodSymbol<'_>> {
        self.pool.method(index)
    }

    fn method_handle(&self, index: MethodHandleIdx) -> Result<MethodHandleSymbol> {
        self.pool.method_handle(index)
    }

    fn call_site(&self, index: CallSiteIdx) -> Result<CallSite<'_>> {
        let site = self.pool.call_site(index)?;
        let bootstrap = self.desugared.bootstrap(site.bootstrap)?;
        let handle = self.pool.method_handle_index(bootstrap.handle)?;
        let mut arguments = Vec::new();
        for &entry in &bootstrap.arguments {
            arguments.push(self.pool.constant(entry)?);
        }
        Ok(CallSite {
            bootstrap: handle,
            name: site.name,
            proto: self.pool.call_site_proto(index),
            arguments,
        })
    }

    fn find_class(&self, descriptor: &str) -> Option<ClassIdx> {
        let own = self.pool.class(self.this).ok()?;
        if own == descriptor {
            return Some(ClassIdx(0));
        }
        let synthetic = self.desugared.find_class(own, descriptor)?;
        Some(ClassIdx(synthetic as u32 + 1))
    }

    fn class_descriptor(&self, index: ClassIdx) -> Result<&str> {
        match index.index().checked_sub(1) {
            None => self.pool.class(self.this),
            Some(synthetic) => Ok(&self.desugared.class(synthetic)?.descriptor),
        }
    }

    fn class(&self, index: ClassIdx) -> Result<ClassDef<'_>> {
        let nest_host = Some(self.nest_host()?);
        if let Some(synthetic) = index.index().checked_sub(1) {
            let class = self.desugared.class(synthetic)?;
            return Ok(class.definition(nest_host, self.method_count()));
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
        let mut interfaces = self.pool.reader(self.interfaces);
        Ok(ClassDef {
            descriptor: self.pool.class(self.this)?,
            flags,
            superclass: self.pool.optional_class(self.superclass)?,
            interfaces: interfaces.list(|entry| self.pool.class(entry.u16()?))?,
            source_file: self.source_file()?,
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
            Some(synthetic) => self.desugared.class(synthetic).map(|_| Vec::new()),
        }
    }

    fn code(&self, code: CodeId) -> Result<Code> {
        match code.0.checked_sub(self.method_count()) {
            None => translate::method(self, &self.declared_method(code.0)?),
            Some(synthetic) => self.desugared.body(synthetic as usize).cloned(),
        }
    }

    fn line(&self, code: CodeId, offset: u32) -> Option<u32> {
        self.find_line(code, offset).ok().flatten()
    }
}
