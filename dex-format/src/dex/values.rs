//! Encoded values: the contents of static fields, annotations and call sites.

use super::DexReader;
use super::header::IdTable;
use crate::bail;
use crate::cursor::ByteCursor;
use crate::unit::{
    Annotation, Constant, FieldIdx, MethodHandleIdx, MethodIdx, ProtoIdx, StringIdx,
};
use crate::{Result, limits};

/// Reads values one after another.
pub(super) struct EncodedValues<'a> {
    reader: DexReader<'a>,
    pub cursor: ByteCursor<'a>,
    depth: u32,
    /// Annotations may overlap, so the file's size alone does not bound how many values they hold.
    left: usize,
}

impl<'a> DexReader<'a> {
    pub(super) fn values(self, offset: u32) -> EncodedValues<'a> {
        EncodedValues {
            reader: self,
            cursor: self.at(offset),
            depth: 0,
            left: limits::ANNOTATION_VALUES,
        }
    }
}

impl<'a> EncodedValues<'a> {
    pub fn array(&mut self) -> Result<Vec<Constant<'a>>> {
        self.list(Self::value)
    }

    pub fn annotation(&mut self) -> Result<Annotation<'a>> {
        let descriptor = self.reader.class_name(self.cursor.uleb()?)?;
        let elements = self.list(|values| {
            let name = values.reader.name(values.cursor.uleb()?)?;
            Ok((name, values.value()?))
        })?;
        Ok(Annotation {
            descriptor,
            elements,
        })
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.depth == limits::VALUE_DEPTH {
            bail!(
                "arrays and annotations are nested past the limit of {} levels",
                limits::VALUE_DEPTH
            );
        }
        let count = self.cursor.count()?;
        let Some(left) = self.left.checked_sub(count + 1) else {
            bail!(
                "arrays and annotations pass the limit of {} values",
                limits::ANNOTATION_VALUES
            );
        };
        self.left = left;
        self.depth += 1;
        let items = (0..count).map(|_| item(self)).collect();
        self.depth -= 1;
        items
    }

    pub fn value(&mut self) -> Result<Constant<'a>> {
        let tag = self.cursor.u8()?;
        // The top three bits count the bytes that follow, less one. The rest give the type.
        let size = usize::from(tag >> 5) + 1;
        let reader = self.reader;
        let header = reader.header;
        Ok(match tag & 0x1f {
            0x00 => Constant::Byte(self.signed(size, 1)? as i8),
            0x02 => Constant::Short(self.signed(size, 2)? as i16),
            0x03 => Constant::Char(self.unsigned(size, 2)? as u16),
            0x04 => Constant::Int(self.signed(size, 4)? as i32),
            0x06 => Constant::Long(self.signed(size, 8)?),
            // Floating-point values drop their low bytes instead of their high ones.
            0x10 => {
                let high_bytes = self.unsigned(size, 4)? as u32;
                Constant::Float(f32::from_bits(high_bytes << (32 - 8 * size)))
            }
            0x11 => {
                let high_bytes = self.unsigned(size, 8)?;
                Constant::Double(f64::from_bits(high_bytes << (64 - 8 * size)))
            }
            0x15 => Constant::MethodType(ProtoIdx(self.index(size, header.protos)?)),
            0x16 => {
                Constant::MethodHandle(MethodHandleIdx(self.index(size, header.method_handles)?))
            }
            0x17 => Constant::String(StringIdx(self.index(size, header.strings)?)),
            0x18 => Constant::Type(reader.descriptor(self.index(size, header.types)?)?),
            0x19 => Constant::Field(FieldIdx(self.index(size, header.fields)?)),
            0x1a => Constant::Method(MethodIdx(self.index(size, header.methods)?)),
            0x1b => {
                let field = reader.field(self.index(size, header.fields)?)?;
                Constant::Enum {
                    class: reader.class_name(field.class.0)?,
                    name: field.name,
                }
            }
            0x1c if size == 1 => Constant::Array(self.array()?),
            0x1d if size == 1 => Constant::Annotation(self.annotation()?),
            0x1e if size == 1 => Constant::Null,
            0x1f if size <= 2 => Constant::Boolean(size == 2),
            _ => bail!(
                "the value at offset {:#x} has the unknown tag {tag:#04x}",
                self.cursor.position - 1
            ),
        })
    }

    /// Reads a number of `size` bytes, for a type that has `most`.
    fn unsigned(&mut self, size: usize, most: usize) -> Result<u64> {
        if size > most {
            bail!(
                "the value at offset {:#x} has {size} bytes; its type has {most}",
                self.cursor.position - 1
            );
        }
        let mut value = 0;
        for &byte in self.cursor.take(size)?.iter().rev() {
            value = value << 8 | u64::from(byte);
        }
        Ok(value)
    }

    fn signed(&mut self, size: usize, most: usize) -> Result<i64> {
        let unused = 64 - 8 * size;
        Ok((self.unsigned(size, most)? << unused) as i64 >> unused)
    }

    fn index<const N: usize>(&mut self, size: usize, table: IdTable<N>) -> Result<u32> {
        let index = self.unsigned(size, 4)? as u32;
        table.check(self.reader.data, index)
    }
}
