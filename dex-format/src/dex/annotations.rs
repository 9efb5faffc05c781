//! The annotations of a class, its members and their parameters.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::{Mutex, PoisonError};

use super::DexReader;
use super::class::ClassRecord;
use crate::Result;
use crate::bail;
use crate::cursor::u32_in;
use crate::unit::{Annotated, Annotation, ClassIdx, Visibility};

/// The two sequences in which a class's members are numbered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbering {
    Fields,
    Methods,
}

/// The pool index of each member, in both sequences, for every class whose members' annotations
/// have been asked for. A class lists its members by differences, so finding one means reading all
/// that come before it. The key is the offset of that list.
#[derive(Default)]
pub(super) struct MemberIndices(Mutex<HashMap<u32, [Vec<u32>; 2]>>);

impl<'a> DexReader<'a> {
    pub(super) fn annotations(
        self,
        class: ClassIdx,
        on: Annotated,
    ) -> Result<Vec<(Visibility, Annotation<'a>)>> {
        let set = self.annotation_set(&self.class_record(class)?, on)?;
        // One reader serves the whole set, so that its annotations count towards one limit.
        let mut values = self.values(0);
        let mut annotations = Vec::new();
        for &offset in self.offset_list(set)? {
            values.cursor = self.at(u32::from_le_bytes(offset));
            let visibility = match values.cursor.u8()? {
                0 => Visibility::Build,
                1 => Visibility::Runtime,
                2 => Visibility::System,
                other => bail!("an annotation has the unknown visibility {other}"),
            };
            annotations.push((visibility, values.annotation()?));
        }
        Ok(annotations)
    }

    pub(super) fn annotated_parameters(self, class: ClassIdx, method: u32) -> Result<usize> {
        let record = self.class_record(class)?;
        let any_parameter = Annotated::Parameter {
            method,
            parameter: 0,
        };
        let list = self.directory_entry(&record, any_parameter)?;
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
        let sets = self.offset_list(entry)?;
        let set = sets.get(parameter as usize);
        Ok(set.map_or(0, |&offset| u32::from_le_bytes(offset)))
    }

    /// The offset that the class's directory gives, or zero. For a parameter, it is that of its
    /// method's list of sets.
    fn directory_entry(self, class: &ClassRecord, on: Annotated) -> Result<u32> {
        if class.annotations == 0 {
            return Ok(0);
        }
        let mut cursor = self.at(class.annotations);
        let own = cursor.u32()?;
        let field_count = cursor.u32()?;
        let method_count = cursor.u32()?;
        let parameter_list_count = cursor.u32()?;
        let fields = cursor.records(field_count)?;
        let methods = cursor.records(method_count)?;
        let parameters = cursor.records(parameter_list_count)?;
        // An entry is a member's pool index and an offset. The entries are sorted by index.
        let find = |entries: &[[u8; 8]], numbering: Numbering, position: u32| -> Result<u32> {
            if entries.is_empty() {
                return Ok(0);
            }
            let index = self.member_index(class, numbering, position)?;
            let found = entries.binary_search_by_key(&index, |entry| u32_in(entry, 0));
            Ok(found.map_or(0, |at| u32_in(&entries[at], 4)))
        };
        match on {
            Annotated::Class => Ok(own),
            Annotated::Field(position) => find(fields, Numbering::Fields, position),
            Annotated::Method(position) => find(methods, Numbering::Methods, position),
            Annotated::Parameter { method, .. } => find(parameters, Numbering::Methods, method),
        }
    }

    /// The pool index of the field or method at `position` in the class's definition.
    fn member_index(self, class: &ClassRecord, numbering: Numbering, position: u32) -> Result<u32> {
        let known = &self.file.member_indices.0;
        let mut known = known.lock().unwrap_or_else(PoisonError::into_inner);
        let indices = match known.entry(class.members) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(self.read_member_indices(class)?),
        };
        match indices[numbering as usize].get(position as usize) {
            Some(&index) => Ok(index),
            None => bail!("the class has no member {position}"),
        }
    }

    fn read_member_indices(self, class: &ClassRecord) -> Result<[Vec<u32>; 2]> {
        let mut indices = [Vec::new(), Vec::new()];
        let mut members = self.members(class)?;
        while let Some(member) = members.read_next()? {
            let numbering = if member.list.holds_methods() {
                Numbering::Methods
            } else {
                Numbering::Fields
            };
            if !member.repeated {
                indices[numbering as usize].push(member.index);
            }
        }
        Ok(indices)
    }
}
