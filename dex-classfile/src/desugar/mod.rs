//! Replaces the `invokedynamic` call sites that `javac` emits by ordinary classes and calls, so
//! that none of them needs a method handle at run time.
//!
//! This happens when the file is parsed, because it adds pool entries and a pool's size never
//! changes.

mod bodies;
mod concat;
mod lambda;
mod records;
mod switches;

use dex_format::bail;
use dex_format::ir::Code;
use dex_format::unit::*;

pub use self::concat::{Concat, Piece};
use crate::descriptors::{self, OBJECT};
use crate::pool::ConstantPool;
use crate::reader::ClassReader;
use crate::{Error, Result};

/// The most bootstrap arguments and bytes of signature that the call sites of one file may have
/// between them.
const MAX_WORK: usize = 1 << 22;

/// What stands in for a call site.
pub enum Replacement {
    /// Nothing: the bootstrap method runs.
    Custom,
    /// A call of this method.
    Static(MethodIdx),
    /// A read of this field.
    Singleton(FieldIdx),
    /// A new instance, made from the site's arguments.
    New {
        class: TypeIdx,
        constructor: MethodIdx,
    },
    Concat(Concat),
}

/// An entry of the bootstrap table, as pool indices.
pub struct Bootstrap {
    pub handle: u16,
    pub arguments: Vec<u16>,
}

struct SyntheticMember {
    name: String,
    descriptor: String,
    flags: u32,
}

/// A class made for one call site.
pub struct SyntheticClass {
    pub descriptor: String,
    interfaces: Vec<String>,
    fields: Vec<SyntheticMember>,
    methods: Vec<SyntheticMember>,
    /// The position in [`Desugared::bodies`] of the first method's code. The others follow.
    first_body: usize,
}

/// The call sites of a file, and what was made for them.
#[derive(Default)]
pub struct Desugared {
    bootstraps: Vec<Bootstrap>,
    /// A site that is damaged fails only the methods that use it.
    sites: Vec<Result<Replacement>>,
    pub classes: Vec<SyntheticClass>,
    bodies: Vec<Code>,
}

/// The work on one call site.
struct SiteBuilder<'a> {
    pool: &'a mut ConstantPool,
    bootstraps: &'a [Bootstrap],
    host: &'a str,
    name: &'a str,
    signature: &'a str,
    arguments: &'a [u16],
    /// Kept only if it gains a method.
    class: SyntheticClass,
    bodies: &'a mut Vec<Code>,
}

const CLASS_INFIX: &str = "$$Lambda$";

impl Desugared {
    /// Works through every call site of the class `this`, whose attribute table is `attributes`.
    pub fn build(pool: &mut ConstantPool, this: u16, attributes: ClassReader) -> Result<Desugared> {
        let mut all = Desugared::default();
        if pool.call_sites.is_empty() {
            return Ok(all);
        }
        if let Some(mut table) = pool.attribute(attributes, "BootstrapMethods")? {
            all.bootstraps = table.list(|entry| {
                Ok(Bootstrap {
                    handle: entry.u16()?,
                    arguments: entry.list(ClassReader::u16)?,
                })
            })?;
        }
        let host = pool.class(this)?.to_owned();
        for index in 0..pool.call_sites.len() as u32 {
            let site = all.desugar(pool, &host, CallSiteIdx(index));
            all.sites.push(site);
            if pool.added_size() > MAX_WORK {
                bail!("the call sites of the class are too large to expand");
            }
        }
        Ok(all)
    }

    fn desugar(
        &mut self,
        pool: &mut ConstantPool,
        host: &str,
        index: CallSiteIdx,
    ) -> Result<Replacement> {
        let site = pool.call_site(index)?;
        let bootstrap = bootstrap_at(&self.bootstraps, site.bootstrap)?;
        let Some((factory, method)) = static_target(pool, bootstrap.handle)? else {
            return Ok(Replacement::Custom);
        };
        let Some(desugar) = desugarer(factory, method) else {
            return Ok(Replacement::Custom);
        };
        descriptors::argument_registers(site.signature, true)?;
        let name = site.name.to_owned();
        let signature = site.signature.to_owned();
        pool.charge(bootstrap.arguments.len() * 16 + name.len() + signature.len() + host.len());
        let number = self.classes.len();
        let class = SyntheticClass {
            descriptor: format!("{}{CLASS_INFIX}{number};", without_semicolon(host)),
            interfaces: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            first_body: self.bodies.len(),
        };
        let mut builder = SiteBuilder {
            pool,
            bootstraps: &self.bootstraps,
            host,
            name: &name,
            signature: &signature,
            arguments: &bootstrap.arguments,
            class,
            bodies: &mut self.bodies,
        };
        let site = desugar(&mut builder)?;
        if !builder.class.methods.is_empty() {
            self.classes.push(builder.class);
        }
        Ok(site)
    }

    pub fn bootstrap(&self, index: u16) -> Result<&Bootstrap> {
        bootstrap_at(&self.bootstraps, index)
    }

    pub fn site(&self, index: CallSiteIdx) -> Result<&Replacement> {
        self.sites[index.index()].as_ref().map_err(Error::clone)
    }

    pub fn class(&self, index: usize) -> Result<&SyntheticClass> {
        self.classes
            .get(index)
            .ok_or_else(|| Error::new("class index is out of range"))
    }

