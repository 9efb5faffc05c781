//! Class definitions and their members.

use super::{DexReader, NO_INDEX};
use crate::bail;
use crate::cursor::{ByteCursor, u32_in};
use crate::unit::{ClassDef, ClassIdx, CodeId, Constant, FieldDef, MethodDef, flags};
use crate::{Result, descriptor};

/// A damaged file can claim any number of members, so no more room than this is taken in advance.
const MAX_RESERVED_MEMBERS: usize = 1024;

/// A `class_def_item`.
pub(super) struct ClassRecord {
    pub ty: u32,
    flags: u32,
    superclass: u32,
    interfaces: u32,
    source_file: u32,
    pub annotations: u32,
    pub members: u32,
    static_values: u32,
}

/// The four lists of a class's members, in the order that they are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MemberList {
    StaticFields,
    InstanceFields,
    DirectMethods,
    VirtualMethods,
}

impl MemberList {
    const ALL: [MemberList; 4] = [
        MemberList::StaticFields,
        MemberList::InstanceFields,
        MemberList::DirectMethods,
        MemberList::VirtualMethods,
    ];

    pub fn holds_methods(self) -> bool {
        matches!(self, MemberList::DirectMethods | MemberList::VirtualMethods)
    }
}

/// An entry of a `class_data_item`.
pub(super) struct EncodedMember {
    pub list: MemberList,
    /// The field or method in the pool.
    pub index: u32,
    /// Whether the entry repeats the one before it. ART uses the first and ignores the others.
    pub repeated: bool,
    flags: u32,
    code: u32,
}

/// Reads the entries of a `class_data_item`, through all four lists.
pub(super) struct EncodedMembers<'a> {
    cursor: ByteCursor<'a>,
    /// The length of each list.
    counts: [usize; 4],
    /// The position in [`MemberList::ALL`] of the list being read.
    list: usize,
    /// How many entries of that list have been read.
    done: usize,
    /// The pool index of the last of them. Each is stored as a step from the one before.
    index: u32,
}

impl EncodedMembers<'_> {
    #[inline]
    pub fn read_next(&mut self) -> Result<Option<EncodedMember>> {
        while self.counts.get(self.list) == Some(&self.done) {
            self.list += 1;
            self.done = 0;
            self.index = 0;
        }
        let Some(&list) = MemberList::ALL.get(self.list) else {
            return Ok(None);
        };
        let step = self.cursor.uleb()?;
        let repeated = self.done > 0 && step == 0;
        self.done += 1;
        self.index = self.index.saturating_add(step);
        let flags = self.cursor.uleb()?;
        let code = if list.holds_methods() {
            self.cursor.uleb()?
        } else {
            0
        };
        Ok(Some(EncodedMember {
            list,
            index: self.index,
            repeated,
            flags,
            code,
        }))
    }
}

impl<'a> DexReader<'a> {
    pub(super) fn class_record(self, index: ClassIdx) -> Result<ClassRecord> {
        let record = self.header.classes.get(self.data, index.0)?;
        let word = |nth: usize| u32_in(record, nth * 4);
        Ok(ClassRecord {
            ty: word(0),
            flags: word(1),
            superclass: word(2),
            interfaces: word(3),
            source_file: word(4),
            annotations: word(5),
            members: word(6),
            static_values: word(7),
        })
    }

