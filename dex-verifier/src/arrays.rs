//! The rules for making, reading and writing arrays.

use dex_format::descriptor::pretty;
use dex_format::ir::{Access, Reg};
use dex_format::unit::{Origin, TypeIdx};

use super::checker::Checker;
use super::members::access_for;
use super::references::Contents;
use super::types::Type;
use super::{Check, reject};

const MAX_DIMENSIONS: usize = 255;

impl<'a> Checker<'a> {
    /// Requires a register to hold null or an array.
    pub fn array(&self, reg: Reg) -> Check<Contents> {
        self.references
            .contents(self.frame.get(reg))
            .ok_or_else(|| self.mismatch(reg, "an array"))
    }

    fn array_type(&self, ty: TypeIdx) -> Check<&'a str> {
        let descriptor = self.unit.type_descriptor(ty)?;
        let dimensions = descriptor.bytes().take_while(|&byte| byte == b'[').count();
        match dimensions {
            0 => reject!("{} is not an array type", pretty(descriptor)),
            1..=MAX_DIMENSIONS => Ok(descriptor),
            _ => reject!("an array type has more than {MAX_DIMENSIONS} dimensions"),
        }
    }

    pub fn new_array(&mut self, length: Reg, ty: TypeIdx) -> Check<Type> {
        let descriptor = self.array_type(ty)?;
        self.primitive(length, Type::INT)?;
        Ok(self.references.of(descriptor))
    }

    pub fn filled_new_array(&mut self, ty: TypeIdx, args: &[Reg]) -> Check {
        let descriptor = self.array_type(ty)?;
        if matches!(descriptor, "[J" | "[D") {
            reject!(
                "filled-new-array cannot make {}: its elements are wider than 32 bits",
                pretty(descriptor)
            );
        }
        self.budget.spend(args.len())?;
        let element = &descriptor[1..];
        for &arg in args {
            self.assignable(arg, element)?;
        }
        self.result = self.references.of(descriptor);
        Ok(())
    }

    pub fn fill_array_data(&self, array: Reg, width: u8) -> Check {
        let size = match self.array(array)? {
            Contents::Null => return Ok(()),
            Contents::Reference => return Err(self.mismatch(array, "an array of primitives")),
            Contents::Primitive(b'Z' | b'B') => 1,
            Contents::Primitive(b'C' | b'S') => 2,
            Contents::Primitive(b'I' | b'F') => 4,
            Contents::Primitive(_) => 8,
        };
        if size != width {
            reject!("the table has {width}-byte elements, but the array has {size}-byte elements");
        }
        Ok(())
    }

    /// Checks the array and the index of a load or a store.
    fn element(&self, access: Access, array: Reg, index: Reg) -> Check<Contents> {
        self.primitive(index, Type::INT)?;
        let contents = self.array(array)?;
        let suits = match contents {
            Contents::Null => true,
            Contents::Reference => access == Access::Object,
            // The JVM has one pair of instructions for arrays of both bytes and booleans.
            Contents::Primitive(b'Z') if access == Access::Byte => {
                self.unit.origin() == Origin::ClassFile
            }
            Contents::Primitive(letter) => access == access_for(letter),
        };
        if !suits {
            let array = self.references.describe(self.frame.get(array));
            reject!("the instruction's variant does not suit the elements of {array}");
        }
        Ok(contents)
    }

    pub fn array_get(&mut self, access: Access, array: Reg, index: Reg) -> Check<Type> {
        let contents = self.element(access, array, index)?;
        Ok(match (contents, access) {
            (Contents::Reference, _) => self.references.component(self.frame.get(array)),
            (Contents::Primitive(letter), _) => Type::primitive(letter).unwrap_or(Type::INT),
            // The load always throws. Its result suits whatever an array of the right type would
            // have allowed.
            (Contents::Null, Access::Object) => Type::NULL,
            (Contents::Null, Access::Word) => Type::CONST,
            (Contents::Null, Access::Wide) => Type::WIDE_CONST,
            (Contents::Null, _) => Type::INT,
        })
    }

    pub fn array_put(&self, access: Access, src: Reg, array: Reg, index: Reg) -> Check {
        let value = self.frame.get(src);
        let contents = self.element(access, array, index)?;
        let wanted = match (contents, access) {
            (_, Access::Object) => return self.object(src).map(drop),
            (Contents::Primitive(letter), _) => Type::primitive(letter).unwrap_or(Type::INT),
            (_, Access::Word) if value == Type::FLOAT => value,
            (_, Access::Wide) if value == Type::DOUBLE => value,
            (_, Access::Wide) => Type::LONG,
            _ => Type::INT,
        };
        self.primitive(src, wanted)
    }
}