    pub fn body(&self, index: usize) -> Result<&Code> {
        self.bodies
            .get(index)
            .ok_or_else(|| Error::new("code index is out of range"))
    }

    /// The position in [`Self::classes`] of a class made for `host`.
    pub fn find_class(&self, host: &str, descriptor: &str) -> Option<usize> {
        let suffix = descriptor.strip_prefix(without_semicolon(host))?;
        let number = suffix.strip_prefix(CLASS_INFIX)?.strip_suffix(';')?;
        let index: usize = number.parse().ok()?;
        (self.classes.get(index)?.descriptor == descriptor).then_some(index)
    }
}

/// What replaces the call sites of a bootstrap method, if it is one that `javac` uses.
fn desugarer(class: &str, method: &str) -> Option<fn(&mut SiteBuilder) -> Result<Replacement>> {
    const LAMBDAS: &str = "Ljava/lang/invoke/LambdaMetafactory;";
    const STRINGS: &str = "Ljava/lang/invoke/StringConcatFactory;";
    const RECORDS: &str = "Ljava/lang/runtime/ObjectMethods;";
    const SWITCHES: &str = "Ljava/lang/runtime/SwitchBootstraps;";
    Some(match (class, method) {
        (LAMBDAS, "metafactory" | "altMetafactory") => lambda::desugar,
        (STRINGS, "makeConcat" | "makeConcatWithConstants") => concat::desugar,
        (RECORDS, "bootstrap") => records::desugar,
        (SWITCHES, "typeSwitch") => switches::desugar_type_switch,
        (SWITCHES, "enumSwitch") => switches::desugar_enum_switch,
        _ => return None,
    })
}

/// The host is a class and not an array, so its descriptor ends with a semicolon.
fn without_semicolon(host: &str) -> &str {
    &host[..host.len() - 1]
}

fn bootstrap_at(bootstraps: &[Bootstrap], index: u16) -> Result<&Bootstrap> {
    bootstraps
        .get(usize::from(index))
        .ok_or_else(|| Error::new(format!("there is no bootstrap method {index}")))
}

/// The class and name of the method behind a `MethodHandle` entry, if it is a static one.
fn static_target(pool: &ConstantPool, entry: u16) -> Result<Option<(&str, &str)>> {
    let handle = pool.method_handle(pool.method_handle_index(entry)?)?;
    let MethodHandleSymbol::InvokeStatic(method) = handle else {
        return Ok(None);
    };
    let method = pool.method(method)?;
    Ok(Some((pool.type_descriptor(method.class)?, method.name)))
}

#[cold]
fn bad_arguments() -> Error {
    Error::new("a call site does not fit its bootstrap method")
}

impl SyntheticClass {
    /// The class, whose code ids follow the `declared` methods of the file.
    pub fn definition<'a>(&'a self, nest_host: Option<&'a str>, declared: u32) -> ClassDef<'a> {
        let field = |field: &'a SyntheticMember| FieldDef {
            name: &field.name,
            descriptor: &field.descriptor,
            flags: field.flags,
            initial: None,
        };
        let method = |(method, body): (&'a SyntheticMember, u32)| MethodDef {
            name: &method.name,
            signature: &method.descriptor,
            flags: method.flags,
            code: Some(CodeId(body)),
        };
        let code_ids = declared + self.first_body as u32..;
        ClassDef {
            descriptor: &self.descriptor,
            flags: flags::FINAL | flags::SYNTHETIC,
            superclass: Some(OBJECT),
            interfaces: self.interfaces.iter().map(String::as_str).collect(),
            source_file: None,
            nest_host,
            fields: self.fields.iter().map(field).collect(),
            methods: self.methods.iter().zip(code_ids).map(method).collect(),
        }
    }
}

impl SiteBuilder<'_> {
    fn argument(&self, index: usize) -> Result<Constant<'_>> {
        let entry = self.arguments.get(index).ok_or_else(bad_arguments)?;
        self.pool.constant(*entry)
    }

    fn add_field(&mut self, name: String, descriptor: &str, flags: u32) -> FieldIdx {
        let class = self.pool.add_type(&self.class.descriptor);
        let index = self.pool.add_field(class, &name, descriptor);
        self.class.fields.push(SyntheticMember {
            name,
            descriptor: descriptor.into(),
            flags,
        });
        index
    }

    fn add_method(&mut self, name: &str, signature: &str, flags: u32, code: Code) -> Result<()> {
        self.pool.charge(code.insns.len() + signature.len());
        if self.pool.added_size() > MAX_WORK {
            return Err(bad_arguments());
        }
        self.class.methods.push(SyntheticMember {
            name: name.into(),
            descriptor: signature.into(),
            flags,
        });
        self.bodies.push(code);
        Ok(())
    }

    /// Makes `code` a static method with the site's name and signature, and the site a call of it.
    fn finish_as_static(&mut self, code: Code) -> Result<Replacement> {
        let access = flags::STATIC | flags::SYNTHETIC;
        self.add_method(self.name, self.signature, access, code)?;
        let class = &self.class.descriptor;
        let method = self.pool.add_method(class, self.name, self.signature);
        Ok(Replacement::Static(method))
    }
}