    pub(super) fn members(self, class: &ClassRecord) -> Result<EncodedMembers<'a>> {
        let mut cursor = self.at(class.members);
        let mut counts = [0; 4];
        if class.members != 0 {
            for count in &mut counts {
                *count = cursor.count()?;
            }
        }
        Ok(EncodedMembers {
            cursor,
            counts,
            list: 0,
            done: 0,
            index: 0,
        })
    }

    pub(super) fn class(self, index: ClassIdx) -> Result<ClassDef<'a>> {
        let record = self.class_record(index)?;
        let mut members = self.members(&record)?;
        let [
            static_fields,
            instance_fields,
            direct_methods,
            virtual_methods,
        ] = members.counts;
        let descriptor = self.class_name(record.ty)?;
        let superclass = match record.superclass {
            NO_INDEX => None,
            ty => Some(self.class_name(ty)?),
        };
        let mut interfaces = Vec::new();
        for ty in self.type_list(record.interfaces)? {
            interfaces.push(self.class_name(ty)?);
        }
        let source_file = match record.source_file {
            NO_INDEX => None,
            // Obfuscators put anything here, and nothing depends on it.
            name => self.name(name).ok(),
        };
        let field_count = static_fields + instance_fields;
        let method_count = direct_methods + virtual_methods;
        let mut class = ClassDef {
            descriptor,
            flags: record.flags,
            superclass,
            interfaces,
            source_file,
            nest_host: None,
            fields: Vec::with_capacity(field_count.min(MAX_RESERVED_MEMBERS)),
            methods: Vec::with_capacity(method_count.min(MAX_RESERVED_MEMBERS)),
        };

        let mut values = self.values(record.static_values);
        let mut values_left = if record.static_values == 0 {
            0
        } else {
            values.cursor.count()?
        };
        if values_left > static_fields {
            bail!("the class has more static values than static fields");
        }
        // The static fields come first, so the values run out before any other member is read.
        while let Some(member) = members.read_next()? {
            let mut initial = None;
            if values_left > 0 {
                values_left -= 1;
                initial = Some(values.value()?);
            }
            if member.repeated {
                continue;
            }
            if member.list.holds_methods() {
                class.methods.push(self.method_def(&record, &member)?);
            } else {
                let field = self.field_def(&record, &member, initial)?;
                class.fields.push(field);
            }
        }
        Ok(class)
    }

    fn field_def(
        self,
        class: &ClassRecord,
        member: &EncodedMember,
        initial: Option<Constant<'a>>,
    ) -> Result<FieldDef<'a>> {
        let field = self.field(member.index)?;
        let name = field.name;
        if field.class.0 != class.ty {
            bail!("the field {name} belongs to another class");
        }
        let is_static = member.flags & flags::STATIC != 0;
        if is_static != (member.list == MemberList::StaticFields) {
            bail!(
                "the flags of the field {name} disagree with its list about whether it is static"
            );
        }
        if let Some(value) = &initial
            && !fits(value, field.descriptor)
        {
            bail!(
                "the initial value of the field {name} is not of its type, {}",
                descriptor::pretty(field.descriptor)
            );
        }
        Ok(FieldDef {
            name,
            descriptor: field.descriptor,
            flags: member.flags,
            initial,
        })
    }

    fn method_def(self, class: &ClassRecord, member: &EncodedMember) -> Result<MethodDef<'a>> {
        let method = self.method(member.index)?;
        let name = method.name;
        if method.class.0 != class.ty {
            bail!("the method {name} belongs to another class");
        }
        let is_constructor = matches!(name, "<init>" | "<clinit>");
        let is_direct = is_constructor || member.flags & (flags::STATIC | flags::PRIVATE) != 0;
        if is_direct != (member.list == MemberList::DirectMethods) {
            bail!(
                "the flags of the method {name} disagree with its list about whether it is virtual"
            );
        }
        let constructor = if is_constructor {
            flags::CONSTRUCTOR
        } else {
            0
        };
        let code = (member.code != 0).then_some(CodeId(member.code));
        Ok(MethodDef {
            name,
            signature: method.signature,
            flags: member.flags | constructor,
            code,
        })
    }
}

/// Whether a static field of this type can start with `value`.
fn fits(value: &Constant, descriptor: &str) -> bool {
    const OBJECT: &str = "Ljava/lang/Object;";
    const SERIALIZABLE: &str = "Ljava/io/Serializable;";
    let types: &[&str] = match value {
        Constant::Null => return descriptor.starts_with(['L', '[']),
        Constant::Boolean(_) => &["Z"],
        Constant::Byte(_) => &["B"],
        Constant::Short(_) => &["S"],
        Constant::Char(_) => &["C"],
        Constant::Int(_) => &["I"],
        Constant::Long(_) => &["J"],
        Constant::Float(_) => &["F"],
        Constant::Double(_) => &["D"],
        Constant::String(_) => &[
            "Ljava/lang/String;",
            OBJECT,
            SERIALIZABLE,
            "Ljava/lang/CharSequence;",
            "Ljava/lang/Comparable;",
        ],
        Constant::Type(_) => &[
            "Ljava/lang/Class;",
            OBJECT,
            SERIALIZABLE,
            "Ljava/lang/reflect/Type;",
        ],
        _ => &[],
    };
    types.contains(&descriptor)
}
