//! The annotations of a class, its members and their parameters.

use super::Reader;
use super::class::ClassRecord;
use crate::Result;
use crate::cursor::u32_in;
use crate::error::bail;
use crate::unit::{Annotated, Annotation, ClassIdx, Visibility};

impl<'a> Reader<'a> {
    pub(super) fn annotations(
        self,
        class: ClassIdx,
        on: Annotated,
    ) -> Result<Vec<(Visibility, Annotation<'a>)>> {
        let set = self.annotation_set(&self.class_record(class)?, on)?;
        let mut values = self.values(0);
        let read = |&offset| {
            values.cursor = self.at(u32::from_le_bytes(offset));
            let visibility = match values.cursor.u8()? {
                0 => Visibility::Build,
                1 => Visibility::Runtime,
                2 => Visibility::System,
                other => bail!("an annotation has the unknown visibility {other}"),
            };
            Ok((visibility, values.annotation()?))
        };
        self.offset_list(set)?.iter().map(read).collect()
    }

    pub(super) fn annotated_parameters(self, class: ClassIdx, method: u32) -> Result<usize> {
        let list = self.directory_entry(
            &self.class_record(class)?,
            Annotated::Parameter {
                method,
                parameter: 0,
            },
        )?;
        Ok(self.offset_list(list)?.len())
    }

    /// A counted list of offsets; offset zero stands for an empty one.
    fn offset_list(self, offset: u32) -> Result<&'a [[u8; 4]]> {
        let mut cursor = self.at(offset);
        let count = if offset == 0 { 0 } else { cursor.u32()? };
        cursor.records(count)
    }

    /// The offset of an `annotation_set_item`, or zero.
    fn annotation_set(self, class: &ClassRecord, on: Annotated) -> Result<u32> {
        let entry = self.directory_entry(class, on)?;
        let Annotated::Parameter { parameter, .. } = on else {
            return Ok(entry);
        };
        Ok(self
            .offset_list(entry)?
            .get(parameter as usize)
            .map_or(0, |&offset| u32::from_le_bytes(offset)))
    }

    /// The offset that the class's directory gives, or zero. For a parameter, it is that of its
    /// method's list of sets.
    fn directory_entry(self, class: &ClassRecord, on: Annotated) -> Result<u32> {
        if class.annotations == 0 {
            return Ok(0);
        }
        let mut cursor = self.at(class.annotations);
        let own = cursor.u32()?;
        let counts = [cursor.u32()?, cursor.u32()?, cursor.u32()?];
        let (fields, methods) = (cursor.records(counts[0])?, cursor.records(counts[1])?);
        let parameters = cursor.records(counts[2])?;
        let find = |entries: &[[u8; 8]], method: bool, position: u32| -> Result<u32> {
            if entries.is_empty() {
                return Ok(0);
            }
            let index = self.member_index(class, method, position)?;
            let found = entries.binary_search_by_key(&index, |entry| u32_in(entry, 0));
            Ok(found.map_or(0, |at| u32_in(&entries[at], 4)))
        };
        match on {
            Annotated::Class => Ok(own),
            Annotated::Field(position) => find(fields, false, position),
            Annotated::Method(position) => find(methods, true, position),
            Annotated::Parameter { method, .. } => find(parameters, true, method),
        }
    }

    /// The pool index of the field or method at `position` in the class's definition.
    fn member_index(self, class: &ClassRecord, method: bool, position: u32) -> Result<u32> {
        let (_, mut next_member) = self.members(class)?;
        let mut seen = 0;
        while let Some(member) = next_member()? {
            if member.list.holds_methods() == method && !member.repeated {
                if seen == position {
                    return Ok(member.index);
                }
                seen += 1;
            }
        }
        bail!("the class has no member {position}")
    }
}
