//! Class definitions and their members.

use super::{NO_INDEX, Reader};
use crate::cursor::u32_in;
use crate::error::bail;
use crate::unit::{ClassDef, ClassIdx, CodeId, Constant, FieldDef, MethodDef, flags};
use crate::{Result, descriptor};

/// A `class_def_item`.
pub(super) struct ClassRecord {
    pub ty: u32,
    flags: u32,
    superclass: u32,
    interfaces: u32,
    source_file: u32,
    pub annotations: u32,
    members: u32,
    static_values: u32,
}

/// The four lists of a class's members, in the order that they are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum List {
    StaticFields,
    InstanceFields,
    DirectMethods,
    VirtualMethods,
}

impl List {
    const ALL: [List; 4] = [
        List::StaticFields,
        List::InstanceFields,
        List::DirectMethods,
        List::VirtualMethods,
    ];

    pub fn holds_methods(self) -> bool {
        matches!(self, List::DirectMethods | List::VirtualMethods)
    }
}

/// An entry of a `class_data_item`.
pub(super) struct Member {
    pub list: List,
    /// The field or method in the pool.
    pub index: u32,
    /// Whether the entry repeats the one before it. ART uses the first and ignores the others.
    pub repeated: bool,
    flags: u32,
    code: u32,
}

impl<'a> Reader<'a> {
    pub(super) fn class_record(self, index: ClassIdx) -> Result<ClassRecord> {
        let record = self.header.classes.get(self.data, index.0)?;
        let [
            ty,
            flags,
            superclass,
            interfaces,
            source_file,
            annotations,
            members,
            static_values,
        ] = std::array::from_fn(|word| u32_in(record, word * 4));
        Ok(ClassRecord {
            ty,
            flags,
            superclass,
            interfaces,
            source_file,
            annotations,
            members,
            static_values,
        })
    }

    /// The lengths of the four lists, and a function that reads the next entry until there is none.
    pub(super) fn members(
        self,
        class: &ClassRecord,
    ) -> Result<([usize; 4], impl FnMut() -> Result<Option<Member>>)> {
        let mut cursor = self.at(class.members);
        let mut counts = [0; 4];
        if class.members != 0 {
            for count in &mut counts {
                *count = cursor.count()?;
            }
        }
        let (mut list, mut done, mut index) = (0, 0, 0u32);
        Ok((counts, move || {
            while counts.get(list) == Some(&done) {
                (list, done, index) = (list + 1, 0, 0);
            }
            let Some(&list) = List::ALL.get(list) else {
                return Ok(None);
            };
            let step = cursor.uleb()?;
            let repeated = done > 0 && step == 0;
            (done, index) = (done + 1, index.saturating_add(step));
            let flags = cursor.uleb()?;
            let code = if list.holds_methods() {
                cursor.uleb()?
            } else {
                0
            };
            Ok(Some(Member {
                list,
                index,
                repeated,
                flags,
                code,
            }))
        }))
    }

    pub(super) fn class(self, index: ClassIdx) -> Result<ClassDef<'a>> {
        let record = self.class_record(index)?;
        let present = |index| (index != NO_INDEX).then_some(index);
        let (counts, mut next_member) = self.members(&record)?;
        let mut class = ClassDef {
            descriptor: self.class_name(record.ty)?,
            flags: record.flags,
            superclass: present(record.superclass)
                .map(|ty| self.class_name(ty))
                .transpose()?,
            interfaces: self
                .type_list(record.interfaces)?
                .map(|ty| self.class_name(ty))
                .collect::<Result<_>>()?,
            // Obfuscators put anything here, and nothing depends on it.
            source_file: present(record.source_file).and_then(|name| self.name(name).ok()),
            nest_host: None,
            fields: Vec::with_capacity((counts[0] + counts[1]).min(1024)),
            methods: Vec::with_capacity((counts[2] + counts[3]).min(1024)),
        };

        let mut values = self.values(record.static_values);
        let mut values_left = if record.static_values == 0 {
            0
        } else {
            values.cursor.count()?
        };
        if values_left > counts[0] {
            bail!("the class has more static values than static fields");
        }
        while let Some(member) = next_member()? {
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
                class
                    .fields
                    .push(self.field_def(&record, &member, initial)?);
            }
        }
        Ok(class)
    }

    fn field_def(
        self,
        class: &ClassRecord,
        member: &Member,
        initial: Option<Constant<'a>>,
    ) -> Result<FieldDef<'a>> {
        let field = self.field(member.index)?;
        let name = field.name;
        if field.class.0 != class.ty {
            bail!("the field {name} belongs to another class");
        }
        if (member.flags & flags::STATIC != 0) != (member.list == List::StaticFields) {
            bail!(
                "the flags of the field {name} disagree with its list about whether it is static"
            );
        }
        if initial
            .as_ref()
            .is_some_and(|value| !fits(value, field.descriptor))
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

    fn method_def(self, class: &ClassRecord, member: &Member) -> Result<MethodDef<'a>> {
        let method = self.method(member.index)?;
        let name = method.name;
        if method.class.0 != class.ty {
            bail!("the method {name} belongs to another class");
        }
        let constructor = if matches!(name, "<init>" | "<clinit>") {
            flags::CONSTRUCTOR
        } else {
            0
        };
        let direct = (member.flags & (flags::STATIC | flags::PRIVATE)) | constructor != 0;
        if direct != (member.list == List::DirectMethods) {
            bail!(
                "the flags of the method {name} disagree with its list about whether it is virtual"
            );
        }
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
