//! What the desugarers share in writing the bodies of synthetic methods.

use dex_format::assembler::{BodyAssembler, GrowingPool, NamedMethod, SizedReg};
use dex_format::ir::{Insn, Reg};
use dex_format::unit::{MethodIdx, TypeIdx};

use crate::Result;
use crate::descriptors::{self, OBJECT, STRING, SUPPORT};
use crate::pool::ConstantPool;

pub const BUILDER: &str = "Ljava/lang/StringBuilder;";

/// Compares two objects, either of which may be null.
pub const EQUALS: NamedMethod =
    NamedMethod::new(SUPPORT, "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z");

/// The `StringBuilder.append` that converts a type as string concatenation does.
pub fn append_method(pool: &mut ConstantPool, descriptor: &str) -> MethodIdx {
    let parameter = match descriptor {
        "B" | "S" => "I",
        "Z" | "C" | "I" | "J" | "F" | "D" | STRING => descriptor,
        _ => OBJECT,
    };
    pool.add_method(BUILDER, "append", &["(", parameter, ")", BUILDER].concat())
}

/// The body of a method of a class that is made for a call site.
pub type SiteBody<'a> = BodyAssembler<'a, ConstantPool>;

/// Starts a body, unless its method has more arguments than a class file allows.
pub fn new_body<'a>(
    pool: &'a mut ConstantPool,
    signature: &'a str,
    is_static: bool,
    temporaries: usize,
) -> Result<SiteBody<'a>> {
    descriptors::argument_registers(signature, is_static)?;
    Ok(BodyAssembler::new(pool, signature, is_static, temporaries))
}

/// Loads a string that the file need not have.
pub fn load_text(code: &mut SiteBody, text: &str, dst: Reg) -> SizedReg {
    let string = code.pool.add_string(text.encode_utf16().collect());
    code.emit(Insn::ConstString { dst, string });
    SizedReg::object(dst)
}

impl GrowingPool for ConstantPool {
    fn add_type(&mut self, descriptor: &str) -> TypeIdx {
        ConstantPool::add_type(self, descriptor)
    }

    fn add_method(&mut self, class: &str, name: &str, signature: &str) -> MethodIdx {
        ConstantPool::add_method(self, class, name, signature)
    }
}
